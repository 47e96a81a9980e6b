"""The document as levels: text > paragraph > phrase > word > morph, whichever of them it has."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from slfcorpus.errors import FormatError, Severity
from slfcorpus.formats.flextext import _instructions, markup
from slfcorpus.formats.flextext.names import FORM, NUMBERS, OWN
from slfcorpus.formats.source import Source
from slfcorpus.formats.xmltree import line_of, parse, root_name
from slfcorpus.interlinear.model import Item, Items

TEXT = "interlinear-text"
STATUS = "analysisStatus"

# For each level, the elements that wrap its members, and the members.
_BELOW = {
    TEXT: (("paragraphs", "phrases"), ("paragraph", "phrase")),
    "paragraph": (("phrases",), ("phrase",)),
    "phrase": (("words",), ("word",)),
    "word": (("morphemes",), ("morph",)),
    "morph": ((), ()),
}
_EXPECTED = {"item", "languages", "media-files", "objects", "paragraph", "scrMilestone"}
_TEXT_TAG = re.compile(r"<(?:[\w.-]+:)?interlinear-text\b")


class Faults:
    """Reports each kind of fault once in a file, since a program repeats its mistakes."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._found: dict[tuple[str, str, str, Severity], list[int | None]] = {}

    def add(
        self, code: str, message: str, at: Element, remedy: str, severity: Severity = "warning"
    ) -> None:
        self._found.setdefault((code, message, remedy, severity), []).append(line_of(at))

    def report(self) -> None:
        for (code, message, remedy, severity), (line, *more) in self._found.items():
            message += f" (here and {len(more)} more)" * bool(more)
            self._source.report(f"interlinear-{code}", message, line, remedy, severity)


@dataclass(slots=True)
class Level:
    """One element: its items under the file's own types, its members, and all else in it."""

    element: Element
    items: Items = field(default_factory=Items)
    members: list["Level"] = field(default_factory=list)
    before: list[Element] = field(default_factory=list)
    inside: list[Element] = field(default_factory=list)
    statuses: dict[str, str] = field(default_factory=dict)

    def find(self, tag: str) -> Iterator["Level"]:
        for member in self.members:
            yield from [member] if member.element.tag == tag else member.find(tag)

    def kept(self, prefix: str = OWN) -> Items:
        """Return, as items, the attributes and elements that the reader did not interpret."""
        kept = markup.attribute_items(self.element.attrib, prefix)
        for name, status in sorted(self.statuses.items()):
            kept += markup.attribute_items({STATUS: status}, f"{prefix}.{name}")
        for place, elements in ((markup.BEFORE, self.before), (markup.INSIDE, self.inside)):
            kept += [Item(prefix + place, markup.verbatim(each)) for each in elements]
        return kept


def is_interlinear(source: Source) -> bool:
    return root_name(source) in ("document", TEXT) and bool(_TEXT_TAG.search(source.text))


def text_elements(source: Source) -> list[Element]:
    root = parse(source, _instructions.TARGET)
    _instructions.follow(root, source)
    if root.tag.startswith("{"):
        namespace = root.tag.partition("}")[0] + "}"
        for each in root.iter():
            each.tag = each.tag.removeprefix(namespace)
    texts = [root] if root.tag == TEXT else root.findall(TEXT)
    if not texts:
        remedy = "In FLEx, use Export Interlinear and choose the FLExText format."
        raise FormatError(f"<{root.tag}> holds no <{TEXT}>", source.name, line_of(root), remedy)
    for stray in [each for each in root if each.tag != TEXT and root.tag != TEXT]:
        message = f"<{stray.tag}> belongs to no text, and was not imported"
        source.report("interlinear-element", message, line_of(stray), f"Move it into an <{TEXT}>.")
    return texts


def read_level(element: Element, faults: Faults) -> Level:
    level = Level(element)
    wrappers, members = _BELOW[element.tag]
    strays: list[Element] = []
    for parent, child in _children(level, element, wrappers):
        # FLEx's "generic XML" export calls a phrase a word.
        if child.tag == "word" and parent.tag == "phrases" and child.find("morphemes") is None:
            child.tag = "phrase"
        member = read_level(child, faults) if child.tag in members else None
        if member and (child.tag != "paragraph" or member.members or member.items):
            member.before, strays = strays, []
            level.members.append(member)
        elif child.tag == "item":
            _read_item(level, child, faults)
        else:
            (level.inside if parent is element else strays).append(child)
            if child.tag not in _EXPECTED:
                message = f"<{child.tag}> is not expected in <{parent.tag}>; kept as markup"
                faults.add("element", message, child, "Correct its name or its place.")
    level.inside += strays
    return level


def _children(
    level: Level, parent: Element, wrappers: tuple[str, ...]
) -> Iterator[tuple[Element, Element]]:
    """The elements in a level, through its wrappers. Text outside any item counts as its form."""
    if loose := " ".join(filter(None, [parent.text, *(each.tail for each in parent)])).split():
        level.items.add(FORM, " ".join(loose))
    for child in parent:
        if child.tag in wrappers:
            if STATUS in child.attrib:
                level.statuses[child.tag] = child.attrib[STATUS]
            yield from _children(level, child, wrappers)
        else:
            yield parent, child


def _read_item(level: Level, item: Element, faults: Faults) -> None:
    type, value = item.get("type", "").strip(), markup.content(item)
    if value and not type:
        faults.add("item", "an <item> has no type; kept as 'untyped'", item, "Give it a type.")
    if level.element.tag == "word" and STATUS in item.attrib:
        level.statuses[type] = item.attrib.pop(STATUS)
    if len(item) or item.attrib.keys() - {"type", "lang", markup.XML_LANG}:
        level.inside.append(item)
    if value:
        lang = "" if type in NUMBERS else item.get("lang", item.get(markup.XML_LANG, ""))
        level.items.add(type or "untyped", value, lang.strip())
