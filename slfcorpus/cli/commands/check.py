"""`check`."""

from typing import Annotated

import typer

from slfcorpus.cli import options
from slfcorpus.cli.changes import changing
from slfcorpus.cli.output import Format, count, print_rows, say
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.errors import UsageError
from slfcorpus.maintain import checks, fixing

_COLUMNS = ["code", "severity", "file", "line", "message", "remedy"]


def check(
    path: options.CorpusPath,
    lang: options.Lang = None,
    fix: Annotated[bool, typer.Option("--fix", help="Repair what is safe to repair.")] = False,
    encoding: options.Encoding = None,
    dry_run: options.DryRun = False,
    format: options.FormatOption = Format.table,
    limit: options.Limit = None,
) -> None:
    """List everything that breaks a rule of the format. Exits with 1 if any is an error.

    Example: slf check sample-corpus
    """
    if not fix and (dry_run or encoding):
        raise UsageError("--dry-run and --encoding need --fix")
    corpus = Corpus(path)
    if fix:
        with changing(corpus, dry_run, preview=False):
            repairs = fixing.fix(corpus, lang, encoding)
        for repair in repairs:
            verb = "would fix" if dry_run else "fixed"
            say(f"{verb if repair.code in checks.CODES else repair.severity}: {repair}")
    problems = checks.check(corpus, lang)
    shown = problems[:limit]
    print_rows(
        [{column: getattr(problem, column) for column in _COLUMNS} for problem in shown],
        _COLUMNS,
        format,
        lambda: (
            f"{p.file}:{p.line}: {p.severity} [{p.code}] {p.message}. {p.remedy}" for p in shown
        ),
    )
    errors = sum(problem.severity == "error" for problem in problems)
    summary = f"{count(errors, 'error')}, {count(len(problems) - errors, 'warning')}."
    if corpus.store.directory and (number := fixing._unanchored(corpus, lang)):
        texts = count(number, "text")
        say(f"note: in {texts}, notes on words cannot follow an edit by hand until `check --fix`.")
    say(summary if problems else "No problems.")
    raise typer.Exit(1 if errors else 0)
