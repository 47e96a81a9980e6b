"""Standard Format Markers, the syntax of Toolbox texts and MDF dictionaries."""

import re
from collections.abc import Iterable
from typing import NamedTuple

_MARKER = re.compile(r"[ \t]*\\([^\s\\]+)[ \t\xa0]?(.*)")
_MOST_LISTED = 30

# MDF's name for the language that a marker's last letter stands for, as in \gn
NATIONAL, REGIONAL = "x-national", "x-regional"
# The usual languages of glosses, and what a marker such as \g_Eng calls them. Other names are no
# tags, though they may look like one: FieldWorks shortens Malay to Mal, the tag of Malayalam.
_NAMES = {
    "ar": "ara arabic",
    "de": "deu ger german",
    "en": "eng english",
    "es": "spa spn spanish",
    "fr": "fra fre frn french",
    "hi": "hin hindi",
    "id": "ind indonesian",
    "it": "ita italian",
    "ja": "jpn japanese",
    "ms": "malay",
    "ne": "nep nepali",
    "nl": "nld dut dutch",
    "pt": "por portuguese",
    "ru": "rus russian",
    "sw": "swa swahili",
    "th": "tha thai",
    "tpi": "",
    "vi": "vie vietnamese",
    "zh": "zho chinese",
}
_TAGS = {name: tag for tag, names in _NAMES.items() for name in (tag, *names.split())}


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


def private_tag(name: str) -> str:
    """Return a language tag that claims no language, such as `x-gf` for `gf`."""
    return "-".join(["x", *(re.findall(r"[a-z0-9]{1,8}", name.lower()) or ["other"])])


def suffix_tag(suffix: str) -> str:
    r"""Return the language tag for the end of a marker such as `\g_Eng` or `\ft-es`."""
    return _TAGS.get(suffix.lower()) or private_tag(suffix)


def listed(markers: Iterable[str]) -> str:
    """Return the markers, each once and with its backslash, for a message."""
    names = [name for name in dict.fromkeys(markers) if name[:1] not in ("", "_")]
    shown = " ".join(f"\\{name}" for name in names[:_MOST_LISTED])
    return f"{shown} …" if len(names) > _MOST_LISTED else shown


def is_blank_between(above: Field, below: Field) -> bool:
    """Return whether an empty line stands between two fields that follow each other."""
    return below.line > above.line + above.value.count("\n") + 1
