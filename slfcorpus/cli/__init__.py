"""The `slf` command: parse arguments, call the library, render."""

import atexit
import copy
import gc
import inspect
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import typer

from slfcorpus import __version__
from slfcorpus.cli._streams import prepare_streams
from slfcorpus.cli._wildcards import expanding
from slfcorpus.cli.output import end_progress, progress, report, say
from slfcorpus.errors import Problem, SlfError, StrictError, UsageError
from slfcorpus.progress import watcher
from slfcorpus.store import history
from slfcorpus.store._faults import tolerating
from slfcorpus.store.shelves import storage_error

_INTERRUPTED = 130

# Each command's module and function, or group of commands. Only the one that is run is imported.
COMMANDS = {
    "init": ("corpus", "init"),
    "import": ("import_", "import_"),
    "export": ("export", "export"),
    "info": ("corpus", "info"),
    "toc": ("toc", "toc"),
    "show": ("show", "show"),
    "conc": ("conc", "conc"),
    "query": ("query", "query"),
    "search": ("search", "search"),
    "freq": ("counts", "freq"),
    "colloc": ("counts", "colloc"),
    "stats": ("counts", "stats"),
    "lookup": ("lookup", "lookup"),
    "gloss": ("gloss", "gloss"),
    "serve": ("serve", "serve"),
    "index": ("corpus", "index"),
    "zip": ("archive", "zip_"),
    "unzip": ("archive", "unzip"),
    "itemize": ("archive", "itemize"),
    "deitemize": ("archive", "deitemize"),
    "check": ("check", "check"),
    "edit": ("edit", "edit"),
    "lang": ("lang", "app"),
    "text": ("text", "app"),
    "lex": ("lex", "app"),
    "rom": ("rom", "app"),
    "respell": ("respell", "respell"),
    "merge": ("merge", "merge"),
    "diff": ("merge", "diff"),
    "undo": ("undo", "undo"),
    "redo": ("undo", "redo"),
}


def _options(
    version: bool = typer.Option(False, "--version", help="Print the version and stop."),
) -> None:
    """Manage, search and convert linguistic corpora in the Selkie Language Format."""
    if version:
        print("slfcorpus", __version__)
        raise typer.Exit


def command_named(name: str) -> Any:
    module, function = COMMANDS[name]
    return getattr(import_module(f"{__name__}.commands.{module}"), function)


def build_app(names: Iterable[str] = COMMANDS) -> typer.Typer:
    app = typer.Typer(
        add_completion=names is COMMANDS,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback(invoke_without_command=True)(_options)
    for name in names:
        command = command_named(name)
        if isinstance(command, typer.Typer):
            group = copy.copy(command)
            group.registered_commands = [copy.copy(each) for each in command.registered_commands]
            for each in map(vars, group.registered_commands):
                each.update(_help(each["callback"].__doc__), callback=expanding(each["callback"]))
            app.add_typer(group, name=name, no_args_is_help=True, **_help(command.info.help))
        else:
            app.command(name, **_help(command.__doc__))(expanding(command))
    return app


def _help(text: str | None) -> dict[str, Any]:
    """Return Typer's help arguments: the first sentence as summary, and the example unwrapped."""
    text = inspect.cleandoc(text or "")
    summary = re.split(r"(?<=\.)\s", text)[0]
    return {"help": text.replace("Example:", "\b\nExample:"), "short_help": summary}


@contextmanager
def _reporting_faults() -> Iterator[None]:
    """Let a command read past faulty lines, and name each once when it is done."""
    faults: list[Problem] = []
    try:
        with tolerating(faults):
            yield
    except SlfError as error:
        faults = [each for each in faults if (each.file, each.line) != (error.file, error.line)]
        raise
    finally:
        report(dict.fromkeys(faults))


def main(arguments: Sequence[str] | None = None) -> None:
    """Run one command, and exit: 1 for a problem with the data, 2 for a wrong call."""
    if arguments is None:
        # Python would go through every object once more on its way out.
        atexit.register(gc.freeze)
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    prepare_streams()
    # A command builds many objects and keeps them; looking for garbage among them is wasted.
    gc.set_threshold(200_000, 50, 100)
    described = history.description.set(" ".join(["slf", *arguments]))
    watched = watcher.set(progress)
    try:
        wanted = arguments[:1] if arguments and arguments[0] in COMMANDS else COMMANDS
        with _reporting_faults():
            build_app(wanted)(arguments, prog_name="slf")
    except SlfError as error:
        report(error.problems if isinstance(error, StrictError) else [], everything=True)
        say(f"error: {error}")
        sys.exit(2 if isinstance(error, UsageError) else 1)
    except OSError as error:
        say(f"error: {storage_error(error, error.filename or 'cannot go on')}")
        sys.exit(1)
    except SystemExit as stop:
        if stop.code == _INTERRUPTED:
            say("\nStopped. A change is made whole or not at all.")
        raise
    except MemoryError:
        say("error: there is not enough memory. Close other programs, or do it in smaller parts.")
        sys.exit(1)
    finally:
        history.description.reset(described)
        watcher.reset(watched)
        end_progress()
