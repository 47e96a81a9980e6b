"""Putting together the tiers, time slots and types of a document."""

import re
from collections.abc import Container, Mapping
from itertools import count
from xml.etree.ElementTree import Element, SubElement

from slfcorpus.formats.eaf.roles import DECLARED, KEPT, LOCAL, Role
from slfcorpus.formats.eaf.tiers import ASSOCIATION, INCLUSION, SUBDIVISION, TIME_SUBDIVISION

_CONSTRAINTS = {
    TIME_SUBDIVISION: "Parts that fill the time of the parent annotation",
    SUBDIVISION: "Ordered parts of the parent annotation, without times",
    ASSOCIATION: "One annotation for the parent annotation",
    INCLUSION: "Parts within the time of the parent annotation, with gaps allowed",
}
_LANGUAGE_ID = re.compile(r"[A-Za-z][A-Za-z0-9_.-]*")
# Languages, annotations and time slots share one space of IDs.
_OTHER_ID = re.compile(r"(a|ts)[0-9]+")


def short_name(role: Role) -> str:
    """Return what stands for a role in the name of a tier."""
    return str(Role(role.type if role.code.startswith((KEPT, LOCAL)) else role.code, role.lang))


def tier_element(prefix: str, speaker: str, role: Role, taken: Container[str]) -> Element:
    """Return a tier whose type declares its role, with a name that is not `taken`."""
    short = short_name(role)
    suffix = "@" + speaker if speaker else ""
    numbered = (f"{prefix}{short}" + f"#{number}" * (number > 1) + suffix for number in count(1))
    name = next(each for each in numbered if each not in taken)
    tier = Element("TIER", LINGUISTIC_TYPE_REF=DECLARED + str(role), TIER_ID=name)
    if speaker:
        tier.set("PARTICIPANT", speaker)
    return tier


def type_element(name: str, constraint: str) -> Element:
    type = Element("LINGUISTIC_TYPE", LINGUISTIC_TYPE_ID=name)
    type.set("TIME_ALIGNABLE", "true" if constraint in ("", INCLUSION) else "false")
    type.set("GRAPHIC_REFERENCES", "false")
    if constraint:
        type.set("CONSTRAINTS", constraint)
    return type


def annotation_element(
    tier: Element, tag: str, id: str, value: str, links: Mapping[str, str]
) -> Element:
    annotation = SubElement(SubElement(tier, "ANNOTATION"), tag, {"ANNOTATION_ID": id, **links})
    SubElement(annotation, "ANNOTATION_VALUE").text = value
    return annotation


class Builder:
    def __init__(self) -> None:
        self.last_id = 0
        self._tiers: dict[str, Element] = {}
        self._below: dict[tuple[Element, Role, int], Element] = {}
        self._levels: dict[Element, tuple[str, str]] = {}
        self._types: dict[str, str] = {}
        self._languages: dict[str, str] = {}
        self._times: list[tuple[int, int, Element, str]] = []

    def root_tier(self, speaker: str, language: str, name: str | None) -> Element:
        tier = self._tier("", speaker, Role("txn"), "")
        self._levels[tier] = "", speaker
        self._set_language(tier, language, name or language)
        return tier

    def tier(
        self, parent: Element, role: Role, repeat: int = 0, constraint: str = ASSOCIATION
    ) -> Element:
        """The tier with this role under `parent`, which is made when first needed."""
        if (parent, role, repeat) not in self._below:
            level, speaker = self._levels[parent]
            tier = self._tier(level if constraint == ASSOCIATION else "", speaker, role, constraint)
            tier.set("PARENT_REF", parent.attrib["TIER_ID"])
            self._set_language(tier, role.lang, role.lang)
            self._levels[tier] = role.code + "-", speaker
            self._below[parent, role, repeat] = tier
        return self._below[parent, role, repeat]

    def _tier(self, prefix: str, speaker: str, role: Role, constraint: str) -> Element:
        tier = tier_element(prefix, speaker, role, self._tiers)
        self._types[DECLARED + str(role)] = constraint
        self._tiers[tier.attrib["TIER_ID"]] = tier
        return tier

    def _set_language(self, tier: Element, tag: str, label: str) -> None:
        if _LANGUAGE_ID.fullmatch(tag) and not _OTHER_ID.fullmatch(tag):
            tier.set("LANG_REF", tag)
            self._languages.setdefault(tag, label)

    def aligned(self, tier: Element, value: str, start: int, end: int) -> str:
        annotation = self._annotation(tier, "ALIGNABLE_ANNOTATION", value, {})
        self._times += [(start, 1, annotation, "TIME_SLOT_REF1")]
        self._times += [(end, int(end == start), annotation, "TIME_SLOT_REF2")]
        return annotation.attrib["ANNOTATION_ID"]

    def referring(self, tier: Element, value: str, parent: str, previous: str = "") -> str:
        links = {"ANNOTATION_REF": parent} | ({"PREVIOUS_ANNOTATION": previous} if previous else {})
        return self._annotation(tier, "REF_ANNOTATION", value, links).attrib["ANNOTATION_ID"]

    def _annotation(self, tier: Element, tag: str, value: str, links: Mapping[str, str]) -> Element:
        self.last_id += 1
        return annotation_element(tier, tag, f"a{self.last_id}", value, links)

    def complete(self, root: Element) -> None:
        """Add everything to a root that has its header, in the order that the schema asks for."""
        order = SubElement(root, "TIME_ORDER")
        self._times.sort(key=lambda entry: entry[:2])
        for number, (time, _, annotation, side) in enumerate(self._times, 1):
            SubElement(order, "TIME_SLOT", TIME_SLOT_ID=f"ts{number}", TIME_VALUE=str(time))
            annotation.set(side, f"ts{number}")
        root.extend(self._tiers.values())
        root.extend(type_element(name, constraint) for name, constraint in self._types.items())
        for tag, label in self._languages.items():
            SubElement(root, "LANGUAGE", LANG_ID=tag, LANG_LABEL=label)
        for name, description in _CONSTRAINTS.items():
            SubElement(root, "CONSTRAINT", STEREOTYPE=name, DESCRIPTION=description)
