"""Words written by the Leipzig Glossing Rules, to morphs and back.

A word's layout numbers its morphs and keeps the marks between them:

    ni-na=ku     1-2=3
    t-u-r-u-g    1-2-1-2-1     a discontinuous morph is one morph, `t…r…g`
    b<um>ili     1:1<2>1       `1:1` is the first character of morph 1, `bili`

If the glosses are laid out otherwise than the forms imply, their layout follows after a space.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from slfcorpus.interlinear.model import GLOSS, Item, Items, Morph, Word

GAP = "…"
BOUNDARIES = "-‐=~"
NO_GLOSS = "??"

_BOUNDARY = re.compile(f"([{BOUNDARIES}]+)")
_INFIX = re.compile(r"<([^<>]+)>")
_SLOT = re.compile(r"(\d+)(?::(\d+))?")


class Analysis(NamedTuple):
    """Morph forms, their glosses (empty if there were none) and the word's layout."""

    forms: tuple[str, ...]
    glosses: tuple[str, ...]
    layout: str

    def morphs(self, lang: str = "") -> list[Morph]:
        if not self.glosses:
            return [Morph(form) for form in self.forms]
        pairs = zip(self.forms, self.glosses, strict=True)
        return [Morph(form, Items([Item(GLOSS, gloss, lang)])) for form, gloss in pairs]


def _segment(word: str) -> tuple[list[str], str]:
    """Morphs in order, each host before its infixes, and the layout that rebuilds the word."""
    if not word.strip(BOUNDARIES):
        return [word], "1"
    morphs: list[str] = []
    layout = ""
    for index, chunk in enumerate(_BOUNDARY.split(word)):
        if index % 2 or not chunk:
            layout += chunk
            continue
        pieces = _INFIX.split(chunk)
        host = "".join(pieces[::2])
        if host:
            morphs.append(host)
        number, left = len(morphs), len(host)
        for position, piece in enumerate(pieces):
            if position % 2:
                morphs.append(piece)
                layout += f"<{len(morphs)}>"
            elif piece:
                left -= len(piece)
                layout += f"{number}:{len(piece)}" if left else str(number)
    return morphs, layout


@lru_cache(maxsize=1 << 15)
def analyse(word: str, gloss: str | None = None, discontinuous: bool = False) -> Analysis | None:
    """Pair a segmented word with its gloss; None if their morphs differ in number.

    With `discontinuous`, pieces that have the same gloss are one morph.
    """
    forms, layout = _segment(word)
    if gloss is None:
        return Analysis(tuple(forms), (), layout)
    glosses, gloss_layout = _segment(gloss)
    if len(glosses) != len(forms):
        return None
    if discontinuous and len(set(glosses)) < len(glosses) and GAP not in word and "<" not in word:
        order = list(dict.fromkeys(glosses))
        numbers = [order.index(each) + 1 for each in glosses]
        pieces = list(zip(forms, glosses, strict=True))
        forms = [GAP.join(form for form, own in pieces if own == each) for each in order]
        glosses = order
        layout, gloss_layout = _renumber(layout, numbers), _renumber(gloss_layout, numbers)
    if gloss_layout != _gloss_layout(layout):
        layout += " " + gloss_layout
    return Analysis(tuple(forms), tuple(glosses), layout)


def _renumber(layout: str, numbers: Sequence[int]) -> str:
    return re.sub(r"(?<![:\d])\d+", lambda match: str(numbers[int(match[0]) - 1]), layout)


def _gloss_layout(layout: str) -> str:
    """The usual place of glosses: an infix's before its host's, as in `<FOC>buy`."""
    return re.sub(r"\d+:\d+(?=<)", "", layout)


def layout_from(boundaries: Sequence[str]) -> str:
    """The layout of morphs that follow each other, given the marks between them."""
    return "1" + "".join(f"{mark}{number}" for number, mark in enumerate(boundaries, 2))


def hyphenated(morphs: int) -> str:
    return layout_from("-" * (morphs - 1))


def boundaries(layout: str, morphs: int) -> list[tuple[str, str]]:
    """The marks before and after each morph; after the last piece of one that is divided."""
    layout = (layout or hyphenated(morphs)).partition(" ")[0]
    marks = _SLOT.split(layout)[::3]
    numbers = [int(slot[0][:9]) for slot in _SLOT.findall(layout)]
    if set(numbers) != set(range(1, morphs + 1)):
        return boundaries("", morphs) if morphs else []
    after = {number: marks[place] for place, number in enumerate(numbers, 1)}
    return [(marks[numbers.index(number)], after[number]) for number in range(1, morphs + 1)]


@lru_cache(maxsize=1 << 10)
def _layouts(layout: str, morphs: int) -> tuple[str, str]:
    """The layouts of forms and glosses; hyphens where the stored one does not fit the morphs."""
    forms, _, glosses = layout.partition(" ")
    glosses = glosses or _gloss_layout(forms)
    numbers = {str(number) for number in range(1, morphs + 1)}
    if all({slot[0] for slot in _SLOT.findall(each)} == numbers for each in (forms, glosses)):
        return forms, glosses
    plain = hyphenated(morphs)
    return plain, plain


def _fill(layout: str, values: Sequence[str], split_gaps: bool) -> str:
    if layout == "1":
        return values[0]
    rest = list(values)
    uses = [int(slot[0]) - 1 for slot in _SLOT.findall(layout)]

    def take(slot: re.Match[str]) -> str:
        index = uses.pop(0)
        if slot[2]:
            length = int(slot[2][:9])
            piece, rest[index] = rest[index][:length], rest[index][length:]
        elif split_gaps and index in uses:
            piece, _, rest[index] = rest[index].partition(GAP)
        else:
            piece = rest[index]
        return piece

    return _SLOT.sub(take, layout)


def segmented(word: Word, forms: Sequence[str] | None = None) -> str | None:
    """The word with its boundaries, as in `b<um>ili`; `forms` stand in for the morphs' own."""
    if not word.morphs:
        return None
    forms = forms or [morph.form for morph in word.morphs]
    if not word.layout and len(forms) > 1:
        # Parts listed by hand often carry their own hyphen, as `-es` does.
        forms = [form.strip("-") or form for form in forms]
    return _fill(_layouts(word.layout, len(word.morphs))[0], forms, True)


def annotated(word: Word, type: str = GLOSS, lang: str | None = None) -> str | None:
    """The morphs' glosses (or other items) with their boundaries; None if no morph has one."""
    values = [morph.items.get(type, lang) for morph in word.morphs]
    if not any(values):
        return None
    return _fill(
        _layouts(word.layout, len(word.morphs))[1], [value or NO_GLOSS for value in values], False
    )


def word_gloss(word: Word, lang: str | None = None) -> str | None:
    """The word's own gloss, or else its morphs' glosses joined."""
    return word.items.get(GLOSS, lang) or annotated(word, GLOSS, lang)
