"""`undo` and `redo`."""

import time
from typing import Annotated

import typer

from slfcorpus.cli import options
from slfcorpus.cli.changes import changing
from slfcorpus.cli.output import count, say
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.maintain import undo as history

Force = Annotated[
    bool, typer.Option("--force", help="Even if a file that was edited later then reads otherwise.")
]


def undo(path: options.FolderPath, force: Force = False, dry_run: options.DryRun = False) -> None:
    """Take the last change back; again, the one before it.

    Example: slf undo sample-corpus
    """
    corpus = Corpus(path)
    with changing(corpus, dry_run):
        reverted = history.undo(corpus, force)
    when = time.strftime("%Y-%m-%d %H:%M", time.localtime(reverted.time))
    files = count(len(reverted.items), "file")
    say(f"{'Would undo' if dry_run else 'Undid'} `{reverted.description}` of {when}: {files}.")


def redo(path: options.FolderPath, force: Force = False, dry_run: options.DryRun = False) -> None:
    """Make the change that was last undone again.

    Example: slf redo sample-corpus
    """
    corpus = Corpus(path)
    with changing(corpus, dry_run):
        reverted = history.redo(corpus, force)
    say(f"{'Would redo' if dry_run else 'Redid'} `{reverted.description}`.")
