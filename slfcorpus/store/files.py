"""Writing files so that a crash leaves the old one or the new one."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from slfcorpus.errors import ConflictError
from slfcorpus.store.shelves import storage_error


def sync_folder(folder: Path) -> None:
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


@contextmanager
def replacing(path: Path, sync: bool = True, staging: Path | None = None) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` once it is complete."""
    temporary = (staging or path.parent) / f".slf-{os.urandom(6).hex()}.tmp"
    try:
        with open(temporary, "xb") as file:
            yield file
            if sync:
                file.flush()
                os.fsync(file.fileno())
        os.replace(temporary, path)
    finally:
        with suppress(OSError):
            temporary.unlink()


def check_free(path: Path, force: bool) -> None:
    if not force and os.path.lexists(path):
        raise ConflictError("this already exists", str(path), remedy="Use --force to replace it.")


@contextmanager
def output(path: Path, force: bool) -> Iterator[BinaryIO]:
    """A file that the user asked for, which replaces another only with `force`."""
    check_free(path, force)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as file:
            yield file
    except OSError as error:
        raise storage_error(error, path) from None
