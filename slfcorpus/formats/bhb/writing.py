"""Writing a text as Bow-Hughes-Bird XML."""

from xml.etree.ElementTree import Element, SubElement

from slfcorpus.formats.bhb import languages, olac
from slfcorpus.formats.flextext import boundaries, markup, names
from slfcorpus.formats.flextext.building import Builder
from slfcorpus.formats.flextext.media import location_of
from slfcorpus.formats.flextext.morph_types import Marks
from slfcorpus.formats.flextext.times import time_items
from slfcorpus.interlinear.model import TYPE, Item, Items, Morph, Text, Word

_MORPH_TYPES = ("prefix", "suffix", "proclitic", "enclitic")


def write(text: Text, left_out: set[str]) -> str:
    return _Bhb.document(text, left_out)


class _Bhb(Builder):
    morph_names = names.BHB_MORPH
    marks_glosses = False
    signs = "=~"

    def language(self, item: Item) -> str:
        baseline = self.text.items.get(names.WRITING_SYSTEM) or ""
        return item.lang or baseline * (item.type in names.VERNACULAR)

    def morph_attributes(self, type: str) -> dict[str, str]:
        return {"type": type} if type in _MORPH_TYPES else {}

    def spelled(self, morph: Morph, marks: Marks) -> str:
        """Return a morph's form without the boundary marks that its type already implies."""
        implied = morph.items.get(TYPE) in _MORPH_TYPES and marks == boundaries.type_marks(morph)
        return super().spelled(morph, Marks() if implied else marks)

    def fill(self, element: Element) -> None:
        text = self.text
        metadata, rest = olac.split_off(text.items)
        items = names.TEXT.written(rest)
        if text.language and text.language != olac.language(text.items):
            items.add(names.LANGUAGE, text.language)
        items += [Item(names.MEDIA, location_of(each)) for each in text.media.values()]
        self.add_items(element, items)
        if metadata is not None:
            element.append(metadata)
        phrases = SubElement(element, "phrases")
        for phrase in text.phrases:
            added = self.add_phrase(phrases, phrase, phrase.items)
            self.add_items(added, time_items(phrase))
            added[:] = sorted(added, key=lambda child: child.tag != "item")
        self._note_losses(text.items)
        languages.fold(element)

    def add_word(self, parent: Element, word: Word) -> Element:
        element = super().add_word(parent, word)
        if not word.morphs:
            SubElement(element, "morphemes")
        if word.guessed:
            self.left_out.add("which analyses are guesses")
        return element

    def restore(self, parent: Element, element: Element, kept: Items, prefix: str) -> None:
        self._note_losses(kept)

    def _note_losses(self, kept: Items) -> None:
        for type, _, _ in kept:
            if names.is_own(type) and (
                "@" in type or type.endswith((markup.INSIDE, markup.BEFORE))
            ):
                self.left_out.add("GUIDs and other markup that the DTD lacks")
