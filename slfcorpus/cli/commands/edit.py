"""`edit`."""

from pathlib import Path
from typing import Annotated

import typer

from slfcorpus.cli import options
from slfcorpus.cli._editor import find_editor, run_editor
from slfcorpus.cli.changes import changing, confirmed, done
from slfcorpus.cli.output import is_interactive, report, say
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.errors import FormatError, Problem
from slfcorpus.maintain.drafts import draft_path, store_draft, write_draft
from slfcorpus.store import _held


def edit(
    path: options.FolderPath,
    text_id: options.TextId,
    lang: options.Lang = None,
    force: Annotated[
        bool, typer.Option("--force", help="Store a draft even if the text has changed since.")
    ] = False,
    dry_run: options.DryRun = False,
) -> None:
    """Open a text in $EDITOR, in Unicode, and store it back.

    A draft that cannot be stored is kept, and the same command opens it again.

    Example: slf edit sample-corpus 3 --lang deu
    """
    corpus = Corpus(path)
    text = options.language_with(corpus, lang, [text_id]).txt[text_id]
    editor, draft = find_editor(), draft_path(text)
    if draft.exists():
        say(f"Going on with the draft {draft}; delete it to start again.")
    else:
        write_draft(text, draft)
    try:
        while True:
            run_editor(editor, draft)
            problems: list[Problem] = []
            try:
                with changing(corpus, dry_run):
                    changed = store_draft(text, draft, force, problems)
                report(problems)
                break
            except FormatError as error:
                if not is_interactive() or not confirmed(f"{error}\nEdit it again?"):
                    raise
    except BaseException:
        _say_kept(draft)
        raise
    done(f"Stored text {text.id}." if changed else "Nothing was changed.", dry_run)
    if dry_run and changed:
        _say_kept(draft)
        return
    try:
        _held.remove(draft)
    except _held.HeldError:
        say(f"warning: {draft}: another program is holding the draft. Delete it when you can.")


def _say_kept(draft: Path) -> None:
    if draft.exists():
        say(f"Your edit is kept in {draft}; `slf edit` opens it again.")
