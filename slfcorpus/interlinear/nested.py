"""Nested metadata as the value of one item: plain text as it is, the rest as a line of JSON."""

import json
from typing import Any


def pack(value: Any) -> str:
    """Return a string, list or mapping as an item's value, which `unpack` turns back."""
    if isinstance(value, str) and unpack(value) == value:
        return value
    return json.dumps(value)


def unpack(value: str) -> Any:
    """The list or mapping that an item's value holds, or else its text."""
    if value.startswith(("{", "[", '"')):
        try:
            return json.loads(value)
        except (ValueError, RecursionError):
            pass
    return value
