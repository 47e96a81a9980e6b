"""`search`."""

from collections.abc import Iterator
from typing import Annotated

import typer

from slfcorpus._api.rows import running_text
from slfcorpus.cli import options, searching
from slfcorpus.cli.output import Format, Row, hit_count, print_rows, say, shown
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.search import fulltext
from slfcorpus.search.fulltext import Found, Highlight
from slfcorpus.search.fulltext.documents import FIELDS
from slfcorpus.width import pad

_COLUMNS = ["lang", "loc", "text", "translation", "score"]


def search(
    path: options.CorpusPath,
    words: Annotated[list[str], typer.Argument(metavar="WORDS...")],
    lang: options.Lang = None,
    within: Annotated[
        list[str] | None,
        typer.Option("--in", metavar="FIELD", help="Only translation, gloss, note or title."),
    ] = None,
    text: options.Texts = None,
    speaker: searching.Speakers = None,
    meta: searching.Metadata = None,
    to: searching.To = None,
    out: searching.Out = None,
    force: options.Force = False,
    format: options.FormatOption = Format.table,
    limit: options.Limit = None,
    ascii: options.Ascii = False,
    loose: Annotated[bool, typer.Option("--loose", help="Ignore accents.")] = False,
    skip_judged: searching.SkipJudged = False,
) -> None:
    """Search translations, glosses, notes and titles, the best hits first.

    A word finds its inflected forms too. Use "a phrase", AND, OR, NOT, brackets, a prefix*, a
    misspelling~, and a field as in gloss:water.

    Example: slf search sample-corpus 'mice OR mouse NOT king'
    """
    corpus, scope = Corpus(path), searching.scope(text, speaker, meta, skip_judged)
    with corpus.reading():
        found = fulltext.search(
            options.languages(corpus, lang),
            " ".join(words),
            fields=",".join(within).split(",") if within else FIELDS,
            scope=scope,
            limit=None if limit is None else limit + 1,
            loose=loose,
        )
        is_cut, found = limit is not None and len(found) > limit, found[:limit]
        rows = [_row(each, ascii) for each in found]
        if to or out:
            from slfcorpus.cli.examples import prepare_examples

            sentences = [each.sentence for each in found if each.sentence is not None]
            write = prepare_examples(sentences, to, out, force)
    if to or out:
        write()
    else:
        print_rows(rows, _COLUMNS, format, lambda: _lines(rows))
    say(f"{hit_count(len(found), 'best', is_cut)}." if found or is_cut else "No hits.")
    if {"and", "or", "not"} & set(" ".join(words).split()) and not found:
        say("AND, OR and NOT are written in capitals.")


def _row(found: Found, ascii: bool) -> Row:
    sentence = found.sentence
    title = found.language.txt[found.loc].title if sentence is None else None
    return {
        "lang": found.language.id,
        "loc": found.loc,
        "text": shown(title, ascii) if sentence is None else running_text(sentence, ascii),
        "translation": None if sentence is None else shown(sentence.translation, ascii),
        "score": round(found.score, 4),
        "highlights": [
            {"field": each.field, "text": shown(_bracketed(each), ascii)}
            for each in found.highlights
        ],
    }


def _bracketed(highlight: Highlight) -> str:
    text = highlight.text
    for start, end in reversed(highlight.spans):
        text = f"{text[:start]}[{text[start:end]}]{text[end:]}"
    return text


def _lines(rows: list[Row]) -> Iterator[str]:
    with_lang = len({row["lang"] for row in rows}) > 1
    places = [f"{row['lang']} " * with_lang + row["loc"] for row in rows]
    margin = max(map(len, places), default=0) + 2
    for place, row in zip(places, rows, strict=True):
        marked = [(each["field"], each["text"]) for each in row["highlights"]]
        lines = [text for field, text in marked if field == "translation"] or [row["translation"]]
        # A translation's words are usually in the glosses too.
        said = {"translation", "gloss"} if "translation" in dict(marked) else set()
        lines += [f"{field}: {text}" for field, text in marked if field not in said]
        lines = [row["text"]] * ("." in row["loc"]) + [line for line in lines if line]
        for number, line in enumerate(lines or [row["text"] or ""]):
            yield pad(place * (not number), margin) + " ".join(line.split())
