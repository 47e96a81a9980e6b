"""`query`."""

from typing import Annotated

import typer

from slfcorpus.cli import hits, options, searching
from slfcorpus.cli.output import Format, say
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.search import cql
from slfcorpus.search.concordance import Order


def query(
    path: options.CorpusPath,
    pattern: Annotated[str, typer.Argument(metavar="QUERY", help="In CQL.")],
    lang: options.Lang = None,
    text: options.Texts = None,
    speaker: searching.Speakers = None,
    meta: searching.Metadata = None,
    width: searching.Width = None,
    sort: searching.Sort = Order.loc,
    interlinear: searching.Interlinear = False,
    lines: options.Lines = None,
    plot: searching.Plot = False,
    tally: searching.Tally = False,
    to: searching.To = None,
    out: searching.Out = None,
    force: options.Force = False,
    format: options.FormatOption = Format.table,
    limit: options.Limit = None,
    ascii: options.Ascii = False,
    skip_judged: searching.SkipJudged = False,
) -> None:
    """Find sequences of words by their forms, morphs, glosses and categories.

    A word is "form", or tests in brackets on word, sense, lemma, morph, gloss and cat, joined by
    & | and !. A value is a regular expression for the whole; %c ignores case, %d diacritics.
    morph(form="a" & gloss="PL") is about one morph. [] is any word; ? * + {m,n} repeat; <s> and
    </s> are a sentence's edges.

    Example: slf query sample-corpus '[gloss="PL"] []{0,2} [gloss!="PL"]' --lang swh
    """
    corpus, scope = Corpus(path), searching.scope(text, speaker, meta, skip_judged)
    view = hits.View(format, ascii, width, interlinear, lines, plot, tally, to, out, force, limit)
    with corpus.reading():
        found = cql.query(
            options.languages(corpus, lang), pattern, scope=scope, sort=sort, limit=view.most_hits
        )
        show = hits.prepare(found.hits, view)
    show()
    say(hits.summary(found) if found.hits or found.is_cut else "No hits.")
