"""Numbering an entry's examples, and other things that repeat, alike in three versions.

A dictionary's second example is stored under `example#2`, and what is said of it under longer keys.
Those numbers shift when one is added, so examples are known again by what they say.
"""

import re
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import NamedTuple

from slfcorpus.corpus._alignment import letter_pairs
from slfcorpus.corpus._pairing import Pairing, overlap
from slfcorpus.corpus._spread import Fields

_KEY = re.compile(r"(conflict:)?(dict\.(?:entry|sense)/[^/@#]+)(?:#(\d{1,9})(?=[/@]|$))?(.*)")
# Even a single one of these may give way to another.
_ALWAYS = "dict.sense/example"

# The values of one example, by what stands before and after its name in their keys
Member = dict[tuple[str, str], str]


class Trio(NamedTuple):
    """One example in each version; empty where that lacks it."""

    base: Member
    ours: Member
    theirs: Member


def families(fields: Mapping[str, str]) -> dict[str, list[Member]]:
    found: dict[str, dict[int, Member]] = {}
    for key, value in fields.items():
        if match := _KEY.fullmatch(key):
            member = found.setdefault(match[2], {}).setdefault(int(match[3] or 1), {})
            member[match[1] or "", match[4]] = value
    return {name: [own[number] for number in sorted(own)] for name, own in found.items()}


def shifting(sides: Sequence[Mapping[str, str]]) -> dict[str, list[list[Member]]]:
    """Return each side's members of the families whose numbers may have shifted."""
    found = list(map(families, sides))
    names = dict.fromkeys(name for own in found for name in own)
    versions = {name: [own.get(name, []) for own in found] for name in names}
    return {
        name: own
        for name, own in versions.items()
        if own[1] != own[2] and (name == _ALWAYS or max(map(len, own)) > 1)
    }


def trios(
    versions: list[list[Member]], ordered: Callable[[list[int], list[int], list[int]], list[int]]
) -> list[Trio]:
    """Pair the members of one family, and return them as `ordered` merges the three orders."""
    base, ours, theirs = versions
    in_base = _sources(base, ours)
    mine = [in_base.get(place, len(base) + place) for place in range(len(ours))]
    in_base, first = _sources(base, theirs), len(base) + len(ours)
    yours = [in_base.get(place, first + place) for place in range(len(theirs))]
    added = [[place for place, n in enumerate(own) if n >= len(base)] for own in (mine, yours)]
    same = Pairing([ours[p] for p in added[0]], [theirs[p] for p in added[1]]).by(_own_value)
    for now, was in same.sources.items():
        yours[added[1][now]] = mine[added[0][was]]
    numbers = [list(range(len(base))), mine, yours]
    sides = [dict(zip(*pair, strict=True)) for pair in zip(numbers, versions, strict=True)]
    return [Trio(*(side.get(n, {}) for side in sides)) for n in ordered(*numbers)]


def _own_value(member: Member) -> Hashable:
    return member.get(("", "")) or frozenset(member.items())


def _sources(old: list[Member], new: list[Member]) -> dict[int, int]:
    def features(member: Member) -> list[str]:
        return letter_pairs(member.get(("", "")) or " ".join(member.values()))

    def details(member: Member) -> list[Hashable]:
        return [pair for pair in member.items() if pair[0] != ("", "")]

    pairing = Pairing(old, new).by(lambda member: frozenset(member.items()), repeated=True)
    pairing.by(_own_value).by_likeness(features, 0.7)
    return pairing.by_likeness(details, 0.6, measure=overlap).sources


def with_family(fields: Mapping[str, str], name: str, members: Sequence[Member]) -> Fields:
    """Return the fields with these members, numbered in order, in the place of the family's."""
    new = {
        before + name + (f"#{number}" if number > 1 else "") + after: value
        for number, member in enumerate(members, 1)
        for (before, after), value in member.items()
    }
    found: Fields = {}
    for key, value in fields.items():
        found |= new if (match := _KEY.fullmatch(key)) and match[2] == name else {key: value}
    return found | new
