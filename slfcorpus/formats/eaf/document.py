"""Reading the XML into trees of tiers and annotations."""

from collections import Counter, defaultdict
from xml.etree.ElementTree import Element

from slfcorpus.formats.eaf.roles import declared_role
from slfcorpus.formats.eaf.tiers import Annotation, Tier
from slfcorpus.formats.eaf.timeline import Intervals, Slots, Timeline, meet
from slfcorpus.formats.source import Source
from slfcorpus.formats.xmltree import line_of
from slfcorpus.store.limits import check_depth

# DoReCo fills every tier, with the first in pauses and the second where there is no value.
_PAUSE, _NO_VALUE = "<p:>", "****"
# SayMore's mark for a stretch that is not to be transcribed.
_SKIPPED = "%ignore%"
_NO_PARTICIPANT = ("***", "unknown", "unspecified")
_RESAVE = "Correct it in the XML, or restore the file from one of ELAN's backups."


class Document:
    """An ELAN file's `tiers` in order, and the annotations that lack a parent (`strays`).

    `elements` has each annotation's place in the XML.
    """

    def __init__(self, root: Element, source: Source) -> None:
        self._source = source
        self.elements: dict[Annotation, Element] = {}
        self._fillers = {_PAUSE, _SKIPPED}
        if any(each.text == _PAUSE for each in root.iter("ANNOTATION_VALUE")):
            self._fillers.add(_NO_VALUE)
        types = {e.get("LINGUISTIC_TYPE_ID"): e.attrib for e in root.iterfind("LINGUISTIC_TYPE")}
        elements = root.findall("TIER")
        self.tiers = [self._tier(e, types.get(e.get("LINGUISTIC_TYPE_REF"), {})) for e in elements]
        self.strays: list[Annotation] = []
        self._join_tiers([element.get("PARENT_REF") for element in elements])
        self.timeline = timeline = Timeline(root, source)
        for tier in [each for top in self.tiers if not top.parent for each in top.walk()]:
            self._link_by_time(tier, timeline)
            self._link_by_reference(tier)
            tier.annotations = [
                each
                for each in tier.annotations
                if each.parent or (each.aligned and not tier.parent)
            ]

    def _tier(self, element: Element, type: dict[str, str]) -> Tier:
        participant = element.get("PARTICIPANT", "").strip()
        tier = Tier(
            element.get("TIER_ID", ""),
            element.get("LINGUISTIC_TYPE_REF", ""),
            type.get("CONSTRAINTS", ""),
            "" if participant in _NO_PARTICIPANT else participant,
            element.get("LANG_REF", ""),
            "CONTROLLED_VOCABULARY_REF" in type,
            line_of(element),
        )
        for each in element.iterfind("ANNOTATION/*"):
            value = "".join(each.itertext()).strip()
            annotation = Annotation(tier, each.get("ANNOTATION_ID", ""), value, line_of(each))
            if value in self._fillers and not declared_role(tier):
                annotation.value, annotation.filler = "", value
            annotation.aligned = each.tag == "ALIGNABLE_ANNOTATION"
            tier.annotations.append(annotation)
            self.elements[annotation] = each
        return tier

    def _join_tiers(self, parents: list[str | None]) -> None:
        named = {tier.name: tier for tier in self.tiers}
        homes = {annotation.id: annotation.tier for annotation in self.elements}
        for tier, name in zip(self.tiers, parents, strict=True):
            parent = named.get(name) if name else None
            # In files made by scripts, annotations may refer to another tier than the one declared.
            targets = (self.elements[each].get("ANNOTATION_REF") for each in tier.annotations)
            referred = Counter(homes[each] for each in targets if each and each in homes)
            if referred and parent not in referred:
                parent = referred.most_common(1)[0][0]
            above, depth = parent, 0
            while above and above is not tier:
                above, depth = above.parent, depth + 1
                check_depth(depth, self._source.name, tier.line)
            if parent and not above:
                tier.parent = parent
                parent.children.append(tier)
            elif name:
                fault = "depends on it in turn" if parent else "does not exist"
                message = f"the parent '{name}' of tier '{tier.name}' {fault}"
                self._source.report("eaf-parent", message, tier.line, _RESAVE)
        level, depth = [tier for tier in self.tiers if not tier.parent], 0
        while level := [child for tier in level for child in tier.children]:
            depth += 1
            check_depth(depth, self._source.name, level[0].line)

    def _link_by_time(self, tier: Tier, timeline: Timeline) -> None:
        aligned = [(each, self._slots(each, timeline)) for each in tier.annotations if each.aligned]
        timeline.place(aligned)
        tier.annotations.sort(key=lambda each: each.extent)
        parents = tier.parent.annotations if tier.parent and aligned else []
        above = Intervals(parents) if parents else None
        for each in tier.annotations:
            if not each.aligned:
                continue
            if each.start is not None and each.end is not None and each.end < each.start:
                message = f"this annotation ends at {each.end} s, before its start; times swapped"
                self._source.report("eaf-time", message, each.line, "Align it again in ELAN.")
                each.start, each.end = each.end, each.start
            if above:
                each.put_under(parent := above.closest(each))
                if each.value and not meet(each, parent):
                    message = (
                        f"'{each.value}' lies outside every annotation of '{parent.tier.name}'; "
                        "put under the nearest"
                    )
                    self._source.report("eaf-parent", message, each.line, "Align it again in ELAN.")
            elif tier.parent:
                self._stray(each)

    def _slots(self, annotation: Annotation, timeline: Timeline) -> Slots:
        element = self.elements[annotation]
        slots = element.get("TIME_SLOT_REF1", ""), element.get("TIME_SLOT_REF2", "")
        for slot in slots:
            if slot not in timeline.listed:
                message = f"there is no time slot '{slot}', so this annotation lacks a time"
                self._source.report("eaf-time", message, annotation.line, _RESAVE)
        return slots

    def _link_by_reference(self, tier: Tier) -> None:
        above = {each.id: each for each in tier.parent.annotations} if tier.parent else {}
        parts: defaultdict[Annotation, list[Annotation]] = defaultdict(list)
        for each in tier.annotations:
            if each.aligned:
                continue
            if parent := above.get(self.elements[each].get("ANNOTATION_REF", "")):
                parts[parent].append(each)
            else:
                self._stray(each)
        for parent, children in parts.items():
            children = self._chained(children)
            children[0].start, children[-1].end = parent.start, parent.end
            for each in children:
                each.extent = parent.extent
                each.put_under(parent)

    def _chained(self, parts: list[Annotation]) -> list[Annotation]:
        """Return the parts of one annotation in the order of their PREVIOUS_ANNOTATION links."""
        if len(parts) == 1:
            return parts
        ids = {each.id for each in parts}
        previous = {each: self.elements[each].get("PREVIOUS_ANNOTATION") for each in parts}
        following = {name: each for each, name in previous.items()}
        ordered: dict[Annotation, None] = {}
        for head in sorted(parts, key=lambda each: previous[each] in ids):
            part: Annotation | None = head
            while part and part not in ordered:
                ordered[part] = None
                part = following.get(part.id)
        return list(ordered)

    def _stray(self, annotation: Annotation) -> None:
        if annotation.value:
            self.strays.append(annotation)
            message = (
                f"'{annotation.value}' on tier '{annotation.tier.name}' belongs to no annotation "
                "above it; kept as a note on the text"
            )
            self._source.report("eaf-parent", message, annotation.line, _RESAVE)
