"""Leading a text's morphs to the headwords that a dictionary lists them under."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from slfcorpus.corpus.escapes import escape
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.records import read_value
from slfcorpus.interlinear._placing import LEMMA, Placing, other_side, take_in
from slfcorpus.interlinear.dictionary import keys, model
from slfcorpus.interlinear.dictionary._said import meanings
from slfcorpus.interlinear.dictionary.extracting import filed_entries
from slfcorpus.interlinear.dictionary.model import split_marks
from slfcorpus.interlinear.keys import LAYOUT
from slfcorpus.interlinear.model import TYPE
from slfcorpus.store.blocks import Block

_VARIANT = f"{keys.ENTRY}/{model.VARIANT}"


class Variant(NamedTuple):
    """A `form` of this `type` that is listed under a `headword`, whose blocks are `senses`."""

    form: str
    type: str
    headword: str
    senses: list[str]

    @property
    def bare(self) -> str:
        return split_marks(self.form)[1]


def last_of(entry: str, mains: Mapping[str, str]) -> str:
    """Follow a variant's entry to its main entry, past any that are variants themselves."""
    passed = {entry}
    while (entry := mains[entry]) in mains and entry not in passed:
        passed.add(entry)
    return entry


def listed_variants(language: Language) -> dict[str, list[Variant]]:
    """Return the variants that the lexicon's dictionaries list, by their forms without marks."""
    filed = [each for each in filed_entries(language) if each.source]
    homes = {each.entry.id: (each.entry.form, list(each.senses)) for each in filed}
    mains = {each.entry.id: main for each in filed if (main := each.entry.main_entry())}
    found: dict[str, list[Variant]] = {}
    for each in filed:
        for name, sense in each.senses.items():
            homes.setdefault(sense.details.get(model.ID), (each.entry.form, [name]))
    table = language.lexicon.table()
    for each in filed:
        entry, head = each.entry, table[next(iter(each.senses))]
        # The entry also has the variants that a person has added.
        listed = {read_value(value) for key, value in head if key.startswith(_VARIANT)}
        own = (pair for pair in entry.variants() if pair[0] in listed)
        variants = [Variant(form, type, *homes[entry.id]) for form, type in own]
        if entry.id in mains:
            home = homes.get(last_of(entry.id, mains))
            variants = [Variant(entry.form, entry.type, *home)] if home else []
        for variant in variants:
            found.setdefault(variant.bare, []).append(variant)
    return found


def unlink(placing: Placing, variants: Iterable[Variant]) -> list[str]:
    """Remove these variants' entries, and return those that must stay because texts use them."""
    table, used = placing.table, []
    for variant in variants:
        names = placing.names.get(variant.bare, [])
        for name in [name for name in names if table[name].get("cf") in variant.senses]:
            if name in placing.used:
                used.append(name)
            else:
                del table[name]
                names.remove(name)
                placing.changed(variant.bare)
    return used


def link_allomorphs(placing: Placing, variants: Iterable[Variant]) -> None:
    """Make each morph that agrees with one of these variants a variant of its headword.

    One that has homographs, or says more than the headword does, keeps its entry with a `lemma`.
    """
    table = placing.table
    for variant in variants:
        names = [name for name in placing.names.get(variant.bare, ()) if name in table]
        for name in (name for name in names if _is_morph(table[name])):
            block = table[name]
            agreeing = (each for each in variant.senses if _agree(block, variant, table[each]))
            if not (sense := next(agreeing, None)):
                continue
            said = {key: value for key, value in block if key not in ("id", "of")}
            is_alone = not block.get("of") and not any(
                _counts(table[n]) for n in names if n != name
            )
            if is_alone and table[sense].get("of") != name and placing.can_mean(sense, said):
                take_in(table[sense], said)
                block[:] = [("id", name), ("cf", sense)]
                block.put(TYPE, said.get(TYPE))
            else:
                block.put(LEMMA, block.get(LEMMA) or escape(variant.headword))


def _is_morph(block: Block) -> bool:
    return not any(map(block.get, ("cf", "pp", LAYOUT, keys.SOURCE)))


def _agree(morph: Block, variant: Variant, sense: Block) -> bool:
    lemma = read_value(morph.get(LEMMA) or "") or variant.headword
    is_its = split_marks(lemma)[1] == split_marks(variant.headword)[1]
    is_its = is_its and not other_side(variant.form, morph)
    # A text may have given the headword just one of the dictionary's glosses.
    glosses = meanings((key.removeprefix(keys.PREFIX), value) for key, value in sense)
    return is_its and not meanings(morph).isdisjoint(glosses)


def _counts(homograph: Block) -> bool:
    """Return False for the entry that a dictionary has only to point to a variant's headword."""
    return bool(meanings(homograph)) or not homograph.get(keys.SOURCE)
