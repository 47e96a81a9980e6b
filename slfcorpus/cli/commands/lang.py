"""`lang`."""

from typing import Annotated

import typer

from slfcorpus.cli import options
from slfcorpus.cli.changes import changing, done, settings
from slfcorpus.cli.output import Format, print_rows
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.maintain.languages import remove_language, set_language

app = typer.Typer(
    help="List, add, change and remove languages.\n\nExample: slf lang list sample-corpus"
)

LangId = Annotated[str, typer.Argument(metavar="ID", help="The language's ID.")]
Name = Annotated[str | None, typer.Option(help="The language's name.")]
Rom = Annotated[str | None, typer.Option(metavar="NAME", help="Its romanization.")]


@app.command("list")
def list_(path: options.CorpusPath, format: options.FormatOption = Format.table) -> None:
    """List the languages and their keys.

    Example: slf lang list sample-corpus
    """
    corpus = Corpus(path)
    with corpus.reading():
        entries = [dict(language.metadata) for language in corpus.values()]
    columns = list(dict.fromkeys(["id", "name", *(key for entry in entries for key in entry)]))
    print_rows([{key: entry.get(key) for key in columns} for entry in entries], columns, format)


@app.command()
def add(
    path: options.FolderPath,
    lang: LangId,
    fields: options.Settings = None,
    name: Name = None,
    rom: Rom = None,
    dry_run: options.DryRun = False,
) -> None:
    """Add a language.

    Example: slf lang add sample-corpus bar --name Bavarian --rom german
    """
    with changing(Corpus(path, create=True), dry_run) as corpus:
        set_language(corpus.add(lang), settings(fields, "name=Ottawa", name=name, rom=rom))
    done(f"Added the language {lang}.", dry_run)


@app.command("set")
def set_(
    path: options.FolderPath,
    lang: LangId,
    fields: options.Settings = None,
    name: Name = None,
    rom: Rom = None,
    force: Annotated[
        bool, typer.Option("--force", help="Take a romanization that reads stored forms otherwise.")
    ] = False,
    dry_run: options.DryRun = False,
) -> None:
    """Set a language's keys: name, rom, letters, punctuation, alphabet, remarks, capitals.

    Example: slf lang set sample-corpus bar "letters='"
    """
    with changing(path, dry_run) as corpus:
        given = options.some(settings(fields, "name=Ottawa", name=name, rom=rom))
        set_language(corpus[lang], given, force)
    done(f"Changed the language {lang}.", dry_run)


@app.command()
def remove(
    path: options.FolderPath,
    lang: LangId,
    force: Annotated[
        bool, typer.Option("--force", help="Remove its texts and entries too.")
    ] = False,
    dry_run: options.DryRun = False,
) -> None:
    """Remove a language.

    Example: slf lang remove sample-corpus bar
    """
    with changing(path, dry_run) as corpus:
        remove_language(corpus[lang], force)
    done(f"Removed the language {lang}. `slf undo` brings it back.", dry_run)
