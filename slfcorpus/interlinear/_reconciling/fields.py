"""Deciding between our value and theirs, and saying what was decided."""

from collections.abc import Callable, Container, Hashable, Mapping, Sequence
from copy import copy
from itertools import count
from typing import Self, TypeVar

from slfcorpus.corpus._spread import Fields
from slfcorpus.corpus.records import read_value
from slfcorpus.errors import Problem, Severity
from slfcorpus.interlinear._reconciling import repeats
from slfcorpus.interlinear.keys import CONFLICT, is_bookkeeping, type_and_lang
from slfcorpus.store.blocks import Block

H = TypeVar("H", bound=Hashable)

TAKEN, KEPT, CONFLICTING, OVERWRITTEN = "taken", "kept", "conflict", "overwritten"
RENUMBERED = "renumbered"

_LONGEST_SHOWN = 200
# These shift with every insertion, so only a conflict over one is worth a message.
_LABELS = ("ref", "par", "ws", "ug")
# What a dictionary says of an entry that texts had first
_JOINED = ("dict.g", "dict.c", "dict.ty")
# Each side's own record of its sources, on which they need not agree
_PRIVATE = ("import.", "dict.source", "dict.digest", "dict.id")


class Judge:
    """Takes what one side changed, and names what both changed.

    `other` is what messages call their side. `prefer` is `ours` or `theirs`; without it, a
    conflict leaves our value with theirs beside it. `names_kept` lists our own changes too.
    """

    def __init__(
        self,
        problems: list[Problem],
        other: str,
        prefer: str | None,
        names_kept: bool = False,
        file: str | None = None,
    ) -> None:
        self.other, self.prefer, self.names_kept, self.file = other, prefer, names_kept, file
        self.is_blind = False
        self._problems = problems
        self.notes: list[tuple[str, str]] = []

    def blind(self, prefer: str | None) -> Self:
        """Return a judge for when the base is unknown, and our version has to stand in for it.

        It removes nothing, and takes every other difference for a conflict.
        """
        judge = copy(self)
        judge.is_blind, judge.prefer = True, prefer
        return judge

    def about(self, file: str) -> Self:
        """Return a judge like this one, whose problems name another file."""
        judge = copy(self)
        judge.file = file
        return judge

    @property
    def has_conflict(self) -> bool:
        """Whether a conflict is among the notes that are yet to be reported."""
        return any(code == CONFLICTING for code, _ in self.notes)

    def report(self, where: str, line: int | None = None) -> None:
        """Make problems of the notes so far, which are all about one place."""
        for code, message in self.notes:
            severity: Severity = "note" if code in (TAKEN, KEPT, RENUMBERED) else "warning"
            self._problems.append(Problem(code, severity, f"{where}: {message}", self.file, line))
        self.notes.clear()

    def takes(
        self, what: str, base: str | None, ours: str | None, theirs: str | None
    ) -> bool | None:
        """Return whether their value replaces ours; None for a conflict that is left open."""
        if ours == theirs:
            return False
        if theirs == base or (self.is_blind and theirs is None):
            if self.names_kept:
                kept = f"left out {what}" if ours is None else f"kept {what} {_quoted(ours)}"
                self.notes.append((KEPT, f"{kept}; {self._has(theirs)}"))
            return False
        if ours == base and (ours is None or not self.is_blind):
            was = "" if ours is None else f", where it was {_quoted(ours)}"
            change = f"removed {what} {_quoted(ours)}" if theirs is None else None
            self.notes.append((TAKEN, change or f"took {what} {_quoted(theirs)}{was}"))
            return True
        return self.conflict(what, ours, theirs)

    def conflict(self, what: str, ours: str | None, theirs: str | None) -> bool | None:
        """Name both values, and return what `takes` does."""
        if self.is_blind and self.prefer == "theirs":
            now = "gone" if theirs is None else _quoted(theirs, None)
            message = f"{what} was {_quoted(ours, None)}, and is now {now}"
            self.notes.append((OVERWRITTEN, message))
            return True
        outcome = "that was taken" if self.prefer == "theirs" else "ours stays"
        if not self.prefer and theirs is not None:
            outcome += f", and that is kept beside it in a '{CONFLICT}' line"
        here = "missing" if ours is None else _quoted(ours, None)
        message = f"{what} is {here} here, and {self._has(theirs, None)}; {outcome}"
        self.notes.append((CONFLICTING, message))
        return self.prefer == "theirs" if self.prefer else None

    def keeps_removed(
        self, remover: str, outcomes: tuple[str, str] = ("is kept", "goes"), what: str = "it"
    ) -> bool:
        """Name a conflict between a removal and a change, and return whether the thing stays."""
        stays = self.prefer != remover
        how = f"was removed here, and changed in {self.other}"
        how = how if remover == "ours" else f"was changed here, and removed in {self.other}"
        self.notes.append(
            (CONFLICTING, f"{what} {how}; it {outcomes[0] if stays else outcomes[1]}")
        )
        return stays

    def _has(self, value: str | None, most: int | None = _LONGEST_SHOWN) -> str:
        return f"{self.other} has {_quoted(value, most)}"

    def fields(
        self,
        base: Mapping[str, str],
        ours: Mapping[str, str],
        theirs: Mapping[str, str],
        of: str = "",
        shown: Callable[[str, str], str] = lambda key, stored: read_value(stored),
    ) -> Fields:
        """Merge stored values by key. `of` follows each key in messages."""
        shifting = {} if base == theirs else repeats.shifting([base, ours, theirs])
        for name, versions in shifting.items():
            members = self._settled(name, repeats.trios(versions, lambda *s: merged_order(*s)[0]))
            base, ours, theirs = (
                repeats.with_family(fields, name, [each[side] for each in members])
                for side, fields in enumerate((base, ours, theirs))
            )
        merged, open_, retagged = dict(ours), [], _retagged(base, ours, theirs)
        for key in dict.fromkeys([*ours, *theirs, *base]):
            if ours.get(key) == theirs.get(key) or key in retagged:
                continue
            values = [side.get(key) and shown(key, side[key]) for side in (base, ours, theirs)]
            said = len(self.notes)
            takes = self.takes(_name(key) + of, *values)
            is_plain = all(code in (TAKEN, KEPT) for code, _ in self.notes[said:])
            if key.startswith(_PRIVATE) or (is_plain and is_quiet(key)):
                del self.notes[said:]
            if takes and key in theirs:
                merged[key] = theirs[key]
                if merged.get(CONFLICT + key) == theirs[key]:
                    del merged[CONFLICT + key]
            elif takes:
                merged.pop(key, None)
            elif takes is None and key in theirs and not key.startswith(_PRIVATE):
                open_.append(key)
        for key in open_:
            leave_beside(merged, key, theirs[key])
        for name in shifting:
            merged = repeats.with_family(merged, name, repeats.families(merged).get(name, []))
        return merged

    def _settled(self, name: str, members: list[repeats.Trio]) -> list[repeats.Trio]:
        """Keep or remove as a whole each example that one side removed and the other changed."""
        settled = []
        for base, ours, theirs in members:
            left = ours or theirs
            if base and left != base and not (ours and theirs) and not self.is_blind:
                shown = read_value(next(iter(left.values())))
                what = f"{_name(name)} {_quoted(shown)}"
                stays = self.keeps_removed("theirs" if ours else "ours", what=what)
                base, ours, theirs = (left, left, left) if stays else (ours, ours, {})
            settled.append(repeats.Trio(base, ours, theirs))
        return settled


def _retagged(*sides: Mapping[str, str]) -> set[str]:
    """Return the keys of a value that we added, and that came back from them with a language."""
    base, ours, theirs = sides
    added = {(type_and_lang(k)[0], ours[k]): k for k in ours.keys() - theirs.keys() - base.keys()}
    back = (
        (k, added.get((type_and_lang(k)[0], theirs[k]))) for k in theirs if added and k not in ours
    )
    return {each for key, own in back if own and not type_and_lang(own)[1] for each in (key, own)}


def is_quiet(key: str) -> bool:
    if key.partition("-")[0] in _JOINED:
        return False
    return is_bookkeeping(key) or key.startswith((CONFLICT, "w.flex")) or key in _LABELS


def _name(key: str) -> str:
    return key if key.endswith(" time") else f"the '{key.partition(' ')[0]}'"


def _quoted(value: str | None, most: int | None = _LONGEST_SHOWN) -> str:
    if value is None:
        return "none"
    return f"'{value[:most]}…'" if most and len(value) > most else f"'{value}'"


def leave_beside(fields: Fields, key: str, stored: str) -> None:
    """Keep their value of a key beside ours, unless it is there already."""
    first = CONFLICT + ".".join(key.split())
    keys = (first if number == 1 else f"{first}#{number}" for number in count(1))
    fields[next(each for each in keys if fields.get(each, stored) == stored)] = stored


def fields_of(block: Sequence[tuple[str, str]], without: Container[str] = ("id",)) -> Fields:
    """Return an entry's values by key, with its comments numbered as `spread` numbers keys."""
    fields: Fields = {}
    for key, value in block:
        if (value or key.startswith("#")) and key not in without:
            fields[f"{key} {len(fields)}" if key in fields else key] = value
    return fields


def block_of(name: str, fields: Mapping[str, str]) -> Block:
    lines = ((key.partition(" ")[0], value) for key, value in fields.items())
    # A comment at the end would seem to be about the next block.
    return Block([("id", name), *sorted(lines, key=lambda line: not line[0].startswith("#"))])


def merged_order(base: Sequence[H], ours: Sequence[H], theirs: Sequence[H]) -> tuple[list[H], bool]:
    """Return all that either side lists, and whether both have reordered it, and differently.

    The order is that of the side which changed it, or else ours. What only one side has comes
    after what it follows there.
    """
    shared = set(base) & set(ours) & set(theirs)
    was, mine, yours = ([each for each in own if each in shared] for own in (base, ours, theirs))
    lead, other = (theirs, ours) if mine == was != yours else (ours, theirs)
    in_lead, in_other, known = set(lead), set(other), set(base)
    after: dict[H | None, list[H]] = {}
    anchor = None
    for each in other:
        if each in in_lead:
            anchor = each
        else:
            after.setdefault(anchor, []).append(each)
    merged, waiting = list[H](), after.get(None, [])
    for each in lead:
        # Where both sides added at one place, ours comes first.
        if lead is theirs or each in in_other or each in known:
            merged += waiting
            waiting = []
        merged.append(each)
        waiting += after.get(each, ())
    return merged + waiting, was != mine != yours != was
