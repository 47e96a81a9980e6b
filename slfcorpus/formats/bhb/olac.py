"""The `<olac>` element: Dublin Core metadata as the items `dc.NAME`."""

import dataclasses
import json
import re
from xml.etree.ElementTree import Element, SubElement

from slfcorpus.formats.flextext import markup
from slfcorpus.formats.language_tags import language_of
from slfcorpus.formats.source import Source
from slfcorpus.interlinear.model import AUTHOR, TITLE, Item, Items
from slfcorpus.interlinear.nested import pack, unpack

_NAMESPACES = {
    "dc": "http://purl.org/dc/elements/1.1/",
    "dcterms": "http://purl.org/dc/terms/",
    "olac": "http://www.language-archives.org/OLAC/1.1/",
    "xsi": "http://www.w3.org/2001/XMLSchema-instance",
}
_FIELD = re.compile(r"(?a)(dc|dcterms)\.([A-Za-z][\w.-]*)")
_ATTRIBUTE = re.compile(r"(?a)(?:(?:olac|xsi):)?(?!xml)[A-Za-z][\w.-]*")
_SHARED = {"dc.title": TITLE, "dc.author": AUTHOR}
_ROOT = re.compile(r"<(?:document|interlinear-text)(?=[\s>])([^>]*)")
_VALUE = "#text"


def with_namespaces(source: Source) -> Source:
    """Return the source with any missing OLAC namespaces declared on its root element.

    The format's own description uses `dc:` and `xsi:` without declaring them, so files may too.
    """
    root = _ROOT.search(source.text)
    if not root or "olac" not in source.text:
        return source
    missing = (p for p in _NAMESPACES if not re.search(rf"xmlns:{p}\s*=", root[1]))
    declared = "".join(f' xmlns:{prefix}="{_NAMESPACES[prefix]}"' for prefix in missing)
    text = source.text[: root.start(1)] + declared + source.text[root.start(1) :]
    return dataclasses.replace(source, text=text)


def _split(name: str) -> tuple[str, str]:
    namespace, _, local = name.lstrip("{").rpartition("}")
    # OLAC's address differs with its version.
    known = (p for p, address in _NAMESPACES.items() if namespace.startswith(address[:-4]))
    return next(known, ""), local


def take(text: Element) -> Items:
    """Remove the `<olac>` elements from a text's element, and return their metadata as items."""
    items = Items()
    for olac in [child for child in text if _split(child.tag)[1] == "olac"]:
        text.remove(olac)
        for element in olac:
            prefix, name = _split(element.tag)
            type = f"{'dcterms' if prefix == 'dcterms' else 'dc'}.{name}"
            lang, value = element.attrib.pop(markup.XML_LANG, ""), markup.content(element)
            given = {":".join(filter(None, _split(k))): v for k, v in element.attrib.items()}
            if given:
                items.add(type, json.dumps(given | ({_VALUE: value} if value else {})), lang)
            if value and type in _SHARED:
                items.add(_SHARED[type], value, lang)
            elif value and not given:
                items.add(type, pack(value), lang)
    return items


def _fields(item: Item) -> dict[str, str]:
    value = unpack(item.value)
    if isinstance(value, dict) and all(
        isinstance(each, str) and (name == _VALUE or _ATTRIBUTE.fullmatch(name))
        for name, each in value.items()
    ):
        return value
    return {_VALUE: value if isinstance(value, str) else item.value}


def language(items: Items) -> str | None:
    """The language that the text is about, else the one it is in."""
    subjects = [_fields(item) for item in items.of_type("dc.subject")]
    named = [fields for fields in subjects if fields.get("xsi:type", "").endswith("language")]
    for fields in named + [_fields(item) for item in items.of_type("dc.language")]:
        if code := (fields.get("olac:code") or fields.get("code") or "").strip():
            return language_of(code)
        if fields.get(_VALUE):
            return fields[_VALUE]
    return None


def split_off(items: Items) -> tuple[Element | None, Items]:
    """Return an `<olac>` element for the Dublin Core items (None if none), and the other items."""
    if not any(_FIELD.fullmatch(item.type) for item in items):
        return None, items
    olac = Element("olac", {f"xmlns:{prefix}": address for prefix, address in _NAMESPACES.items()})
    types, rest = {shared: type for type, shared in _SHARED.items()}, Items()
    qualified = {(item.type, _fields(item).get(_VALUE)) for item in items}
    for item in items:
        name = _FIELD.fullmatch(types.get(item.type, item.type))
        if not name:
            rest.append(item)
        elif item.type not in types or (name[0], item.value) not in qualified:
            fields = {_VALUE: item.value} if item.type in types else _fields(item)
            element = SubElement(olac, f"{name[1]}:{name[2]}")
            element.text = fields.pop(_VALUE, None)
            element.attrib.update(fields | ({"xml:lang": item.lang} if item.lang else {}))
    return olac, rest
