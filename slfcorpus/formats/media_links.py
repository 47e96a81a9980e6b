"""Keeping the paths of recordings true when a text moves between a file and a corpus."""

import os
from contextlib import suppress
from pathlib import Path

from slfcorpus.interlinear.model import Text


def rebase_media(text: Text, old: Path, new: Path) -> None:
    """Make paths that are relative to the folder `old` relative to `new`, where the file exists.

    The path of a recording that is not at hand stays as its source has it.
    """
    for each in text.walk():
        for key, media in each.media.items():
            # Windows has no relative path from one drive to another.
            with suppress(OSError, ValueError):
                if (old / media.pathname).is_file():
                    moved = Path(os.path.relpath(old / media.pathname, new)).as_posix()
                    each.media[key] = media._replace(pathname=moved)
