"""What a document says of the whole text: its recordings, metadata and properties."""

import json
import re
from collections.abc import Collection, Iterator
from pathlib import PurePosixPath
from urllib.parse import unquote
from xml.etree.ElementTree import Element, SubElement, tostring

from slfcorpus.corpus.media import Media
from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.formats.eaf.roles import DECLARED, RECORDED, Role
from slfcorpus.formats.source import Source
from slfcorpus.formats.xmltree import line_of
from slfcorpus.interlinear.model import AUTHOR, Text

_DATE, _ORIGIN, _LINKED, _LICENSE = "eaf.date", "eaf.origin", "eaf.linked", "license"
_NO_DATE = "1970-01-01T00:00:00Z"
_DATE_TIME = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[-+]\d\d:\d\d)?")
_ITEM, _MARKS, _LETTERS = DECLARED + "toc:", DECLARED + "punctuation", DECLARED + "letters"
# The property that lists the paths whose `%20` and the like are part of their names
_UNESCAPED = DECLARED + "unescaped"
_LAST_ID = "lastUsedAnnotationId"
_VERBATIM = ("CONTROLLED_VOCABULARY", "LEXICON_REF", "REF_LINK_SET")
_VIDEO = (".mp4", ".m4v", ".mov", ".mpg", ".mpeg", ".avi", ".wmv", ".webm", ".mkv", ".mts")
_MIME = {
    ".wav": "audio/x-wav",
    ".mp4": "video/mp4",
    ".mpg": "video/mpeg",
    ".pdf": "application/pdf",
}


def read_header(root: Element, source: Source) -> Text:
    """Return a text with the document's metadata and media, but no phrases yet."""
    text, others = Text(), {}
    for each in root.iterfind("HEADER/PROPERTY"):
        name, value = each.get("NAME", ""), each.text or ""
        if name.startswith(_ITEM):
            type, _, lang = name.removeprefix(_ITEM).partition("#")[0].partition("-")
            text.items.add(unquote(type), value, unquote(lang))
        elif name not in (_LAST_ID, RECORDED, _UNESCAPED) and value.strip():
            others[name] = value
    text.punctuation = Punctuation(
        source.punctuation.letters + others.pop(_LETTERS, ""),
        source.punctuation.marks + others.pop(_MARKS, ""),
    )
    given = [(AUTHOR, root.get("AUTHOR", "").strip()), (_DATE, root.get("DATE", ""))]
    for type, value in given:
        if value not in ("", "unspecified", _NO_DATE) and not text.items.of_type(type):
            text.items.add(type, value)
    for each in root.iterfind("LICENSE"):
        if terms := f"{each.get('LICENSE_URL', '')} {each.text or ''}".strip():
            text.items.add(_LICENSE, terms)
    for name in dict.fromkeys(each.get("ANNOTATOR", "").strip() for each in root.iterfind("TIER")):
        if name:
            text.items.add("eaf.annotator", name)
    if others:
        text.items.add("eaf.properties", json.dumps(others))
    for each in (element for tag in _VERBATIM for element in root.iterfind(tag)):
        text.items.add("eaf.xml", re.sub(r">\s+<", "><", tostring(each, "unicode").strip()))
    _read_media(root, text, source)
    return text


def linked_files(root: Element, source: Source) -> Iterator[tuple[Element, str, str]]:
    """Yield the element, key and path of each linked file. Only the first of a kind has a key."""
    linked = [(each, "MEDIA_URL") for each in root.iterfind("HEADER/MEDIA_DESCRIPTOR")]
    linked = linked or [(each, "MEDIA_FILE") for each in root.iterfind("HEADER")]
    linked += [(each, "LINK_URL") for each in root.iterfind("HEADER/LINKED_FILE_DESCRIPTOR")]
    taken = set[str]()
    unescaped = root.findtext(f"HEADER/PROPERTY[@NAME='{_UNESCAPED}']", "").split("\n")
    for each, attribute in linked:
        urls = [url for name in ("RELATIVE_" + attribute, attribute) if (url := each.get(name))]
        if not (path := _find(urls, source, unescaped)):
            continue
        suffix, mime = PurePosixPath(path).suffix.lower(), each.get("MIME_TYPE", "")
        is_video = mime.startswith("video") or (suffix in _VIDEO and not mime.startswith("audio"))
        key = "pdf" if suffix == ".pdf" else "video" if is_video else "audio"
        if key in taken or (attribute == "LINK_URL" and key != "pdf"):
            key = ""
        taken.add(key)
        yield each, key, path


def _read_media(root: Element, text: Text, source: Source) -> None:
    for each, key, path in linked_files(root, source):
        if not key:
            text.items.add(_LINKED, path)
            continue
        text.media[key] = Media(path)
        origin = each.get("TIME_ORIGIN", "")
        if re.fullmatch("-?0*[1-9][0-9]*", origin):
            text.items.add(_ORIGIN, origin, key)
            message = f"the times count from {origin} ms into '{path}', and are kept so"
            source.report("eaf-origin", message, line_of(each), severity="note")


def _is_escaped(path: str) -> bool:
    """Return whether a path looks as if a program had percent-encoded it."""
    decoded = unquote(path)
    is_readable = decoded != path and decoded.isprintable() and "\ufffd" not in decoded
    return is_readable and not re.search(r"%(?![0-9A-F]{2})|[#\[\]]", path) and "://" not in path


def _paths(url: str, unescaped: Collection[str]) -> list[str]:
    """Return the paths that a URL may mean. ELAN does not escape them, but other programs do."""
    path = re.sub(r"^file:(?:/*(?=[A-Za-z]:|\.\.?/)|//(?=/))?", "", url.strip().replace("\\", "/"))
    path = path.removeprefix("./")
    if path in unescaped or "://" in path:
        return [path]
    return [unquote(path), path] if _is_escaped(path) else [path, unquote(path)]


def _find(urls: list[str], source: Source, unescaped: Collection[str]) -> str | None:
    """Return a recording's path: beside the source, else a link that exists, else the first."""
    paths = [path for url in urls for path in _paths(url, unescaped) if path]
    for path in [PurePosixPath(each).name for each in paths] + paths if source.path else ():
        # A path on another computer's network share is not tried: Windows would connect to it.
        if source.path and not path.startswith("//") and Media(path).locate(source.path.parent):
            return path
    return next(iter(paths), None)


def _unescaped(text: Text) -> str:
    """Return the value of the property that keeps an import from decoding a text's paths."""
    return "\n".join(each.pathname for each in text.media.values() if _is_escaped(each.pathname))


def write_header(text: Text, last_id: int, left_out: set[str]) -> Element:
    """The root element with its header."""
    date = text.items.get(_DATE) or ""
    root = Element(
        "ANNOTATION_DOCUMENT",
        {
            "AUTHOR": text.items.get(AUTHOR) or "",
            "DATE": date if _DATE_TIME.fullmatch(date) else _NO_DATE,
            "FORMAT": "3.0",
            "VERSION": "3.0",
            "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
            "xsi:noNamespaceSchemaLocation": "http://www.mpi.nl/tools/elan/EAFv3.0.xsd",
        },
    )
    header = SubElement(root, "HEADER", MEDIA_FILE="", TIME_UNITS="milliseconds")
    for key in ("video", "audio", "pdf"):
        if media := text.media.get(key):
            header.append(_descriptor(key, media.pathname, text.items.get(_ORIGIN, key) or ""))
            if media.start is not None or media.end is not None:
                left_out.add("the start and end of recordings")
    properties = {_LAST_ID: str(last_id)}
    properties |= {_MARKS: text.punctuation.marks, _LETTERS: text.punctuation.letters}
    properties[_UNESCAPED] = _unescaped(text)
    properties = {name: value for name, value in properties.items() if value}
    for number, (type, value, lang) in enumerate(text.items, 1):
        name = _ITEM + str(Role(type, lang))
        if type != _ORIGIN:
            properties[name + f"#{number}" * (name in properties)] = value
    for name, value in properties.items():
        SubElement(header, "PROPERTY", NAME=name).text = value
    return root


def _descriptor(key: str, path: str, origin: str) -> Element:
    tag, name = ("LINKED_FILE", "LINK_URL") if key == "pdf" else ("MEDIA", "MEDIA_URL")
    element = Element(tag + "_DESCRIPTOR")
    # ELAN opens the path as it is written, so it would not find one that was percent-encoded.
    if "://" in path:
        element.set(name, path)
    elif re.match(r"/|[A-Za-z]:", path):
        element.set(name, "file:" + (path if path.startswith("//") else "///" + path.lstrip("/")))
    else:
        element.set(name, path)
        element.set("RELATIVE_" + name, path if path.startswith("../") else "./" + path)
    element.set("MIME_TYPE", _MIME.get(PurePosixPath(path).suffix.lower(), f"{key}/*"))
    if re.fullmatch("-?[0-9]{1,15}", origin):
        element.set("TIME_ORIGIN", origin)
    return element
