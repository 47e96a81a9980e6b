"""Reading LIFT, as FieldWorks, WeSay and their forerunners write it."""

import re
from collections import Counter
from html import escape
from xml.etree.ElementTree import Element, tostring

from slfcorpus.errors import FormatError
from slfcorpus.formats import xmltree
from slfcorpus.formats.language_tags import language_of
from slfcorpus.formats.lift.elements import MARKUP, SUPPLIED, shape_of, usual_language
from slfcorpus.formats.source import Source
from slfcorpus.interlinear.dictionary import model
from slfcorpus.interlinear.dictionary.keys import NO_HEADWORD
from slfcorpus.interlinear.dictionary.model import TEXT, Detail, Dictionary, Entry, Sense
from slfcorpus.interlinear.model import GLOSS

_AUDIO = re.compile(r"(?i)-zxxx\b|-audio\b|^voice$")
_OLD_MORPH_TYPE = "MorphType"  # as the first FieldWorks to write LIFT called it
_PHONETIC = re.compile(r"(?i)-(fonipa|ipa)\b")


def recognizes(source: Source) -> bool:
    return xmltree.root_name(source) == "lift"


def read_dictionary(source: Source) -> Dictionary:
    root = xmltree.parse(source)
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.tag != "lift":
        message = f"this is not LIFT: its root is <{root.tag}>"
        raise FormatError(message, source.name, xmltree.line_of(root), "Leave out --from.")
    _drop_supplied(root)
    ranks = _writing_systems(root)
    dictionary = Dictionary(language=language_of(ranks[0]) if ranks else None)
    deleted = []
    for element in root:
        if element.tag == "header":
            dictionary.header += _detail(element, "").details
        elif element.tag != "entry":
            dictionary.header.append(_detail(element, ""))
            message = f"<{element.tag}> is not an entry; kept with the header"
            remedy = "If it holds entries, move them directly under <lift>."
            source.report("lift-element", message, xmltree.line_of(element), remedy)
        elif element.get("dateDeleted"):
            deleted.append(element)
        else:
            dictionary.entries.append(_entry(element, ranks, source))
    if deleted:
        message = f"left out the entries that are marked as deleted: {len(deleted):,}"
        remedy = "To import one, remove its dateDeleted."
        source.report("deleted-entries", message, xmltree.line_of(deleted[0]), remedy, "note")
    if not dictionary.entries:
        remedy = "Export the lexicon again, with no filter."
        raise FormatError("this file has no entries", source.name, xmltree.line_of(root), remedy)
    return dictionary


def _drop_supplied(root: Element) -> None:
    """Remove the entries, senses, variants and types that an export made up for FieldWorks."""
    mark = f"annotation[@name='{SUPPLIED}']"
    for parent in root.findall(f".//{mark}/../.."):
        parent[:] = [child for child in parent if child.find(mark) is None]


def _writing_systems(root: Element) -> list[str]:
    """Return the headwords' writing systems: spellings before phonetic ones, commonest first."""
    forms = root.iterfind("entry/lexical-unit/form[@lang]")
    counts = Counter(form.attrib["lang"] for form in forms if _text(form).value)
    written = [ws for ws, _ in counts.most_common() if ws and not _AUDIO.search(ws)]
    return sorted(written, key=lambda ws: bool(_PHONETIC.search(ws)))


def _entry(element: Element, ranks: list[str], source: Source) -> Entry:
    entry = Entry("", element.attrib.pop("id", ""), line=xmltree.line_of(element))
    entry.ws = next(iter(ranks), "")
    unit = element.find("lexical-unit")
    if unit is not None:
        _take_headword(entry, unit, ranks)
    senses = _take(element, "sense")
    entry.details = _detail(element, entry.ws).details
    entry.senses = [_sense(each, entry.ws) for each in senses]
    for trait in entry.details.of_type(model.TRAIT, _OLD_MORPH_TYPE):
        trait.label = model.MORPH_TYPE
    for trait in entry.details.of_type(model.TRAIT, model.MORPH_TYPE)[:1]:
        if trait.value and not trait.details:
            entry.type = trait.value
            entry.details.remove(trait)
    _drop_empty(entry.details, "lexical-unit")
    if not entry.form:
        entry.form = next((t for c in entry.details.of_type("citation") for _, t in c.texts), "")
    if not entry.form:
        message = f"this entry has no headword; stored under {NO_HEADWORD}"
        source.report("no-headword", message, entry.line, "Give it a <lexical-unit>.")
    return entry


def _take_headword(entry: Entry, unit: Element, ranks: list[str]) -> None:
    """Set the entry's headword from its `<lexical-unit>`, and remove that form from the unit.

    Other spellings stay in the unit, as does a headword with spans or annotations.
    """
    order = [*ranks, ""]
    forms = [(form, _text(form)) for form in unit.findall("form")]
    forms = [(form, text) for form, text in forms if text.value and text.label in order]
    if not forms:
        entry.form, unit.text = (unit.text or "").strip(), None
        return
    form, text = min(forms, key=lambda pair: order.index(pair[1].label))
    entry.form, entry.ws = text.value, text.label or entry.ws
    if not text.details:
        unit.remove(form)


def _sense(element: Element, ws: str) -> Sense:
    sense = Sense(subsenses=[_sense(each, ws) for each in _take(element, "subsense", "sense")])
    glosses = [_text(each) for each in _take(element, "gloss")]
    sense.details = _detail(element, ws).details
    for gloss in glosses:
        if gloss.value:
            sense.glosses.add(GLOSS, gloss.value, gloss.label or model.DEFAULT_LANGUAGE)
        if gloss.details:
            sense.details.one("gloss").details.append(gloss)
    for information in sense.details.of_type("grammatical-info")[:1]:
        sense.category, information.value = information.value, ""
    _drop_empty(sense.details, "grammatical-info")
    return sense


def _take(element: Element, *tags: str) -> list[Element]:
    taken = [child for child in element if child.tag in tags]
    element[:] = [child for child in element if child.tag not in tags]
    return taken


def _drop_empty(details: model.Details, type: str) -> None:
    details[:] = [each for each in details if each != Detail(type)]


def _detail(element: Element, ws: str, parent: str = "") -> Detail:
    shape, attributes = shape_of(element.tag, parent), dict(element.attrib)
    detail = Detail(element.tag, value=attributes.pop(shape.value, "").strip())
    # Other versions of LIFT call the same attribute type, name or tag.
    for name in (shape.label, "type", "name", "tag") if shape.label else ():
        detail.label = detail.label or attributes.pop(name, "")
    for name, value in attributes.items():
        if value:
            detail.details.add(name.rpartition("}")[2], value=value)
    loose = " ".join(filter(None, ((t or "").strip() for t in _loose_text(element))))
    if loose and (shape.value or "form" not in shape.children.split()):
        detail.details.add("text", value=loose)
    elif loose:
        detail.value = loose
    usual = usual_language(element.tag, ws)
    for child in element:
        if child.tag == "gloss":
            detail.details.one("gloss").details.append(_text(child))
        elif child.tag != "form":
            detail.details.append(_detail(child, ws, element.tag))
        elif (text := _text(child)).details or text.value:
            is_own = text.label in ("", usual) and element.tag != "lexical-unit"
            if is_own and not (detail.value or text.details or shape.value):
                detail.value = text.value
            else:
                detail.details.append(text)
    return detail


def _loose_text(element: Element) -> list[str | None]:
    return [element.text, *(child.tail for child in element)]


def _text(form: Element) -> Detail:
    """Return a `<form>` or `<gloss>` as a detail. Before LIFT 0.10 it had no `<text>` child."""
    holder = form.find("text")
    if holder is None:
        holder = Element("text")
        holder.text = form.text
        holder.extend(form.findall("span"))
    text = Detail(TEXT, form.get("lang", ""), "".join(holder.itertext()).strip())
    if len(holder):
        spans = "".join(tostring(span, encoding="unicode") for span in holder)
        text.details.add(MARKUP, value=escape(holder.text or "", quote=False) + spans)
    others = (child for child in form if child is not holder and child.tag != "span")
    text.details += [_detail(child, text.label) for child in others]
    return text
