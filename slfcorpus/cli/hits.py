"""Printing hits, as `conc` and `query` both do."""

from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from slfcorpus.cli.kwic import clip, kwic_lines
from slfcorpus.cli.output import (
    Format,
    Row,
    count,
    hit_count,
    print_lines,
    print_rows,
    shown,
    terminal_width,
)
from slfcorpus.corpus.concordance import Hit
from slfcorpus.errors import UsageError
from slfcorpus.search.concordance import Concordance
from slfcorpus.width import pad

_COLUMNS = ["lang", "loc", "left", "match", "right", "translation"]
_PLOT_WIDTH = 50


class View(NamedTuple):
    """The options that say how hits are shown."""

    format: Format
    ascii: bool
    width: int | None
    interlinear: bool
    lines: str | None
    plot: bool
    tally: bool
    to: str | None
    out: Path | None
    force: bool
    limit: int | None

    @property
    def most_hits(self) -> int | None:
        """The limit on hits to find. A tally or a plot needs them all, and limits its rows."""
        return None if self.tally or self.plot else self.limit


def prepare(hits: list[Hit], view: View) -> Callable[[], None]:
    """Read what the view needs from the corpus, and return what prints it.

    Printing waits for whoever reads the output, and so must not hold the corpus.
    """
    with_lang = len({hit.lang for hit in hits}) > 1
    is_examples = bool(view.to or view.out)
    if view.tally + view.plot + is_examples > 1 or (is_examples and view.format != Format.table):
        raise UsageError("these options ask for different outputs", remedy="Give one.")
    if is_examples:
        from slfcorpus.cli.examples import prepare_examples

        return prepare_examples(hits, view.to, view.out, view.force)
    if view.tally:
        counts = Counter(hit.sentence.join(hit.position, hit.end, view.ascii) for hit in hits)
        tallied = [
            {"match": match, "count": number} for match, number in counts.most_common(view.limit)
        ]
        return lambda: print_rows(tallied, ["match", "count"], view.format)
    if view.plot:
        return _plot(hits, view, with_lang)
    if hits and (view.interlinear or view.lines):
        detailed = _interlinear(hits, view.lines, with_lang, view.ascii)
        if view.format == Format.table:
            return lambda: print_lines(detailed)
    width = None if view.format == Format.table else view.width
    rows, mark = [_row(hit, view.ascii, width) for hit in hits], "..." if view.ascii else "…"
    return lambda: print_rows(
        rows, _COLUMNS, view.format, lambda: kwic_lines(rows, view.width, with_lang, mark)
    )


def summary(found: Concordance) -> str:
    texts = count(len({(hit.lang, hit.loc.text) for hit in found.hits}), "text")
    return f"{hit_count(len(found.hits), 'first', found.is_cut)} in {texts}."


def _row(hit: Hit, ascii: bool, width: int | None) -> Row:
    left = hit.sentence.join(0, hit.position, ascii)
    right = hit.sentence.join(hit.end, None, ascii)
    mark = shown(hit.sentence.judgement, ascii) or ""
    return {
        "lang": hit.lang,
        "loc": str(hit.loc),
        "left": mark + (left if width is None else clip(left, width, True, "")),
        "match": hit.sentence.join(hit.position, hit.end, ascii),
        "right": right if width is None else clip(right, width, False, ""),
        "translation": shown(hit.translation, ascii),
    }


def _interlinear(hits: list[Hit], lines: str | None, with_lang: bool, ascii: bool) -> list[str]:
    from slfcorpus.cli.interlinear import Display, labelled, parse_rows
    from slfcorpus.interlinear.extracting import Reader

    displays = []
    for hit in hits:
        phrase = Reader(hit.sentence.language, "known").phrase(hit.sentence)
        label = f"{hit.lang} {hit.loc}" if with_lang else str(hit.loc)
        displays.append((label, Display(hit.sentence, phrase, ascii), range(hit.position, hit.end)))
    rows = parse_rows(lines, [hit.sentence for hit in hits])
    return list(labelled(displays, rows, terminal_width()))


def _plot(hits: list[Hit], view: View, with_lang: bool) -> Callable[[], None]:
    from slfcorpus.search.statistics import spread

    found, width = spread(hits)[: view.limit], view.width or _PLOT_WIDTH
    names = [f"{each.lang} " * with_lang + each.text for each in found]
    margins = max(map(len, names), default=0), len(str(len(hits)))
    lines, marks = [], ".|#" if view.ascii else "·│█"
    for name, each in zip(names, found, strict=True):
        columns = Counter(int(place * width) for place in each.places)
        bar = "".join(marks[min(columns[column], 2)] for column in range(width))
        total = pad(str(len(each.places)), margins[1], right=True)
        lines.append(
            f"{pad(name, margins[0])}  {bar}  {total}  {shown(each.title, view.ascii) or ''}"
        )
    rows = [{**each._asdict(), "places": [round(p, 4) for p in each.places]} for each in found]
    return lambda: print_rows(rows, ["lang", "text", "title", "places"], view.format, lambda: lines)
