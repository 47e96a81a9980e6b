"""Finding the tiers that spell out a sentence: as running text, as words and as morphs."""

from typing import TYPE_CHECKING

from slfcorpus.formats.eaf import evidence
from slfcorpus.formats.eaf.roles import KEPT, SPOKEN
from slfcorpus.formats.eaf.tiers import Tier

if TYPE_CHECKING:
    from slfcorpus.formats.eaf.structure import Structure


def _is_annotated(tier: Tier) -> bool:
    return any(child.values for twin in tier.kind for child in twin.children)


class Parts:
    def __init__(self, structure: "Structure") -> None:
        self._structure, self._code, self._stated = structure, structure.code, structure.stated

    def _stated_unit(self, above: Tier, code: str) -> Tier | None:
        """Return the dividing tier at or above the one stated to have the role `code`, if any."""
        tier = next((t for t in above.walk() if t in self._stated and self._code(t) == code), None)
        while tier and tier is not above and not tier.divides:
            tier = tier.parent
        return None if tier is above else tier

    def _candidates(self, above: Tier, codes: tuple[str, ...]) -> list[Tier]:
        """The tiers that could divide `above` into shorter forms, the best named first."""
        found = [
            tier
            for tier in above.walk()
            if tier is not above and tier not in self._stated and self._code(tier) in codes
            if tier.divides and any(each.values for each in tier.associated())
            if not (evidence.is_prose(tier) or evidence.is_numbering(tier))
        ]
        return sorted(found, key=lambda tier: self._code(tier) != codes[0])

    def _forms(self, unit: Tier) -> list[Tier]:
        """The tiers that may spell out the annotations of `unit`."""
        found = (t for t in unit.associated() if self._code(t) in ("", "w", "phon", *SPOKEN))
        return [tier for tier in found if tier.values and not evidence.is_numbering(tier)]

    def _may_spell(self, unit: Tier, tier: Tier) -> bool:
        """Return whether nothing shows that a tier holds other things than the forms of `unit`."""
        forms = self._forms(unit)
        own = [each for each in tier.associated() if each.values]
        is_unlike = all(evidence.differs(unit, one, other) for one in own for other in forms)
        return not (tier.has_vocabulary or (forms and is_unlike))

    def _is_glossed(self, tier: Tier) -> bool:
        below = (each for twin in tier.kind for each in twin.walk() if each is not twin)
        return any(each.values and self._code(each) in ("gl", "m") for each in below)

    def text_tier(self, unit: Tier, tiers: list[Tier], words: Tier | None) -> Tier | None:
        """Return the one of a sentence's `tiers` that has it as running text."""
        found = [
            tier
            for tier in tiers
            if self._code(tier) in ("", "w", "phon", *SPOKEN)
            or (self._code(tier) in ("ref", "par") and evidence.is_prose(tier))
            or (tier is unit and self._code(tier) in ("pos", "sp"))
            if not (evidence.is_numbering(tier) or (tier.has_vocabulary and tier is not unit))
        ]
        if words:
            found = [
                tier
                for tier in found
                if self._code(tier) in SPOKEN
                or evidence.spells(unit, tier, words)
                or (tier is unit and not evidence.is_english(tier))
            ]
        covered = {t: sum(bool(each.text_on(t)) for each in unit.annotations) for t in found}

        named = [tier for tier in found if self._code(tier) in SPOKEN and not tier.languages]

        def rank(tier: Tier) -> tuple[bool, ...]:
            is_language = bool(self._structure.hints[tier].lang and not tier.lang)
            # In elicitation, the times are often on the translation.
            is_prompt = (is_language or bool(tier.languages)) and any(
                evidence.differs(unit, tier, each) for each in named
            )
            return (
                covered[tier] < max(covered.values()) / 2,
                self._code(tier) not in SPOKEN and (tier is not unit or is_prompt),
                self._code(tier) == "phon",
                tier is not unit and (is_language or evidence.is_english(tier)),
                tier is not unit and bool(tier.languages),
                tier.is_plural and not evidence.is_prose(tier),
            )

        return min(found, key=rank, default=None)

    def word_tier(self, sentence: Tier) -> Tier | None:
        if stated := self._stated_unit(sentence, "w"):
            return stated
        texts = self._forms(sentence)
        found = []
        for tier in self._candidates(sentence, ("w", "", *SPOKEN)):
            is_spelled = not texts or any(
                evidence.spells(sentence, tier, text)
                and evidence.words_per_word(sentence, tier, text) < 1.5
                for text in texts
            )
            if any(evidence.splits_at_boundaries(sentence, tier, text) for text in texts):
                self._structure.recode(tier, "m")
            elif self._code(tier) or (
                (is_spelled or _is_annotated(tier)) and self._may_spell(sentence, tier)
            ):
                found.append(tier)
        morphs = self._stated_unit(sentence, "m")
        morphs = morphs or next(iter(self._candidates(sentence, ("m",))), None)
        # Of two ways to divide a sentence, the one that was glossed counts.
        tops = [t for t in found if not any(t in o.walk() for o in found if o is not t)]
        glossed = next(filter(self._is_glossed, tops), None)
        words = glossed or next(iter(found), None)
        if words and morphs and texts and not (glossed or words.aligned or _is_annotated(words)):
            words = None if self._is_glossed(morphs) else words
        return words or (morphs if morphs and evidence.has_whole_words(morphs) else None)

    def check_morphs(self, unit: Tier) -> None:
        """Take the name of morphs from the tiers under `unit` that hold tags or glosses."""
        tiers = [tier for tier in unit.walk() if tier.values]
        has_glosses = any(self._code(tier) == "gl" for tier in tiers)
        for tier in tiers:
            if self._code(tier) != "m" or tier in self._stated or tier is unit:
                continue
            forms = self._forms(unit)
            if not (forms and all(evidence.differs(unit, tier, form) for form in forms)):
                continue
            if evidence.has_tags(tier):
                self._structure.recode(tier, KEPT)
            elif evidence.has_labels(tier) and not has_glosses:
                self._structure.recode(tier, "gl")

    def morph_tier(self, above: Tier, is_word: bool) -> Tier | None:
        if stated := self._stated_unit(above, "m"):
            return stated
        for tier in self._candidates(above, ("m", "", *SPOKEN) if is_word else ("m",)):
            is_plural = any(twin.is_plural for twin in tier.kind)
            if not is_plural and evidence.has_whole_words(tier):
                continue
            if self._code(tier) or (_is_annotated(tier) and self._may_spell(above, tier)):
                return tier
            if not tier.aligned and evidence.spells(above, tier, above):
                return tier
        return None
