"""The corpus: a lazy mapping of languages over a directory, zip or itemized JSON."""

import os
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, suppress
from pathlib import Path
from typing import Self

from slfcorpus.corpus._arguments import expect
from slfcorpus.corpus.language import Language, parse_langs
from slfcorpus.corpus.roms import Romanizations
from slfcorpus.errors import ConflictError, FormatError, NotFoundError, Problem
from slfcorpus.store._faults import tolerating
from slfcorpus.store.names import check_new_id
from slfcorpus.store.shelves import Directory, Memory, storage_error
from slfcorpus.store.store import Store


def _unpack(path: Path) -> Memory:
    from slfcorpus.store import itemized, zipped

    try:
        return Memory((zipped if zipped.is_zip(path) else itemized).load(path))
    except OSError as error:
        raise storage_error(error, path) from None


class Corpus(Mapping[str, Language]):
    """A corpus folder, zip or itemized JSON file, as a mapping of its languages by ID.

    A folder's files are read when they are needed, and again if they change. With `create`, a
    missing or empty folder is an empty corpus, which the first change writes. `path` is where it
    is, and `roms` has its romanizations.

    >>> import slfcorpus
    >>> corpus = slfcorpus.Corpus("sample-corpus")
    >>> corpus["deu"]
    <Language deu>
    """

    def __init__(self, path: str | os.PathLike[str], create: bool = False) -> None:
        self._open(path)
        if self.store.stamp("langs"):
            return
        if not self.path.exists():
            if not create:
                remedy = "Check the path, or make one with `slf init` or `slf import`."
                raise NotFoundError("there is no such corpus", str(path), remedy=remedy)
        elif not create or any(not name.startswith(".") for name in os.listdir(self.path)):
            # Another program may be in the middle of creating it.
            self.store.recover()
            if not self.store.stamp("langs"):
                message = "this folder is not a corpus: it has no 'langs' file"
                remedy = "Check the path, or make it one with `slf init`."
                raise NotFoundError(message, str(path), remedy=remedy)

    @classmethod
    def init(
        cls,
        path: str | os.PathLike[str],
        lang: str | None = None,
        name: str | None = None,
        dry_run: bool = False,
    ) -> Self:
        """Make a corpus, perhaps with a language, leaving any other files in the folder alone."""
        expect(path, "path", str, os.PathLike)
        if os.path.isfile(path):
            raise ConflictError("this is not a folder", str(path), remedy="Choose another name.")
        corpus = cls.__new__(cls)
        corpus._open(path)
        with corpus.dry_run() if dry_run else corpus.transaction():
            if corpus.store.stamp("langs"):
                raise ConflictError("this is already a corpus", str(path))
            corpus.store.write("langs", b"")
            if lang:
                corpus.add(lang, name)
        return corpus

    @classmethod
    def _of_items(cls, items: Mapping[str, bytes], path: Path) -> Self:
        """Return a read-only corpus of these items, as if it lay at `path`."""
        corpus = cls.__new__(cls)
        corpus._open(path, Memory(items))
        return corpus

    def _open(self, path: str | os.PathLike[str], shelf: Memory | None = None) -> None:
        expect(path, "path", str, os.PathLike)
        self.path = path = Path(path)
        shelf = shelf or (_unpack(path) if os.path.isfile(path) else None)
        self.store = Store(shelf or Directory(path), path)
        self.store.before_commit = self._complete_change
        self.roms = Romanizations(self.store)
        self._languages: dict[str, Language] = {}
        self.store.recover()

    def __repr__(self) -> str:
        return f"Corpus({str(self.path)!r})"

    def __reduce__(self) -> tuple[object, ...]:
        """A copy opens the same files, since locks cannot be copied."""
        return Corpus, (self.path, True)

    def __getitem__(self, language_id: str) -> Language:
        if language_id not in self:
            raise NotFoundError(
                f"there is no language '{language_id}'",
                self.store.label("langs"),
                remedy=f"The corpus has: {', '.join(self) or 'none'}.",
            )
        return self._language(language_id)

    def __contains__(self, language_id: object) -> bool:
        return language_id in self.store.load("langs", parse_langs)

    def __iter__(self) -> Iterator[str]:
        return iter(list(self.store.load("langs", parse_langs)))

    def __len__(self) -> int:
        return len(self.store.load("langs", parse_langs))

    @property
    def langs(self) -> Self:
        """The languages by ID, which is the corpus itself."""
        return self

    def add(self, language_id: str, name: str | None = None, **fields: str) -> Language:
        """Create and return a language, as in `add("deu", "German", rom="german")`."""
        expect(language_id, "language_id", str)
        with self.store.transaction():
            strays = [folder for folder in self.store.shelf.folders() if folder != language_id]
            check_new_id(language_id, "language", [*self, *strays])
            if "rom" in fields:
                self.roms[fields["rom"]]
            language = self._language(language_id)
            language.metadata.change({"name": name or language_id, **fields})
            for item in (language.toc.item, language.lexicon.item):
                if not self.store.stamp(item):
                    self.store.write(item, b"")
            return language

    def __delitem__(self, language_id: str) -> None:
        """Delete a language with all its items. Other files in its folder remain."""
        with self.store.transaction():
            prefix = self[language_id].id + "/"
            for name in self.store.names():
                if name.startswith(prefix):
                    self.store.write(name, None)
            del self.store.edit("langs", parse_langs)[language_id]

    def transaction(self) -> AbstractContextManager[None]:
        """Return a context whose changes are all saved at its end, or after an error none."""
        return self.store.savepoint()

    def dry_run(self) -> AbstractContextManager[None]:
        """Return a context in which changes can be made and read, but are never saved."""
        return self.store.rehearsal()

    def reading(self) -> AbstractContextManager[object]:
        """Return a context in which reads see one state, and are quicker; other writers wait."""
        return self.store.reading()

    def tolerant(self, problems: list[Problem]) -> AbstractContextManager[None]:
        """Return a context in which reads pass over a faulty line, as the commands do.

        A warning is appended to `problems` each time. A transaction within it still refuses.
        """
        return tolerating(problems)

    def _language(self, language_id: str) -> Language:
        if language_id not in self._languages:
            self._languages[language_id] = Language(self, language_id)
        return self._languages[language_id]

    def _complete_change(self) -> None:
        changed = self.store.changed
        if changed and not self.store.stamp("langs"):
            self.store.write("langs", b"")
        indexed = {n.split("/")[0] for n in changed if "/txt/" in n or n.endswith("/index")}
        for language_id in sorted(indexed):
            # A malformed text must not block a change to another; the next lookup reports it.
            with suppress(FormatError):
                if language_id in self:
                    self[language_id].index.stage()
