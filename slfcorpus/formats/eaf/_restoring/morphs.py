"""Changing the annotations of a morph tier."""

from collections.abc import Sequence

from slfcorpus.corpus._alignment import sources_of
from slfcorpus.formats.eaf._restoring.cells import Cells, put, read_times
from slfcorpus.formats.eaf._restoring.levels import WORD, Levels
from slfcorpus.formats.eaf.morphs import Edges, with_edges
from slfcorpus.formats.eaf.roles import LOCAL, Role, declared_role
from slfcorpus.formats.eaf.tiers import Annotation, Tier
from slfcorpus.formats.eaf.words import TIMES
from slfcorpus.formats.eaf.writing import _ON_FORMS, _roles
from slfcorpus.interlinear.model import TYPE, Item, Word

# Before the type of what a word records of its morphs, with `|` between them
_OF_MORPHS = "m."
_MORPH_TIMES = "m" + TIMES
_BOUND = "bound root"


def is_for_morphs(levels: Levels, tier: Tier, item: Item, old: Word, new: Word) -> bool:
    """Return whether an item of a word's occurrence has its place at or below the morph tier."""
    if item.type == _MORPH_TIMES:
        has_place, parts = tier.aligned, item.value.split(",")
    else:
        role = Role(LOCAL + item.type.removeprefix(_OF_MORPHS).removesuffix(TIMES), item.lang)
        has_place = item.type.startswith(_OF_MORPHS) and bool(levels.find(tier, role))
        parts = item.value.split("|")
    return has_place and (item in old.local or len(parts) == len(new.morphs))


def patch_morphs(
    levels: Levels, whole: Annotation, tier: Tier, pairs: Sequence[tuple[Word, Word]]
) -> None:
    """Change the morphs under a word, or under a sentence. `pairs` has each word, old and new."""
    is_word = levels.units.get(whole.tier) == WORD
    origins: list[Annotation | None] = []
    rows: list[tuple[Cells, Cells]] = []
    for old, new in pairs:
        was, now = _cells(levels, tier, old, is_word), _cells(levels, tier, new, is_word)
        if len(was) != len(now) and new.local:
            # What was recorded of the old morphs, such as their phones, stays where it is.
            was = [[cell for cell in cells if not cell[0].is_local] for cells in was]
        sources = sources_of([m.form for m in old.morphs], [m.form for m in new.morphs])
        for n, origin in enumerate(map(levels.origin, old.morphs)):
            has_phones = origin and any(each.aligned and each.value for each in origin.children)
            if origin and has_phones and is_word and new.local and n not in sources:
                put(levels, origin, [cell for cell in was[n] if not cell[0].is_local], [])
        for source, cells in zip(sources, now, strict=True):
            origins.append(None if source is None else levels.origin(old.morphs[source]))
            rows.append((was[source] if source is not None and origins[-1] else [], cells))
    parts = levels.divide(whole, tier, origins)
    for part, (before, after) in zip(parts, rows, strict=True):
        former, edges = Edges.of(before[0][1] if before else ""), Edges.of(after[0][1])
        held = part.text_on(next(iter(levels.find(tier, Role("m"))), tier)) if before else ""
        if before and former[::2] == edges[::2] and former.form in held:
            # The file may have a star on the morph, or a hyphen that its type does not imply.
            after[0] = Role("m"), held.replace(former.form, edges.form, 1)
        else:
            before = [(role, value if role.is_local else "") for role, value in before]
        put(levels, part, before, after, None if declared_role(tier) else Edges.of(after[0][1]))
    times = read_times(pairs[0][1].local.get(_MORPH_TIMES) or "") if is_word else []
    for part, (start, end) in zip(parts, times if len(times) == len(parts) else (), strict=False):
        levels.editor.set_times(part, start, end)


def _cells(levels: Levels, tier: Tier, word: Word, has_word_tier: bool) -> list[Cells]:
    """Return each morph's cells, of which the first is its form with its boundaries."""
    found, written = [], with_edges(word)
    states_types = declared_role(tier) or any(
        not declared_role(t) for t in levels.find(tier, Role(TYPE))
    )
    for n, (morph, form) in enumerate(zip(word.morphs, written, strict=True)):
        # Without a word tier, only the boundaries say which morphs make up a word.
        if n and not (has_word_tier or Edges.of(written[n - 1]).after or Edges.of(form).before):
            form = "-" + form
        implied = Item(TYPE, Edges.of(form).type or "")
        if not states_types and form == morph.form and morph.items.get(TYPE) == _BOUND:
            form, implied = "*" + form, Item(TYPE, _BOUND)
        items = [item for item in morph.items if states_types or item != implied]
        local = [
            Item(type.removeprefix(_OF_MORPHS), values[n], lang)
            for type, value, lang in word.local
            if type != _MORPH_TIMES and type.startswith(_OF_MORPHS)
            if len(values := value.split("|")) == len(written) and values[n]
        ]
        own = _roles(items, _ON_FORMS | {TYPE: TYPE})
        found.append([(Role("m"), form), *own, *_roles(local, {}, LOCAL)])
    return found
