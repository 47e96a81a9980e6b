"""Affixes typed with their marks. An imported morph is stored bare; its marks are its word's."""

from slfcorpus.corpus.language import Language
from slfcorpus.corpus.records import read_value
from slfcorpus.interlinear.keys import LAYOUT
from slfcorpus.interlinear.leipzig import BOUNDARIES, boundaries
from slfcorpus.store.blocks import Block

_ON_THE_OTHER_SIDE = {"prefix": 0, "proclitic": 0, "suffix": 1, "enclitic": 1}


def affix_uses(language: Language, typed: str) -> dict[str, list[str]] | None:
    """For `wa-` or `=la`, each sense of the bare morph that has those marks, and its words.

    None if what was typed has no marks, or is stored with them.
    """
    if typed.strip(BOUNDARIES) in (typed, ""):
        return None
    form, lexicon = language.resolve(typed)[0], language.lexicon
    bare = form.strip(BOUNDARIES)
    if bare in (form, "") or language.spellings(form):
        return None
    marks = form.partition(bare)[::2]
    uses: dict[str, list[str]] = {}
    for part in lexicon.follow_back(language.spellings(bare, in_texts=False), "of"):
        side = _ON_THE_OTHER_SIDE.get((lexicon.block(part) or Block()).get("ty") or "")
        if side is not None and marks[side] and not marks[1 - side]:
            continue
        for whole in lexicon.linking_to(part, "pp"):
            parts = lexicon.links(whole, "pp")
            layout = read_value((lexicon.block(whole) or Block()).get(LAYOUT) or "")
            around = zip(parts, boundaries(layout, len(parts)), strict=True)
            if any(
                p == part and a.endswith(marks[0]) and b.startswith(marks[1])
                for p, (a, b) in around
            ):
                uses.setdefault(part, []).append(whole)
    return uses


def words_with(language: Language, uses: dict[str, list[str]]) -> set[str]:
    """Those words, the words that they are parts of, and their variants."""
    wholes = [whole for each in uses.values() for whole in each]
    lexicon = language.lexicon
    return set(lexicon.follow_back(lexicon.follow_back(wholes, "pp"), "cf"))
