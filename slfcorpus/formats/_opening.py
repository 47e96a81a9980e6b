"""Opening a file to import, which may be text, a workbook or a zipped LIFT folder."""

import zipfile
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path, PurePosixPath

from slfcorpus.errors import FormatError, Problem, _listed
from slfcorpus.formats import _neighbours
from slfcorpus.formats._workbook import read_workbook
from slfcorpus.formats.source import Source
from slfcorpus.store._held import patiently
from slfcorpus.store.decoding import decode
from slfcorpus.store.limits import MAX_SOURCE_BYTES, check_size
from slfcorpus.store.shelves import storage_error
from slfcorpus.store.zipped import _members

_ZIP = (b"PK\3\4", b"PK\5\6")
_PDF = b"%PDF-"
# Word and Excel until 2003, and later files of theirs that have a password.
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_WORKBOOK = "xl/workbook.xml"
_LIFT_MEDIA = {"audio", "pictures", "others"}


def open_source(
    path: Path,
    encoding: str | None,
    codes: Mapping[str, str],
    schema: Sequence[str],
    problems: list[Problem],
) -> Source:
    """Return a file as a `Source`. One that holds nothing to read as text raises `FormatError`."""
    file = str(path)
    try:
        check_size(path.stat().st_size, file, MAX_SOURCE_BYTES)
        if not (start := _start(path)).startswith(_ZIP):
            _refuse_binary(start, file)
            return Source.open(path, encoding, codes, schema, problems)
        with _zip(path) as archive:
            members = _members(archive, file)
            if _WORKBOOK in members:
                check_size(sum(each.file_size for each in members.values()), file)
                sheets = read_workbook(path)
                return Source(
                    repr(sheets), file, path, codes, schema, problems=problems, sheets=sheets
                )
            inner = _lift_among(list(members), file, problems)
            name = f"{file}/{inner}"
            check_size(members[inner].file_size, name, MAX_SOURCE_BYTES)
            text = decode(archive.read(members[inner]), name, encoding, problems.append)
    except OSError as error:
        raise storage_error(error, path) from None
    return Source(text, name, path, codes, schema, problems=problems, encoding=encoding)


def _start(path: Path) -> bytes:
    # A pipe can be read only once.
    if not path.is_file():
        return b""
    with patiently(lambda: path.open("rb"), path) as file:
        return file.read(8)


def _refuse_binary(start: bytes, file: str) -> None:
    if start.startswith(_PDF):
        raise _neighbours.PDF.error(file)
    if start.startswith(_OLD_OFFICE):
        if neighbour := _neighbours.by_extension(file):
            raise neighbour.error(file)
        message = "this is an old Word or Excel file, or one with a password"
        raise FormatError(message, file, None, "Save it as .xlsx or CSV, without a password.")


@contextmanager
def _zip(path: Path) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(path) as archive:
            yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, UnicodeError) as error:
        remedy = "Copy or save it again, without a password."
        raise FormatError(f"cannot unpack this file: {error}", str(path), None, remedy) from None


def _lift_among(names: list[str], file: str, problems: list[Problem]) -> str:
    """Return the name of the one LIFT file in a zip."""
    if neighbour := _neighbours.by_members(names) or _neighbours.by_extension(file):
        raise neighbour.error(file)
    paths = [path for path in map(PurePosixPath, names) if not path.name.startswith(".")]
    lifts = [str(path) for path in paths if path.suffix.lower() == ".lift"]
    if len(lifts) != 1:
        held = f"several LIFT files ({_listed(lifts, 3)})" if lifts else "no LIFT file"
        remedy = "Unpack it, and import the folder or the files that you want."
        raise FormatError(f"this zip holds {held}", file, None, remedy)
    if any(_LIFT_MEDIA.intersection(path.parts[:-1]) for path in paths):
        message = "its recordings and pictures stay in the zip; the entries keep their names"
        problems.append(Problem("zip-media", "note", message, file))
    texts = [str(path) for path in paths if path.suffix.lower() in (".flextext", ".eaf")]
    if texts:
        message = f"only {lifts[0]} is imported, and not {_listed(texts, 3)}"
        remedy = "Unpack the zip, and import the folder."
        problems.append(Problem("zip-texts", "warning", message, file, None, remedy))
    return lifts[0]
