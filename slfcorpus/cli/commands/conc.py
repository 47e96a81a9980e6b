"""`conc`."""

from functools import partial
from typing import Annotated

import typer

from slfcorpus.cli import hits, options, searching
from slfcorpus.cli.output import Format, say
from slfcorpus.cli.suggestions import suggest
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.language import Language
from slfcorpus.errors import UsageError, _listed
from slfcorpus.search.concordance import Concordance, Order, concordance
from slfcorpus.search.spellings import Match, with_punctuation

_HEADINGS = {
    "form": "words",
    "canonical": "canonical form",
    "variant": "variants",
    "sense": "senses",
    "allomorph": "allomorphs",
    "whole": "words with it as a part",
}
_MOST_NAMED = 25


def conc(
    path: options.CorpusPath,
    form: Annotated[
        str | None,
        typer.Argument(metavar="[FORM]", help="A form or a phrase, in Unicode or keystrokes."),
    ] = None,
    lang: options.Lang = None,
    gloss: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Find a gloss: PL is in 3.PL, not in PLACE.")
    ] = None,
    exact: Annotated[
        bool, typer.Option("--exact", help="Leave out variants, senses and containing words.")
    ] = False,
    text: options.Texts = None,
    width: searching.Width = None,
    sort: searching.Sort = Order.loc,
    interlinear: searching.Interlinear = False,
    lines: options.Lines = None,
    format: options.FormatOption = Format.table,
    limit: options.Limit = None,
    ascii: options.Ascii = False,
    more: Annotated[
        list[str] | None, typer.Argument(metavar="[MORE]...", help="The rest of a phrase.")
    ] = None,
    loose: searching.Loose = False,
    ignore_case: searching.IgnoreCase = False,
    regex: Annotated[
        bool, typer.Option("--regex", help="Each form is a pattern for a whole word or morph.")
    ] = False,
    speaker: searching.Speakers = None,
    meta: searching.Metadata = None,
    plot: searching.Plot = False,
    tally: searching.Tally = False,
    to: searching.To = None,
    out: searching.Out = None,
    force: options.Force = False,
    skip_judged: searching.SkipJudged = False,
) -> None:
    """Show a form, a phrase or a gloss in context, with variants, senses and containing words.

    Example: slf conc sample-corpus Tag
    """
    form = " ".join(filter(None, [form, *(more or ())])) or None
    if not form and not gloss:
        raise UsageError("there is nothing to look for", remedy="Give a FORM, or --gloss.")
    corpus, scope = Corpus(path), searching.scope(text, speaker, meta, skip_judged)
    match = searching.match(loose, ignore_case)
    view = hits.View(format, ascii, width, interlinear, lines, plot, tally, to, out, force, limit)
    with corpus.reading():
        languages = options.languages(corpus, lang)
        search = partial(concordance, languages, form, match=match, regex=regex)
        found = search(gloss=gloss, exact=exact, sort=sort, limit=view.most_hits, scope=scope)
        if not found.hits and not found.is_cut:
            say(f"No hits for {form!r}." if gloss is None else f"No hits for the gloss {gloss!r}.")
            if form and (exact or any(scope) or gloss) and search(limit=1).hits:
                say("It does have hits without --exact, --gloss and the options that narrow it.")
            elif form and not (regex or loose) and search(limit=1, match=Match.loose).hits:
                suggest(languages, form, ascii)
                say("It does have hits with --loose, which ignores case and diacritics.")
            elif form and "*" in form and not regex:
                say("For a pattern, use --regex, where .* is any letters.")
            elif form and not regex:
                suggest(languages, form, ascii, match)
        elif form and loose and not regex:
            suggest(languages, form, ascii, match)
        if form and not regex and not loose:
            _warn_of_punctuation(languages, form, ascii)
        show = hits.prepare(found.hits, view)
    show()
    if found.hits:
        say(_summary(found, ascii, bool(gloss or regex or match != Match.same)))


def _warn_of_punctuation(languages: list[Language], form: str, ascii: bool) -> None:
    for language in languages:
        if missed := with_punctuation(language, form):
            names = " ".join(each.stored if ascii else each for each in missed)
            say(f"warning: not included, since punctuation is typed on to them: {names}")
            say("`slf check --fix` puts the space in.")


def _summary(found: Concordance, ascii: bool, name_words: bool) -> str:
    summary = hits.summary(found)
    for relation, heading in _HEADINGS.items():
        names = [f.stored if ascii else f for f, how in found.included.items() if how == relation]
        if names and (relation != "form" or name_words):
            summary += f"\nIncluded {heading}: {_listed(names, _MOST_NAMED)}"
    return summary
