"""Which stored forms are meant by what was typed."""

import unicodedata
from enum import StrEnum

from slfcorpus.corpus.concordance import Relation, relatives
from slfcorpus.corpus.forms import Form, reading_key
from slfcorpus.corpus.language import Language
from slfcorpus.search.affixes import affix_uses, words_with
from slfcorpus.search.collation import loose_key, without_diacritics
from slfcorpus.search.values import value_test
from slfcorpus.store.derived import Derived, SortedLines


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
        uses = affix_uses(language, typed)
        return [form.stored for form in language.resolve(typed)] if uses is None else list(uses)
    lexicon, orthography = language.lexicon, language.orthography
    if not regex:
        key, table = loose_key(language), _by_loose_key(language)
        for reading in (unicodedata.normalize("NFC", typed), orthography.read(typed)):
            alike = language.forms((table.get(reading_key(key(reading))) or "").split())
            found = [f for f in alike if match == Match.loose or f.casefold() == reading.casefold()]
            if found := [f for f in found if f == f.text and not f.is_punctuation]:
                return [form.stored for form in found]
        return forms_meant(language, typed)
    fold = without_diacritics(language) if match == Match.loose else str
    test = value_test(typed, match != Match.same, fold)
    every = dict.fromkeys([*language.index.stored_forms(), *lexicon.table()])
    passing = language.forms(stored for stored in every if test(orthography.read(stored)))
    return [form.stored for form in passing if not form.is_punctuation and form == form.text]


def related_forms(
    language: Language,
    typed: str,
    match: Match | str = Match.same,
    regex: bool = False,
    exact: bool = False,
) -> dict[str, Relation]:
    """The forms meant and, unless `exact`, their relatives."""
    if not regex and (uses := affix_uses(language, typed)):
        return {} if exact else dict.fromkeys(words_with(language, uses), "whole")
    stored = forms_meant(language, typed, match, regex)
    return dict.fromkeys(stored, "form") if exact else relatives(language, stored)


def _by_loose_key(language: Language) -> SortedLines:
    store, item = language.store, language.lexicon.item

    def build(old: SortedLines | None, changed: set[str]) -> bytes:
        key, read = loose_key(language), language.orthography.read
        alike: dict[str, list[str]] = {}
        for stored in dict.fromkeys([*language.index.stored_forms(), *language.lexicon.table()]):
            alike.setdefault(reading_key(key(read(stored))), []).append(stored)
        return SortedLines.dump((name, " ".join(forms)) for name, forms in alike.items())

    def current() -> SortedLines:
        stamps = {
            name: store.stamp(name) for name in ("langs", item)
        } | language.orthography_stamps()
        derived = Derived(store, f"{language.id}.loose")
        return derived.table(stamps, build, {"index": language.index.version})

    return store.remember(("derived", language.id, "loose"), current)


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
