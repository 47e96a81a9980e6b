"""`undo` and `redo`."""

import time
from typing import Annotated

import typer

from slfcorpus.cli import options
from slfcorpus.cli.changes import changing
from slfcorpus.cli.output import say
from slfcorpus.maintain import undo as history

Force = Annotated[
    bool, typer.Option("--force", help="Even if a file that was edited later then reads otherwise.")
]


def undo(path: options.FolderPath, force: Force = False, dry_run: options.DryRun = False) -> None:
    """Take the last change back; again, the one before it.

    Example: slf undo sample-corpus
    """
    with changing(path, dry_run) as corpus:
        reverted = history.undo(corpus, force)
    say(f"{'Would undo' if dry_run else 'Undid'} `{reverted.description}`{_age(reverted.time)}.")


def _age(when: float) -> str:
    """A change that is not recent may not be the one that is meant."""
    is_recent = time.time() - when < 3600
    return "" if is_recent else time.strftime(" of %Y-%m-%d %H:%M", time.localtime(when))


def redo(path: options.FolderPath, force: Force = False, dry_run: options.DryRun = False) -> None:
    """Make the change that was last undone again.

    Example: slf redo sample-corpus
    """
    with changing(path, dry_run) as corpus:
        reverted = history.redo(corpus, force)
    say(f"{'Would redo' if dry_run else 'Redid'} `{reverted.description}`.")
