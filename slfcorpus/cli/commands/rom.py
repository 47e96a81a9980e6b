"""`rom`."""

import sys
import unicodedata
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from slfcorpus.cli import options
from slfcorpus.cli.changes import changing, done, settings
from slfcorpus.cli.output import Format, count, print_lines, print_rows, report
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.escapes import unescape
from slfcorpus.corpus.romanization import Romanization
from slfcorpus.errors import UsageError
from slfcorpus.maintain.languages import add_keys, read_keys
from slfcorpus.store.decoding import decode as decode_bytes

app = typer.Typer(
    help="List, extend and apply romanizations.\n\nExample: slf rom list sample-corpus"
)

Name = Annotated[str, typer.Argument(metavar="NAME", help="A romanization, or a language's ID.")]
Words = Annotated[
    list[str] | None, typer.Argument(metavar="[TEXT]...", help="Else standard input is read.")
]


def _named(path: Path, name: str) -> Romanization:
    corpus = Corpus(path)
    is_language = name not in corpus.roms and name in corpus
    return corpus[name].romanization if is_language else corpus.roms[name]


@app.command("list")
def list_(path: options.CorpusPath, format: options.FormatOption = Format.table) -> None:
    """List the romanizations, and the languages that use each.

    Example: slf rom list sample-corpus
    """
    corpus = Corpus(path)
    with corpus.reading():
        used = {n: each.metadata.get("rom", "").removesuffix(".rom") for n, each in corpus.items()}
        rows = [
            {"name": name, "keys": len(table), "languages": [n for n in used if used[n] == name]}
            for name, table in corpus.roms.items()
        ]
    print_rows(rows, ["name", "keys", "languages"], format)


@app.command()
def show(
    path: options.CorpusPath,
    name: Name,
    format: options.FormatOption = Format.table,
    limit: options.Limit = None,
) -> None:
    """List a romanization's keys.

    Example: slf rom show sample-corpus german
    """
    rows = [
        {"key": key, "value": value, "codes": [f"U+{ord(char):04X}" for char in value]}
        for key, value in _named(path, name).items()
    ]
    print_rows(rows[:limit], ["key", "value", "codes"], format)


@app.command()
def add(
    path: options.FolderPath,
    name: Annotated[str, typer.Argument(metavar="NAME", help="A new or existing romanization.")],
    file: Annotated[
        Path | None, typer.Argument(metavar="[FILE]", help="Lines of keystrokes and their value.")
    ] = None,
    key: Annotated[
        list[str] | None, typer.Option(metavar="KEYS=VALUE", help="One key; may repeat.")
    ] = None,
    encoding: options.Encoding = None,
    force: Annotated[
        bool, typer.Option("--force", help="Add keys that make stored forms read otherwise.")
    ] = False,
    dry_run: options.DryRun = False,
) -> None:
    """Make a romanization, or add keys to one.

    Example: slf rom add sample-corpus german --key "e'=é"
    """
    keys, problems = read_keys(file, encoding) if file else ({}, [])
    keys.update({k: unescape(value) for k, value in settings(key, "--key s^=š").items()})
    if not keys or not all(keys.values()):
        raise UsageError("a key or a value is missing", remedy="Give a FILE, or --key s^=š.")
    report(problems)
    with changing(path, dry_run) as corpus:
        added = add_keys(corpus, name, keys, force)
    done(f"Added {count(added, 'key')} to {name}.", dry_run)


@app.command()
def encode(path: options.CorpusPath, name: Name, words: Words = None) -> None:
    """Turn Unicode into keystrokes.

    Example: slf rom encode sample-corpus russian Добрый день
    """
    _convert(words, _named(path, name).spell)


@app.command()
def decode(path: options.CorpusPath, name: Name, words: Words = None) -> None:
    """Turn keystrokes into Unicode.

    Example: slf rom decode sample-corpus russian zhuk
    """
    romanization = _named(path, name)
    _convert(words, lambda word: unicodedata.normalize("NFC", romanization.decode(word)))


def _convert(words: list[str] | None, convert: Callable[[str], str]) -> None:
    text = " ".join(words) if words else decode_bytes(sys.stdin.buffer.read(), "standard input")
    print_lines(" ".join(map(convert, line.split(" "))) for line in text.splitlines())
