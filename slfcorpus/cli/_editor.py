"""Finding and running the user's editor."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

from slfcorpus.cli.output import is_interactive, say
from slfcorpus.errors import SlfError, UsageError

_REMEDY = "Set EDITOR to one that waits until you close the file, such as `code --wait`."
# Nobody opens, reads and closes a text in fewer seconds.
_AT_ONCE = 2.0


def find_editor() -> list[str]:
    """Return the editor's program and its arguments."""
    chosen = (os.environ.get("VISUAL") or os.environ.get("EDITOR") or "").strip()
    usual = ["notepad"] if os.name == "nt" else ["nano", "vi"]
    for command in [chosen] if chosen else usual:
        with suppress(ValueError):
            if words := _program_and_arguments(command):
                return words
    raise UsageError(f"cannot find the editor {chosen}".strip(), remedy=_REMEDY)


def _program_and_arguments(command: str) -> list[str] | None:
    # A path such as C:\Program Files\... is often given without quotes.
    for end in reversed([word.end() for word in re.finditer(r"\S+", command)]):
        if program := _program(command[:end]):
            return [program, *_words(command[end:])]
    name, *arguments = _words(command)
    return [program, *arguments] if (program := _program(name)) else None


def _program(name: str) -> str | None:
    if os.name != "nt":
        return shutil.which(name)
    # Beside code.cmd lies a file `code`, which is a script for other systems.
    endings = (".exe", ".com", ".cmd", ".bat")
    names = [name] if name.lower().endswith(endings) else [name + each for each in endings]
    return next(filter(None, map(shutil.which, names)), None)


def _words(command: str) -> list[str]:
    """Split at spaces outside quotes. On Windows a backslash is a part of a path."""
    lexer = shlex.shlex(command, posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    if os.name == "nt":
        lexer.escape = ""
    return list(lexer)


def run_editor(editor: list[str], draft: Path) -> None:
    """Return when the user has finished with the draft."""
    file, start = os.fspath(draft.absolute()), time.monotonic()
    written = draft.stat().st_mtime_ns
    command: str | list[str] = [*editor, file]
    if os.name == "nt":
        # Without quotes, a batch file such as code.cmd would end the path at an &.
        command = f'{subprocess.list2cmdline(editor)} "{file}"'
    try:
        status = subprocess.run(command).returncode
    except OSError as error:
        message = f"cannot start the editor: {error.strerror}"
        raise UsageError(message, editor[0], remedy=_REMEDY) from None
    if status:
        raise SlfError(f"the editor stopped with status {status}, so nothing was stored")
    # Many editors hand the file to a window that is open already, and end.
    is_quick = time.monotonic() - start < _AT_ONCE
    if is_quick and is_interactive() and draft.stat().st_mtime_ns == written:
        say("If the editor is still open, save the text there. Then press Enter here.")
        sys.stdin.readline()
