"""A dictionary's data as the keys of a block: `dict.sense/example#2/translation@es`."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache
from urllib.parse import quote_plus, unquote_plus

from slfcorpus.corpus.escapes import escape
from slfcorpus.corpus.records import read_value
from slfcorpus.interlinear.dictionary.model import TEXT, VERNACULAR, Detail, Details
from slfcorpus.interlinear.keys import DICTIONARY, type_and_lang
from slfcorpus.interlinear.model import CATEGORY, GLOSS, TYPE
from slfcorpus.store.limits import MAX_DEPTH

PREFIX = DICTIONARY
# In each sense's block
SOURCE = PREFIX + "source"
GLOSSED = PREFIX + "glossed"
JOINED = PREFIX + "joined"
GAVE = PREFIX + "gave"
LANG = PREFIX + "lang"
SENSE = PREFIX + "sense"
# In the block of an entry's first sense
DIGEST = PREFIX + "digest"
ID = PREFIX + "id"
MARKS = PREFIX + "marks"
WS = PREFIX + "ws"
ENTRY = PREFIX + "entry"
# In `langs`
HEADER = PREFIX + "header"

SLOT = "_"  # in MARKS, where the form stands
NO_HEADWORD = "(none)"

_STEP = re.compile(r"[/@][^/@]*")


def is_gloss(key: str) -> bool:
    return type_and_lang(key)[0] == GLOSS


def is_shared(key: str) -> bool:
    """Whether texts and dictionaries both use the key."""
    return is_gloss(key) or key in (CATEGORY, TYPE)


def pairs_for(details: Details, path: str) -> Iterator[tuple[str, str]]:
    seen: Counter[str] = Counter()
    for detail in details:
        step = _step(detail.type, detail.label)
        seen[step] += 1
        key = path + step + (f"#{seen[step]}" if seen[step] > 1 else "")
        if detail.value or not detail.details:
            yield key, escape(detail.value)
        yield from pairs_for(detail.details, key)


@lru_cache(maxsize=4096)
def _step(type: str, label: str) -> str:
    if type == TEXT:
        return "@" + quote_plus(label)
    return "/" + quote_plus(type) + (f":{quote_plus(label)}" if label else "")


def details_from(pairs: Iterable[tuple[str, str]], path: str, ws: str) -> Details:
    """Return the tree of details stored under the keys that begin with `path`.

    `ws` is the writing system of the vernacular.
    """
    root = Detail(path)
    made: dict[str, Detail] = {}
    for key, stored in pairs:
        if not stored or not key.startswith((path + "/", path + "@")):
            continue
        detail, reached = root, ""
        for step in _STEP.findall(key, len(path))[:MAX_DEPTH]:
            reached += step
            if reached not in made:
                name = step[1:].partition("#")[0]
                type, _, label = (TEXT, "", name) if step[0] == "@" else name.partition(":")
                label = ws if (type, label) == (TEXT, VERNACULAR) else unquote_plus(label)
                made[reached] = detail.details.add(unquote_plus(type), label)
            detail = made[reached]
        detail.value = read_value(stored)
    return root.details
