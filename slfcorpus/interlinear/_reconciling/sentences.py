"""Merging the sentences of several texts together, since one may have moved between them."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from slfcorpus.corpus._pairing import Pairing
from slfcorpus.corpus._spread import Spread, gather
from slfcorpus.interlinear._reconciling.fields import (
    CONFLICTING,
    KEPT,
    OVERWRITTEN,
    TAKEN,
    Judge,
    merged_order,
)
from slfcorpus.interlinear._reconciling.lines import Line, pair_across
from slfcorpus.interlinear._reconciling.passages import passages
from slfcorpus.interlinear._reconciling.words import Vocabulary, adds_to, adopted, merge_lines
from slfcorpus.store.blocks import Block

Texts = Mapping[str, Sequence[Line]]

_LONG_SENTENCE = 4


@dataclass(eq=False)
class Row:
    """One sentence in each version that has it, and what became of it."""

    base: Line | None = None
    ours: Line | None = None
    theirs: Line | None = None
    merged: Spread | None = None
    notes: list[tuple[str, str]] = field(default_factory=list)

    def block(self) -> Block:
        """Return the merged sentence; as we stored it, if it is ours."""
        assert self.merged is not None
        own = self.ours.parts if self.ours else None
        is_ours = own and (own.tokens, own.cells, own.fields) == (
            self.merged.tokens,
            self.merged.cells,
            self.merged.fields,
        )
        return self.ours.block if self.ours and is_ours else gather(self.merged)


class Versions:
    """Three versions of some texts, by our IDs, with their sentences paired.

    Where a text has no base, ours stands in for it and the text's judge must be blind.
    """

    def __init__(
        self, base: Texts, ours: Texts, theirs: Texts, judges: Mapping[str, Judge]
    ) -> None:
        self._base, self._ours, self._theirs, self._judges = base, ours, theirs, judges
        known = {text: lines for text, lines in base.items() if lines is not ours.get(text)}
        self.in_ours = pair_across(known, {t: ours[t] for t in ours if t in known or t not in base})
        self.in_ours.update({x: x for t, lines in base.items() if t not in known for x in lines})
        self.in_theirs = pair_across(base, theirs)
        self._pair_through(self.in_theirs, self.in_ours, ours)
        self._pair_through(self.in_ours, self.in_theirs, theirs)
        self._notes: dict[Line | None, list[tuple[str, str]]] = {}
        self._divide_alike()

    def _divide_alike(self) -> None:
        """Split and join sentences in every version as one side has, so that edits follow words."""
        sides, pairs = (self._base, self._ours, self._theirs), (self.in_ours, self.in_theirs)
        found = [
            passage
            for text, judge in self._judges.items()
            for passage in passages([side.get(text, ()) for side in sides], pairs, judge)
        ]
        if not found:
            return
        heirs: list[dict[Line, list[Line]]] = [{}, {}, {}]
        for passage in found:
            for side, old in enumerate(passage.old):
                heirs[side] |= _heirs(old, [line for row in passage.new if (line := row[side])])
            self._notes[next(filter(None, (row[0] for row in passage.new)), None)] = passage.notes
        for side, own in enumerate(pairs, 1):
            for was in [was for was, now in own.items() if was in heirs[0] or now in heirs[side]]:
                del own[was]
            rows = ((row[0], row[side]) for passage in found for row in passage.new)
            own.update({was: now for was, now in rows if was and now})
        self._base, self._ours, self._theirs = (
            {text: [x for e in lines for x in own.get(e, [e])] for text, lines in side.items()}
            for side, own in zip(sides, heirs, strict=True)
        )

    def _pair_through(self, known: dict[Line, Line], pairs: dict[Line, Line], side: Texts) -> None:
        """Pair what one side changed too much by the other's version, whose changes it may have."""
        taken = set(pairs.values())
        for text, lines in self._base.items():
            lost = [line for line in lines if line in known and line not in pairs]
            news = [line for line in side.get(text, ()) if line not in taken]
            pairing = Pairing([known[line] for line in lost], news)
            pairing.by_likeness(Line.features, 0.7, fits=Line.may_be)
            pairs.update({lost[was]: news[now] for now, was in pairing.sources.items()})

    def merge(self, vocabulary: Vocabulary) -> dict[str, list[Row]]:
        """Return the sentences that each text has now, and report on each through its judge."""
        sides, judges = (self._base, self._ours, self._theirs), self._judges
        homes = {line: text for side in sides for text, lines in side.items() for line in lines}
        rows: dict[Line, Row] = {}
        for base in (line for lines in self._base.values() for line in lines):
            row = Row(base, self.in_ours.get(base), self.in_theirs.get(base))
            rows.update({line: row for line in (base, row.ours, row.theirs) if line})
        for text in judges:
            self._pair_additions(text, rows, vocabulary)
        places = {row: _home(row, homes) for row in rows.values()}
        for row, text in places.items():
            judge = judges[homes[row.base] if row.base else text]
            judge.notes += self._notes.get(row.base, []) if row.base else []
            row.merged = _merged(row, vocabulary, judge)
            if not (row.base or self._base.get(text) or self._ours.get(text)):
                judge.notes.clear()
            if row.merged and row.ours and homes[row.ours] != text:
                judge.notes.append((TAKEN, f"moved here from text {homes[row.ours]}"))
            row.notes, judge.notes[:] = list(judge.notes), []
        found = {}
        for text, judge in judges.items():
            lists = [[rows[line] for line in side.get(text, ())] for side in sides]
            order = [row for row in _in_order(lists, text, judge) if places[row] == text]
            found[text] = [row for row in order if row.merged]
            _name_rewritten(lists, judge)
            _report(text, order, judge)
        return found

    def _pair_additions(self, text: str, rows: dict[Line, Row], vocabulary: Vocabulary) -> None:
        """Give the new sentences rows. Two are one if both sides added the same."""
        after: dict[Line, Row | None] = {}
        added: list[list[Line]] = [[], []]
        for own, side in zip(added, (self._ours, self._theirs), strict=True):
            last = None
            for line in side.get(text, ()):
                if line not in rows:
                    own.append(line)
                    after[line] = last
                elif rows[line].ours and rows[line].theirs:
                    last = rows[line]

        def said(line: Line) -> Hashable:
            return tuple(map(vocabulary.known, line.tokens)), line.translation

        pairing = Pairing(*added).by(lambda line: (said(line), after[line]), repeated=True)
        pairing.by(
            lambda line: line.forms and (line.forms, after[line]),
            lambda line: (line.translation or len(line.forms) >= _LONG_SENTENCE) and said(line),
            lambda line: line.stretch,
        )
        rows.update({line: Row(ours=line) for line in added[0]})
        for position, line in enumerate(added[1]):
            twin = pairing.sources.get(position)
            rows[line] = Row() if twin is None else rows[added[0][twin]]
            rows[line].theirs = line


def _heirs(old: list[Line], new: list[Line]) -> dict[Line, list[Line]]:
    """Return what stands in the place of each old sentence. The last gets all that are left."""
    heirs = {line: new[place : place + 1] for place, line in enumerate(old)}
    return heirs | {line: new[len(old) - 1 :] for line in old[-1:]}


def _home(row: Row, homes: Mapping[Line, str]) -> str:
    """Return the text that a sentence belongs in: where they moved it, or else where we have it."""
    was, mine, yours = (line and homes[line] for line in (row.base, row.ours, row.theirs))
    return (yours if yours and mine in (None, was) else mine) or was or ""


def _merged(row: Row, vocabulary: Vocabulary, judge: Judge) -> Spread | None:
    base, ours, theirs, note = row.base, row.ours, row.theirs, judge.notes.append
    if ours and theirs:
        own = judge if base else judge.blind(judge.prefer)
        return merge_lines(base or ours, ours, theirs, vocabulary, own)
    if ours and (not base or judge.is_blind):
        if judge.names_kept:
            note((KEPT, f"kept the sentence '{ours}', which {judge.other} lacks"))
        return ours.parts
    if ours and base:
        if not adds_to(base, ours, vocabulary):
            note((TAKEN, f"removed the sentence '{ours}', as {judge.other} did"))
            return None
        outcome = "it was removed" if judge.prefer == "theirs" else "it stays"
        note((CONFLICTING, f"{judge.other} removed '{ours}', which was changed here; {outcome}"))
        return None if judge.prefer == "theirs" else ours.parts
    if theirs and not base:
        note((TAKEN, f"added the sentence '{theirs}'"))
        return adopted(theirs, vocabulary)
    if theirs and base and adds_to(base, theirs, vocabulary):
        outcome = "it stays out" if judge.prefer == "ours" else "it is back"
        note((CONFLICTING, f"{judge.other} changed '{theirs}', which was removed here; {outcome}"))
        return None if judge.prefer == "ours" else adopted(theirs, vocabulary)
    if theirs and judge.names_kept:
        note((KEPT, f"left out the sentence '{theirs}', as you did"))
    return None


def _in_order(lists: list[list[Row]], text: str, judge: Judge) -> list[Row]:
    base, ours, theirs = lists
    order, is_crossed = merged_order(base, ours, theirs)
    shared = {row for row in ours if row.theirs}
    is_moved = [row for row in order if row in shared] != [row for row in ours if row in shared]
    if is_crossed or (is_moved and judge.is_blind):
        takes = judge.prefer == "theirs"
        order = merged_order(ours if takes else theirs, ours, theirs)[0]
        outcome = "that was taken" if takes else "ours stays"
        code = OVERWRITTEN if takes and judge.is_blind else CONFLICTING
        judge.notes.append((code, f"{judge.other} has the sentences in another order; {outcome}"))
    elif is_moved:
        judge.notes.append((TAKEN, "took the new order of the sentences"))
    judge.report(f"text {text}")
    runs = groupby(order, lambda row: not row.base and _start(row) is not None)
    # Where both sides added timed sentences at one place, their times say which comes first.
    return [row for is_new, run in runs for row in (_by_time(list(run)) if is_new else run)]


def _start(row: Row) -> float | None:
    line = row.ours or row.theirs
    return line.stretch.start if line and line.stretch else None


def _by_time(rows: list[Row]) -> list[Row]:
    is_mixed = any(not row.ours for row in rows) and any(not row.theirs for row in rows)
    return sorted(rows, key=lambda row: _start(row) or 0) if is_mixed else rows


def _name_rewritten(lists: list[list[Row]], judge: Judge) -> None:
    """Name a conflict where both sides put a sentence of their own in the place of one."""
    base, *sides = lists
    gone = {row for row in base if not row.ours and not row.theirs}
    for before in [
        a for a, b in zip([None, *base], base, strict=False) if b in gone and a not in gone
    ]:
        following = (
            side[side.index(before) + 1 :] if before in side else side * (before is None)
            for side in sides
        )
        mine, yours = (own[0] if own and not own[0].base else None for own in following)
        if mine and yours and not mine.theirs and not yours.ours:
            message = f"a sentence became '{mine.ours}' here and '{yours.theirs}' in {judge.other}"
            yours.notes.append((CONFLICTING, message + "; both are kept"))


def _report(text: str, order: list[Row], judge: Judge) -> None:
    number = 0
    for row in order:
        number += bool(row.merged)
        judge.notes += row.notes
        judge.report(f"{text}.{number}" if row.merged else f"text {text}")
