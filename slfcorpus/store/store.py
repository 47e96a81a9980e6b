"""A consistent, lazy view of the items, and transactions over them."""

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any, Protocol, TypeVar, cast

from slfcorpus.errors import ConflictError, FormatError, StorageError
from slfcorpus.store._faults import faults_met, tolerating
from slfcorpus.store._held import HeldError, unless_held
from slfcorpus.store._portable import check_storable
from slfcorpus.store.history import History, Record
from slfcorpus.store.journal import Journal
from slfcorpus.store.locks import locked
from slfcorpus.store.names import (
    LANGUAGE_ITEMS,
    PRIVATE,
    id_order,
    is_item,
    is_language_id,
    is_sync_copy,
)
from slfcorpus.store.shelves import UNTRUSTED, Directory, Shelf, storage_error

_PARSED_ITEMS_KEPT = 64
_NOTHING = nullcontext()


class _Rehearsed(Exception):
    pass


class Document(Protocol):
    def dump(self) -> bytes: ...


T = TypeVar("T")
D = TypeVar("D", bound=Document)


class Store:
    """A corpus's items, each parsed on first use and again only when it has changed.

    Within `reading`, what is read stays as it is. Within `transaction`, changes are held in memory,
    where reads see them, until the outermost transaction ends.
    """

    def __init__(self, shelf: Shelf, path: Path) -> None:
        self.shelf = shelf
        self.path = path
        self._label = str(path / "x")[:-1]
        self.directory = shelf if isinstance(shelf, Directory) else None
        self.before_commit: Callable[[], None] = lambda: None
        self.reverting: Record | None = None
        self._mutex = threading.RLock()
        self._reader: int | None = None
        self._parsed: dict[str, tuple[str | None, bytes | None, Any]] = {}
        self._memo: dict[object, Any] | None = None
        self._pending: dict[str, bytes | Document | None] | None = None
        self._based_on: dict[str, bytes | None] = {}
        self._rehearsals = 0

    def label(self, name: str) -> str:
        """Return the path of the item's file, for use in messages."""
        return self._label + name.replace("/", os.sep)

    @property
    def changed(self) -> list[str]:
        """The items that the open transaction has changed."""
        return list(self._pending or ())

    def is_changed(self, name: str) -> bool:
        return self._pending is not None and name in self._pending

    def read(self, name: str) -> bytes | None:
        if self._pending is None or name not in self._pending:
            return self.shelf.read(name)
        item = self._pending[name]
        return item if item is None or isinstance(item, bytes) else item.dump()

    def stamp(self, name: str) -> str | None:
        if self._pending is None or name not in self._pending:
            return self.shelf.stamp(name)
        return None if self._pending[name] is None else UNTRUSTED

    def stamps(self, folder: str) -> dict[str, str]:
        found = dict(self.remember(("stamps", folder), lambda: self.shelf.stamps(folder)))
        for name, item in (self._pending or {}).items():
            if name.rpartition("/")[0] == folder:
                found[name] = UNTRUSTED
                if item is None:
                    del found[name]
        # A conflict copy may have a name that is valid. One that is listed is none.
        if copies := [n for n in found if "-" in n[len(folder) :] and is_sync_copy(n, found)]:
            listing = "langs" if folder == "roms" else folder.removesuffix("txt") + "toc"
            listed = (self.read(listing) or b"").replace(b".rom", b"").split()
            for name in copies:
                if name.rpartition("/")[2].removesuffix(".rom").encode() not in listed:
                    del found[name]
        return found

    def ids(self, folder: str) -> list[str]:
        return sorted((name[len(folder) + 1 :] for name in self.stamps(folder)), key=id_order)

    def names(self) -> list[str]:
        """Return the name of every item, in a fixed order."""
        names = ["langs", *(f"roms/{rom}" for rom in self.ids("roms"))]
        for folder in sorted({*self.shelf.folders(), *(n.split("/")[0] for n in self.changed)}):
            if is_language_id(folder):
                names += [f"{folder}/{item}" for item in LANGUAGE_ITEMS]
                names += [f"{folder}/txt/{text}" for text in self.ids(f"{folder}/txt")]
        return [name for name in names if self.stamp(name)]

    def remember(self, key: object, compute: Callable[[], T]) -> T:
        """Return `compute()`, cached under `key` until the reading or transaction ends.

        A tuple key that begins with `"derived"` is also dropped whenever an item is written.
        """
        with self._mutex:
            if self._memo is not None and key in self._memo:
                return cast(T, self._memo[key])
            with self.reading():
                value = compute()
                cast(dict[object, Any], self._memo)[key] = value
                return value

    def at_hand(self, name: str) -> Any:
        """Return the parsed item if this reading has cached it and it is unchanged, else None."""
        with self._mutex:
            return (
                self._memo.get(("item", name)) if self._memo and not self.is_changed(name) else None
            )

    def load(self, name: str, parse: Callable[[bytes, str], T]) -> T:
        """The parsed item; a missing one is parsed as empty. Do not change it: use `edit`."""
        with self._mutex:
            if self._pending is not None and name in self._pending:
                item = self._pending[name]
                if item is None:
                    return parse(b"", self.label(name))
                if isinstance(item, bytes):
                    # Only `edit` lays an item out anew; one that is just read keeps its bytes.
                    return self._parse_once(name, UNTRUSTED, item, parse)
                return cast(T, item)
            if "/txt/" in name:
                with self.reading():
                    return self._load(name, parse)
            return self.remember(("item", name), lambda: self._load(name, parse))

    def _load(self, name: str, parse: Callable[[bytes, str], T]) -> T:
        stamp, known = self.shelf.stamp(name), self._parsed.get(name)
        is_current = known and known[0] == stamp != UNTRUSTED
        data = known[1] if known and is_current else self.shelf.read(name)
        return self._parse_once(name, stamp, data, parse)

    def _parse_once(
        self, name: str, stamp: str | None, data: bytes | None, parse: Callable[[bytes, str], T]
    ) -> T:
        known = self._parsed.pop(name, None)
        faults = len(faults_met())
        parsed = known[2] if known and known[1] == data else parse(data or b"", self.label(name))
        if len(faults_met()) == faults:
            self._parsed[name] = stamp, data, parsed
        if len(self._parsed) > _PARSED_ITEMS_KEPT and (
            oldest := next((each for each in self._parsed if "/txt/" in each), None)
        ):
            del self._parsed[oldest]
        return cast(T, parsed)

    def edit(self, name: str, parse: Callable[[bytes, str], D]) -> D:
        """The parsed item, to be changed in place within a transaction."""
        document = self.load(name, parse)
        self.write(name, document)
        return document

    def write(self, name: str, item: bytes | Document | None) -> None:
        """Replace an item, or with None delete it, within a transaction."""
        if self._pending is None or self._memo is None:
            raise StorageError("items are changed only within a transaction")
        if not is_item(name):
            raise FormatError(f"'{name}' is not the name of an item")
        known = self._parsed.pop(name, None)
        if name not in self._pending and not name.endswith("/index"):
            self._based_on[name] = known[1] if known and known[2] is item else self.shelf.read(name)
        self._pending[name] = item
        for key in [k for k in self._memo if isinstance(k, tuple) and k[0] == "derived"]:
            del self._memo[key]

    def private(self) -> Path | None:
        """Return the folder for locks and caches, creating it if needed; None if that fails."""
        if self.directory is None:
            return None
        folder = self.path / PRIVATE
        with suppress(OSError):
            if folder.is_symlink():
                folder.unlink()
            if not os.path.lexists(folder / ".gitignore") and self.path.is_dir():
                folder.mkdir(exist_ok=True)
                (folder / ".gitignore").write_text("*\n")
        return folder if folder.is_dir() and not folder.is_symlink() else None

    def recover(self) -> None:
        """Complete an interrupted change. While a file is held, read as if that had been done."""
        if self.directory and Journal(self.directory).is_unfinished():
            with self.reading():
                pass

    def _complete(self) -> None:
        if self.directory is None:
            return
        self.directory.unmoved = {}
        if Journal(self.directory).is_unfinished() and self.private():
            with locked(self.path / PRIVATE / "read.lock", exclusive=True):
                try:
                    Journal(self.directory).complete()
                except OSError as error:
                    raise storage_error(error, error.filename or self.path) from None

    def reading(self) -> AbstractContextManager[object]:
        # Most readings are within another of the same thread, and have nothing to do.
        return _NOTHING if self._reader == threading.get_ident() else self._begin_reading()

    @contextmanager
    def _begin_reading(self) -> Iterator[None]:
        with self._mutex, ExitStack() as held:
            if self.directory and (private := self.private()):
                journal, lock = Journal(self.directory), private / "read.lock"
                held.enter_context(locked(lock, exclusive=False))
                if journal.is_unfinished():
                    held.close()
                    with unless_held():
                        self._complete()
                    held.enter_context(locked(lock, exclusive=False))
                self.directory.unmoved = journal.unmoved()
            self._memo, self._reader = {}, threading.get_ident()
            try:
                yield
            finally:
                self._memo = self._reader = None

    @contextmanager
    def transaction(self) -> Iterator[None]:
        with self._mutex:
            if self._pending is not None:
                yield
                return
            if self._memo is not None:
                raise StorageError("a transaction cannot begin within `reading()`")
            directory, made = self._prepare()
            try:
                # What was passed over would be lost when its item is written back.
                with locked(self.path / PRIVATE / "write.lock", exclusive=True), tolerating(None):
                    self._complete()
                    self._pending, self._memo, self._reader = {}, {}, threading.get_ident()
                    try:
                        yield
                        self._commit(Journal(directory))
                    finally:
                        self._pending, self._memo, self._based_on = None, None, {}
                        self.reverting = self._reader = None
            finally:
                if made and os.listdir(self.path) == [PRIVATE]:
                    self._remove_unused(Journal(directory))

    @contextmanager
    def savepoint(self) -> Iterator[None]:
        """Open a transaction whose changes an error discards, even if an outer one continues."""
        with self.transaction():
            reverting = self.reverting
            saved = {name: self.read(name) for name in self.changed}
            try:
                yield
            except BaseException:
                self._pending, self._memo = dict(saved), {}
                self.reverting = reverting
                raise

    @contextmanager
    def rehearsal(self) -> Iterator[None]:
        """Open a transaction whose changes are always discarded, for a dry run."""
        with suppress(_Rehearsed), self.savepoint():
            self._rehearsals += 1
            try:
                yield
            finally:
                self._rehearsals -= 1
            raise _Rehearsed

    def _prepare(self) -> tuple[Directory, bool]:
        if self.directory is None:
            remedy = "Make a directory of it with `slf unzip` or `slf deitemize`."
            raise StorageError("a zip or JSON corpus is read-only", str(self.path), None, remedy)
        made = not self.path.exists()
        try:
            self.path.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise storage_error(error, self.path) from None
        if self.private() is None:
            remedy = "Check its permissions and the free space on the disk."
            raise StorageError("cannot write to the corpus", str(self.path), remedy=remedy)
        return self.directory, made

    def _remove_unused(self, journal: Journal) -> None:
        import shutil

        if not journal.is_unfinished():
            shutil.rmtree(self.path / PRIVATE, ignore_errors=True)
            with suppress(OSError):
                self.path.rmdir()

    def changes(self) -> dict[str, bytes | None]:
        """The new content of each item that the open transaction really changes."""
        contents = {name: self.read(name) for name in self.changed}
        return {name: data for name, data in contents.items() if data != self._former(name)}

    def _former(self, name: str) -> bytes | None:
        return self._based_on[name] if name in self._based_on else self.shelf.read(name)

    def _commit(self, journal: Journal) -> None:
        # As bytes, what was edited leaves room for building the indexes.
        self._pending, self._memo = {name: self.read(name) for name in self.changed}, {}
        self.before_commit()
        check_storable(self.path, self.changed)
        changes = self.changes()
        if not changes:
            return
        # An index is made anew when a change is undone, unless its language went with it.
        kept = [name for name in changes if name in self._based_on or changes[name] is None]
        before = {name: self._former(name) for name in kept}
        try:
            history = History(self.path)
            journal.stage(
                changes, history.keepsake(before, changes, self.reverting) if kept else None
            )
            with locked(self.path / PRIVATE / "read.lock", exclusive=True):
                for name in changes.keys() & self._based_on.keys():
                    if self.shelf.read(name) != self._based_on[name]:
                        message = "this file was edited meanwhile, so nothing was changed"
                        raise ConflictError(message, self.label(name), remedy="Try again.")
                journal.commit(changes)
        except (OSError, HeldError) as error:
            failure = error if isinstance(error, HeldError) else storage_error(error, self.path)
            if journal.is_unfinished():
                failure.remedy = (
                    "The change is recorded: do not repeat it. The next command completes it, "
                    "once the files can be written."
                )
            else:
                failure.remedy = f"Nothing was changed. {failure.remedy}"
            raise failure from None
        finally:
            journal.discard()
