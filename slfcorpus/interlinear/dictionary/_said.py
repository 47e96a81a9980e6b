"""What a dictionary says of an entry, as the keys that it is stored under."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import NamedTuple

import orjson

from slfcorpus.corpus._spread import Fields
from slfcorpus.corpus.escapes import escape
from slfcorpus.corpus.records import read_value
from slfcorpus.interlinear import keys as text_keys
from slfcorpus.interlinear.dictionary import keys, model
from slfcorpus.interlinear.dictionary.model import Entry, Sense
from slfcorpus.interlinear.model import CATEGORY, ENGLISH, GLOSS, TYPE, Item
from slfcorpus.store._kept import Kept

# The name of the kept copy of a language's dictionaries
DICTIONARIES = "dictionaries"

# These say where an entry stood in its file, and change when others come and go.
PLACE_KEYS = (keys.SOURCE, keys.DIGEST, keys.ID, f"{keys.ENTRY}/{model.HOMOGRAPH}")

_TELLING = re.compile(rf"{re.escape(keys.SENSE)}/(definition|example)[^/]*(/translation[^/]*)?")


class Said(NamedTuple):
    """An entry of the dictionary `file`: the keys of its `head`, and of its `senses` by number.

    The entries that one import stored have the same `batch`.
    """

    form: str
    head: Fields
    senses: dict[str, Fields]
    parts: list[str]
    variants: list[str]
    file: str
    batch: str = ""


def said_of(entry: Entry, lang: str = "", file: str = "") -> Said:
    head = {keys.WS: escape(entry.ws)} if entry.ws not in ("", lang) else {}
    head |= {keys.ID: escape(entry.id)} if entry.id != entry.usual_id else {}
    head |= keys.pairs_for(entry.details, keys.ENTRY)
    senses = {
        n: sense_fields(s, entry.type) for n, s in entry.numbered_senses() or [("0", Sense())]
    }
    return Said(entry.form, head, senses, entry.parts(), [v for v, _ in entry.variants()], file)


def sense_fields(sense: Sense, type: str = "") -> Fields:
    # WeSay means its definitions to be used as glosses.
    definitions = sorted(sense.definitions, key=lambda pair: pair[0] not in ENGLISH)
    glosses = list(sense.glosses) or [Item(GLOSS, text, lang) for lang, text in definitions[:1]]
    main = min(glosses, key=lambda gloss: gloss.lang not in ENGLISH).lang if glosses else ""
    items = [Item(TYPE, type), Item(CATEGORY, sense.category), *glosses]
    given = (item for item in items if item.value)
    fields = dict(text_keys.pairs_for(given, text_keys.ENTRY_RESERVED, [(GLOSS, main)]))
    fields |= {keys.GLOSSED: "no"} if glosses and not sense.glosses else {}
    fields |= {keys.LANG: escape(main)} if main not in ("", model.DEFAULT_LANGUAGE) else {}
    return fields | dict(keys.pairs_for(sense.details, keys.SENSE))


def is_of_head(key: str) -> bool:
    return key in (keys.WS, keys.ID) or key.startswith((keys.ENTRY + "/", keys.ENTRY + "@"))


def comparable(glosses: Iterable[str]) -> frozenset[str]:
    """Return glosses in a form in which `at.first`, `at_first` and `at first` are equal.

    `a ; b` gives both `a` and `b`, since an interlinear text picks one of them.
    """
    each = (part for gloss in glosses for part in gloss.split(";"))
    return frozenset(re.sub(r"[\s._]+", " ", g).strip(" -=").casefold() for g in each) - {""}


def meanings(pairs: Iterable[tuple[str, str]]) -> frozenset[str]:
    return comparable(read_value(value) for key, value in pairs if keys.is_gloss(key))


def clues(sense: Fields) -> set[str]:
    """Return what tells a sense from its homographs: meanings, examples and their longer words."""
    glosses = meanings(sense.items())
    prose = comparable(read_value(v) for key, v in sense.items() if _TELLING.fullmatch(key))
    return {*glosses, *prose, *re.findall(r"\w{4,}", " ".join(glosses))}


def load(kept: Kept) -> dict[str, Said]:
    """Return the entries as they were imported, by their digests, as far as they are kept."""
    with suppress(ValueError, TypeError, AttributeError):
        return {k: Said(*v) for k, v in orjson.loads(kept.get(DICTIONARIES) or b"{}").items()}
    return {}


def keep(kept: Kept, entries: Mapping[str, Said]) -> None:
    kept.put(DICTIONARIES, orjson.dumps(entries, default=list))
