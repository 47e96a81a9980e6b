"""`edit`."""

import os
import shlex
import shutil
import subprocess
from pathlib import Path
from typing import Annotated

import typer

from slfcorpus.cli import options
from slfcorpus.cli.changes import changing, confirmed, done
from slfcorpus.cli.output import is_interactive, report, say
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.errors import FormatError, Problem, SlfError, UsageError
from slfcorpus.maintain.drafts import draft_path, store_draft, write_draft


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
    editor, draft = _editor(), draft_path(text)
    if draft.exists():
        say(f"Going on with the draft {draft}; delete it to start again.")
    else:
        write_draft(text, draft)
    try:
        while True:
            _run(editor, draft)
            problems: list[Problem] = []
            try:
                with changing(corpus, dry_run):
                    changed = store_draft(text, draft, force, problems)
                report(problems)
                break
            except FormatError as error:
                if not is_interactive() or not confirmed(f"{error}\nEdit it again?"):
                    raise
        if not (dry_run and changed):
            draft.unlink()
    finally:
        if draft.exists():
            say(f"Your edit is kept in {draft}; `slf edit` opens it again.")
    done(f"Stored text {text.id}." if changed else "Nothing was changed.", dry_run)


def _editor() -> list[str]:
    chosen = os.environ.get("VISUAL") or os.environ.get("EDITOR")
    if chosen and shutil.which(chosen):
        return [chosen]
    usual = filter(shutil.which, ["notepad"] if os.name == "nt" else ["nano", "vi"])
    try:
        words = shlex.split(chosen or next(usual, ""), posix=os.name != "nt")
    except ValueError:
        words = []
    if not words or not (program := shutil.which(words[0].strip('"'))):
        remedy = "Set EDITOR to one that waits until you close the file, such as `code --wait`."
        raise UsageError(f"cannot find the editor {chosen or ''}".strip(), remedy=remedy)
    return [program, *words[1:]]


def _run(editor: list[str], draft: Path) -> None:
    if status := subprocess.run([*editor, os.fspath(draft.absolute())]).returncode:
        raise SlfError(f"the editor stopped with status {status}, so nothing was stored")
