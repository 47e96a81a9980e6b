"""`import` and `export`."""

from pathlib import Path
from typing import Annotated

import typer

from slfcorpus.cli import options
from slfcorpus.cli.output import Format, count, print_rows, progress, report, say, table
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.errors import UsageError
from slfcorpus.formats.exporting import export_texts
from slfcorpus.formats.importing import Outcome, import_files
from slfcorpus.formats.registry import FORMATS

_COLUMNS = ["lang", "text", "sentences", "status", "title"]
_READABLE = ", ".join(each.name for each in FORMATS if each.readable)
_WRITABLE = ", ".join(each.name for each in FORMATS if each.writable)


def import_(
    path: options.FolderPath,
    files: Annotated[list[Path], typer.Argument(metavar="FILE|DIR...", help="What to import.")],
    source_format: Annotated[
        str | None,
        typer.Option("--from", metavar="FORMAT", help=f"One of {_READABLE}; else by content."),
    ] = None,
    lang: options.Lang = None,
    code: Annotated[
        list[str] | None,
        typer.Option(metavar="STANDARD=OWN", help="Map a file's own line code, as in gl=g."),
    ] = None,
    schema: Annotated[
        str | None, typer.Option(metavar="CODES", help="Name uncoded lines, as in trs,m,gl,tln.")
    ] = None,
    tier: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=ROLE", help="Give an ELAN tier its role, as in ft@A=tln."),
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="The files' encoding, such as cp1251.")
    ] = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Import nothing if there is any warning.")
    ] = False,
    replace: Annotated[
        bool, typer.Option("--replace", help="Update the text of a source that has changed.")
    ] = False,
    as_new: Annotated[
        bool, typer.Option("--as-new", help="Add a changed source as another text.")
    ] = False,
    verbose: Annotated[bool, typer.Option("--verbose", help="List every warning.")] = False,
    format: options.FormatOption = Format.table,
) -> None:
    """Import texts, making the corpus and the language if need be.

    Example: slf import stories sample-corpus/sources/swahili.txt --lang swh
    """
    if replace and as_new:
        raise UsageError("--replace and --as-new contradict each other", remedy="Give one.")
    outcomes, problems = import_files(
        Corpus(path, create=True),
        files,
        source_format,
        lang,
        encoding=encoding,
        tiers=_tiers(tier or []),
        codes=_codes(code or []),
        schema=[name.lstrip("\\") for name in (schema or "").replace(",", " ").split()],
        strict=strict,
        replace=replace,
        as_new=as_new,
        progress=lambda paths: progress(paths, "Reading"),
    )
    rows = [outcome._asdict() for outcome in outcomes]
    named = [{**row, "title": row["title"] or Path(row["file"]).name} for row in rows]
    print_rows(rows, [*_COLUMNS, "file"], format, lambda: table(named, _COLUMNS))
    report(problems, verbose)
    say(_summary(outcomes))


def _codes(settings: list[str]) -> dict[str, str]:
    codes = {}
    for setting in ",".join(settings).split(",") if settings else ():
        standard, _, own = (part.strip(" \\") for part in setting.partition("="))
        if not standard or not own:
            raise UsageError(f"cannot read --code {setting}", remedy="Write it like --code gl=g.")
        codes[standard] = own
    return codes


def _tiers(settings: list[str]) -> dict[str, str]:
    tiers = {}
    for setting in settings:
        name, _, role = setting.rpartition("=")
        if not name or not role:
            remedy = "Write it like --tier ft@A=tln."
            raise UsageError(f"cannot read --tier {setting}", remedy=remedy)
        tiers[name] = role
    return tiers


def _summary(outcomes: list[Outcome]) -> str:
    stored = [each for each in outcomes if each.status in ("added", "replaced")]
    sentences = count(sum(each.sentences for each in stored), "sentence")
    same = sum(each.status == "unchanged" for each in outcomes)
    return f"Imported {count(len(stored), 'text')}, {sentences}" + (
        f"; {same:,} already there." if same else "."
    )


def export(
    path: options.CorpusPath,
    out: Annotated[str, typer.Argument(metavar="OUT", help="A folder, or for one text a file.")],
    to: Annotated[str, typer.Option("--to", metavar="FORMAT", help=f"One of {_WRITABLE}.")],
    lang: options.Lang = None,
    text: options.Texts = None,
    gloss: Annotated[
        bool, typer.Option("--gloss", help="Give unglossed words their guessed analyses.")
    ] = False,
    force: options.Force = False,
) -> None:
    """Write texts in another format, one file each.

    Example: slf export sample-corpus swahili.json --to dlx --lang swh --text 1
    """
    corpus = Corpus(path)
    with corpus.reading():
        if text:
            language = options.language_with(corpus, lang, text)
            texts = [language.txt[each] for each in text]
        else:
            texts = [each for one in options.languages(corpus, lang) for each in one.txt.simple()]
        folder = out.endswith(("/", "\\")) or not (text or Path(out).suffix)
        files, left_out = export_texts(texts, out, to, gloss=gloss, force=force, folder=folder)
    say(f"Wrote {files[0]}." if len(files) == 1 else f"Wrote {len(files):,} files in {out}.")
    if left_out:
        say(f"Left out, since {to} has no place for them: {', '.join(sorted(left_out))}.")
