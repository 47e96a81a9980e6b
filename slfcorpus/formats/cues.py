"""Timed sentences as the cues of subtitles."""

import re
from bisect import bisect_right
from typing import NamedTuple

from slfcorpus.errors import NotFoundError
from slfcorpus.interlinear import model
from slfcorpus.interlinear.model import Phrase, Text

# How long a sentence stays when nothing says where it ends.
_LONGEST_GUESS = 7000
_LATEST = 1e9
_CONTROL = re.compile("[\0-\x08\x0e-\x1f\x7f]")


class Cue(NamedTuple):
    """Times are in milliseconds. No line is empty or has a line break in it."""

    start: int
    end: int
    speaker: str
    lines: list[str]


def cues(text: Text, left_out: set[str]) -> list[Cue]:
    """A cue for each sentence that has a start, with its translation below it, in order of time."""
    starts = sorted(ms for phrase in text.phrases if (ms := _start(phrase)) is not None)
    found = []
    for phrase in text.phrases:
        start, end = _start(phrase), _milliseconds(phrase.end)
        shown = [_spoken(phrase), phrase.translation or ""]
        lines = [line for each in shown if (line := _one_line(each, left_out))]
        _note_losses(phrase, left_out)
        if lines and start is None:
            left_out.add("sentences without times")
        elif lines and start is not None:
            if end is None or end <= start:
                later = starts[bisect_right(starts, start) :][:1]
                end = min([*later, start + _LONGEST_GUESS])
            speaker = _one_line(phrase.items.get(model.SPEAKER) or "", left_out)
            found.append(Cue(start, end, speaker, lines))
    if not found:
        title = f"'{text.title}'" if text.title else "a text"
        raise NotFoundError(
            f"{title} has no sentences with times, so it cannot be subtitles",
            remedy="Choose time-aligned texts with --text, or align this one in ELAN (--to eaf).",
        )
    if text.items or text.media:
        left_out.add("the metadata of texts")
    return sorted(found, key=lambda cue: cue.start)


def timestamp(milliseconds: int, decimal_mark: str) -> str:
    seconds, fraction = divmod(milliseconds, 1000)
    hours, minutes = divmod(seconds // 60, 60)
    return f"{hours:02}:{minutes:02}:{seconds % 60:02}{decimal_mark}{fraction:03}"


def _milliseconds(seconds: float | None) -> int | None:
    return round(seconds * 1000) if seconds is not None and 0 <= seconds < _LATEST else None


def _start(phrase: Phrase) -> int | None:
    times = (phrase.start, *(word.start for word in phrase.words))
    return next((ms for each in times if (ms := _milliseconds(each)) is not None), None)


def _spoken(phrase: Phrase) -> str:
    """Return the sentence's transcript or transcription if it has one, else its words."""
    items = phrase.items
    written = items.get(model.TRANSCRIPT, "") or items.get(model.TRANSCRIPTION, "")
    return written or phrase.text or items.get(model.TRANSCRIPTION) or ""


def _one_line(value: str, left_out: set[str]) -> str:
    line, dropped = _CONTROL.subn("", " ".join(value.split()))
    if dropped:
        left_out.add("control characters")
    return line.strip()


def _note_losses(phrase: Phrase, left_out: set[str]) -> None:
    shown = (model.GLOSS, model.SPEAKER, model.TRANSCRIPT, model.TRANSCRIPTION)
    left_out.update(f"'{item.type}'" for item in phrase.items if item.type not in shown)
    left_out.update(f"'{span.type}' spans" for span in phrase.spans)
    if len(phrase.items.of_type(model.GLOSS)) > 1:
        left_out.add("further translations")
    if sum(item.type in (model.TRANSCRIPT, model.TRANSCRIPTION) for item in phrase.items) > 1:
        left_out.add("further transcriptions")
    for word in phrase.words:
        if word.morphs or word.items or word.local:
            left_out.add("the analyses of words")
        if word.start is not None or word.end is not None:
            left_out.add("the times of words")
