"""Reading on past a faulty line, where the caller has asked for that."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from slfcorpus.errors import Problem, SlfError

SKIPPED = "skipped"

_met: ContextVar[list[Problem] | None] = ContextVar("met", default=None)


@contextmanager
def tolerating(problems: list[Problem] | None) -> Iterator[None]:
    """Append a warning to `problems` each time that a fault is gone past. With None, none is."""
    token = _met.set(problems)
    try:
        yield
    finally:
        _met.reset(token)


def go_past(error: SlfError) -> None:
    """Raise the error, unless faults are tolerated. The caller then does without the line."""
    if (problems := _met.get()) is None:
        raise error
    remedy = f"{error.remedy or ''} The faulty part was skipped.".strip()
    problems.append(Problem(SKIPPED, "warning", error.message, error.file, error.line, remedy))


def is_tolerant() -> bool:
    return _met.get() is not None


def faults_met() -> list[Problem]:
    return _met.get() or []
