"""Morphs as ELAN has them, with their boundaries on their edges: `ni-`, `na`, `=ku`."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from slfcorpus.formats.flextext.boundaries import FORM_MARKS
from slfcorpus.interlinear.leipzig import _TYPE_BY_MARKS, BOUNDARIES, edge_marks, unmarked
from slfcorpus.interlinear.model import TYPE, Morph, Word

_STARRED = re.compile(r"\*([^*\s][^*]*)")


class Edges(NamedTuple):
    before: str
    form: str
    after: str

    @classmethod
    def of(cls, written: str) -> "Edges":
        before, after = edge_marks(written)
        return cls(before, unmarked(written).strip() or written, after)

    @property
    def type(self) -> str | None:
        return None if self.before and self.after else _TYPE_BY_MARKS.get((self.before, self.after))

    def bare(self, value: str) -> str:
        """A gloss or category without the boundaries that it repeats from its morph."""
        bare = value.lstrip(BOUNDARIES) if self.before else value
        return (bare.rstrip(BOUNDARIES) if self.after else bare).strip() or value


def take_star(morph: Morph) -> None:
    """Take a leading `*` off a morph, and record a bound root if that is what it marked.

    FLEx puts it before a bound root, and Toolbox before a form that it glosses `***`.
    """
    if not (starred := _STARRED.fullmatch(morph.form)):
        return
    morph.form, type = starred[1], morph.items.get(TYPE)
    if type and not type.startswith("bound"):
        morph.items.add(FORM_MARKS, "*_")
    elif not type and morph.gloss != "***":
        morph.items.add(TYPE, "bound root")


def layout_of(morphs: Sequence[Edges]) -> str:
    layout, mark = "", ""
    for number, morph in enumerate(morphs, 1):
        layout += (morph.before or mark or "-" * (number > 1)) + str(number)
        mark = morph.after
    return "" if layout + mark == "1" else layout + mark


def with_edges(word: Word) -> list[str]:
    """The word's morphs, each boundary on the affix or clitic; a plain hyphen only where known."""
    marks = re.split(r"[0-9]+", word.layout.partition(" ")[0])
    if len(marks) != len(word.morphs) + 1 or "".join(marks).strip(BOUNDARIES):
        marks = ["", *"-" * (len(word.morphs) - 1), ""]
    leads = [morph.items.get(TYPE) in ("prefix", "proclitic") for morph in word.morphs]
    written = []
    for index, morph in enumerate(word.morphs):
        before, after = marks[index : index + 2]
        follows = morph.items.get(TYPE) in ("suffix", "enclitic")
        if index and not follows and (leads[index - 1] or before == "-"):
            before = ""
        if index + 1 < len(word.morphs) and not leads[index]:
            after = ""
        written.append(
            before + morph.form + after if Edges.of(morph.form).form == morph.form else morph.form
        )
    return written
