"""Where items are kept: a directory, or memory filled from a zip or JSON file."""

import os
import re
import stat
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Protocol

from slfcorpus.errors import StorageError
from slfcorpus.store import _held
from slfcorpus.store._change_time import change_time
from slfcorpus.store.limits import check_size
from slfcorpus.store.names import is_device, is_id, is_text_id

UNTRUSTED = "?"
_FORBIDDEN = re.compile(r'[<>:"|?*]')


class Shelf(Protocol):
    def read(self, name: str) -> bytes | None:
        """The item's bytes, or None if there is no such item."""

    def stamp(self, name: str) -> str | None:
        """Return a string that changes when the item does, or None if there is no such item.

        It is `UNTRUSTED` if only the item's content can show whether it has changed.
        """

    def stamps(self, folder: str) -> dict[str, str]:
        """The stamps of the items directly in a folder, by item name."""

    def folders(self) -> list[str]:
        """Return the names of the corpus's top-level folders."""


def stamp_of(status: os.stat_result, now: int, path: str | None = None) -> str:
    """Return a file's size and times as a stamp, or `UNTRUSTED` if it changed very recently.

    A file may change again within one tick of its clock, so a recent time proves nothing.
    Windows tells the time of the last change only by `path`.
    """
    modified = status.st_mtime_ns
    changed = change_time(path, status) if path else status.st_ctime_ns
    tick = 50_000_000 if modified % 10_000_000 else 2_500_000_000
    if changed is None or abs(now - modified) < tick or abs(now - changed) < tick:
        return UNTRUSTED
    return f"{status.st_size} {modified} {changed}"


def storage_error(error: OSError, file: str | os.PathLike[str]) -> StorageError:
    remedy = "Check the path, its permissions and the free space on the disk."
    if os.name == "nt" and isinstance(error, PermissionError):
        remedy = _held.REMEDY
    elif os.name == "nt" and _FORBIDDEN.search(os.path.splitdrive(file)[1]):
        remedy = 'Windows allows none of < > : " | ? * in a name.'
    elif os.name == "nt" and any(map(is_device, Path(file).parts)):
        remedy = "Windows reserves names such as con, nul and aux. Choose another."
    return StorageError(error.strerror or str(error), os.fspath(file), remedy=remedy)


def _content(path: str) -> bytes:
    with open(path, "rb", buffering=0) as file:
        return file.read()


class Directory:
    def __init__(self, root: Path) -> None:
        self.root = root
        self._top = os.fspath(root)
        # What a committed change could not yet move into place: see `Journal.unmoved`.
        self.unmoved: Mapping[str, Path | None] = {}
        self._texts: set[str] = set()

    def path(self, name: str) -> Path:
        """Return the item's path.

        Raise `StorageError` if a symbolic link leads out of the corpus.
        """
        path = self.root
        for part in name.split("/"):
            path = path / part
            if os.path.islink(path):
                path = Path(os.path.realpath(path))
                if not path.is_relative_to(os.path.realpath(self.root)):
                    raise StorageError(
                        "a symbolic link leads out of the corpus",
                        str(self.root / name),
                        remedy="Replace the link with a copy of what it points to.",
                    )
        return path

    def _status(self, name: str) -> os.stat_result | None:
        try:
            path = self._top
            for part in name.split("/"):
                status = os.lstat(path := f"{path}{os.sep}{part}")
                if stat.S_ISLNK(status.st_mode):
                    status = os.stat(self.path(name))
                    break
        except (FileNotFoundError, NotADirectoryError):
            return None
        except OSError as error:
            raise storage_error(error, self.root / name) from None
        return status if stat.S_ISREG(status.st_mode) and self._is_spelled_so(name) else None

    def _is_spelled_so(self, name: str) -> bool:
        """Windows and macOS find the text `A` under the name `a` too, but the index does not."""
        folder, _, text = name.rpartition("/")
        if not folder.endswith("/txt") or text.lower() == text.upper():
            return True
        if name not in self._texts:
            self._texts.update(f"{folder}/{each}" for each in os.listdir(self.root / folder))
        return name in self._texts

    def read(self, name: str) -> bytes | None:
        if name in self.unmoved:
            staged = self.unmoved[name]
            if staged is None:
                return None
            with suppress(FileNotFoundError):
                return _held.read(staged)
        status = self._status(name)
        if status is None:
            return None
        path = self._file(name)
        check_size(status.st_size, path)
        try:
            return _held.patiently(lambda: _content(path), path)
        except OSError as error:
            raise storage_error(error, self.root / name) from None

    def stamp(self, name: str) -> str | None:
        if name in self.unmoved:
            return UNTRUSTED if self.unmoved[name] else None
        now, status = time.time_ns(), self._status(name)
        return None if status is None else stamp_of(status, now, self._file(name))

    def _file(self, name: str) -> str:
        return os.path.join(self._top, name.replace("/", os.sep))

    def stamps(self, folder: str) -> dict[str, str]:
        found = self._listed(folder)
        for name, staged in self.unmoved.items():
            if staged is None:
                found.pop(name, None)
            elif name.rpartition("/")[0] == folder:
                found[name] = UNTRUSTED
        return found

    def _listed(self, folder: str) -> dict[str, str]:
        now, found = time.time_ns(), {}
        is_wanted = is_id if folder == "roms" else is_text_id
        try:
            with os.scandir(self.path(folder)) as entries:
                for entry in entries:
                    if is_wanted(entry.name) and entry.is_file():
                        name = f"{folder}/{entry.name}"
                        if entry.is_symlink():
                            self.path(name)
                        found[name] = stamp_of(entry.stat(), now, entry.path)
        except (FileNotFoundError, NotADirectoryError) as error:
            # A text deleted during the listing must not pass for a missing folder.
            return self._listed(folder) if error.filename != str(self.path(folder)) else {}
        except OSError as error:
            raise storage_error(error, self.root / folder) from None
        return found

    def folders(self) -> list[str]:
        there = [p.name for p in self.root.iterdir() if p.is_dir()] if self.root.is_dir() else []
        coming = (name.partition("/")[0] for name in self.unmoved if "/" in name)
        return list({*there, *coming})


class Memory:
    """A read-only shelf of items held in memory."""

    def __init__(self, items: Mapping[str, bytes]) -> None:
        self._items = items

    def read(self, name: str) -> bytes | None:
        return self._items.get(name)

    def stamp(self, name: str) -> str | None:
        return "fixed" if name in self._items else None

    def stamps(self, folder: str) -> dict[str, str]:
        return {name: "fixed" for name in self._items if name.rpartition("/")[0] == folder}

    def folders(self) -> list[str]:
        return list({name.partition("/")[0] for name in self._items if "/" in name})
