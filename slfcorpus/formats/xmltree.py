"""XML as a tree whose elements know their lines. Entities are never declared or fetched."""

import re
import unicodedata
from typing import Any, cast
from xml.etree import ElementTree
from xml.parsers.expat import errors

from slfcorpus.errors import FormatError
from slfcorpus.formats.source import Source
from slfcorpus.store.limits import check_depth

_PROLOG = re.compile(r"(?s)\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*(\[.*?\]\s*)?>")
_ROOT = re.compile(r"<(?:[\w.-]+:)?([\w.-]+)")
_FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

# The tag of a processing instruction that was asked for. No element can have it.
INSTRUCTION = "-instruction"


class Element(ElementTree.Element):
    line: int | None = None


def root_name(source: Source) -> str | None:
    """The name of the root element, found without parsing; None if this is not XML."""
    position = 0
    while skipped := _PROLOG.match(source.text, position):
        position = skipped.end()
    root = _ROOT.match(source.text, position)
    return root[1] if root else None


def line_of(element: ElementTree.Element) -> int | None:
    return element.line if isinstance(element, Element) else None


def parse(source: Source, target: str = "") -> ElementTree.Element:
    """Parse XML and return its root. All text is in NFC, even from character references.

    Processing instructions for `target` become elements with the tag `INSTRUCTION`.
    """
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import DefusedXMLParser

    text = source.text.lstrip()
    skipped = source.text.count("\n", 0, len(source.text) - len(text))

    def line() -> int:
        return int(cast(Any, parser).parser.CurrentLineNumber) + skipped

    class Builder(ElementTree.TreeBuilder):
        depth = 0

        def start(self, tag: str, attributes: dict[str, str], /) -> ElementTree.Element:
            self.depth += 1
            check_depth(self.depth, source.name, line())
            composed = {key: _composed(value) for key, value in attributes.items()}
            element = cast(Element, super().start(tag, composed))
            element.line = line()
            return element

        def end(self, tag: str, /) -> ElementTree.Element:
            self.depth -= 1
            element = super().end(tag)
            element.text = element.text and _composed(element.text)
            for child in element:
                child.tail = child.tail and _composed(child.tail)
            return element

        def pi(self, name: str, text: str | None = None, /) -> Any:
            if name == target and self.depth:
                self.start(INSTRUCTION, {})
                self.data(text or "")
                self.end(INSTRUCTION)

    parser = DefusedXMLParser(target=Builder(element_factory=Element))
    try:
        parser.feed(text)
        return parser.close()
    except DefusedXmlException:
        remedy = "Replace each entity by its text, and remove its declaration."
        raise FormatError("XML entities are not read", source.name, line(), remedy) from None
    except ElementTree.ParseError as error:
        row, column = error.position
        message = f"not well-formed XML at column {column + 1}: {errors.messages[error.code]}"
        remedy = "Correct the XML there, or export the file again."
        raise FormatError(message, source.name, row + skipped, remedy) from None


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", text)


def dumps(root: ElementTree.Element, left_out: set[str], doctype: str = "") -> str:
    """Return the tree as an XML document, without indenting it.

    Characters that XML forbids are dropped, and noted in `left_out`.
    """
    body, dropped = _FORBIDDEN.subn("", ElementTree.tostring(root, encoding="unicode"))
    if dropped:
        left_out.add("control characters")
    return "\n".join(filter(None, ['<?xml version="1.0" encoding="UTF-8"?>', doctype, body])) + "\n"
