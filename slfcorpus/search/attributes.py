"""What the lexicon says of a token, as the attributes that queries and counts speak of."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from slfcorpus.corpus.forms import Form, reading_key
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.records import read_value
from slfcorpus.interlinear.glossing import Glosser
from slfcorpus.interlinear.keys import LAYOUT, items_from, type_and_lang
from slfcorpus.interlinear.leipzig import BOUNDARIES, annotated
from slfcorpus.interlinear.model import CATEGORY, GLOSS, Items, Morph, Word
from slfcorpus.store.blocks import Block
from slfcorpus.store.derived import Derived, SortedLines

ATTRIBUTES = ("word", "sense", "lemma", "morph", "gloss", "cat")
# The headword that FieldWorks gives an allomorph.
_LEMMA = "lemma"
_FROM_LEXICON = ("lemma", "morph", "gloss", "cat")


class Part(NamedTuple):
    """A word or a morph, with its entry's glosses, categories and lemmas, the main one first."""

    form: Form
    glosses: Items
    categories: Items
    lemmas: Items

    def values(self, attribute: str) -> list[str]:
        if attribute == "morph":
            return list({self.form.text, self.form.text.strip(BOUNDARIES) or self.form.text})
        items = {"gloss": self.glosses, "cat": self.categories, "lemma": self.lemmas}[attribute]
        return [item.value for item in items]


class Analysed(NamedTuple):
    """`parts` has parts of parts too; `morphs` those that have none, in order.

    A word without parts is its own morph. `gloss` is that of its parts, joined.
    """

    word: Part
    lemma: Form
    parts: list[Part]
    morphs: list[Part]
    gloss: str | None

    def values(self, attribute: str) -> list[str]:
        form = self.word.form
        if attribute in ("word", "sense"):
            return [form if attribute == "sense" else form.text]
        found = [value for part in self.parts for value in part.values(attribute)]
        found += [self.lemma.text] * (attribute == "lemma")
        if attribute != "morph":
            found += self.word.values(attribute)
        return [*found, self.gloss] if attribute == "gloss" and self.gloss else found

    @property
    def main_gloss(self) -> str | None:
        return self.word.glosses.get(GLOSS) or self.gloss

    def unglossed(self) -> "Analysed":
        """The same token where its source gave it no analysis."""
        word = Part(self.word.form, Items(), Items(), Items())
        return Analysed(word, self.lemma, [word], [word], None)


class Analyser:
    """Use it within one `corpus.reading()`."""

    def __init__(self, language: Language) -> None:
        self.language = language
        self._lexicon = language.lexicon
        self._entry = Glosser(language).entry
        self._parts: dict[str, tuple[Part, Block]] = {}
        self._analyses: dict[str, Analysed] = {}

    def analyse(self, stored: str) -> Analysed:
        if stored not in self._analyses:
            self._analyses[stored] = self._analysis(stored)
        return self._analyses[stored]

    def _part(self, stored: str) -> tuple[Part, Block]:
        if stored not in self._parts:
            block = self._entry(stored)
            part = Part(
                self.language.form(stored),
                *(_items(block, type) for type in (GLOSS, CATEGORY, _LEMMA)),
            )
            self._parts[stored] = part, block
        return self._parts[stored]

    def _below(self, stored: str) -> list[str]:
        return (self._part(stored)[1].get("pp") or "").split()

    def _analysis(self, stored: str) -> Analysed:
        word, block = self._part(stored)
        name = self._lexicon.entry_for(stored)
        lemma = self.language.form(self._lexicon.follow([name], "cf")[-1]) if name else word.form
        if not (direct := self._below(stored)):
            return Analysed(word, lemma, [word], [word], None)
        self._lexicon.follow([block.get("id") or stored], "pp")
        parts, morphs, opened, stack = [], [], {stored}, direct[::-1]
        while stack:
            name = stack.pop()
            parts.append(self._part(name)[0])
            # A variant can stand among its canonical form's parts, which is no further division.
            if name not in opened and (below := self._below(name)):
                opened.add(name)
                stack += below[::-1]
            else:
                morphs.append(parts[-1])
        pieces = [Morph(name, self._part(name)[0].glosses) for name in direct]
        joined = annotated(Word("", pieces, layout=read_value(block.get(LAYOUT) or "")))
        return Analysed(word, lemma, parts, morphs, joined)

    def forms_with(self, attribute: str, value: str) -> set[str]:
        """The stored forms that may have this value, found without going through them all."""
        language, found = self.language, set[str]()
        if attribute not in ("gloss", "cat"):
            spelled = language.spellings(value)
            found.update(self._lexicon.follow_back(spelled, "of"))
        if attribute in _FROM_LEXICON:
            found |= self._with_alike(
                (self._table().get(attribute + reading_key(value)) or "").split()
            )
        if attribute == "morph":
            for marked in (f"{a}{value}{b}" for a in ("", *BOUNDARIES) for b in ("", *BOUNDARIES)):
                found.update(language.spellings(marked))
        return found

    def forms_where(self, attribute: str, test: Callable[[str], bool]) -> set[str]:
        """The stored forms that may have a value that passes."""
        found: set[str] = set()
        if attribute not in ("gloss", "cat"):
            for form in self.language.forms(self.language.index.stored_forms()):
                own = (
                    Part(form, Items(), Items(), Items()).values("morph")
                    if attribute == "morph"
                    else ()
                )
                if any(map(test, own or [form if attribute == "sense" else form.text])):
                    found.add(form.stored)
        if attribute in _FROM_LEXICON:
            rows = self._table().starting_with(attribute + "=")
            # A key does not say which kind of space its value has, so it is always kept.
            names = (v for key, v in rows if "␣" in key or test(key.partition("=")[2]))
            found |= self._with_alike(name for each in names for name in each.split())
        return found

    def _with_alike(self, entries: Iterable[str]) -> set[str]:
        """Entries, and the tokens that are spelled otherwise but read the same."""
        found, language = set(entries), self.language
        readings = {form for form in language.forms(found) if form == form.text}
        return found.union(*map(language.index.spellings, readings))

    def _table(self) -> SortedLines:
        """From each value to the entries that have it."""
        language, store = self.language, self.language.store

        def rows() -> Iterator[tuple[str, str]]:
            having: dict[str, list[str]] = {}
            for name in self._lexicon.table():
                analysed = self.analyse(name)
                for attribute in _FROM_LEXICON:
                    for value in set(analysed.values(attribute)):
                        if attribute != "lemma" or value != analysed.word.form.text:
                            having.setdefault(attribute + reading_key(value), []).append(name)
            return ((key, " ".join(names)) for key, names in having.items())

        def current() -> SortedLines:
            item = self._lexicon.item
            stamps = {item: store.stamp(item), **language.orthography_stamps()}
            derived = Derived(store, f"{language.id}.attributes")
            return derived.table(stamps, lambda old, changed: SortedLines.dump(rows()))

        return store.remember(("derived", language.id, "attributes"), current)


def _items(block: Block, type: str) -> Items:
    """The items of one type: the untagged one, or else the English one, first."""
    pairs = [
        pair for pair in block if pair[0].startswith(type) and type_and_lang(pair[0])[0] == type
    ]
    items = items_from(pairs, ())
    if len(items) > 1:
        main = items.get(type)
        items.sort(key=lambda item: item.value != main)
    return items
