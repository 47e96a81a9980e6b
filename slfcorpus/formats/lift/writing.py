"""Writing LIFT 0.13, which is the version that FieldWorks and WeSay read."""

import re
from contextlib import suppress
from dataclasses import replace
from xml.etree.ElementTree import Element, SubElement

from slfcorpus.errors import FormatError
from slfcorpus.formats import xmltree
from slfcorpus.formats.lift.elements import MARKUP, Shape, shape_of, usual_language
from slfcorpus.formats.source import Source
from slfcorpus.interlinear.dictionary import model
from slfcorpus.interlinear.dictionary.model import TEXT, Detail, Details, Dictionary, Entry, Sense

# FieldWorks links its ranges as `file://C:/…`, which a validator takes for a host with no port.
_DRIVE_AS_HOST = re.compile(r"^file://(?=[A-Za-z]:)")


def write_dictionary(dictionary: Dictionary, left_out: set[str]) -> str:
    root = Element("lift", version="0.13", producer="slfcorpus")
    language = dictionary.language or "und"
    if dictionary.header:
        _Writer(language, left_out).element(root, Detail("header", details=dictionary.header))
    for entry in dictionary.entries:
        _Writer(entry.ws or language, left_out).entry(root, entry)
    _indent(root, "\n")
    return xmltree.dumps(root, left_out)


class _Writer:
    def __init__(self, ws: str, left_out: set[str]) -> None:
        self._ws = ws
        self._left_out = left_out

    def entry(self, root: Element, entry: Entry) -> None:
        unit = Detail("lexical-unit")
        for each in entry.details.of_type(unit.type):
            unit.details += each.details
        if entry.form:
            headword = _annotated(Detail(TEXT, self._ws, entry.form), unit.details)
            self._drop_stale(unit.details, self._ws)
            unit.details.insert(0, headword)
        details = Details([unit] if unit.details else [])
        if entry.type:
            details.add(model.TRAIT, model.MORPH_TYPE, entry.type)
        details += [each for each in entry.details if each.type != unit.type]
        element = self.element(root, Detail("entry", details=details))
        element.attrib = {"id": entry.id, **element.attrib} if entry.id else element.attrib
        for sense in entry.senses:
            self._sense(element, "sense", sense)

    def _sense(self, parent: Element, tag: str, sense: Sense) -> None:
        rest = [each for each in sense.details if each.type not in ("gloss", "grammatical-info")]
        details = Details()
        information = sense.details.of_type("grammatical-info")
        if information or sense.category:
            traits = Details(trait for each in information for trait in each.details)
            details.append(Detail("grammatical-info", "", sense.category, traits))
        kept = Details(text for each in sense.details.of_type("gloss") for text in each.details)
        glosses = [_annotated(Detail(TEXT, lang, text), kept) for _, text, lang in sense.glosses]
        self._drop_stale(kept, None)
        details.append(Detail("gloss", details=Details(glosses + kept)))
        element = self.element(parent, Detail(tag, details=Details(details + rest)))
        for subsense in sense.subsenses:
            self._sense(element, "subsense", subsense)

    def _drop_stale(self, kept: Details, lang: str | None) -> None:
        """Drop the spans and annotations kept for a gloss or headword that has since changed.

        They would otherwise be written as a second gloss or headword.
        """
        for each in kept.of_type(TEXT, lang):
            if each.value and each.details:
                kept.remove(each)
                self._left_out.add("spans and annotations on glosses and headwords since changed")

    def element(self, parent: Element, detail: Detail) -> Element:
        shape = shape_of(detail.type, parent.tag)
        element = SubElement(parent, detail.type, dict.fromkeys(shape.required.split(), ""))
        if detail.label and shape.label:
            element.set(shape.label, detail.label)
        elif detail.label:
            self._left_out.add(f"the label of <{detail.type}>")
        if shape.value:
            element.set(shape.value, detail.value)
        elif detail.value:
            self._child(element, shape, Detail(TEXT, value=detail.value))
        for each in detail.details:
            self._child(element, shape, each)
        # The schema allows any order, but libxml2 refuses two variants with a field between them.
        tags = [child.tag for child in element]
        element[:] = sorted(element, key=lambda child: tags.index(child.tag))
        return element

    def _child(self, element: Element, shape: Shape, detail: Detail) -> None:
        allowed = shape.children.split()
        if detail.type == TEXT and "form" in allowed:
            self._text(element, "form", detail)
        elif detail.type in shape.attributes.split() and not detail.details:
            element.set(detail.type, _DRIVE_AS_HOST.sub("file:///", detail.value))
        elif detail.type == "gloss" and "gloss" in allowed:
            own = [Detail(TEXT, value=detail.value)] if detail.value else []
            for text in own + detail.details.of_type(TEXT):
                self._text(element, "gloss", text)
        elif detail.type in allowed and detail.type != "form":
            self.element(element, detail)
        elif model.FIELD in allowed and (detail.texts or not detail.details):
            label = ":".join(filter(None, [detail.type, detail.label])) or "text"
            self.element(element, replace(detail, type=model.FIELD, label=label))
        else:
            self._left_out.add(f"{detail.type or 'text'} in <{element.tag}>")

    def _text(self, parent: Element, tag: str, text: Detail) -> None:
        form = SubElement(parent, tag, lang=text.label or usual_language(parent.tag, self._ws))
        holder = SubElement(form, "text")
        holder.text = text.value
        for each in text.details:
            if each.type != MARKUP:
                self._child(form, shape_of("form"), each)
            elif (marked := _marked_up(each.value, text.value)) is not None:
                form[0] = marked
            else:
                self._left_out.add("spans that no longer fit their text")


def _annotated(text: Detail, kept: Details) -> Detail:
    """Remove and return the version of `text` in `kept` that has markup, else return `text`."""
    for each in kept.of_type(TEXT, text.label):
        if each.details and each.value == text.value:
            kept.remove(each)
            return each
    return text


def _marked_up(markup: str, text: str) -> Element | None:
    with suppress(FormatError):
        holder = xmltree.parse(Source(f"<text>{markup}</text>"))
        only_spans = all(each.tag == "span" for child in holder for each in child.iter())
        if only_spans and "".join(holder.itertext()).strip() == text:
            return holder
    return None


def _indent(element: Element, margin: str) -> None:
    """Indent the tree, but keep each form on one line, since white space in it is text."""
    if len(element) and element.tag not in ("form", "gloss"):
        element.text = margin + "  "
        for child in element:
            _indent(child, margin + "  ")
            child.tail = margin + "  "
        element[-1].tail = margin
