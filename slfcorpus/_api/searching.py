"""Finding words, patterns and translations."""

from collections.abc import Iterable

from slfcorpus._api.selection import Source, owner
from slfcorpus._api.sources import Metadata, Names, chosen, narrowed, strings
from slfcorpus.corpus._arguments import expect
from slfcorpus.corpus.concordance import Hit
from slfcorpus.errors import ArgumentError
from slfcorpus.search import concordance as _concordance
from slfcorpus.search.fulltext import Found, search
from slfcorpus.search.fulltext.documents import FIELDS
from slfcorpus.search.lookup import Lookup
from slfcorpus.search.lookup import lookup as _lookup


def concordance(
    source: Source,
    form: str | None = None,
    *,
    gloss: str | None = None,
    exact: bool = False,
    match: str = "same",
    regex: bool = False,
    sort: str = "loc",
    limit: int | None = None,
    lang: str | None = None,
    texts: Names = (),
    speakers: Names = (),
    metadata: Metadata = None,
    skip_judged: bool = False,
) -> list[Hit]:
    """Return the hits of a form, an affix such as `wa-`, a phrase or a gloss, as `slf conc` does.

    A form brings its variants, senses, allomorphs and the words that it is a part of, unless
    `exact`. With both `form` and `gloss`, the form is found where it has that gloss. `match` is
    `same`, `any_case` or `loose`, and with `regex` the form is a regular expression. `sort` is
    `loc`, `left`, `match` or `right`.

    >>> import slfcorpus
    >>> corpus = slfcorpus.Corpus("sample-corpus")
    >>> [hit.match for hit in slfcorpus.concordance(corpus["deu"].txt["3"], "Tag")]
    ['Tages', 'Tag']
    >>> slfcorpus.concordance(corpus, gloss="SG-child", limit=1)
    [<Hit swh 1.1: [Mtoto] alipanda mti.>]
    """
    if form is None and gloss is None:
        raise ArgumentError("there is nothing to look for", remedy="Give `form` or `gloss`.")
    expect(form, "form", str, type(None))
    expect(gloss, "gloss", str, type(None))
    with narrowed(source, lang, texts, speakers, metadata, skip_judged) as (languages, scope):
        return _concordance.concordance(
            languages,
            form,
            gloss=gloss,
            exact=exact,
            sort=sort,
            limit=limit,
            match=match,
            regex=regex,
            scope=scope,
        ).hits


def query(
    source: Source,
    cql: str,
    *,
    sort: str = "loc",
    limit: int | None = None,
    lang: str | None = None,
    texts: Names = (),
    speakers: Names = (),
    metadata: Metadata = None,
    skip_judged: bool = False,
) -> list[Hit]:
    """Return the hits of a pattern in CQL, as `slf query` does.

    >>> import slfcorpus
    >>> slfcorpus.query("sample-corpus", '[gloss="3PL"] [gloss="PL"]')
    [<Hit swh 1.9: Sasa [wana miti] mingi.>]
    """
    from slfcorpus.search.cql import query

    expect(cql, "cql", str)
    with narrowed(source, lang, texts, speakers, metadata, skip_judged) as (languages, scope):
        return query(languages, cql, scope=scope, sort=sort, limit=limit).hits


def fulltext(
    source: Source,
    words: str,
    *,
    fields: str | Iterable[str] = FIELDS,
    loose: bool = False,
    limit: int | None = None,
    lang: str | None = None,
    texts: Names = (),
    speakers: Names = (),
    metadata: Metadata = None,
    skip_judged: bool = False,
) -> list[Found]:
    """Return the sentences with these words in their `fields`, best first, as `slf search` does.

    With `loose`, accents are ignored.

    >>> import slfcorpus
    >>> slfcorpus.fulltext("sample-corpus", "climbing", lang="swh")[0].sentence.translation
    'A child climbed a tree.'
    """
    expect(words, "words", str)
    with narrowed(source, lang, texts, speakers, metadata, skip_judged) as (languages, scope):
        return search(
            languages,
            words,
            fields=strings(fields, "fields") or FIELDS,
            scope=scope,
            limit=limit,
            loose=loose,
        )


def lookup(source: Source, form: str, *, lang: str | None = None) -> list[Lookup]:
    """Return a form's entry, frequency and relatives in each language that has it.

    This is `slf lookup`. A text as `source` stands for its language.

    >>> import slfcorpus
    >>> [found] = slfcorpus.lookup("sample-corpus", "Tag")
    >>> found.gloss, found.tokens, found.total
    ('day', 2, 5)
    """
    expect(form, "form", str)
    languages = dict.fromkeys(map(owner, chosen(source, lang)))
    return [found for language in languages if (found := _lookup(language, form))]
