"""`merge` and `diff`."""

from pathlib import Path
from typing import Annotated

import typer

from slfcorpus.cli import options
from slfcorpus.cli.changes import changing, difference_lines, done
from slfcorpus.cli.output import Format, count, print_rows, report, say
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.maintain import comparing, merging

Other = Annotated[Path, typer.Argument(metavar="OTHER", help="A folder, zip or itemized JSON.")]


def merge(
    path: options.FolderPath,
    other: Other,
    lang: options.Lang = None,
    dry_run: options.DryRun = False,
    verbose: options.Verbose = False,
    format: options.FormatOption = Format.table,
) -> None:
    """Bring in another corpus. Its texts get new IDs; entries that conflict become senses.

    Example: slf merge fieldwork sample-corpus --lang deu
    """
    corpus, theirs = Corpus(path), Corpus(other)
    with changing(corpus, dry_run, preview=False):
        texts, entries, problems = merging.merge(corpus, theirs, lang)
        rows = [
            {**text._asdict(), "status": "added" if text.added else "already there"}
            for text in texts
        ]
    print_rows(rows, ["lang", "theirs", "ours", "status", "title"], format)
    report(problems, verbose)
    added = count(sum(text.added for text in texts), "text")
    done(f"Added {added} and {count(entries, 'entry', 'entries')}.", dry_run)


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
