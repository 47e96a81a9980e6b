"""Writing the values of one sentence, word or morph, each on the tier that has its role."""

import re
from collections.abc import Iterator

from slfcorpus.corpus._alignment import sources_of
from slfcorpus.formats.eaf._restoring.levels import SENTENCE, Key, Levels, is_free
from slfcorpus.formats.eaf._restoring.slots import span
from slfcorpus.formats.eaf.columns import ALIGNED
from slfcorpus.formats.eaf.morphs import Edges
from slfcorpus.formats.eaf.roles import Role
from slfcorpus.formats.eaf.tiers import Annotation, Tier
from slfcorpus.formats.eaf.words import TIMES, joint
from slfcorpus.interlinear.leipzig import edge_marks

Cells = list[tuple[Role, str]]
Times = list[tuple[float | None, float | None]]

_SPAN = re.compile(r"([0-9]{1,6}(?:\.[0-9]+)?)?-([0-9]{1,6}(?:\.[0-9]+)?)?")


def read_times(value: str) -> Times:
    """Return the times in a value like `1.2-1.5,1.5-2.0`, or none if it is something else."""
    found = [_SPAN.fullmatch(each) for each in value.split(",")]
    times = [[float(t) if t else None for t in match.groups()] for match in found if match]
    return [(start, end) for start, end in times] if all(found) else []


def put(
    levels: Levels, unit: Annotation, old: Cells, new: Cells, edges: Edges | None = None
) -> None:
    """Write the cells in which `new` differs from `old`. `edges` are those of a morph."""
    was, now, done = dict[Key, Cells](), dict[Key, Cells](), set[Key]()
    for by_key, cells in ((was, old), (now, new)):
        for role, value in cells:
            by_key.setdefault(levels.key(unit.tier, role), []).append((role, value))
    # A key comes before its times, which it takes along if its tier can hold them.
    for key in sorted(was | now, key=lambda key: key[0].endswith(TIMES)):
        clock, cells = (key[0] + TIMES, ""), now.get(key, [])
        if key in done or all(was.get(each) == now.get(each) for each in (key, clock)):
            continue
        times = read_times(now[clock][0][1]) if len(cells) == 1 and clock in now else []
        role = (cells or was[key])[0][0]
        for tier, value in _assigned(levels, unit, levels.find(unit.tier, role), cells):
            if value and edges and role.code != "m" and _repeats_edges(levels.on(unit, tier), tier):
                value = edges.before + edges.bare(value) + edges.after
            _write(levels, unit, tier, value, times if tier.aligned else [])
            if tier.aligned and times:
                done.add(clock)


def _assigned(
    levels: Levels, unit: Annotation, tiers: list[Tier], cells: Cells
) -> Iterator[tuple[Tier, str]]:
    """Yield a tier for each cell, best the one that has its value, and then those to clear."""
    held = {tier: " ".join(a.value for a in levels.on(unit, tier)).strip() for tier in tiers}
    free = [t for t in tiers if t.constraint or levels.on(unit, t) or is_free(t, span(unit))]
    free.sort(key=lambda tier: not held[tier])
    for role, value in sorted(cells, key=lambda cell: cell[1] not in held.values()):
        tier = min(free, key=lambda tier: held[tier] != value, default=None)
        free = [each for each in free if each is not tier]
        yield levels.claim(unit.tier, tier, role), value
    yield from ((tier, "") for tier in free if held[tier])


def _repeats_edges(own: list[Annotation], tier: Tier) -> bool:
    """Return whether a tier writes an affix's hyphen on its gloss too, as in `-PL`."""

    def has_edge(annotation: Annotation | None) -> bool:
        return annotation is not None and any(edge_marks(annotation.value))

    affixes = [each for each in tier.annotations[:200] if each.value and has_edge(each.parent)]
    return any(map(has_edge, own)) or 2 * sum(map(has_edge, affixes)) > len(affixes)


def _write(levels: Levels, unit: Annotation, tier: Tier, value: str, times: Times) -> None:
    """Change a tier's annotations under a unit so that, joined, they read as `value`."""
    editor, role, found = levels.editor, levels.roles[tier], levels.on(unit, tier)
    parts, level = [each for each in found if each.value] or found[:1], levels.units.get(unit.tier)
    between = joint(role, level or "", tier.aligned, tier)
    is_line = role.code in ALIGNED and level == SENTENCE
    pieces = value.split("\t" if is_line else between)
    is_divided = tier is not unit.tier and (is_line or between == ".") and tier.is_plural
    if not (all(pieces) and (is_divided or len(pieces) == len(times))):
        needs_tabs = " " in value or any("\t" in each.value for each in parts)
        whole = " ".join(pieces) if is_line and not needs_tabs else value
        pieces = _spread(pieces, between, parts) if len(parts) > 1 else [whole]
    sources = sources_of([each.value for each in parts], pieces)
    written = []
    for piece, n in zip(
        pieces, range(len(parts)) if len(parts) == len(pieces) else sources, strict=True
    ):
        if piece:
            written.append(editor.add(tier, levels.host(unit, tier)) if n is None else parts[n])
            if not is_line or written[-1].value.split() != piece.split():
                editor.set_value(written[-1], piece)
    for part in (each for each in parts if each not in written):
        if part is unit or part.children:
            editor.set_value(part, "")
        else:
            editor.remove(part)
    if len(written) == 1 < len(times):
        times = [(times[0][0], times[-1][1])]
    for part, (start, end) in zip(written, times, strict=False):
        editor.set_times(part, start, end)
    if is_divided and written and (parent := written[0].parent):
        editor.order(parent, [each for each in written if each.parent is parent])


def _spread(pieces: list[str], between: str, parts: list[Annotation]) -> list[str]:
    """Return a value for each of the annotations that were joined: the pieces that came from it."""
    old = [(piece, n) for n, part in enumerate(parts) for piece in part.value.split(between)]
    values, owner = [list[str]() for _ in parts], 0
    for piece, source in zip(pieces, sources_of([p for p, _ in old], pieces), strict=True):
        owner = owner if source is None else max(owner, old[source][1])
        values[owner].append(piece)
    return [between.join(each) for each in values]
