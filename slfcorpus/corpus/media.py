"""The recordings and page images that a text annotates."""

import json
import os
from pathlib import Path
from typing import NamedTuple
from unicodedata import normalize

from slfcorpus.corpus.escapes import escape, unescape

MEDIA_KEYS = ("audio", "video", "pdf")


class Media(NamedTuple):
    """A recording or PDF that a text annotates, or a stretch of one.

    Attributes:
        pathname: The file's path, relative to the folder that holds the corpus.
        start: Where the stretch starts (for a recording, in seconds), or None.
        end: Where the stretch ends, or None.
    """

    pathname: str
    start: float | None = None
    end: float | None = None

    @classmethod
    def parse(cls, stored: str) -> "Media":
        """Return the `Media` for a toc value: a path, or a one-line JSON object.

        Raise `ValueError` if the value is neither.
        """
        if not stored.startswith("{"):
            return cls(unescape(stored))
        try:
            try:
                fields = json.loads(stored)
            except ValueError:
                fields = json.loads(unescape(stored))
            times = [None if fields.get(k) is None else float(fields[k]) for k in ("start", "end")]
            return cls(unescape(fields["pathname"]), *times)
        except (KeyError, TypeError, AttributeError, RecursionError, OverflowError) as error:
            raise ValueError(stored) from error

    def locate(self, folder: Path) -> Path | None:
        """Return the file's path under `folder`, or None if there is no such file.

        The name is tried in composed and in decomposed Unicode, which files from macOS may have.
        """
        name = self.pathname.replace("\\", "/")
        paths = (folder / each for each in (name, normalize("NFD", name), normalize("NFC", name)))
        return next(filter(os.path.isfile, paths), None)

    def stored(self) -> str:
        """Return the value to write in the toc: the escaped path, or JSON if a path will not do."""
        if self.start is None and self.end is None and not self.pathname.startswith("{"):
            return escape(self.pathname)
        return json.dumps({k: v for k, v in self._asdict().items() if v is not None})
