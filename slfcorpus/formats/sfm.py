"""Standard Format Markers, the syntax of Toolbox texts and MDF dictionaries."""

import re
from typing import NamedTuple

_MARKER = re.compile(r"[ \t]*\\([^\s\\]+)[ \t\xa0]?(.*)")


class Field(NamedTuple):
    """A marker without its backslash, its value with any continuation lines, and its line."""

    marker: str
    value: str
    line: int


def fields(text: str) -> list[Field]:
    """The fields in order. What stands before the first marker has the marker ''."""
    found: list[tuple[str, list[str], int]] = []
    for number, line in enumerate(text.split("\n"), 1):
        if match := _MARKER.fullmatch(line):
            found.append((match[1], [match[2].rstrip()], number))
        elif found:
            found[-1][1].append(line.rstrip())
        elif line.strip():
            found.append(("", [line.rstrip()], number))
    return [Field(marker, "\n".join(lines).rstrip(), line) for marker, lines, line in found]
