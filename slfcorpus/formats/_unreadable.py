"""The files of an import that cannot be read, gathered so that all are named at once."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from slfcorpus.errors import FormatError, NotFoundError, Problem, SlfError, StorageError

UNREADABLE = "unreadable"


class _Several(FormatError):
    """Several files cannot be read. `problems` has each; the other attributes are the first's."""

    def __init__(self, problems: list[Problem], summary: str) -> None:
        first = problems[0]
        super().__init__(first.message, first.file, first.line, first.remedy)
        self.problems, self._summary = problems, summary

    def __str__(self) -> str:
        return "\n  ".join([self._summary, *map(str, self.problems)])


class Unreadable:
    """Gathers the `errors` of an import of `total` files, whose warnings go to `problems`."""

    def __init__(self, total: int, skip: bool, problems: list[Problem]) -> None:
        self._total, self._skip, self._problems = total, skip, problems
        self._errors: list[SlfError] = []

    @property
    def is_fatal(self) -> bool:
        """Whether the import is going to fail, so that there is no use in storing more."""
        return bool(self._errors) and (not self._skip or len(self._errors) == self._total)

    @contextmanager
    def reading(self, path: Path) -> Iterator[None]:
        """Catch a file's error, which then replaces its warnings. A wrong call is not caught."""
        before = len(self._problems)
        try:
            yield
        except (FormatError, NotFoundError, StorageError) as error:
            error.file = error.file or str(path)
            self._errors.append(error)
            message = f"skipped, since it cannot be read: {error.message}"
            self._problems[before:] = [
                Problem(UNREADABLE, "warning", message, error.file, error.line, error.remedy)
            ]

    def check(self) -> None:
        """Raise an error that names every unreadable file, unless they are to be skipped."""
        if not self.is_fatal:
            return
        count = len(self._errors)
        hint = "To import the other files, give --skip-bad." if count < self._total else ""
        if count == 1:
            [error] = self._errors
            error.remedy = f"{error.remedy or ''} {hint}".strip() or None
            raise error
        summary = f"nothing was imported, since {count:,} of {self._total:,} files cannot be read."
        problems = [
            Problem(UNREADABLE, "error", each.message, each.file, each.line, each.remedy)
            for each in self._errors
        ]
        raise _Several(problems, f"{summary} {hint}".strip())
