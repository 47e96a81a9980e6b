"""Dividing a passage into sentences as another version does, so that the two can be merged."""

from collections.abc import Sequence
from difflib import SequenceMatcher

from slfcorpus.corpus._spread import END, LOCAL, START, TIME, Spread, gather
from slfcorpus.interlinear._reconciling.lines import Line, Seen, pair_seen
from slfcorpus.interlinear.model import PARAGRAPH, REFERENCE

# For each word of a passage, the number of the sentence that it goes into, or None if unknown
Homes = list[int | None]


def own_homes(lines: Sequence[Line]) -> Homes:
    return [number for number, line in enumerate(lines) for _ in line.spoken]


def homes_by(lines: Sequence[Line], model: Sequence[Line], homes: Homes, moves: bool) -> Homes:
    """Send each word where the same word of `model` goes; one out of order, only if it `moves`."""
    was, now = ([word for line in own for word in line.spoken] for own in (model, lines))
    sources = pair_seen(was, now)
    if not moves:
        runs = SequenceMatcher(None, range(len(was)), sources, False).get_matching_blocks()
        in_order = {start + step for start, _, size in runs for step in range(size)}
        sources = [source if source in in_order else None for source in sources]
    return [None if source is None else homes[source] for source in sources]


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
    """Add a token. The times where sentences met, or now part, become those of their words."""
    cells, fields = dict(line.parts.cells[position]), line.parts.fields
    if not part.tokens and TIME in cells:
        part.fields[START] = cells.pop(TIME)
    if part.tokens and position == 0 and START in fields:
        cells.setdefault(TIME, fields[START])
    if part.tokens and END in part.fields:
        part.cells[-1].setdefault(LOCAL + "end", part.fields.pop(END))
    part.tokens.append(line.tokens[position])
    part.cells.append(cells)


def _add_value(part: Spread, key: str, value: str) -> None:
    """Add a sentence's value. Those of sentences that are joined follow one another."""
    before = part.fields.setdefault(key, value)
    if before != value and key not in (REFERENCE, PARAGRAPH):
        part.fields[key] = f"{before} {value}".strip()
