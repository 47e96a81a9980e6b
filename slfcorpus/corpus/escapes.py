r"""Backslash escapes: `\(hex hex ...)`, `\\`, and `\:`, which stands for nothing."""

import re

NOTHING = "\\:"
ESCAPE = re.compile(r"(\\[\\:]|\\\( *[0-9A-Fa-f]{1,6}(?: +[0-9A-Fa-f]{1,6})* *\\?\))")

_UNPRINTABLE = re.compile(r"[^ -~]+|^ +| +\Z|\\(?=[\\(:]|[^ -~]| +\Z)")


def code_points(text: str) -> str:
    """One escape for all of `text`."""
    return f"\\({' '.join(f'{ord(char):04x}' for char in text)})"


def expand(sequence: str) -> str:
    """What one match of ESCAPE stands for. A number that is no character stays as typed."""
    if len(sequence) == 2:
        return "" if sequence == NOTHING else "\\"
    points = [int(digits, 16) for digits in sequence.strip("\\()").split()]
    if any(point > 0x10FFFF or 0xD800 <= point <= 0xDFFF for point in points):
        return sequence
    return "".join(map(chr, points))


def unescape(stored: str) -> str:
    """Read a title, translation or note."""
    return ESCAPE.sub(lambda match: expand(match[0]), stored) if "\\" in stored else stored


def escape(text: str) -> str:
    """Store a title, translation or note as one line of ASCII that is never empty."""
    return _UNPRINTABLE.sub(_escape_run, text) or NOTHING


def _escape_run(match: re.Match[str]) -> str:
    return "\\\\" if match[0] == "\\" else code_points(match[0])
