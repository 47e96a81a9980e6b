"""What an export says in `<?slf …?>` instructions, which FieldWorks passes over.

An instruction holds one element: an `<item>` that FieldWorks has no place for, or a `<supplied>`,
whose attributes name the values beside it that the export made up for FieldWorks.
"""

import re
from xml.etree.ElementTree import Element, ProcessingInstruction

from slfcorpus.errors import FormatError
from slfcorpus.formats import xmltree
from slfcorpus.formats.flextext import markup
from slfcorpus.formats.flextext.morph_types import GUIDS
from slfcorpus.formats.source import Source

TARGET = "slf"
_SUPPLIED = "supplied"
_INSTRUCTION = re.compile(rb"(?s)<\?slf\s.*?\?>")

# FieldWorks keeps one of these in each language, the last.
_SINGLE = {
    "interlinear-text": {"title", "title-abbreviation", "source", "comment", "text-is-translation"},
    "phrase": {"gls", "lit", "reference-label"},
    "morph": {"gls", "msa"},
}
_REPEATABLE = {
    "phrase": {"txt", "segnum", "note"},
    "word": {"txt", "punct", "gls", "pos"},
    "morph": {"txt", "cf", "hn", "variantTypes", "glsPrepend", "glsAppend"},
}
_LINKS = ("genre", "notebook-record")
_DATES = ("date-created", "date-modified")


def _instruction(element: Element) -> Element:
    instruction: Element = ProcessingInstruction(TARGET, markup.verbatim(element))  # type: ignore[assignment]
    return instruction


def mark_supplied(element: Element, values: dict[str, str]) -> None:
    """Record the element's made-up items by their types, and a morph's made-up `type`."""
    if values:
        element.append(_instruction(Element(_SUPPLIED, values)))


def hide_unknown(text: Element) -> None:
    """Move into instructions the items that FieldWorks would stop at, ignore or overwrite."""
    levels = [each for each in text.iter() if each.tag in _SINGLE or each.tag in _REPEATABLE]
    for level in levels:
        seen = set()
        for position, item in enumerate(level):
            if item.tag != "item":
                continue
            type, lang = item.get("type", ""), item.get("lang")
            is_first = type in _SINGLE.get(level.tag, ()) and (type, lang) not in seen
            seen.add((type, lang))
            is_known = is_first or type in _REPEATABLE.get(level.tag, ())
            if not (is_known or (level is text and _is_link_or_date(item))):
                level[position] = _instruction(item)


def _is_link_or_date(item: Element) -> bool:
    if item.get("type") in _DATES:
        return bool(re.match(r"\d{4}-\d\d-\d\d|\d\d?/\d\d?/\d{4}", item.text or ""))
    return item.get("type") in _LINKS and "guid" in item.attrib


def follow(root: Element, source: Source) -> None:
    """Take out what an export made up, unless it was edited, and put back what it hid."""
    for parent in [each for each in root.iter() if each.find(xmltree.INSTRUCTION) is not None]:
        for instruction in parent.findall(xmltree.INSTRUCTION):
            position, held = list(parent).index(instruction), _held(instruction, source)
            if held.tag == _SUPPLIED:
                del parent[position]
                _take_supplied(parent, held.attrib)
            else:
                parent[position] = held


def _held(instruction: Element, source: Source) -> Element:
    try:
        return xmltree.parse(Source(instruction.text or ""))
    except FormatError:
        message = f"this <?{TARGET} …?> does not hold one well-formed element"
        remedy = "Correct it, or remove it."
        raise FormatError(message, source.name, xmltree.line_of(instruction), remedy) from None


def _take_supplied(parent: Element, values: dict[str, str]) -> None:
    if "type" in values and parent.get("type") == values["type"]:
        del parent.attrib["type"]
    if parent.get("guid", "") == GUIDS.get(values.get("type", "")):
        del parent.attrib["guid"]
    for item in parent.findall("item"):
        supplied = values.get(item.get("type", ""))
        if supplied is not None and markup.content(item).split() == supplied.split():
            parent.remove(item)


def as_seen(export: bytes, returned: bytes) -> bytes:
    """Return an export without its instructions if the file that came back has lost them.

    What is missing from that file was then never shown to its editor, and so is no deletion.
    """
    # In UTF-16, NUL bytes stand between the letters.
    if _INSTRUCTION.search(returned.replace(b"\0", b"")):
        return export
    return _INSTRUCTION.sub(b"", export)
