"""The types of `<item>` at each level, and the model's types for them."""

import re
from collections.abc import Collection, Iterable, Mapping

from slfcorpus.interlinear import model
from slfcorpus.interlinear.model import Item, Items

# Items that give a structure its place in the model, and are not stored as items.
FORM = "txt"
PUNCTUATION = "punct"
START, END = "start", "end"
LAYOUT = "morph-layout"
LABEL = "reference-label"
LANGUAGE, LANGUAGES, MEDIA = "language", "languages", "media"
_STRUCTURAL = {FORM, PUNCTUATION, START, END, LAYOUT, LANGUAGE, LANGUAGES, MEDIA}

# What is stored only so that a flextext export can restore it.
OWN = "flex"
WRITING_SYSTEM = "flex.ws"
BASELINE = "flex.txt"
NO_CATEGORY = "flex.msa"

# A gloss or category that is true of one occurrence of a word, such as one that fits no morphs.
LOCAL = {model.GLOSS: "w.g", model.CATEGORY: "w.c"}

# These are in the baseline's writing system, unless they name another.
VERNACULAR = {FORM, PUNCTUATION, "cf", model.TRANSCRIPT, model.TRANSCRIPTION, model.PHONETIC}
# FLEx tags these with a language that differs between its versions and means nothing.
NUMBERS = {"segnum", LABEL, "hn"}

_THEIRS, _OURS = "item.", "slf."


def is_own(type: str) -> bool:
    return type.startswith((OWN + ".", OWN + "@"))


class Names:
    """Translates one level's item types between the file's names and the model's.

    A type that would mean something else on the other side gets a prefix. `aliases` are patterns
    for other spellings of a type, used only where the usual one is absent.
    """

    def __init__(self, types: Mapping[str, str], aliases: Mapping[str, str] = {}) -> None:
        self._stored = types
        self._written = {stored: name for name, stored in types.items()}
        self._aliases = aliases

    def stored(self, items: Collection[Item]) -> Items:
        present = {item.type for item in items}
        return Items(Item(self._stored_type(type, present), *rest) for type, *rest in items)

    def _stored_type(self, name: str, present: set[str]) -> str:
        if name in self._stored:
            return self._stored[name]
        if name == FORM:
            return model.TRANSCRIPTION
        for pattern, usual in self._aliases.items():
            if usual not in present and re.fullmatch(pattern, name):
                return self._stored[usual]
        if name in self._written or is_own(name) or name.startswith(_THEIRS):
            return _THEIRS + name
        return name.removeprefix(_OURS) or name

    def written(self, items: Iterable[Item]) -> Items:
        return Items(
            item._replace(type=self._name(item)) for item in items if not is_own(item.type)
        )

    def _name(self, item: Item) -> str:
        type = item.type
        if item.lang and type in (model.TRANSCRIPTION, PUNCTUATION):
            return FORM if type == model.TRANSCRIPTION else type
        if type in self._stored or type in _STRUCTURAL or type.startswith(_OURS):
            return _OURS + type
        return self._written.get(type) or type.removeprefix(_THEIRS)


def take(items: Items, type: str, lang: str | None = None) -> Item | None:
    """Remove and return the first item of a type: the one in `lang`, if there is one."""
    found = items.of_type(type)
    if not found:
        return None
    item = next((each for each in found if each.lang == lang), found[0])
    items.remove(item)
    return item


_ANNOTATION = {"gls": model.GLOSS, "note": model.NOTE}
_MORPH = {**_ANNOTATION, "cf": "lemma", "morph-type": model.TYPE}

TEXT = Names({"title": model.TITLE, "title-abbreviation": "abbreviation", "comment": model.NOTE})
PHRASE = Names({**_ANNOTATION, "segnum": model.REFERENCE}, {r"gls\d+": "gls", LABEL: "segnum"})
WORD = Names({**_ANNOTATION, "pos": model.CATEGORY})
FLEX_MORPH = Names({**_MORPH, "msa": model.CATEGORY}, {"pos": "msa"})
BHB_MORPH = Names({**_MORPH, "pos": model.CATEGORY}, {"msa": "pos"})
