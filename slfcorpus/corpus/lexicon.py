"""The lexicon: entries by form, and the relations between them."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, cast

import orjson

import slfcorpus
from slfcorpus.corpus._arguments import expect
from slfcorpus.corpus.documents import ENTRY_KEYS, Table
from slfcorpus.corpus.forms import DESIGNATOR, Form, reading_key
from slfcorpus.corpus.graph import descend
from slfcorpus.corpus.records import Record, read_value, stored_value
from slfcorpus.errors import ConflictError, CycleError, FormatError, NotFoundError
from slfcorpus.store._faults import go_past
from slfcorpus.store.blocks import Block
from slfcorpus.store.derived import SortedLines

if TYPE_CHECKING:
    from slfcorpus.corpus.language import Language

LINKS = ("cf", "of", "pp")


def parse_lexicon(data: bytes, file: str) -> Table:
    return Table(data, file, ENTRY_KEYS)


class Entry(Record):
    """An entry of the lexicon: a mapping of its keys, with its relations as properties.

    `gloss`, `category`, `parts`, `type` and `note` stand for the keys `g`, `c`, `pp`, `ty` and `n`.

    >>> import slfcorpus
    >>> entry = slfcorpus.Corpus("sample-corpus")["deu"].lexicon["Tages"]
    >>> entry.gloss, entry["c"], entry.parts
    ('of the day', 'N.GEN', ['Tag', '-es'])
    """

    _known = ENTRY_KEYS

    def __init__(self, lexicon: "Lexicon", stored: str) -> None:
        super().__init__(lexicon.language.store, lexicon.item, parse_lexicon, stored)
        self._lexicon = lexicon
        self._language = lexicon.language

    @property
    def block(self) -> Block:
        """The keys and values as stored. Do not change it."""
        return self._lexicon.block(self._name) or Block([("id", self._name)])

    @property
    def form(self) -> Form:
        """The entry's form, with its sense number if it has one."""
        return self._language.form(self._name)

    @property
    def gloss(self) -> str | None:
        """Its main gloss; failing that, its canonical form's, or those of its morphs joined."""
        with self._store.reading():
            return slfcorpus._Analyser.of(self._language).analyse(self._name).word_gloss

    @property
    def parts(self) -> list[Form]:
        """The forms that its `pp` lists."""
        return self._lexicon.parts(self.form)

    @property
    def canonical(self) -> Form:
        """The form that this one is a variant of, or else the form itself."""
        return self._lexicon.canonical(self.form)

    @property
    def variants(self) -> list[Form]:
        """The forms that are variants of this one."""
        return self._lexicon.variants(self.form)

    @property
    def senses(self) -> list[Form]:
        """Its numbered senses, such as `crane.1`."""
        return self._lexicon.senses(self.form)

    @property
    def wholes(self) -> list[Form]:
        """The forms that this is a part of, at any depth."""
        return self._lexicon.wholes(self.form)

    def _read(self, key: str, stored: str) -> str:
        if key == "id" or key in LINKS:
            return " ".join(self._language.forms(stored.split()))
        return read_value(stored)

    def _write(self, key: str, value: str) -> str | None:
        if key not in LINKS:
            return stored_value(value)
        several = key == "pp" and not isinstance(value, Form)
        return " ".join(self._language.spell(value.split() if several else [value]))

    def _check(self, block: Block) -> None:
        said = {key for key, _ in block if not key.startswith(("#", "conflict:"))}
        if block.get("cf") and (extra := said - {"id", "cf", "ty"}):
            raise FormatError(
                f"the variant '{self.form}' cannot have '{min(extra)}'",
                remedy="Put that on its canonical form.",
            )
        for key in LINKS:
            self._lexicon.follow([self._name], key, {self._name: block})


class Lexicon(Mapping[str, Entry]):
    """A language's entries by form, which may be given in Unicode or in keystrokes.

    `del lexicon[form]` removes an entry. The methods for relations also take forms without one.
    """

    def __init__(self, language: "Language") -> None:
        self.language = language
        self.item: str = f"{language.id}/lexicon"
        self._store = language.store

    def __repr__(self) -> str:
        return f"<Lexicon of {self.language.id}>"

    def __getitem__(self, form: str) -> Entry:
        with self._store.reading():
            for each in self.language.resolve(form, in_texts=False):
                if self.block(each.stored):
                    return Entry(self, each.stored)
        raise NotFoundError(f"there is no entry for '{form}'", self._store.label(self.item))

    def __iter__(self) -> Iterator[Form]:
        with self._store.reading():
            return iter(self.language.forms(self.table()))

    def __len__(self) -> int:
        return len(self.table())

    def add(self, form: str, **fields: str) -> Entry:
        """Create and return an entry, as in `add("Käfer", gloss="beetle")`. A sense needs `of`."""
        expect(form, "form", str)
        with self._store.transaction():
            ending = DESIGNATOR.search(form) if "of" in fields else None
            if ending and not isinstance(form, Form):
                stored = self.language.spell([form[: ending.start()]])[0] + ending[0]
            else:
                [stored] = self.language.spell([form])
            if not form or self.block(stored):
                message = f"'{form}' already has an entry" if form else "a form cannot be empty"
                raise ConflictError(message, self._store.label(self.item))
            entry = Entry(self, stored)
            entry.change(fields)
            return entry

    def __delitem__(self, form: str) -> None:
        with self._store.transaction():
            found = self[form].form
            users: list[str] = [*self.language.forms(self.linking_to(found.stored, "cf"))]
            if self.orthographic(found.stored):
                users += self.language.forms(self.linking_to(found.stored, "pp"))
                users += map(str, self.language.index.locations([found.stored]))
            if users:
                raise ConflictError(
                    f"'{found}' is still used by {', '.join(users[:5])}",
                    self._store.label(self.item),
                    remedy="Change those first.",
                )
            del self._store.edit(self.item, parse_lexicon)[found.stored]

    def canonical(self, form: str) -> Form:
        """Return the end of the form's chain of `cf` links; the form itself if it has none."""
        with self._store.reading():
            return self.language.form(self.follow([self._stored(form)], "cf")[-1])

    def parts(self, form: str) -> list[Form]:
        """Return the forms that the entry's `pp` lists."""
        with self._store.reading():
            stored = self._stored(form)
            self.follow([stored], "pp")
            return self.language.forms(self.links(stored, "pp"))

    def variants(self, form: str) -> list[Form]:
        """Return the forms whose chain of `cf` links passes through this one."""
        return self._inverse(form, "cf")

    def senses(self, form: str) -> list[Form]:
        """Return the form's numbered senses, such as `crane.1`."""
        return self._inverse(form, "of")

    def wholes(self, form: str) -> list[Form]:
        """Return the forms that this is a part of, or a part of a part."""
        return self._inverse(form, "pp")

    # What follows works on stored forms.

    def table(self) -> Table:
        """Return the whole lexicon as stored. Do not change it."""
        return self._store.load(self.item, parse_lexicon)

    def block(self, stored: str) -> Block | None:
        """Return the stored form's entry as stored, or None. Do not change it."""
        if self._store.is_changed(self.item):
            return self.table().get(stored)
        if (table := self._store.at_hand(self.item)) is not None:
            return cast(Table, table).get(stored)
        with self._store.reading():
            known: dict[str, Block | None] = self._store.remember(
                ("derived", self.item, "blocks"), dict
            )
            if stored not in known:
                row = self._lookup().get("id:" + stored)
                line, pairs = orjson.loads(row) if row else (None, ())
                known[stored] = Block(map(tuple, pairs), line) if row else None
            return known[stored]

    def entry_for(self, stored: str) -> str | None:
        """Return the ID of the stored form's entry, which may be typed with other keystrokes."""
        if self.block(stored):
            return stored
        spellings = self.spellings(self.language.orthography.read(stored))
        return next((each for each in spellings if not self.orthographic(each)), None)

    def orthographic(self, stored: str) -> str | None:
        """Return the stored form that a sense is written as; None for a form that is no sense."""
        if stored not in self.irregular_senses() and not DESIGNATOR.search(stored):
            return None
        chain = self.follow([stored], "of")
        return chain[-1] if len(chain) > 1 else None

    def irregular_senses(self) -> set[str]:
        """Return the IDs of the senses that do not end in a number such as `.1`."""
        return self._store.remember(("derived", self.item, "senses"), self._irregular_senses)

    def spellings(self, reading: str) -> list[str]:
        """Return the stored forms in the lexicon that read as this Unicode text."""
        orthography = self.language.orthography
        with self._store.reading():
            if self._store.is_changed(self.item):
                # A form stored as it would be spelled now needs no table, which would be rebuilt.
                spelled = orthography.spell(reading)
                if spelled in self.table():
                    return [spelled]
            found = (self._lookup().get(reading_key(reading)) or "").split()
            itself = orthography.read_sense(reading) == reading and bool(self.block(reading))
            return found + [reading] * itself

    def links(self, stored: str, key: str) -> list[str]:
        """Return the stored forms that an entry's `cf`, `of` or `pp` names."""
        block = self.block(stored)
        return ((block and block.get(key)) or "").split()

    def linking_to(self, stored: str, key: str) -> list[str]:
        """Return the IDs of the entries whose `cf`, `of` or `pp` names this stored form."""
        with self._store.reading():
            return (self._lookup().get(f"{key}:{stored}") or "").split()

    def follow(
        self, roots: list[str], key: str, changed: Mapping[str, Block] | None = None
    ) -> list[str]:
        """Return the roots and all that `key` leads to from them, as if `changed` were saved."""

        def links(stored: str) -> list[str]:
            if changed and stored in changed:
                return (changed[stored].get(key) or "").split()
            return self.links(stored, key)

        return descend(roots, links, lambda path: self._cycle(key, path))

    def follow_back(self, roots: list[str], key: str) -> list[str]:
        """Return the roots and the entries from which `key` leads to them, in any steps."""
        return descend(
            roots, lambda form: self.linking_to(form, key), lambda p: self._cycle(key, p[::-1])
        )

    def _take_formless(self, theirs: "Lexicon", base: "Lexicon | None" = None) -> None:
        """Add the entries without an ID that `theirs` has gained, and drop those it has lost."""
        ours, other = self.table().formless, theirs.table().formless
        was = [block for _, block in base.table().formless] if base else []
        known, kept = was + [block for _, block in ours], [block for _, block in other]
        merged = [pair for pair in ours if pair[1] in kept or pair[1] not in was]
        merged += [pair for pair in other if pair[1] not in known]
        if merged != ours:
            self._store.edit(self.item, parse_lexicon).formless = merged

    def _with_lemma(self, headword: str) -> list[str]:
        """Return the entries whose `lemma` is this headword, whatever marks either has."""
        return self.linking_to(_lemma_key(headword), "lemma")

    def _stored(self, form: str) -> str:
        return self.language.resolve(form, in_texts=False)[0].stored

    def _inverse(self, form: str, key: str) -> list[Form]:
        with self._store.reading():
            return self.language.forms(self.follow_back([self._stored(form)], key)[1:])

    def _cycle(self, key: str, path: list[str]) -> None:
        block = self.block(path[0])
        names = [self.language.orthography.read_sense(stored) for stored in path]
        line = (block and block.line_of(key)) or None
        go_past(CycleError(key, names, self._store.label(self.item), line))

    def _irregular_senses(self) -> set[str]:
        if self._store.is_changed(self.item):
            return set(_irregular_senses(self.table()))
        return set((self._lookup().get("senses") or "").split())

    def _lookup(self) -> SortedLines:
        """Entries, inverse links and readings, so that a lookup need not parse the lexicon."""
        return self.language._table("lexicon", [self.item], self._rows)

    def _rows(self) -> Iterator[tuple[str, str]]:
        table = self.table()
        inverse: dict[str, dict[str, None]] = {}
        targets: set[str] = set()
        for stored, block in table.items():
            yield "id:" + stored, orjson.dumps((block.line, list(block))).decode()
            for key, value in block:
                for target in value.split() if key in LINKS else ():
                    inverse.setdefault(f"{key}:{target}", {})[stored] = None
                    targets.add(target)
            if lemma := block.get("lemma"):
                inverse.setdefault(f"lemma:{_lemma_key(read_value(lemma))}", {})[stored] = None
        yield from ((key, " ".join(sources)) for key, sources in inverse.items())
        yield from self.language.orthography.readings([*table, *sorted(targets - table.keys())])
        yield "senses", " ".join(_irregular_senses(table))


def _lemma_key(headword: str) -> str:
    return reading_key(headword.strip("-‐=~*"))


def _irregular_senses(table: Table) -> list[str]:
    return [
        name for name, block in table.items() if block.get("of") and not DESIGNATOR.search(name)
    ]
