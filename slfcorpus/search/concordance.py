"""A concordance across languages: what was looked for, and the hits in the order asked."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from enum import StrEnum
from itertools import islice
from typing import NamedTuple

from slfcorpus.corpus.concordance import Hit, Relation, find, relatives
from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.records import read_value
from slfcorpus.interlinear.glossing import unglossed_positions
from slfcorpus.interlinear.keys import type_and_lang
from slfcorpus.search.collation import sort_key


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
) -> Concordance:
    """The tokens of a form, of a gloss, or of a form where it has that gloss.

    A form brings its variants, senses and wholes, unless `exact`. A gloss is found in a word's
    own entry and in those of its parts.
    """
    hits: list[Hit] = []
    included: dict[Form, Relation] = {}
    for language in languages:
        with language.store.reading():
            within = [text for text in texts if text in language.txt]
            if texts and not within:
                continue
            forms = _forms(language, form, gloss, exact)
            found: Iterable[Hit] = find(language, forms, within)
            if gloss is not None:
                found = (h for h in found if h.position not in unglossed_positions(h.sentence))
            if Order(sort) != Order.loc:
                found = sorted(found, key=_by(Order(sort), sort_key(language)))
            own = list(found if limit is None else islice(found, limit + 1))
            shown = own if limit is None else own[: max(limit - len(hits), 0)]
            included.update({hit.form: forms[hit.form.stored] for hit in shown})
            hits += own
    for text in texts:
        if languages and not any(text in language.txt for language in languages):
            raise languages[0].toc.missing(text)
    return Concordance(hits[:limit], included, limit is not None and len(hits) > limit)


def _forms(
    language: Language, form: str | None, gloss: str | None, exact: bool
) -> dict[str, Relation]:
    stored = [] if form is None else [each.stored for each in language.resolve(form)]
    if gloss is None:
        return dict.fromkeys(stored, "form") if exact else relatives(language, stored)
    glossed = entries_glossed(language, gloss)
    if form is not None:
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


def _by(
    order: Order, key: Callable[[str], tuple[str, str]]
) -> Callable[[Hit], list[tuple[str, str]]]:
    def context(hit: Hit) -> list[tuple[str, str]]:
        if order == Order.left:
            tokens = hit.sentence[: hit.position][::-1]
        else:
            tokens = hit.sentence[hit.position + (order == Order.right) :]
        return [key(token.text) for token in tokens if not token.is_punctuation]

    return context
