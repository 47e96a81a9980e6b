"""Entries as a page shows them: one with its relations, or many as a list."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from slfcorpus.corpus.concordance import relatives
from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.lexicon import LINKS
from slfcorpus.corpus.records import read_value
from slfcorpus.corpus.romanization import clusters
from slfcorpus.errors import FormatError
from slfcorpus.interlinear._analyser import Analyser
from slfcorpus.interlinear._layout import marks_of
from slfcorpus.interlinear.keys import DICTIONARY, LAYOUT, is_bookkeeping, type_and_lang
from slfcorpus.interlinear.leipzig import unmarked
from slfcorpus.search.collation import sort_key
from slfcorpus.search.lookup import _gloss_of, entries_with
from slfcorpus.search.patterns import OneOf
from slfcorpus.search.spellings import _tokens_of
from slfcorpus.store.blocks import Block
from slfcorpus.store.decoding import parse_json

_LABELS = {"g": "Gloss", "c": "Category", "ty": "Type", "n": "Note", "txn": "Also written"}
_LABELS |= {"ti": "Title", "au": "Author", "sp": "Speaker"}
_LABELS |= {"ref": "Reference", "cite": "Source", "hn": "Homograph"}


class Row(NamedTuple):
    form: Form
    gloss: str
    category: str
    parts: list[Form]
    marks: tuple[str, str]


class Described(NamedTuple):
    row: Row
    fields: list[tuple[str, str]]
    relations: list[tuple[str, list[Row]]]


def _readable(value: str) -> str:
    """Return a value for a person to read, with nested metadata taken out of its JSON."""

    def lines(node: object) -> Iterator[str]:
        if isinstance(node, dict):
            named = ((key, ", ".join(lines(each))) for key, each in node.items())
            yield "; ".join(text if key == "text" else f"{key}: {text}" for key, text in named)
        else:
            yield from (
                (x for each in node for x in lines(each)) if isinstance(node, list) else [str(node)]
            )

    with suppress(FormatError):
        if value.startswith(("{", "[")):
            return "\n".join(lines(parse_json(value, "")))
    return value


def fields(block: Block, hidden: Iterable[str]) -> list[tuple[str, str]]:
    """Return a block's values under readable labels, without those that only a program needs."""
    found, hidden = [], set(hidden)
    for key, stored in block:
        if stored and key not in hidden and not is_bookkeeping(key):
            type, lang = type_and_lang(key)
            label = _LABELS.get(type, type) + f" ({lang})" * bool(lang)
            if key.startswith(DICTIONARY):
                label = re.sub(r"@(.*)", r" (\1)", re.sub(r"[/:#+]", " ", key.partition("/")[2]))
            found.append(
                (label[:1].upper() + label[1:].replace("_", " "), _readable(read_value(stored)))
            )
    return found


def tokens_of_entry(language: Language, stored: str) -> OneOf:
    """Return the test for the tokens in an entry's concordance, without its other senses."""
    form = language.form(stored)
    related = relatives(language, language.spellings(form) or [stored], senses=False)
    return _tokens_of(language, related, [form])


class Entries:
    """Describes one language's entries for its pages. Use it within one `corpus.reading()`."""

    def __init__(self, language: Language) -> None:
        self._language, self._lexicon = language, language.lexicon
        self._analyser = Analyser.of(language)
        self._key = cache(sort_key(language))

    def row(self, stored: str) -> Row:
        word = self._analyser.analyse(stored)
        whole = word if word.parts or not word.morphs else word.morphs[0]
        return Row(
            word.sense,
            _gloss_of(self._language, word.sense) or "",
            word.category or "",
            self._language.forms(self._lexicon.links(stored, "pp")),
            marks_of(whole) if word.form == unmarked(word.form) else ("", ""),
        )

    def describe(self, stored: str, is_shown: Callable[[str], bool] = bool) -> Described:
        lexicon = self._lexicon
        name = lexicon.entry_for(stored) or stored
        family = lexicon.follow_back([lexicon.orthographic(name) or name], "of")
        related = {
            "Variant of": lexicon.follow([name], "cf")[1:][-1:],
            "Parts": lexicon.links(name, "pp"),
            "Other senses": [each for each in family if each != name and lexicon.block(each)],
            "Variants": lexicon.follow_back([name], "cf")[1:],
            "Part of": self._in_order(lexicon.follow_back([name], "pp")[1:]),
        }
        rows = {
            label: list(map(self.row, filter(is_shown, each))) for label, each in related.items()
        }
        return Described(
            self.row(stored),
            fields(lexicon.block(name) or Block(), ("id", "g", "c", LAYOUT, *LINKS)),
            [(label, each) for label, each in rows.items() if each],
        )

    def _in_order(self, names: Iterable[str]) -> list[str]:
        return [form.stored for form in sorted(self._language.forms(names), key=self._key)]

    def listed(self, sort: str = "form", wanted: str = "", kind: str = "") -> list[str]:
        """Return the IDs of the entries that hold `wanted`; `kind` keeps only morphs or words."""
        table = self._lexicon.table()
        names = [form.stored for form in entries_with(self._language, wanted)]
        names = [n for n in names if not kind or bool(table[n].get("pp")) == (kind == "words")]
        if sort == "ending":
            names.sort(key=lambda name: self.ending(self._language.form(name)))
        elif sort in ("gloss", "category"):
            values = {name: getattr(self.row(name), sort).casefold() for name in names}
            names.sort(key=lambda name: (not values[name], values[name]))
        return names

    def ending(self, form: Form) -> list[str]:
        """The sort key of a reverse dictionary."""
        return [self._key(letter)[0] for letter in reversed(clusters(form.text))]
