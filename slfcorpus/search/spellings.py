"""Which stored forms are meant by what was typed."""

import unicodedata
from enum import StrEnum

from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.language import Language
from slfcorpus.interlinear.leipzig import BOUNDARIES
from slfcorpus.search.collation import loose_key, without_diacritics
from slfcorpus.search.values import value_test


class Match(StrEnum):
    """How closely a form must be written as it was typed."""

    same = "same"
    any_case = "any_case"
    loose = "loose"


def forms_meant(
    language: Language, typed: str, match: Match | str = Match.same, regex: bool = False
) -> list[str]:
    """Stored forms. An affix typed as `wa-` also means an imported morph, which is bare."""
    if match == Match.same and not regex:
        forms = language.resolve(typed)
        bare = forms[0].strip(BOUNDARIES)
        if bare != forms[0] and not language.spellings(forms[0]):
            parts = language.forms(language.spellings(bare, in_texts=False))
            forms += [part for part in parts if language.lexicon.linking_to(part.stored, "pp")]
        return [form.stored for form in forms]
    every = language.forms(
        dict.fromkeys([*language.index.stored_forms(), *language.lexicon.table()])
    )
    words = [form for form in every if not form.is_punctuation and form == form.text]
    if regex:
        fold = without_diacritics(language) if match == Match.loose else str
        test = value_test(typed, match != Match.same, fold)
        return [form.stored for form in words if test(form)]
    key = loose_key(language) if match == Match.loose else str.casefold
    for reading in (unicodedata.normalize("NFC", typed), language.orthography.read(typed)):
        wanted = key(reading)
        if found := [form.stored for form in words if key(form) == wanted]:
            return found
    return forms_meant(language, typed)


def phrase_words(language: Language, typed: str, regex: bool = False) -> list[str]:
    """The forms of a phrase, without its punctuation. A form may itself hold a space."""
    if regex:
        return typed.split() or [typed]
    if language.spellings(language.resolve(typed)[0]):
        return [typed]
    words = []
    for chunk in typed.split():
        form = language.resolve(chunk)[0]
        tokens = language.orthography.punctuation.tokenize(form)
        if language.spellings(form) or len(tokens) == 1:
            words += [chunk] * (not form.is_punctuation)
        else:
            words += [token.text for token in tokens if not token.is_punctuation]
    return words or [typed]


def with_punctuation(language: Language, typed: str) -> list[Form]:
    """Tokens that are this form with punctuation on it, as `Tag,` is when typed by hand."""
    form, punctuation = language.resolve(typed)[0], language.orthography.punctuation
    marks = {language.orthography.spell(mark) for mark in ',.;:!?"()[]«»“”„¿¡'}
    starts = [start for m in sorted(marks) for start in (form.stored + m, m + form.stored)]
    found = (stored for start in starts for stored in language.index.starting_with(start))
    return [
        each
        for each in language.forms(dict.fromkeys(found))
        if each == each.text != form.text == punctuation.split_edges(each)[1]
    ]
