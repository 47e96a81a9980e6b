"""Finding a sentence's punctuation and spacing in the way that its source writes the words."""

import re
from collections.abc import Sequence
from dataclasses import replace

from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.interlinear.model import Word

# An apostrophe is punctuation only at the end of a run of marks, so it ends the token.
_MARKS = re.compile(r"[^\s'’]+['’]*|\S+")


def fit(
    words: Sequence[Word], text: str, punctuation: Punctuation, any_case: bool = False
) -> list[Word] | None:
    """Return the words with the text's spacing and punctuation; None if it has other words."""
    fold = _lower if any_case else str
    placed, position, folded = list[tuple[Word, int]](), 0, fold(text)
    for word in [*words, None]:
        start = folded.find(fold(word.form), position) if word else len(text)
        marks = list(_MARKS.finditer(text[position:start]))
        if start < 0 or not all(punctuation.is_punctuation(mark[0]) for mark in marks):
            return None
        placed += [(Word(m[0], is_punctuation=True), position + m.start()) for m in marks]
        if word:
            placed.append((word, start))
            position = start + len(word.form)
    return [replace(word, space_before=text[start - 1 : start].isspace()) for word, start in placed]


def _lower(text: str) -> str:
    """Return the text in lower case and of the same length, which `İ` would change."""
    return "".join(char.lower()[0] for char in text).replace("ς", "σ")


def as_tokens(parts: Sequence[str], space_before: bool) -> list[Word]:
    """Return the tokens for a word's leading punctuation, its form and its trailing punctuation."""
    words = [Word(p, is_punctuation=i != 1, space_before=False) for i, p in enumerate(parts) if p]
    words[0].space_before = space_before
    return words


def cell_tokens(cell: str, punctuation: Punctuation, space_before: bool) -> list[Word]:
    """Return a column's word and the punctuation at its edges. Spaced marks stay in the word."""
    before, form, after = ("", cell, "") if cell.isalnum() else punctuation.split_edges(cell)
    is_spaced = form != form.strip() or " " in before + after
    return as_tokens(("", cell) if is_spaced else (before, form, after), space_before)


def head_of(tokens: Sequence[Word]) -> Word:
    """Return the token that a column's annotation is about: its word, or else its first mark."""
    return min(tokens, key=lambda word: word.is_punctuation)
