"""`conc`."""

from typing import Annotated

import typer

from slfcorpus.cli import options
from slfcorpus.cli.kwic import clip, kwic_lines
from slfcorpus.cli.output import (
    Format,
    Row,
    count,
    print_lines,
    print_rows,
    say,
    shown,
    terminal_width,
)
from slfcorpus.cli.suggestions import suggest
from slfcorpus.corpus.concordance import Hit
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.errors import UsageError
from slfcorpus.search.concordance import Concordance, Order, concordance

_COLUMNS = ["lang", "loc", "left", "match", "right", "translation"]
_HEADINGS = {"canonical": "canonical form", "variant": "variants", "sense": "senses"}
_MOST_NAMED = 25


def conc(
    path: options.CorpusPath,
    form: Annotated[
        str | None, typer.Argument(metavar="[FORM]", help="In Unicode or in keystrokes.")
    ] = None,
    lang: options.Lang = None,
    gloss: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Find a gloss: PL is in 3.PL, not in PLACE.")
    ] = None,
    exact: Annotated[
        bool, typer.Option("--exact", help="Leave out variants, senses and containing words.")
    ] = False,
    text: options.Texts = None,
    width: Annotated[
        int | None, typer.Option(min=0, metavar="N", help="Columns of context on each side.")
    ] = None,
    sort: Annotated[Order, typer.Option(case_sensitive=False, help="The order.")] = Order.loc,
    interlinear: Annotated[
        bool, typer.Option("--interlinear", help="Show each hit with its morphs and glosses.")
    ] = False,
    lines: options.Lines = None,
    format: options.FormatOption = Format.table,
    limit: options.Limit = None,
    ascii: options.Ascii = False,
) -> None:
    """Show a form or a gloss in context, with its variants, senses and containing words.

    Example: slf conc sample-corpus Tag
    """
    if not form and not gloss:
        raise UsageError("there is nothing to look for", remedy="Give a FORM, or --gloss.")
    corpus = Corpus(path)
    with corpus.reading():
        languages = options.languages(corpus, lang)
        found = concordance(
            languages, form, gloss=gloss, exact=exact, texts=text or (), sort=sort, limit=limit
        )
        if not found.hits and not found.is_cut:
            say(f"No hits for {form!r}." if gloss is None else f"No hits for the gloss {gloss!r}.")
            if form and (exact or text or gloss) and concordance(languages, form, limit=1).hits:
                say("It does have hits without --exact, --text and --gloss.")
            elif form:
                suggest(languages, form, ascii)
        with_lang = len({hit.lang for hit in found.hits}) > 1
        detailed = _interlinear(found.hits, lines, with_lang, ascii) if interlinear or lines else []
    mark = "..." if ascii else "…"
    rows = [_row(hit, ascii, None if format == Format.table else width) for hit in found.hits]
    if detailed and format == Format.table:
        print_lines(detailed)
    else:
        print_rows(rows, _COLUMNS, format, lambda: kwic_lines(rows, width, with_lang, mark))
    if found.hits:
        say(_summary(found, ascii, gloss is not None))


def _row(hit: Hit, ascii: bool, width: int | None) -> Row:
    left = hit.sentence.join(0, hit.position, ascii)
    right = hit.sentence.join(hit.position + 1, None, ascii)
    return {
        "lang": hit.lang,
        "loc": str(hit.loc),
        "left": left if width is None else clip(left, width, True, ""),
        "match": hit.form.stored if ascii else hit.match,
        "right": right if width is None else clip(right, width, False, ""),
        "translation": shown(hit.translation, ascii),
    }


def _interlinear(hits: list[Hit], lines: str | None, with_lang: bool, ascii: bool) -> list[str]:
    from slfcorpus.cli.interlinear import Display, labelled, parse_rows
    from slfcorpus.interlinear.extracting import Reader

    readers = {each: Reader(each, "known") for each in {hit.sentence.language for hit in hits}}
    displays = [
        (
            f"{hit.lang} " * with_lang + str(hit.loc),
            Display(hit.sentence, readers[hit.sentence.language].phrase(hit.sentence), ascii),
            hit.position,
        )
        for hit in hits
    ]
    rows = parse_rows(lines, [hit.sentence for hit in hits])
    return list(labelled(displays, rows, terminal_width()))


def _summary(found: Concordance, ascii: bool, by_gloss: bool) -> str:
    texts = count(len({(hit.lang, hit.loc.text) for hit in found.hits}), "text")
    summary = f"{'The first ' * found.is_cut}{count(len(found.hits), 'hit')} in {texts}."
    for relation in ("form", "canonical", "variant", "sense", "whole"):
        names = [f.stored if ascii else f for f, how in found.included.items() if how == relation]
        if names and (relation != "form" or by_gloss):
            more = f" and {len(names) - _MOST_NAMED:,} more" * (len(names) > _MOST_NAMED)
            heading = _HEADINGS.get(
                relation, "words with it as a part" if relation == "whole" else "words"
            )
            summary += f"\nIncluded {heading}: {', '.join(names[:_MOST_NAMED])}{more}"
    return summary
