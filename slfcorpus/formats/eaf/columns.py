"""Analyses that are typed as text, as in `ev-e gel-di` over `home-DAT come-PST`."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from slfcorpus.formats.eaf.morphs import take_star
from slfcorpus.formats.eaf.roles import Role
from slfcorpus.interlinear.leipzig import _WITHOUT_MARKS, analyse, segmented
from slfcorpus.interlinear.model import Word

ALIGNED = ("m", "gl", "pos", "wlt")


class Cell(NamedTuple):
    """One tier's value for a sentence, a word or a morph."""

    role: Role
    value: str
    line: int | None


class Misfit(NamedTuple):
    """A cell that does not line up with the words or morphs, and the warning about it."""

    cell: Cell
    code: str
    message: str
    remedy: str


def split(cell: Cell, words: int = 0) -> list[Cell]:
    """A line's cells, which tabs divide if it has any, and else spaces.

    A clitic or affix that stands alone joins its neighbour, unless it is one of the `words`.
    """
    parts = cell.value.split("\t") if "\t" in cell.value else cell.value.split()
    if "\t" not in cell.value and len(parts) != words:
        # Toolbox puts spaces around boundaries.
        parts = re.sub(r" +(?=[-=])|(?<=[-=]) +", "", " ".join(parts)).split()
    return [cell._replace(value=part.strip()) for part in parts if part.strip()]


def unsegmented(value: str) -> str:
    return _hyphenated(value).translate(_WITHOUT_MARKS) or value


def _hyphenated(value: str) -> str:
    """Return `value` with inner en dashes as hyphens, and no spaces around `-` or `=`."""
    return re.sub(r"\s*([-=])\s*", r"\1", re.sub(r"(?<=\S)–(?=\S)", "-", value))


def own_segmentation(word: Word, cells: Sequence[Cell]) -> list[Cell]:
    """Return the word's form as an `m` cell, if it and its gloss have matching boundaries."""
    gloss = next((cell for cell in cells if cell.role.code == "gl"), None)
    if not gloss or word.morphs or any(cell.role.code == "m" for cell in cells):
        return []
    analysis = analyse(_hyphenated(word.form), _hyphenated(gloss.value))
    return [Cell(Role("m"), word.form, gloss.line)] if analysis and analysis.forms[1:] else []


def is_segmented(word: Word) -> bool:
    return len(word.morphs) > 1 and segmented(word) == _hyphenated(word.form)


def annotate(word: Word, cells: Sequence[Cell]) -> list[Misfit]:
    """Put cells on the word, or on its morphs if one of the cells segments it."""
    misfits = []
    morphs = next((c for c in cells if c.role.code == "m" and not word.morphs), None)
    forms = _hyphenated(morphs.value) if morphs else ""
    if morphs and (analysis := analyse(forms)):
        word.morphs = analysis.morphs()
        word.layout = "" if analysis.layout == "1" else analysis.layout
    for cell in cells:
        role = cell.role
        if cell is morphs:
            continue
        if morphs and role.code in ("gl", "pos"):
            if analysis := analyse(forms, _hyphenated(cell.value)):
                for morph, value in zip(word.morphs, analysis.glosses, strict=True):
                    morph.items.add(role.type, value, role.lang)
                continue
            if role.code == "gl":
                message = (
                    f"'{morphs.value}' and '{cell.value}' differ in their number of morphemes; "
                    "kept as the gloss of the word"
                )
                misfits.append(Misfit(cell, "eaf-morphs", message, "Match their hyphens."))
        items = word.local if role.is_local or role.code == "m" else word.items
        items.add(role.type, cell.value, role.lang)
    # A star that the word has too is its own, as on an ungrammatical form.
    if morphs and "*" not in word.form:
        for morph in word.morphs:
            take_star(morph)
    return misfits
