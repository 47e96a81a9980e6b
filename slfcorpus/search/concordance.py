"""A concordance across languages: what was looked for, and the hits in the order asked."""

import re
import unicodedata
from collections import ChainMap
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from enum import StrEnum
from functools import cache
from itertools import islice
from typing import NamedTuple

from slfcorpus.corpus.concordance import Hit, Relation, relatives, sentences_at
from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.records import read_value
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.errors import UsageError
from slfcorpus.interlinear.glossing import unglossed_positions
from slfcorpus.interlinear.keys import type_and_lang
from slfcorpus.search.collation import sort_key
from slfcorpus.search.scope import EVERYTHING, Scope
from slfcorpus.search.spellings import Match, forms_meant, phrase_words, related_forms


class Order(StrEnum):
    loc = "loc"
    left = "left"
    match = "match"
    right = "right"


class Concordance(NamedTuple):
    """The hits, the forms searched that occur (with how each is related), and if hits were cut."""

    hits: list[Hit]
    included: dict[Form, Relation]
    is_cut: bool


def concordance(
    languages: Sequence[Language],
    form: str | None = None,
    *,
    gloss: str | None = None,
    exact: bool = False,
    texts: Sequence[str] = (),
    sort: Order | str = Order.loc,
    limit: int | None = None,
    match: Match | str = Match.same,
    regex: bool = False,
    scope: Scope = EVERYTHING,
) -> Concordance:
    """The tokens of a form or a phrase, of a gloss, or of a form where it has that gloss.

    A form brings its variants, senses and wholes, unless `exact`. A gloss is found in a word's
    own entry and in those of its parts.
    """
    scope = scope._replace(texts=[*texts, *scope.texts])

    def find_in(language: Language) -> tuple[Iterable[Hit], Mapping[str, Relation]]:
        words = [] if form is None else phrase_words(language, form, regex)
        each = [
            related_forms(language, word, match, regex, exact and gloss is None) for word in words
        ]
        if len(each) < 2:
            forms = each[0] if each else {}
            if gloss is not None:
                parts = forms_meant(language, words[0], match, regex) if words else None
                glossed = _glossed(language, parts, gloss, exact)
                forms = {name: how for name, how in glossed.items() if not words or name in forms}
            sentences = sentences_at(
                language, language.index.locations(forms), scope.text_ids(language)
            )
            return _tokens(sentences, forms, scope, gloss is not None), forms
        if gloss is not None:
            raise UsageError("a gloss goes with one form, not a phrase", remedy="Use `slf query`.")
        from slfcorpus.search import matching, patterns

        phrase = patterns.Series(tuple(patterns.Token(patterns.OneOf(forms)) for forms in each))
        return matching.matches(language, phrase, scope), ChainMap(*each)

    return gather(languages, find_in, scope, sort, limit)


def gather(
    languages: Sequence[Language],
    find_in: Callable[[Language], tuple[Iterable[Hit], Mapping[str, Relation]]],
    scope: Scope,
    sort: Order | str,
    limit: int | None,
) -> Concordance:
    """The hits that `find_in` gives for each language, sorted and cut."""
    scope.check(languages)
    hits: list[Hit] = []
    included: dict[Form, Relation] = {}
    for language in languages:
        with language.store.reading():
            found, forms = find_in(language)
            if Order(sort) != Order.loc:
                found = sorted(found, key=by_context(Order(sort), language))
            own = list(found if limit is None else islice(found, limit + 1))
            shown = own if limit is None else own[: max(limit - len(hits), 0)]
            tokens = (token for hit in shown for token in hit.sentence[hit.position : hit.end])
            included.update({t: forms[t.stored] for t in tokens if t.stored in forms})
            hits += own
    return Concordance(hits[:limit], included, limit is not None and len(hits) > limit)


def _tokens(
    sentences: Iterable[Sentence], forms: Collection[str], scope: Scope, if_glossed: bool
) -> Iterator[Hit]:
    for sentence in sentences:
        if scope.admits(sentence.language, sentence.location.text, sentence.block):
            unglossed = unglossed_positions(sentence) if if_glossed else ()
            for position, token in enumerate(sentence):
                if token.stored in forms and position not in unglossed:
                    yield Hit(sentence, position)


def _glossed(
    language: Language, stored: list[str] | None, gloss: str, exact: bool
) -> dict[str, Relation]:
    glossed = entries_glossed(language, gloss)
    if stored is not None:
        senses = relatives(language, stored)
        glossed = [name for name in glossed if senses.get(name, "whole") != "whole"]
    return dict.fromkeys(glossed, "form") if exact else relatives(language, glossed, senses=False)


def entries_glossed(language: Language, gloss: str) -> list[str]:
    """The stored forms whose gloss has this one in it: `PL` is in `3.PL` and `3PL`, not `PLACE`."""
    wanted = unicodedata.normalize("NFC", gloss.strip())
    letter = r"[^\W\d_]|[\u0300-\u036f]"
    before = r"\d" if wanted[:1].isdigit() else letter
    after = r"\d" if wanted[-1:].isdigit() else letter
    pattern = re.compile(f"(?<!{before}){re.escape(wanted)}(?!{after})")
    return [
        name
        for name, block in language.lexicon.table().items()
        if wanted
        and any(type_and_lang(k)[0] == "g" and pattern.search(read_value(v)) for k, v in block)
    ]


def by_context(order: Order, language: Language) -> Callable[[Hit], list[tuple[str, str]]]:
    """A sort key: the words from the match outward, in the language's alphabet."""
    key = cache(sort_key(language))

    def context(hit: Hit) -> list[tuple[str, str]]:
        if order == Order.left:
            tokens = hit.sentence[: hit.position][::-1]
        else:
            tokens = hit.sentence[hit.end if order == Order.right else hit.position :]
        return [key(token.text) for token in tokens if not token.is_punctuation]

    return context
