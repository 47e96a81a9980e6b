"""`text`."""

from pathlib import Path
from typing import Annotated

import typer

from slfcorpus.cli import options
from slfcorpus.cli.changes import changing, done, keys
from slfcorpus.cli.output import count, report
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.errors import Problem, UsageError
from slfcorpus.maintain import texts
from slfcorpus.maintain.texts import Split
from slfcorpus.store.decoding import read_file

app = typer.Typer(
    help="Add, describe, arrange and remove texts.\n\n"
    "Example: slf text set sample-corpus 5 ty=fable"
)

Title = Annotated[str | None, typer.Option(help="The title.")]
TextIds = Annotated[list[str], typer.Argument(metavar="TEXT...", help="The texts' IDs.")]
Set = Annotated[
    list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Metadata; may repeat.")
]


@app.command()
def add(
    path: options.FolderPath,
    file: Annotated[
        Path | None, typer.Argument(metavar="[FILE]", help="Plain text; else the text is empty.")
    ] = None,
    lang: options.Lang = None,
    title: Title = None,
    fields: Set = None,
    split: Annotated[
        Split, typer.Option(case_sensitive=False, help="Where a sentence ends.")
    ] = Split.both,
    keystrokes: Annotated[
        bool, typer.Option("--keystrokes", help="The file is in keystrokes, not in Unicode.")
    ] = False,
    encoding: options.Encoding = None,
    dry_run: options.DryRun = False,
) -> None:
    """Add a text from plain text. A line with a tab is a sentence and its translation.

    Example: slf text add sample-corpus sample-corpus/sources/german.txt --lang deu --title Regen
    """
    corpus, problems = Corpus(path), list[Problem]()
    language, given = options.language_of(corpus, lang), keys(fields, "au=Name", ti=title)
    content = read_file(file, encoding, problems.append) if file else None
    with changing(corpus, dry_run):
        if content is None:
            text = language.txt.add(**given)
        else:
            text = texts.add_plain_text(
                language, content, given, split, keystrokes, str(file), problems
            )
        size = count(len(text), "sentence")
    report(problems)
    done(f"Added text {text.id} to {language.id}, with {size}.", dry_run)


@app.command("set")
def set_(
    path: options.FolderPath,
    text: options.TextId,
    fields: options.Settings = None,
    lang: options.Lang = None,
    title: Title = None,
    dry_run: options.DryRun = False,
) -> None:
    """Set a text's metadata: ti, ty, au, audio, video, pdf, or your own keys.

    Example: slf text set sample-corpus 5 ty=fable
    """
    with changing(path, dry_run) as corpus:
        given = options.some(keys(fields, "ti=Title", ti=title))
        options.language_with(corpus, lang, [text]).txt[text].metadata.change(given)
    done(f"Changed text {text}.", dry_run)


@app.command()
def move(
    path: options.FolderPath,
    text_id: options.TextId,
    lang: options.Lang = None,
    into: Annotated[str | None, typer.Option(metavar="ID", help="Its new parent.")] = None,
    position: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Its place among the children.")
    ] = None,
    top: Annotated[bool, typer.Option("--top", help="Take it out of its parents.")] = False,
    to: Annotated[str | None, typer.Option(metavar="ID", help="Its new ID.")] = None,
    dry_run: options.DryRun = False,
) -> None:
    """Move a text within the tree, or give it another ID.

    Example: slf text move sample-corpus 6 --into 2
    """
    if not (into or position or top or to) or (top and (into or position)):
        raise UsageError("say where to", remedy="Give --into, --position, --top or --to.")
    with changing(path, dry_run) as corpus:
        text = options.language_with(corpus, lang, [text_id]).txt[text_id]
        if position and not into:
            if len(text.parents) != 1:
                raise UsageError(f"text {text.id} has no one parent", remedy="Give --into.")
            into = text.parents[0].id
        if into or top:
            texts.move_text(text, into, position)
        if to:
            texts.renumber_text(text, to)
    done(f"Moved text {text_id}.", dry_run)


@app.command()
def group(
    path: options.FolderPath,
    members: TextIds,
    lang: options.Lang = None,
    title: Title = None,
    fields: Set = None,
    dry_run: options.DryRun = False,
) -> None:
    """Make an aggregate of texts.

    Example: slf text group sample-corpus 4 6 --title "Im Schloss"
    """
    with changing(path, dry_run) as corpus:
        language = options.language_with(corpus, lang, members)
        made = texts.group_texts(language, members, keys(fields, "ty=book", ti=title))
    done(f"Grouped them as text {made.id}.", dry_run)


@app.command()
def remove(
    path: options.FolderPath,
    names: TextIds,
    lang: options.Lang = None,
    recursive: Annotated[
        bool, typer.Option("--recursive", help="Remove an aggregate's descendants too.")
    ] = False,
    dry_run: options.DryRun = False,
) -> None:
    """Remove texts. An aggregate's children take its place.

    Example: slf text remove sample-corpus 6
    """
    corpus, gone = Corpus(path), list[str]()
    with changing(corpus, dry_run):
        language = options.language_with(corpus, lang, names)
        for name in names:
            if name not in gone:
                gone += texts.remove_text(language.txt[name], recursive)
    done(f"Removed {count(len(gone), 'text')}. `slf undo` takes that back.", dry_run)
