"""Which stored forms are meant by what was typed."""

import unicodedata
from collections.abc import Iterable, Mapping
from enum import StrEnum

from slfcorpus.corpus._case import lowering
from slfcorpus.corpus.concordance import Relation, relatives
from slfcorpus.corpus.forms import Form, reading_key
from slfcorpus.corpus.language import Language
from slfcorpus.interlinear._analyser import Analyser, stored_form
from slfcorpus.interlinear.leipzig import unmarked
from slfcorpus.search.affixes import _entries_typed, _parts_typed, affix_uses, words_with
from slfcorpus.search.attributes import _Finder
from slfcorpus.search.collation import form_test, loose_key
from slfcorpus.search.patterns import OneOf
from slfcorpus.store.derived import SortedLines


class Match(StrEnum):
    """How closely a form must match: the `same`, in `any_case`, or `loose`, without diacritics."""

    same = "same"
    any_case = "any_case"
    loose = "loose"


def forms_meant(
    language: Language, typed: str, match: Match | str = Match.same, regex: bool = False
) -> list[str]:
    """Return the stored forms that `typed` means. `wa-` means an imported morph, which is bare."""
    if match == Match.same and not regex:
        uses = affix_uses(language, typed)
        return [form.stored for form in language.resolve(typed)] if uses is None else list(uses)
    orthography, lower = language.orthography, lowering(language)
    if not regex:
        key, table = loose_key(language), _by_loose_key(language)
        for reading in (unicodedata.normalize("NFC", typed), orthography.read(typed)):
            alike = language.forms((table.get(reading_key(key(reading))) or "").split())
            wanted = lower(reading).casefold()
            found = [f for f in alike if match == Match.loose or lower(f).casefold() == wanted]
            if found := [f for f in found if f == f.text and not f.is_punctuation]:
                return [form.stored for form in found]
        return forms_meant(language, typed)
    test = form_test(language, typed, match != Match.same, match == Match.loose)
    passing = language.forms(each for each in _every_form(language) if test(orthography.read(each)))
    return [form.stored for form in passing if not form.is_punctuation and form == form.text]


def related_forms(
    language: Language,
    typed: str,
    match: Match | str = Match.same,
    regex: bool = False,
    exact: bool = False,
) -> dict[str, Relation]:
    """Return the stored forms that `typed` means and, unless `exact`, their relatives."""
    if not regex and (uses := affix_uses(language, typed)) is not None:
        affix = language.resolve(typed)[0]
        entries = language.forms(_entries_typed(language, affix))
        found: dict[str, Relation] = dict.fromkeys(words_with(language, uses), "whole")
        found |= relatives(language, [each.stored for each in entries], senses=False)
        found |= {each.stored: "allomorph" for each in entries if each.text != unmarked(affix)}
        if found or match == Match.same:
            return {} if exact else found
    stored = forms_meant(language, typed, match, regex)
    return dict.fromkeys(stored, "form") if exact else relatives(language, stored)


def _tokens_typed(
    language: Language,
    typed: str,
    match: Match | str = Match.same,
    regex: bool = False,
    exact: bool = False,
) -> OneOf:
    """Return the test for the tokens that `slf conc` finds for one form."""
    forms = related_forms(language, typed, match, regex, exact)
    is_affix = not regex and unmarked(typed) != typed
    meant = language.forms(name for name, how in forms.items() if how == "form" and not is_affix)
    return _tokens_of(language, forms, [] if exact else meant or language.resolve(typed))


def _tokens_of(language: Language, forms: Mapping[str, Relation], morphs: Iterable[Form]) -> OneOf:
    """Return the test for the tokens of these forms, and those with any of `morphs` unpaired."""
    analyse, finder = Analyser.of(language).analyse, _Finder(language)
    words = {morph: finder.annotated_with("morph", unmarked(morph)) for morph in morphs}
    words = {morph: names for morph, names in words.items() if names}

    def relation(token: str) -> Relation | None:
        how = forms.get(stored_form(token))
        if " " not in token or how not in (None, "whole", "allomorph"):
            return how
        word = analyse(token)
        if word.is_unpaired and any(_parts_typed(word, morph) for morph in words):
            return "whole"
        # Only an entry says what parts and headword a word has, and this token has none.
        return None if word.is_unglossed else how

    return OneOf(set(forms).union(*words.values()), relation)


def _every_form(language: Language) -> dict[str, None]:
    unpaired = map(language.orthography.spell, _Finder(language).unpaired_morphs())
    return dict.fromkeys([*language.index.stored_forms(), *language.lexicon.table(), *unpaired])


def _by_loose_key(language: Language) -> SortedLines:
    def rows() -> Iterable[tuple[str, str]]:
        key, read = loose_key(language), language.orthography.read
        alike: dict[str, list[str]] = {}
        for stored in _every_form(language):
            alike.setdefault(reading_key(key(read(stored))), []).append(stored)
        return ((name, " ".join(forms)) for name, forms in alike.items())

    return language._table("loosely", ["langs", language.lexicon.item], rows, of_texts=True)


def phrase_words(language: Language, typed: str, regex: bool = False) -> list[str]:
    """Return the forms of a phrase, without its punctuation. A form may itself hold a space."""
    if regex:
        return typed.split() or [typed]
    if language.spellings(language.resolve(typed)[0]):
        return [typed]
    words = []
    for chunk in typed.split():
        form = language.resolve(chunk)[0]
        tokens = language.orthography.punctuation.tokenize(form)
        is_whole = len(tokens) == 1 or language.spellings(form)
        if is_whole or language.lexicon._with_lemma(form) or affix_uses(language, chunk):
            words += [chunk] * (not form.is_punctuation)
        else:
            words += [token.text for token in tokens if not token.is_punctuation]
    return words or [typed]


def with_punctuation(language: Language, typed: str) -> list[Form]:
    """Return the tokens that are this form with punctuation typed on to it, such as `Tag,`."""
    form, punctuation = language.resolve(typed)[0], language.orthography.punctuation
    marks = {language.orthography.spell(mark) for mark in ',.;:!?"()[]«»“”„¿¡'}
    starts = [start for m in sorted(marks) for start in (form.stored + m, m + form.stored)]
    found = (stored for start in starts for stored in language.index.starting_with(start))
    return [
        each
        for each in language.forms(dict.fromkeys(found))
        if each == each.text != form.text == punctuation.split_edges(each)[1]
    ]
