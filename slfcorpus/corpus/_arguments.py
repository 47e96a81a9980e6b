"""Refusing a wrong argument with an error that names it."""

from enum import StrEnum
from typing import SupportsIndex, TypeVar

from slfcorpus.errors import ArgumentError, ArgumentTypeError

E = TypeVar("E", bound=StrEnum)


def expect(value: object, name: str, *types: type) -> None:
    """Raise unless the value has one of the types. The first is named in the message."""
    if not isinstance(value, types):
        raise ArgumentTypeError(f"`{name}` must be {types[0].__name__}, not {value!r:.60}")


def at_least(least: int, **numbers: int | None) -> None:
    """Raise unless each value is a whole number from `least` up. A `limit` may be None."""
    for name, number in numbers.items():
        expect(number, name, int, type(None) if name == "limit" else SupportsIndex)
        if number is not None and number < least:
            raise ArgumentError(f"`{name}` must be at least {least}, not {number}")


def choice(choices: type[E], value: object, name: str) -> E:
    if value not in list(choices):
        remedy = f"Choose from: {', '.join(choices)}."
        raise ArgumentError(f"`{name}` cannot be {value!r:.60}", remedy=remedy)
    return choices(str(value))
