"""Splitting punctuation from the words of a word tier."""

from dataclasses import replace

from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.formats._tokens import fit as fit
from slfcorpus.interlinear.model import Item, Items, Word, split_words


def _as_mark(word: Word) -> Word:
    """Return the word as punctuation, with its annotations made local, since it has no entry.

    Annotations that only repeat the mark are dropped.
    """
    forms = [Item("m", morph.form) for morph in word.morphs]
    items = [*word.items, *forms, *(item for morph in word.morphs for item in morph.items)]
    local = Items([*word.local, *(item for item in items if item.value != word.form)])
    return Word(word.form, local=local, is_punctuation=True, start=word.start, end=word.end)


def split_marks(word: Word, punctuation: Punctuation) -> list[Word]:
    """A word as typed, with the punctuation at its edges as tokens of their own."""
    is_analysed = bool(word.morphs or word.items)
    if not (is_analysed or word.local or word.start is not None or word.end is not None):
        tokens = split_words(word.form, punctuation)
        tokens[0].space_before = None
        return tokens
    before, form, after = punctuation.split_edges(word.form)
    if not form:
        return [_as_mark(word)]
    if form != form.strip():
        return [word]
    tokens = [replace(word, form=form, space_before=False if before else None)]
    if before:
        tokens.insert(0, Word(before, is_punctuation=True))
    if after:
        tokens.append(Word(after, is_punctuation=True, space_before=False))
    return tokens
