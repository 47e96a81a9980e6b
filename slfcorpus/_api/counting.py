"""Counting words, morphs and glosses."""

from typing import NamedTuple

from slfcorpus._api.selection import Source, only
from slfcorpus._api.sources import Metadata, Names, narrowed
from slfcorpus.corpus._arguments import at_least, expect
from slfcorpus.corpus.forms import Form
from slfcorpus.errors import ArgumentError
from slfcorpus.search import counting
from slfcorpus.search.counting import Collocations
from slfcorpus.search.lookup import _gloss_of
from slfcorpus.search.statistics import statistics as _statistics

# The names that `tokens` has for these.
_UNITS = {"word": "form", "category": "cat"}


class Count(NamedTuple):
    """One row of a frequency list: a `form` of the language `lang`, and its number of `tokens`.

    `texts` is the number of texts that it is in. `dispersion` is 1 less Gries's DP, so that 1
    means perfectly even. `gloss` is filled in where morphs are counted.
    """

    form: str
    tokens: int
    texts: int
    dispersion: float
    lang: str
    gloss: str | None


class Totals(NamedTuple):
    """The size of the language `lang`, or of the text or the speaker's part that `name` names.

    Punctuation is not counted. `hapaxes` are forms that occur once, and `glossed` counts the
    tokens that have a gloss.
    """

    name: str | None
    texts: int
    sentences: int
    tokens: int
    types: int
    hapaxes: int
    glossed: int
    lang: str


def frequencies(
    source: Source,
    by: str = "form",
    ngram: int = 1,
    *,
    match: str = "same",
    alphabetical: bool = False,
    min_count: int = 1,
    limit: int | None = None,
    lang: str | None = None,
    texts: Names = (),
    speakers: Names = (),
    metadata: Metadata = None,
    skip_judged: bool = False,
) -> list[Count]:
    """Return a frequency list, the commonest first, as `slf freq` does.

    `by` is `form`, `lemma`, `morph`, `gloss` or `cat`, and `ngram` counts runs of so many. `match`
    may be `any_case` or `loose`, to count spellings together. Languages are counted apart, and
    listed one after the other; with `limit`, the commonest of them all are listed.

    >>> import slfcorpus
    >>> top = slfcorpus.frequencies("sample-corpus", by="morph", lang="swh", limit=2)
    >>> [(row.form, row.gloss, row.tokens) for row in top]
    [('a.1', 'IND', 10), ('li', 'PST', 8)]
    """
    at_least(0, limit=limit, min_count=min_count)
    by, rows = _UNITS.get(str(by), by), []
    with narrowed(source, lang, texts, speakers, metadata, skip_judged) as (languages, scope):
        for language in languages:
            for row in counting.frequencies(
                language,
                by,
                ngram,
                scope=scope,
                alphabetical=alphabetical,
                min_count=min_count,
                match=match,
            )[:limit]:
                morph = row.form if by == "morph" and isinstance(row.form, Form) else None
                gloss = None if morph is None else _gloss_of(language, morph)
                rows.append(Count(*row, language.id, gloss))
    if limit is not None and not alphabetical:
        rows.sort(key=lambda row: -row.tokens)
    return rows[:limit]


def collocations(
    source: Source,
    node: str,
    by: str = "form",
    left: int = 3,
    right: int = 3,
    *,
    match: str = "same",
    min_count: int = 1,
    lang: str | None = None,
    texts: Names = (),
    speakers: Names = (),
    metadata: Metadata = None,
    skip_judged: bool = False,
) -> Collocations:
    """Return what stands near `node`, with association scores, as `slf colloc` does.

    The window is `left` units before it and `right` after, and `by` is as for `frequencies`. Of
    several languages, the one that has the node is taken.

    >>> import slfcorpus
    >>> found = slfcorpus.collocations("sample-corpus", "maembe", left=1, right=1)
    >>> found.node, found.collocates[0].form
    (3, 'Aliona')
    """
    expect(node, "node", str)
    with narrowed(source, lang, texts, speakers, metadata, skip_judged) as (languages, scope):
        if not languages:
            raise ArgumentError("`source` holds no text to count in")
        language = only(languages, "`source` has several languages", node)
        return counting.collocations(
            language,
            node,
            _UNITS.get(str(by), by),
            left,
            right,
            scope=scope,
            min_count=min_count,
            match=match,
        )


def statistics(
    source: Source,
    by: str = "language",
    *,
    lang: str | None = None,
    texts: Names = (),
    speakers: Names = (),
    metadata: Metadata = None,
    skip_judged: bool = False,
) -> list[Totals]:
    """Return the size of each `language`, `text` or `speaker`, as `slf stats` does.

    >>> import slfcorpus
    >>> [(row.tokens, row.glossed) for row in slfcorpus.statistics("sample-corpus", lang="swh")]
    [(34, 34)]
    """
    with narrowed(source, lang, texts, speakers, metadata, skip_judged) as (languages, scope):
        return [Totals(*row, each.id) for each in languages for row in _statistics(each, by, scope)]
