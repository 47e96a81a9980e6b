"""Finding entries, and one with its relations and its frequency."""

import unicodedata
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from slfcorpus.corpus.concordance import relatives
from slfcorpus.corpus.documents import tokens_of
from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.lexicon import Entry
from slfcorpus.corpus.records import read_value
from slfcorpus.interlinear._analyser import Analyser, tokens_in
from slfcorpus.search.affixes import _entries_typed, affix_uses
from slfcorpus.search.attributes import _Finder, _own_values
from slfcorpus.search.collation import loose_key, sort_key
from slfcorpus.search.concordance import _occurrences
from slfcorpus.search.patterns import OneOf
from slfcorpus.search.spellings import _tokens_of, related_forms


class Relative(NamedTuple):
    """A related form, its gloss, and its tokens; for a sense, also those it is a part of."""

    form: Form
    gloss: str | None
    tokens: int


class Lookup(NamedTuple):
    """What a language knows of a form: its `gloss`, the keys of its `entry`, and its relatives.

    `tokens` and `texts` count the form itself; `total` counts its relatives' tokens too. `parts`,
    `variants`, `senses` and `wholes` list `(form, gloss, tokens)`.
    """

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
    """Return what the corpus knows of a form; None if it is in no text and no entry."""
    lexicon = language.lexicon
    with language.store.reading():
        meant, uses = language.resolve(typed), affix_uses(language, typed)
        entries = [] if uses is None else [*_entries_typed(language, meant[0]), *uses]
        spellings = language.forms(entries[:1]) or meant
        form, own = spellings[0], [each.stored for each in spellings]
        family = relatives(language, own) if uses is None else related_forms(language, typed)
        parts, variants = lexicon.parts(form), lexicon.variants(form)
        senses = [s for s in lexicon.senses(form) if s.stored in family or s.stored in (uses or ())]
        counts, texts = Counter[str](), set[str]()
        test = _tokens_of(language, family, [form] if uses is None else meant)
        for location, block, found in _occurrences(language, [test]):
            tokens = [tokens_of(block)[position] for position in found]
            counts.update(tokens)
            texts.update(location.text for token in tokens if token in own)
        total, others = counts.total(), OneOf({f.stored for f in parts + variants} - family.keys())
        counts.update(tokens_of(b)[i] for _, b, at in _occurrences(language, [others]) for i in at)
        has_entry = bool(lexicon.block(form.stored))
        if not has_entry and not total and not family.keys() - own:
            return None

        def described(forms: list[Form]) -> list[Relative]:
            return [Relative(f, _gloss_of(language, f), counts[f.stored]) for f in forms]

        def with_wholes(sense: Relative) -> Relative:
            containing = lexicon.follow_back([sense.form.stored], "pp")
            return sense._replace(tokens=sum(counts[stored] for stored in containing))

        wholes = language.forms(stored for stored in family if family[stored] == "whole")
        return Lookup(
            language.id,
            form,
            _gloss_of(language, form),
            dict(Entry(lexicon, form.stored)) if has_entry else {},
            lexicon.canonical(form),
            sum(counts[stored] for stored in own),
            len(texts),
            total,
            described(parts),
            described(variants),
            list(map(with_wholes, described(senses))),
            sorted(described(wholes), key=lambda whole: -whole.tokens),
        )


def _gloss_of(language: Language, form: Form) -> str | None:
    """Return the gloss of a form's entry; failing that, the one that most of its tokens have."""
    analyse = Analyser.of(language).analyse
    own_gloss = analyse(form.stored).word_gloss
    if own_gloss or not _Finder(language).is_annotated(form.stored):
        return own_gloss
    found = _occurrences(language, [OneOf([form.stored])])
    glosses = (analyse(tokens_in(block)[i]).word_gloss for _, block, own in found for i in own)
    return next((gloss for gloss, _ in Counter(filter(None, glosses)).most_common(1)), None)


def entries_with(language: Language, wanted: str) -> list[Form]:
    """Return, sorted, the entries whose form, gloss, definition or category has this in it."""
    with language.store.reading():
        table, analyser = language.lexicon.table(), Analyser.of(language)
        loose, text = loose_key(language), unicodedata.normalize("NFC", wanted).casefold()

        def has_it(form: Form) -> bool:
            word = analyser.analyse(form.stored)
            values = [*_own_values(word, "gloss"), *_own_values(word, "cat")]
            values.append(_gloss_of(language, form) or "")
            values += [read_value(v) for key, v in table[form.stored] if "/definition" in key]
            return loose(text) in loose(form) or any(text in each.casefold() for each in values)

        forms = language.forms(table)
        return sorted(filter(has_it, forms) if text else forms, key=sort_key(language))
