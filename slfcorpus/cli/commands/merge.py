"""`merge` and `diff`."""

from contextlib import nullcontext
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from slfcorpus.cli import options
from slfcorpus.cli.changes import changing, decisions, difference_lines, done
from slfcorpus.cli.output import Format, count, print_rows, report, say
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.errors import UsageError
from slfcorpus.maintain import comparing, merging

_OTHER = typer.Argument(metavar="OTHER", help="A folder, zip or itemized JSON.")
Other = Annotated[Path, _OTHER]


class Side(StrEnum):
    ours = "ours"
    theirs = "theirs"


def merge(
    path: options.FolderPath,
    other: Annotated[Path | None, _OTHER] = None,
    lang: options.Lang = None,
    dry_run: options.DryRun = False,
    verbose: options.Verbose = False,
    format: options.FormatOption = Format.table,
    base: Annotated[
        Path | None,
        typer.Option("--base", metavar="BASE", help="The corpus that both came from."),
    ] = None,
    prefer: Annotated[
        Side | None, typer.Option(help="Whose value stands where both sides changed it.")
    ] = None,
    git: Annotated[
        bool, typer.Option("--git", help="Merge the commits in which git found conflicts.")
    ] = False,
) -> None:
    """Bring in another corpus; with --base or --git, a colleague's changes to this one.

    Example: slf merge fieldwork sample-corpus --lang deu
    """
    if (git and (other or base or lang)) or not (git or other):
        raise UsageError("give OTHER, or else --git with no --base or --lang")
    corpus, side = Corpus(path), prefer and prefer.value
    with nullcontext() if git and not dry_run else changing(corpus, dry_run, preview=False):
        if other:
            was = Corpus(base) if base else None
            texts, entries, problems = merging.merge(
                corpus, Corpus(other), lang, base=was, prefer=side
            )
        else:
            texts, entries, problems = merging.merge_git(corpus, side)
    rows = [{**text._asdict(), "status": text.status} for text in texts]
    print_rows(rows, ["lang", "theirs", "ours", "status", "title"], format)
    report(problems, verbose)
    added = count(sum(text.added for text in texts), "text")
    summary = f"Added {added} and {count(entries, 'entry', 'entries')}"
    if updated := sum(text.status == "updated" for text in texts):
        summary += f", and updated {count(updated, 'text')}"
    done(f"{summary}.{decisions(problems)}", dry_run)


def diff(
    path: options.CorpusPath,
    other: Other,
    lang: options.Lang = None,
    format: options.FormatOption = Format.table,
    limit: options.Limit = None,
) -> None:
    """List how OTHER differs from CORPUS, by sentence and entry.

    Example: slf diff sample.zip sample-corpus
    """
    old, new = Corpus(path), Corpus(other)
    if lang is not None and lang not in new:
        old[lang]
    found = [
        each
        for each in comparing.diff(old, new)
        if lang in (None, each.lang) or (each.kind, each.id) == ("language", lang)
    ]
    rows = [each._asdict() for each in found[:limit]]
    print_rows(rows, comparing.Difference._fields, format, lambda: difference_lines(found[:limit]))
    say(f"{count(len(found), 'difference')}." if found else "No differences.")
