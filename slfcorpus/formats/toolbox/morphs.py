"""One word's analysis, from the cells that stand under it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from slfcorpus.formats.toolbox.breaks import BREAKS, is_break
from slfcorpus.interlinear import model
from slfcorpus.interlinear.leipzig import _TYPE_BY_MARKS, BOUNDARIES, _renumber, analyse, edge_marks
from slfcorpus.interlinear.model import Morph, Word

LEXICAL = (model.GLOSS, model.CATEGORY)

# What Toolbox writes under a form that its lexicon lacks.
_FAILED = re.compile(rf"[{BOUNDARIES}]*\*{{3,}}[{BOUNDARIES}]*")


class Tier(NamedTuple):
    """The cells that one row has under a word, and the type and language of their items."""

    type: str
    lang: str
    cells: Sequence[str]


def annotate(word: Word, tier: Tier) -> None:
    """Add a tier's cells to the word as one annotation of the whole word."""
    value = " ".join(cell for cell in tier.cells if cell and not _FAILED.fullmatch(cell))
    if value and not (word.is_punctuation and value == word.form):
        is_lexical = tier.type in LEXICAL and not word.is_punctuation
        (word.items if is_lexical else word.local).add(tier.type, value, tier.lang)


def segment(word: Word, forms: Sequence[str], tiers: Sequence[Tier]) -> None:
    """Give the word its morphs. Each tier has a cell for each of `forms`."""
    if word.is_punctuation:
        for tier in (Tier("m", "", [form.removeprefix("*") for form in forms]), *tiers):
            annotate(word, tier)
        return
    lexical = [tier for tier in tiers if tier.type in LEXICAL]
    layout = ""
    breaks = {i for i, form in enumerate(forms) if _is_break(word, form, i, lexical)}
    if breaks:
        places = "".join(form if i in breaks else "_" for i, form in enumerate(forms))
        word.local.add(BREAKS, re.sub("_+", "_", places))
    for index, form in enumerate(forms):
        if index in breaks:
            continue
        core = form.strip(BOUNDARIES)
        before, after = edge_marks(form) if core else (form, "")
        if before and not layout.endswith(before):
            layout += before
        if core:
            column = [tier._replace(cells=[tier.cells[index]]) for tier in lexical]
            known = len(word.morphs)
            own = _add(word, core, column)
            is_joined = layout.endswith((*BOUNDARIES, "-)", "=)")) or re.match(
                rf"[(*]+[{BOUNDARIES}]", own
            )
            layout += (
                "-" * bool(layout and not is_joined and layout[-1] in "0123456789)") + own + after
            )
            if len(word.morphs) == known + 1 and (type := _TYPE_BY_MARKS.get((before, after))):
                word.morphs[-1].items.add(model.TYPE, type)
    word.layout = "" if layout == "1" else layout
    if not word.morphs or _is_unanalysed(word):
        word.morphs, word.layout = [], ""
    for tier in tiers:
        if tier.type not in LEXICAL:
            annotate(word, tier)


def _is_break(word: Word, form: str, index: int, lexical: Sequence[Tier]) -> bool:
    """Return whether a cell is a clause mark such as `#`, and not a morph.

    It is a morph if the word contains it, or if it has a gloss of its own.
    """
    under = (tier.cells[index] for tier in lexical)
    is_bare = all(cell in ("", form) or _FAILED.fullmatch(cell) for cell in under)
    return is_break(form) and is_bare and form not in word.form


def _add(word: Word, form: str, column: Sequence[Tier]) -> str:
    """Add the morphs of one cell, and return their layout."""
    if form.strip("*") and any(_FAILED.fullmatch(tier.cells[0]) for tier in column):
        form = form.removeprefix("*")
    values = [
        (tier, value)
        for tier in column
        if (value := tier.cells[0].strip(BOUNDARIES).strip()) and not _FAILED.fullmatch(value)
    ]
    # A form with a hyphen inside is divided only if its gloss is too.
    analysis = analyse(form, values[0][1] if values else None) if " " not in form else None
    forms, layout = (analysis.forms, analysis.layout.split()[0]) if analysis else ([form], "1")
    morphs = [Morph(each) for each in forms]
    for tier, value in values:
        if len(morphs) == 1 and not ("(" in layout and analyse(form, value)):
            morphs[0].items.add(tier.type, value, tier.lang)
        elif divided := analyse(form, value):
            for morph, each in zip(morphs, divided.glosses, strict=True):
                if not _FAILED.fullmatch(each):
                    morph.items.add(tier.type, each, tier.lang)
        else:
            word.items.add(tier.type, value, tier.lang)
    known = len(word.morphs)
    word.morphs += morphs
    return _renumber(layout, range(known + 1, len(word.morphs) + 1))


def _is_unanalysed(word: Word) -> bool:
    only = word.morphs[0]
    says_nothing = only.form == word.form or _FAILED.fullmatch(only.form)
    return len(word.morphs) == 1 and not only.items and bool(says_nothing)
