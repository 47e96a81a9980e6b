"""What the last changes replaced, kept so that they can be undone and redone.

A record is one file: a line of JSON, then the items' former bytes. The journal moves it into
place together with the change that it describes.
"""

import os
import re
import time
from collections.abc import Mapping
from contextlib import suppress
from contextvars import ContextVar
from pathlib import Path
from typing import Literal, NamedTuple

import orjson

from slfcorpus.errors import StorageError
from slfcorpus.store._held import patiently
from slfcorpus.store.journal import HISTORY, Keepsake, digest
from slfcorpus.store.names import PRIVATE, is_item

Stack = Literal["undo", "redo"]

MOST_RECORDS = 20
MOST_BYTES = 512 << 20

# What a record says that the change was.
description: ContextVar[str] = ContextVar("description", default="a change made by a program")


class Record(NamedTuple):
    """One change that can be undone or redone.

    `before` holds each item's former content, and `after` the digest of what replaced it.
    """

    stack: Stack
    path: Path
    description: str
    time: float
    before: dict[str, bytes | None]
    after: dict[str, str | None]


class History:
    def __init__(self, corpus: Path) -> None:
        self._folder = corpus / PRIVATE / HISTORY

    def last(self, stack: Stack) -> Record | None:
        paths = self._paths(stack)
        if not paths:
            return None
        with (
            suppress(ValueError, TypeError, LookupError, OSError),
            patiently(lambda: paths[-1].open("rb"), paths[-1]) as file,
        ):
            what, when, items = orjson.loads(file.readline())
            before = {name: None if size is None else file.read(size) for name, size, _, _ in items}
            if all(is_item(str(n)) and digest(before[n]) == old for n, _, old, _ in items):
                after = {name: new for name, _, _, new in items}
                return Record(stack, paths[-1], str(what), float(when), before, after)
        message = "the record of the last change is damaged"
        raise StorageError(message, str(paths[-1]), remedy="Restore the corpus from a backup.")

    def keepsake(
        self,
        before: Mapping[str, bytes | None],
        after: Mapping[str, bytes | None],
        reverting: Record | None,
    ) -> Keepsake:
        """Return the history file for a change, with the names of the records it makes obsolete."""
        stack: Stack = "redo" if reverting and reverting.stack == "undo" else "undo"
        items = [
            (name, None if old is None else len(old), digest(old), digest(after[name]))
            for name, old in before.items()
        ]
        what = reverting.description if reverting else description.get()
        head = orjson.dumps([what.encode(errors="replace").decode(), time.time(), items])
        content = [head + b"\n", *filter(None, before.values())]
        earlier = self._paths(stack)
        obsolete = [reverting.path] if reverting else self._paths("redo")
        size = sum(map(len, content))
        for age, path in enumerate(reversed(earlier), 1):
            size += path.stat().st_size
            if age >= MOST_RECORDS or size > MOST_BYTES:
                obsolete.append(path)
        number = _number(earlier[-1].name) + 1 if earlier else 1
        return Keepsake(f"{stack}-{number}", content, [path.name for path in obsolete])

    def _paths(self, stack: Stack) -> list[Path]:
        if self._folder.is_symlink() or not self._folder.is_dir():
            return []
        names = [n for n in os.listdir(self._folder) if re.fullmatch(stack + "-[0-9]{1,18}", n)]
        return [self._folder / name for name in sorted(names, key=_number)]


def _number(name: str) -> int:
    return int(name.partition("-")[2])
