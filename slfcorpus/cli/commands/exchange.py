"""`import` and `export`."""

import re
from pathlib import Path
from typing import Annotated

import typer

from slfcorpus.cli import options
from slfcorpus.cli.output import Format, Row, count, print_rows, progress, report, say, table
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.corpus.text import Text
from slfcorpus.errors import UsageError
from slfcorpus.formats.exporting import export_lexicons, export_texts
from slfcorpus.formats.importing import LexiconOutcome, Outcome, import_files
from slfcorpus.formats.registry import FORMATS, find_format

_COLUMNS = ["lang", "text", "sentences", "status", "title"]
_RANGE = re.compile(r"([^.]+)\.([0-9]{1,9})[-–](?:\1\.)?([0-9]{1,9})")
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
        bool, typer.Option("--replace", help="Update the texts and entries that have changed.")
    ] = False,
    as_new: Annotated[
        bool, typer.Option("--as-new", help="Add a changed text or entry as another.")
    ] = False,
    verbose: Annotated[bool, typer.Option("--verbose", help="List every warning.")] = False,
    format: options.FormatOption = Format.table,
) -> None:
    """Import texts and dictionaries, making the corpus and the language if need be.

    Example: slf import stories sample-corpus/sources/swahili.txt --lang swh
    """
    if replace and as_new:
        raise UsageError("--replace and --as-new contradict each other", remedy="Give one.")
    lexicons: list[LexiconOutcome] = []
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
        lexicons=lexicons,
    )
    rows = [*(outcome._asdict() for outcome in outcomes), *map(_lexicon_row, lexicons)]
    more = ["entries"] * bool(lexicons)
    rows = [{**row, **{name: row.get(name, 0) for name in more}} for row in rows]
    named = [{**row, "title": row["title"] or Path(row["file"]).name} for row in rows]
    columns = [*_COLUMNS[:3], *more, *_COLUMNS[3:]]
    print_rows(rows, [*_COLUMNS, "file", *more], format, lambda: table(named, columns))
    report(problems, verbose)
    if outcomes or not lexicons:
        say(_summary(outcomes))
    for each in lexicons:
        say(_lexicon_summary(each))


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


def _lexicon_row(each: LexiconOutcome) -> Row:
    """A dictionary has the fields of a text's row too, so that a script can read both."""
    counts = {"added": each.added, "replaced": each.replaced, "differs": each.differing}
    status = next((name for name, number in counts.items() if number), "unchanged")
    return {**each._asdict(), "text": None, "title": None, "sentences": 0, "status": status}


def _lexicon_summary(each: LexiconOutcome) -> str:
    read = f"{each.entries:,} {'entry' if each.entries == 1 else 'entries'}"
    if each.subentries:
        read += f" and {each.subentries:,} {'subentry' if each.subentries == 1 else 'subentries'}"
    counts = {
        "of them joined to entries that the lexicon had": each.joined,
        "replaced": each.replaced,
        "already there": each.unchanged,
        "changed and left out": each.differing,
    }
    rest = "".join(f", {number:,} {name}" for name, number in counts.items() if number)
    return f"Read {read} from {Path(each.file).name}: {each.added:,} added{rest}."


def export(
    path: options.CorpusPath,
    out: Annotated[str, typer.Argument(metavar="OUT", help="A folder, or for one text a file.")],
    to: Annotated[str, typer.Option("--to", metavar="FORMAT", help=f"One of {_WRITABLE}.")],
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
    """Write texts in another format, one file each, or a lexicon as LIFT.

    Example: slf export sample-corpus swahili.json --to dlx --lang swh --text 1
    """
    corpus = Corpus(path)
    folder = out.endswith(("/", "\\")) or not (text or Path(out).suffix)
    with corpus.reading():
        if not find_format(to, writing=True).lexicon:
            texts = _chosen(corpus, lang, text or [])
            files, left_out = export_texts(texts, out, to, gloss=gloss, force=force, folder=folder)
        elif text:
            raise UsageError(f"{to} holds a whole lexicon, not texts", remedy="Leave out --text.")
        else:
            languages = options.languages(corpus, lang)
            files, left_out = export_lexicons(languages, out, to, force=force, folder=folder)
    say(f"Wrote {files[0]}." if len(files) == 1 else f"Wrote {len(files):,} files in {out}.")
    if left_out:
        say(f"Left out, since {to} has no place for them: {', '.join(sorted(left_out))}.")


def _chosen(corpus: Corpus, lang: str | None, names: list[str]) -> list[Text | Sentence]:
    if not names:
        return [each for one in options.languages(corpus, lang) for each in one.txt.simple()]
    language = options.language_with(corpus, lang, [name.partition(".")[0] for name in names])
    return [each for name in names for each in _named(language, name)]


def _named(language: Language, name: str) -> list[Text | Sentence]:
    if "." not in name:
        return [language.txt[name]]
    span = _RANGE.fullmatch(name)
    if not span and "-" not in name.partition(".")[2]:
        return [language.sentence(name)]
    if not span or int(span[2]) > int(span[3]):
        remedy = "Write it like 3.2-5, within one text and from the lower number."
        raise UsageError(f"'{name}' is not a range of sentences", remedy=remedy)
    text = language.txt[span[1]]
    return [text.sentence(number) for number in range(int(span[2]), int(span[3]) + 1)]
