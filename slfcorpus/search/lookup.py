"""An entry with its relations and its frequency."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from slfcorpus.corpus.concordance import find, relatives
from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.lexicon import Entry
from slfcorpus.interlinear.extracting import Reader
from slfcorpus.interlinear.leipzig import word_gloss


class Relative(NamedTuple):
    """A related form, its gloss, and its tokens; for a sense, also those it is a part of."""

    form: Form
    gloss: str | None
    tokens: int


class Lookup(NamedTuple):
    """`tokens` and `texts` count the form itself; `total` counts its relatives' tokens too."""

    lang: str
    form: Form
    gloss: str | None
    entry: Mapping[str, str]
    canonical: Form
    tokens: int
    texts: int
    total: int
    parts: list[Relative]
    variants: list[Relative]
    senses: list[Relative]
    wholes: list[Relative]


def lookup(language: Language, typed: str) -> Lookup | None:
    """What the corpus knows of a form; None if it is in no text and no entry."""
    lexicon = language.lexicon
    with language.store.reading():
        spellings = language.resolve(typed)
        form, own = spellings[0], [each.stored for each in spellings]
        family = relatives(language, own)
        parts = lexicon.parts(form)
        hits = list(find(language, {*family, *(part.stored for part in parts)}))
        counts = Counter(hit.form.stored for hit in hits)
        has_entry = bool(lexicon.block(form.stored))
        total = sum(counts[stored] for stored in family)
        if not has_entry and not total and len(family) == len(own):
            return None
        reader = Reader(language)

        def described(forms: list[Form]) -> list[Relative]:
            return [Relative(f, word_gloss(reader.word(f)), counts[f.stored]) for f in forms]

        def with_wholes(sense: Relative) -> Relative:
            containing = lexicon.follow_back([sense.form.stored], "pp")
            return sense._replace(tokens=sum(counts[stored] for stored in containing))

        wholes = language.forms(stored for stored in family if family[stored] == "whole")
        return Lookup(
            language.id,
            form,
            word_gloss(reader.word(form)),
            dict(Entry(lexicon, form.stored)) if has_entry else {},
            lexicon.canonical(form),
            sum(counts[stored] for stored in own),
            len({hit.loc.text for hit in hits if hit.form.stored in own}),
            total,
            described(parts),
            described(lexicon.variants(form)),
            list(map(with_wholes, described(lexicon.senses(form)))),
            sorted(described(wholes), key=lambda whole: -whole.tokens),
        )
