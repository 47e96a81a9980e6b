"""Matching the entries being imported with those imported before, changed or not."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from slfcorpus.interlinear.dictionary.extracting import Filed
from slfcorpus.interlinear.dictionary.model import GUID, Details, Entry
from slfcorpus.store.journal import digest


@dataclass(slots=True)
class Arrival:
    """An entry being imported, and the version of it that the lexicon has, if any."""

    entry: Entry
    source: str
    digest: str
    former: Filed | None = None
    unchanged: bool = False


def compare(
    entries: Sequence[Entry], file: str, filed: Sequence[Filed], as_new: bool
) -> list[Arrival]:
    """Return an `Arrival` for each entry, paired with its earlier version in `filed`, if any.

    Entries are matched by content, else by source, else by headword and meanings. With `as_new`,
    only content counts.
    """
    arrivals = [
        Arrival(entry, _hash(entry.details.get(GUID) or (file, entry.id)), _content(entry))
        for entry in entries
    ]
    index: dict[str, list[Filed]] = {}
    for each in filed:
        # The entry as it now stands is what an export of it brings back.
        marks = [each.digest, _content(each.entry)]
        marks += [each.source, _meanings(each.entry)] if each.source else []
        for mark in marks:
            index.setdefault(mark, []).append(each)
    claimed: set[int] = set()

    def claim(arrival: Arrival, mark: str, other_guid: bool) -> None:
        guid = arrival.entry.details.get(GUID)
        for each in index.get(mark, ()) if arrival.former is None else ():
            clash = guid and each.entry.details.get(GUID) not in ("", guid)
            if id(each) not in claimed and (other_guid or not clash):
                claimed.add(id(each))
                arrival.former = each
                return

    for arrival in arrivals:
        claim(arrival, arrival.digest, True)
        arrival.unchanged = arrival.former is not None
    if not as_new:
        for arrival in arrivals:
            claim(arrival, arrival.source, True)
        for arrival in arrivals:
            claim(arrival, _meanings(arrival.entry), False)
    _separate_sources(arrivals, {each.source for each in filed})
    return arrivals


def _separate_sources(arrivals: list[Arrival], taken: set[str]) -> None:
    """Give each entry a distinct `source`, since blocks that share one are read as one entry."""
    for position, arrival in enumerate(arrivals):
        if arrival.former is None or arrival.former.source != arrival.source:
            while arrival.source in taken:
                arrival.source = _hash((arrival.source, position))
            taken.add(arrival.source)


def _hash(value: object) -> str:
    return (digest(ascii(value).encode()) or "")[:12]


def _content(entry: Entry) -> str:
    senses = [
        (number, list(map(tuple, sense.glosses)), sense.category, _tree(sense.details))
        for number, sense in entry.numbered_senses()
    ]
    return _hash((entry.form, entry.id, entry.ws, entry.type, senses, _tree(entry.details)))


def _tree(details: Details) -> list[Any]:
    """Return details as nested lists sorted by kind, since each format orders kinds differently."""
    ordered = sorted(details, key=lambda each: (each.type, each.label))
    return [(each.type, each.label, each.value, _tree(each.details)) for each in ordered]


def _meanings(entry: Entry) -> str:
    meanings = [
        [gloss.value for gloss in sense.glosses] or [text for _, text in sense.definitions]
        for _, sense in entry.numbered_senses()
    ]
    return _hash((entry.form, meanings))
