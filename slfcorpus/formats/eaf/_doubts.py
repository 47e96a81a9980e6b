"""Warnings that a tier may have been given the wrong role."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from slfcorpus.formats.eaf import evidence
from slfcorpus.formats.eaf._roots import has_dependents
from slfcorpus.formats.eaf.columns import Misfit
from slfcorpus.formats.eaf.inference import Inference
from slfcorpus.formats.eaf.roles import KEPT, LOCAL, Role, setting
from slfcorpus.formats.eaf.structure import Structure
from slfcorpus.formats.eaf.tiers import Annotation, Tier
from slfcorpus.formats.source import Source

_WORD = re.compile(r"[a-z]{4,}")
_NOUNS = {"tln": "translation", "lit": "literal translation", "gl": "gloss", "wlt": "translation"}


class Doubt(NamedTuple):
    """What a tier was read as, why that is doubtful, and on what condition it needs which role."""

    reading: str
    condition: str
    role: str


def _quoted(value: str) -> str:
    value = " ".join(value.split())
    return f"'{value[:60]}…'" if len(value) > 60 else f"'{value}'"


def _typical(tier: Tier) -> Annotation:
    """Return an annotation of middling length, from near the start."""
    first = [each for each in tier.annotations if each.value][:9]
    return sorted(first, key=lambda each: len(each.value))[len(first) // 2]


def _options(tiers: Sequence[Tier], role: str) -> str:
    return " ".join(f"--tier {setting(tier.name, role)}" for tier in tiers)


class Doubts:
    def __init__(self, structure: Structure, inference: Inference, source: Source) -> None:
        self._structure, self._inference, self._source = structure, inference, source
        self._roles = inference.roles

    def _alike(self, tier: Tier) -> list[Tier]:
        return [t for t in tier.kind if t.values and self._roles.get(t) == self._roles[tier]]

    def _kept(self, tier: Tier, prefix: str = KEPT) -> str:
        return prefix + self._structure.hints[tier].label

    def report(self) -> None:
        """Warn, once for all speakers, of each role that is a guess. A stated one never is."""
        structure = self._structure
        done = set(structure.stated)
        for unit in (*structure.sentences, *structure.words, *structure.morphs):
            for tier in unit.walk({*structure.words, *structure.morphs}):
                if tier in done or not tier.values or tier not in self._roles:
                    continue
                if doubt := self._doubt(unit, tier):
                    alike = [each for each in self._alike(tier) if each not in done]
                    done.update(alike)
                    sample = _typical(tier)
                    message = f"tier '{tier.name}', with {_quoted(sample.value)}, {doubt.reading}"
                    options = _options(alike, doubt.role)
                    remedy = f"If {doubt.condition}, import again with --replace {options}."
                    self._source.report("eaf-doubt", message, sample.line, remedy)
        for tier in dict.fromkeys(self._inference.texts.values()):
            self._report_inner_lines(tier)

    def _doubt(self, unit: Tier, tier: Tier) -> Doubt | None:
        code = self._inference.displaced.get(tier, "")
        if noun := _NOUNS.get(code):
            reading = f"is only kept as a key: it is a further {noun}, in an unknown language"
            return Doubt(reading, f"it is a {noun} in the language xyz", f"{code}-xyz")
        if tier in self._structure.signs:
            reading = "was taken for the signs of a sign language, as there is no transcription"
            return Doubt(
                reading, "they are on another tier, which needs the role w", self._kept(tier)
            )
        if tier is self._inference.texts.get(unit):
            return self._of_transcription(unit, tier)
        if unit in self._structure.sentences:
            return self._beside_transcription(unit, tier)
        return self._of_forms(unit, tier)

    def _of_transcription(self, unit: Tier, tier: Tier) -> Doubt | None:
        structure = self._structure
        others = [t for t in self._inference.texts.values() if t not in tier.kind]
        if tier.has_vocabulary or (evidence.has_initials(tier) and evidence.recurs(tier)):
            return Doubt("was read as speech, but looks like codes", "it is", self._kept(tier))
        if structure.code(tier) and not evidence.is_english(tier):
            return None
        beside = [t for t in unit.walk() if self._roles.get(t, Role("")).code == "tln"]
        if tier.languages and any(evidence.is_prose(t) and not t.languages for t in beside):
            reading = "was read as the transcription, but looks like a translation"
            return Doubt(reading, "the speech is on another tier, which needs the role txn", "tln")
        is_nameless = not (structure.speaker(unit) or unit.twins or has_dependents(unit))
        rivals = [each for each in structure.sentences if each is not unit]
        if is_nameless and rivals and not structure.code(tier):
            is_foreign = evidence.is_english(tier) and not all(map(evidence.is_english, others))
            # The one who asks the questions often speaks English.
            is_foreign = is_foreign and tier.name.islower()
            is_fewer = any(len(each.annotations) > len(unit.annotations) for each in rivals)
            if is_foreign or (is_fewer and evidence.timing(unit, rivals)[1] > 0.6):
                reading = "was read as another speaker's sentences, which is a guess"
                return Doubt(reading, "it is no speech", self._kept(tier))
        return None

    def _beside_transcription(self, unit: Tier, tier: Tier) -> Doubt | None:
        code, hint = self._roles[tier].code, self._structure.hints[tier]
        is_named, text = bool(self._structure.code(tier)), self._inference.texts.get(unit)
        is_sparse = len(tier.evidence) <= sum(len(each.annotations) for each in unit.kind) / 2
        is_open = text is not None and not (is_sparse or self._structure.code(text))
        # Remarks are in a well-known language too, and a name such as `Grammar` tells of them.
        own = set(_WORD.findall(tier.name.partition("@")[0].lower())).difference(
            _WORD.findall(unit.name.lower())
        )
        is_unsure = is_sparse or not tier.languages or bool(own - {"tier"})
        if code == "tln" and not (is_named or hint.lang) and is_unsure:
            reading = "was read as the translation, which is a guess"
            if is_open and text and (text.languages or not evidence.is_prose(text)):
                return Doubt(reading, "it is the transcription", "txn")
            return Doubt(reading, "it is notes", "n")
        if code == "phon" and is_open and text and evidence.differs(unit, tier, text):
            reading = f"was read as the pronunciation of '{text.name}', but is unlike it"
            return Doubt(reading, "it is the transcription", "txn")
        if code == "m" and text and evidence.differs(unit, tier, text):
            return Doubt("was read as morphs, but does not spell the words", "it is glosses", "gl")
        if not code.startswith(KEPT) or tier.has_vocabulary:
            return None
        if evidence.has_initials(tier) and evidence.recurs(tier) and hint.code in ("", "tln"):
            if not self._structure.speaker(unit) and len(self._structure.sentences) == 1:
                return Doubt("is only kept as a key", "these are the speakers", "sp")
            if hint.code and not hint.is_typed:
                return Doubt("is only kept as a key", "these are translations", "tln")
        if is_named or tier in self._inference.displaced or evidence.is_coding(tier):
            return None
        may_be_speech = evidence.is_prose(tier) or (self._structure.is_flat and tier.name.istitle())
        if may_be_speech and not (tier.constraint or tier.languages):
            is_timed_apart = tier.aligned and evidence.timing(tier, [unit])[0] < 0.3
            if is_timed_apart and not self._structure.speaker(tier):
                return Doubt("is only kept as a key", "it is another speaker's speech", "txn")
        if evidence.is_prose(tier) and not (is_sparse or tier.is_plural):
            return Doubt("is only kept as a key", "it is a translation into xyz", "tln-xyz")
        return None

    def _of_forms(self, unit: Tier, tier: Tier) -> Doubt | None:
        code, structure = self._roles[tier].code, self._structure
        if code in ("w", "m"):
            above = structure.sentences if code == "w" else structure.words + structure.sentences
            whole = next((each for each in above if tier in each.walk()), unit)
            spelled = (t for t in whole.associated() if self._roles.get(t) == Role("w"))
            text = self._inference.texts.get(whole) or next(spelled, None)
            if text and evidence.differs(whole, tier, text):
                noun = "words" if code == "w" else "morphs"
                reading = f"was read as {noun}, but does not spell what '{text.name}' has"
                kept = self._kept(tier, KEPT if code == "w" else LOCAL)
                return Doubt(reading, "it is something else", kept)
        is_named = structure.code(tier) or structure.hints[tier].lang
        if code == "gl" and not (is_named or evidence.has_labels(tier) or tier.languages):
            reading = "was read as glosses, which is a guess"
            return Doubt(reading, "it is something else", self._kept(tier, LOCAL))
        return None

    def _report_inner_lines(self, tier: Tier) -> None:
        """Warn of glosses or translations that are typed under the words, in their annotation."""
        broken = [each for each in tier.annotations if "\n" in each.value]
        glossed = [each for each in broken if evidence.is_glossed(each.value.partition("\n")[2])]
        if found := glossed or (broken if len(broken) > len(tier.values) / 2 else []):
            second = _quoted(found[0].value.partition("\n")[2])
            message = (
                f"{len(found)} of the annotations on tier '{tier.name}' have a second line, such "
                f"as {second}, which was read as more words of the sentence"
            )
            remedy = (
                "If these are glosses or translations, move them to a tier of their own, "
                "and import again with --replace."
            )
            self._source.report("eaf-lines", message, found[0].line, remedy)

    def report_misfits(self, misfits: Sequence[tuple[Tier, Misfit]]) -> None:
        """Report the values that do not line up. Where a tier has many, its role is the suspect."""
        by_kind: defaultdict[Tier, list[Misfit]] = defaultdict(list)
        first: dict[Tier, Tier] = {}
        for tier, each in misfits:
            by_kind[first.setdefault(tier.kind[0], tier)].append(each)
        for tier, found in by_kind.items():
            cell = found[0].cell
            total = sum(len(each.values) for each in tier.kind)
            is_most = len(found) > max(total / 2, 1)
            if tier not in self._structure.stated and (is_most or len(found) >= max(total / 10, 5)):
                is_line = found[0].code == "eaf-words"
                message = (
                    f"{len(found)} of the {total} values on tier '{tier.name}', read as "
                    f"{cell.role}, do not line up with the {'words' if is_line else 'morphs'}: "
                    + found[0].message
                )
                options = _options(self._alike(tier), self._kept(tier) if is_line else "wlt")
                remedy = f"If they are not meant to, import again with --replace {options}."
                self._source.report("eaf-doubt", message, cell.line, remedy)
                found = [] if is_most else found
            for each in found:
                self._source.report(each.code, each.message, each.cell.line, each.remedy)
