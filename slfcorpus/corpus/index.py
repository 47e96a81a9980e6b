"""The token index: which sentences each form occurs in."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import TYPE_CHECKING

from slfcorpus.corpus import postings
from slfcorpus.corpus.forking import can_fork, meanwhile
from slfcorpus.corpus.forms import Form, reading_key
from slfcorpus.corpus.location import Location
from slfcorpus.errors import NotFoundError
from slfcorpus.progress import tracked
from slfcorpus.store._held import HeldError
from slfcorpus.store.derived import Derived, SortedLines
from slfcorpus.store.names import id_order

if TYPE_CHECKING:
    from slfcorpus.corpus.language import Language

_MOST_TEXTS_TO_PATCH = 20
_FEWEST_TEXTS_TO_SHARE = 100


class TokenIndex(Mapping[str, list[Location]]):
    """A read-only mapping from each form in a language's texts to the sentences that hold it.

    `index[form]` takes a form in Unicode or keystrokes, and returns a list of `Location`s in order.
    It raises `NotFoundError` if no text has the form. Iterating yields `Form`s, punctuation
    included. Every use first brings the index up to date with the texts.
    """

    def __init__(self, language: "Language") -> None:
        self._language = language
        self._store = language.store
        self._item = f"{language.id}/index"
        self._folder = f"{language.id}/txt"
        self._index = Derived(self._store, f"{language.id}.index", self._item)

    def __repr__(self) -> str:
        return f"<TokenIndex of {self._language.id}>"

    def __getitem__(self, form: str) -> list[Location]:
        with self._store.reading():
            found = self.locations(each.stored for each in self._language.resolve(form))
        if not found:
            raise NotFoundError(f"'{form}' occurs in no text of {self._language.id}")
        return found

    def __iter__(self) -> Iterator[Form]:
        with self._store.reading():
            return iter(self._language.forms(self.stored_forms()))

    def __len__(self) -> int:
        return len(self.stored_forms())

    def stored_forms(self) -> list[str]:
        """Return every distinct token of the texts in keystrokes, punctuation included."""
        with self._store.reading():
            return list(self._table())

    def locations(self, stored_forms: Iterable[str]) -> list[Location]:
        """Return the locations of the sentences that hold any of these stored forms, in order."""
        return self.in_order(self.written_locations(stored_forms))

    def written_locations(self, stored_forms: Iterable[str]) -> set[str]:
        """Return the sentences that hold any of these stored forms, as strings like `2.1`.

        Sets of these are quicker to intersect than `Location`s.
        """
        with self._store.reading():
            table = self._table()
            written = {each for form in stored_forms for each in (table.get(form) or "").split()}
        has_words = next(iter(written), "").count(".") > 1
        return {each.rpartition(".")[0] for each in written} if has_words else written

    @staticmethod
    def in_order(written: Iterable[str]) -> list[Location]:
        """Return strings like `2.1` as `Location`s, sorted by text and then by sentence."""
        found = [Location(part[0], int(part[1])) for part in (w.split(".") for w in written)]
        return sorted(found, key=lambda location: (id_order(location.text), location.sentence))

    def starting_with(self, stored: str) -> list[str]:
        """Return the stored forms in the texts that begin with the keystrokes `stored`."""
        with self._store.reading():
            return [form for form, _ in self._table().starting_with(stored)]

    def spellings(self, reading: str) -> list[str]:
        """Return the stored forms in the texts whose Unicode reading is `reading`."""
        with self._store.reading():
            found = (self._reading_table().get(reading_key(reading)) or "").split()
            itself = self._language.orthography.read_sense(reading) == reading
            return found + [reading] * (itself and self._table().get(reading) is not None)

    @property
    def version(self) -> str:
        """A string that changes whenever a text does."""
        self.refresh()
        return self._index.version

    def refresh(self) -> None:
        """Bring the `index` file up to date."""
        with self._store.reading():
            self._table()

    def rebuild(self, word_locations: bool = False) -> int:
        """Rebuild the `index` file from all the texts, and return the number of forms in it.

        With `word_locations`, locations are written `text.sentence.word`, as Selkie needs them.
        """
        with self._store.transaction():
            stamps = self._store.stamps(self._folder)
            # Marking the item as changed keeps the table in memory until the commit.
            self._store.write(self._item, b"")
            self._index.rebuild(stamps, lambda: self._build(word_locations))
            return self.dump().count(b"\n")

    def dump(self) -> bytes:
        """Return the content of an up-to-date `index` file, as bytes."""
        with self._store.reading():
            return self._table().data[:]

    def stage(self) -> None:
        """Add the current index to the transaction that is being committed."""
        self._store.write(self._item, self.dump())
        self._index.committing()

    def _table(self) -> SortedLines:
        return self._store.remember(
            ("derived", self._item),
            lambda: self._index.table(self._store.stamps(self._folder), self._update),
        )

    def _update(self, old: SortedLines | None, changed: set[str]) -> bytes:
        head = b""
        with suppress(HeldError):
            head = old.data[:4096] if old else (self._store.shelf.read(self._item) or b"")[:4096]
        word_locations = postings.has_word_locations(head)
        if old is None or len(changed) > _MOST_TEXTS_TO_PATCH:
            return self._build(word_locations)
        texts = sorted((name.rpartition("/")[2] for name in changed), key=id_order)
        return postings.patch(old, {text: self._collect([text], word_locations) for text in texts})

    def _build(self, word_locations: bool) -> bytes:
        texts = self._store.ids(self._folder)
        if len(texts) < _FEWEST_TEXTS_TO_SHARE or not can_fork():
            return postings.drain(self._collect(tracked(texts, "Indexing"), word_locations))
        half = len(texts) // 2
        with meanwhile(lambda: dict(self._collect(texts[half:], word_locations))) as rest:
            return postings.drain(
                self._collect(tracked(texts[:half], "Indexing"), word_locations), rest()
            )

    def _collect(self, texts: Iterable[str], word_locations: bool) -> postings.Postings:
        def lines(text: str) -> list[bytes]:
            name = f"{self._folder}/{text}"
            return postings.word_lines(self._store.read(name) or b"", self._store.label(name))

        return postings.collect(((text, lines(text)) for text in texts), word_locations)

    def _reading_table(self) -> SortedLines:
        def rows() -> Iterable[tuple[str, str]]:
            orthography, table = self._language.orthography, self._table()
            is_plain = not orthography.romanization and table.data.find(b"\\") < 0
            return () if is_plain else orthography.readings(table)

        return self._language._table("readings", [], rows, of_texts=True)
