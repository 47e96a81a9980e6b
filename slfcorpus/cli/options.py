"""Arguments and options that several commands share."""

from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

import slfcorpus._api.selection as selection
from slfcorpus.cli.output import Format
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.errors import SlfError, UsageError

languages, named = selection.languages, selection.named
language_of, language_with = selection.language_of, selection.language_with


def _language_ids(ctx: typer.Context, incomplete: str) -> list[str]:
    """Return the language IDs for the shell to complete. Any argument may be the corpus."""
    for path in filter(None, [ctx.params.get("path"), *ctx.args]):
        with suppress(SlfError):
            return [name for name in Corpus(path) if name.startswith(incomplete)]
    return []


CorpusPath = Annotated[
    Path, typer.Argument(metavar="CORPUS", help="A corpus folder, zip or itemized JSON.")
]
FolderPath = Annotated[Path, typer.Argument(metavar="CORPUS", help="The corpus folder.")]
Lang = Annotated[
    str | None,
    typer.Option(
        "--lang",
        metavar="ID",
        help="The language, where it is ambiguous.",
        autocompletion=_language_ids,
    ),
]
Texts = Annotated[
    list[str] | None,
    typer.Option("--text", metavar="ID", help="Only this text or its descendants; may repeat."),
]
FormatOption = Annotated[Format, typer.Option("--format", case_sensitive=False, help="The output.")]
Limit = Annotated[int | None, typer.Option(min=0, metavar="N", help="List at most N.")]
Ascii = Annotated[bool, typer.Option("--ascii", help="Print keystrokes and escapes, as stored.")]
Force = Annotated[bool, typer.Option("--force", help="Replace what is already there.")]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Say what would change; change nothing.")]
Verbose = Annotated[bool, typer.Option("--verbose", help="List every warning.")]
Encoding = Annotated[
    str | None, typer.Option(metavar="NAME", help="The files' encoding, such as cp1251.")
]
TextId = Annotated[str, typer.Argument(metavar="TEXT", help="The text's ID.")]
Settings = Annotated[
    list[str] | None,
    typer.Argument(metavar="[KEY=VALUE]...", help="Keys to set; an empty value removes one."),
]
Lines = Annotated[
    str | None,
    typer.Option(
        metavar="ROWS",
        help="The interlinear rows and their order: any of text, w, m, gl, wgl, pos, wlt, tln, "
        "and the keys of a sentence, such as lit or n.",
    ),
]


def some(fields: dict[str, str]) -> dict[str, str]:
    if not fields:
        raise UsageError("there is nothing to set", remedy="Give KEY=VALUE.")
    return fields
