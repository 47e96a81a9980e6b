"""Bringing three versions to one division into sentences, where a side has split or joined some."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from slfcorpus.corpus._spread import END, START, Fields, gather
from slfcorpus.corpus.records import read_value
from slfcorpus.interlinear._reconciling.divisions import Division, divisions
from slfcorpus.interlinear._reconciling.fields import (
    CONFLICTING,
    KEPT,
    OVERWRITTEN,
    TAKEN,
    Judge,
    is_quiet,
    leave_beside,
)
from slfcorpus.interlinear._reconciling.lines import Line
from slfcorpus.interlinear._reconciling.recutting import homes_by, own_homes, placed, recut

DIVIDED = "divided"

Pairs = Mapping[Line, Line]


@dataclass
class Passage:
    """Sentences that are divided alike now. Both lists have the base's, ours and theirs.

    `old` has them as they were. `new` has a row for each sentence, with its three versions.
    """

    old: list[list[Line]]
    new: list[tuple[Line | None, ...]] = field(default_factory=list)
    notes: list[tuple[str, str]] = field(default_factory=list)


def passages(
    versions: Sequence[Sequence[Line]], pairs: Sequence[Pairs], judge: Judge
) -> Iterator[Passage]:
    """Yield the passages of a text that a side has divided anew.

    `versions` are the base, ours and theirs, and `pairs` lead from the first to the other two.
    """
    base, *sides = versions
    found = [list(divisions(base, side, own)) for side, own in zip(sides, pairs, strict=True)]
    if not any(found):
        return
    places = {line: place for version in versions for place, line in enumerate(version)}
    divided = [{line: each for each in own for line in each.old} for own in found]
    claimed = [{line for each in own for line in each.new} for own in found]
    for lines in _overlapping(base, divided):
        old = [sorted(lines, key=places.__getitem__)]
        for own, taken, known in zip(divided, claimed, pairs, strict=True):
            new = {each for line in lines if line in own for each in own[line].new}
            new |= {known[line] for line in lines if line not in own and line in known} - taken
            old.append(sorted(new, key=lambda line: places.get(line, len(places))))
        yield _settled(old, [not lines.isdisjoint(own) for own in divided], judge)


def _overlapping(base: Sequence[Line], divided: list[dict[Line, Division]]) -> Iterator[set[Line]]:
    """Yield the base's sentences that one side's division, or both together, have to do with."""
    done = set[Line]()
    for first in base:
        if first not in done and any(first in own for own in divided):
            lines, waiting = set[Line](), [first]
            while waiting:
                if (line := waiting.pop()) not in lines:
                    lines.add(line)
                    waiting += (each for own in divided if line in own for each in own[line].old)
            done |= lines
            yield lines


def _settled(old: list[list[Line]], has_divided: list[bool], judge: Judge) -> Passage:
    base, ours, theirs = old
    is_disputed = all(has_divided) or judge.is_blind
    takes = judge.prefer == "theirs" if is_disputed else has_divided[1]
    leader, follower = (theirs, ours) if takes else (ours, theirs)
    in_base = placed(base, homes_by(base, leader, own_homes(leader), moves=True))
    homes = _of_words(base, in_base)
    in_follower = placed(follower, homes_by(follower, base, homes, moves=False))
    was = recut(base, in_base, leader)
    followed = was if follower == base else recut(follower, in_follower, leader)
    sides = (followed, leader) if takes else (leader, followed)
    passage = Passage(old, list(zip(was, *sides, strict=True)))
    if list(filter(None, followed)) == follower:
        return passage
    mine, yours = (" | ".join(map(str, own)) for own in (ours, theirs))
    if is_disputed:
        outcome = "that was taken" if takes else "ours stays"
        message = f"the sentences are '{mine}' here, and {judge.other} has '{yours}'; {outcome}"
        passage.notes.append((OVERWRITTEN if takes and judge.is_blind else CONFLICTING, message))
    elif takes:
        passage.notes.append((TAKEN, f"took the division into the sentences '{yours}'"))
    elif judge.names_kept:
        passage.notes.append((KEPT, f"kept the division into the sentences '{mine}'"))
    for line, own in zip(follower, in_follower, strict=True):
        new = _new_values(line, [*base, *leader])
        pieces = [piece for home in sorted(set(own)) if (piece := followed[home])]
        for key, value in new.items():
            if not any(f" {value} " in f" {each.parts.fields.get(key)} " for each in pieces):
                message = f"'{line}' is joined to another sentence, which has no place for its"
                passage.notes.append((CONFLICTING, f"{message} {key} '{read_value(value)}'"))
                leave_beside(pieces[0].parts.fields, key, value)
                pieces[0].block = gather(pieces[0].parts)
        if len(pieces) > 1 and (keys := [key for key in new if not key.startswith((START, END))]):
            named = ", ".join(f"'{key.partition(' ')[0]}'" for key in keys)
            message = f"what was written for all of '{line}' is now with one part: {named}"
            passage.notes.append((DIVIDED, message + "; see that it still fits"))
    return passage


def _of_words(lines: Sequence[Line], places: list[list[int]]) -> list[int | None]:
    """Return the homes of the words alone, without those of the punctuation."""
    tokens = (zip(line.words, own, strict=False) for line, own in zip(lines, places, strict=True))
    return [home for own in tokens for word, home in own if word.is_spoken]


def _new_values(line: Line, others: list[Line]) -> Fields:
    """Return the values of a sentence that its own side gave it, so that no other has them."""
    same = [each for each in others if each.is_version_of(line)] or others
    known = {pair for each in same for pair in each.parts.fields.items()}
    return {k: v for k, v in line.parts.fields.items() if (k, v) not in known and not is_quiet(k)}
