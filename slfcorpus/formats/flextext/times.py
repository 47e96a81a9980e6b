"""Times: FLEx's offsets in milliseconds, and items in seconds."""

import re
from collections.abc import Sequence
from decimal import Decimal
from xml.etree.ElementTree import Element

from slfcorpus.formats.flextext.levels import Faults
from slfcorpus.formats.flextext.names import END, START
from slfcorpus.interlinear.model import Item, Items, Phrase, Word

OFFSETS = ("begin-time-offset", "end-time-offset")

_NUMBER = re.compile(r"(?a)\d{1,11}(\.\d{1,30})?")
_CLOCK = re.compile(r"(?a)(?:(\d{1,3}):)?(\d{1,2}):(\d{1,2}(?:\.\d{1,9})?)")
_LONGEST_PHRASE = 120  # in seconds; as milliseconds it would hardly be a syllable


def units_per_second(phrases: Sequence[Element], faults: Faults) -> int:
    """Return 1000 if the offsets are milliseconds, or 1 if they seem to be seconds.

    They do if they have fractions and the phrases would otherwise be too short to speak.
    """
    lengths = []
    fractional = None
    for phrase in phrases:
        values = [phrase.get(name, "").strip() for name in OFFSETS]
        if all(map(_NUMBER.fullmatch, values)):
            lengths.append(float(values[1]) - float(values[0]))
            if fractional is None and "." in "".join(values):
                fractional = phrase
    if fractional is None or sorted(lengths)[len(lengths) // 2] > _LONGEST_PHRASE:
        return 1000
    message = "the time offsets have fractions, and were read as seconds"
    faults.add("seconds", message, fractional, "If they are milliseconds, round them.", "note")
    return 1


def read_offsets(phrase: Phrase, element: Element, per_second: int, faults: Faults) -> None:
    """Move the element's time offsets to the phrase. An invalid one stays on the element."""
    for name, side in zip(OFFSETS, (START, END), strict=True):
        value = element.get(name, "").strip()
        seconds = _seconds(value, per_second)
        if seconds is None:
            if value:
                message = f"a {name} is not a time; kept as text"
                faults.add("time", message, element, "Give it in milliseconds.")
        elif side == END and seconds < (phrase.start or 0):
            message = "a phrase ends before it begins; its end is kept as text"
            faults.add("time", message, element, "Correct the offsets.")
        else:
            setattr(phrase, side, seconds)
            del element.attrib[name]


def _seconds(value: str, per_second: int) -> float | None:
    if _NUMBER.fullmatch(value):
        return float(Decimal(value) / per_second)
    if clock := _CLOCK.fullmatch(value):
        return float(int(clock[1] or 0) * 3600 + int(clock[2]) * 60 + Decimal(clock[3]))
    return None


def offsets(phrase: Phrase, left_out: set[str]) -> dict[str, str]:
    written = {}
    for name, seconds in zip(OFFSETS, (phrase.start, phrase.end), strict=True):
        if seconds is not None:
            written[name] = str(round(seconds * 1000))
            if abs(round(seconds, 3) - seconds) > 1e-9:
                left_out.add("fractions of a millisecond")
    return written


def take_times(timed: Phrase | Word, items: Items) -> None:
    """Move `start` and `end` from `items` to the phrase or word, if they are times in order."""
    for item in items.of_type(START)[:1] + items.of_type(END)[:1]:
        seconds = _seconds(item.value, 1)
        if seconds is not None and seconds >= (timed.start or 0):
            setattr(timed, item.type, seconds)
            items.remove(item)


def decimal(seconds: float) -> str:
    return format(Decimal(repr(seconds)), "f")


def time_items(timed: Phrase | Word) -> list[Item]:
    times = ((START, timed.start), (END, timed.end))
    return [Item(side, decimal(seconds)) for side, seconds in times if seconds is not None]
