"""Where annotations lie in time, also when their time slots have no value."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate
from xml.etree.ElementTree import Element

from slfcorpus.formats.eaf.tiers import Annotation
from slfcorpus.formats.source import Source
from slfcorpus.formats.xmltree import line_of

Slots = tuple[str, str]

_PER_SECOND = {"PAL-frames": 25, "NTSC-frames": 30000 / 1001}
_NUMBER = re.compile(r"[0-9]{1,15}(\.[0-9]*)?")
_INSTANT = 1e-7


class Timeline:
    """The time slots. Their order in the file is used only for one that nothing else places."""

    def __init__(self, root: Element, source: Source) -> None:
        header = root.find("HEADER")
        self.rate = _PER_SECOND.get("" if header is None else header.get("TIME_UNITS", ""), 1000)
        self.times: dict[str, float] = {}
        self.listed: dict[str, float] = {}
        last = 0.0
        for slot in root.iterfind("TIME_ORDER/TIME_SLOT"):
            name, value = slot.get("TIME_SLOT_ID", ""), slot.get("TIME_VALUE", "").strip()
            if _NUMBER.fullmatch(value):
                last = self.times[name] = round(float(value) / self.rate, 6)
            else:
                last += _INSTANT
                # Some programs write -1 for a slot that is not aligned.
                if value not in ("", "-1"):
                    message = f"'{value}' is not a time; the slot is read as having none"
                    source.report("eaf-time", message, line_of(slot), "Give whole milliseconds.")
            self.listed[name] = last
        self.places = dict(self.times)

    def place(self, annotations: Sequence[tuple[Annotation, Slots]]) -> None:
        """Give one tier's annotations their times. The tier above must have been placed."""
        following = dict(slots for _, slots in annotations if slots[0] not in self.places)
        for _, (first, slot) in annotations:
            if first not in self.places:
                continue
            run = []
            while slot not in self.places and slot in following:
                run.append(slot)
                slot = following.pop(slot)
            start = self.places[first]
            if slot in self.places:
                step = (self.places[slot] - start) / (len(run) + 1)
            else:
                run, step = [*run, slot], _INSTANT
            self.places.update((each, start + step * n) for n, each in enumerate(run, 1))
        for annotation, slots in annotations:
            start, end = (self.places.setdefault(s, self.listed.get(s, 0)) for s in slots)
            annotation.start, annotation.end = map(self.times.get, slots)
            annotation.extent = min(start, end), max(start, end)


def overlap(one: Annotation, other: Annotation) -> float:
    """The seconds that two annotations share; if they are apart, minus the gap."""
    return min(one.extent[1], other.extent[1]) - max(one.extent[0], other.extent[0])


def length(annotation: Annotation) -> float:
    return annotation.extent[1] - annotation.extent[0]


def meet(one: Annotation, other: Annotation) -> bool:
    shared = overlap(one, other)
    return shared > 0 or shared == min(length(one), length(other))


def _ending_later(one: Annotation, other: Annotation) -> Annotation:
    return other if other.extent[1] >= one.extent[1] else one


class Intervals:
    """Annotations, to be looked up by time. There must be at least one."""

    def __init__(self, annotations: Iterable[Annotation]) -> None:
        self._sorted = sorted(annotations, key=lambda each: each.extent)
        self._starts = [each.extent[0] for each in self._sorted]
        self._latest = list(accumulate(self._sorted, _ending_later))

    def closest(self, annotation: Annotation) -> Annotation:
        """Return the annotation that overlaps this one most (the shortest, if tied).

        If none overlaps it, return the nearest.
        """
        start, end = annotation.extent
        last = first = bisect_right(self._starts, end)
        while first and self._latest[first - 1].extent[1] >= start:
            first -= 1
        near = self._sorted[first : last + 1] + self._latest[max(first - 1, 0) : first]
        return max(near, key=lambda each: (overlap(each, annotation), -length(each)))
