"""Letting a correction on a sentence's tier reach its words, and the other way round.

ELAN and FieldWorks have a sentence twice, as running text and word by word, and a person often
corrects only one. The version imported before tells which.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from slfcorpus.corpus._alignment import same_words, sources_of
from slfcorpus.corpus.records import read_value
from slfcorpus.interlinear._reconciling.fields import Judge
from slfcorpus.interlinear._reconciling.lines import Line, letters
from slfcorpus.interlinear.model import (
    TRANSCRIPT,
    TRANSCRIPTION,
    Items,
    Phrase,
    Text,
    Word,
    split_words,
)

DISAGREEMENT = "disagreement"
# These lines spell a sentence out beside its words.
RUNNING_TEXT = frozenset([TRANSCRIPTION, TRANSCRIPT, "flex.txt"])


def with_tiers_agreeing(text: Text, before: Sequence[Line], judge: Judge) -> Text | None:
    """Return the text with such corrections made on both tiers; None if it has none."""
    known = {letters(line.forms) for line in before if not line.parts.fields.keys() & RUNNING_TEXT}
    phrases = [_agreeing(phrase, text, known, judge) for phrase in text.phrases]
    is_same = all(new is old for new, old in zip(phrases, text.phrases, strict=True))
    return None if is_same else replace(text, phrases=phrases)


def disagreements(base: Line, theirs: Line) -> Iterator[str]:
    """Say where a changed sentence still differs on its two tiers, and did not in the same way."""
    for key in sorted(RUNNING_TEXT & theirs.parts.fields.keys()) if theirs.forms else ():
        was, now = base.parts.fields.get(key), read_value(theirs.parts.fields[key])
        is_new = not was or (read_value(was) != now and base.forms == theirs.forms)
        if is_new and letters(now) != letters(theirs.forms):
            yield f"the sentence's tier has '{now}', but the words are '{theirs}'; they disagree"


def _agreeing(phrase: Phrase, text: Text, known: set[str], judge: Judge) -> Phrase:
    running = [item for item in phrase.items if item.type in RUNNING_TEXT and not item.lang]
    words = phrase.lexical_words
    if len(running) != 1 or not words:
        return phrase
    tokens = split_words(running[0].value, text.punctuation)
    spelled = [token for token in tokens if not token.is_punctuation]
    is_running_old, are_words_old = (letters(_forms(each)) in known for each in (spelled, words))
    sources = sources_of(_forms(words), _forms(spelled))
    alike = same_words(_forms(words), _forms(spelled), sources)
    if is_running_old == are_words_old or 2 * (len(alike) - alike.count(None)) < len(words):
        return phrase
    if are_words_old:
        fitted = iter(
            token if s is None else replace(words[s], form=token.form)
            for token, s in zip(spelled, alike, strict=True)
        )
        new = [t if t.is_punctuation else _spaced(next(fitted), t) for t in tokens]
        for old, word in (
            (words[s], t) for t, s in zip(spelled, alike, strict=True) if s is not None
        ):
            if old.morphs and old.form.casefold() != word.form.casefold():
                message = f"'{old.form}' became '{word.form}' on the sentence's tier"
                judge.notes.append((DISAGREEMENT, message + "; see that its morphs still fit"))
    else:
        new = _with_marks(words, tokens, sources)
    items = Items(item for item in phrase.items if item is not running[0])
    return replace(phrase, words=new, items=items)


def _with_marks(words: list[Word], tokens: list[Word], sources: Sequence[int | None]) -> list[Word]:
    """Return the words with the punctuation of the running text, whose words have `sources`."""
    after: dict[int | None, list[Word]] = {}
    spaced, places, last = list(words), iter(sources), None
    for token in tokens:
        if token.is_punctuation:
            after.setdefault(last, []).append(token)
        elif (source := next(places)) is not None:
            spaced[source], last = _spaced(words[source], token), source
    # What ended the sentence still does.
    after[len(words) - 1] = after.pop(len(words) - 1, []) + after.pop(last, [])
    return after.get(None, []) + [t for n, w in enumerate(spaced) for t in (w, *after.get(n, ()))]


def _spaced(word: Word, like: Word) -> Word:
    return replace(word, space_before=like.space_before)


def _forms(words: Iterable[Word]) -> list[str]:
    return [word.form for word in words]
