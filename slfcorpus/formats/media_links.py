"""Keeping the paths of recordings true when a text moves between a file and a corpus."""

import os
from contextlib import suppress
from pathlib import Path

from slfcorpus.corpus import text as stored_text
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.media import Media
from slfcorpus.interlinear.model import Text


def rebased(media: Media, old: Path, new: Path) -> Media:
    """Make a path that is relative to the folder `old` relative to `new`, if the file exists.

    The path of a recording that is not at hand stays as its source has it.
    """
    # Windows has no relative path from one drive to another.
    with suppress(OSError, ValueError):
        if found := media.locate(old):
            moved = Path(os.path.relpath(found, new))
            return media._replace(pathname=moved.as_posix())
    return media


def media_for(text: stored_text.Text, key: str, language: Language) -> str:
    """Return a text's `audio`, `video` or `pdf` as a language of another corpus is to store it."""
    media, stored = text.media(key), text.metadata.block.get(key) or ""
    old, new = (Path(os.path.abspath(e.corpus.path)).parent for e in (text.language, language))
    return moved.stored() if media and (moved := rebased(media, old, new)) != media else stored


def rebase_media(text: Text, old: Path, new: Path) -> None:
    for each in text.walk():
        each.media = {key: rebased(media, old, new) for key, media in each.media.items()}
