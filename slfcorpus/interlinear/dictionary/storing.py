"""Putting a dictionary into a lexicon, one block for each sense."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from slfcorpus.corpus import spelling
from slfcorpus.corpus.escapes import escape
from slfcorpus.corpus.language import Language
from slfcorpus.interlinear import keys as text_keys
from slfcorpus.interlinear.dictionary import keys, model
from slfcorpus.interlinear.dictionary.extracting import filed_entries, stored_header
from slfcorpus.interlinear.dictionary.model import Dictionary, Entry, Sense, split_marks
from slfcorpus.interlinear.dictionary.placing import Places, inherit
from slfcorpus.interlinear.dictionary.versions import Arrival, compare
from slfcorpus.interlinear.model import CATEGORY, ENGLISH, GLOSS, TYPE, Item
from slfcorpus.interlinear.nested import pack
from slfcorpus.store.blocks import Block


class Stored(NamedTuple):
    """What `store_dictionary` did with a dictionary's entries.

    `added`, `replaced` and `unchanged` are counts. `joined` counts the added entries that were
    combined with an existing lexicon entry. `differing` lists the entries that have changed since
    an earlier import, and were left out.
    """

    added: int
    joined: int
    replaced: int
    unchanged: int
    differing: list[Entry]


def store_dictionary(
    language: Language,
    dictionary: Dictionary,
    file: str = "",
    *,
    replace: bool = False,
    as_new: bool = False,
) -> Stored:
    """Add a dictionary's entries to the lexicon in one transaction, and return a `Stored`.

    No key that came from a text or a person is changed. `file`, the dictionary's file name, helps
    to recognize entries that have changed since an earlier import. `replace` updates those, and
    `as_new` adds them as new entries.
    """
    dictionary.identify()
    with language.corpus.transaction():
        arrivals = compare(dictionary.entries, file, filed_entries(language), as_new)
        new = [each for each in arrivals if each.former is None]
        changed = [each for each in arrivals if each.former and not each.unchanged]
        joined = 0
        if wanted := new + changed * replace:
            forms = [form for each in wanted for form in _forms(each.entry)]
            spelling.cover(language, Counter(split_marks(form)[1] for form in forms))
            joined = _Writer(language, arrivals).store(wanted)
            header, old = dict(keys.pairs_for(dictionary.header, "")), stored_header(language)
            if header:
                language.metadata[keys.HEADER] = pack(old | header | ({} if replace else old))
    differing = [] if replace else [each.entry for each in changed]
    unchanged = len(arrivals) - len(new) - len(changed)
    return Stored(len(new), joined, len(changed) * replace, unchanged, differing)


def _forms(entry: Entry) -> list[str]:
    return [entry.form, *(form for form, _ in entry.variants())]


def _in_order(arrivals: list[Arrival]) -> Iterator[Arrival]:
    """Yield entries with homographs together: free forms before affixes, then by their numbers.

    The first of each group gets the ID without a sense designator.
    """

    def rank(arrival: Arrival) -> tuple[bool, int, str]:
        number = arrival.entry.details.get(model.HOMOGRAPH)
        return any(split_marks(arrival.entry.form)[::2]), len(number), number

    alike: dict[str, list[Arrival]] = {}
    for arrival in arrivals:
        alike.setdefault(split_marks(arrival.entry.form)[1], []).append(arrival)
    return (arrival for group in alike.values() for arrival in sorted(group, key=rank))


class _Writer:
    def __init__(self, language: Language, arrivals: list[Arrival]) -> None:
        self._language = language
        self._places = Places(language)
        self._table = self._places.table
        self._by_id: dict[str, str] = {}
        for arrival in arrivals:
            if arrival.former:
                self._register(arrival.entry, arrival.former.senses)

    def store(self, arrivals: list[Arrival]) -> int:
        """Store the entries, and return how many new ones were combined with an existing block."""
        # A headword has first claim to its form, and a variant comes before its minor entry.
        major = [each for each in arrivals if not each.entry.main_entry()]
        placed = [(each, self._entry(each)) for each in _in_order(major)]
        for arrival, names in placed:
            for form, type in arrival.entry.variants():
                self._variant(form, type, names[0])
        for arrival in arrivals:
            if main := arrival.entry.main_entry():
                if main in self._by_id:
                    self._variant(arrival.entry.form, arrival.entry.type, self._by_id[main])
                placed.append((arrival, self._entry(arrival)))
        for arrival, names in placed:
            self._parts(arrival.entry, names)
        return sum(
            arrival.former is None and any(self._table[name].get(keys.JOINED) for name in names)
            for arrival, names in placed
        )

    def _register(self, entry: Entry, senses: dict[str, Sense]) -> None:
        self._by_id[entry.id] = next(iter(senses))
        for name, sense in senses.items():
            if sense_id := sense.details.get(model.ID):
                self._by_id.setdefault(sense_id, name)

    def _entry(self, arrival: Arrival) -> list[str]:
        entry, places = arrival.entry, self._places
        senses = entry.numbered_senses() or [("0", Sense())]
        inherited = self._vacate(arrival, [sense for _, sense in senses])
        form = split_marks(entry.form)[1] or keys.NO_HEADWORD
        # A person may have listed an affix with its hyphen.
        if form != entry.form and any(places.meet(entry.form, entry, s) for _, s in senses):
            form = entry.form
        placed: dict[str, Sense] = {}
        for position, (number, sense) in enumerate(senses):
            name, own = inherited.get(position, (None, False))
            if name is None:
                met = places.meet(form, entry, sense)
                name, own = met or places.add(form), not met
            block = self._table[name]
            self._sense(block, entry, sense, own)
            if not position:
                block += self._head(entry, self._language.orthography.read(block.get("of") or name))
                block.put(keys.DIGEST, arrival.digest)
            block.put(keys.SOURCE, f"{arrival.source} {number}")
            placed[name] = sense
        self._register(entry, placed)
        return list(placed)

    def _vacate(self, arrival: Arrival, senses: list[Sense]) -> dict[int, tuple[str, bool]]:
        """Remove the dictionary keys from the blocks of the entry's previous version.

        Return the blocks to reuse, by the new sense's position: each one's ID, and whether the
        dictionary created it.
        """
        former = arrival.former
        if former is None:
            return {}
        heirs = inherit(former, senses) if former.entry.form == arrival.entry.form else {}
        reused = {i: (name, not self._table[name].get(keys.JOINED)) for i, name in heirs.items()}
        for name in former.senses:
            block = self._table[name]
            block[:] = [pair for pair in block if not pair[0].startswith(keys.PREFIX)]
            if name in heirs.values():
                block.put(keys.SOURCE, arrival.source)
        return reused

    def _sense(self, block: Block, entry: Entry, sense: Sense, own: bool) -> None:
        """Write a sense into a block.

        Unless the dictionary created the block (`own`), its gloss, category and type are kept.
        """
        glosses = list(sense.glosses) or _main_definition(sense)
        main = min(glosses, key=lambda gloss: gloss.lang not in ENGLISH).lang if glosses else ""
        items = [Item(TYPE, entry.type), Item(CATEGORY, sense.category), *glosses]
        given = (item for item in items if item.value)
        pairs = text_keys.pairs_for(given, text_keys.ENTRY_RESERVED, [(GLOSS, main)])
        if own:
            block[:] = [pair for pair in block if not keys.is_shared(pair[0])] + pairs
        else:
            block += [(keys.PREFIX + key, value) for key, value in pairs if block.get(key) != value]
            block.put(keys.JOINED, "yes")
        if glosses and not sense.glosses:
            block.put(keys.GLOSSED, "no")
        if main not in ("", model.DEFAULT_LANGUAGE):
            block.put(keys.LANG, escape(main))
        block += keys.pairs_for(sense.details, keys.SENSE)

    def _head(self, entry: Entry, written: str) -> Iterator[tuple[str, str]]:
        if written != entry.form:
            before, form, after = split_marks(entry.form)
            yield keys.MARKS, before + keys.SLOT + after if form else "none"
        if entry.ws not in ("", self._language.id):
            yield keys.WS, escape(entry.ws)
        if entry.id != entry.usual_id:
            yield keys.ID, escape(entry.id)
        yield from keys.pairs_for(entry.details, keys.ENTRY)

    def _variant(self, headword: str, type: str, canonical: str) -> None:
        form = split_marks(headword)[1]
        name = form and self._places.vacant(form)
        if name and name not in (canonical, self._table.get(canonical, Block()).get("of")):
            self._table.add(name, [*[(TYPE, escape(type))] * bool(type), ("cf", canonical)])

    def _parts(self, entry: Entry, names: list[str]) -> None:
        parts = [self._by_id[each] for each in entry.parts() if each in self._by_id]
        below, waiting = set[str](), list(parts)
        while waiting:
            if (part := waiting.pop()) not in below:
                below.add(part)
                waiting += (self._table.get(part, Block()).get("pp") or "").split()
        for name in names if below.isdisjoint(names) else ():
            block = self._table[name]
            if parts and not block.get(keys.JOINED):
                block.put("pp", " ".join(parts))


def _main_definition(sense: Sense) -> list[Item]:
    """Return a definition, preferably English, as the gloss of a sense that has none.

    WeSay means its definitions to be used so.
    """
    found = sorted(sense.definitions, key=lambda pair: pair[0] not in ENGLISH)
    return [Item(GLOSS, text, lang) for lang, text in found[:1]]
