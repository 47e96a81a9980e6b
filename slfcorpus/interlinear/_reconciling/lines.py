"""A sentence as one version has it, and what it is known again by."""

import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from functools import cached_property, partial
from typing import NamedTuple

from slfcorpus.corpus._alignment import Sources, is_corrected, letter_pairs, with_replacements
from slfcorpus.corpus._pairing import Pairing
from slfcorpus.corpus._spread import END, START, spread
from slfcorpus.corpus.documents import seconds_in
from slfcorpus.corpus.language import Language
from slfcorpus.interlinear._analyser import Analyser, tokens_in
from slfcorpus.interlinear._reconciling.times import Stretch, by_time
from slfcorpus.interlinear.model import (
    GLOSS,
    PARAGRAPH,
    REFERENCE,
    SPEAKER,
)
from slfcorpus.store.blocks import Block

# FieldWorks' lasting identity of a text or a sentence
GUID = "flex@guid"
_SHIFTING = (REFERENCE, PARAGRAPH, START, END)
# By how many seconds a short utterance may be moved, and still be the same
_NEAR = 10


class Seen(NamedTuple):
    """A token as a person sees it, whatever the keystrokes and sense numbers of its corpus."""

    form: str
    gloss: str = ""

    def __str__(self) -> str:
        return f"{self.form} ({self.gloss})" if self.gloss else self.form

    @property
    def is_spoken(self) -> bool:
        return any(map(str.isalnum, self.form))

    def features(self) -> list[str]:
        return [*letter_pairs(self.form), *filter(None, [self.gloss])]

    def is_version_of(self, other: "Seen") -> bool:
        return is_corrected(self.form, other.form) or self.gloss == other.gloss != ""


def letters(forms: Iterable[str]) -> str:
    return "".join(filter(str.isalnum, "".join(forms).casefold()))


class Line:
    """One sentence of one version, and its `words` as a person sees them."""

    def __init__(self, block: Block, words: list[Seen]) -> None:
        self.block, self.parts, self.words = block, spread(block), words
        self.forms, self.tokens = tuple(word.form for word in words), self.parts.tokens
        self.translation = self.parts.fields.get(GLOSS, "")

    def __str__(self) -> str:
        return " ".join(self.forms) or self.translation

    @cached_property
    def spoken(self) -> list[Seen]:
        """The words, without the punctuation."""
        return [word for word in self.words if word.is_spoken]

    @cached_property
    def content(self) -> Hashable:
        """All but the labels and times, which shift when other sentences come and go."""
        fields = self.parts.fields.items()
        return tuple(self.words), frozenset(p for p in fields if p[0] not in _SHIFTING)

    @cached_property
    def stretch(self) -> Stretch | None:
        fields = self.parts.fields
        start, end = (seconds_in(fields.get(key) or fields.get(START, "")) for key in (START, END))
        return Stretch(start, end, fields.get(SPEAKER)) if start <= end else None

    @property
    def is_slight(self) -> bool:
        """Whether it has times, and too few words to be known without them, as `mhm` has."""
        return bool(self.stretch) and 0 < len(self.spoken) <= 2

    def may_be(self, other: "Line", shift: float = 0) -> bool:
        """Return whether two sentences are alike, and their times and speakers let them be one."""
        was, now = self.stretch, other.stretch
        if was and now and not was.shared(now, shift):
            is_far = self.is_slight and abs(was.start + shift - now.start) > _NEAR
            if is_far or was.speaker != now.speaker:
                return False
        return self.is_version_of(other)

    def is_plainly(self, other: "Line") -> bool:
        """Return whether two alike sentences are one even in different places.

        The sentences of a paradigm are alike too, but differ in a word and in their translation.
        """
        labels = [(e.parts.fields.get(REFERENCE), e.translation, e.stretch) for e in (self, other)]
        if any(a and a == b for a, b in zip(*labels, strict=True)):
            return True
        mine, yours = self.spoken, other.spoken
        if len(mine) == len(yours) and all(map(Seen.is_version_of, mine, yours)):
            return True
        forms = [[word.form for word in own] for own in (mine, yours)]
        is_translated = self.translation and other.translation
        return _ratio(*forms) >= (0.85 if is_translated else 0.65)

    def features(self) -> Iterator[Hashable]:
        for form, gloss in self.spoken:
            edge, form = 3 if len(form) > 4 else 2, form.lower()
            yield from [(0, form), (1, form[:edge]), (2, form[-edge:])]
            yield from [(3, gloss)] if gloss else []
        for key, value in self.parts.fields.items():
            if key.partition("-")[0] == GLOSS:
                yield from re.findall(r"\w+", value.lower())
            elif key not in (SPEAKER, PARAGRAPH, START, END):
                yield key, value

    def is_version_of(self, other: "Line") -> bool:
        """Return whether two sentences have enough in common to be one."""
        if self.forms == other.forms != ():
            return True
        mine, yours = self.spoken, other.spoken
        forms, glosses = ([[w[n] for w in own if w[n]] for own in (mine, yours)] for n in (0, 1))
        words = max(_ratio(*forms), _ratio(*glosses), 2 * _ratio(*map(letters, forms)) - 1)
        reordered = _ratio(*(sorted(map(str.lower, own)) for own in forms))
        words = max(words, reordered) if reordered >= 0.8 else words
        translations = [re.findall(r"\w+", each.translation.lower()) for each in (self, other)]
        if not (mine and yours):
            return not all(translations) or _ratio(*translations) >= 0.4
        if not all(translations):
            return words >= 0.5
        return words >= 0.65 or words + _ratio(*translations) >= 0.8


def _ratio(one: Sequence[str], other: Sequence[str]) -> float:
    return SequenceMatcher(None, one, other, False).ratio() if one and other else 0


def stored_lines(language: Language, blocks: Iterable[Block]) -> list[Line]:
    """Return stored sentences as they read with the lexicon as it is now."""
    analyse = Analyser.of(language).analyse

    def seen(token: str) -> Seen:
        word = analyse(token)
        return Seen(str(word.form), word.gloss or "")

    return [Line(b, [seen(token) for token in tokens_in(b, lambda key: False)]) for b in blocks]


def pair_lines(old: Sequence[Line], new: Sequence[Line]) -> Pairing[Line]:
    """Pair the sentences of two versions of a text."""
    pairing = Pairing(old, new).by(lambda line: line.parts.fields.get(GUID))
    shift = _pair_by_time(pairing)

    def voice(line: Line) -> str | None:
        return line.stretch and line.stretch.speaker

    def by(*keys: Callable[[Line], Hashable], repeated: bool = False) -> None:
        for key in keys:
            pairing.by(partial(_unless_slight, key), repeated=repeated)

    by(
        lambda line: line.content,
        lambda line: (line.forms, line.translation, voice(line)),
        lambda line: line.forms and (line.forms, voice(line)),
    )
    pairing.by(lambda line: None if shift else line.stretch)
    by(lambda line: line.translation and (line.translation, voice(line)))
    gaps = {
        line: number
        for number, (olds, news) in enumerate(pairing.gaps())
        for line in [*map(old.__getitem__, olds), *map(new.__getitem__, news)]
    }

    def fits(was: Line, now: Line) -> bool:
        is_in_place = gaps.get(was, -1) == gaps.get(now)
        return was.may_be(now, shift) and (is_in_place or was.is_plainly(now))

    pairing.by_likeness(Line.features, 0.5, 0.15, fits=fits)
    by(lambda line: line.translation and (line.translation, voice(line)))
    by(lambda line: line.content, repeated=True)
    for olds, news in pairing.gaps():
        between = Pairing([old[i] for i in olds], [new[j] for j in news])
        between.by(lambda line: line.forms and (line.forms, voice(line)), repeated=True)
        for j, i in between.sources.items():
            pairing.join(olds[i], news[j])
    return pairing


def _unless_slight(key: Callable[[Line], Hashable], line: Line) -> Hashable:
    return None if line.is_slight else key(line)


def _pair_by_time(pairing: Pairing[Line]) -> float:
    """Pair the sentences that are alike and lie at one time, and return the recording's shift."""
    old, new = dict(pairing.old), dict(pairing.new)
    was, now = ({n: s.stretch for n, s in own.items() if s.stretch} for own in (old, new))
    olds, news = list(was), list(now)
    same = Pairing([old[n].forms for n in olds], [new[n].forms for n in news]).by(tuple)
    moves = [now[news[j]].start - was[olds[i]].start for j, i in same.sources.items()]
    pairs, shift = by_time(was, now, moves, lambda i, j: old[i].is_version_of(new[j]))
    for j, i in pairs.items():
        pairing.join(i, j)
    return shift


def pair_across(
    old: Mapping[str, Sequence[Line]], new: Mapping[str, Sequence[Line]]
) -> dict[Line, Line]:
    """Return the new version of each old sentence: in the same text, or else moved to another."""
    pairs, olds, news = dict[Line, Line](), list[Line](), list[Line]()
    for text in dict.fromkeys([*old, *new]):
        was, now = old.get(text, ()), new.get(text, ())
        pairing = pair_lines(was, now)
        pairs.update({was[i]: now[j] for j, i in pairing.sources.items()})
        olds += pairing.old.values()
        news += pairing.new.values()
    if len({*old, *new}) > 1:
        moved = Pairing(olds, news).by(lambda line: line.parts.fields.get(GUID))
        moved.by(lambda line: (line.content, line.is_slight and line.stretch))
        moved.by_likeness(Line.features, 0.7, 0.1, fits=Line.may_be)
        pairs.update({olds[i]: news[j] for j, i in moved.sources.items()})
    return pairs


def pair_words(old: Line, new: Line) -> Sources:
    """Return for each token of the new sentence its position in the old one, or None."""
    return range(len(new.words)) if old.forms == new.forms else pair_seen(old.words, new.words)


def pair_seen(old: Sequence[Seen], new: Sequence[Seen]) -> Sources:
    pairing = Pairing(old, new)
    pairing.by(lambda word: word, lambda word: word.form, lambda word: word.form.lower())
    pairing.by_likeness(Seen.features, 0.75, 0.25)
    return with_replacements(pairing.by(lambda word: word.gloss).untwist(), len(new))
