"""Recovering punctuation, spacing and missing forms from an utterance's running text."""

import re
from collections.abc import Sequence
from dataclasses import replace

from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.formats._tokens import fit
from slfcorpus.formats.dlx.levels import ANALYSIS
from slfcorpus.interlinear.leipzig import BOUNDARIES, GAP, segmented
from slfcorpus.interlinear.model import Phrase, Word

# Brackets group words, as in scription.
_CHUNK = re.compile(r"\[([^\[\]]+)\][^\w\s]*(?!\S)|((?:\[[^\[\]]*\]|\S)+)")
_MORPH_MARKS = re.compile(f"[{BOUNDARIES}{GAP}<>]")


def bare_text(phrase: Phrase) -> str:
    """The words without punctuation, as in a DLx transcription."""
    return " ".join(word.form for word in phrase.lexical_words)


def supply_forms(words: Sequence[Word], lines: Sequence[str], rules: Punctuation) -> None:
    """Fill in missing word forms from a line with as many words, or else by joining morphs."""
    if all(word.form for word in words):
        return
    chunks = ([g or rules.split_edges(w)[1] or w for g, w in _CHUNK.findall(x)] for x in lines)
    forms = next((each for each in chunks if len(each) == len(words)), [""] * len(words))
    for word, form in zip(words, forms, strict=True):
        if not word.form:
            word.form = form or _MORPH_MARKS.sub("", segmented(word) or "")
            word.form = word.form or word.items.get(ANALYSIS) or ""
            is_analysed = bool(word.morphs or word.items)
            word.is_punctuation = not is_analysed and rules.is_punctuation(word.form)


def punctuate(words: Sequence[Word], transcript: str, rules: Punctuation) -> list[Word] | None:
    """Return the words with the transcript's spacing and punctuation; None if its words differ."""
    return fit(words, transcript.lstrip(), rules, True) if all(w.form for w in words) else None


def with_transcript(
    words: list[Word], transcripts: Sequence[str], rules: Punctuation
) -> list[Word]:
    """Return the words punctuated by the first transcript that fits, else with usual spacing."""
    for transcript in transcripts if words else ():
        if aligned := punctuate(words, transcript, rules):
            return aligned
    spacing = Phrase(words).spacing
    return [replace(w, space_before=space) for w, space in zip(words, spacing, strict=True)]
