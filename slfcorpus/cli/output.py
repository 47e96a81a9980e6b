"""Printing: data to stdout in the format asked for, messages to stderr."""

import re
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from enum import StrEnum
from typing import Any, TypeVar

import orjson

from slfcorpus.corpus.escapes import escape
from slfcorpus.errors import Problem
from slfcorpus.width import display_width, pad

Row = Mapping[str, Any]
T = TypeVar("T")

_CONTROL = re.compile(r"[\0-\x08\x0b-\x1f\x7f-\x9f]")
_MOST_OF_A_KIND = 100
# These may be the only record of a value.
_NEVER_CUT = ("conflict", "overwritten")
_PATIENCE = 0.5
_bars: list[Any] = []


class Format(StrEnum):
    table = "table"
    json = "json"
    jsonl = "jsonl"
    csv = "csv"
    tsv = "tsv"


def _inert(text: str) -> str:
    """Return text without control characters, so that a corpus cannot steer the terminal."""
    return _CONTROL.sub("\ufffd", text)


def say(message: str) -> None:
    end_progress()
    sys.stdout.flush()
    print(_inert(message), file=sys.stderr)


def print_lines(lines: Iterable[str]) -> None:
    end_progress()
    sys.stdout.writelines(_inert(line).rstrip() + "\n" for line in lines)


def count(number: int, noun: str, plural: str | None = None) -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def hit_count(number: int, if_cut: str, is_cut: bool) -> str:
    """`3 hits`, or where there are more, `The first 3 hits`."""
    if not is_cut:
        return count(number, "hit")
    return f"The {if_cut} {'hit' if number == 1 else count(number, 'hit')}"


def is_interactive() -> bool:
    return bool(sys.stdin and sys.stdin.isatty() and sys.stderr.isatty())


def shown(text: str | None, ascii: bool) -> str | None:
    """A title, translation or gloss, with escapes if the output is to be ASCII."""
    return escape(text) if text and ascii else text


def report(problems: Iterable[Problem], everything: bool = False) -> None:
    seen: Counter[str] = Counter()
    for problem in problems:
        seen[problem.code] += not (everything or problem.code in _NEVER_CUT)
        if seen[problem.code] <= _MOST_OF_A_KIND:
            say(f"{problem.severity}: {problem}")
    for code, number in seen.items():
        if number > _MOST_OF_A_KIND:
            say(f"... and {number - _MOST_OF_A_KIND:,} more ({code}); --verbose lists all.")


def say_left_out(kinds: Iterable[str], format: str) -> None:
    named = {
        "FieldWorks' own IDs and attributes" if k.startswith(("'flex@", "'flex.")) else k
        for k in kinds
    }
    if named:
        say(f"Left out, since {format} has no place for them: {', '.join(sorted(named))}.")


def progress(steps: Sequence[T], description: str) -> Iterable[T]:
    """Show a bar on a terminal while going through steps, once they have taken a while."""
    return _with_bar(steps, description) if sys.stderr.isatty() else steps


def _with_bar(steps: Sequence[T], description: str) -> Iterator[T]:
    start, done = time.monotonic(), 0
    # One bar at a time: work that is part of a step has none of its own.
    while done < len(steps) and (_bars or time.monotonic() - start < _PATIENCE):
        yield steps[done]
        done += 1
    if done < len(steps):
        from rich.console import Console
        from rich.progress import Progress

        with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
            _bars.append(bar)
            try:
                task = bar.add_task(description, total=len(steps), completed=done)
                for step in steps[done:]:
                    yield step
                    bar.advance(task)
            finally:
                _bars.clear()


def end_progress() -> None:
    """Take down a bar whose work was given up."""
    while _bars:
        _bars.pop().stop()


def terminal_width() -> int | None:
    """The columns of the terminal, or of $COLUMNS; None where the output goes elsewhere."""
    import os

    columns = os.environ.get("COLUMNS", "")
    if columns.isdecimal() and int(columns):
        return int(columns)
    return (os.get_terminal_size().columns or None) if sys.stdout.isatty() else None


def _cell(value: Any) -> str:
    if isinstance(value, list) and all(isinstance(each, str) for each in value):
        return " ".join(value)
    if isinstance(value, list | dict):
        return orjson.dumps(value).decode()
    return "" if value is None else str(value)


def _number_or_cell(value: Any) -> str | float:
    return value if isinstance(value, float) else _cell(value)


def _table_cell(value: Any) -> str:
    return f"{value:.3f}" if isinstance(value, float) else _cell(value).replace("\n", " ")


def table(rows: Sequence[Row], columns: Sequence[str]) -> Iterator[str]:
    numeric = [bool(rows) and all(isinstance(row[c], int | float) for row in rows) for c in columns]
    cells = [list(columns)] + [[_table_cell(row[c]) for c in columns] for row in rows]
    widths = [max(map(display_width, column)) for column in zip(*cells, strict=True)]
    for line in cells:
        yield "  ".join(map(pad, line, widths, numeric))


def print_json(value: Any) -> None:
    print(orjson.dumps(value, option=orjson.OPT_INDENT_2).decode())


def print_rows(
    rows: Sequence[Row],
    columns: Sequence[str],
    format: Format,
    as_table: Callable[[], Iterable[str]] | None = None,
) -> None:
    if format == Format.table:
        print_lines(as_table() if as_table else table(rows, columns))
    elif format == Format.json:
        print_json(rows)
    elif format == Format.jsonl:
        sys.stdout.writelines(orjson.dumps(row).decode() + "\n" for row in rows)
    else:
        from slfcorpus.store.spreadsheet import write_rows

        cells = [[_number_or_cell(row[column]) for column in columns] for row in rows]
        write_rows(sys.stdout, [columns, *cells], tabs=format == Format.tsv)
