"""Keyword-in-context lines, aligned by display width."""

import sys
from collections.abc import Iterator, Sequence

from slfcorpus.cli.output import Row, terminal_width
from slfcorpus.corpus.romanization import clusters
from slfcorpus.width import display_width, pad

_USUAL_WIDTH = 35


def clip(text: str, width: int, keep_end: bool, mark: str) -> str:
    """At most `width` columns of the text, cut between letters, with `mark` at the cut."""
    if display_width(text) <= width:
        return text
    mark = mark if len(mark) < width else ""
    kept, room = [], width - len(mark)
    if text.isascii():
        return mark + text[len(text) - room :] if keep_end else text[:room] + mark
    for letter in clusters(text)[:: -1 if keep_end else 1]:
        room -= display_width(letter)
        if room < 0:
            break
        kept.append(letter)
    return mark + "".join(reversed(kept)) if keep_end else "".join(kept) + mark


def kwic_lines(rows: Sequence[Row], width: int | None, with_lang: bool, mark: str) -> Iterator[str]:
    """One line for each hit. A translation that the terminal has no room for goes below."""
    if not rows:
        return
    places = [f"{row['lang']} " * with_lang + row["loc"] for row in rows]
    place_width = max(map(len, places))
    match_width = max(display_width(row["match"]) for row in rows)
    columns = terminal_width()
    if width is None:
        width = max((columns - place_width - match_width - 6) // 2, 10) if columns else _USUAL_WIDTH
    lefts = [_clip_left(row["left"], width, mark) for row in rows]
    rights = [clip(row["right"], width, False, mark) for row in rows]
    left_width, right_width = (max(map(display_width, side)) for side in (lefts, rights))
    translations = [" ".join((row["translation"] or "").split()) for row in rows]
    used = place_width + left_width + match_width + right_width + 8
    below = columns is not None and used + max(map(display_width, translations)) > columns
    for row, place, left, right, translation in zip(
        rows, places, lefts, rights, translations, strict=True
    ):
        # A left-to-right mark keeps a terminal from reordering columns in a right-to-left script.
        gap = "\u200e  " if sys.stdout.isatty() and _is_right_to_left(row["match"]) else "  "
        cells = [pad(place, place_width), pad(left, left_width, right=True)]
        cells += [pad(row["match"], match_width), pad(right, right_width)]
        yield gap.join(cells if below else [*cells, translation])
        if below and translation:
            yield " " * (place_width + 2) + translation


def _clip_left(left: str, width: int, mark: str) -> str:
    """Clip the context before a match, but keep a judgement at its start."""
    words = left.lstrip("*?#%")
    judgement = left.removesuffix(words)
    return judgement + clip(words, max(width - len(judgement), 0), True, mark)


def _is_right_to_left(text: str) -> bool:
    return any("\u0590" <= char <= "\u08ff" for char in text)
