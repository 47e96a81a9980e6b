"""The locations of recordings: paths of any system, or URLs, perhaps with a stretch of time."""

import os
import re
from urllib.parse import quote, unquote

from slfcorpus.corpus.media import Media
from slfcorpus.formats.flextext.times import decimal
from slfcorpus.formats.source import Source

_VIDEO = re.compile(r"(?i)\.(3gp|avi|flv|m2ts|m4v|mkv|mov|mp4|mpe?g|mts|ogv|qt|webm|wmv|y4m)$")
_TIME = r"(\d{1,9}(?:\.\d{1,30})?)"
_STRETCH = re.compile(rf"#t=(?:npt:)?{_TIME}?(?:,{_TIME})?$")
_URL = re.compile(r"(?i)[a-z][a-z\d+.-]+://")
# A location is a URI. These would make a path invalid as one, or cut it short.
_UNSAFE = re.compile(r"[%\[\]#?]|(?<!^[A-Za-z]):")
_UNSAFE_IN_URL = re.compile(r"[\[\]]|%(?![\dA-Fa-f]{2})|#(?=.*#)")
_ESCAPE = re.compile(r"%(?:25|5B|5D|23|3F|3A)")


def base_name(location: str) -> str:
    return re.split(r"[/\\]", _parse(location).pathname)[-1]


def _parse(location: str) -> Media:
    path, start, end = location.strip(), None, None
    if stretch := _STRETCH.search(path):
        path = path[: stretch.start()]
        start, end = (float(each) if each else None for each in stretch.groups())
    if url := re.match(r"(?i)file:(?://(?:localhost)?(?=/|[a-z]:))?(?:/(?=[a-z]:))?", path):
        path = unquote(path[url.end() :])
    elif not _URL.match(path):
        path = _ESCAPE.sub(lambda escape: unquote(escape[0]), path)
    return Media(path, start, end)


def link(media: dict[str, Media], location: str, source: Source) -> bool:
    """Add a location to a text's media. Return False if it is empty or its kind is taken."""
    found, name = _parse(location), base_name(location)
    kind = "pdf" if name.lower().endswith(".pdf") else "video" if _VIDEO.search(name) else "audio"
    if not name or kind in media:
        return False
    if source.path:
        # The path is most often that of another computer, and the file was copied with the text.
        # Programs differ in whether they escape a path, so each reading is tried.
        paths = [each.replace("\\", "/") for each in (found.pathname, unquote(location), location)]
        candidates = [each for path in paths for each in (path.rpartition("/")[2], path)]
        folder = source.path.parent
        at_hand = (each for each in candidates if os.path.isfile(folder / each))
        found = found._replace(pathname=next(at_hand, found.pathname))
    media[kind] = found
    return True


def location_of(media: Media) -> str:
    start = "" if media.start is None else decimal(media.start)
    end = "" if media.end is None else "," + decimal(media.end)
    unsafe = _UNSAFE_IN_URL if _URL.match(media.pathname) else _UNSAFE
    path = unsafe.sub(lambda char: quote(char[0]), media.pathname)
    return f"{path}#t={start}{end}" if start or end else path
