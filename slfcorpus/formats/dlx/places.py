"""Where in a JSON file a value stands, for messages."""

import json
import re
from functools import cached_property

from slfcorpus.errors import FormatError
from slfcorpus.formats.source import Source

Path = tuple[str | int, ...]

_TOKEN = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"|[\[\]{},\n]|[^\s"\[\]{},:]+')


def _spelled(path: Path) -> str:
    return "$" + "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path)


class Places:
    """Reports faults by JSON path and line. The lines are found only if there is a fault."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._noted: set[str | int] = set()

    def misfit(self, path: Path, wanted: str, outcome: str = "it is kept as it is") -> None:
        message = f"{_spelled(path)} should be {wanted}; {outcome}"
        self._source.report("dlx-shape", message, self._line(path), "Correct it in the file.")

    def shorthand(self, path: Path) -> None:
        """Note, once for each property, a string that stands for the object the schema wants."""
        if path[-1] not in self._noted:
            self._noted.add(path[-1])
            message = f"{_spelled(path)} is a string where DLx has an object; all such are read"
            self._source.report("dlx-shorthand", message, self._line(path), None, "note")

    def error(self, path: Path, wanted: str) -> FormatError:
        message = f"{_spelled(path)} should be {wanted}"
        remedy = "Correct it, or check that this is a DLx file."
        return FormatError(message, self._source.name, self._line(path), remedy)

    def _line(self, path: Path) -> int:
        while path and path not in self._lines:
            path = path[:-1]
        return self._lines.get(path, 1)

    @cached_property
    def _lines(self) -> dict[Path, int]:
        lines: dict[Path, int] = {}
        path: list[str | int] = []
        line, wants_name = 1, False
        for match in _TOKEN.finditer(self._source.text):
            token = match[0]
            if token == "\n":
                line += 1
            elif token in ("]", "}"):
                path.pop()
                wants_name = False
            elif token == ",":
                if isinstance(path[-1], int):
                    path[-1] += 1
                else:
                    wants_name = True
            elif wants_name:
                path[-1], wants_name = json.loads(token), False
            else:
                lines[tuple(path)] = line
                if token in ("[", "{"):
                    wants_name = token == "{"
                    path.append("" if wants_name else 0)
        return lines
