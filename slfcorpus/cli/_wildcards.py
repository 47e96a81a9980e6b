"""Wildcards in the names of files, which the shells of Windows leave to the program.

Only parameters that are paths are expanded, so `*` and `?` in a search stay as they were typed.
"""

import functools
import glob
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from slfcorpus.errors import UsageError, _listed
from slfcorpus.store.names import is_litter

# The parameter for a file that is to be written. A pattern must not choose what is overwritten.
_OUTPUT = "out"


def expanding(command: Callable[..., Any]) -> Callable[..., Any]:
    """Return the command, with the wildcards in its paths expanded before it runs."""

    @functools.wraps(command)
    def run(**given: Any) -> Any:
        return command(**{name: _expanded(name, value) for name, value in given.items()})

    return run


def _expanded(parameter: str, value: Any) -> Any:
    if isinstance(value, Path):
        return _meant(value) if parameter == _OUTPUT else _only_match(_meant(value))
    if isinstance(value, list) and value and isinstance(value[0], Path):
        return [path for each in value for path in _matches(_meant(each))]
    return value


def _meant(typed: Path) -> Path:
    """Return a path with `~` as the home folder, on Windows.

    A quoted folder that ends in a backslash arrives there with a `"`, which no name can have.
    """
    if os.name != "nt":
        return typed
    path = Path(str(typed).removesuffix('"'))
    return Path(os.path.expanduser(path)) if path.parts[:1] == ("~",) else path


def _matches(pattern: Path) -> list[Path]:
    """Return the files that match, with `2` before `10`; or the pattern itself, if none does."""
    if not {"*", "?"} & set(str(pattern)) or os.path.lexists(pattern):
        return [pattern]
    from slfcorpus.formats.finding import _natural_order

    # Square brackets are common in names, and are no wildcard on Windows.
    found = sorted(map(Path, glob.glob(str(pattern).replace("[", "[[]"), recursive=True)))
    wanted = [path for path in found if not (path.name and is_litter(path.name))] or found
    return sorted(wanted, key=lambda path: (path.parent, _natural_order(path))) or [pattern]


def _only_match(pattern: Path) -> Path:
    found = _matches(pattern)
    if len(found) > 1:
        names = _listed([str(path) for path in found], 5)
        message = f"{pattern} matches {names}, but only one can be given here"
        raise UsageError(message, remedy="Name one of them.")
    return found[0]
