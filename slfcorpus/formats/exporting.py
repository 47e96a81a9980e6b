"""Exporting texts, one file each."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from slfcorpus.corpus.archive import check_outside
from slfcorpus.corpus.text import Text
from slfcorpus.errors import NotFoundError
from slfcorpus.formats import dump_bytes
from slfcorpus.formats.media_links import rebase_media
from slfcorpus.formats.registry import find_format
from slfcorpus.interlinear.extracting import Reader
from slfcorpus.store.files import check_free, output


class Exported(NamedTuple):
    """The files written, and the kinds of data that the format had no place for."""

    files: list[Path]
    left_out: set[str]


def export_texts(
    texts: Sequence[Text],
    out: str | os.PathLike[str],
    format: str,
    *,
    gloss: bool = False,
    force: bool = False,
    folder: bool = False,
) -> Exported:
    """Write the simple texts among `texts` and their descendants into the folder `out`.

    A single one is written to the file `out`, unless that is a folder or `folder` is set. With
    `gloss`, unglossed words get the analyses guessed from the lexicon.
    """
    found, out = find_format(format, writing=True), Path(out)
    left_out: set[str] = set()
    contents: dict[Path, bytes] = {}
    if not texts:
        raise NotFoundError("there is no text to export")
    corpus = texts[0].language.corpus
    with corpus.reading():
        below = (each for text in texts for each in text.walk())
        simple = [text for text in dict.fromkeys(below) if text.kind == "simple"]
        if not simple:
            raise NotFoundError("there is no text with sentences to export", str(corpus.path))
        languages = {text.language for text in simple}
        readers = {each: Reader(each, "guessed" if gloss else "source") for each in languages}
        if any(b.get("ch") for each in languages for b in each.toc.table().values()):
            left_out.add("the grouping of texts")
        if any(b.get("cf") for each in languages for b in each.lexicon.table().values()):
            left_out.add("links from variants to canonical forms")
        if found.dataset:
            files = found.module.write_all([readers[t.language].text(t) for t in simple], left_out)
            contents = {out / name: data for name, data in files.items()}
        else:
            for text in simple:
                name = f"{text.language.id}-" * (len(languages) > 1) + text.id + found.extension
                path = out / name if folder or len(simple) > 1 or out.is_dir() else out
                model = readers[text.language].text(text)
                if found.links_media:
                    rebase_media(model, corpus.path.parent, path.parent)
                contents[path] = dump_bytes(model, format, left_out)
    for path in contents:
        check_outside(corpus, path)
        check_free(path, force)
    for path, data in contents.items():
        with output(path, force) as file:
            file.write(data)
    return Exported(list(contents), left_out)
