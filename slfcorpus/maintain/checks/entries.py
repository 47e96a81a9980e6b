"""The rules for entries, and for the forms of the lexicon and the texts together."""

from collections.abc import Mapping

from slfcorpus.corpus.documents import ENTRY_KEYS
from slfcorpus.corpus.forms import DESIGNATOR, Orthography
from slfcorpus.corpus.keystrokes import _looks_like_punctuation
from slfcorpus.corpus.lexicon import LINKS
from slfcorpus.corpus.punctuation import INVISIBLE, WORD_BREAK
from slfcorpus.interlinear.keys import CONFLICT
from slfcorpus.maintain.checks.codes import Findings
from slfcorpus.maintain.checks.items import check_cycles, lines_of, read_table
from slfcorpus.maintain.checks.texts import Uses
from slfcorpus.store.blocks import Block


def check_lexicon(found: Findings, lang: str) -> dict[str, Block]:
    item = f"{lang}/lexicon"
    table = read_table(found, item, ENTRY_KEYS)
    for name, block in table.items():
        for line, key, value in lines_of(block) if block.get("cf") else ():
            if value and key not in ("id", "cf", "ty") and not key.startswith(("#", CONFLICT)):
                found.add("variant-with-keys", f"the variant '{name}' has '{key}'", item, line)
    for key in LINKS:
        check_cycles(found, item, table, key)
    return table


def check_forms(
    found: Findings,
    lang: str,
    table: Mapping[str, Block],
    uses: Uses,
    orthography: Orthography | None,
) -> None:
    item = f"{lang}/lexicon"
    read = orthography.read if orthography else str
    places = {name: (item, block.line_of("id") or 1) for name, block in table.items()}
    places.update({form: place for form, place in uses.items() if form not in table})
    by_reading: dict[str, str] = {}
    for form, place in places.items():
        if form in table and table[form].get("of"):
            continue
        reading = read(form)
        if by_reading.setdefault(reading, form) != form:
            message = f"'{form}' and '{by_reading[reading]}' both read as '{reading}'"
            found.add("same-reading", message, *place)
        if not reading.isprintable() and (hidden := _invisible(reading)):
            found.add("invisible", f"'{form}' has the invisible character {hidden}", *place)
        if form in table:
            continue
        if (ending := DESIGNATOR.search(form)) and form[: ending.start()] in table:
            found.add("unknown-sense", f"'{form}' looks like a sense, but has no entry", *place)
        if orthography and _is_key_alone(orthography, form):
            message = f"'{form}' stands alone, but is the key for '{reading}' and no punctuation"
            found.add("punctuation-key", message, *place)
        if orthography and has_attached_punctuation(orthography, reading):
            message = f"'{reading}' is a form of its own, with the punctuation in it"
            found.add("attached-punctuation", message, *place)
    for block in table.values():
        for key in LINKS:
            value, line = block.get(key) or "", block.line_of(key)
            for target in value.split() if key == "pp" else filter(None, [value]):
                known = target if target in table else by_reading.get(read(target))
                is_mark = orthography and orthography.punctuation.is_punctuation(read(target))
                if known not in table and not is_mark:
                    code = "link-without-entry" if known and key != "pp" else f"dangling-{key}"
                    found.add(code, f"'{key}' names '{target}', which has no entry", item, line)


def _invisible(reading: str) -> str | None:
    hidden = (char for char in reading if char in INVISIBLE and reading != WORD_BREAK)
    return next((f"U+{ord(char):04X}" for char in hidden), None)


def _is_key_alone(orthography: Orthography, stored: str) -> bool:
    is_punctuation = orthography.punctuation.is_punctuation
    return _looks_like_punctuation(stored) and not is_punctuation(orthography.read(stored))


def has_attached_punctuation(orthography: Orthography, reading: str) -> bool:
    """Whether running text would be split here. An imported word with a space in it is whole."""
    if reading.isalnum() and not orthography.punctuation.marks:
        return False
    if orthography.punctuation.is_punctuation(reading):
        return False
    return len(reading.split()) == 1 and len(orthography.punctuation.tokenize(reading)) > 1
