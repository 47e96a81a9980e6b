"""One writer at a time, and no reader while its files are moved into place.

Both locks are SQLite's, on empty databases: it has shared and exclusive locks on every system,
frees them when a process dies, and does not let readers starve a writer.
"""

import errno
import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from slfcorpus.errors import StorageError
from slfcorpus.store._held import patiently

WAIT_SECONDS = 300.0
_BUSY = (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED)
_DENIED = (sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY)


def _acquire(path: Path, exclusive: bool) -> sqlite3.Connection:
    if path.is_symlink():
        path.unlink()
    if path.exists() and path.stat().st_size:
        os.truncate(path, 0)
    deadline = time.monotonic() + WAIT_SECONDS
    connection = sqlite3.connect(path, timeout=1, isolation_level=None, check_same_thread=False)
    while True:
        try:
            connection.execute("pragma journal_mode = memory")
            connection.execute("begin exclusive" if exclusive else "begin")
            if exclusive:
                # SQLite opens a held file read-only, and then locks nothing unless it must write.
                connection.execute("pragma user_version = 0")
            connection.execute("select count(*) from sqlite_master").fetchall()
            return connection
        except sqlite3.Error as error:
            connection.rollback()
            if error.sqlite_errorcode & 0xFF not in _BUSY or time.monotonic() > deadline:
                connection.close()
                raise


def _acquire_alone(path: Path) -> sqlite3.Connection:
    """Take an exclusive lock. A sync client may hold its file like any other."""

    def attempt() -> sqlite3.Connection:
        try:
            return _acquire(path, exclusive=True)
        except sqlite3.Error as error:
            if error.sqlite_errorcode & 0xFF in _DENIED and path.is_file():
                raise PermissionError(errno.EACCES, str(error)) from None
            raise

    return patiently(attempt, path, os.W_OK)


@contextmanager
def locked(path: Path, exclusive: bool) -> Iterator[None]:
    """Hold a lock. A reader that cannot make one is on a read-only disk, and goes without."""
    connection = None
    try:
        connection = _acquire_alone(path) if exclusive else _acquire(path, exclusive=False)
    except (sqlite3.Error, OSError) as error:
        corpus = str(path.parent.parent)
        if getattr(error, "sqlite_errorcode", 0) & 0xFF in _BUSY:
            remedy = "Wait for it to finish, then try again."
            raise StorageError(
                "another program is using the corpus", corpus, None, remedy
            ) from None
        if exclusive:
            remedy = "Check its permissions and the free space on the disk."
            raise StorageError(f"cannot lock the corpus: {error}", corpus, None, remedy) from None
    try:
        yield
    finally:
        if connection:
            with suppress(sqlite3.Error):
                connection.close()
