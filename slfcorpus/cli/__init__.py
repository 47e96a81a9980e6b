"""The `slf` command: parse arguments, call the library, render."""

import gc
import io
import sys
from collections.abc import Iterable, Sequence
from importlib import import_module

import typer

from slfcorpus.cli.output import report, say
from slfcorpus.errors import SlfError, StrictError, UsageError

# Each command's module and function. Only the one that is run is imported.
COMMANDS = {
    "init": ("corpus", "init"),
    "import": ("exchange", "import_"),
    "export": ("exchange", "export"),
    "info": ("corpus", "info"),
    "toc": ("toc", "toc"),
    "show": ("show", "show"),
    "conc": ("conc", "conc"),
    "lookup": ("lookup", "lookup"),
    "gloss": ("gloss", "gloss"),
    "index": ("corpus", "index"),
    "zip": ("archive", "zip_"),
    "unzip": ("archive", "unzip"),
    "itemize": ("archive", "itemize"),
    "deitemize": ("archive", "deitemize"),
}


def _options(
    version: bool = typer.Option(False, "--version", help="Print the version and stop."),
) -> None:
    """Manage, search and convert linguistic corpora in the Selkie Language Format."""
    if version:
        from importlib import metadata

        print("slfcorpus", metadata.version("slfcorpus"))
        raise typer.Exit


def build_app(names: Iterable[str] = COMMANDS) -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback(invoke_without_command=True)(_options)
    for name in names:
        module, function = COMMANDS[name]
        app.command(name)(getattr(import_module(f"{__name__}.commands.{module}"), function))
    return app


def main(arguments: Sequence[str] | None = None) -> None:
    """Run one command, and exit: 1 for a problem with the data, 2 for a wrong call."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    # A command builds many objects and keeps them; looking for garbage among them is wasted.
    gc.set_threshold(200_000, 50, 100)
    try:
        wanted = arguments[:1] if arguments and arguments[0] in COMMANDS else COMMANDS
        build_app(wanted)(arguments, prog_name="slf")
    except SlfError as error:
        report(error.problems if isinstance(error, StrictError) else [], everything=True)
        say(f"error: {error}")
        sys.exit(2 if isinstance(error, UsageError) else 1)
    except OSError as error:
        say(f"error: {error.filename or 'cannot go on'}: {error.strerror or error}")
        sys.exit(1)
