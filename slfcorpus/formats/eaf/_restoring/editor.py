"""Changing a document's tiers and annotations, and keeping its XML valid."""

import re
from collections.abc import Iterable
from itertools import pairwise
from xml.etree.ElementTree import Element, indent

from slfcorpus.formats import xmltree
from slfcorpus.formats.eaf._restoring.elements import insert, set_property
from slfcorpus.formats.eaf._restoring.slots import Slots
from slfcorpus.formats.eaf.builder import (
    _CONSTRAINTS,
    annotation_element,
    tier_element,
    type_element,
)
from slfcorpus.formats.eaf.document import Document
from slfcorpus.formats.eaf.header import _LAST_ID
from slfcorpus.formats.eaf.roles import Role
from slfcorpus.formats.eaf.tiers import ASSOCIATION, SUBDIVISION, Annotation, Tier

_SCHEMA = "{http://www.w3.org/2001/XMLSchema-instance}noNamespaceSchemaLocation"


def _clashes(tier: Tier) -> int:
    """Count the annotations of a tier that have no length, overlap or leave their parent."""
    pairs = [(a.extent, a.parent.extent) for a in tier.annotations if a.parent and tier.constraint]
    outside = sum(own[0] < above[0] or own[1] > above[1] for own, above in pairs)
    extents = sorted(each.extent for each in tier.annotations if each.aligned)
    overlaps = sum(a[1] > b[0] for a, b in pairwise(extents))
    return outside + overlaps + sum(start >= end for start, end in extents)


class Editor:
    """Changes values at once. Times and links wait for `finish`, which sees all the changes."""

    def __init__(self, root: Element, document: Document) -> None:
        self._root, self._elements = root, document.elements
        self.tiers = dict(zip(document.tiers, root.findall("TIER"), strict=True))
        self._types = {e.get("LINGUISTIC_TYPE_ID"): e for e in root.iterfind("LINGUISTIC_TYPE")}
        ids = {value for e in root.iter() for key, value in e.items() if key.endswith("_ID")}
        last = root.findtext(f"HEADER/PROPERTY[@NAME='{_LAST_ID}']", "").strip()
        used = (int(each[1:]) for each in {*ids, "a" + last} if re.fullmatch("a[0-9]{1,15}", each))
        self._first_id = self._last_id = max(used, default=0)
        self._slots = Slots(root, document, ids)
        self._clashes = {tier: _clashes(tier) for tier in self.tiers}
        self._removed: set[Element] = set()
        for tier in self.tiers:
            if not tier.annotations:
                tier.aligned = tier.constraint not in (ASSOCIATION, SUBDIVISION)

    def add_tier(
        self, above: Tier | None, prefix: str, speaker: str, role: Role, constraint: str
    ) -> Tier:
        element = tier_element(prefix, speaker, role, {tier.name for tier in self.tiers})
        type = element.attrib["LINGUISTIC_TYPE_REF"]
        # A type has one constraint. With an empty language, its name declares the same role.
        if type in self._types and self._types[type].get("CONSTRAINTS", "") != constraint:
            element.set("LINGUISTIC_TYPE_REF", type := type + "-")
        if type not in self._types:
            self._types[type] = insert(self._root, type_element(type, constraint))
        if constraint and self._root.find(f"CONSTRAINT[@STEREOTYPE='{constraint}']") is None:
            description = _CONSTRAINTS[constraint]
            insert(
                self._root, Element("CONSTRAINT", STEREOTYPE=constraint, DESCRIPTION=description)
            )
        tier = Tier(
            element.attrib["TIER_ID"], type, constraint, speaker, "", False, None, [], above
        )
        tier.aligned = constraint not in (ASSOCIATION, SUBDIVISION)
        if above:
            above.children.append(tier)
            element.set("PARENT_REF", above.name)
        self.tiers[tier] = insert(self._root, element)
        return tier

    def add(self, tier: Tier, parent: Annotation | None) -> Annotation:
        self._last_id += 1
        added = Annotation(tier, f"a{self._last_id}", "", None, aligned=tier.aligned)
        tag = "ALIGNABLE_ANNOTATION" if tier.aligned else "REF_ANNOTATION"
        self._elements[added] = annotation_element(self.tiers[tier], tag, added.id, "", {})
        tier.annotations.append(added)
        if parent:
            added.put_under(parent)
        self._slots.disturb(added)
        return added

    def remove(self, annotation: Annotation) -> None:
        self._slots.disturb(annotation)
        if annotation.parent:
            annotation.parent.children.remove(annotation)
        for each in annotation.walk():
            each.tier.annotations.remove(each)
            self._removed.add(self._elements[each])

    def order(self, parent: Annotation, parts: Iterable[Annotation]) -> None:
        """Put an annotation's parts on one tier in this order."""
        parts = list(parts)
        if parts != [each for each in parent.children if each in parts]:
            parent.children = [each for each in parent.children if each not in parts] + parts
            self._slots.disturb(parts[0])

    def set_times(self, annotation: Annotation, start: float | None, end: float | None) -> None:
        self._slots.set_times(annotation, start, end)

    def set_value(self, annotation: Annotation, value: str) -> None:
        if value == annotation.value:
            return
        element, annotation.value = self._elements[annotation], value
        element[:] = [Element("ANNOTATION_VALUE")]
        element[0].text = value
        if not annotation.tier.has_vocabulary:
            return
        element.attrib = {k: v for k, v in element.items() if k not in ("CVE_REF", "EXT_REF")}
        name = self._types[annotation.tier.type].get("CONTROLLED_VOCABULARY_REF")
        lists = (e for e in self._root.iterfind("CONTROLLED_VOCABULARY") if e.get("CV_ID") == name)
        for entry in (entry for each in lists for entry in each.iterfind("*[@CVE_ID]")):
            if any(each.text == value for each in entry):
                element.set("CVE_REF", entry.attrib["CVE_ID"])

    def finish(self) -> bool:
        """Complete the XML. Return False if the changes made a tier's annotations overlap."""
        tops = [each for tier in self.tiers for each in tier.annotations if not each.parent]
        changed = self._slots.settle(tops)
        walk = (each for top in sorted(tops, key=lambda top: top.extent) for each in top.walk())
        ranks = {self._elements[each]: rank for rank, each in enumerate(walk)}
        for tier, element in self.tiers.items():
            element[:] = [each for each in element if self._removed.isdisjoint(each)]
            if tier in changed:
                element[:] = sorted(element, key=lambda e: [ranks.get(each, 0) for each in e])
        self._slots.write()
        gone = {each.get("ANNOTATION_ID") for each in self._removed}
        for links in self._root.iterfind("REF_LINK_SET"):
            for link in list(links):
                if gone.intersection(
                    " ".join(link.get(k, "") for k in ("REF1", "REF2", "REFS")).split()
                ):
                    links.remove(link)
        if self._last_id > self._first_id:
            set_property(self._root, _LAST_ID, [str(self._last_id)])
        return all(_clashes(tier) <= self._clashes.get(tier, 0) for tier in changed)

    def dumps(self, left_out: set[str]) -> str:
        """Return the XML indented as it was, so that a comparison shows only the edits."""
        indent(self._root, (self._root.text or "").rpartition("\n")[2] or "    ")
        # pympi refuses a file that does not name its version and schema.
        version = self._root.get("FORMAT", "3.0")
        self._root.attrib.setdefault("VERSION", version)
        self._root.attrib.setdefault(_SCHEMA, f"http://www.mpi.nl/tools/elan/EAFv{version}.xsd")
        return xmltree.dumps(self._root, left_out).replace(" />", "/>")
