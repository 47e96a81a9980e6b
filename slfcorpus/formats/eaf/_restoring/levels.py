"""Finding the tiers and annotations of sentences, words and morphs, or making them."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from slfcorpus.formats.eaf._restoring.editor import Editor
from slfcorpus.formats.eaf._restoring.slots import Span, span
from slfcorpus.formats.eaf.columns import ALIGNED
from slfcorpus.formats.eaf.document import _PAUSE
from slfcorpus.formats.eaf.inference import _ON_FORMS
from slfcorpus.formats.eaf.reading import Reading
from slfcorpus.formats.eaf.roles import IGNORE, KEPT, LOCAL, Role
from slfcorpus.formats.eaf.tiers import ASSOCIATION, SUBDIVISION, Annotation, Tier
from slfcorpus.interlinear.model import CATEGORY, GLOSS, NOTE, Item

# What a role is stored as: a type and a language.
Key = tuple[str, str]

OUTER, SENTENCE, WORD, MORPH = "par", "s", "w", "m"


def is_free(tier: Tier, wanted: Span, own: Annotation | None = None) -> bool:
    """Return whether no annotation of the tier but `own` overlaps these times."""
    spans = (span(each) for each in tier.annotations if each is not own)
    return not any(start < wanted[1] and wanted[0] < end for start, end in spans)


def _is_blank(part: Annotation) -> bool:
    """Return whether a word or morph has no value, unless in parts with times of their own."""
    return not (part.value or any(each.value and not each.aligned for each in part.walk()))


class Levels:
    """Knows each tier's role, and which tiers are `units`: of sentences, words or morphs.

    An empty tier has the role of its twin for another speaker, or else may take that of its name.
    """

    def __init__(self, reading: Reading, editor: Editor, left_out: set[str]) -> None:
        structure, self.editor, self._left_out = reading.structure, editor, left_out
        self.roles, self._hints = dict(reading.inference.roles), structure.hints
        self.speakers = {t: structure.speaker(t) for t in editor.tiers} | reading.sentences.speakers
        self.texts, self.origin = dict(reading.inference.texts), reading.sentences.words.origin
        kinds = {OUTER: structure.outer, SENTENCE: structure.sentences}
        kinds |= {WORD: structure.words, MORPH: structure.morphs}
        self.units = {tier: kind for kind, tiers in kinds.items() for tier in tiers}
        names = {t: (hint._replace(speaker=""), t.type) for t, hint in self._hints.items()}
        twins = {names[t]: t for t in editor.tiers if t in self.roles or t in self.units}
        self._vacant: set[Tier] = set()
        for tier in editor.tiers:
            if tier.values or tier in self.roles or tier in self.units:
                continue
            code, twin = self._hints[tier].code, twins.get(names[tier])
            if not twin:
                self._vacant.add(tier)
            if twin in self.roles:
                self.roles[tier] = self.roles[twin]
            if twin in self.units:
                self.units[tier] = self.units[twin]
            elif not twin and tier.parent and tier.divides and code in (WORD, MORPH):
                self.units[tier] = code
            elif not (twin or tier.parent) and code in ("txn", "ref") and self.speakers[tier]:
                self.units[tier] = SENTENCE

    def key(self, unit: Tier, role: Role) -> Key:
        # Beside typed glosses of morphs, a word's own is kept apart.
        if role.code in (KEPT + GLOSS, KEPT + CATEGORY) and self.units.get(unit) == WORD:
            return role
        if self.units.get(unit) in (WORD, MORPH):
            return LOCAL + role.type if role.is_local else role.type, role.lang
        return role.code if role.code in ALIGNED else role.type, role.lang

    def level(self, unit: Tier) -> list[Tier]:
        """Return the tiers that have a role on a unit's level, that of its own text first."""
        tiers = (t for t in unit.walk(self.units) if self.roles.get(t, Role(IGNORE)).code != IGNORE)
        return sorted(tiers, key=lambda tier: tier is not self.texts.get(unit))

    def find(self, unit: Tier, role: Role) -> list[Tier]:
        """Return the tiers on a unit's level that have a role, then the empty ones named for it."""
        key = self.key(unit, role)
        found = [tier for tier in self.level(unit) if self.key(unit, self.roles[tier]) == key]
        tiers = list(unit.walk(self.units))
        if self.units.get(unit) == SENTENCE:
            alone = (t for t in self._hints if not (t.parent or t in self.units))
            tiers += [t for t in alone if self.speakers[t] in ("", self.speakers[unit])]
        for tier in (each for each in tiers if each in self._vacant):
            code, lang, label, *_ = self._hints[tier]
            code = _ON_FORMS.get(code, code) if self.units.get(unit) in (WORD, MORPH) else code
            is_named = role.code in (code, KEPT + label, LOCAL + label)
            if is_named and (role.lang in ("", lang) or (not lang and not found)):
                found.append(tier)
        return found

    def parts_tier(self, unit: Tier, kind: str) -> Tier | None:
        """Return the tier that divides a unit into words or morphs, if there is one."""
        below = (child for tier in unit.walk(self.units) for child in tier.children)
        found = [tier for tier in below if self.units.get(tier) == kind]
        return max(found, key=lambda tier: bool(tier.annotations), default=None)

    def add_tier(self, unit: Tier | None, role: Role, constraint: str, speaker: str = "") -> Tier:
        kind = self.units.get(unit) if unit and constraint == ASSOCIATION else None
        speaker = self.speakers[unit] if unit else speaker
        prefix = f"{kind}-" if kind in (WORD, MORPH) else ""
        tier = self.editor.add_tier(unit, prefix, speaker, role, constraint)
        self.roles[tier], self.speakers[tier] = role, speaker
        if constraint in ("", SUBDIVISION):
            self.units[tier] = role.code if unit else SENTENCE
        return tier

    def claim(self, unit: Tier, tier: Tier | None, role: Role) -> Tier:
        """Return a tier that `find` gave, which has this role from now on, or else a new one."""
        if tier in self._vacant:
            self._vacant.remove(tier)
            self.roles[tier] = role
            if not tier.parent and tier is not unit:
                unit.children.append(tier)
        return tier or self.add_tier(unit, role, ASSOCIATION)

    def on(self, unit: Annotation, tier: Tier) -> list[Annotation]:
        return [each for each in unit.walk(self.units) if each.tier is tier]

    def host(self, unit: Annotation, tier: Tier) -> Annotation:
        """Return the annotation, at or below `unit`, that a new one on `tier` depends on."""
        if tier in unit.tier.children or not tier.parent:
            return unit
        found = self.on(unit, tier.parent)
        return found[0] if found else self.editor.add(tier.parent, self.host(unit, tier.parent))

    def divide(
        self, whole: Annotation, tier: Tier, wanted: Sequence[Annotation | None]
    ) -> list[Annotation]:
        """Make these the words or morphs of `whole`, with a new annotation for each None.

        One that says nothing stays after its neighbour. Unless it is a pause, it may be filled.
        """
        host, found = self.host(whole, tier) if wanted else whole, self.on(whole, tier)
        blank = [each for each in found if each not in wanted and _is_blank(each)]
        spare = {a: b for a, b in pairwise([None, *found]) if b in blank and b.filler != _PAUSE}
        parts: list[Annotation] = []
        for each in wanted:
            if not each or each in parts:
                each = spare.pop(parts[-1] if parts else None, None)
            parts.append(each or self.editor.add(tier, host))
        order, place = list(parts), 0
        for each in found:
            if each in parts:
                place = order.index(each) + 1
            elif each in blank:
                order.insert(place, each)
                place += 1
            else:
                self.remove(each)
        self.editor.order(host, [each for each in order if each.parent is host])
        return parts

    def remove(self, annotation: Annotation) -> None:
        for each in annotation.walk():
            if each.value and self.roles.get(each.tier, Role(IGNORE)).code == IGNORE:
                self._left_out.add("what ignored tiers had under removed annotations")
        self.editor.remove(annotation)

    def replace(self, units: Iterable[Annotation], old: Item, value: str) -> bool:
        """Change the annotation of a paragraph or whole text that gave an item, if there is one."""
        for unit in units:
            for tier in self.level(unit.tier):
                role = self.roles[tier]
                types = (role.type, NOTE) if role.code == "par" else (role.type,)
                for each in self.on(unit, tier) if old.type in types else ():
                    if (each.value, role.lang) == (old.value, old.lang):
                        self.editor.set_value(each, value)
                        return True
        return False
