"""Adding elements and properties to a document where the schema has them."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element

_ORDER = (
    *("LICENSE", "HEADER", "TIME_ORDER", "TIER", "LINGUISTIC_TYPE", "LOCALE", "LANGUAGE"),
    *("CONSTRAINT", "MEDIA_DESCRIPTOR", "LINKED_FILE_DESCRIPTOR", "PROPERTY"),
)


def insert(parent: Element, element: Element) -> Element:
    """Put an element after those that must precede it, and return it."""
    earlier = _ORDER[: _ORDER.index(element.tag) + 1]
    parent.insert(max((n for n, e in enumerate(parent, 1) if e.tag in earlier), default=0), element)
    return element


def header_of(root: Element) -> Element:
    header = root.find("HEADER")
    return insert(root, Element("HEADER")) if header is None else header


def properties(root: Element, name: str) -> list[Element]:
    return [
        e for e in root.iterfind("HEADER/PROPERTY") if e.get("NAME", "").partition("#")[0] == name
    ]


def set_property(root: Element, name: str, values: Sequence[str]) -> None:
    """Make these the values of a property, numbering its name from the second on."""
    header, found = header_of(root), properties(root, name)
    header[:] = [each for each in header if each not in found[len(values) :]]
    for number, value in enumerate(values, 1):
        element = found[number - 1] if number <= len(found) else insert(header, Element("PROPERTY"))
        element.set("NAME", name if number == 1 else f"{name}#{number}")
        element.text = value
