"""The rules for `langs`, the languages' folders and the romanizations."""

from collections.abc import Mapping

from slfcorpus.corpus.documents import LANGUAGE_KEYS
from slfcorpus.corpus.forms import Orthography
from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.corpus.records import read_value
from slfcorpus.corpus.romanization import Romanization
from slfcorpus.corpus.roms import _keys
from slfcorpus.errors import SlfError
from slfcorpus.maintain.checks.codes import Findings
from slfcorpus.maintain.checks.items import check_escapes, check_portable, read_table, read_text
from slfcorpus.store import blocks
from slfcorpus.store.blocks import Block
from slfcorpus.store.names import LANGUAGE_ITEMS, is_language_id
from slfcorpus.store.store import Store


def check_roms(found: Findings) -> dict[str, Romanization]:
    """Check the romanizations, and return them by name without their faulty keys."""
    roms: dict[str, Romanization] = {}
    files = found.listing("roms")
    for file in files:
        name, item = file.removesuffix(".rom"), f"roms/{file}"
        if name in roms:
            found.add("ambiguous-romanization", f"both {name} and {name}.rom exist", item)
        parsed = blocks.parse(read_text(found, item))
        roms.setdefault(name, Romanization(_keys(parsed, item, found.fault)))
        for line, key, value in (each for block in parsed for each in block.lines()):
            check_escapes(found, [] if key.startswith("#") else [value], item, line)
    check_portable(found, {file: (f"roms/{file}", 1) for file in files}, "romanization")
    return roms


def language_folders(store: Store) -> list[str]:
    """The folders that hold a language's items."""

    def has_items(name: str) -> bool:
        try:
            items = (store.stamp(f"{name}/{item}") for item in LANGUAGE_ITEMS)
            return any(items) or bool(store.stamps(f"{name}/txt"))
        except SlfError:
            return True

    folders = {*store.shelf.folders(), *(name.partition("/")[0] for name in store.changed)}
    return sorted(name for name in folders if is_language_id(name) and has_items(name))


def check_langs(found: Findings, roms: Mapping[str, Romanization]) -> dict[str, Block]:
    """Check `langs`. Return the block of each language with a folder (empty if unlisted)."""
    table = read_table(found, "langs", LANGUAGE_KEYS, is_language_id)
    folders = language_folders(found.store)
    for name, block in table.items():
        if not block.get("name"):
            found.add("missing-name", f"the language {name} has no name", "langs", block.line)
        if name not in folders and name not in found.store.shelf.folders():
            found.add("missing-language", f"there is no folder {name}", "langs", block.line)
        if (rom := block.get("rom")) and rom.removesuffix(".rom") not in roms:
            message = f"{name} uses the romanization '{rom}', which is not in roms/"
            found.add("missing-romanization", message, "langs", block.line_of("rom"))
    for name in folders:
        if name not in table:
            found.add("unlisted-language", f"the folder {name} is not in 'langs'", "langs")
    check_portable(found, {n: ("langs", block.line) for n, block in table.items()}, "language")
    return {name: table.get(name, Block()) for name in folders}


def orthography_of(language: Block, roms: Mapping[str, Romanization]) -> Orthography | None:
    """Return a language's `Orthography`, or None if its romanization is missing."""
    name = language.get("rom")
    romanization = roms.get(name.removesuffix(".rom")) if name else Romanization()
    letters, marks = (read_value(language.get(key) or "") for key in ("letters", "punctuation"))
    return None if romanization is None else Orthography(romanization, Punctuation(letters, marks))
