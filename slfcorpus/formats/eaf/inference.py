"""Giving every tier a role, from its place in the structure, its content and its name."""

from collections import defaultdict
from collections.abc import Sequence

from slfcorpus.formats.eaf import _languages, evidence
from slfcorpus.formats.eaf._parts import Parts
from slfcorpus.formats.eaf.roles import KEPT, LOCAL, SPOKEN, Role
from slfcorpus.formats.eaf.structure import Structure
from slfcorpus.formats.eaf.tiers import Tier

_ON_SENTENCES = (*SPOKEN, "phon", "m", "gl", "pos", "tln", "lit", "n", "ref", "ti", "sp")
_ON_FORMS = {code: code for code in ("gl", "pos", "ty", "n", "txn")} | {"tln": "gl", "lit": "wlt"}
_MEANINGS = ("tln", "lit", "gl", "wlt")
_IN_A_LANGUAGE = (*_MEANINGS, "ti", "n", "txn")
_MEANINGFUL_KEYS = ("g", "c", "sp", "ti", "au", "ty", "par")


def _is_label(tier: Tier, text: Tier | None) -> bool:
    return (
        evidence.names_languages(tier) or evidence.has_initials(tier) or evidence.labels(tier, text)
    )


class Inference:
    """Works out the role of each tier, once for all speakers.

    `roles` maps every tier that is used to its role, and `texts` maps each sentence tier to the
    tier that transcribes it. `displaced` has the tiers that are only kept, because another tier
    has the role that they would have had, with its code.
    """

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        self.roles = dict(structure.stated)
        self.texts: dict[Tier, Tier] = {}
        self.displaced: dict[Tier, str] = {}
        levels = structure.outer, structure.sentences, structure.words, structure.morphs
        self._units = {unit for units in levels for unit in units}
        self._levels = {
            tier: level
            for level, units in enumerate(levels)
            for unit in units
            for tier in unit.walk(self._units)
        }
        for tier in structure.outer:
            self._outer(tier)
        for tier in self._fullest_first(structure.sentences):
            self._transcription(tier)
        for tier in self._fullest_first(structure.words):
            self._forms(tier, "w")
        for tier in self._fullest_first(structure.morphs):
            self._forms(tier, "m")
        for tier in self._fullest_first(structure.sentences):
            self._sentences(tier)

    def _fullest_first(self, units: Sequence[Tier]) -> list[Tier]:
        """Sort the speakers' tiers, since the first to be looked at decides for the others."""

        def size(unit: Tier) -> tuple[int, int]:
            return sum(bool(tier.values) for tier in unit.walk(self._units)), len(unit.annotations)

        return sorted(units, key=size, reverse=True)

    def _open(self, unit: Tier) -> list[Tier]:
        """The tiers of a unit's level that have values and no role yet."""
        return [t for t in unit.walk(self._units) if t.values and t not in self.roles]

    def _with(self, unit: Tier, *codes: str) -> list[Tier]:
        level = unit.walk(self._units)
        return [tier for tier in level if tier in self.roles and self.roles[tier].code in codes]

    def _set(self, tier: Tier, role: Role) -> None:
        """Give a role to a tier, and to its twins on the same level that have none."""
        self.roles.setdefault(tier, role)
        for twin in tier.twins:
            if twin.values and self._levels.get(twin) == self._levels[tier]:
                self.roles.setdefault(twin, role)

    def _give(self, unit: Tier, tier: Tier, code: str, guess: bool = False) -> None:
        """Give a tier the role `code`. If another has it, a language must tell them apart.

        With `guess`, a language is looked for even if no other tier has the role yet.
        """
        named = self._structure.hints[tier].lang
        taken = [] if code == "n" else [self.roles[each] for each in self._with(unit, code)]
        role = Role(code, named if code in _IN_A_LANGUAGE else "")
        if not role.lang and (guess or role in taken):
            role = Role(code, named or (self._language(tier) if code in _MEANINGS else ""))
        # The plain key is the main translation, which one in an unknown language must not take.
        if role in taken or (guess and code == "tln" and taken and not role.lang):
            self.displaced[tier] = code
            self._keep(tier, LOCAL if code == "wlt" else KEPT)
        else:
            self._set(tier, role)

    def _give_each(self, unit: Tier, tiers: Sequence[Tier], code: str) -> None:
        """Give several tiers one role, in a way that does not depend on their order."""
        hints, most = self._structure.hints, max((len(t.evidence) for t in tiers), default=0)

        def rank(tier: Tier) -> tuple[bool, bool, int, str]:
            label, is_named = hints[tier].label, self._structure.code(tier) == code
            is_sparse = len(tier.evidence) < most / 2
            return is_sparse, hints[tier].is_typed or not is_named, len(label), label

        are_rivals = sum(not hints[tier].lang for tier in tiers) > 1
        for tier in sorted(tiers, key=rank):
            self._give(unit, tier, code, are_rivals)

    def _language(self, tier: Tier) -> str:
        """Return the language that a tier's values are plainly in, or that its name is in."""
        hints = self._structure.hints
        if evidence.is_prose(tier) and len(tier.languages) == 1:
            return tier.languages[0]
        prose = [each for each in hints if self._levels.get(each) == 1 and evidence.is_prose(each)]
        used = {tag for t in prose for tag in ([hints[t].lang] if hints[t].lang else t.languages)}
        return _languages.of_name(hints[tier].label, used)

    def _keep(self, tier: Tier, prefix: str) -> None:
        label = self._structure.hints[tier].label
        self._set(tier, Role(prefix + label + ("_" if label in _MEANINGFUL_KEYS else "")))

    def _outer(self, unit: Tier) -> None:
        structure = self._structure
        if unit in structure.records and structure.code(unit) != "ti":
            self.roles.setdefault(unit, Role("ref"))
        elif len(unit.annotations) == 1 and structure.code(unit) != "par":
            self.roles.setdefault(unit, Role("ti", structure.hints[unit].lang))
        self.roles.setdefault(unit, Role("par"))
        for tier in self._open(unit):
            if structure.code(tier) in ("ti", "n"):
                self._give(unit, tier, structure.code(tier))
            else:
                self._keep(tier, KEPT)

    def _forms(self, unit: Tier, code: str) -> None:
        """Give roles to the tiers on the level of words (`code` is `w`) or morphs (`m`)."""
        form = next(iter(self._with(unit, code)), None) or self._fullest_form(unit)
        self._set(form, Role(code))
        unknown, glosses = [], []
        for tier in self._open(unit):
            named = self._structure.code(tier)
            is_phones = tier.aligned and tier.is_plural
            is_label = evidence.is_numbering(tier) or evidence.names_languages(tier)
            if named in ("gl", "tln") and not is_phones:
                glosses.append(tier)
            elif named in _ON_FORMS and not is_phones:
                self._give(unit, tier, _ON_FORMS[named])
            elif named == "m" and code == "w" and not self._with(unit, "m"):
                self._set(tier, Role("m"))
            elif named == KEPT and self._structure.hints[tier].level:
                self._keep(tier, KEPT)
            elif named in (KEPT, "ref", "phon", "sp") or is_phones or is_label:
                self._keep(tier, LOCAL)
            elif evidence.has_categories(tier):
                self._give(unit, tier, "pos")
            elif not evidence.spells(unit, tier, form):
                unknown.append(tier)
            elif code == "w" and self._segments(unit, tier, form):
                self._set(tier, Role("m"))
            else:
                self._give(unit, tier, "txn")
        for tier in sorted(unknown, key=lambda each: -len(set(each.evidence))):
            is_language = self._structure.hints[tier].lang and not tier.lang
            is_code = tier.has_vocabulary or evidence.has_tags(tier)
            if is_language or not (is_code or glosses or self._with(unit, "gl")):
                glosses.append(tier)
            else:
                self._keep(tier, KEPT if code == "m" else LOCAL)
        meanings = self._word_meanings(unit, form, glosses) if code == "w" else []
        self._give_each(unit, [tier for tier in glosses if tier not in meanings], "gl")
        self._give_each(unit, meanings, "wlt")

    def _word_meanings(self, unit: Tier, form: Tier, glosses: list[Tier]) -> list[Tier]:
        """Return those of a word's `glosses` that translate it, beside its morphs' own."""
        code, hints = self._structure.code, self._structure.hints
        morphs = next(iter(self._with(unit, "m")), form)
        whole = [tier for tier in glosses if evidence.ignores_boundaries(unit, tier, morphs)]
        if whole and (len(whole) < len(glosses) or self._with(unit, "gl")):
            return whole
        # FieldWorks has one name for glosses and translations.
        free = [
            t for t in glosses if code(t) == "tln" and not (hints[t].level or hints[t].is_typed)
        ]
        taken = [hints[tier].lang for tier in glosses if code(tier) == "gl"]
        return [t for t in free if hints[t].lang in taken or (t in whole and morphs is not form)]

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

    def _words_of(self, unit: Tier) -> Tier | None:
        return next((tier for tier in unit.walk() if tier in self._structure.words), None)

    def _transcription(self, unit: Tier) -> None:
        given = self._with(unit, "txn") or self._with(unit, "w") or self._with(unit, "trs")
        parts, words = Parts(self._structure), self._words_of(unit)
        if text := given[0] if given else parts.text_tier(unit, self._open(unit), words):
            self.texts[unit] = text
            self._set(text, Role("txn"))

    def _sentences(self, unit: Tier) -> None:
        base = self.texts.get(unit) or self._words_of(unit)
        found: defaultdict[str, list[Tier]] = defaultdict(list)
        for tier in self._open(unit):
            code = self._on_sentences(unit, tier, base)
            if code in ("", "tln", "gl"):
                found[code].append(tier)
            elif code == KEPT:
                self._keep(tier, KEPT)
            else:
                self._give(unit, tier, code)
        translations = found["tln"]
        for tier in sorted(found[""], key=lambda each: (not each.languages, -len(each.evidence))):
            is_first = not (translations or self._with(unit, "tln"))
            is_language = bool(self._structure.hints[tier].lang and not tier.lang)
            is_full = len(tier.evidence) > sum(len(each.annotations) for each in unit.kind) / 2
            is_wordy = (is_full or evidence.is_prose(tier)) and not tier.is_plural
            is_wordy &= not (evidence.is_coding(tier) or _is_label(tier, base))
            if not (tier.constraint or tier.languages) and tier.aligned:
                is_wordy &= evidence.timing(tier, self._structure.sentences)[0] > 0.5
            is_further = is_full and tier.languages not in (
                [],
                *(t.languages for t in translations),
            )
            if is_language or (is_wordy and (is_first or is_further)):
                translations.append(tier)
            else:
                self._keep(tier, KEPT)
        above = next(iter(self._with(unit, "m")), base)
        for tier in list(found["gl"]):
            # To some, a gloss is any translation.
            is_aligned = tier.is_plural or (above and evidence.has_columns(unit, tier, above))
            is_translated = translations or self._with(unit, "tln")
            if not (is_aligned or evidence.has_glosses(tier) or is_translated):
                found["gl"].remove(tier)
                translations.append(tier)
        self._give_each(unit, translations, "tln")
        self._give_each(unit, found["gl"], "gl")
        if (text := self.texts.get(unit)) and self._has_morph_line(unit, text):
            self.roles[self.texts.pop(unit)] = Role("m")

    def _has_morph_line(self, unit: Tier, text: Tier) -> bool:
        """Return whether a transcription is divided like its glosses, and nothing else is."""
        if text in self._structure.stated or self._with(unit, "m", "w") or self._words_of(unit):
            return False
        has_morphs = not set(unit.walk()).isdisjoint(self._structure.morphs)
        return not has_morphs and any(
            evidence.is_divided_like(unit, text, tier) for tier in self._with(unit, "gl")
        )

    def _on_sentences(self, unit: Tier, tier: Tier, base: Tier | None) -> str:
        """Return the code for a tier beside the transcription `base`, or "" if nothing shows it."""
        code, hint = self._structure.code(tier), self._structure.hints[tier]
        is_spelled = base is not None and evidence.spells(unit, tier, base)
        is_glossed = base is not None and evidence.has_glosses(tier)
        is_glossed = is_glossed and evidence.has_columns(unit, tier, base or tier)
        if code == "ref" and evidence.is_prose(tier):
            code = ""
        elif code == "txn" and evidence.is_numbering(tier):
            code = "ref"
        elif code == "txn" and base:
            is_foreign = tier.languages and evidence.differs(unit, tier, base)
            code = "" if is_foreign or (is_spelled and self._segments(unit, tier, base)) else code
        elif code == "tln" and evidence.has_initials(tier) and evidence.recurs(tier):
            code = KEPT
        elif code == "tln" and hint.is_typed:
            # One type often serves all the tiers under a sentence.
            is_other = is_glossed or _is_label(tier, base) or evidence.is_numbering(tier)
            code = "" if is_other or (is_spelled and not tier.languages) else code
        if code in _ON_SENTENCES and not (code == "phon" and tier.is_plural):
            return code
        if code in (KEPT, "phon") or tier.has_vocabulary:
            return KEPT
        if evidence.is_numbering(tier):
            return KEPT if self._with(unit, "ref") else "ref"
        if base and is_spelled:
            return "m" if not self._words_of(unit) and self._segments(unit, tier, base) else "txn"
        return "gl" if is_glossed else ""
