"""`import`."""

from pathlib import Path
from typing import Annotated

import typer

import slfcorpus
from slfcorpus.cli import options
from slfcorpus.cli.changes import changing, decisions, done
from slfcorpus.cli.output import Format, Row, count, print_rows, report, say, table
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.errors import UsageError
from slfcorpus.formats._unreadable import UNREADABLE
from slfcorpus.formats.importing import LexiconOutcome, Outcome
from slfcorpus.formats.registry import FORMATS

_COLUMNS = ["lang", "text", "sentences", "status", "title"]
_READABLE = ", ".join(each.name for each in FORMATS if each.readable)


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
        typer.Option(metavar="STANDARD=OWN", help="Map a file's own code or column, as in gl=g."),
    ] = None,
    schema: Annotated[
        str | None, typer.Option(metavar="CODES", help="Name uncoded lines, as in trs,m,gl,tln.")
    ] = None,
    encoding: options.Encoding = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Import nothing if there is any warning.")
    ] = False,
    replace: Annotated[
        bool,
        typer.Option("--replace", help="Take what has changed in the files, and keep your edits."),
    ] = False,
    as_new: Annotated[
        bool, typer.Option("--as-new", help="Add a changed text or entry as another.")
    ] = False,
    verbose: options.Verbose = False,
    format: options.FormatOption = Format.table,
    tier: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=ROLE", help="Give a tier its role, as in ft@A=tln."),
    ] = None,
    dry_run: options.DryRun = False,
    skip_bad: Annotated[
        bool,
        typer.Option("--skip-bad", help="Name files that cannot be read, and import the rest."),
    ] = False,
) -> None:
    """Import texts and dictionaries, making the corpus and the language if need be.

    Example: slf import stories sample-corpus/sources/swahili.txt --lang swh
    """
    if replace and as_new:
        raise UsageError("--replace and --as-new contradict each other", remedy="Give one.")
    with changing(Corpus(path, create=True), dry_run, preview=False) as corpus:
        outcomes, lexicons, problems = slfcorpus.import_files(
            corpus,
            files,
            source_format,
            lang,
            encoding=encoding,
            tiers=_tiers(tier or []),
            codes=_codes(code or []),
            schema=schema or (),
            strict=strict,
            replace=replace,
            as_new=as_new,
            skip_bad=skip_bad,
        )
        summary = _summary(corpus, outcomes)
    rows = [*(outcome._asdict() for outcome in outcomes), *map(_lexicon_row, lexicons)]
    more = ["entries"] * bool(lexicons)
    rows = [{**row, **{name: row.get(name, 0) for name in more}} for row in rows]
    named = [{**row, "title": row["title"] or Path(row["file"]).name} for row in rows]
    columns = [*_COLUMNS[:3], *more, *_COLUMNS[3:]]
    print_rows(rows, [*_COLUMNS, "file", *more], format, lambda: table(named, columns))
    skipped = [each for each in problems if each.code == UNREADABLE]
    report([each for each in problems if each.code != UNREADABLE], verbose)
    report(skipped, everything=True)
    if outcomes or not lexicons:
        done(summary, dry_run)
    for each in lexicons:
        say(_lexicon_summary(each))
    if counted := decisions(problems):
        say(counted.strip())
    if skipped:
        say(f"Skipped {count(len(skipped), 'file')} that could not be read.")


def _codes(settings: list[str]) -> dict[str, str]:
    codes: dict[str, str] = {}
    for setting in ",".join(settings).split(",") if settings else ():
        standard, _, own = (part.strip(" \\") for part in setting.partition("="))
        if not standard or not own:
            raise UsageError(f"cannot read --code {setting}", remedy="Write it like --code gl=g.")
        if codes.setdefault(standard, own) != own:
            message = f"--code gives '{standard}' to both {codes[standard]} and {own}"
            raise UsageError(message, remedy="Give each code once.")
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


def _summary(corpus: Corpus, outcomes: list[Outcome]) -> str:
    stored = [each for each in outcomes if each.status in ("added", "replaced")]
    sentences = count(sum(each.sentences for each in stored), "sentence")
    below = (text for each in stored for text in corpus[each.lang].txt[each.text].walk())
    texts = count(sum(text.kind == "simple" for text in below), "text")
    same = sum(each.status == "unchanged" for each in outcomes)
    return f"Imported {texts}, {sentences}" + (f"; {same:,} already there." if same else ".")


def _lexicon_row(each: LexiconOutcome) -> Row:
    """A dictionary has the fields of a text's row too, so that a script can read both."""
    counts = {"added": each.added, "replaced": each.replaced, "differs": each.differing}
    status = next((name for name, number in counts.items() if number), "unchanged")
    return {**each._asdict(), "text": None, "title": None, "sentences": 0, "status": status}


def _lexicon_summary(each: LexiconOutcome) -> str:
    read = count(each.entries, "entry", "entries")
    if each.subentries:
        read += " and " + count(each.subentries, "subentry", "subentries")
    counts = {
        "of them joined to entries that the lexicon had": each.joined,
        "replaced": each.replaced,
        "already there": each.unchanged,
        "changed and left out": each.differing,
    }
    rest = "".join(f", {number:,} {name}" for name, number in counts.items() if number)
    return f"Read {read} from {Path(each.file).name}: {each.added:,} added{rest}."
