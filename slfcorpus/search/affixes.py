"""Affixes typed with their marks. An imported morph is stored bare; its marks are its word's."""

from collections.abc import Iterator

from slfcorpus.corpus.language import Language
from slfcorpus.interlinear._analyser import Analyser
from slfcorpus.interlinear._analysis import Analysis
from slfcorpus.interlinear._layout import marks_of
from slfcorpus.interlinear.leipzig import boundaries, edge_marks, unmarked


def _marked_parts(word: Analysis) -> Iterator[tuple[Analysis, str, str]]:
    """Yield each of a word's parts with the marks that stand before and after it there."""
    around, first = boundaries(word.layout, len(word.morphs)), 0
    for part in word.parts:
        yield part, around[first][0], around[first + (len(part.morphs) or 1) - 1][1]
        first += not part.parts


def _parts_typed(word: Analysis, typed: str) -> list[Analysis]:
    """Return the word's parts that `typed` names: `wa-` names `wa` before a hyphen."""
    form, (left, right) = unmarked(typed), edge_marks(typed)
    # A prefix in the middle of a word is no suffix, though a hyphen stands before it.
    opposite = (not left, not right) if bool(left) != bool(right) else None
    return [
        part
        for part, before, after in _marked_parts(word)
        if unmarked(part.form) == form and before.endswith(left) and after.startswith(right)
        if tuple(map(bool, marks_of(part))) != opposite
    ]


def affix_uses(language: Language, typed: str) -> dict[str, list[str]] | None:
    """For `wa-` or `=la`, return each sense of the bare morph that has those marks, and its words.

    Return None if what was typed has no marks, or is stored with them.
    """
    if unmarked(typed) == typed:
        return None
    form, lexicon = language.resolve(typed)[0], language.lexicon
    if unmarked(form) == form or language.spellings(form):
        return None
    senses = lexicon.follow_back(language.spellings(unmarked(form), in_texts=False), "of")
    uses, analyser = dict[str, list[str]](), Analyser.of(language)
    for whole in lexicon.follow_back(senses, "pp"):
        for part in {each.sense.stored for each in _parts_typed(analyser.analyse(whole), form)}:
            uses.setdefault(part, []).append(whole)
    if _entries_typed(language, form):
        # The types tell this affix from a root that is spelled like it.
        senses = [each for each in senses if not {"root", "stem"} & {*lexicon.links(each, "ty")}]
    return {part: uses[part] for part in senses if part in uses}


def words_with(language: Language, uses: dict[str, list[str]]) -> set[str]:
    """Return the words that `affix_uses` gave, and their variants."""
    return set(language.lexicon.follow_back([w for each in uses.values() for w in each], "cf"))


def _entries_typed(language: Language, typed: str) -> list[str]:
    """Return the entries that are this affix or clitic by their type or FieldWorks headword."""
    lexicon, found = language.lexicon, []
    senses = lexicon.follow_back(language.spellings(unmarked(typed), in_texts=False), "of")
    for name in dict.fromkeys([*senses, *lexicon._with_lemma(typed)]):
        for morph in Analyser.of(language).analyse(name).morphs[:1]:
            lemma = morph.items.get("lemma") or morph.form
            marked = (each.join(marks_of(morph)) for each in (lemma, morph.form))
            if morph.sense.stored == name and typed in (lemma, *marked):
                found.append(name)
    return found
