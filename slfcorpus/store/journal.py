"""Changing several files as one: stage them, record the plan, then move them into place.

The plan's rename is the moment of commitment. Before it, a crash leaves only staged files, which
the next writer discards; after it, the next open completes the moves. While another program
holds a file that is still to be replaced, readers take the staged one instead.
"""

import hashlib
import os
import shutil
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import orjson

from slfcorpus.errors import StorageError
from slfcorpus.progress import tracked
from slfcorpus.store import _held
from slfcorpus.store.files import _sync, replacing, sync_folder
from slfcorpus.store.names import PRIVATE, is_item
from slfcorpus.store.shelves import Directory

HISTORY = "history"
_KEEP, _DROP = "keep-", "drop-"


class Keepsake(NamedTuple):
    """A file to add to the undo history, and the names of the history files to delete."""

    name: str
    content: list[bytes]
    obsolete: list[str]


def digest(data: bytes | None) -> str | None:
    return None if data is None else hashlib.sha1(data, usedforsecurity=False).hexdigest()


class Journal:
    def __init__(self, directory: Directory) -> None:
        self._directory = directory
        self._folder = directory.root / PRIVATE / "journal"
        self._plan = self._folder / "plan"
        self._history = directory.root / PRIVATE / HISTORY

    def is_unfinished(self) -> bool:
        return os.path.exists(self._plan)

    def stage(self, changes: Mapping[str, bytes | None], keepsake: Keepsake | None = None) -> None:
        for folder in (self._folder, self._history):
            if folder.is_symlink():
                folder.unlink()
        self.discard()
        self._folder.mkdir(exist_ok=True)
        for leftover in self._folder.iterdir():
            _held.remove(leftover)
        for number, (name, data) in enumerate(tracked(list(changes.items()), "Saving")):
            target = self._directory.path(name)
            # What would make a move fail must be found before the change is committed.
            folder = next(parent for parent in target.parents if parent.exists())
            usable = folder.is_dir() and os.access(folder, os.W_OK) and not target.is_dir()
            if not usable or (target.exists() and not os.access(target, os.W_OK)):
                remedy = "Check its permissions, and that nothing else has its name."
                raise StorageError("cannot write this item", str(target), remedy=remedy)
            _held.wait_for(target)
            if data is not None:
                self._write(str(number), [data])
                if target.exists():
                    with suppress(OSError):
                        shutil.copymode(target, self._folder / str(number))
        if keepsake:
            self._history.mkdir(exist_ok=True)
            self._write(_KEEP + keepsake.name, keepsake.content)
            for name in keepsake.obsolete:
                self._write(_DROP + name, [])
        sync_folder(self._folder)

    def _write(self, name: str, content: list[bytes]) -> None:
        with open(self._folder / name, "xb") as file:
            file.writelines(content)
            _sync(file)

    def commit(self, changes: Mapping[str, bytes | None]) -> None:
        """Commit what was staged. The caller holds both locks."""
        read = self._directory.read
        plan = [
            (name, data is not None, None if name.endswith("/index") else digest(read(name)))
            for name, data in changes.items()
        ]
        with replacing(self._plan) as file:
            file.write(orjson.dumps(plan))
        try:
            self.complete(after_crash=False)
        except (OSError, KeyboardInterrupt):
            self.complete(after_crash=False)

    def complete(self, after_crash: bool = True) -> None:
        """Carry out a committed plan; doing so twice does no harm."""
        if not self.is_unfinished():
            return
        sync_folder(self._folder)
        sync_folder(self._folder.parent)
        folders: set[Path] = set()
        for number, (name, kept, before) in enumerate(self._read_plan()):
            staged, target = self._folder / str(number), self._directory.path(name)
            if kept and (staged.is_symlink() or not staged.exists()):
                continue
            if after_crash and not name.endswith("/index"):
                self._keep_hand_edit(name, before)
            if kept:
                target.parent.mkdir(parents=True, exist_ok=True)
                _held.replace(staged, target)
            else:
                _held.remove(target)
            parents = list(target.parents)[: name.count("/") + 1]
            folders.update(parents)
            if not kept:
                for parent in parents[:-1]:
                    with suppress(OSError):
                        parent.rmdir()
        if self._history.is_dir() and not self._history.is_symlink():
            folders.add(self._history)
            for name in os.listdir(self._folder):
                if name.startswith(_KEEP):
                    _held.replace(self._folder / name, self._history / name.removeprefix(_KEEP))
                elif name.startswith(_DROP):
                    _held.remove(self._history / name.removeprefix(_DROP))
        for folder in folders:
            if folder.exists():
                sync_folder(folder)
        _held.remove(self._plan)
        sync_folder(self._folder)
        self.discard()

    def unmoved(self) -> dict[str, Path | None]:
        """Return the staged file of each item that is still to be replaced, or None to delete."""
        found: dict[str, Path | None] = {}
        for number, (name, kept, _) in enumerate(self._read_plan() if self.is_unfinished() else ()):
            staged = self._folder / str(number)
            if not kept:
                found[name] = None
            elif staged.is_file() and not staged.is_symlink():
                found[name] = staged
        return found

    def discard(self) -> None:
        if not self.is_unfinished():
            shutil.rmtree(self._folder, ignore_errors=True)

    def _keep_hand_edit(self, name: str, before: str | None) -> None:
        """Keep a file that was edited between the crash and now, beside its replacement."""
        current = self._directory.read(name)
        if current is not None and digest(current) != before:
            target = self._directory.path(name)
            with replacing(target.with_name(f"{target.name}.edited~")) as file:
                file.write(current)

    def _read_plan(self) -> list[tuple[str, bool, str | None]]:
        with suppress(ValueError, TypeError, AttributeError):
            plan = [(n, kept, old) for n, kept, old in orjson.loads(_held.read(self._plan))]
            if not self._folder.is_symlink() and all(is_item(step[0]) for step in plan):
                return plan
        raise StorageError(
            "the record of an interrupted change is damaged",
            str(self._plan),
            remedy="Move its folder out of the corpus, then check the corpus against a backup.",
        )
