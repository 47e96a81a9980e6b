"""Dividing a passage into sentences as another version does, so that the two can be merged."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import pairwise

from slfcorpus.corpus._spread import END, START, TIME, Spread, gather
from slfcorpus.interlinear._reconciling.lines import Line, Seen, pair_seen
from slfcorpus.interlinear.keys import type_and_lang
from slfcorpus.interlinear.model import GLOSS, LITERAL, NOTE, PHONETIC, TRANSCRIPT, TRANSCRIPTION

_PROSE = (GLOSS, NOTE, LITERAL, PHONETIC, TRANSCRIPT, TRANSCRIPTION)

# For each word of a passage, the number of the sentence that it goes into, or None if unknown
Homes = list[int | None]


def own_homes(lines: Sequence[Line]) -> Homes:
    return [number for number, line in enumerate(lines) for _ in line.spoken]


def homes_by(lines: Sequence[Line], model: Sequence[Line], homes: Homes, moves: bool) -> Homes:
    """Send each word where the same word of `model` goes.

    Unless it `moves`, a word that is out of order stays with its new neighbours.
    """
    was, now = ([word for line in own for word in line.spoken] for own in (model, lines))
    sources = pair_seen(was, now)
    found = [None if source is None else homes[source] for source in sources]
    if moves:
        return found
    runs = SequenceMatcher(None, range(len(was)), sources, False).get_matching_blocks()
    in_order = sorted(start + step for _, start, size in runs for step in range(size))
    for before, after in pairwise([-1, *in_order, len(found)]):
        around = [found[each] for each in (before, after) if 0 <= each < len(found)]
        found[before + 1 : after] = [h if h in around else None for h in found[before + 1 : after]]
    return found


def placed(lines: Sequence[Line], homes: Homes) -> list[list[int]]:
    """Return a home for each token of each sentence. One that has none joins its neighbours."""
    found, known, last = [], iter(homes), 0
    for line in lines:
        is_word = [word.is_spoken for word in line.words]
        own = [next(known) if each else None for each in is_word]
        for n in range(1, len(own)):
            # A word after a comma more likely belongs with what follows.
            if own[n] is None and (is_word[n - 1] or not is_word[n]):
                own[n] = own[n - 1]
        for n in reversed(range(len(own) - 1)):
            own[n] = own[n + 1] if own[n] is None else own[n]
        found.append([last := last if home is None else home for home in own] or [last])
    return found


def recut(
    lines: Sequence[Line], places: list[list[int]], leader: Sequence[Line]
) -> list[Line | None]:
    """Return one sentence for each of the `leader`; None where no word or value goes there."""
    parts, words = [Spread([], [], {}, []) for _ in leader], [list[Seen]() for _ in leader]
    sources, used = [list[Line]() for _ in leader], set[int]()
    for line, homes in zip(lines, places, strict=True):
        choices = sorted(set(homes), key=lambda home: (home in used, home))
        used.update(choices)
        for home in choices:
            sources[home].append(line)
            parts[home].order += line.parts.order
        for n, home in enumerate(homes[: len(line.tokens)]):
            _add_token(parts[home], line, n)
            words[home].append(line.words[n])
        for key, value in line.parts.fields.items():
            if key.startswith(START):
                parts[homes[0]].fields.update({key: value} if sources[homes[0]] == [line] else {})
            elif key.startswith(END):
                parts[homes[-1]].fields[key] = value
            else:
                home = next((h for h in choices if key in leader[h].parts.fields), choices[0])
                _add_value(parts[home], key, value)
    found: list[Line | None] = []
    for part, seen, own in zip(parts, words, sources, strict=True):
        if len(own) == 1 and own[0].tokens == part.tokens:
            found.append(own[0])
        else:
            found.append(Line(gather(part), seen) if part.tokens or part.fields else None)
    return found


def _add_token(part: Spread, line: Line, position: int) -> None:
    """Add a token. If it begins a sentence now, its time is that sentence's start."""
    cells = dict(line.parts.cells[position])
    if not part.tokens and TIME in cells:
        part.fields[START] = cells.pop(TIME)
    if part.tokens:
        part.fields.pop(END, None)
    part.tokens.append(line.tokens[position])
    part.cells.append(cells)


def _add_value(part: Spread, key: str, value: str) -> None:
    """Add a sentence's value. Where sentences are joined, their prose is, but no label."""
    before = part.fields.setdefault(key, value)
    if before != value and (type_and_lang(key)[0] in _PROSE or key.startswith("#")):
        part.fields[key] = f"{before} {value}".strip()
