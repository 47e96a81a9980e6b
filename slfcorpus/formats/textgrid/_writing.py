"""Writing a text as a TextGrid, with tiers for each speaker that are named for their roles."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import count, pairwise

from slfcorpus.errors import NotFoundError
from slfcorpus.formats.eaf._restoring import typed
from slfcorpus.formats.eaf._restoring.cells import read_times
from slfcorpus.formats.eaf.roles import KEPT, LOCAL, Role
from slfcorpus.formats.eaf.words import TIMES
from slfcorpus.formats.eaf.writing import _ON_FORMS, _ON_PHRASES
from slfcorpus.interlinear import model
from slfcorpus.interlinear.leipzig import gloss_line
from slfcorpus.interlinear.model import Item, Items, Phrase, Text, Word

_USUAL_LENGTH = 3.0
_LATEST = 1e9
# The keys of its IDs, which would only crowd the window
_FIELDWORKS = ("flex@", "flex.")

Span = tuple[float, float]


def write(text: Text, left_out: set[str]) -> str:
    from praatio.utilities.textgrid_io import getTextgridAsStr

    grid = _Grid(left_out)
    for phrase, span in sorted(_timed(text, left_out), key=lambda pair: pair[1]):
        grid.add_phrase(phrase, span)
    if not grid.tiers:
        title = f"'{text.title}'" if text.title else "a text"
        raise NotFoundError(
            f"{title} has no sentences with times, so it cannot be a TextGrid",
            remedy="Choose time-aligned texts with --text, or align this one in ELAN (--to eaf).",
        )
    if text.items:
        left_out.add("the metadata of texts")
    if text.media:
        left_out.add("links to recordings")
    times = [time for labels in grid.tiers.values() for label in labels for time in label[:2]]
    extent = {"xmin": min(0, *times), "xmax": max(times)}
    tiers = []
    for name, labels in grid.tiers.items():
        is_points = labels[0][0] == labels[0][1]
        entries = [label[1:] for label in labels] if is_points else labels
        kind = "TextTier" if is_points else "IntervalTier"
        tiers.append({"class": kind, "name": name, "entries": entries, **extent})
    written: str = getTextgridAsStr({"tiers": tiers, **extent}, "long_textgrid", True)
    return written


def _seconds(*times: float | None) -> float | None:
    """Return the first of the times that is given and possible."""
    return next((round(t, 6) for t in times if t is not None and abs(t) < _LATEST), None)


def _timed(text: Text, left_out: set[str]) -> Iterator[tuple[Phrase, Span]]:
    """Yield the sentences that have a start. One without an end lasts until the next, at most."""
    starts = [_seconds(p.start, *(word.start for word in p.words)) for p in text.phrases]
    known = sorted(start for start in starts if start is not None)
    if known != [start for start in starts if start is not None]:
        left_out.add("the order of sentences whose times are out of order")
    for phrase, start in zip(text.phrases, starts, strict=True):
        end = _seconds(phrase.end, *(word.end for word in phrase.words[-1:]))
        if start is None:
            left_out.add("sentences without times")
        elif not (phrase.words or phrase.translation or phrase.items.get(model.TRANSCRIPTION)):
            left_out.add("sentences without words or translation")
        elif end is None or end <= start:
            left_out.add("open ends of sentences (they now end at the next, or after 3 s)")
            later = known[bisect_right(known, start) :][:1]
            yield phrase, (start, min([*later, start + _USUAL_LENGTH]))
        else:
            yield phrase, (start, end)


def _in_sequence(times: list[tuple[float | None, float | None]]) -> list[Span]:
    """Return the times if one tier can hold them all, as intervals or as points; or else `[]`."""
    spans = [(round(a, 6), round(b, 6)) for a, b in times if a is not None and b is not None]
    is_ordered = all(a <= b for a, b in pairwise(time for span in spans for time in span))
    is_uniform = len({start == end for start, end in spans}) == 1
    return spans if len(set(spans)) == len(times) and is_ordered and is_uniform else []


class _Grid:
    """Collects the labels of each of the `tiers`. They must be added in order of time."""

    def __init__(self, left_out: set[str]) -> None:
        self.tiers: defaultdict[str, list[tuple[float, float, str]]] = defaultdict(list)
        self._left_out, self._speaker = left_out, ""

    def _add(self, role: Role, span: Span, value: str) -> None:
        """Put a label on the first of the speaker's tiers for its role that has room for it."""
        if not value.strip():
            self._left_out.add("empty values")
            return
        suffix = f"@{self._speaker}" if self._speaker else ""
        name = str(role).replace("@", "%40")
        for number in count(1):
            labels = self.tiers[name + (f"#{number}" if number > 1 else "") + suffix]
            start, end, _ = labels[-1] if labels else (0, 0, "")
            is_alike = (start == end) == (span[0] == span[1])
            if not labels or (is_alike and end <= span[0] and (start, end) != span):
                labels.append((*span, value.strip()))
                return

    def _add_items(self, items: Items, roles: list[Role], span: Span) -> None:
        """Add each item over the `span`, or in pieces if it has times of its own."""
        done = Counter[Item]()
        for item, role in sorted(zip(items, roles, strict=True), key=lambda e: TIMES in e[0].type):
            clock = Item(item.type + TIMES, items.get(item.type + TIMES) or "")
            spans = _in_sequence(read_times(clock.value))
            pieces = (
                item.value.replace("|", ",").split(",") if role.is_local else item.value.split()
            )
            pieces = [item.value] if len(spans) == 1 else pieces
            if done[item]:
                done[item] -= 1
            elif spans and len(pieces) == len(spans):
                done[clock] += 1
                for own, piece in zip(spans, pieces, strict=True):
                    self._add(role, own, piece)
            elif item.type.endswith(TIMES) or item.type.startswith(_FIELDWORKS):
                self._left_out.add(f"'{item.type}'")
            else:
                self._add(role, span, item.value)

    def add_phrase(self, phrase: Phrase, span: Span) -> None:
        self._speaker = " ".join((phrase.items.get(model.SPEAKER) or "").split())
        items = Items(item for item in phrase.items if item.type != model.SPEAKER)
        words = phrase.lexical_words
        if phrase.words:
            self._add(Role("txn"), span, phrase.text)
        # Without words, the key `txn` is the transcription.
        codes = _ON_PHRASES if phrase.words else _ON_PHRASES | {"txn": "txn"}
        self._add_items(items, [Role(codes.get(t, KEPT + t), lang) for t, _, lang in items], span)
        spans = _in_sequence([(word.start, word.end) for word in words])
        # Boundaries that were set by eye may lie a little outside the sentence.
        if spans and all(a < b and span[0] < (a + b) / 2 < span[1] for a, b in spans):
            for word, own in zip(words, spans, strict=True):
                self._add(Role("w"), own, word.form)
                local = Items(item for item in word.local if item.type != model.LITERAL)
                self._add_items(local, [Role(LOCAL + t, lang) for t, _, lang in local], own)
        else:
            for word in words:
                if word.start is not None or word.end is not None:
                    self._left_out.add("the times of words that are not all aligned")
                lost = (item.type for item in word.local if item.type != model.LITERAL)
                self._left_out.update(f"'{type}' of single words" for type in lost)
        for role, line in typed.lines(words, any(word.morphs for word in words)):
            self._add(role, span, line if " " in line else line.replace("\t", " "))
        self._left_out.update(f"'{each.type}' spans" for each in phrase.spans)
        for word in phrase.words:
            self._left_out.update(_beyond_lines(word))


def _beyond_lines(word: Word) -> Iterator[str]:
    """Name what a token has, apart from the forms, glosses and categories of its morphs."""
    if word.is_punctuation:
        if word.items or word.local:
            yield "what is said of punctuation"
        return
    for type, value, lang in word.items:
        if type not in _ON_FORMS or gloss_line(word, type, lang) != value:
            yield f"'{type}' of words"
    types = {item.type for morph in word.morphs for item in morph.items}
    yield from (f"'{type}' of morphs" for type in types - set(_ON_FORMS))
