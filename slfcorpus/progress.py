"""Telling whoever is watching how far long work has come."""

from collections.abc import Callable, Iterable, Sequence
from contextvars import ContextVar
from typing import Any, TypeVar

T = TypeVar("T")

# Given steps and a word for them, it yields the steps. By default, nobody is watching.
watcher: ContextVar[Callable[[Sequence[Any], str], Iterable[Any]]] = ContextVar(
    "watcher", default=lambda steps, description: steps
)


def tracked(steps: Sequence[T], description: str) -> Iterable[T]:
    return watcher.get()(steps, description)
