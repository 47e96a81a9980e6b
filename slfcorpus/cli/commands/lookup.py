"""`lookup`."""

from collections.abc import Iterator, Sequence
from typing import Annotated

import typer

from slfcorpus.cli import options
from slfcorpus.cli.output import Format, Row, count, print_rows, say, shown, table
from slfcorpus.cli.suggestions import suggest
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.language import Language
from slfcorpus.interlinear.keys import is_bookkeeping
from slfcorpus.search import lookup as search

_RELATIONS = ("parts", "variants", "senses", "wholes")
_COLUMNS = ["lang", "form", "gloss", "canonical", "count", "texts", "total", "entry", *_RELATIONS]


def lookup(
    path: options.CorpusPath,
    form: Annotated[str, typer.Argument(metavar="FORM", help="In Unicode or in keystrokes.")],
    lang: options.Lang = None,
    format: options.FormatOption = Format.table,
    limit: options.Limit = None,
    ascii: options.Ascii = False,
) -> None:
    """Print an entry with its frequency, parts, variants, senses and the words that contain it.

    Example: slf lookup sample-corpus Tag
    """
    corpus = Corpus(path)
    with corpus.reading():
        languages = options.languages(corpus, lang)
        found = [(language, search.lookup(language, form)) for language in languages]
        rows = [_row(language, each, limit, ascii) for language, each in found if each]
        if not rows:
            say(f"{form!r} is in no text and has no entry.")
            suggest(languages, form, ascii)
    print_rows(rows, _COLUMNS, format, lambda: _lines(rows))


def _row(language: Language, found: search.Lookup, limit: int | None, ascii: bool) -> Row:
    def name(form: Form) -> str:
        return form.stored if ascii else str(form)

    return {
        "lang": found.lang,
        "form": name(found.form),
        "gloss": shown(found.gloss, ascii),
        "canonical": name(found.canonical),
        "count": found.tokens,
        "texts": found.texts,
        "total": found.total,
        "entry": dict((language.lexicon.block(found.form.stored) or []) if ascii else found.entry),
        **{
            relation: [
                {"form": name(each.form), "gloss": shown(each.gloss, ascii), "count": each.tokens}
                for each in getattr(found, relation)[:limit]
            ]
            for relation in _RELATIONS
        },
    }


def _lines(rows: Sequence[Row]) -> Iterator[str]:
    for number, row in enumerate(rows):
        if number:
            yield ""
        yield f"{row['form']}  ({row['lang']})  {row['gloss'] or ''}"
        said = (pair for pair in row["entry"].items() if not is_bookkeeping(pair[0]))
        yield from (f"  {key:<4} {value}" for key, value in said if key != "id")
        if not row["entry"]:
            yield "  no entry of its own"
        if row["canonical"] != row["form"]:
            yield f"  a variant of {row['canonical']}"
        related = f"; {row['total']:,} with its relatives" * (row["total"] != row["count"])
        yield f"  {count(row['count'], 'token')} in {count(row['texts'], 'text')}{related}"
        for relation in _RELATIONS:
            if row[relation]:
                yield "Part of:" if relation == "wholes" else f"{relation.capitalize()}:"
                lines = list(table(row[relation], ["form", "gloss", "count"]))
                yield from ("  " + line for line in lines[1:])
