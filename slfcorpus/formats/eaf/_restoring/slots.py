"""Fitting changed annotations into the times and the chains of their parents."""

from collections.abc import Container, Iterable
from itertools import count, pairwise
from xml.etree.ElementTree import Element

from slfcorpus.formats.eaf.document import Document
from slfcorpus.formats.eaf.tiers import TIME_SUBDIVISION, Annotation, Tier

Span = tuple[float, float]

_SIDES = "TIME_SLOT_REF1", "TIME_SLOT_REF2"
# The seconds that a new part takes from its neighbours if they leave no room, and that any keeps.
_SLIVER, _LEAST = 0.02, 0.001


def span(annotation: Annotation) -> Span:
    """Return the times that an annotation is to have, or where it lies if it lacks one."""
    start, end = annotation.start, annotation.end
    return annotation.extent if start is None or end is None else (start, end)


def _within(whole: Span, parts: list[Annotation]) -> list[Span]:
    """Return the parts' times, pushed into order within the whole. New parts share the gaps."""
    spans, leasts, (edge, limit) = [], [], whole
    sliver = min(_SLIVER, (limit - edge) / len(parts) / 2)
    for index, part in enumerate(parts):
        (start, end), least = span(part), _LEAST * sum(each.aligned for each in part.walk())
        if start >= end:
            ahead = ((n, a) for n, (a, b) in enumerate(map(span, parts[index:])) if a < b)
            steps, known = next(ahead, (len(parts) - index, limit))
            least = max(least, sliver)
            start, end = edge, edge + max((known - edge) / steps, least)
        leasts.append(min(least, end - start))
        start = max(start, edge)
        spans.append((start, edge := round(max(end, start + leasts[-1]), 3)))
    for index, (start, end) in reversed(list(enumerate(spans))):
        end = min(end, limit)
        spans[index] = (limit := round(min(start, end - leasts[index]), 3)), end
    return spans


class Slots:
    """The time slots, and the annotations whose times or neighbours have changed."""

    def __init__(self, root: Element, document: Document, ids: Container[str]) -> None:
        self._root, self._elements, self._timeline = root, document.elements, document.timeline
        self._times, self._places = self._timeline.times, self._timeline.places
        self._names = (name for number in count(1) if (name := f"ts{number}") not in ids)
        self._new: list[Element] = []
        self._used = self._in_use()
        self._disturbed: set[tuple[Annotation | None, Tier]] = set()
        self._timed: set[Annotation] = set()

    def _in_use(self) -> set[str | None]:
        return {e.get(side) for e in self._root.iter("ALIGNABLE_ANNOTATION") for side in _SIDES}

    def disturb(self, annotation: Annotation) -> None:
        self._disturbed.add((annotation.parent, annotation.tier))

    def set_times(self, annotation: Annotation, start: float | None, end: float | None) -> None:
        self._timed.add(annotation)
        if (start, end) != (annotation.start, annotation.end):
            annotation.start, annotation.end = start, end
            self.disturb(annotation)

    def settle(
        self, below: Iterable[Annotation], whole: Annotation | None = None, is_moved: bool = False
    ) -> set[Tier]:
        """Arrange what was disturbed among these annotations and theirs, and return its tiers."""
        groups: dict[Tier, list[Annotation]] = {}
        for each in below:
            groups.setdefault(each.tier, []).append(each)
        changed = set()
        for tier, parts in groups.items():
            before = [self._state(each) for each in parts]
            if is_moved or (whole, tier) in self._disturbed:
                self._arrange(whole, parts)
                changed.add(tier)
            for part, state in zip(parts, before, strict=True):
                has_moved = state != self._state(part)
                for child in part.children if has_moved else ():
                    if span(child) == state[0] != (0, 0) and child not in self._timed:
                        child.start, child.end = part.extent
                changed |= self.settle(part.children, part, has_moved)
        return changed

    def _state(self, annotation: Annotation) -> tuple[Span, str, str]:
        element = self._elements[annotation]
        return annotation.extent, element.get(_SIDES[0], ""), element.get(_SIDES[1], "")

    def _arrange(self, whole: Annotation | None, parts: list[Annotation]) -> None:
        tier = parts[0].tier
        if whole and not tier.aligned:
            for previous, part in zip([None, *parts], parts, strict=False):
                element, part.extent = self._elements[part], whole.extent
                element.set("ANNOTATION_REF", whole.id)
                element.attrib.pop("PREVIOUS_ANNOTATION", None)
                if previous and tier.divides:
                    element.set("PREVIOUS_ANNOTATION", previous.id)
            return
        slots: Iterable[tuple[str, str]]
        if whole and whole.aligned and tier.constraint == TIME_SUBDIVISION:
            slots = pairwise(self._boundaries(whole, parts))
        else:
            is_free = not tier.constraint and all(a < b for a, b in map(span, parts))
            spans = _within(whole.extent, parts) if whole and not is_free else map(span, parts)
            slots = [
                (self._slot(p, 1, a), self._slot(p, 2, b))
                for p, (a, b) in zip(parts, spans, strict=True)
            ]
        for part, (first, last) in zip(parts, slots, strict=True):
            self._elements[part].attrib.update(zip(_SIDES, (first, last), strict=True))
            part.start, part.end = self._times.get(first), self._times.get(last)
            part.extent = self._places[first], self._places[last]

    def _boundaries(self, whole: Annotation, parts: list[Annotation]) -> list[str]:
        """Return the slots between parts that fill a whole. An unknown one is left unaligned."""
        (edge, limit), first, last = self._state(whole)
        known = [a.end if b.start is None else b.start for a, b in pairwise(parts)]
        slots = [first]
        for index, part in enumerate(parts[1:]):
            ahead = ((n, t) for n, t in enumerate(known[index:], 1) if t and edge < t < limit)
            steps, time = next(ahead, (len(parts) - index, limit))
            edge = time if steps == 1 else edge + (time - edge) / steps
            own = self._state(part)[1]
            if steps == 1 and self._times.get(own) == edge:
                slots.append(own)
            elif steps > 1 and own and own not in self._times and own != first:
                slots.append(own)
                self._places[own] = edge
            else:
                slots.append(self._add(edge, steps == 1))
        return [*slots, last]

    def _slot(self, annotation: Annotation, side: int, time: float) -> str:
        """Return a slot at this time. An old one is never moved, since others may share it."""
        own = str(self._state(annotation)[side])
        return own if self._places.get(own) == time else self._add(time, True)

    def _add(self, time: float, is_aligned: bool) -> str:
        name = next(self._names)
        self._new.append(Element("TIME_SLOT", TIME_SLOT_ID=name))
        self._places[name] = time
        if is_aligned:
            self._times[name] = time
            self._new[-1].set("TIME_VALUE", str(round(time * self._timeline.rate)))
        return name

    def write(self) -> None:
        """Drop the slots that fell out of use, and sort the new ones in."""
        unused, places = self._used - self._in_use(), self._timeline.listed | self._places
        for order in self._root.findall("TIME_ORDER")[:1]:
            order[:] = [each for each in order if each.get("TIME_SLOT_ID") not in unused]
            if self._new:
                slots = [*order, *self._new]
                order[:] = sorted(slots, key=lambda e: places.get(e.get("TIME_SLOT_ID", ""), 0))
