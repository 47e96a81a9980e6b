"""A concordance across languages: what was looked for, and the hits in the order asked."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import StrEnum
from functools import cache
from itertools import islice, product
from typing import NamedTuple

from slfcorpus.corpus._arguments import at_least, choice
from slfcorpus.corpus.concordance import Hit, Relation, _blocks_at, relatives
from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.location import Location
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.errors import UsageError
from slfcorpus.interlinear._analyser import Analyser, stored_form, tokens_in
from slfcorpus.interlinear._analysis import annotation
from slfcorpus.interlinear.model import GLOSS
from slfcorpus.search.attributes import _Finder, _values
from slfcorpus.search.collation import sort_key
from slfcorpus.search.patterns import OneOf, Series, Token
from slfcorpus.search.scope import EVERYTHING, Scope
from slfcorpus.search.spellings import Match, _tokens_typed, forms_meant, phrase_words
from slfcorpus.store.blocks import Block


class Order(StrEnum):
    """The order of hits: by location, or by the words left of, in or right of the match."""

    loc = "loc"
    left = "left"
    match = "match"
    right = "right"


class Concordance(NamedTuple):
    """The `hits` of a search, and whether `limit` cut some off, as `is_cut`.

    `included` has each form among the hits, with how it is related to what was looked for.
    """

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
    """Find the tokens of a form or a phrase, of a gloss, or of a form where it has that gloss.

    A form brings its variants, senses, allomorphs and wholes, unless `exact`. A gloss is found
    in a word's gloss line, in its own gloss and in those of its parts.
    """
    scope = scope._replace(texts=[*texts, *scope.texts])
    match = choice(Match, match, "match")

    def find_in(language: Language) -> tuple[Iterable[Hit], list[OneOf]]:
        words = [] if form is None else phrase_words(language, form, regex)
        tests = [_tokens_typed(language, w, match, regex, exact and gloss is None) for w in words]
        if len(tests) > 1:
            if gloss is not None:
                message = "a gloss goes with one form, not a phrase"
                raise UsageError(message, remedy="Use `slf query`.")
            from slfcorpus.search.matching import matches

            return matches(language, Series(tuple(map(Token, tests))), scope), tests
        if gloss is not None:
            meant = forms_meant(language, words[0], match, regex) if words else None
            tests.append(_tokens_glossed(language, gloss, meant, exact))
        found = _occurrences(language, tests, scope) if tests else ()
        sentences = ((Sentence(language, at, block), own) for at, block, own in found)
        return (Hit(s, position) for s, positions in sentences for position in positions), tests

    return gather(languages, find_in, scope, sort, limit)


def gather(
    languages: Sequence[Language],
    find_in: Callable[[Language], tuple[Iterable[Hit], list[OneOf]]],
    scope: Scope,
    sort: Order | str,
    limit: int | None,
) -> Concordance:
    """Sort and cut the hits that `find_in` gives for each language, with the tests they passed."""
    order, hits, included = choice(Order, sort, "sort"), list[Hit](), dict[Form, Relation]()
    at_least(0, limit=limit)
    scope.check(languages)
    for language in languages:
        with language.store.reading():
            found, tests = find_in(language)
            if order != Order.loc:
                found = sorted(found, key=by_context(order, language))
            own = list(found if limit is None else islice(found, limit + 1))
            shown = own if limit is None else own[: max(limit - len(hits), 0)]
            for hit, test in product(shown, tests):
                for token in tokens_in(hit.sentence.block)[hit.position : hit.end]:
                    if stored_form(token) in test.stored and (how := test.relation(token)):
                        included[language.form(stored_form(token))] = how
            hits += own
    return Concordance(hits[:limit], included, limit is not None and len(hits) > limit)


def _occurrences(
    language: Language, tests: Sequence[OneOf], scope: Scope = EVERYTHING
) -> Iterator[tuple[Location, Block, list[int]]]:
    """Yield the sentences, as stored, that have tokens passing every test, and their positions."""
    forms = set(tests[0].stored).intersection(*(test.stored for test in tests[1:]))
    passes = cache(lambda t: stored_form(t) in forms and all(test.relation(t) for test in tests))
    locations = language.index.locations(forms)
    for location, block in _blocks_at(language, locations, scope.text_ids(language)):
        positions = [i for i, token in enumerate(tokens_in(block)) if passes(token)]
        if positions and scope.admits(language, location.text, block):
            yield location, block, positions


def _tokens_glossed(language: Language, gloss: str, meant: list[str] | None, exact: bool) -> OneOf:
    """Return the test for the tokens that have this gloss; with `meant`, on one of those forms."""
    has_it, analyse = _gloss_test(gloss), Analyser.of(language).analyse
    family = {name for name, how in relatives(language, meant or ()).items() if how != "whole"}

    @cache
    def relation(token: str) -> Relation | None:
        word = analyse(token)
        parts = (each for each in (word, *word.parts) if each.sense.stored in family)
        units = [word] if meant is None else parts
        if not any(has_it(value) for unit in units for value in _values(unit, "gloss")):
            return None
        if word.gloss != gloss and not any(has_it(i.value) for i in annotation(word, GLOSS)):
            return None if exact else "whole"
        return "form" if word.canonical == word.sense else None if exact else "variant"

    return OneOf(_Finder(language).forms_where("gloss", has_it), relation)


def _gloss_test(gloss: str) -> Callable[[str], bool]:
    """Return whether a value has this gloss in it: `PL` is in `3.PL` and `3PL`, not in `PLACE`."""
    wanted = unicodedata.normalize("NFC", gloss.strip())
    letter = r"[^\W\d_]|[\u0300-\u036f]"
    before = r"\d" if wanted[:1].isdigit() else letter
    after = r"\d" if wanted[-1:].isdigit() else letter
    pattern = re.compile(f"(?<!{before}){re.escape(wanted)}(?!{after})")
    return lambda value: bool(wanted and pattern.search(value))


def by_context(order: Order, language: Language) -> Callable[[Hit], list[tuple[str, str]]]:
    """Return a sort key: the words from the match outward, in the language's alphabet."""
    key = cache(sort_key(language))

    def context(hit: Hit) -> list[tuple[str, str]]:
        if order == Order.left:
            tokens = hit.sentence[: hit.position][::-1]
        else:
            tokens = hit.sentence[hit.end if order == Order.right else hit.position :]
        return [key(token.text) for token in tokens if not token.is_punctuation]

    return context
