"""The lines of a `.cld` file as a tree.

Indentation means nothing. Each kind of key has one kind of parent, and belongs to the latest.
"""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field

from slfcorpus.corpus.escapes import unescape
from slfcorpus.errors import FormatError
from slfcorpus.formats.source import Source

CHILDREN = {
    "": "lang rom",
    "lang": "name glot iso3 userom text lexicon trans",
    "rom": "u",
    "text": "sent ty ti de au ch pdf audio video xid",
    "sent": "w tr times",
    "times": "t",
    "lexicon": "form",
    "form": "fy g c pp cf of",
    "trans": "xlexicon xtext",
    "xlexicon": "fg",
    "xtext": "sg",
}
_PARENTS = {child: parent for parent, children in CHILDREN.items() for child in children.split()}


@dataclass
class Node:
    """A line, such as `text.1` or `ti Story`, with the lines that belong to it."""

    kind: str
    name: str = ""
    value: str = ""
    line: int = 1
    children: list["Node"] = field(default_factory=list)

    def all(self, *path: str) -> list["Node"]:
        found = [self]
        for kind in path:
            found = [child for node in found for child in node.children if child.kind == kind]
        return found

    def get(self, kind: str) -> str:
        return next((each.value for each in self.children if each.kind == kind), "")

    def rest(self, *used: str) -> Iterator[tuple[str, str]]:
        """The keys and values of its lines, but for the first of each kind that is `used`."""
        waiting = set(used)
        for each in self.children:
            if each.kind in waiting:
                waiting.remove(each.kind)
            elif each.value and each.kind not in CHILDREN:
                yield f"{each.kind}.{each.name}".rstrip("."), plain(each.value)


def parse(source: Source, report: bool) -> Node:
    path = [Node("")]
    for number, line in enumerate(source.text.split("\n"), 1):
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        key, *value = line.split(None, 1)
        kind, _, name = key.partition(".")
        node, kinds = Node(kind, name, "".join(value).strip(), number), [n.kind for n in path]
        if _PARENTS.get(kind) in kinds:
            del path[kinds.index(_PARENTS[kind]) + 1 :]
        elif kind in CHILDREN or len(path) == 1:
            remedy = f"Put a {_PARENTS.get(kind) or 'lang'} line above it, or remove it."
            raise FormatError(f"'{key}' belongs to nothing", source.name, number, remedy)
        elif report:
            message = f"Selkie has no key '{key}' in this place; it is kept under that name"
            source.report("selkie-key", message, number, "Check its spelling.")
        # What follows the times is about their sentence.
        owner = path[-2] if path[-1].kind == "times" and kind != "t" else path[-1]
        owner.children.append(node)
        if kind in CHILDREN:
            path.append(node)
    return path[0]


def plain(value: str) -> str:
    return unicodedata.normalize("NFC", unescape(value))
