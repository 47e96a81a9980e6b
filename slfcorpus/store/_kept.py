"""Copies of what was imported and exported, which tell later what a source has changed.

They lie in `.slfcorpus/sources`, and any of them may be missing. Each is named for its content, so
one that is written for a change that then fails does no harm.
"""

import os
import zlib
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from slfcorpus.store import _held
from slfcorpus.store.files import replacing
from slfcorpus.store.journal import digest
from slfcorpus.store.limits import MAX_FILE_BYTES
from slfcorpus.store.names import is_language_id
from slfcorpus.store.store import Store

# The room for copies that no text refers to: those of exports, and those that an undo may want.
MOST_SPARE_BYTES = 256 << 20


class Kept:
    """The copies that are kept for one language."""

    def __init__(self, store: Store, lang: str) -> None:
        self._store, self._lang = store, lang

    def _folder(self) -> Path | None:
        private = self._store.private() if is_language_id(self._lang) else None
        folder = private and private / "sources" / self._lang
        return None if not folder or folder.is_symlink() or folder.parent.is_symlink() else folder

    def __contains__(self, name: str) -> bool:
        folder = self._folder()
        return bool(folder and os.path.isfile(folder / _file(name)))

    def get(self, name: str) -> bytes | None:
        """Return a copy; None if it is missing or damaged."""
        with suppress(OSError, _held.HeldError, zlib.error):
            if (folder := self._folder()) and name in self:
                unpacker = zlib.decompressobj()
                data = unpacker.decompress(_held.read(folder / _file(name)), MAX_FILE_BYTES)
                return data if unpacker.eof else None
        return None

    def put(self, name: str, data: bytes) -> None:
        """Keep a copy if that can be done, and this is no dry run."""
        with suppress(OSError, _held.HeldError):
            if not self._store._rehearsals and (folder := self._folder()):
                folder.mkdir(parents=True, exist_ok=True)
                with replacing(folder / _file(name), sync=False) as file:
                    file.write(zlib.compress(data, 1))

    def prune(self, wanted: Iterable[str]) -> None:
        """Delete the oldest copies beyond `MOST_SPARE_BYTES`, apart from the wanted ones."""
        with suppress(OSError):
            if not self._store._rehearsals and (folder := self._folder()):
                names, room = set(os.listdir(folder)) - set(map(_file, wanted)), MOST_SPARE_BYTES
                spare = [((folder / name).lstat(), name) for name in names]
                for status, name in sorted(spare, key=lambda each: -each[0].st_mtime):
                    if (room := room - status.st_size) < 0:
                        (folder / name).unlink()


def _file(name: str) -> str:
    return (digest(name.encode(errors="replace")) or "")[:24]
