"""Progress reports for long work, such as indexing, checking and saving.

`watcher` is a `ContextVar` that holds a function `(steps, description)`. The library calls it with
the steps of a long loop and a label such as `"Indexing"`, and iterates over what it returns. The
function must therefore yield every step in order, and may show progress as it does so. Install one
with `watcher.set(function)`. The default shows nothing.
"""

from collections.abc import Callable, Iterable, Sequence
from contextvars import ContextVar
from typing import Any, TypeVar

T = TypeVar("T")

# Given steps and a word for them, it yields the steps. By default, nobody is watching.
watcher: ContextVar[Callable[[Sequence[Any], str], Iterable[Any]]] = ContextVar(
    "watcher", default=lambda steps, description: steps
)


def tracked(steps: Sequence[T], description: str) -> Iterable[T]:
    """Return an iterable over `steps` that reports progress to the current `watcher`.

    `description` is the label for the work, such as `"Saving"`.
    """
    return watcher.get()(steps, description)
