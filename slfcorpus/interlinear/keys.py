"""Items as the keys of a block: `g`, `g-es`, and `n#2` for a second note."""

import re
from collections.abc import Collection, Iterable
from functools import lru_cache
from urllib.parse import quote, unquote

from slfcorpus.corpus._alignment import UNPLACED
from slfcorpus.corpus._spread import GUESS as GUESS
from slfcorpus.corpus._spread import LOCAL as LOCAL
from slfcorpus.corpus._spread import SPAN as SPAN
from slfcorpus.corpus._spread import UNGLOSSED as UNGLOSSED
from slfcorpus.corpus._spread import WORD as WORD
from slfcorpus.corpus.documents import ENTRY_KEYS, SENTENCE_KEYS, TOC_KEYS
from slfcorpus.corpus.escapes import escape
from slfcorpus.corpus.records import read_value
from slfcorpus.interlinear.model import ENGLISH, Item, Items, _MainItem

# In a sentence
END = "end"
# In an entry
LAYOUT = "mb"
# Marks an entry without parts whose keys are the word's own, and not those of a morph.
WHOLE_WORD = (LAYOUT, "none")
DICTIONARY = "dict."
# In the toc
IMPORT = "import."
FILE, DIGEST = IMPORT + "file", IMPORT + "digest"
# The digest of a whole source, that of this text in it, and the title that it has there
WITHIN, CONTENT, SOURCE_TITLE = IMPORT + "within", IMPORT + "content", IMPORT + "title"
# The digest of the last file besides its source that the text was updated from
BACK = IMPORT + "back"
BARE = IMPORT + "bare"
GLOSSED = IMPORT + "glossed"
# In any block, before a key: the value that a merge could not take
CONFLICT = "conflict:"

SENTENCE_RESERVED = frozenset(["w", "t", "ws", "blank", UNGLOSSED, GUESS, SPAN, END, UNPLACED])
ENTRY_RESERVED = frozenset(["id", "of", "cf", "pp", LAYOUT])
TOC_RESERVED = frozenset(["id", "ch", "pdf", "audio", "video"])
TIER_RESERVED = frozenset(["start", "end", "is"])

_BOOKKEEPING = (
    r"(import|flex|eaf|cldf)\W.*|scription|toolbox|encoding|version|analysis"
    r"|dict\.(?!entry/|sense/).*|.*/(id|guid|markup|order|date\w+)"
)
_ASIDE = "x."
_NO_ITEMS = IMPORT, DICTIONARY, CONFLICT, "#"
_FORMAT_KEYS = ENTRY_KEYS | SENTENCE_KEYS | TOC_KEYS


@lru_cache(maxsize=4096)
def key_for(type: str, lang: str, reserved: frozenset[str]) -> str:
    """Return the key for an item, with `x.` in front if it would otherwise mean something else."""
    key = quote(type, safe=":/@").replace("-", "%2D")
    taken = key.lower() in reserved or (key not in _FORMAT_KEYS and key.lower() in _FORMAT_KEYS)
    if taken or not key[:1].isalnum() or key.startswith((_ASIDE, LOCAL, WORD, *_NO_ITEMS)):
        key = _ASIDE + key
    return f"{key}-{quote(lang, safe=':/@')}" if lang else key


@lru_cache(maxsize=4096)
def type_and_lang(key: str) -> tuple[str, str]:
    type, _, lang = key.partition("#")[0].removeprefix(_ASIDE).partition("-")
    return unquote(type), unquote(lang)


def is_bookkeeping(key: str) -> bool:
    """Whether only a program needs this key of an entry or of the toc."""
    return bool(re.fullmatch(_BOOKKEEPING, key))


def keyed(
    items: Iterable[Item], reserved: frozenset[str], bare: Collection[tuple[str, str]] = ()
) -> dict[str, str]:
    """Return the items' values by key. The types and languages in `bare` get the plain key."""
    values: dict[str, str] = {}
    for type, value, lang in items:
        key = first = key_for(type, "" if (type, lang) in bare else lang, reserved)
        repeat = 1
        while key in values:
            repeat += 1
            key = f"{first}#{repeat}"
        values[key] = value
    return values


def pairs_for(
    items: Iterable[Item], reserved: frozenset[str], bare: Collection[tuple[str, str]] = ()
) -> list[tuple[str, str]]:
    return [(key, escape(value)) for key, value in keyed(items, reserved, bare).items()]


def items_from(
    pairs: Iterable[tuple[str, str]],
    reserved: Collection[str],
    bare: Collection[tuple[str, str]] = (),
) -> Items:
    """Return stored keys as items. `bare` gives the languages of the types that have none."""
    items, languages = Items(), dict(bare)
    for key, stored in pairs:
        if stored and key not in reserved and not key.startswith(_NO_ITEMS):
            type, lang = type_and_lang(key)
            tag = lang or languages.get(type, "")
            make = Item if lang or tag in ("", *ENGLISH) else _MainItem
            items.append(make(type, read_value(stored), tag))
    return items
