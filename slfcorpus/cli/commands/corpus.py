"""`init`, `info` and `index`."""

from typing import Annotated

import typer

from slfcorpus.cli import options
from slfcorpus.cli.changes import changing, done
from slfcorpus.cli.output import Format, count, print_json, print_rows, say
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.language import Size
from slfcorpus.errors import UsageError


def init(
    path: options.FolderPath,
    lang: Annotated[str | None, typer.Option(metavar="ID", help="Add this language.")] = None,
    name: Annotated[str | None, typer.Option(help="The language's name.")] = None,
    dry_run: options.DryRun = False,
) -> None:
    """Make an empty corpus.

    Example: slf init fieldwork --lang otw --name Ottawa
    """
    if name and not lang:
        raise UsageError("--name needs --lang")
    Corpus.init(path, lang, name, dry_run)
    say(
        f"Would make the corpus {path}."
        if dry_run
        else f"Made the corpus {path}. Add texts with `slf import`."
    )


def info(
    path: options.CorpusPath, lang: options.Lang = None, format: options.FormatOption = Format.table
) -> None:
    """Count each language's texts, sentences, words and entries.

    Example: slf info sample-corpus
    """
    corpus = Corpus(path)
    with corpus.reading():
        rows = [
            {"id": each.id, "name": each.name, **each.size()._asdict()}
            for each in options.languages(corpus, lang)
        ]
    if format == Format.json:
        print_json({"languages": rows})
    else:
        print_rows(rows, ["id", "name", *Size._fields], format)


def index(
    path: options.FolderPath,
    lang: options.Lang = None,
    word_locations: Annotated[
        bool,
        typer.Option("--word-locations", help="Write text.sentence.word, which Selkie needs."),
    ] = False,
    dry_run: options.DryRun = False,
) -> None:
    """Write the token index anew. Lookups keep it current by themselves.

    Example: slf index sample-corpus --lang deu
    """
    with changing(path, dry_run, preview=False) as corpus:
        sizes = {}
        for language in options.languages(corpus, lang):
            sizes[language.id] = language.index.rebuild(word_locations)
    for name, size in sizes.items():
        done(f"Indexed {count(size, 'form')} of {name}.", dry_run)
