"""Finding the files to import in the folders that were named."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from slfcorpus.errors import FormatError, NotFoundError, Problem, SlfError
from slfcorpus.formats import _neighbours
from slfcorpus.formats._opening import open_source
from slfcorpus.formats.registry import FORMATS, find_format
from slfcorpus.store.decoding import read_file

_EXTENSIONS = {each.extension.lower() for each in FORMATS if each.readable}
_EXTENSIONS |= {".scription", ".text", ".db", ".tbt", ".sht", ".dic", ".lex", ".mdf"}
_SHEETS = {".csv", ".tsv", ".xlsx"}
_NO_TEXT = re.compile(r"(?i)(readme|licen[cs]e|copying)(\.\w+)?")
_KNOWN_KIND = "not-imported"
_LITTER = re.compile(r"(?i)[.~].*|.*~|__macosx|thumbs\.db|desktop\.ini")


def _natural_order(path: Path) -> list[tuple[str, int]]:
    return [(a, int(n or 0)) for a, n in re.findall(r"([^0-9]*)([0-9]{0,18})", path.name.lower())]


def find_files(paths: Iterable[Path], problems: list[Problem]) -> Iterator[Path]:
    for path in paths:
        if not path.exists():
            raise NotFoundError("there is no such file", str(path), remedy="Check the path.")
        before = len(problems)
        found = list(_texts_in(path, problems)) if path.is_dir() else [path]
        if not found:
            extensions = ", ".join(sorted(_EXTENSIONS | _SHEETS))
            remedy = f"A folder is searched for {extensions}; name other files."
            known = (str(each) for each in problems[before:] if each.code == _KNOWN_KIND)
            remedy = "\n  ".join([remedy, *known])
            raise FormatError("this folder holds nothing to import", str(path), remedy=remedy)
        yield from found


def _texts_in(folder: Path, problems: list[Problem]) -> Iterator[Path]:
    paths = sorted(sorted(folder.iterdir()), key=_natural_order)
    paths = [path for path in paths if not _LITTER.fullmatch(path.name)]
    for path in list(filter(_is_cldf_metadata, paths)) or paths:
        if path.is_dir() and not path.is_symlink():
            yield from _texts_in(path, problems)
        elif note := _passed_over(path):
            problems.append(note)
        else:
            yield path


def _passed_over(path: Path) -> Problem | None:
    """Return the note for a file in a folder that is not to be imported, or else None."""
    file, extension = str(path), path.suffix.lower()
    if neighbour := _neighbours.by_extension(file):
        message = f"skipped {neighbour.name}"
        return Problem(_KNOWN_KIND, "note", message, file, None, neighbour.remedy)
    if path.is_file() and not _NO_TEXT.fullmatch(path.name):
        is_wanted = _holds_examples(path) if extension in _SHEETS else extension in _EXTENSIONS
        if is_wanted:
            return None
    remedy = "If it is a text, name it on the command line."
    return Problem("skipped", "note", "skipped", file, None, remedy)


def _holds_examples(path: Path) -> bool:
    """Tell a sheet of examples from the lists of sessions and speakers that lie beside texts."""
    try:
        return bool(find_format("sheet").module.holds_examples(open_source(path, None, {}, (), [])))
    except SlfError:
        return False


def _is_cldf_metadata(path: Path) -> bool:
    """Return whether a file is CLDF metadata, which is imported in place of its whole folder.

    The content is checked, since other files have such names too.
    """
    if not path.name.lower().endswith("-metadata.json") or not path.is_file():
        return False
    return "cldf.clld.org" in read_file(path)
