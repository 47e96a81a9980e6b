"""Merging two versions of one sentence, word by word and field by field."""

import re
from collections.abc import Collection
from itertools import takewhile
from typing import NamedTuple

from slfcorpus.corpus._alignment import is_about_words, set_aside
from slfcorpus.corpus._spread import (
    END,
    GUESS,
    LOCAL,
    SPACING,
    START,
    TIME,
    UNGLOSSED,
    Fields,
    Spread,
)
from slfcorpus.corpus.escapes import escape
from slfcorpus.corpus.records import read_value
from slfcorpus.interlinear._reconciling.fields import (
    CONFLICTING,
    KEPT,
    TAKEN,
    Judge,
    leave_beside,
    merged_order,
)
from slfcorpus.interlinear._reconciling.lines import Line, Seen, pair_words
from slfcorpus.interlinear.keys import CONFLICT

# These cells say how a token is to be read, and so go with whichever token is taken.
_OF_THE_TOKEN = (UNGLOSSED, LOCAL + "is")
_OF_TIMES = re.compile(r"'(conflict:)?t'|(start|end)[ .]time")
_DERIVED = (*_OF_THE_TOKEN, SPACING, GUESS)


class Vocabulary:
    """What the tokens of the base and of their version are in our corpus: here, themselves."""

    def known(self, token: str) -> str:
        """Return our stored form for a token; the token itself if we have none, or it is ours."""
        return token

    def adopt(self, token: str) -> str:
        """Return our stored form for a token, adding the entries that it needs."""
        return token

    def covers(self, ours: str, theirs: str) -> bool:
        """Return whether our token says all that theirs does."""
        return ours == theirs

    def merged(self, base: str, ours: str, theirs: str) -> str | None:
        """Return a token with the changes of both sides, or None if they conflict."""
        return ours if theirs in (base, ours) else theirs if ours == base else None

    def contrast(self, ours: str, theirs: str) -> tuple[str, str] | None:
        """Return two tokens in words that show how they differ, if forms and glosses may not."""
        return None


class _Token(NamedTuple):
    name: str
    seen: Seen
    cells: Fields

    @property
    def said(self) -> Fields:
        return {key: cell for key, cell in self.cells.items() if key not in _DERIVED}


def _tokens(line: Line) -> list[_Token]:
    return list(map(_Token, line.tokens, line.words, line.parts.cells))


def adds_to(base: Line, line: Line, vocabulary: Vocabulary) -> bool:
    """Return whether a sentence has anything that would be lost if it were removed as the base."""
    if list(map(vocabulary.known, base.tokens)) != list(map(vocabulary.known, line.tokens)):
        return True
    pairs = zip(_tokens(base), _tokens(line), strict=True)
    own = {key: value for key, value in line.parts.fields.items() if key != "ref"}
    return not own.items() <= base.parts.fields.items() or any(
        not now.said.items() <= was.said.items() for was, now in pairs
    )


def adopted(line: Line, vocabulary: Vocabulary) -> Spread:
    """Return their sentence in our stored forms."""
    tokens = list(map(vocabulary.adopt, line.tokens))
    return Spread(tokens, line.parts.cells, line.parts.fields, line.parts.order)


def merge_lines(
    base: Line, ours: Line, theirs: Line, vocabulary: Vocabulary, judge: Judge
) -> Spread:
    """Return the sentence with the changes of both sides. The judge's notes say what they were."""
    said, merge = len(judge.notes), _Merge(vocabulary, judge)
    fields = judge.fields(base.parts.fields, ours.parts.fields, theirs.parts.fields)
    words = merge.words(base, ours, theirs)
    was, mine, yours = (
        _times(each.parts.fields, each.parts.cells) for each in (base, ours, theirs)
    )
    now = list(map(float, _times(fields, [cells for _, cells in words])))
    if now != sorted(now) and was != mine != yours != was:
        # Each side's times are in order, but not the two together.
        judge.notes[said:] = [n for n in judge.notes[said:] if not _OF_TIMES.search(n[1])]
        takes = judge.conflict("the timing", " ".join(mine), " ".join(yours))
        winner = theirs if takes else ours
        fields = _with_times(fields, winner.parts.fields)
        slots = merge.slots(base, winner)
        for slot, (_, cells) in zip(merge.order, words, strict=True):
            timed = _with_times(cells, slots[slot].cells if slot in slots else {})
            cells.clear()
            cells.update(timed)
        if takes is None:
            leave_beside(fields, TIME, " ".join(yours))
    heading = takewhile(lambda key: key.startswith("#"), theirs.parts.order)
    merged = Spread([], [], fields, [*heading, *ours.parts.order, *theirs.parts.order])
    for name, cells in words:
        for key in [key for key in cells if key.startswith(CONFLICT)]:
            value = f"{len(merged.tokens) + 1} {cells.pop(key)}"
            leave_beside(fields, key.removeprefix(CONFLICT), value)
        merged.tokens.append(name)
        merged.cells.append(cells)
    if merge.is_open:
        leave_beside(fields, "w", escape(" ".join(map(str, theirs.words))))
    set_aside(fields, merge.lost)
    return merged


def _is_time(key: str) -> bool:
    return key.startswith((START, END)) or key.partition(" ")[0] == TIME


def _times(fields: Fields, cells: list[Fields]) -> list[str]:
    ends = [[v for k, v in fields.items() if k.startswith(side)] for side in (START, END)]
    return [*ends[0], *(v for own in cells for k, v in own.items() if _is_time(k)), *ends[1]]


def _with_times(fields: Fields, other: Fields) -> Fields:
    kept = {k: v for k, v in fields.items() if not _OF_TIMES.search(f"'{k}'") and not _is_time(k)}
    return kept | {key: value for key, value in other.items() if _is_time(key)}


def _is_edited_where_cut(size: int, mine: Collection[object], yours: Collection[object]) -> bool:
    """Return whether we added or removed a word within a stretch that they removed or split off."""
    cut = {slot for slot in range(size) if slot not in yours}
    if len(cut) < 2 or cut.isdisjoint(mine):
        return False
    added = (slot[0] for slot in mine if isinstance(slot, tuple) and slot not in yours)
    around = ({0} if last is None else {last, min(last + 1, size - 1)} for last in added)
    return not cut.issubset(mine) or any(each <= cut for each in around)


class _Merge:
    """Merges the words of one sentence."""

    def __init__(self, vocabulary: Vocabulary, judge: Judge) -> None:
        self._vocabulary, self._judge = vocabulary, judge
        self.is_open = False
        self.lost: list[str] = []
        self.order: list[object] = []
        self._only_lacks = False

    def words(self, base: Line, ours: Line, theirs: Line) -> list[tuple[str, Fields]]:
        was: dict[object, _Token] = dict(enumerate(_tokens(base)))
        mine, yours = self.slots(base, ours), self.slots(base, theirs)
        self._only_lacks = yours.keys() <= was.keys()
        if _is_edited_where_cut(len(was), mine, yours):
            cut = f"{self._judge.other} cut it down to '{theirs}'"
            message = f"{cut}, and the part that went was edited here; see that both read right"
            self._judge.notes.append((CONFLICTING, message))
        order, is_crossed = merged_order([*was], [*mine], [*yours])
        moved = [[slot for slot in side if isinstance(slot, int)] for side in (mine, yours)]
        if is_crossed or (self._judge.is_blind and moved[1] != sorted(moved[1])):
            sides = (
                (yours, mine)
                if self._settle("the order", str(ours), str(theirs))
                else (mine, yours)
            )
            order = merged_order([*sides[1]], [*sides[0]], [*sides[1]])[0]
        elif moved[1] != sorted(moved[1]) and moved[0] != moved[1]:
            self._judge.notes.append((TAKEN, f"took the order of the words '{theirs}'"))
        merged = {s: self._slot(was.get(s), mine.get(s), yours.get(s)) for s in order}
        self.order = [slot for slot in order if merged[slot]]
        return [each for each in merged.values() if each]

    def slots(self, base: Line, side: Line) -> dict[object, _Token]:
        """Return a side's tokens by their position in the base.

        A new one is known by the token that it follows, so two sides' insertions there meet.
        """
        slots: dict[object, _Token] = {}
        last, run = None, 0
        for source, token in zip(pair_words(base, side), _tokens(side), strict=True):
            last, run = (last, run + 1) if source is None else (source, 0)
            slots[(last, run) if source is None else source] = token
        return slots

    def _settle(self, what: str, ours: object, theirs: object) -> bool:
        takes = self._judge.conflict(what, *(str(x) if x else None for x in (ours, theirs)))
        self.is_open |= takes is None
        return bool(takes)

    def _slot(
        self, base: _Token | None, ours: _Token | None, theirs: _Token | None
    ) -> tuple[str, Fields] | None:
        vocabulary, judge = self._vocabulary, self._judge
        if ours and theirs:
            return self._both(base, ours, theirs)
        if ours:
            # With no base, a word that a source merely lacks may have been added here.
            base = None if judge.is_blind and judge.names_kept and self._only_lacks else base
            is_changed = base and (
                judge.is_blind
                or vocabulary.known(base.name) != ours.name
                or not ours.said.items() <= base.said.items()
            )
            if is_changed and self._settle("a word", _described(ours), None):
                return None
            if base and not is_changed:
                judge.notes.append((TAKEN, f"removed '{ours.seen}'"))
                return None
            if not base and judge.names_kept:
                judge.notes.append(
                    (KEPT, f"kept the word '{ours.seen}', which {judge.other} lacks")
                )
            return ours.name, dict(ours.cells)
        if not theirs:
            return None
        if not base:
            judge.notes.append((TAKEN, f"added '{theirs.seen}'"))
        elif base.name == theirs.name and base.said == theirs.said:
            if judge.names_kept:
                judge.notes.append((KEPT, f"left out the word '{theirs.seen}', as you did"))
            return None
        elif not self._settle("a word", None, _described(theirs)):
            return None
        return vocabulary.adopt(theirs.name), dict(theirs.cells)

    def _both(self, base: _Token | None, ours: _Token, theirs: _Token) -> tuple[str, Fields]:
        vocabulary = self._vocabulary
        judge = self._judge if base else self._judge.blind(self._judge.prefer)
        base, is_same = base or ours, vocabulary.known(theirs.name) == ours.name
        is_changed = not is_same and vocabulary.known(base.name) != ours.name
        is_ours_new = is_changed and not ours.seen.is_version_of(base.seen)
        is_theirs_new = not (is_same or theirs.seen.is_version_of(base.seen))
        if not judge.is_blind:
            token = vocabulary.merged(base.name, ours.name, theirs.name)
        elif is_same or any(vocabulary.covers(each.name, theirs.name) for each in (base, ours)):
            token = ours.name
        else:
            token = None
        # What one side said of a word must not come to describe the other side's new word.
        is_ours_said = not ours.said.items() <= base.said.items()
        if (is_ours_new and base.said != theirs.said) or (is_theirs_new and is_ours_said):
            token = None
        if token is None:
            token = theirs.name if self._settle("a word", *self._shown(ours, theirs)) else ours.name
        elif token != ours.name:
            message = "took the word '{1}', where it was '{0}'".format(*self._shown(ours, theirs))
            judge.notes.append((TAKEN, message))
        elif is_changed and judge.names_kept:
            message = "kept the word '{}'; {other} has '{}'"
            judge.notes.append(
                (KEPT, message.format(*self._shown(ours, theirs), other=judge.other))
            )
        takes = token != ours.name
        if not takes and (is_ours_new or is_theirs_new):
            return ours.name, dict(ours.cells)
        cells = self._cells(judge, base, ours, theirs, takes)
        if takes and (is_ours_new or is_theirs_new) and not ours.seen.is_version_of(theirs.seen):
            own = [k for k in cells if k not in theirs.cells and is_about_words(k.split()[0])]
            self.lost += [f"{key} {cells.pop(key)}" for key in own]
        return vocabulary.adopt(token), cells

    def _shown(self, ours: _Token, theirs: _Token) -> tuple[str, str]:
        contrast = self._vocabulary.contrast(ours.name, theirs.name)
        return contrast or (str(ours.seen), str(theirs.seen))

    def _cells(
        self, judge: Judge, base: _Token, ours: _Token, theirs: _Token, takes: bool
    ) -> Fields:
        cells = judge.fields(base.said, ours.said, theirs.said, f" of '{ours.seen.form}'")
        for key in _DERIVED:
            was, mine, yours = (each.cells.get(key) for each in (base, ours, theirs))
            if key == GUESS:
                cell = None if takes and not yours else yours if takes or mine == was else mine
                cell = cell or (mine if judge.is_blind and not takes else None)
            elif key in _OF_THE_TOKEN and (takes or ours.seen.form != theirs.seen.form):
                cell = yours if takes else mine
            elif judge.is_blind:
                cell = (
                    (mine and yours)
                    if key == UNGLOSSED
                    else yours
                    if judge.prefer == "theirs"
                    else mine
                )
            else:
                cell = yours if mine == was else mine
            cells.update({key: cell} if cell else {})
        return cells


def _described(token: _Token) -> str:
    return ", ".join([str(token.seen), *(f"{k} {read_value(v)}" for k, v in token.said.items())])
