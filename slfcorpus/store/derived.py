"""Tables computed from items, kept on disk where possible, and never stale.

A manifest holds the fingerprint (stamp and digest) of each source and of the table itself. It is
checked against the files before each use, so a lost, damaged or outdated one costs only time.
"""

import mmap
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress

import orjson

from slfcorpus.store._faults import faults_met
from slfcorpus.store._held import unless_held
from slfcorpus.store.files import replacing
from slfcorpus.store.journal import digest
from slfcorpus.store.names import PRIVATE
from slfcorpus.store.shelves import UNTRUSTED
from slfcorpus.store.store import Store

_VERSION = 3
_MAPPED_FROM = 1 << 20

Fingerprints = dict[str, list[str]]


class SortedLines:
    """Lines of `key value`, sorted by key as bytes, and searched without reading them all."""

    def __init__(self, data: bytes | mmap.mmap) -> None:
        self.data = data

    @staticmethod
    def dump(rows: Iterable[tuple[str, str]]) -> bytes:
        return b"".join(sorted(f"{key} {value}\n".encode() for key, value in rows))

    def seek(self, key: bytes, low: int = 0) -> tuple[int, int]:
        """Return the start and end offsets of the key's line.

        For a missing key, both are the offset where its line would be inserted.
        """
        data, high = self.data, len(self.data)
        while low < high:
            start = max(low, data.rfind(b"\n", low, (low + high) // 2) + 1)
            space = data.find(b" ", start)
            found, end = data[start:space], data.find(b"\n", space) + 1 or len(data)
            if found == key:
                return start, end
            low, high = (end, high) if found < key else (low, start)
        return low, low

    def get(self, key: str) -> str | None:
        encoded = key.encode(errors="replace")
        start, end = self.seek(encoded)
        return self.data[start + len(encoded) + 1 : end - 1].decode() if end > start else None

    def starting_with(self, prefix: str) -> Iterator[tuple[str, str]]:
        """Yield the (key, value) pairs whose key begins with `prefix`."""
        encoded = prefix.encode(errors="replace")
        start, end = self.seek(encoded)[0], self.seek(encoded + b"\xff")[0]
        for line in self.data[start:end].decode().split("\n")[:-1]:
            key, _, value = line.partition(" ")
            yield key, value

    def __iter__(self) -> Iterator[str]:
        data, start = self.data, 0
        while (space := data.find(b" ", start)) >= 0:
            yield data[start:space].decode()
            start = data.find(b"\n", space) + 1 or len(data)


Build = Callable[[SortedLines | None, set[str]], bytes]


def fingerprints(
    store: Store, stamps: Mapping[str, str | None], known: Fingerprints
) -> Fingerprints:
    """Return each item's stamp and digest, reading only items whose stamp is not in `known`."""
    found = {}
    for name, stamp in stamps.items():
        old = known.get(name)
        if old and old[0] == stamp != UNTRUSTED:
            found[name] = old
        elif stamp:
            found[name] = [stamp, digest(store.read(name)) or ""]
    return found


def unless_faulty(store: Store, sources: Fingerprints) -> Fingerprints:
    """Return the fingerprints to record. A faulty item's never match, so it is reported again."""
    faulty = {problem.file for problem in faults_met()}
    return sources | {name: ["", ""] for name in sources if faulty and store.label(name) in faulty}


def differing(one: Fingerprints, other: Fingerprints) -> set[str]:
    return {n for n in {*one, *other} if one.get(n, "?")[-1] != other.get(n, "?")[-1]}


def _with_lf(data: bytes) -> bytes:
    """Git may check an index out with CRLF. That is no reason to write it again."""
    return data.replace(b"\r\n", b"\n")


class Derived:
    """One cached table, stored as the item `item` if that is given, else under `.slfcorpus`."""

    def __init__(self, store: Store, key: str, item: str | None = None) -> None:
        self._store = store
        self._manifest = f"{PRIVATE}/{key}.json"
        self._name = item or f"{PRIVATE}/{key}.table"
        self._held: tuple[Fingerprints, SortedLines] | None = None
        self._sources: Fingerprints = {}
        self._read: tuple[str, bytes] | None = None

    @property
    def version(self) -> str:
        """A digest of the sources of the table last returned."""
        return digest(orjson.dumps(sorted(n + f[1] for n, f in self._sources.items()))) or ""

    def table(
        self,
        stamps: Mapping[str, str | None],
        build: Build,
        versions: Mapping[str, str] | None = None,
    ) -> SortedLines:
        """Return the table, first rebuilding it if any of its sources has changed.

        The sources are the items in `stamps` and the other tables in `versions`. `build` is called
        with the previous table (None if lost or damaged) and the changed sources' names.
        """
        known, table, intact = self._recall()
        sources = fingerprints(self._store, stamps, known)
        sources.update({name: ["", version] for name, version in (versions or {}).items()})
        self._sources = sources
        if table is not None and sources == known:
            return table
        changed = differing(sources, known)
        if table is None or changed:
            table, intact = SortedLines(build(table, changed)), None
        self._keep(sources, table, intact)
        return table

    def rebuild(self, stamps: Mapping[str, str | None], build: Callable[[], bytes]) -> None:
        sources = fingerprints(self._store, stamps, {})
        self._keep(sources, SortedLines(build()), None)

    def committing(self) -> None:
        """Write the manifest for the table that a transaction is about to store as an item."""
        if self._held:
            sources, table = self._held
            self._save_manifest(sources, [UNTRUSTED, digest(table.data[:]) or ""])
            self._held = None

    def _recall(self) -> tuple[Fingerprints, SortedLines | None, list[str] | None]:
        if self._held and (self._store.changed or self._store.directory is None):
            return *self._held, None
        directory = self._store.directory
        with suppress(ValueError, TypeError, LookupError, OSError), unless_held():
            if directory and self._store.private():
                version, own, sources = orjson.loads(directory.read(self._manifest) or b"")
                stamp = directory.stamp(self._name)
                if (
                    version == _VERSION
                    and stamp
                    and all(len(f) == 2 for f in dict(sources).values())
                ):
                    if stamp == own[0] != UNTRUSTED:
                        return sources, SortedLines(self._open(stamp)), own
                    data = directory.read(self._name) or b""
                    if b"\r" in data and digest(_with_lf(data)) == own[1]:
                        return sources, SortedLines(_with_lf(data)), own
                    if digest(data) == own[1]:
                        self._save_manifest(sources, [stamp, own[1]])
                        return sources, SortedLines(data), [stamp, own[1]]
        return (*self._held, None) if self._held else ({}, None, None)

    def _open(self, stamp: str) -> bytes | mmap.mmap:
        if os.name == "nt":
            # There a mapped file cannot be replaced, by this program or any other.
            if not self._read or self._read[0] != stamp:
                self._read = stamp, (self._store.path / self._name).read_bytes()
            return self._read[1]
        with open(self._store.path / self._name, "rb") as file:
            if file.seek(0, 2) >= _MAPPED_FROM:
                return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
            file.seek(0)
            return file.read()

    def _keep(self, sources: Fingerprints, table: SortedLines, intact: list[str] | None) -> None:
        """Store the table; within a transaction or on a read-only disk, hold it in memory."""
        store, private = self._store, self._store.private()
        sources = unless_faulty(store, sources)
        if private and store.directory and not store.changed:
            with suppress(OSError), unless_held():
                if intact is None:
                    data, path = table.data[:], store.directory.path(self._name)
                    current = store.directory.read(self._name)
                    is_same = current is not None and _with_lf(current) == data
                    if not is_same and (data or current or path.parent.is_dir()):
                        with replacing(path, sync=path.parent != private, staging=private) as file:
                            file.write(data)
                    intact = [UNTRUSTED, digest(data) or ""]
                self._save_manifest(sources, intact)
                self._held = None
                return
        self._held = sources, SortedLines(table.data[:])

    def _save_manifest(self, sources: Fingerprints, own: list[str]) -> None:
        path = self._store.path / self._manifest
        with suppress(OSError), unless_held(), replacing(path, sync=False) as file:
            file.write(orjson.dumps([_VERSION, own, sources]))
