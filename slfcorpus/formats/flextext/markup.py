"""Attributes and elements that the model has no place for, as items and back again.

Under a prefix such as `flex`, `flex@guid` is an attribute, `flex.xml` an element inside, and
`flex.before` an element that stood just before.
"""

import re
from collections.abc import Iterator, Mapping
from copy import deepcopy
from xml.etree.ElementTree import Element, tostring

from slfcorpus.errors import FormatError
from slfcorpus.formats.source import Source
from slfcorpus.formats.xmltree import parse
from slfcorpus.interlinear.model import Item, Items

INSIDE, BEFORE = ".xml", ".before"
XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
NAME = re.compile(r"(?a)(\{[!#-;=?-z~]+\})?(?!xmlns)[A-Za-z_][\w.-]*")

_WRAP = re.compile(r"(?<![ \t])[ \t]*\n[ \t][ \t\n]*")


def _is_indentation(text: str | None) -> bool:
    return not text or (text.isspace() and "\n" in text)


def content(element: Element) -> str:
    """The text of an item, with its runs joined and its wrapped lines unwrapped."""
    text = element.text or ""
    if len(element):
        pieces = [text]
        for child in element:
            pieces += ["".join(child.itertext()), child.tail or ""]
        text = "".join(piece for piece in pieces if not _is_indentation(piece))
    return (_WRAP.sub(" ", text) if "\n" in text else text).strip()


def attribute_items(attributes: Mapping[str, str], prefix: str) -> Items:
    return Items(Item(f"{prefix}@{name}", value) for name, value in attributes.items() if value)


def attributes(items: Items, prefix: str) -> dict[str, str]:
    named = ((item.type.partition("@"), item.value) for item in items)
    return {
        name: value for (own, _, name), value in named if own == prefix and NAME.fullmatch(name)
    }


def verbatim(element: Element) -> str:
    """An element as one line of XML."""
    copy = deepcopy(element)
    copy.tail = None
    for each in copy.iter():
        if len(each) and _is_indentation(each.text):
            each.text = None
        if _is_indentation(each.tail):
            each.tail = None
    return tostring(copy, encoding="unicode")


def elements(items: Items, type: str, left_out: set[str]) -> Iterator[Element]:
    """The elements kept under a type, unless an edit has left them ill-formed."""
    for item in items.of_type(type):
        try:
            yield parse(Source(item.value))
        except FormatError:
            left_out.add(f"a '{type}' that is not well-formed XML")


def indent(element: Element, margin: str = "\n") -> None:
    """Give each element a line of its own, except where the space would become text."""
    if not len(element) or element.tag == "item":
        return
    if element.text or any(child.tail for child in element):
        return
    element.text = inner = margin + "  "
    for child in element:
        indent(child, inner)
        child.tail = inner
    element[-1].tail = margin
