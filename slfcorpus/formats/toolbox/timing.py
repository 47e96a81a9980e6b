"""Times and recordings, as ELAN and Toolbox's sound fields give them."""

import re
from collections.abc import Sequence
from urllib.parse import unquote

from slfcorpus.corpus.media import Media
from slfcorpus.formats.sfm import Field
from slfcorpus.formats.source import Source
from slfcorpus.formats.toolbox.markers import TIMING, Markers
from slfcorpus.interlinear.model import Phrase, Text

_TIME = r"(?:[0-9]{1,4}:){0,2}[0-9]{1,9}(?:[.,][0-9]{1,15})?"
_STRETCH = re.compile(rf"(?:(.*?) )??({_TIME})(?:(?: ?[-–] ?| )({_TIME}))?")
_FILE = re.compile(r".+\.[A-Za-z][A-Za-z0-9]{1,3}")
_VIDEO = (".mov", ".mp4", ".mpg", ".mpeg", ".avi", ".mkv", ".m4v", ".webm", ".wmv", ".mts")


def _seconds(time: str) -> float:
    parts = reversed(time.replace(",", ".").split(":"))
    return round(float(sum(float(part) * 60**power for power, part in enumerate(parts))), 9)


def link(text: Text, name: str) -> bool:
    """Make a file the text's recording. False if it is no file name, or the text has another."""
    if not _FILE.fullmatch(name):
        return False
    if name.startswith("file:"):
        name = re.sub(r"^file:(//)?(/(?=[A-Za-z]:))?", "", unquote(name))
    kind = "video" if name.lower().endswith(_VIDEO) else "audio"
    media = Media(name.replace("\\", "/"))
    return text.media.setdefault(kind, media) == media


def read_times(
    record: Sequence[Field], phrase: Phrase, text: Text, markers: Markers, source: Source
) -> list[Field]:
    """Set the phrase's times and link its recording. Return the fields that are left over."""
    times: dict[str, float] = {}
    spent: list[Field] = []
    timed = [field for field in record if markers.code(field) in TIMING]
    for field in sorted(timed, key=lambda field: markers.code(field) == "audio"):
        code, value = markers.code(field), " ".join(field.value.split())
        match = _STRETCH.fullmatch(value)
        name, first, last = match.groups() if match else (value, None, None)
        if code in ("start", "end"):
            given = {code: first} if first and not name and not last else {}
        else:
            given = {"start": first, "end": last} if first and (last or name) else {}
        if not given and code != "audio":
            message = f"'{value}' is not a time; kept as a line of the sentence"
            source.report("toolbox-time", message, field.line, "Write it like 62.5 or 0:01:02.5.")
            continue
        is_linked = link(text, name) if name else bool(given)
        seconds = {edge: _seconds(time) for edge, time in given.items() if time}
        times = seconds | times
        if is_linked and seconds.items() <= times.items():
            spent.append(field)
    if times.get("start", 0) > times.get("end", float("inf")):
        message = "the sentence ends before it starts; its times are kept as lines of it"
        source.report("toolbox-time", message, timed[0].line, "Correct one of the times.")
        return list(record)
    phrase.start, phrase.end = times.get("start"), times.get("end")
    return [field for field in record if field not in spent]
