"""Text measured in terminal columns: combining marks take none, wide characters two."""

import re

# Latin, Greek, Cyrillic and their punctuation, for which the library need not be loaded.
_NARROW = re.compile(
    "[ -~\xa0-\xac\xae-\u0482\u1d00-\u1dbf\u1e00-\u1fff\u2010-\u2027\u2070-\u209f]*"
)
_COMBINING = re.compile("[\u0300-\u036f]")


def display_width(text: str) -> int:
    if text.isascii():
        return len(text)
    if _NARROW.fullmatch(text):
        return len(text) - len(_COMBINING.findall(text))
    from wcwidth import wcswidth, wcwidth

    width: int = wcswidth(text)
    return width if width >= 0 else sum(max(wcwidth(char), 0) for char in text)


def pad(text: str, width: int, right: bool = False) -> str:
    """Pad `text` with spaces to `width` columns, aligned left or, with `right`, right."""
    fill = " " * (width - display_width(text))
    return fill + text if right else text + fill
