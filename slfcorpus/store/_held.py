"""Waiting for a file that another program holds.

On Windows, an open file cannot be replaced or deleted, and sometimes not read. Virus scanners and
sync clients open every file that changes, mostly for a moment.
"""

import errno
import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import TypeVar

from slfcorpus.errors import StorageError

WAIT_SECONDS = 10.0
REMEDY = (
    "Close the program that has it open, or wait for the virus scanner or sync client, and try "
    "again. If that does not help, check its permissions."
)

T = TypeVar("T")

_waits: ContextVar[bool] = ContextVar("waits", default=True)


class HeldError(StorageError):
    """Another program did not let go of a file."""


@contextmanager
def unless_held() -> Iterator[None]:
    """Leave the block at once if it meets a held file. This is for work that can be put off."""
    token = _waits.set(False)
    try:
        with suppress(HeldError):
            yield
    finally:
        _waits.reset(token)


def patiently(operation: Callable[[], T], path: str | Path, access: int = os.R_OK) -> T:
    """Return `operation()`, trying again while `path` is held. Raise `HeldError` if it stays so.

    `access` is the permission that the operation needs; where that is lacking, no wait would help.
    """
    waited, pause = 0.0, 0.01
    while True:
        try:
            return operation()
        except OSError as error:
            if not _seems_held(error, Path(path), access):
                raise
        if waited >= WAIT_SECONDS or not _waits.get():
            raise HeldError("another program is holding this file", str(path), remedy=REMEDY)
        time.sleep(pause)
        waited, pause = waited + pause, min(pause * 2, 0.5)


def _seems_held(error: OSError, path: Path, access: int) -> bool:
    """Windows denies access to a held file just as to a forbidden one."""
    if error.errno not in (errno.EACCES, errno.EBUSY) or os.path.isdir(path):
        return False
    return os.access(path if os.path.exists(path) else path.parent, access)


def read(path: Path) -> bytes:
    return patiently(path.read_bytes, path)


def replace(source: Path, target: Path) -> None:
    patiently(lambda: os.replace(source, target), target, os.W_OK)


def remove(path: Path) -> None:
    patiently(lambda: path.unlink(missing_ok=True), path, os.W_OK)


def wait_for(path: Path) -> None:
    """Return once a file could be replaced. Renaming it to its own name finds that out."""
    if os.path.isfile(path):
        with suppress(OSError):
            patiently(lambda: os.rename(path, path), path, os.W_OK)
