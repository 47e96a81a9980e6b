"""Words written by the Leipzig Glossing Rules, to morphs and back.

A word's layout numbers its morphs and keeps the marks between them:

    ni-na=ku     1-2=3
    t-u-r-u-g    1-2-1-2-1     a discontinuous morph is one morph, `t…r…g`
    mira(-n)     1(-2)         an optional morph; `(*-n)` is banned, and `*(-n)` required
    b<um>ili     1:1<2>1       `1:1` is the first character of morph 1, `bili`

If the glosses are laid out otherwise than the forms imply, their layout follows after a space.
"""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from slfcorpus.interlinear.model import GLOSS, Item, Items, Morph, Word

if TYPE_CHECKING:
    from slfcorpus.interlinear import _analysis

    _Word = Word | _analysis.Analysis

GAP = "…"
BOUNDARIES = "-‐=~"
NO_GLOSS = "??"
# Texts store a morph without the marks that its headword has.
MARKS_BY_TYPE = {
    "prefix": ("", "-"),
    "suffix": ("-", ""),
    "infix": ("-", "-"),
    "proclitic": ("", "="),
    "enclitic": ("=", ""),
}
_TYPE_BY_MARKS = {marks: type for type, marks in MARKS_BY_TYPE.items()}

_BOUNDARY = re.compile(f"([{BOUNDARIES}\\0\\1\\2]+)")
# An optional morph has its boundary within the parentheses, unlike the class in `dog(F)`.
_OPTIONAL = re.compile(rf"(\*?\(\*?)([{BOUNDARIES}][^()]+|[^()]+[{BOUNDARIES}])\)")
_TO_STAND_INS, _FROM_STAND_INS = str.maketrans("()*", "\0\1\2"), str.maketrans("\0\1\2", "()*")
_ANGLES = str.maketrans("‹›⟨⟩〈〉", "<><><>")
# For `str.translate`: it leaves the word that a cell of morphs spells.
_WITHOUT_MARKS = str.maketrans("", "", BOUNDARIES + "<>‹›⟨⟩")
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
    """Return a word's morphs, each host before its infixes, and the layout that rebuilds it."""
    if not word.strip(BOUNDARIES):
        return [word], "1"
    morphs: list[str] = []
    layout = ""
    word = _OPTIONAL.sub(_optional, re.sub(r"[‹⟨〈]\S+?[›⟩〉]", _angled, word))
    for index, chunk in enumerate(_BOUNDARY.split(word)):
        if index % 2 or not chunk:
            layout += chunk.translate(_FROM_STAND_INS)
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


def _optional(morph: re.Match[str]) -> str:
    """Write the marks around an optional morph so that they count as boundaries."""
    return morph[1].translate(_TO_STAND_INS) + morph[2] + ")".translate(_TO_STAND_INS)


def _angled(infix: re.Match[str]) -> str:
    """Write an infix with `<` and `>`, unless the marks are quotation marks around a whole word."""
    return infix[0] if infix[0] == infix.string else infix[0].translate(_ANGLES)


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
    """Return the usual layout of the glosses, with an infix's before its host's: `<FOC>buy`."""
    return re.sub(r"\d+:\d+(?=<)", "", layout)


def layout_from(boundaries: Sequence[str]) -> str:
    """The layout of morphs that follow each other, given the marks between them."""
    return "1" + "".join(f"{mark}{number}" for number, mark in enumerate(boundaries, 2))


def hyphenated(morphs: int) -> str:
    return layout_from("-" * (morphs - 1))


def boundaries(layout: str, morphs: int) -> list[tuple[str, str]]:
    """Return the marks before and after each morph; after the last piece of a divided one."""
    layout = (layout or hyphenated(morphs)).partition(" ")[0]
    marks = [re.sub(r"[()*]", "", each) for each in _SLOT.split(layout)[::3]]
    numbers = [int(slot[0][:9]) for slot in _SLOT.findall(layout)]
    if set(numbers) != set(range(1, morphs + 1)):
        return boundaries("", morphs) if morphs else []
    after = {number: marks[place] for place, number in enumerate(numbers, 1)}
    return [(marks[numbers.index(number)], after[number]) for number in range(1, morphs + 1)]


@lru_cache(maxsize=1 << 10)
def _layouts(layout: str, morphs: int) -> tuple[str, str]:
    """Return the layouts of forms and glosses, or hyphens if the stored one does not fit."""
    forms, _, glosses = layout.partition(" ")
    glosses = glosses or _gloss_layout(forms)
    numbers = {str(number) for number in range(1, morphs + 1)}
    if all({slot[0] for slot in _SLOT.findall(each)} == numbers for each in (forms, glosses)):
        return forms, glosses
    plain = hyphenated(morphs)
    return plain, plain


@lru_cache(maxsize=1 << 10)
def _template(layout: str) -> str | None:
    """Return a layout as a format string, unless one of its morphs is in pieces."""
    numbers = re.findall(r"\d+", layout)
    is_simple = len(set(numbers)) == len(numbers) and not re.search("[:{}]", layout)
    return _SLOT.sub(r"{\1}", layout) if is_simple else None


def _fill(layout: str, values: Sequence[str], split_gaps: bool) -> str:
    if template := _template(layout):
        return template.format("", *values)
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


def unmarked(form: str) -> str:
    """Return a form without the boundary marks on its edges, unless it is nothing else."""
    return form.strip(BOUNDARIES) or form


def edge_marks(written: str) -> tuple[str, str]:
    """Return the boundary marks before and after a form such as `-es`."""
    return written.partition(unmarked(written))[::2] if written else ("", "")


def segmented(word: "_Word", forms: Sequence[str] | None = None) -> str | None:
    """Return the morphs with their boundaries, as in `b<um>ili`; `forms` replace their own."""
    if not word.morphs:
        return None
    forms = forms or [morph.form for morph in word.morphs]
    if len(forms) > 1:
        # Parts listed by hand often carry their own mark, as `-es` does.
        forms = list(map(unmarked, forms))
    return _fill(_layouts(word.layout, len(word.morphs))[0], forms, True)


def annotated(word: "_Word", type: str = GLOSS, lang: str | None = None) -> str | None:
    """Return the morphs' glosses (or other items) with boundaries; None if no morph has one."""
    values = [morph.items.get(type, lang) for morph in word.morphs]
    if not any(values):
        return None
    return _fill(
        _layouts(word.layout, len(word.morphs))[1], [value or NO_GLOSS for value in values], False
    )


def has_content(value: str) -> bool:
    """Return False for a cell that only holds a word's place, such as `~`."""
    return any(map(str.isalnum, value))


def _unpaired(word: "_Word", type: str, lang: str | None = None) -> str | None:
    """An import keeps on the occurrence those morphs and glosses that it could not pair."""
    value = word.local.get(type, lang)
    return value if value and has_content(value) else None


def morph_line(word: "_Word") -> str | None:
    """Return what the line of morphs has for the word; None if it has no morphs."""
    return segmented(word) or _unpaired(word, "m")


def is_divided(words: Iterable[Word]) -> bool:
    """Return whether a line of morphs would say more than the words themselves do."""
    return any(morph_line(word) not in (None, word.form) for word in words)


def gloss_line(word: "_Word", type: str = GLOSS, lang: str | None = None) -> str | None:
    """Return what the line of glosses (or other items) has for the word.

    That is its morphs' glosses if all have one; or else the gloss of the word, or of this
    occurrence; or else its morphs' glosses with `??` for those that are missing.
    """
    if word.morphs and all(morph.items.get(type, lang) for morph in word.morphs):
        return annotated(word, type, lang)
    return word.items.get(type, lang) or _unpaired(word, type, lang) or annotated(word, type, lang)


def word_gloss(word: "_Word", lang: str | None = None) -> str | None:
    """Return the gloss of the word as a whole; failing that, what the gloss line has."""
    return word.items.get(GLOSS, lang) or gloss_line(word, GLOSS, lang)


def beside_the_line(word: Word) -> list[str]:
    """Name the kinds of gloss that a format with one line of glosses loses of the word."""
    whole = [word.items.get(GLOSS), _unpaired(word, GLOSS)]
    if not any(whole):
        return []
    kinds = {"whole words": whole, "morphs in partly glossed words": [annotated(word)]}
    shown = {None, gloss_line(word)}
    return [f"the glosses of {kind}" for kind, glosses in kinds.items() if set(glosses) - shown]


def likely_root(morphs: "Sequence[Morph | _analysis.Analysis]") -> int:
    """Return the place of the longest morph whose gloss is not in capitals, or of the longest."""
    glosses = [morph.items.get(GLOSS) or "" for morph in morphs]
    ranks = [(g != g.upper(), len(morph.form)) for g, morph in zip(glosses, morphs, strict=True)]
    return ranks.index(max(ranks)) if ranks else 0
