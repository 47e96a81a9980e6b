"""Which language's translations, glosses and titles stand under SLF's plain keys.

Other SLF readers know `g` but not `g-en`. Where a source tags every one of them, the main
language's go under the plain key, and the toc records which language that was.
"""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple, Self
from urllib.parse import quote, unquote

from slfcorpus.interlinear.model import CATEGORY, ENGLISH, GLOSS, TITLE, Items, Text

Tags = tuple[tuple[str, str], ...]


def _main_languages(levels: Iterable[Items], types: Iterable[str], former: Tags) -> Tags:
    counts = Counter((item.type, item.lang) for items in levels for item in items)
    tags = []
    for type in types:
        found = [key for key in counts if key[0] == type]
        if found and (type, "") not in counts:
            tags.append(max(found, key=lambda key: (key in former, key[1] in ENGLISH, counts[key])))
    return tuple(tags)


class Bare(NamedTuple):
    """The languages of the plain keys at each level, as pairs such as `("g", "es")`."""

    text: Tags = ()
    phrase: Tags = ()
    word: Tags = ()
    morph: Tags = ()

    @classmethod
    def of(cls, text: Text, former: "Bare | None" = None) -> Self:
        """Choose the languages for a text. Those of its `former` version stay, if it has them."""
        words = [word for phrase in text.phrases for word in phrase.words]
        morphs, was = (morph for word in words for morph in word.morphs), former or cls()
        return cls(
            _main_languages([text.items], [TITLE], was.text),
            _main_languages((phrase.items for phrase in text.phrases), [GLOSS], was.phrase),
            _main_languages((word.items for word in words), [GLOSS, CATEGORY], was.word),
            _main_languages((morph.items for morph in morphs), [GLOSS, CATEGORY], was.morph),
        )

    @classmethod
    def parse(cls, stored: str) -> Self:
        levels: dict[str, Tags] = {}
        for setting in stored.split():
            name, _, lang = setting.partition("=")
            level, _, type = name.partition(".")
            if level in cls._fields:
                levels[level] = (*levels.get(level, ()), (type, unquote(lang)))
        return cls(**levels)

    def stored(self) -> str:
        levels = self._asdict().items()
        return " ".join(f"{lv}.{type}={quote(lang)}" for lv, tags in levels for type, lang in tags)
