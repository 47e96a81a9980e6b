"""Finding the tiers whose annotations are sentences, words and morphs."""

from collections.abc import Iterator, Mapping, Sequence

from slfcorpus.formats.eaf import evidence, names
from slfcorpus.formats.eaf._parts import Parts
from slfcorpus.formats.eaf._roots import Roots, has_dependents, sole_transcriptions
from slfcorpus.formats.eaf._twins import join_twins
from slfcorpus.formats.eaf.roles import IGNORE, KEPT, Role, declared_role
from slfcorpus.formats.eaf.roles import SPOKEN as SPOKEN
from slfcorpus.formats.eaf.tiers import Annotation, Tier
from slfcorpus.formats.eaf.timeline import Intervals, meet

_SPEECH = (*SPOKEN, "ref", "par")
_ABOVE_SENTENCES = ("interlinear-text", "paragraph")
_ON_WORDS = ("m", "gl", "pos")
# Other roles have names so short that a speaker may have one by chance.
_ASIDES = ("tln", "lit", "n", "ti", "gl", "sp", KEPT)


def _is_longer(tier: Tier, units: Sequence[Tier], sentences: Sequence[Tier]) -> bool:
    """Return whether a tier's annotations go with whole sentences, rather than with `units`."""
    if evidence.timing(tier, sentences)[0] > max(evidence.timing(tier, units)[0], 0.8):
        return True
    fewest = min(len(each.annotations) for each in units)
    return evidence.is_prose(tier) and len(tier.annotations) < fewest / 2


def _is_bare_numbering(root: Tier) -> bool:
    return evidence.is_numbering(root) and not has_dependents(root)


def _associate(tier: Tier) -> None:
    """Make a tier one that annotates those above it, if it only repeats their times."""
    if all(each.parent and each.extent == each.parent.extent for each in tier.annotations):
        tier.aligned = False
        for each in tier.annotations:
            each.aligned = False


class Structure:
    """Which tiers hold a document's `sentences`, `words` and `morphs`.

    Independent tiers that annotate those are moved under them. `outer` are the tiers above the
    sentences, such as paragraphs, and the `records` that describe the whole text. `unmatched` are
    annotations of independent tiers that overlap no sentence, and so become sentences of their own.
    `signs` are gloss tiers that stand in for a transcription.

    `is_flat` says that the format has no dependent tiers, so that times are all there is to go by.
    """

    def __init__(
        self, tiers: Sequence[Tier], stated: Mapping[Tier, Role], is_flat: bool = False
    ) -> None:
        self.stated, self._tiers, self.is_flat = dict(stated), tiers, is_flat
        join_twins(tiers)
        self.hints = {tier: names.hint(tier, tiers) for tier in tiers}
        if not any(role.code in SPOKEN for role in stated.values()):
            for tier in sole_transcriptions({t: self.hints[t] for t in tiers if t not in stated}):
                self.recode(tier, "txn")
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
        self._settled: dict[Tier, bool] = {}
        self._compare(Roots([r for r in written if not declared_role(r)], self.code, self.speaker))
        for root in sorted(roots, key=self._rank):
            if root in self.records:
                self.outer.append(root)
            elif root in written or not written or declared_role(root):
                self._sort_root(root)
        self.sentences.sort(key=list(tiers).index)
        self._adopt([t for t in self._loose if self.code(t) not in _ON_WORDS], self.sentences)
        parts = Parts(self)
        self.words = [word for tier in self.sentences if (word := parts.word_tier(tier))]
        self._loose += dict.fromkeys(tier for word in self.words for tier in self._beside(word))
        self._adopt([t for t in self._loose if self.code(t) == "m"], self.words)
        above = self.words + [t for t in self.sentences if set(t.walk()).isdisjoint(self.words)]
        for tier in above:
            parts.check_morphs(tier)
        morphs = (parts.morph_tier(tier, tier in self.words) for tier in above)
        self.morphs = [tier for tier in morphs if tier]
        self._adopt(
            [t for t in self._loose if self.code(t) in _ON_WORDS], self.morphs or self.words
        )
        self._adopt(list(self._loose), self.words)

    def _compare(self, roots: Roots) -> None:
        """Settle which independent tiers are speech, where only the other tiers show it."""
        self.records = roots.records()
        signs = {tier: code for tier, code in roots.signs().items() if tier not in self.stated}
        self.signs = [tier for tier, code in signs.items() if code == "w"]
        for tier, code in signs.items():
            self.recode(tier, code)
        for root in roots.repetitions():
            if not self._is_stated_speech(root):
                self._settled[root] = False
                if not self.code(root) and evidence.is_prose(root):
                    self.recode(root, "txn")
        for root in roots.headings():
            self.recode(root, KEPT)
        for words, translation in roots.frames().items():
            self._settled |= {words: False, translation: True}

    def recode(self, tier: Tier, code: str) -> None:
        """Overrule what a tier's name suggests."""
        self.hints[tier] = self.hints[tier]._replace(code=code)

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

    def _is_stated_speech(self, root: Tier) -> bool:
        return any(each in self.stated and self.code(each) in SPOKEN for each in root.walk())

    def _rank(self, root: Tier) -> tuple[bool, ...]:
        """Sort key that puts the tiers most likely to be speech first."""
        speech = [each for each in root.walk() if self.code(each) in _SPEECH]
        return (
            not any(each in self.stated for each in speech),
            not (self._settled.get(root) or root in self.signs),
            _is_bare_numbering(root),
            not speech and bool(self.code(root)),
            not speech and (root.has_vocabulary or evidence.recurs(root)),
            not has_dependents(root),
            not speech,
            evidence.is_coding(root),
            bool(self.hints[root].lang and not root.lang),
            evidence.is_english(root),
            bool(root.languages),
            not evidence.is_prose(root),
        )

    def _sort_root(self, root: Tier) -> None:
        if root not in self._settled:
            self._settled[root] = self._is_speech(root)
        if self._settled[root]:
            self.sentences += self._sentence_tiers(root)
        else:
            self._loose.append(root)

    def _is_speech(self, root: Tier) -> bool:
        """Return whether an independent tier has its own sentences, rather than annotations."""
        code = self.code(root)
        if self._is_stated_speech(root) or self._inner_tiers(root):
            return True
        twins = [self._settled[each] for each in root.twins if each in self._settled]
        if twins and root not in self.stated:
            if all(twins) and self.speaker(root) not in map(self.speaker, self.sentences):
                return True
            if not any(twins) and code not in ("w", *_SPEECH):
                return False
        spoken = [each for each in root.walk() if self.code(each) in SPOKEN]
        if code and code not in _SPEECH and not any(each.values for each in spoken):
            if not self.sentences:
                return code in ("w", "phon", "m") or not (root in self.stated or code in _ASIDES)
            if root in self.stated or code in _ASIDES:
                return False
            return evidence.timing(root, self.sentences)[1] < 0.3 and not root.has_vocabulary
        return not self.sentences or self._is_another_voice(root)

    def _is_another_voice(self, root: Tier) -> bool:
        code, speaker, is_annotated = self.code(root), self.speaker(root), has_dependents(root)
        if code in ("ref", "par") and not is_annotated and not evidence.is_prose(root):
            return False
        if _is_bare_numbering(root) or (root.has_vocabulary and not code):
            return False
        if not (code or is_annotated) and self._runs_beside(root):
            return False
        rivals = [t for t in self.sentences if not speaker or self.speaker(t) in ("", speaker)]
        if not rivals:
            return not root.has_vocabulary
        coinciding, within = evidence.timing(root, rivals)
        is_alike = any(tier.type and tier.type == root.type for tier in self.sentences)
        if speaker and speaker in map(self.speaker, rivals) and within > 0.6:
            return False
        if is_annotated and (is_alike or code):
            return True
        if coinciding > 0.6 or (self.hints[root].lang and not root.lang and within > 0.6):
            return False
        if not (code or speaker) and evidence.subdivides(root, rivals):
            return False
        if code or is_alike:
            return bool(code or speaker) or not (evidence.is_coding(root) and within > 0.6)
        is_outside = within < (0.8 if self.is_flat else 0.5)
        is_apart = bool(speaker) or is_outside or (is_annotated and evidence.is_prose(root))
        return is_apart and not evidence.is_coding(root)

    def _runs_beside(self, root: Tier) -> bool:
        """Return whether a tier goes along with speech that it cannot be a reply to."""
        speaker = self.speaker(root)
        own = [each for each in self.sentences if speaker and self.speaker(each) == speaker]
        if any(evidence.timing(each, [root])[1] > 0.6 for each in own):
            return True
        is_foreign = root.languages not in ([], *(each.languages for each in self.sentences))
        return is_foreign and evidence.timing(root, self.sentences)[0] > 0.8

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
            is_finer = units and not _is_longer(tier, units, self.sentences)
            hosts, speaker = units if is_finer else self.sentences, self.speaker(tier)
            if speaker or declared_role(tier):
                hosts = [each for each in hosts if self.speaker(each) == speaker] or hosts
            intervals = Intervals(each for host in hosts for each in host.annotations)
            for former in (each for each in self._tiers if tier in each.children):
                former.children.remove(tier)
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
            if self.is_flat and self.code(tier) != "w":
                _associate(tier)

    def _beside(self, words: Tier) -> list[Tier]:
        """Return the sibling tiers that annotate time-aligned words by sharing their times."""
        siblings = words.parent.children if words.parent and words.aligned else []
        return [
            tier
            for tier in siblings
            if tier.aligned and tier is not words and tier not in [*self._loose, *self.words]
            if (tier.is_plural and self.code(tier) in _ON_WORDS) or self._lies_in(tier, words)
        ]

    def _lies_in(self, tier: Tier, words: Tier) -> bool:
        """Return whether a tier of a flat format has something, such as phones, for most words."""
        is_dense = len(tier.values) > len(words.values) / 2
        return self.is_flat and is_dense and evidence.timing(tier, words.kind)[1] > 0.8
