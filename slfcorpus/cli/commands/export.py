"""`export`."""

from typing import Annotated

import typer

import slfcorpus
from slfcorpus.cli import options
from slfcorpus.cli.output import report, say, say_left_out
from slfcorpus.formats.registry import FORMATS

_WRITABLE = ", ".join(each.name for each in FORMATS if each.writable) + ", html"


def export(
    path: options.CorpusPath,
    out: Annotated[
        str, typer.Argument(metavar="OUT", help="A folder; a file for one text or a paper.")
    ],
    to: Annotated[
        str | None,
        typer.Option(
            "--to", metavar="FORMAT", help=f"One of {_WRITABLE}; else by OUT's extension."
        ),
    ] = None,
    lang: options.Lang = None,
    text: Annotated[
        list[str] | None,
        typer.Option(
            metavar="ID|LOC",
            help="Only this text (3) or its descendants, sentence (3.2) or range (3.2-5); "
            "may repeat.",
        ),
    ] = None,
    gloss: Annotated[
        bool, typer.Option("--gloss", help="Give unglossed words their guessed analyses.")
    ] = False,
    force: options.Force = False,
) -> None:
    """Write texts in another format, one file each; a lexicon as LIFT; or all as a web site.

    Example: slf export sample-corpus swahili.json --to dlx --lang swh --text 1
    """
    done = slfcorpus.export(path, out, to, lang=lang, texts=text or (), gloss=gloss, force=force)
    report(done.problems)
    if done.format == "html":
        say(f"Wrote {len(done.files):,} files. Open {done.files[-1]} in a browser.")
    elif len(done.files) == 1:
        say(f"Wrote {done.files[0]}.")
    else:
        say(f"Wrote {len(done.files):,} files in {out}.")
    say_left_out(done.left_out, to or done.format)
