"""The `#` that marks a pause or a clause boundary, and belongs to no word or morph."""

import re

from slfcorpus.corpus.punctuation import Punctuation

BREAK = "#"
# The type of a word's item that shows where such marks stood among its morphs, as in `#_`.
BREAKS = "breaks"

# GRAID opens a clause with `#` or `##`, and closes an embedded one with `%`.
_CLAUSE_MARK = re.compile(r"#+|%")


def is_break(cell: str) -> bool:
    return bool(_CLAUSE_MARK.fullmatch(cell))


class WithBreaks(Punctuation):
    """Punctuation rules that also split off `#`, except before a letter: it may be a click."""

    def split_edges(self, chunk: str) -> tuple[str, str, str]:
        if BREAK not in chunk or BREAK in self.letters + self.marks:
            return super().split_edges(chunk)
        before, word, after = Punctuation(self.letters, self.marks + BREAK).split_edges(chunk)
        opening = before.rstrip(BREAK) if word else before
        return opening, before[len(opening) :] + word, after
