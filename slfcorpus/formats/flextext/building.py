"""Building the elements for phrases, words and morphs, in flextext and Bow-Hughes-Bird XML."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element, SubElement

from slfcorpus.formats.flextext import boundaries, markup, names
from slfcorpus.formats.flextext.levels import TEXT
from slfcorpus.formats.flextext.morph_types import Marks
from slfcorpus.formats.flextext.names import FORM, WRITING_SYSTEM, Names, take
from slfcorpus.formats.flextext.times import time_items
from slfcorpus.formats.flextext.words import morph_prefix
from slfcorpus.formats.xmltree import dumps
from slfcorpus.interlinear import model
from slfcorpus.interlinear.model import Item, Items, Morph, Phrase, Text, Word


class Builder(ABC):
    """Builds one text. `signs` are the boundaries to mark on morphs that have no type."""

    morph_names: Names
    marks_glosses: bool
    signs: str

    def __init__(self, text: Text, left_out: set[str]) -> None:
        self.text = text
        self.left_out = left_out

    @classmethod
    def document(cls, text: Text, left_out: set[str], **attributes: str) -> str:
        root = Element("document", attributes)
        for each in text.walk():
            if each.children:
                left_out.add("the grouping of texts")
            else:
                cls(each, left_out).fill(SubElement(root, TEXT))
        markup.indent(root)
        return dumps(root, left_out)

    @abstractmethod
    def fill(self, element: Element) -> None:
        """Put the text into its element."""

    @abstractmethod
    def language(self, item: Item) -> str:
        """The value of an item's `lang` attribute; empty for none."""

    @abstractmethod
    def morph_attributes(self, type: str) -> dict[str, str]:
        """Return the attributes for a morph's type, or `{}` if the format lacks that type."""

    @abstractmethod
    def restore(self, parent: Element, element: Element, kept: Items, prefix: str) -> None:
        """Put back the markup kept under a prefix; `element` is the last child of `parent`."""

    def add_items(self, element: Element, items: Iterable[Item]) -> None:
        for item in items:
            child = SubElement(element, "item", type=item.type)
            child.text = item.value
            if lang := self.language(item):
                child.set("lang", lang)

    def add_phrase(self, parent: Element, phrase: Phrase, items: Items) -> Element:
        """Add a phrase, with those of its items that the format has no other place for."""
        element = SubElement(parent, "phrase")
        written = names.PHRASE.written(items)
        if line := phrase.items.get(names.BASELINE) or phrase.text:
            # FLEx takes the last of these as the baseline.
            forms = [index for index, item in enumerate(written, 1) if item.type == FORM]
            written.insert(max(forms, default=0), Item(FORM, line))
        self.add_items(element, written)
        words = SubElement(element, "words")
        for word in phrase.words:
            self.add_word(words, word)
        self.left_out.update(f"'{span.type}' spans" for span in phrase.spans)
        self.restore(parent, element, phrase.items, names.OWN)
        return element

    def add_word(self, parent: Element, word: Word) -> Element:
        element = SubElement(parent, "word")
        type = names.PUNCTUATION if word.is_punctuation else FORM
        items = [Item(type, word.form, word.local.get(WRITING_SYSTEM) or "")]
        items += names.WORD.written([*word.items, *_local_items(word)]) + time_items(word)
        marks = boundaries.written_marks(word, self.signs) if word.morphs else []
        implied = boundaries.read_layout(word.form, word.morphs, marks) or "1"
        if word.morphs and boundaries.usual_layout(word) != implied:
            items.append(Item(names.LAYOUT, boundaries.usual_layout(word)))
        self.add_items(element, items)
        morphs = SubElement(element, "morphemes") if word.morphs else element
        for number, (morph, own) in enumerate(zip(word.morphs, marks, strict=True), 1):
            added = self._add_morph(morphs, morph, own)
            self.restore(morphs, added, word.local, morph_prefix(number))
        self.restore(parent, element, word.local, names.OWN)
        return element

    def spelled(self, morph: Morph, marks: Marks) -> str:
        return boundaries.with_marks(morph.form, marks)

    def _add_morph(self, parent: Element, morph: Morph, marks: Marks) -> Element:
        items = boundaries.written_glosses(morph, self.marks_glosses)
        for index, item in enumerate(items):
            if item.type == names.NO_CATEGORY and not morph.items.get(model.CATEGORY):
                items[index] = item._replace(type=model.CATEGORY)
        attributes = self.morph_attributes(items.get(model.TYPE, "") or "")
        if attributes:
            take(items, model.TYPE, "")
        element = SubElement(parent, "morph", attributes)
        form = Item(FORM, self.spelled(morph, marks), items.get(WRITING_SYSTEM) or "")
        self.add_items(element, [form, *self.morph_names.written(items)])
        return element


def _local_items(word: Word) -> Iterator[Item]:
    """Yield a word's local items, with each gloss or category under two types.

    One marks it as local, and the plain one is for other programs. A placeholder such as `~` gets
    only the first.
    """
    for item in word.local:
        is_shared_type = item.type in names.LOCAL and not word.is_punctuation
        if is_shared_type:
            yield item._replace(type=names.LOCAL[item.type])
        if not is_shared_type or any(map(str.isalnum, item.value)):
            yield item
