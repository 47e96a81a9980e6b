"""The rules for the toc, and for which files a language has."""

import math
import os
from collections.abc import Callable, Mapping
from pathlib import Path

from slfcorpus.corpus.documents import TOC_KEYS
from slfcorpus.corpus.graph import heights
from slfcorpus.corpus.media import MEDIA_KEYS, Media
from slfcorpus.maintain.checks.codes import Findings
from slfcorpus.maintain.checks.items import check_cycles, check_portable, read_table
from slfcorpus.store.blocks import Block
from slfcorpus.store.limits import MAX_DEPTH
from slfcorpus.store.names import LANGUAGE_ITEMS, is_item, is_litter, is_sync_copy, is_text_id


def check_toc(found: Findings, lang: str, media_folder: Path) -> None:
    item = f"{lang}/toc"
    table = read_table(found, item, TOC_KEYS, is_text_id)
    files = dict.fromkeys(found.listing(f"{lang}/txt"))
    places = {name: (item, block.line_of("id")) for name, block in table.items()}
    for name in files:
        if name not in table:
            places[name] = f"{lang}/txt/{name}", 1
            found.add("unlisted-text", f"text {name} is not in the toc", *places[name])
    for name, place in places.items():
        if not name.isdigit() or name.startswith("0"):
            found.add("text-id", f"the ID '{name}' is not a number from 1", *place)
    check_portable(found, places, "text")
    for name, block in table.items():
        line = block.line_of("ch")
        if block.get("ch") and name in files:
            found.add("children-and-file", f"text {name} has children and a file", item, line)
        for child in (block.get("ch") or "").split():
            if child not in places:
                found.add("dangling-ch", f"there is no text '{child}'", item, line)
        for key in MEDIA_KEYS:
            _check_media(found, item, block, key, media_folder)
    check_cycles(found, item, table, "ch")
    _check_depth(found, item, table)
    _check_strays(found, f"{lang}/txt", lambda name: name not in files)
    _check_strays(
        found,
        lang,
        lambda name: (
            name not in LANGUAGE_ITEMS and name.lower().partition(".")[0] in ("toc", "lexicon")
        ),
    )


def _check_depth(found: Findings, item: str, table: Mapping[str, Block]) -> None:
    levels = heights(table, lambda name: (table.get(name, Block()).get("ch") or "").split())
    for name, height in levels.items():
        if height == MAX_DEPTH + 1:
            message = f"text {name} nests deeper than the limit of {MAX_DEPTH} levels"
            found.add("too-deep", message, item, table[name].line_of("ch"))


def _check_media(found: Findings, item: str, block: Block, key: str, folder: Path) -> None:
    stored, line = block.get(key), block.line_of(key)
    if not stored:
        return
    try:
        media = Media.parse(stored)
    except ValueError:
        found.add("bad-media", f"cannot read '{key}'", item, line)
        return
    start, end = media.start or 0, math.inf if media.end is None else media.end
    if not 0 <= start <= end:
        found.add("backward-time", f"'{key}' cannot go from {start} to {end}", item, line)
    if not media.locate(folder):
        found.add("missing-media", f"there is no file {media.pathname}", item, line)


def check_copies(found: Findings, folder: str) -> None:
    _check_strays(found, folder, lambda name: False)


def _check_strays(found: Findings, folder: str, is_stray: Callable[[str], bool]) -> None:
    path = found.store.path / folder
    names = os.listdir(path) if path.is_dir() and not (folder and path.is_symlink()) else []
    files = {f"{folder}/{name}".lstrip("/"): name for name in sorted(names)}
    items = set(filter(is_item, files))
    read = set(found.listing(folder)) if folder == "roms" or folder.endswith("/txt") else set()
    for item, name in files.items():
        if name in read or is_litter(name) or found.store.is_changed(item):
            continue
        if is_sync_copy(item, items):
            message = "this looks like a sync program's conflict copy, and is not read"
            found.add("conflict-copy", message, item)
        elif is_stray(name):
            found.add("stray-file", "this file is not read, because of its name", item)
