"""`zip`, `unzip`, `itemize` and `deitemize`."""

from pathlib import Path
from typing import Annotated

import typer

from slfcorpus.cli import options
from slfcorpus.cli.output import report, say
from slfcorpus.corpus import archive
from slfcorpus.corpus.corpus import Corpus

WithMedia = Annotated[
    bool, typer.Option("--with-media", help="Include the recordings and PDFs that the toc names.")
]


def zip_(
    path: options.CorpusPath,
    out: Annotated[Path, typer.Argument(metavar="OUT.zip")],
    with_media: WithMedia = False,
    force: options.Force = False,
) -> None:
    """Write the corpus as one zip file.

    Example: slf zip sample-corpus sample.zip
    """
    report(archive.write_zip(Corpus(path), out, force, with_media), everything=True)
    say(f"Wrote {out}.")


def unzip(
    source: Annotated[Path, typer.Argument(metavar="IN.zip")],
    path: options.FolderPath,
    with_media: WithMedia = False,
    force: options.Force = False,
    dry_run: options.DryRun = False,
) -> None:
    """Make a corpus folder from a zip file.

    Example: slf unzip sample.zip unzipped
    """
    report(archive.unpack(source, path, force, with_media, dry_run), everything=True)
    say("Dry run: nothing was changed." if dry_run else f"Made the corpus {path}.")


def itemize(
    path: options.CorpusPath,
    out: Annotated[Path, typer.Argument(metavar="OUT.json")],
    force: options.Force = False,
) -> None:
    """Write the corpus as one JSON file.

    Example: slf itemize sample-corpus sample.json
    """
    report(archive.itemize(Corpus(path), out, force), everything=True)
    say(f"Wrote {out}.")


def deitemize(
    source: Annotated[Path, typer.Argument(metavar="IN.json")],
    path: options.FolderPath,
    force: options.Force = False,
    dry_run: options.DryRun = False,
) -> None:
    """Make a corpus folder from an itemized JSON file.

    Example: slf deitemize sample.json deitemized
    """
    unzip(source, path, force=force, dry_run=dry_run)
