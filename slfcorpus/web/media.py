"""The recordings and page images that may be shown."""

import os
from pathlib import Path
from typing import NamedTuple

from slfcorpus.corpus.graph import children_first
from slfcorpus.corpus.media import Media
from slfcorpus.corpus.text import Text

# A toc may come from somebody else, and must not be able to name a private file or a web page.
TYPES = {
    ".wav": "audio/wav",
    ".mp3": "audio/mpeg",
    ".m4a": "audio/mp4",
    ".aac": "audio/aac",
    ".flac": "audio/flac",
    ".ogg": "audio/ogg",
    ".oga": "audio/ogg",
    ".opus": "audio/ogg",
    ".aif": "audio/aiff",
    ".aiff": "audio/aiff",
    ".mp4": "video/mp4",
    ".m4v": "video/mp4",
    ".mov": "video/quicktime",
    ".mpg": "video/mpeg",
    ".mpeg": "video/mpeg",
    ".ogv": "video/ogg",
    ".webm": "video/webm",
    ".pdf": "application/pdf",
}


class Recording(NamedTuple):
    """The `media` that the toc names for `text`, and its `file` if a browser can be given it."""

    text: str
    media: Media
    file: Path | None


def recording(text: Text, key: str) -> Recording | None:
    """Return the text's `audio`, `video` or `pdf`, or else that of its nearest aggregate."""
    txt = text.language.txt
    above = children_first([text.id], lambda name: [parent.id for parent in txt[name].parents])
    for name in reversed(above):
        if media := txt[name].media(key):
            folder = Path(os.path.abspath(text.language.corpus.path)).parent
            path = media.locate(folder)
            file = Path(os.path.realpath(path)) if path else None
            return Recording(name, media, file if file and file.suffix.lower() in TYPES else None)
    return None
