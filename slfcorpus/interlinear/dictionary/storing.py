"""Putting a dictionary into a lexicon, one block for each sense."""

from collections import Counter
from collections.abc import Container, Iterator, Mapping
from typing import NamedTuple

from slfcorpus.corpus import spelling
from slfcorpus.corpus.escapes import escape
from slfcorpus.corpus.language import Language
from slfcorpus.errors import Problem
from slfcorpus.interlinear._reconciling.fields import KEPT, TAKEN, Judge
from slfcorpus.interlinear.dictionary import _said, keys, model
from slfcorpus.interlinear.dictionary._allomorphs import (
    Variant,
    last_of,
    link_allomorphs,
    listed_variants,
    unlink,
)
from slfcorpus.interlinear.dictionary._revising import Revision, described, joined, used_entries
from slfcorpus.interlinear.dictionary._said import Said, said_of
from slfcorpus.interlinear.dictionary.extracting import filed_entries, stored_header
from slfcorpus.interlinear.dictionary.model import Dictionary, Entry, Sense, split_marks
from slfcorpus.interlinear.dictionary.placing import Places
from slfcorpus.interlinear.dictionary.versions import Arrival, _compare, _hash, _separate_sources
from slfcorpus.interlinear.model import TYPE
from slfcorpus.interlinear.nested import pack
from slfcorpus.store._kept import Kept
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
    problems: list[Problem] | None = None,
) -> Stored:
    """Add a dictionary's entries to the lexicon in one transaction, and return a `Stored`.

    `file`, the dictionary's file name, helps to recognize entries that have changed since an
    earlier import. `replace` takes what has changed in those, and says so in `problems`; `as_new`
    adds them as new entries.
    """
    dictionary.identify()
    problems = [] if problems is None else problems
    with language.corpus.transaction():
        filed, copies = filed_entries(language), Kept(language.store, language.id)
        kept, used = _said.load(copies), used_entries(language) if filed else set()
        arrivals, gone = _compare(
            dictionary.entries, file, filed, as_new, kept, used, language.lexicon.table()
        )
        said = {each.digest: said_of(each.entry, language.id, file) for each in arrivals}
        new = [each for each in arrivals if each.former is None]
        changed = [each for each in arrivals if each.former and not each.unchanged]
        known = _still_known(kept, {each.digest for each in filed})
        removed = [each for each in new if replace and each.digest in known]
        new = [each for each in new if not (replace and each.digest in known)]
        for arrival in removed:
            message = f"left out '{arrival.entry.form}', which was removed here"
            remedy = "To have it back, import without --replace."
            problems.append(Problem(KEPT, "note", message, file, arrival.entry.line, remedy))
        if not replace:
            # The entries that changed stay as they were, and so keep their codes.
            _separate_sources(new, {each.source for each in filed})
        met = 0
        if wanted := new + changed * replace:
            forms = [form for each in wanted for form in _forms(each.entry)]
            spelling.cover(language, Counter(split_marks(form)[1] for form in forms))
            judge = Judge(problems, "the source", None, True, file)
            met = _Writer(language, arrivals, kept | said, used, judge).store(wanted)
            header, old = dict(keys.pairs_for(dictionary.header, "")), stored_header(language)
            if header:
                language.metadata[keys.HEADER] = pack(old | header | ({} if replace else old))
        # Only what this import stores goes if it is undone, so the rest is another batch.
        batch, stored = _hash([*said]), {each.digest for each in wanted}
        for each in arrivals:
            own = batch if each.digest in stored else "found " + batch if each.unchanged else ""
            said[each.digest] = said[each.digest]._replace(batch=known.get(each.digest, own))
        _said.keep(copies, {e.digest: kept[e.digest] for e in filed if e.digest in kept} | said)
        for lost in gone if replace else ():
            message = f"{described(language, next(iter(lost.senses)))} is no longer in this file"
            message += "; it is kept"
            remedy = "If it became another entry, use `slf lex merge`; or else `slf lex remove`."
            problems.append(Problem("gone", "warning", message, file, None, remedy))
    differing = [] if replace else [each.entry for each in changed]
    unchanged = len(arrivals) - len(new) - len(changed)
    return Stored(len(new), met, len(changed) * replace, unchanged, differing)


def _still_known(kept: Mapping[str, Said], stored: set[str]) -> dict[str, str]:
    """Return the batch of each entry that was imported, whether or not it is `stored` still.

    A batch of which nothing is left may have been undone, and so does not count.
    """
    alive = {kept[digest].batch for digest in stored & kept.keys()} - {""}
    return {digest: each.batch for digest, each in kept.items() if each.batch in alive}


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
    def __init__(
        self,
        language: Language,
        arrivals: list[Arrival],
        said: Mapping[str, Said],
        used: Container[str],
        judge: Judge,
    ) -> None:
        self._language, self._said, self._used, self._judge = language, said, used, judge
        self._is_update = any(each.former for each in arrivals)
        self._places = Places(language, used, (a.entry for a in arrivals if not a.former))
        self._table, self._added = self._places.table, list[tuple[str, str]]()
        # The headword and the blocks that each ID of an entry or a sense leads to
        self._by_id: dict[str, tuple[str, list[str]]] = {}
        for arrival in arrivals:
            if arrival.former:
                self._register(arrival.entry, arrival.former.senses)

    def store(self, arrivals: list[Arrival]) -> int:
        """Store the entries, and return how many new ones were combined with an existing block."""
        had = set(self._table)
        doubtful = unlink(self._places, self._dropped(arrivals))
        # A headword has first claim to its form, and a variant comes before its minor entry.
        major = [each for each in arrivals if not each.entry.main_entry()]
        placed = [(each, self._entry(each)) for each in _in_order(major)]
        variants = []
        for arrival, names in placed:
            base = self._base(arrival)
            for form, type in arrival.entry.variants():
                if not (base and form in base.variants):
                    variants.append(Variant(form, type, arrival.entry.form, names))
                    self._variant(variants[-1])
        mains = {each.entry.id: main for each in arrivals if (main := each.entry.main_entry())}
        for arrival in (each for each in arrivals if each.entry.id in mains):
            main = last_of(arrival.entry.id, mains)
            if main in self._by_id:
                variants.append(Variant(arrival.entry.form, arrival.entry.type, *self._by_id[main]))
                self._variant(variants[-1])
            placed.append((arrival, self._entry(arrival)))
        for arrival, names in placed:
            self._parts(arrival, names)
        for block in list(self._table.values()):
            # A variant that was removed may have had senses.
            if (written := block.get("of")) and written in had and written not in self._table:
                self._table.add(written)
        for form, name in self._added:
            self._places.changed(form, name)
        link_allomorphs(self._places, variants)
        self._name_dropped(doubtful, variants)
        return sum(
            arrival.former is None and any(self._table[name].get(keys.JOINED) for name in names)
            for arrival, names in placed
        )

    def _dropped(self, arrivals: list[Arrival]) -> Iterator[Variant]:
        """Yield the variants that changed entries had, and may have no longer."""
        formers = [(each, each.former) for each in arrivals if each.former]
        listed = listed_variants(self._language) if formers else {}
        for arrival, former in formers:
            base, now = self._base(arrival), self._said[arrival.digest].variants
            for form in set(base.variants if base else ()).difference(now):
                yield Variant(form, "", former.entry.form, list(former.senses))
            if former.entry.main_entry():
                own = listed.get(split_marks(former.entry.form)[1], [])
                yield from (each for each in own if each.form == former.entry.form)

    def _name_dropped(self, names: list[str], variants: list[Variant]) -> None:
        """Warn of the variants that texts use, and that the dictionary no longer has so."""
        links = {(each.bare, sense) for each in variants for sense in each.senses}
        for name in names:
            form, canonical = self._language.form(name), self._table[name].get("cf") or ""
            if (form.text, canonical) not in links:
                message = (
                    f"it is no longer a variant of {described(self._language, canonical)} in this "
                    "file, but texts use it so; it is kept, and `slf lex variant` can change that"
                )
                self._judge.notes.append(("gone", message))
                self._judge.report(form)

    def _register(self, entry: Entry, senses: dict[str, Sense]) -> None:
        self._by_id[entry.id] = entry.form, list(senses)
        for name, sense in senses.items():
            if sense_id := sense.details.get(model.ID):
                self._by_id.setdefault(sense_id, (entry.form, [name]))

    def _base(self, arrival: Arrival) -> Said | None:
        return self._said.get(arrival.former.digest) if arrival.former else None

    def _entry(self, arrival: Arrival) -> list[str]:
        entry, places, said = arrival.entry, self._places, self._said[arrival.digest]
        senses = entry.numbered_senses() or [("0", Sense())]
        revision = Revision(self._language, arrival, self._base(arrival), said, self._judge)
        heirs = revision.heirs(self._used)
        form = split_marks(revision.form)[1] or keys.NO_HEADWORD
        # A person may have listed an affix with its hyphen.
        if form != entry.form and any(places.meet(entry.form, entry, s) for _, s in senses):
            form = entry.form
        placed, added = dict[str, Sense](), self._added
        for position, (number, sense) in enumerate(senses):
            if (name := heirs.get(position)) is None or revision.is_renamed:
                former, met = name, places.meet(form, entry, sense)
                name = met or places.add(form)
                added += [] if met else [(form, name)]
                fields = said.senses[number]
                # A sense that its dictionary had dropped may have such keys still.
                own = Block(p for p in self._table[name] if not p[0].startswith(keys.PREFIX))
                self._table[name][:] = own + (joined(fields, own) if met else [*fields.items()])
                if not former and self._is_update:
                    self._judge.notes.append((TAKEN, f"added {described(self._language, name)}"))
                    self._judge.report(entry.form, entry.line)
                if former:
                    revision.move(former, name, number, self._used)
            else:
                revision.update(name, number, self._used)
            block = self._table[name]
            if not position:
                if self._language.orthography.read(block.get("of") or name) != revision.form:
                    before, bare, after = split_marks(revision.form)
                    block.put(keys.MARKS, before + keys.SLOT + after if bare else "none")
                block += revision.head.items()
                block.put(keys.DIGEST, arrival.digest)
            block.put(keys.SOURCE, f"{arrival.source} {number}")
            placed[name] = sense
        self._register(entry, placed)
        return list(placed)

    def _variant(self, variant: Variant) -> None:
        form, type, canonical = variant.bare, variant.type, variant.senses[0]
        name = form and self._places.vacant(form)
        if name and name not in (canonical, self._table.get(canonical, Block()).get("of")):
            self._table.add(name, [*[(TYPE, escape(type))] * bool(type), ("cf", canonical)])

    def _parts(self, arrival: Arrival, names: list[str]) -> None:
        entry, base = arrival.entry, self._base(arrival)
        parts = [self._by_id[each][1][0] for each in entry.parts() if each in self._by_id]
        below, waiting = set[str](), list(parts)
        while waiting:
            if (part := waiting.pop()) not in below:
                below.add(part)
                waiting += (self._table.get(part, Block()).get("pp") or "").split()
        for name in names if below.isdisjoint(names) else ():
            block = self._table[name]
            old, new = block.get("pp"), " ".join(parts)
            is_ours = old and base and base.parts == entry.parts()
            if parts and not (block.get(keys.JOINED) or is_ours):
                block.put("pp", new)
                if old and old != new:
                    was, now = (" ".join(self._language.forms(e.split())) for e in (old, new))
                    judge = self._judge if base else self._judge.blind("theirs")
                    judge.takes("the 'pp'", was, was, now)
                    self._judge.report(entry.form, entry.line)
