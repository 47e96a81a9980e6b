"""Independent tiers that look like a speaker's and are not, and the other way round."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import permutations

from slfcorpus.formats.eaf import evidence
from slfcorpus.formats.eaf.names import Hint
from slfcorpus.formats.eaf.roles import KEPT
from slfcorpus.formats.eaf.tiers import Tier

_FORMS = ("txn", "trs", "w", "m")


def has_dependents(root: Tier) -> bool:
    return any(each.values for each in root.walk() if each is not root)


def sole_transcriptions(hints: Mapping[Tier, Hint]) -> list[Tier]:
    """Return the phonetic tiers, if every other tier that could be speech is a translation."""
    written = [tier for tier in hints if tier.values and not evidence.is_numbering(tier)]
    phonetic = [tier for tier in written if hints[tier].code == "phon"]
    others = [tier for tier in written if tier not in phonetic]
    # Single sounds are many more than the words or sentences that they are in.
    most = max((len(tier.annotations) for tier in others), default=0)
    phonetic = [tier for tier in phonetic if len(tier.values) <= 2 * most and not tier.is_plural]

    def may_be_speech(tier: Tier) -> bool:
        code = hints[tier].code
        if not code and (tier.languages or (hints[tier].lang and not tier.lang)):
            return not any(evidence.differs_in_time(each, tier) for each in phonetic)
        if code in ("ref", "par"):
            return evidence.is_prose(tier)
        is_full = len(tier.values) >= len(phonetic[0].values) / 2
        return code in ("txn", "trs", "w") or (not code and is_full and not tier.has_vocabulary)

    if not phonetic or any(map(may_be_speech, others)):
        return []
    return [tier for tier in phonetic if hints[tier].label == hints[phonetic[0]].label]


class Roots:
    """Compares a file's independent tiers. `code` and `speaker` say what is known of a tier."""

    def __init__(
        self, roots: Sequence[Tier], code: Callable[[Tier], str], speaker: Callable[[Tier], str]
    ) -> None:
        self._roots, self._code, self._speaker = roots, code, speaker

    def _may_share_speaker(self, one: Tier, other: Tier) -> bool:
        # A copy of the tier `tx@A` is named `tx@A-cp`, or the like.
        short, long = sorted((self._speaker(one), self._speaker(other)), key=len)
        is_copy = not (one.participant and other.participant) and long[len(short) :][:1] in "-_ "
        return short in ("", long) or (is_copy and long.startswith(short))

    def _text(self, root: Tier) -> Tier | None:
        """Return the tier of a tree that is most likely to have what was said."""
        found = [t for t in root.walk() if t.values and self._code(t) in ("", *_FORMS)]
        if self._code(root) not in ("", "ref", "par", *_FORMS):
            return None
        found = [t for t in found if not (evidence.is_numbering(t) or t.has_vocabulary)]
        return min(found, key=lambda t: t is not root and not self._code(t), default=None)

    def _is_transcribed(self, root: Tier) -> bool:
        """Return whether a tree has speech that is written down, and not only glossed as signs."""
        text = self._text(root)
        if not text or evidence.is_upper_case(text):
            return False
        return bool(self._code(text)) or evidence.is_prose(text)

    def headings(self) -> list[Tier]:
        """Return the speakerless tiers that hold headings for another, whatever their type."""
        voices = [each for each in self._roots if self._code(each) in ("", "txn", "trs")]
        return [
            root
            for root in voices
            if not (self._speaker(root) or has_dependents(root))
            if any(
                evidence.heads(root, each)
                for each in voices
                if self._speaker(each) or not self._code(root)
            )
        ]

    def records(self) -> list[Tier]:
        """Return the trees that describe the whole text, as the first record from Toolbox does."""
        spoken = [
            root
            for root in self._roots
            if any(tier.values and self._code(tier) in _FORMS for tier in root.walk())
        ]
        used = {tier for root in spoken for tier in root.walk() if tier.values}

        def is_of_sentences(tier: Tier) -> bool:
            is_shared = self._code(tier) != "n" and not used.isdisjoint(tier.twins)
            return is_shared or self._code(tier) in ("tln", "gl", "phon")

        def is_record(root: Tier) -> bool:
            fields = [tier for tier in root.walk() if tier.values and tier is not root]
            is_label = self._code(root) in ("ref", "ti") or not root.values
            is_brief = all(a.extent[1] - a.extent[0] < 0.1 for a in root.annotations)
            is_single = len(root.annotations) == 1 and (root.twins or not self._speaker(root))
            is_apart = bool(fields) and not any(map(is_of_sentences, fields))
            return is_label and is_apart and bool(is_brief or is_single)

        return [root for root in self._roots if spoken and root not in spoken and is_record(root)]

    def repetitions(self) -> Iterator[Tier]:
        """Yield the trees that divide the same speech as another one, in other places."""
        texts = {root: text for root in self._roots if (text := self._text(root))}
        repeated: set[Tier] = set()
        for long, short in permutations(texts, 2):
            if repeated & {long, short} or len(long.annotations) > len(short.annotations):
                continue
            if not self._may_share_speaker(long, short):
                continue
            if evidence.repeats((short, texts[short]), (long, texts[long])):
                # Sentences are what is translated or annotated.
                is_richer = has_dependents(short) and not has_dependents(long)
                is_sentences = evidence.is_prose(texts[short]) or not evidence.is_prose(texts[long])
                # Of two lines that differ in their hyphens, the one without is the transcription.
                is_morphs = evidence.has_boundaries(texts[long]) > evidence.has_boundaries(
                    texts[short]
                )
                is_morphs &= len(long.annotations) == len(short.annotations) and not has_dependents(
                    long
                )
                second = long if (is_richer or is_morphs) and is_sentences else short
                repeated.add(second)
                yield second

    def signs(self) -> dict[Tier, str]:
        """Return codes for the gloss tiers of a sign language, which has no other transcription.

        The words of each signer are on the fullest tier, which is that of the dominant hand.
        """
        hands = [r for r in self._roots if self._code(r) == "gl" and not evidence.is_prose(r)]
        spoken = (self._code(r) or not r.languages for r in self._roots if self._is_transcribed(r))
        if not any(map(evidence.is_upper_case, hands)) or any(spoken):
            return {}
        hands.sort(key=lambda tier: len(tier.values))
        dominant = {self._speaker(tier): tier for tier in hands}
        dominant |= {self._speaker(root): root for root in self._roots if self._code(root) == "w"}
        return {tier: "w" if tier in dominant.values() else KEPT for tier in hands}

    def frames(self) -> dict[Tier, Tier]:
        """Return, for words that have no transcription above them, the translation that is."""
        found = {}
        for words in (root for root in self._roots if self._code(root) == "w"):
            around = [
                root
                for root in self._roots
                if self._may_share_speaker(root, words) and evidence.subdivides(words, [root])
            ]
            translations = [root for root in around if self._code(root) == "tln"]
            if translations and not any(map(self._is_transcribed, around)):
                found[words] = max(translations, key=lambda tier: len(tier.values))
        return found
