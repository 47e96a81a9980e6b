"""Giving every tier a role, from its place in the structure, its content and its name."""

from slfcorpus.formats.eaf import evidence
from slfcorpus.formats.eaf.roles import KEPT, LOCAL, Role
from slfcorpus.formats.eaf.structure import SPOKEN, Structure
from slfcorpus.formats.eaf.tiers import Tier

_ON_SENTENCES = (*SPOKEN, "phon", "m", "gl", "pos", "tln", "lit", "n", "ref", "ti")
_ON_FORMS = {code: code for code in ("gl", "pos", "ty", "n", "txn")} | {"tln": "gl", "lit": "wlt"}
_IN_A_LANGUAGE = ("tln", "lit", "gl", "wlt", "ti", "n", "txn")
_SPEAKER_NAMES = ("sp", "speaker", "participant", "elanparticipant")
_MEANINGFUL_KEYS = ("g", "c", "sp", "ti", "au", "ty", "par")


class Inference:
    """Works out the role of each tier.

    `roles` maps every tier that is used to its role, and `texts` maps each sentence tier to the
    tier that transcribes it.
    """

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        self.roles = dict(structure.stated)
        self.texts: dict[Tier, Tier] = {}
        self._units = {*structure.outer, *structure.sentences, *structure.words, *structure.morphs}
        for tier in structure.outer:
            self._outer(tier)
        for tier in structure.words:
            self._forms(tier, "w")
        for tier in structure.morphs:
            self._forms(tier, "m")
        for tier in structure.sentences:
            self._sentences(tier)

    def _open(self, unit: Tier) -> list[Tier]:
        """The tiers of a unit's level that have values and no role yet."""
        return [t for t in unit.walk(self._units) if t.values and t not in self.roles]

    def _with(self, unit: Tier, *codes: str) -> list[Tier]:
        level = unit.walk(self._units)
        return [tier for tier in level if tier in self.roles and self.roles[tier].code in codes]

    def _give(self, unit: Tier, tier: Tier, code: str) -> None:
        """Give a tier the role `code`. If another tier has it, add this one's name as a tag."""
        hint = self._structure.hints[tier]
        role = Role(code, hint.lang if code in _IN_A_LANGUAGE else "")
        is_taken = role in (self.roles[each] for each in self._with(unit, code))
        if code != "n" and (is_taken or role == Role("txn")):
            role = Role(code, hint.label.replace("_", "-"))
        self.roles[tier] = role

    def _keep(self, tier: Tier, prefix: str) -> None:
        label = self._structure.hints[tier].label
        self.roles[tier] = Role(prefix + label + "_" * (label in _MEANINGFUL_KEYS))

    def _outer(self, unit: Tier) -> None:
        is_whole = len(unit.annotations) == 1 and self._structure.code(unit) != "par"
        self.roles.setdefault(unit, Role("par"))
        if is_whole and unit not in self._structure.stated:
            self.roles[unit] = Role("ti", self._structure.hints[unit].lang)
        for tier in self._open(unit):
            if self._structure.code(tier) in ("ti", "n"):
                self._give(unit, tier, self._structure.code(tier))
            else:
                self._keep(tier, KEPT)

    def _forms(self, unit: Tier, code: str) -> None:
        """Give roles to the tiers on the level of words (`code` is `w`) or morphs (`m`)."""
        form = next(iter(self._with(unit, code)), None) or self._fullest_form(unit)
        self.roles.setdefault(form, Role(code))
        unknown = []
        for tier in self._open(unit):
            named = self._structure.code(tier)
            is_phones = tier.aligned and tier.is_plural
            is_label = evidence.is_numbering(tier) or evidence.names_languages(tier)
            if named in _ON_FORMS and not is_phones:
                self._give(unit, tier, _ON_FORMS[named])
            elif named == "m" and code == "w" and not self._with(unit, "m"):
                self.roles[tier] = Role("m")
            elif named == KEPT and self._structure.hints[tier].level:
                self._keep(tier, KEPT)
            elif named in (KEPT, "ref", "phon") or is_phones or is_label:
                self._keep(tier, LOCAL)
            elif evidence.has_categories(tier):
                self._give(unit, tier, "pos")
            elif not evidence.spells(unit, tier, form):
                unknown.append(tier)
            elif code == "w" and self._segments(unit, tier, form):
                self.roles[tier] = Role("m")
            else:
                self._give(unit, tier, "txn")
        for tier in sorted(unknown, key=lambda each: -len(set(each.values))):
            hint = self._structure.hints[tier]
            if (hint.lang and not tier.lang) or not self._with(unit, "gl"):
                self._give(unit, tier, "gl")
            else:
                self._keep(tier, KEPT if code == "m" else LOCAL)

    def _fullest_form(self, unit: Tier) -> Tier:
        """Return the tier with the forms: `unit`, unless it has gaps that a similar tier fills."""
        if unit not in self.roles and len(unit.values) >= 0.9 * self._filled(unit):
            return unit
        others = [
            tier
            for tier in unit.associated()
            if tier not in self.roles and self._structure.code(tier) in ("", "w", "m", *SPOKEN)
            if not unit.values or evidence.spells(unit, tier, unit)
        ]
        return max(others, key=lambda tier: len(tier.values), default=unit)

    @staticmethod
    def _filled(unit: Tier) -> int:
        return max(len(tier.values) for tier in unit.associated())

    def _segments(self, unit: Tier, tier: Tier, text: Tier) -> bool:
        """Return whether `tier` has morph boundaries that neither `text` nor a morph tier has."""
        has_morphs = any(self.roles.get(each) == Role("m") for each in unit.walk())
        has_morphs |= not set(unit.walk()).isdisjoint(self._structure.morphs)
        return (
            not has_morphs and evidence.has_boundaries(tier) and not evidence.has_boundaries(text)
        )

    def _sentences(self, unit: Tier) -> None:
        structure = self._structure
        words = next((tier for tier in unit.walk() if tier in structure.words), None)
        if text := self._text(unit, words):
            self.texts[unit] = text
            self.roles.setdefault(text, Role("txn"))
        base, unknown, glosses = text or words, [], []
        for tier in self._open(unit):
            code = structure.code(tier)
            if code == "ref" and evidence.is_prose(tier):
                code = ""
            elif code == "txn" and evidence.is_numbering(tier):
                code = "ref"
            if code == "gl":
                glosses.append(tier)
            elif code in _ON_SENTENCES and not (code == "phon" and tier.is_plural):
                self._give(unit, tier, code)
            elif code in (KEPT, "phon") or tier.has_vocabulary:
                self._keep(tier, KEPT)
            elif structure.hints[tier].label.lower() in _SPEAKER_NAMES and tier is not unit:
                self._give(unit, tier, "sp")
            elif evidence.is_numbering(tier) and self._with(unit, "ref"):
                self._keep(tier, KEPT)
            elif evidence.is_numbering(tier):
                self._give(unit, tier, "ref")
            elif base and evidence.spells(unit, tier, base):
                is_segmented = not words and self._segments(unit, tier, base)
                self._give(unit, tier, "m" if is_segmented else "txn")
            elif base and evidence.has_glosses(tier) and evidence.has_columns(unit, tier, base):
                glosses.append(tier)
            else:
                unknown.append(tier)
        for tier in sorted(unknown, key=lambda each: -len(each.values)):
            is_language = bool(structure.hints[tier].lang and not tier.lang)
            is_wordy = evidence.is_prose(tier) or len(tier.values) > len(unit.annotations) / 2
            is_wordy &= not evidence.is_coding(tier) and not tier.is_plural
            is_wordy &= not (evidence.names_languages(tier) or evidence.labels(tier, base))
            if is_language or (is_wordy and not self._with(unit, "tln")):
                self._give(unit, tier, "tln")
            else:
                self._keep(tier, KEPT)
        for tier in glosses:
            # To some, a gloss is any translation.
            above = next(iter(self._with(unit, "m")), base)
            is_aligned = tier.is_plural or (above and evidence.has_columns(unit, tier, above))
            is_free = not (is_aligned or evidence.has_glosses(tier) or self._with(unit, "tln"))
            self._give(unit, tier, "tln" if is_free else "gl")

    def _text(self, unit: Tier, words: Tier | None) -> Tier | None:
        """The tier that has each sentence as running text."""
        structure = self._structure
        if stated := self._with(unit, "txn") or self._with(unit, "w") or self._with(unit, "trs"):
            return stated[0]
        found = [
            tier
            for tier in self._open(unit)
            if structure.code(tier) in ("", "w", "phon", *SPOKEN)
            or (structure.code(tier) in ("ref", "par") and evidence.is_prose(tier))
            or (tier is unit and structure.code(tier) == "pos")
            if not evidence.is_numbering(tier)
        ]
        if words:
            found = [
                tier
                for tier in found
                if structure.code(tier) in SPOKEN
                or evidence.spells(unit, tier, words)
                or (tier is unit and not evidence.is_english(tier))
            ]
        covered = {t: sum(bool(each.text_on(t)) for each in unit.annotations) for t in found}

        def rank(tier: Tier) -> tuple[bool, ...]:
            is_language = bool(structure.hints[tier].lang and not tier.lang)
            return (
                covered[tier] < max(covered.values()) / 2,
                structure.code(tier) not in SPOKEN and tier is not unit,
                structure.code(tier) == "phon",
                tier is not unit and (is_language or evidence.is_english(tier)),
                tier.is_plural and not evidence.is_prose(tier),
            )

        return min(found, key=rank, default=None)
