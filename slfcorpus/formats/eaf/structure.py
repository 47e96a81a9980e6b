"""Finding the tiers whose annotations are sentences, words and morphs."""

from collections.abc import Iterator, Mapping, Sequence

from slfcorpus.formats.eaf import evidence, names
from slfcorpus.formats.eaf.roles import IGNORE, KEPT, Role, declared_role
from slfcorpus.formats.eaf.tiers import Annotation, Tier
from slfcorpus.formats.eaf.timeline import Intervals, meet

SPOKEN = ("txn", "trs")
_SPEECH = (*SPOKEN, "ref", "par")
_ABOVE_SENTENCES = ("interlinear-text", "paragraph")
_ON_WORDS = ("m", "gl", "pos")
# Other roles have names so short that a speaker may have one by chance.
_ASIDES = ("tln", "lit", "n", "ti", "gl", KEPT)


def _is_longer(tier: Tier, units: Sequence[Tier]) -> bool:
    """Return whether a tier is prose, with under half as many annotations as any of `units`."""
    fewest = min(len(each.annotations) for each in units)
    return evidence.is_prose(tier) and len(tier.annotations) < fewest / 2


class Structure:
    """Which tiers hold a document's `sentences`, `words` and `morphs`.

    Independent tiers that annotate those are moved under them. `outer` are the tiers above the
    sentences, such as paragraphs. `unmatched` are annotations of independent tiers that overlap no
    sentence, and so become sentences of their own.
    """

    def __init__(self, tiers: Sequence[Tier], stated: Mapping[Tier, Role]) -> None:
        self.stated = dict(stated)
        self.hints = {tier: names.hint(tier) for tier in tiers}
        self.sentences: list[Tier] = []
        self.outer: list[Tier] = []
        self.unmatched: list[Annotation] = []
        self._loose: list[Tier] = []
        for tier in tiers:
            # What depends on an ignored tier is ignored too, unless that held only labels.
            if stated.get(tier) == Role(IGNORE) and tier.values and not evidence.is_numbering(tier):
                self.stated |= {each: stated.get(each, Role(IGNORE)) for each in tier.walk()}
        roots = [tier for tier in tiers if not tier.parent and self._is_wanted(tier)]
        written = [root for root in roots if any(each.values for each in root.walk())]
        for root in [each for each in written if self._is_heading(each, written)]:
            self.hints[root] = self.hints[root]._replace(code=KEPT)
        for root in sorted(roots, key=self._rank):
            if root in written or not written or declared_role(root):
                self._sort_root(root)
        self.sentences.sort(key=list(tiers).index)
        self._adopt([t for t in self._loose if self.code(t) not in _ON_WORDS], self.sentences)
        self.words = [word for tier in self.sentences if (word := self._word_tier(tier))]
        self._loose += [tier for word in self.words for tier in self._beside(word)]
        self._adopt([t for t in self._loose if self.code(t) == "m"], self.words)
        above = self.words + [t for t in self.sentences if set(t.walk()).isdisjoint(self.words)]
        self.morphs = [morph for tier in above if (morph := self._morph_tier(tier))]
        self._adopt(list(self._loose), self.morphs or self.words)

    def code(self, tier: Tier) -> str:
        """The role that is stated, or else suggested by name."""
        return self.stated[tier].code if tier in self.stated else self.hints[tier].code

    def speaker(self, tier: Tier) -> str:
        named = (each.participant for each in tier.walk() if each.participant)
        if declared_role(tier):
            return tier.participant
        return tier.participant or self.hints[tier].speaker or next(named, "")

    def _is_wanted(self, root: Tier) -> bool:
        return any(each.annotations and self.code(each) != IGNORE for each in root.walk())

    def _is_heading(self, root: Tier, roots: Sequence[Tier]) -> bool:
        """Return whether a speakerless tier holds headings for another, whatever its type."""
        if self.speaker(root) or any(each.values for each in root.walk() if each is not root):
            return False
        voices = [each for each in roots if self.code(each) in ("", *SPOKEN)]
        return root in voices and any(
            evidence.heads(root, each)
            for each in voices
            if self.speaker(each) or not self.code(root)
        )

    def _rank(self, root: Tier) -> tuple[bool, ...]:
        """Sort key that puts the tiers most likely to be speech first."""
        speech = [each for each in root.walk() if self.code(each) in _SPEECH]
        return (
            not any(each in self.stated for each in speech),
            not speech and bool(self.code(root)),
            not any(each.values for each in root.walk() if each is not root),
            not speech,
            evidence.is_coding(root),
            bool(self.hints[root].lang and not root.lang),
            evidence.is_english(root),
            not evidence.is_prose(root),
        )

    def _sort_root(self, root: Tier) -> None:
        if self._is_speech(root):
            self.sentences += self._sentence_tiers(root)
        else:
            self._loose.append(root)

    def _is_speech(self, root: Tier) -> bool:
        """Return whether an independent tier has its own sentences, rather than annotations."""
        code = self.code(root)
        spoken = [each for each in root.walk() if self.code(each) in SPOKEN]
        if any(each in self.stated for each in spoken) or self._inner_tiers(root):
            return True
        if code and code not in _SPEECH and not any(each.values for each in spoken):
            if not self.sentences:
                return code in ("w", "phon", "m") or not (root in self.stated or code in _ASIDES)
            if root in self.stated or code in _ASIDES:
                return False
            return evidence.timing(root, self.sentences)[1] < 0.3
        return not self.sentences or self._is_another_voice(root)

    def _is_another_voice(self, root: Tier) -> bool:
        code, speaker = self.code(root), self.speaker(root)
        has_dependents = any(each.values for each in root.walk() if each is not root)
        if code in ("ref", "par") and not has_dependents and not evidence.is_prose(root):
            return False
        rivals = [t for t in self.sentences if not speaker or self.speaker(t) in ("", speaker)]
        if not rivals:
            return not root.has_vocabulary
        coinciding, within = evidence.timing(root, rivals)
        is_alike = any(tier.type == root.type for tier in self.sentences)
        if speaker and speaker in map(self.speaker, rivals) and within > 0.6:
            return False
        if has_dependents and (is_alike or code):
            return True
        if coinciding > 0.6 or (self.hints[root].lang and not root.lang and within > 0.6):
            return False
        if code or is_alike:
            return bool(code or speaker) or not (evidence.is_coding(root) and within > 0.6)
        is_apart = bool(speaker) or within < 0.5 or (has_dependents and evidence.is_prose(root))
        return is_apart and not evidence.is_coding(root)

    def _sentence_tiers(self, tier: Tier) -> Iterator[Tier]:
        inner = self._inner_tiers(tier)
        if not inner:
            yield tier
            return
        self.outer.append(tier)
        for each in tier.associated():
            self._loose += [c for c in each.children if c.aligned and c not in inner]
        for each in inner:
            yield from self._sentence_tiers(each)

    def _inner_tiers(self, tier: Tier) -> list[Tier]:
        """If the tier's annotations are paragraphs or whole texts, the tiers that divide them."""
        group = tier.associated()
        parts = [c for each in group for c in each.children if c.divides and c.annotations]
        parts = [each for each in parts if self._is_wanted(each) and self._holds_sentences(each)]
        if self.code(tier) in ("par", "ti") or self.hints[tier].level in _ABOVE_SENTENCES:
            return parts
        if any(each in self.stated and self.code(each) in SPOKEN for each in group):
            return []
        has_prose = len(tier.annotations) > 1 and any(map(evidence.is_prose, group))
        is_divided = any(
            part.is_plural and (not has_prose or any(map(evidence.is_prose, part.associated()[1:])))
            for part in parts
        )
        return parts if is_divided else []

    def _holds_sentences(self, tier: Tier) -> bool:
        code = self.code(tier)
        if self.hints[tier].level in ("paragraph", "phrase") and code in ("", *_SPEECH):
            return True
        if code in ("ref", "par") or (
            not code and (evidence.is_numbering(tier) or not tier.values)
        ):
            return any(each.values for each in tier.walk() if each is not tier)
        return code in ("", *SPOKEN) and (tier in self.stated or evidence.is_prose(tier))

    def _adopt(self, tiers: list[Tier], units: list[Tier]) -> None:
        """Move each annotation under the unit it overlaps most, preferring its own speaker's."""
        for tier in tiers if self.sentences else ():
            self._loose.remove(tier)
            hosts = units if units and not _is_longer(tier, units) else self.sentences
            speaker = self.speaker(tier)
            hosts = [each for each in hosts if speaker and self.speaker(each) == speaker] or hosts
            intervals = Intervals(each for host in hosts for each in host.annotations)
            if tier.parent:
                tier.parent.children.remove(tier)
            for each in tier.annotations:
                host = intervals.closest(each)
                if each.value and not meet(each, host) and self.code(tier) in ("tln", "w", *SPOKEN):
                    self.unmatched.append(each)
                else:
                    each.put_under(host)
            used = {each.parent.tier for each in tier.annotations if each.parent}
            for parent in [each for each in hosts if each in used] or hosts[:1]:
                tier.parent = parent
                parent.children.append(tier)

    def _beside(self, words: Tier) -> list[Tier]:
        """Return the sibling tiers that annotate time-aligned words by sharing their times."""
        siblings = words.parent.children if words.parent and words.aligned else []
        return [
            tier
            for tier in siblings
            if tier.aligned and tier.is_plural and self.code(tier) in _ON_WORDS
            if tier is not words and tier not in self._loose
        ]

    def _stated_unit(self, above: Tier, code: str) -> Tier | None:
        """Return the dividing tier at or above the one stated to have the role `code`, if any."""
        tier = next((t for t in above.walk() if t in self.stated and self.code(t) == code), None)
        while tier and tier is not above and not tier.divides:
            tier = tier.parent
        return None if tier is above else tier

    def _parts(self, above: Tier, codes: tuple[str, ...]) -> list[Tier]:
        """The tiers that could divide `above` into shorter forms, the best named first."""
        found = [
            tier
            for tier in above.walk()
            if tier is not above and tier not in self.stated and self.code(tier) in codes
            if tier.divides and any(each.values for each in tier.associated())
            if not (evidence.is_prose(tier) or evidence.is_numbering(tier))
        ]
        return sorted(found, key=lambda tier: self.code(tier) != codes[0])

    def _word_tier(self, sentence: Tier) -> Tier | None:
        if stated := self._stated_unit(sentence, "w"):
            return stated
        group = sentence.associated()
        texts = [t for t in group if t.values and self.code(t) in ("", *SPOKEN)]
        texts = [each for each in texts if not evidence.is_numbering(each)]
        for tier in self._parts(sentence, ("w", "", *SPOKEN)):
            if self.code(tier) or any(each.values for each in tier.children):
                return tier
            if not tier.has_vocabulary and (
                not texts
                or any(
                    evidence.spells(sentence, tier, text)
                    and evidence.words_per_word(sentence, tier, text) < 1.5
                    for text in texts
                )
            ):
                return tier
        morphs = self._stated_unit(sentence, "m") or next(iter(self._parts(sentence, ("m",))), None)
        return morphs if morphs and evidence.has_whole_words(morphs) else None

    def _morph_tier(self, above: Tier) -> Tier | None:
        if stated := self._stated_unit(above, "m"):
            return stated
        for tier in self._parts(above, ("m", "", *SPOKEN) if above in self.words else ("m",)):
            if not tier.is_plural and evidence.has_whole_words(tier):
                continue
            if self.code(tier) or any(each.values for each in tier.children):
                return tier
            if not tier.aligned and evidence.spells(above, tier, above):
                return tier
        return None
