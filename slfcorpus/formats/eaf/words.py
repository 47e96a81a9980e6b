"""From the annotations under a sentence to its words."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TypeVar

from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.formats.eaf import columns
from slfcorpus.formats.eaf._grouping import by_word
from slfcorpus.formats.eaf.columns import Cell, Misfit
from slfcorpus.formats.eaf.inference import Inference
from slfcorpus.formats.eaf.morphs import Edges, layout_of, take_star
from slfcorpus.formats.eaf.roles import IGNORE, KEPT, LOCAL, Role, declared_role
from slfcorpus.formats.eaf.structure import Structure
from slfcorpus.formats.eaf.tiers import TIME_SUBDIVISION, Annotation, Tier
from slfcorpus.formats.eaf.tokens import split_marks
from slfcorpus.formats.source import Source
from slfcorpus.interlinear.leipzig import BOUNDARIES, analyse
from slfcorpus.interlinear.model import TYPE, Items, Morph, Word, split_words

NO_FORM = "∅"
TIMES = ".times"

_Form = TypeVar("_Form", Word, Morph)
_SECONDS = re.compile(r"-?[0-9]{1,15}(\.[0-9]+)?(e-[0-9]{1,2})?")


def _spans(annotations: Sequence[Annotation]) -> str:
    times = ((each.start, each.end) for each in annotations)
    return ",".join("-".join("" if t is None else repr(t) for t in pair) for pair in times)


def _timed_within(annotations: Sequence[Annotation], whole: Annotation) -> bool:
    """Whether the parts have any time that is not just the start or end of the whole."""
    times = {t for each in annotations if each.aligned for t in (each.start, each.end)}
    return bool(times - {None, whole.start, whole.end})


def joint(role: Role, level: str, is_aligned: bool, tier: Tier) -> str:
    """Return what joins a tier's annotations under one morph (`m`), word (`w`) or sentence."""
    if role.code in ("gl", "pos") and level == "m":
        return "."
    if role.code.startswith(LOCAL) and is_aligned:
        return ","
    return "\t" if role.code in columns.ALIGNED and level != "w" and not tier.aligned else " "


class WordReader:
    def __init__(
        self, structure: Structure, inference: Inference, source: Source, punctuation: Punctuation
    ) -> None:
        self._roles = {t: role for t, role in inference.roles.items() if role.code != IGNORE}
        self._words, self._morphs = set(structure.words), set(structure.morphs)
        self._units = {*structure.outer, *structure.sentences, *self._words, *self._morphs}
        self._source = source
        self._punctuation = punctuation
        self.misfits: list[tuple[Tier, Misfit]] = []
        # Words are copied as they are fitted to their text, but their items stay the same object.
        self._origins: dict[int, tuple[Items, Annotation]] = {}

    def origin(self, form: Word | Morph | None) -> Annotation | None:
        """Return the annotation of the word or morph tier that a token or morph was read from."""
        found = self._origins.get(id(form.items)) if form else None
        return found[1] if found else None

    def _from(self, annotation: Annotation, form: _Form) -> _Form:
        self._origins[id(form.items)] = form.items, annotation
        return form

    def add_misfits(self, misfits: Iterable[Misfit], cells: Mapping[Tier, Cell]) -> None:
        """Record what does not line up, with the tier of the one of the `cells` that it is from."""
        for each in misfits:
            role, _, line = each.cell
            tier = next(t for t, cell in cells.items() if (cell.role, cell.line) == (role, line))
            self.misfits.append((tier, each))

    def cells(self, unit: Annotation) -> dict[Tier, Cell]:
        """Return a cell for each tier on the unit's own level, joining several annotations."""
        found: defaultdict[Tier, list[Annotation]] = defaultdict(list)
        for each in unit.walk(self._units):
            is_on_level = each is unit or each.tier not in self._units
            if each.value and each.tier in self._roles and is_on_level:
                found[each.tier].append(each)
        cells = {}
        level = "m" if unit.tier in self._morphs else "w" if unit.tier in self._words else ""
        for tier, parts in found.items():
            role = self._roles[tier]
            value = joint(role, level, parts[0].aligned, tier).join(each.value for each in parts)
            cells[tier] = Cell(role, value, parts[0].line)
        return cells

    def times(self, unit: Annotation) -> Iterator[Cell]:
        """Yield cells with the times of notes and uninterpreted annotations timed separately."""
        found: defaultdict[Tier, list[Annotation]] = defaultdict(list)
        for each in unit.walk(self._units):
            if each.aligned and each.value and each.tier not in self._units:
                found[each.tier].append(each)
        for tier, parts in found.items():
            code = self._roles.get(tier, Role("")).code
            if (code.startswith((KEPT, LOCAL)) or code == "n") and _timed_within(parts, unit):
                prefix = KEPT if code == "n" else ""
                yield Cell(Role(prefix + code + TIMES), _spans(parts), parts[0].line)

    def words(self, sentence: Annotation, running: str = "") -> list[Word]:
        """The tokens of the word tier, or else those that the morphs make up of `running` text."""
        below = list(sentence.walk(self._units))
        parts = [each for each in below if each.tier in self._words]
        is_timed = _timed_within(parts, sentence) or any(
            each.aligned and each.tier.constraint != TIME_SUBDIVISION for each in parts
        )
        clocks: Sequence[Annotation | None] = parts if is_timed else [None] * len(parts)
        aligned = [each for each in below if self._roles.get(each.tier) == Role("aligned")]
        if len(aligned) == len(parts):
            clocks = aligned
        elif aligned:
            message = f"{len(aligned)} aligned words for {len(parts)}; their times are left out"
            remedy = f"Give '{aligned[0].tier.name}' one annotation for each word."
            self._source.report("eaf-words", message, aligned[0].line, remedy)
        pairs = zip(parts, clocks, strict=True)
        words = [
            self._from(each, token) for each, clock in pairs for token in self._word(each, clock)
        ]
        morphs = [each for each in below if each.tier in self._morphs]
        tokens = split_words(running, self._punctuation) if morphs else []
        for group, form in by_word(morphs, [t.form for t in tokens if not t.is_punctuation]):
            word = Word("")
            self._analyse(word, group, sentence)
            word.form = form or "".join(morph.form for morph in word.morphs) or NO_FORM
            if form and (typed := analyse(form)) and len(typed.forms) == len(word.morphs) > 1:
                word.layout = typed.layout
            words += split_marks(word, self._punctuation) if word.morphs or word.local else []
        return words

    def _word(self, annotation: Annotation, clock: Annotation | None) -> list[Word]:
        by_tier = self.cells(annotation)
        cells = list(by_tier.values())
        word = Word(" ".join(_take(cells, "w").split()))
        kind, layout = _take(cells, "is"), _take(cells, "layout")
        if clock:
            word.start, word.end = clock.start, clock.end
        for side in ("start", "end"):
            if _SECONDS.fullmatch(value := _take(cells, side)):
                setattr(word, side, float(value))
            elif value:
                word.local.add(side, value)
        morphs = [each for each in annotation.walk(self._units) if each.tier in self._morphs]
        self._analyse(word, morphs, annotation)
        word.layout = layout or word.layout
        if not declared_role(annotation.tier):
            cells += columns.own_segmentation(word, cells)
        self.add_misfits(columns.annotate(word, cells), by_tier)
        for role, value, _ in self.times(annotation):
            word.local.add(role.type, value)
        if not word.form:
            if not (word.morphs or word.items or word.local):
                return []
            word.form = "".join(morph.form for morph in word.morphs) or NO_FORM
        word.is_punctuation = kind == "mark"
        return [word] if kind else split_marks(word, self._punctuation)

    def _analyse(self, word: Word, annotations: list[Annotation], whole: Annotation) -> None:
        edges: list[Edges] = []
        local: defaultdict[Role, dict[Annotation, str]] = defaultdict(dict)
        lone = ""
        for annotation in annotations:
            cells = list(self.cells(annotation).values())
            written = " ".join(_take(cells, "m").split())
            for role, value, _ in [*(c for c in cells if c.role.is_local), *self.times(annotation)]:
                local[role][annotation] = value
            cells = [cell for cell in cells if not cell.role.is_local]
            is_blank = not (written + "".join(cell.value for cell in cells)).strip(BOUNDARIES)
            # Toolbox gives a boundary a column of its own.
            if is_blank and (not written or (edges and annotation is not annotations[-1])):
                lone = written or lone
                continue
            morph = Edges.of(written or NO_FORM)
            edges.append(morph._replace(before=morph.before or lone))
            is_exact = bool(declared_role(annotation.tier))
            word.morphs.append(self._from(annotation, _morph(morph, cells, is_exact)))
            lone = ""
        word.layout = layout_of(edges)
        for role, values in local.items():
            value = "|".join(values.get(each, "") for each in annotations)
            word.local.add("m." + role.type, value, role.lang)
        if word.morphs and _timed_within(annotations, whole):
            word.local.add("m" + TIMES, _spans(annotations))


def _morph(edges: Edges, cells: list[Cell], is_exact: bool) -> Morph:
    morph = Morph(edges.form)
    for role, value, _ in cells:
        morph.items.add(role.type, value if is_exact else edges.bare(value), role.lang)
    if edges.type and not is_exact and not morph.items.get(TYPE):
        morph.items.add(TYPE, edges.type)
    if not is_exact:
        take_star(morph)
    return morph


def _take(cells: list[Cell], code: str) -> str:
    """Remove the first cell that has a role, and give its value."""
    index = next((i for i, cell in enumerate(cells) if cell.role.code == code), None)
    return "" if index is None else cells.pop(index).value
