"""`undo` and `redo`."""

import time

from slfcorpus.cli import options
from slfcorpus.cli.changes import changing
from slfcorpus.cli.output import count, say
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.maintain import undo as history


def undo(path: options.FolderPath, dry_run: options.DryRun = False) -> None:
    """Take the last change back; again, the one before it.

    Example: slf undo sample-corpus
    """
    corpus = Corpus(path)
    with changing(corpus, dry_run):
        reverted = history.undo(corpus)
    when = time.strftime("%Y-%m-%d %H:%M", time.localtime(reverted.time))
    files = count(len(reverted.items), "file")
    say(f"{'Would undo' if dry_run else 'Undid'} `{reverted.description}` of {when}: {files}.")


def redo(path: options.FolderPath, dry_run: options.DryRun = False) -> None:
    """Make the change that was last undone again.

    Example: slf redo sample-corpus
    """
    corpus = Corpus(path)
    with changing(corpus, dry_run):
        reverted = history.redo(corpus)
    say(f"{'Would redo' if dry_run else 'Redid'} `{reverted.description}`.")
