"""The input to a format's reader: a file's text, the user's options and a list for problems."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from slfcorpus.corpus.punctuation import INVISIBLE, Punctuation
from slfcorpus.errors import Problem, Severity
from slfcorpus.formats._workbook import Worksheet
from slfcorpus.store.decoding import read_file

_BEFORE_MARKER = re.compile(rf"[{INVISIBLE}]+(?=\\)")


@dataclass(frozen=True)
class Source:
    """One file's text (NFC, LF line ends, no byte-order mark) and the user's options for it.

    `codes` maps a standard line code to the file's own; `schema` names uncoded lines; `tiers` maps
    a tier's name to its role, and a reader adds the names of the file's tiers to `tiers_met`.
    `punctuation` is that of the language imported into, and `encoding` the one that the user
    named, where there is one. A workbook has `sheets`, and its text only tells it from others.
    """

    text: str
    name: str = "<string>"
    path: Path | None = None
    codes: Mapping[str, str] = field(default_factory=dict)
    schema: Sequence[str] = ()
    punctuation: Punctuation = field(default_factory=Punctuation)
    problems: list[Problem] = field(default_factory=list)
    tiers: Mapping[str, str] = field(default_factory=dict)
    tiers_met: set[str] = field(default_factory=set)
    encoding: str | None = None
    sheets: Sequence[Worksheet] = ()

    @classmethod
    def open(
        cls,
        path: Path,
        encoding: str | None,
        codes: Mapping[str, str],
        schema: Sequence[str],
        problems: list[Problem],
    ) -> "Source":
        # What a word processor leaves before a backslash would hide the marker.
        text = _BEFORE_MARKER.sub("", read_file(path, encoding, problems.append))
        return cls(text, str(path), path, codes, schema, problems=problems, encoding=encoding)

    def report(
        self,
        code: str,
        message: str,
        line: int | None = None,
        remedy: str | None = None,
        severity: Severity = "warning",
    ) -> None:
        """Record a fault that did not stop the reading. Only notes pass a strict import."""
        self.problems.append(Problem(code, severity, message, self.name, line, remedy))
