"""One writer at a time, and no reader while its files are moved into place.

Both locks are SQLite's, on empty databases: it has shared and exclusive locks on every system,
frees them when a process dies, and does not let readers starve a writer.
"""

import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from slfcorpus.errors import StorageError

WAIT_SECONDS = 300.0
_BUSY = (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED)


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
            connection.execute("select count(*) from sqlite_master").fetchall()
            return connection
        except sqlite3.Error as error:
            connection.rollback()
            if error.sqlite_errorcode & 0xFF not in _BUSY or time.monotonic() > deadline:
                connection.close()
                raise


@contextmanager
def locked(path: Path, exclusive: bool) -> Iterator[None]:
    """Hold a lock. A reader that cannot make one is on a read-only disk, and goes without."""
    connection = None
    try:
        connection = _acquire(path, exclusive)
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
