"""The one reader of text files, however they were saved."""

import codecs
import re
import unicodedata
from collections.abc import Callable
from pathlib import Path
from typing import Any

from slfcorpus.errors import FormatError, Problem, UsageError
from slfcorpus.store import _code_pages, _held
from slfcorpus.store._code_pages import WESTERN, Mixed
from slfcorpus.store.limits import MAX_DEPTH, MAX_SOURCE_BYTES, check_depth, check_size
from slfcorpus.store.shelves import storage_error

Report = Callable[[Problem], None]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)["']"""
_IF_WRONG = "If letters look wrong, name the right code page with --encoding."
_NO_OPTION = "It needs no --encoding."


def read_file(path: Path, encoding: str | None = None, report: Report | None = None) -> str:
    """Return the text of a file that is to be brought into a corpus, decoded as by `decode`."""
    try:
        check_size(path.stat().st_size, str(path), MAX_SOURCE_BYTES)
        return decode(_held.read(path), str(path), encoding, report)
    except OSError as error:
        raise storage_error(error, path) from None


def decode(
    data: bytes,
    file: str,
    encoding: str | None = None,
    report: Report | None = None,
    guess: bool = True,
) -> str:
    """Return a file's text in NFC with LF line ends and no byte-order mark.

    A byte-order mark outranks `encoding`, and so do lines that are plainly UTF-8. A guess is passed
    to `report`; where no guess is safe, the error says so. Without `guess`, only Unicode is read.
    """
    text = _characters(data, file, encoding, (report or (lambda problem: None)) if guess else None)
    if "\r" in text:
        text = re.sub(r"\r*\n|\r", "\n", text)
    if "\0" in text:
        raise FormatError(
            "this is not a text file: it holds NUL bytes",
            file,
            text.count("\n", 0, text.index("\0")) + 1,
            "Save it as plain text in UTF-8.",
        )
    # Joining files leaves marks at the start of later lines; DOS ends a file with Ctrl-Z.
    text = text.lstrip("\ufeff").replace("\n\ufeff", "\n").removesuffix("\x1a")
    return unicodedata.normalize("NFC", text)


def _characters(data: bytes, file: str, encoding: str | None, report: Report | None) -> str:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return _strictly(data, name, file)
    is_marked = data.startswith(codecs.BOM_UTF8)
    data = data.removeprefix(codecs.BOM_UTF8)
    if encoding and report and _code_pages.is_code_page(encoding):
        mixed = _code_pages.by_line(data, encoding)
        if mixed and (mixed.others or not is_marked):
            report(_mixture(mixed, encoding, file))
            return mixed.text
    if encoding and not is_marked:
        return _strictly(data, encoding, file)
    head = data[:2000]
    for name, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if high_bytes.count(0) > max(len(head) // 16, head.count(0) * 0.9):
            return _strictly(data, name, file)
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    if b"\0" in data:
        return data.decode(errors="replace")
    if report is None:
        remedy = "Save it as UTF-8, or run `slf check --fix`, if need be with --encoding."
        raise FormatError("this item is neither ASCII nor UTF-8", file, line, remedy)
    declared = re.match(_DECLARED, head)
    if declared and not declared[1].lower().startswith(b"utf"):
        return _strictly(data, declared[1].decode(), file, FormatError)
    return _guess(data, file, line, report)


def _strictly(
    data: bytes, encoding: str, file: str, unknown: type[UsageError | FormatError] = UsageError
) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        remedy = "Use a name such as utf-8, cp1252, cp1251 or mac-roman."
        raise unknown(f"unknown encoding '{encoding}'", file, remedy=remedy) from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        remedy = "Name its real encoding with --encoding, or save it as UTF-8."
        raise FormatError(f"the file is not valid {encoding}", file, line, remedy) from None


def _mixture(mixed: Mixed, encoding: str, file: str) -> Problem:
    if not mixed.others:
        message = f"the file is UTF-8, and was read so and not as {encoding}"
        return Problem("mixed-encoding", "warning", message, file, mixed.utf8[0], _NO_OPTION)
    name = "Windows-1252, which is a guess" if encoding == WESTERN else encoding
    message = (
        f"the file mixes two encodings; read {len(mixed.utf8):,} of its lines as UTF-8, "
        f"and {len(mixed.others):,} as {name}"
    )
    remedy = _IF_WRONG if encoding == WESTERN else "Check the letters of both kinds of line."
    line = min(mixed.utf8, mixed.others, key=len)[0]
    return Problem("mixed-encoding", "warning", message, file, line, remedy)


def _guess(data: bytes, file: str, line: int, report: Report) -> str:
    escaped = data.decode(errors="surrogateescape")
    stray = len(data) - len(escaped.encode(errors="ignore"))
    valid = len(escaped) - len(escaped.encode("ascii", "ignore")) - stray
    if valid >= stray:
        message = f"read {stray} stray byte{'s' * (stray != 1)} in this UTF-8 file as Windows-1252"
        report(Problem("stray-bytes", "warning", message, file, line, _IF_WRONG))
        return _code_pages.read_strays(escaped, WESTERN)
    text = _code_pages.read(data, WESTERN)
    is_western = _code_pages.looks_western(text)
    if mixed := _code_pages.by_line(data, WESTERN):
        old = _code_pages.read(_code_pages.old_part(data), WESTERN)
        if is_western or _code_pages.looks_western(old):
            report(_mixture(mixed, WESTERN, file))
            return mixed.text
    if is_western:
        message = "the file is not UTF-8; guessed the encoding Windows-1252"
        report(Problem("guessed-encoding", "warning", message, file, line, _IF_WRONG))
        return text
    remedy = "Save it as UTF-8, or name the code page that it was typed in with --encoding."
    if likely := _code_pages.likely(data):
        sample = b" ".join(_code_pages.old_part(data).split()[:3]).decode(likely, "replace")
        remedy = f"If '{sample[:60]}' are words of it, import it with --encoding {likely}."
    message = "the file is not UTF-8, and its encoding cannot be guessed safely"
    raise FormatError(message, file, line, remedy)


def parse_json(text: str, file: str) -> Any:
    """Parse JSON, with errors that give the line and a bound on nesting."""
    import orjson

    try:
        value = orjson.loads(text)
    except orjson.JSONDecodeError as error:
        if "depth" in error.msg or "recursion" in error.msg:
            check_depth(MAX_DEPTH + 1, file, error.lineno)
        message = f"not valid JSON at column {error.colno}: {error.msg}"
        raise FormatError(message, file, error.lineno, "Correct the JSON there.") from None
    level, depth = [value], 0
    while level := [
        child
        for node in level
        if isinstance(node, dict | list)
        for child in (node.values() if isinstance(node, dict) else node)
        if isinstance(child, dict | list)
    ]:
        depth += 1
        check_depth(depth, file)
    return value
