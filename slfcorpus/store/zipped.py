"""All the items as one zip file."""

import shutil
import stat
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from slfcorpus.errors import FormatError, LimitError
from slfcorpus.store import _held, limits
from slfcorpus.store.names import is_item


def is_zip(path: Path) -> bool:
    with _held.patiently(lambda: path.open("rb"), path) as file:
        return file.read(2) == b"PK" or path.suffix.lower() == ".zip"


def _member(name: str) -> zipfile.ZipInfo:
    """Return a zip entry with fixed date, system and mode, so one corpus always zips alike."""
    info = zipfile.ZipInfo(name)
    info.create_system = 3
    info.external_attr = (stat.S_IFREG | 0o644) << 16
    return info


def dump(
    items: Iterable[tuple[str, bytes]], file: BinaryIO, top: str, media: Mapping[str, Path]
) -> None:
    with zipfile.ZipFile(file, "w") as archive:
        for name, data in items:
            archive.writestr(_member(f"{top}/{name}"), data, zipfile.ZIP_DEFLATED)
        for name, path in sorted(media.items()):
            info = _member(name)
            info.file_size = path.stat().st_size
            with open(path, "rb") as source, archive.open(info, "w") as target:
                shutil.copyfileobj(source, target)


@contextmanager
def opened(path: Path) -> Iterator[tuple[zipfile.ZipFile, str, dict[str, zipfile.ZipInfo]]]:
    """Open and check a zip. Yield the archive, the corpus's folder in it, and its files by name."""
    try:
        with zipfile.ZipFile(path) as archive:
            members = _members(archive, str(path))
            tops = [name[:-5] for name in members if name == "langs" or name.endswith("/langs")]
            tops = [top for top in tops if top.count("/") == min(t.count("/") for t in tops)]
            if len(tops) != 1:
                message = "this zip holds " + ("several corpora" if tops else "no 'langs' file")
                raise FormatError(message, str(path), remedy="Zip one corpus with `slf zip`.")
            yield archive, tops[0], members
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, UnicodeError) as error:
        remedy = "Copy or download it again, or use a backup."
        raise FormatError(f"cannot read this zip: {error}", str(path), remedy=remedy) from None


def _members(archive: zipfile.ZipFile, file: str) -> dict[str, zipfile.ZipInfo]:
    members: dict[str, zipfile.ZipInfo] = {}
    infos = archive.infolist()
    size = sum(info.file_size for info in infos)
    expected = sum(info.compress_size for info in infos) * limits.MAX_ZIP_RATIO
    if len(infos) > limits.MAX_ZIP_MEMBERS or size > max(expected, limits.ZIP_RATIO_FREE_BYTES):
        message = f"this zip expands past the limit: {len(infos):,} files, {size >> 20:,} MB"
        raise LimitError(message, file, remedy="If you trust it, unpack it with another program.")
    for info in infos:
        name = info.filename.replace("\\", "/").removeprefix("./")
        parts = name.split("/")
        if info.is_dir() or parts[0] == "__MACOSX":
            continue
        link = stat.S_ISLNK(info.external_attr >> 16)
        if link or ".." in parts or not parts[0] or ":" in parts[0] or name in members:
            message = f"the member {info.filename!r} is a link, repeated, or outside the folder"
            raise FormatError(message, file, remedy="Ask for a zip made with `slf zip`.")
        members[name] = info
    return members


def load(path: Path) -> dict[str, bytes]:
    with opened(path) as (archive, top, members):
        items = {
            name[len(top) :]: info
            for name, info in members.items()
            if name.startswith(top) and is_item(name[len(top) :])
        }
        size = sum(info.file_size for info in items.values())
        limits.check_size(size, str(path), limits.MAX_ZIP_BYTES)
        contents = {}
        for name, info in items.items():
            with archive.open(info) as member:
                contents[name] = member.read(info.file_size + 1)
        return contents
