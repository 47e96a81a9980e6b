"""Finding the files to import in the folders that were named."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from slfcorpus.errors import FormatError, NotFoundError, Problem
from slfcorpus.formats.registry import FORMATS
from slfcorpus.store.decoding import read_file

_EXTENSIONS = {each.extension for each in FORMATS if each.readable}
_EXTENSIONS |= {".scription", ".text", ".db", ".tbt", ".sht", ".dic", ".lex", ".mdf"}
_NO_TEXT = re.compile(r"(?i)(readme|licen[cs]e|copying)(\.\w+)?")
_LITTER = re.compile(r"(?i)[.~].*|.*~|__macosx|thumbs\.db|desktop\.ini")


def _natural_order(path: Path) -> list[tuple[str, int]]:
    return [(a, int(n or 0)) for a, n in re.findall(r"([^0-9]*)([0-9]{0,18})", path.name.lower())]


def find_files(paths: Iterable[Path], problems: list[Problem]) -> Iterator[Path]:
    for path in paths:
        if not path.exists():
            raise NotFoundError("there is no such file", str(path), remedy="Check the path.")
        found = list(_texts_in(path, problems)) if path.is_dir() else [path]
        if not found:
            remedy = f"A folder is searched for {', '.join(sorted(_EXTENSIONS))}; name other files."
            raise FormatError("this folder holds nothing to import", str(path), remedy=remedy)
        yield from found


def _texts_in(folder: Path, problems: list[Problem]) -> Iterator[Path]:
    paths = sorted(sorted(folder.iterdir()), key=_natural_order)
    paths = [path for path in paths if not _LITTER.fullmatch(path.name)]
    for path in list(filter(_is_cldf_metadata, paths)) or paths:
        if path.is_dir() and not path.is_symlink():
            yield from _texts_in(path, problems)
        elif (
            path.is_file()
            and path.suffix.lower() in _EXTENSIONS
            and not _NO_TEXT.fullmatch(path.name)
        ):
            yield path
        else:
            remedy = "If it is a text, name it on the command line."
            problems.append(Problem("skipped", "note", "skipped", str(path), None, remedy))


def _is_cldf_metadata(path: Path) -> bool:
    """Return whether a file is CLDF metadata, which is imported in place of its whole folder.

    The content is checked, since other files have such names too.
    """
    if not path.name.lower().endswith("-metadata.json") or not path.is_file():
        return False
    return "cldf.clld.org" in read_file(path)
