"""Text measured in terminal columns: combining marks take none, wide characters two."""


def display_width(text: str) -> int:
    if text.isascii():
        return len(text)
    from wcwidth import wcswidth, wcwidth

    width: int = wcswidth(text)
    return width if width >= 0 else sum(max(wcwidth(char), 0) for char in text)


def pad(text: str, width: int, right: bool = False) -> str:
    """Fill `text` with spaces to `width` columns; with `right`, it stands at the right."""
    fill = " " * (width - display_width(text))
    return fill + text if right else text + fill
