"""What goes wrong, and where."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

Severity = Literal["error", "warning", "note"]


def _describe(message: str, file: str | None, line: int | None, remedy: str | None) -> str:
    place = f"{file}:{line}: " if file and line else f"{file}: " if file else ""
    if not remedy:
        return place + message
    return f"{place}{message}{'' if message.endswith(('.', '?')) else '.'} {remedy}"


def _listed(names: Sequence[str], most: int) -> str:
    """Return the first names for a message, and how many more there are."""
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


class Problem(NamedTuple):
    """Something to report that did not stop the work. `str()` gives it as the commands print it.

    `code` names its kind, and `severity` is `error`, `warning` or `note`. `file` and `line` say
    where it is, and `remedy` what to do about it.
    """

    code: str
    severity: Severity
    message: str
    file: str | None = None
    line: int | None = None
    remedy: str | None = None

    def __str__(self) -> str:
        return _describe(self.message, self.file, self.line, self.remedy)


class SlfError(Exception):
    """The base of every error that slfcorpus raises.

    `message` says what is wrong, `file` and `line` where, and `remedy` what to do. The last three
    may be None.
    """

    def __init__(
        self,
        message: str,
        file: str | None = None,
        line: int | None = None,
        remedy: str | None = None,
    ) -> None:
        super().__init__(message)
        self.message = message
        self.file = file
        self.line = line
        self.remedy = remedy

    def __str__(self) -> str:
        return _describe(self.message, self.file, self.line, self.remedy)


class FormatError(SlfError, ValueError):
    """A file or value is not in the format it should be in."""


class LimitError(FormatError):
    """Input is larger or deeper than the stated limits."""


class NotFoundError(SlfError, KeyError):
    """There is no such corpus, language, text, entry or romanization."""


class ConflictError(SlfError):
    """The change would overwrite or orphan something."""


class StorageError(SlfError):
    """The corpus cannot be read or written: it is read-only, locked, or the disk is full."""


class UsageError(SlfError):
    """The call is wrong or ambiguous, whatever the data."""


class ArgumentError(UsageError, ValueError):
    """An argument has a value that the call does not take. The message names the argument."""


class ArgumentTypeError(UsageError, TypeError):
    """An argument has a type that the call does not take. The message names the argument."""


class PositionError(UsageError, IndexError):
    """A text has no sentence at that position."""


class CycleError(SlfError):
    """Following `cf`, `pp`, `of` or `ch` leads back to where it began. `cycle` has the path."""

    def __init__(self, key: str, cycle: Sequence[str], file: str, line: int | None) -> None:
        super().__init__(
            f"cycle in '{key}': {' -> '.join(cycle)}", file, line, "Remove one of these links."
        )
        self.cycle = list(cycle)


class StrictError(SlfError):
    """A strict import met problems, and so stored nothing. `problems` lists them."""

    def __init__(self, problems: Sequence[Problem]) -> None:
        count = len(problems)
        super().__init__(
            f"nothing was imported: {count} problem{'s' * (count != 1)} in the input",
            remedy="Correct the input, or leave out --strict to keep it as it is.",
        )
        self.problems = list(problems)
