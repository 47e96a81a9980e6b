"""Matching the entries being imported with those imported before, changed or not.

A homograph's number and a sense's place say nothing, since both shift when another is added.
"""

from collections import Counter, defaultdict
from collections.abc import Container, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from functools import cached_property
from typing import Any

from slfcorpus.corpus._alignment import letter_pairs
from slfcorpus.corpus._pairing import Pairing, likeness, overlap
from slfcorpus.corpus._spread import Fields
from slfcorpus.interlinear.dictionary import keys
from slfcorpus.interlinear.dictionary._said import PLACE_KEYS, Said, clues, meanings, said_of
from slfcorpus.interlinear.dictionary.extracting import Filed
from slfcorpus.interlinear.dictionary.model import DEFINITION, GUID, ID, Details, Entry
from slfcorpus.interlinear.model import CATEGORY, GLOSS
from slfcorpus.store.blocks import Block
from slfcorpus.store.journal import digest


@dataclass(slots=True)
class Arrival:
    """An entry being imported, and the version of it that the lexicon has, if any."""

    entry: Entry
    source: str
    digest: str
    former: Filed | None = None
    unchanged: bool = False


@dataclass
class _Meaning:
    """An entry or a sense: its `form`, the keys of its `senses`, and its blocks' IDs, `names`."""

    form: str
    senses: Sequence[Fields]
    names: Sequence[str] = ()
    identity: str = ""
    head: Fields = field(default_factory=dict)
    corrected: frozenset[str] = frozenset()

    @cached_property
    def glosses(self) -> tuple[frozenset[str], ...]:
        return tuple(meanings(sense.items()) for sense in self.senses)

    @cached_property
    def details(self) -> frozenset[tuple[str, str]]:
        pairs = (pair for each in [self.head, *self.senses] for pair in each.items())
        return frozenset(pair for pair in pairs if pair[0] not in PLACE_KEYS)

    @cached_property
    def clues(self) -> set[str]:
        return {clue for sense in self.senses for clue in clues(sense)} | self.corrected


def compare(
    entries: Sequence[Entry], file: str, filed: Sequence[Filed], as_new: bool
) -> list[Arrival]:
    """Return an `Arrival` for each entry, paired with its earlier version in `filed`, if any.

    Entries are matched by content, else by GUID, else by headword and meanings. With `as_new`,
    only content counts.
    """
    return _compare(entries, file, filed, as_new, {}, (), {})[0]


def _compare(
    entries: Sequence[Entry],
    file: str,
    filed: Sequence[Filed],
    as_new: bool,
    kept: Mapping[str, Said],
    used: Container[str],
    table: Mapping[str, Block],
) -> tuple[list[Arrival], list[Filed]]:
    """Return the arrivals, and the entries that this dictionary had and has no longer.

    `kept` has entries as they were imported, and `used` the IDs of the blocks that texts use
    among those of the lexicon, `table`.
    """
    arrivals = [Arrival(entry, _source(entry, file), _content(entry)) for entry in entries]
    same = Pairing([each.digest for each in filed], [each.digest for each in arrivals])
    same.by(str, repeated=True)
    # The entry as it now stands is what an export of it brings back.
    same.old = {position: _content(filed[position].entry) for position in same.old if same.new}
    for now, was in same.by(str, repeated=True).sources.items():
        arrivals[now].former, arrivals[now].unchanged = filed[was], True
    claimed = set(same.sources.values())
    olds = [each for position, each in enumerate(filed) if each.source and position not in claimed]
    gone = [] if as_new else _pair_changed(arrivals, olds, file, kept, used, table)
    rewritten = {id(each.former) for each in arrivals if not each.unchanged}
    _separate_sources(arrivals, {each.source for each in filed if id(each) not in rewritten})
    return arrivals, gone


def _pair_changed(
    arrivals: list[Arrival],
    olds: list[Filed],
    file: str,
    kept: Mapping[str, Said],
    used: Container[str],
    table: Mapping[str, Block],
) -> list[Filed]:
    news = [each for each in arrivals if not each.former]
    if not olds:
        return []

    def meaning(entry: Entry, former: Filed | None = None) -> _Meaning:
        said = (former and kept.get(former.digest)) or said_of(entry, entry.ws)
        names = list(former.senses) if former else []
        # The source may have made a correction that was made here too.
        corrected = meanings(pair for name in names for pair in table.get(name, ()))
        senses, guid = list(said.senses.values()), entry.details.get(GUID)
        return _Meaning(said.form, senses, names, guid, said.head, corrected)

    pairing = Pairing([meaning(e.entry, e) for e in olds], [meaning(e.entry) for e in news])
    everyone = dict(pairing.by(lambda each: each.identity).old)
    if any(each.identity for each in pairing.new.values()):
        pairing.old = {position: e for position, e in pairing.old.items() if not e.identity}
    _by_meaning(pairing)
    # A renamed file is the same dictionary if it has most of that one's entries.
    formers = [
        *(e.former for e in arrivals if e.former),
        *(olds[i] for i in pairing.sources.values()),
    ]
    met, had = (
        Counter(kept[e.digest].file for e in own if e.digest in kept) for own in (formers, olds)
    )
    files, sources = (
        {file, *(name for name in met if met[name] >= had[name])},
        {e.source for e in news},
    )
    own = {
        position
        for position, each in enumerate(olds)
        if (each.digest in kept and kept[each.digest].file in files)
        or each.source in sources
        or each.source == _source(each.entry, file)
    }
    pairing.old = {position: each for position, each in pairing.old.items() if position in own}
    pairing.by_likeness(
        lambda e: [*letter_pairs(e.form), *((c,) for c in e.clues)], 0.5, 0, _renamed
    )
    _by_elimination(pairing, used)
    for now, was in pairing.sources.items():
        news[now].former = olds[was]
    return [olds[i] for i in sorted(own & everyone.keys() - set(pairing.sources.values()))]


def _renamed(one: frozenset[Hashable], other: frozenset[Hashable]) -> float:
    """Return the likeness of two entries with other headwords, if they mean the same."""
    ours, theirs = (frozenset(f for f in each if isinstance(f, tuple)) for each in (one, other))
    return likeness(one, other) if overlap(ours, theirs) >= 0.5 else 0


def pair_senses(
    old: Mapping[str, Fields], new: Sequence[Fields], used: Container[str]
) -> dict[int, str]:
    """Return, by the position of each new sense of an entry, the ID of its earlier version."""

    def meaning(sense: Fields, *names: str) -> _Meaning:
        return _Meaning("", [sense], names, sense.get(f"{keys.SENSE}/{ID}", ""))

    names = list(old)
    pairing = Pairing([meaning(old[name], name) for name in names], list(map(meaning, new)))
    _by_meaning(pairing.by(lambda each: each.identity))
    # The only sense of an entry that was known again is that entry.
    _by_elimination(pairing, () if len(old) == len(new) == 1 else used)
    return {now: names[was] for now, was in pairing.sources.items()}


def _by_meaning(pairing: Pairing[_Meaning]) -> None:
    def values(each: _Meaning) -> list[Hashable]:
        return [(each.form, value) for _, value in each.details]

    def may_be_one(old: _Meaning, new: _Meaning) -> bool:
        return old.glosses == new.glosses or not (any(old.glosses) and any(new.glosses))

    pairing.by(lambda each: (each.form, each.details), repeated=True)
    pairing.by(lambda each: any(each.glosses) and (each.form, each.glosses))
    # Homographs with one gloss, or with none, are told apart by all else that they say.
    pairing.by_likeness(values, 0.3, fits=may_be_one)
    pairing.by_likeness(lambda each: [(each.form, c) for c in each.clues], 0.5, 0, overlap)


def _tells(detail: tuple[str, str]) -> bool:
    return detail[0] in (GLOSS, CATEGORY, f"{keys.SENSE}/{DEFINITION}")


def _by_elimination(pairing: Pairing[_Meaning], used: Container[str]) -> None:
    """Pair the last two with a form, unless that could give a text's word another's meaning."""
    left: defaultdict[str, tuple[list[int], ...]] = defaultdict(lambda: ([], []))
    for side, items in enumerate((pairing.old, pairing.new)):
        for position, each in items.items():
            left[each.form][side].append(position)
    for olds, news in left.values():
        for was, now in ((i, j) for i in olds[:20] for j in news[:20]):
            old, new = pairing.old.get(was), pairing.new.get(now)
            if old and new and not (old.identity and new.identity):
                before, after = (dict(filter(_tells, each.details)) for each in (old, new))
                is_safe = not (any(old.glosses) and any(name in used for name in old.names))
                # With another category or definition as well, it is another word.
                differing = sum(before[k] != after[k] for k in before.keys() & after.keys())
                is_safe &= differing < 2 or len(old.senses) != 1 or not old.form
                spelled = (
                    " ".join(sorted(g for each in e.glosses for g in each)) for e in (old, new)
                )
                is_typo = any(old.glosses) and SequenceMatcher(None, *spelled).ratio() >= 0.8  # type: ignore[call-overload]
                if is_typo or (is_safe and len(olds) == len(news) == 1):
                    pairing.join(was, now)


def _source(entry: Entry, file: str) -> str:
    return _hash(entry.details.get(GUID) or (file, entry.id))


def _separate_sources(arrivals: list[Arrival], taken: set[str]) -> None:
    """Give each entry a distinct `source`, since blocks that share one are read as one entry."""
    for position, arrival in enumerate(arrivals):
        if not arrival.unchanged:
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
