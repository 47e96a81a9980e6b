r"""Backslash escapes: `\(hex hex ...)`, `\\`, and `\:`, which stands for nothing."""

import re

NOTHING = "\\:"
ESCAPE = re.compile(r"(\\[\\:]|\\\( *[0-9A-Fa-f]{1,6}(?: +[0-9A-Fa-f]{1,6})* *\\?\))")

_UNPRINTABLE = re.compile(r"[^ -~]+|^ +| +\Z|\\(?=[\\(:]|[^ -~]| +\Z)")


def code_points(text: str) -> str:
    r"""Return one escape that lists all the code points of `text`, such as `\(0161 0061)`."""
    return f"\\({' '.join(f'{ord(char):04x}' for char in text)})"


def expand(sequence: str) -> str:
    """Return the text that one escape stands for. One with an invalid code point stays as typed."""
    if len(sequence) == 2:
        return "" if sequence == NOTHING else "\\"
    points = [int(digits, 16) for digits in sequence.strip("\\()").split()]
    if any(point > 0x10FFFF or 0xD800 <= point <= 0xDFFF for point in points):
        return sequence
    return "".join(map(chr, points))


def unescape(stored: str) -> str:
    """Return a stored title, translation or note with its escapes expanded."""
    return ESCAPE.sub(lambda match: expand(match[0]), stored) if "\\" in stored else stored


def escape(text: str) -> str:
    """Return a title, translation or note as it is stored: one line of ASCII, never empty."""
    return _UNPRINTABLE.sub(_escape_run, text) or NOTHING


def _escape_run(match: re.Match[str]) -> str:
    return "\\\\" if match[0] == "\\" else code_points(match[0])
