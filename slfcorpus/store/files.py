"""Writing files so that a crash leaves the old one or the new one."""

import errno
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from slfcorpus.errors import ConflictError
from slfcorpus.store import _held
from slfcorpus.store.shelves import storage_error

# What network drives, shared folders and cloud drives answer when they have no way to sync.
_CANNOT_SYNC = (errno.EINVAL, errno.ENOTSUP, errno.EOPNOTSUPP, errno.ENOSYS)
_CANNOT_SYNC_FOLDER = (*_CANNOT_SYNC, errno.EACCES, errno.EPERM, errno.EBADF, errno.EISDIR)


@contextmanager
def _ignoring(numbers: tuple[int, ...]) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno not in numbers:
            raise


def sync_folder(folder: Path) -> None:
    """Make a folder's list of names survive a power cut, where the file system can do that."""
    if os.name != "posix":
        return
    with _ignoring(_CANNOT_SYNC_FOLDER):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _sync(file: BinaryIO) -> None:
    file.flush()
    with _ignoring(_CANNOT_SYNC):
        os.fsync(file.fileno())


def _temporary(folder: Path) -> Path:
    return folder / f".slf-{os.urandom(6).hex()}.tmp"


@contextmanager
def replacing(path: Path, sync: bool = True, staging: Path | None = None) -> Iterator[BinaryIO]:
    """Yield a temporary file that replaces `path` when the `with` block ends without error."""
    temporary = _temporary(staging or path.parent)
    try:
        with open(temporary, "xb") as file:
            yield file
            if sync:
                _sync(file)
        _held.replace(temporary, path)
    finally:
        with suppress(OSError):
            temporary.unlink()


def check_free(path: Path, force: bool) -> None:
    if not force and os.path.lexists(path):
        raise ConflictError("this already exists", str(path), remedy="Use --force to replace it.")


@contextmanager
def output(path: Path, force: bool) -> Iterator[BinaryIO]:
    """Yield a file that becomes `path` once complete. Replacing an existing one needs `force`."""
    check_free(path, force)
    with _reported(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as file:
            yield file


def write_outputs(contents: Iterable[tuple[Path, bytes]], force: bool) -> list[Path]:
    """Write several files, move them into place once all are written, and return their paths.

    Only one file's content is in memory at a time. Replacing an existing file needs `force`.
    """
    staged: dict[Path, Path] = {}
    made: list[Path] = []
    try:
        for path, data in contents:
            check_free(path, force)
            _check_kinds(path)
            made[:0] = [folder for folder in path.parents if not os.path.lexists(folder)]
            with _reported(path):
                path.parent.mkdir(parents=True, exist_ok=True)
                staged[path] = _temporary(path.parent)
                with open(staged[path], "xb") as file:
                    file.write(data)
                    _sync(file)
        for path in staged:
            _held.wait_for(path)
        for path, temporary in staged.items():
            with _reported(path):
                _held.replace(temporary, path)
    except BaseException:
        for remove in [*(each.unlink for each in staged.values()), *(each.rmdir for each in made)]:
            with suppress(OSError):
                remove()
        raise
    return list(staged)


def _check_kinds(path: Path) -> None:
    if os.path.isdir(path):
        raise ConflictError("this is a folder", str(path), remedy="Move it, or write elsewhere.")
    if file := next(filter(os.path.isfile, path.parents), None):
        raise ConflictError("this is not a folder", str(file), remedy="Choose another name.")


@contextmanager
def _reported(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise storage_error(error, path) from None
