"""Letting a correction on a sentence's tier reach its words, and the other way round.

ELAN and FieldWorks have a sentence twice, as running text and word by word, and a person often
corrects only one. The version imported before tells which.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from slfcorpus.corpus._alignment import same_words, sources_of
from slfcorpus.corpus._spread import SPACING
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
_RUNNING_TEXT = frozenset([TRANSCRIPTION, TRANSCRIPT, "flex.txt"])


def _spelling(forms: Iterable[str]) -> str:
    return " ".join(form for form in forms if letters(form))


def _forms(words: Iterable[Word]) -> list[str]:
    return [word.form for word in words]


class TierCorrections:
    """Corrects the other tier too. `outdated` then has the spellings that the file still holds.

    `before` are the sentences as they were last imported, and `known` what was outdated then.
    """

    def __init__(self, before: Sequence[Line], known: Iterable[str], judge: Judge) -> None:
        agreeing = (line for line in before if not line.parts.fields.keys() & _RUNNING_TEXT)
        self._before, self._known = {_spelling(line.forms) for line in agreeing}, set(known)
        self._judge, self.outdated = judge, list[str]()

    def applied(self, name: str, text: Text) -> Text | None:
        """Return the text with such corrections made on both tiers; None if it has none."""
        phrases = []
        for number, phrase in enumerate(text.phrases, 1):
            phrases.append(self._agreeing(phrase, text))
            self._judge.report(f"text {name}, sentence {number} of the file")
        return replace(text, phrases=phrases) if self.outdated else None

    def _agreeing(self, phrase: Phrase, text: Text) -> Phrase:
        running = [item for item in phrase.items if item.type in _RUNNING_TEXT and not item.lang]
        words = phrase.lexical_words
        if len(running) != 1 or not words:
            return phrase
        tokens = split_words(running[0].value, text.punctuation)
        spelled = [token for token in tokens if not token.is_punctuation]
        tiers = [_spelling(_forms(each)) for each in (words, spelled)]
        old = [each for each in tiers if each in self._known]
        old = old or [each for each in tiers if each in self._before]
        sources = sources_of(_forms(words), _forms(spelled))
        alike = same_words(_forms(words), _forms(spelled), sources)
        if len(old) != 1 or 2 * (len(alike) - alike.count(None)) < len(words):
            return phrase
        self.outdated += old
        items = Items(item for item in phrase.items if item is not running[0])
        if old[0] != tiers[0]:
            return replace(phrase, words=_with_marks(words, tokens, sources), items=items)
        places, corrected = iter(alike), []
        for token in tokens:
            source = None if token.is_punctuation else next(places)
            word = token if source is None else words[source]
            if (
                word.morphs
                and letters(word.form) != letters(token.form)
                and old[0] not in self._known
            ):
                message = f"'{word.form}' became '{token.form}' on the sentence's tier"
                self._judge.notes.append(
                    (DISAGREEMENT, message + "; see that its morphs still fit")
                )
            corrected.append(replace(word, form=token.form, space_before=token.space_before))
        return replace(phrase, words=corrected, items=items)


def _with_marks(words: list[Word], tokens: list[Word], sources: Sequence[int | None]) -> list[Word]:
    """Return the words with the punctuation of the running text, whose words have `sources`."""
    after: dict[int | None, list[Word]] = {}
    spaced, places, last = list(words), iter(sources), None
    for token in tokens:
        if token.is_punctuation:
            after.setdefault(last, []).append(token)
        elif (source := next(places)) is not None:
            is_first = token is tokens[0]
            spaced[source] = replace(words[source], space_before=token.space_before or is_first)
            last = source
    # What ended the sentence still does.
    after[len(words) - 1] = after.pop(len(words) - 1, []) + after.pop(last, [])
    return after.get(None, []) + [t for n, w in enumerate(spaced) for t in (w, *after.get(n, ()))]


def disagreements(base: Line, theirs: Line) -> Iterator[str]:
    """Say where a changed sentence still differs on its two tiers, and did not in the same way."""
    for key in sorted(_RUNNING_TEXT & theirs.parts.fields.keys()) if theirs.forms else ():
        was, now = base.parts.fields.get(key), read_value(theirs.parts.fields[key])
        if not was or (read_value(was) != now and base.forms == theirs.forms):
            yield f"the sentence's tier has '{now}', but the words are '{theirs}'; they disagree"
    for place in range(1, len(base.forms)) if base.forms == theirs.forms else ():
        pair = theirs.forms[place - 1 : place + 1]
        is_joined = SPACING in theirs.parts.cells[place].keys() - base.parts.cells[place].keys()
        if is_joined and all(map(letters, pair)):
            message = f"the sentence's tier has '{''.join(pair)}', but the words are"
            yield f"{message} '{' '.join(pair)}'; they disagree"
