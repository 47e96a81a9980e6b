"""Writing a text as flextext."""

import uuid
from xml.etree.ElementTree import Element, SubElement

from slfcorpus.formats.flextext import _instructions, _morphs, markup, media, names, times
from slfcorpus.formats.flextext.building import Builder
from slfcorpus.formats.flextext.levels import STATUS
from slfcorpus.formats.flextext.morph_types import GUIDS
from slfcorpus.formats.flextext.texts import PARAGRAPH_PREFIX
from slfcorpus.interlinear.leipzig import annotated
from slfcorpus.interlinear.model import (
    GLOSS,
    PARAGRAPH,
    SPEAKER,
    Item,
    Items,
    Morph,
    Phrase,
    Text,
    Word,
)

_WRAPPERS = {"paragraph": "paragraphs", "scrMilestone": "words"}


def write(text: Text, left_out: set[str]) -> str:
    return _Flextext.document(text, left_out, version="2")


class _Flextext(Builder):
    morph_names = names.FLEX_MORPH
    marks_glosses = True

    def __init__(self, text: Text, left_out: set[str]) -> None:
        super().__init__(text, left_out)
        self._baseline = _morphs.writing_system(text.language, text.items)
        self.signs = "=~" if text.items.get(names.WRITING_SYSTEM) else "-=~"

    def language(self, item: Item) -> str:
        return item.lang or (self._baseline if item.type in names.VERNACULAR else _morphs.ANALYSIS)

    def morph_attributes(self, type: str) -> dict[str, str]:
        return {"type": type, "guid": GUIDS[type]} if type in GUIDS else {}

    def fill(self, element: Element) -> None:
        self.add_items(element, names.TEXT.written(self.text.items))
        paragraphs = SubElement(element, "paragraphs")
        divided = any(phrase.items.get(PARAGRAPH) for phrase in self.text.phrases)
        groups: list[list[Phrase]] = []
        for phrase in self.text.phrases:
            if not groups or not divided or phrase.items.get(PARAGRAPH):
                groups.append([])
            groups[-1].append(phrase)
        for group in groups:
            self._add_paragraph(paragraphs, group)
        self._restore_inside(element, self.text.items, names.OWN)
        # FLEx exports an empty paragraph without the `phrases` that its own schema requires.
        for paragraph in paragraphs.iterfind("paragraph"):
            _child(paragraph, "phrases")
        _child(element, "languages")
        self._link_media(element)
        order = ["item", "objects", "paragraphs", "languages", "media-files"]
        element[:] = sorted(element, key=lambda e: order.index(e.tag) if e.tag in order else 9)
        _instructions.hide_unknown(element)
        self._declare_languages(element)

    def _add_paragraph(self, parent: Element, phrases: list[Phrase]) -> None:
        kept = phrases[0].items
        parent.extend(markup.elements(kept, PARAGRAPH_PREFIX + markup.BEFORE, self.left_out))
        element = SubElement(parent, "paragraph", markup.attributes(kept, PARAGRAPH_PREFIX))
        element.extend(markup.elements(kept, PARAGRAPH_PREFIX + markup.INSIDE, self.left_out))
        wrapper = SubElement(element, "phrases")
        for phrase in phrases:
            items = Items(item for item in phrase.items if item.type != PARAGRAPH)
            speaker = names.take(items, SPEAKER)
            added = self.add_phrase(wrapper, phrase, items)
            added.attrib.update(times.offsets(phrase, self.left_out))
            if speaker:
                added.set("speaker", speaker.value)
            if number := added.findtext("item[@type='segnum']"):
                _instructions.mark_supplied(added, self._supply(added, [Item(names.LABEL, number)]))

    def add_word(self, parent: Element, word: Word) -> Element:
        element = super().add_word(parent, word)
        for child in element:
            name = child.get("type", child.tag)
            if word.local:
                child.attrib.update(markup.attributes(word.local, f"{names.OWN}.{name}"))
            if word.guessed and name in ("morphemes", "gls", "pos"):
                child.set(STATUS, "guess")
        # FLEx takes nothing of a guess, and the morphs of a new word only if the word has a gloss.
        if word.morphs and not word.guessed:
            _instructions.mark_supplied(element, self._supply(element, _joined_gloss(word)))
            morphs = zip(element.iterfind("morphemes/morph"), word.morphs, strict=False)
            for (added, morph), type in zip(morphs, _morphs.types_of(word), strict=True):
                self._name_entry(added, morph, type)
        return element

    def _name_entry(self, element: Element, morph: Morph, type: str) -> None:
        """Give a morph the items by which FLEx finds its entry, unless it has its own."""
        unlinked = Item("cf", _morphs.decorated(morph.form, type))
        linked = [each._replace(type="cf") for each in morph.items.of_type(_morphs.LINKED_FORM)]
        number = [each._replace(type="hn") for each in morph.items.of_type(_morphs.LINKED_NUMBER)]
        supplied = self._supply(element, (linked or [unlinked]) + number)
        if "type" not in element.attrib and "guid" not in element.attrib:
            element.attrib.update(self.morph_attributes(type))
            supplied["type"] = type
        _instructions.mark_supplied(element, supplied)

    def _supply(self, element: Element, items: list[Item]) -> dict[str, str]:
        """Add the items of types that the element lacks, and return their values by type."""
        present = {each.get("type") for each in element.iterfind("item")}
        lacking = [item for item in items if item.type not in present]
        self.add_items(element, lacking)
        return {item.type: item.value for item in lacking}

    def restore(self, parent: Element, element: Element, kept: Items, prefix: str) -> None:
        if kept:
            parent[-1:-1] = list(markup.elements(kept, prefix + markup.BEFORE, self.left_out))
            self._restore_inside(element, kept, prefix)

    def _restore_inside(self, element: Element, kept: Items, prefix: str) -> None:
        element.attrib.update(markup.attributes(kept, prefix))
        plain = element.findall("item")
        for child in markup.elements(kept, prefix + markup.INSIDE, self.left_out):
            if child.tag != "item" or not markup.content(child):
                wrapper = element.find(_WRAPPERS[child.tag]) if child.tag in _WRAPPERS else None
                (element if wrapper is None else wrapper).append(child)
                continue
            # An item with runs or attributes stands in for its plain twin, unless that was edited.
            twins = [
                each
                for each in plain
                if (each.get("type"), each.text) == (child.get("type"), markup.content(child))
            ]
            for twin in sorted(twins, key=lambda each: each.get("lang") != child.get("lang"))[:1]:
                child.attrib = twin.attrib | child.attrib
                element[list(element).index(twin)] = child
                plain.remove(twin)

    def _declare_languages(self, element: Element) -> None:
        languages = _child(element, "languages")
        declared = {each.get("lang") for each in languages}
        items = list(element.iter("item"))
        vernacular = {item.get("lang") for item in items if item.get("type") == names.FORM}
        for lang in dict.fromkeys([self._baseline, *(item.get("lang") for item in items)]):
            if lang and lang not in declared:
                added = SubElement(languages, "language", lang=lang)
                if lang == self._baseline or lang in vernacular:
                    added.set("vernacular", "true")

    def _link_media(self, element: Element) -> None:
        """List the recordings, and link each phrase that has times or a speaker to one.

        FLEx ignores both unless the phrase names a recording, so a blank one is added if needed.
        """
        for kind, linked in self.text.media.items():
            if kind == "pdf":
                self.left_out.add(kind)
                continue
            name = media.base_name(media.location_of(linked))
            listed = element.iterfind("media-files/media")
            same = [
                each for each in listed if media.base_name(each.get("location", "")) in (name, "")
            ]
            recording = same[0] if same else self._add_recording(element, name)
            recording.set("location", media.location_of(linked))
        placed = [
            p for p in element.iter("phrase") if p.attrib.keys() & {*times.OFFSETS, "speaker"}
        ]
        first = element.find("media-files/media")
        if placed and first is None:
            first = self._add_recording(element, "")
        for phrase in placed:
            if first is not None and "guid" in first.attrib:
                phrase.attrib.setdefault("media-file", first.attrib["guid"])

    def _add_recording(self, element: Element, name: str) -> Element:
        """Add a `<media>` element whose GUID is stable across exports but differs by text."""
        identity = ascii([name, self.text.title, *(phrase.text for phrase in self.text.phrases)])
        guid = str(uuid.uuid5(uuid.NAMESPACE_URL, identity))
        files = _child(element, "media-files")
        files.attrib.setdefault("offset-type", "")
        return SubElement(files, "media", guid=guid, location="")


def _joined_gloss(word: Word) -> list[Item]:
    """Return the glosses of a word's morphs as one gloss of the word, if there are any."""
    for morph in word.morphs:
        for gloss in morph.items.of_type(GLOSS):
            if gloss.value == morph.gloss:
                return [Item("gls", annotated(word) or "", gloss.lang)]
    return []


def _child(parent: Element, tag: str) -> Element:
    found = parent.find(tag)
    return SubElement(parent, tag) if found is None else found
