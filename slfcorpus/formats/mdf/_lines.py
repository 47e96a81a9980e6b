"""A dictionary's fields, and what their order shows of the markers that MDF does not define."""

from collections import Counter
from collections.abc import Container, Sequence
from itertools import pairwise
from typing import NamedTuple

EXAMPLE = ("rf", "xv", "xe", "xn", "xr")
_NEARLY_ALL = 0.9
_BY_MISTAKE = 0.005  # the share of a marker's lines that may be out of place


class Line(NamedTuple):
    """A field under its standard marker, on one line.

    `written` is the file's own marker, and `lang` the language that it or `--code` names.
    """

    marker: str
    value: str
    number: int
    written: str
    follows_blank: bool
    lang: str = ""


def divide(lines: Sequence[Line], start: str) -> tuple[list[Line], list[list[Line]]]:
    """Return the header and the records, each with the line of its headword first."""
    leading = _leading(lines, start)
    header: list[Line] = []
    records: list[list[Line]] = []
    for line in lines:
        above = records[-1] if records else header
        if line.marker != start:
            above.append(line)
            continue
        own: list[Line] = []
        while above and above[-1].marker in leading - {each.marker for each in own}:
            own.insert(0, above.pop())
        records.append([line, *own])
    return header, records


def _leading(lines: Sequence[Line], start: str) -> set[str]:
    r"""Return the markers that stand above their headword, as `\lxid` does in some projects."""
    heads = [index for index, line in enumerate(lines) if line.marker == start]
    if not heads:
        return set()
    counts = Counter(line.marker for line in lines)
    # What ends the last record ends the others too.
    trailing = {line.marker for line in lines[heads[-1] :]} | {""}
    in_header = {line.marker for line in lines[: heads[0]]}
    above: Counter[str] = Counter()
    attached: Counter[str] = Counter()
    for head in heads:
        top = head
        while top and lines[top - 1].marker not in trailing:
            top -= 1
        above.update(line.marker for line in lines[top:head])
        blanks = [index for index in range(top, head + 1) if lines[index].follows_blank]
        attached.update(line.marker for line in lines[max(blanks, default=head) : head])
    return {
        marker
        for marker, count in above.items()
        if (marker in in_header and count >= max(counts[marker] * _NEARLY_ALL, 2))
        or (
            attached[marker] >= counts[marker] * _NEARLY_ALL
            and (marker not in in_header or count > 1)
        )
    }


class Examples:
    r"""How one file writes its examples.

    `own` are its further markers for them, and `aligned` those among these that stand between the
    words and the translation. `is_cited_below` says that `\rf` follows its example.
    """

    def __init__(self, records: Sequence[Sequence[Line]], known: Container[str]) -> None:
        places: dict[str, Counter[tuple[str, str]]] = {}
        edges: Counter[tuple[str, str]] = Counter()
        for record in records:
            outline = [index for index, line in enumerate(record) if line.marker in known]
            for first, last in pairwise([*outline, len(record)]):
                below = record[last].marker if last < len(record) else ""
                around = _kind(record[first].marker), _kind(below)
                edges[around] += 1
                for line in record[first + 1 : last]:
                    places.setdefault(line.marker, Counter())[around] += 1
        self.own = {marker for marker, seen in places.items() if _is_of_examples(marker, seen)}
        self.aligned = {m for m in self.own if places[m]["xv", "xe"] > places[m].total() / 3}
        self.is_cited_below = edges["rf", ""] > edges["", "rf"] + edges["xe", ""]


def _kind(marker: str) -> str:
    """Return `rf`, `xv`, or `xe` for any translation; '' for a marker outside examples."""
    if marker in EXAMPLE:
        return marker if marker in ("rf", "xv") else "xe"
    return ""


def _is_of_examples(marker: str, seen: Counter[tuple[str, str]]) -> bool:
    """Judge a marker by how often it was `seen` between each two kinds of known marker.

    A field of the sense can follow the last example, but it never stands before another.
    """
    after = sum(count for (above, _), count in seen.items() if above)
    inside = sum(count for (above, below), count in seen.items() if above and below)
    if seen["", "xv"] + seen["", "rf"] > after * (1 - _NEARLY_ALL):
        return False
    if after >= seen.total() * _NEARLY_ALL:
        return inside > after * _BY_MISTAKE or marker.startswith("x")
    return inside > after * (1 - _NEARLY_ALL)
