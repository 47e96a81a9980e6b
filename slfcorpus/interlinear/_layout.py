"""Where a word's boundaries stand, given the types of its parts and the parts of those."""

from collections.abc import Sequence
from itertools import accumulate

from slfcorpus.interlinear import leipzig
from slfcorpus.interlinear._analysis import Analysis
from slfcorpus.interlinear.leipzig import _SLOT, BOUNDARIES, _gloss_layout, _layouts, _renumber
from slfcorpus.interlinear.model import GLOSS, TYPE


def marks_of(part: Analysis) -> tuple[str, str]:
    """Return the marks before and after an affix or clitic: its own, or those of its type."""
    own = leipzig.edge_marks(part.form)
    return own if any(own) else leipzig.MARKS_BY_TYPE.get(part.items.get(TYPE) or "", own)


def joined(parts: Sequence[Analysis], layout: str) -> str:
    """Return the layout of a word's morphs, given its direct parts and their stored layout."""
    if not any(p.parts or p.form.strip("=~") != p.form or p.items.get(TYPE) for p in parts):
        return layout
    usual = _layouts(layout, len(parts))
    forms, glosses = (_expanded(usual[row], row, parts) for row in (0, 1))
    if (forms, glosses) == usual:
        return layout
    return forms if glosses == _gloss_layout(forms) else f"{forms} {glosses}"


def _expanded(layout: str, row: int, parts: Sequence[Analysis]) -> str:
    """Put each part's own layout in its place. `row` is 0 for forms and 1 for glosses."""
    pieces = _SLOT.split(layout)
    numbers = [int(number) - 1 for number in pieces[1::3]]
    firsts = list(accumulate((len(part.morphs) or 1 for part in parts), initial=1))
    result = ""
    for place, number in enumerate(numbers):
        mark, _, length = pieces[3 * place : 3 * place + 3]
        part, own = parts[number], range(firsts[number], firsts[number + 1])
        if place and mark == "-":
            mark = _boundary(parts[numbers[place - 1]], part)
        if len(own) == numbers.count(number) > 1 and ":" not in layout:
            # A discontinuous part gives one morph to each of its pieces.
            slot = str(own[numbers[:place].count(number)])
        elif len(own) == 1 or number in numbers[place + 1 :]:
            slot = f"{own[0]}:{length}" if length else str(own[0])
        else:
            slot = _renumber(_layouts(part.layout, len(own))[row], own).strip(BOUNDARIES)
        result += mark + slot
    return result + pieces[-1]


def _boundary(left: Analysis, right: Analysis) -> str:
    """Return the mark between two parts. A hyphen is the default, which a clitic overrides."""
    facing = marks_of(left)[1] + marks_of(right)[0]
    if not facing and "clitic" in (left.items.get(TYPE), right.items.get(TYPE)):
        return "="
    return next((mark for mark in "=~" if mark in facing), "-")


def edges(word: Analysis) -> list[tuple[str, str]]:
    """Return the marks to write before and after each morph, with a boundary on its affix.

    Where no type says which morph that is, it is the one further from the first morph whose gloss
    is a word, and not a label such as `PST` or `3sg`.
    """
    glosses = [morph.items.get(GLOSS) or "" for morph in word.morphs]
    lexical = (i for i, gloss in enumerate(glosses) if gloss[:1].isalpha() and not gloss.isupper())
    marks, root = list(map(marks_of, word.morphs)), next(lexical, leipzig.likely_root(word.morphs))
    found, is_led = [], False
    for i, (before, after) in enumerate(leipzig.boundaries(word.layout, len(marks))):
        # A morph leads if the boundary after it is written on it, as on a prefix.
        is_prefix = marks[i][1] or (i < root and not marks[i][0])
        leads = i == len(marks) - 1 or bool(is_prefix and not marks[i + 1][0])
        own = "" if is_led else before.strip("<>"), after.strip("<>") if leads else ""
        found.append(("<", ">") if before.endswith("<") else own)
        is_led = leads
    return found
