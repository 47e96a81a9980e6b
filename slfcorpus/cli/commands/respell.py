"""`respell`."""

from pathlib import Path
from typing import Annotated

import typer

from slfcorpus.cli import options
from slfcorpus.cli.changes import changing, confirmed, difference_lines, done, pending, settings
from slfcorpus.cli.output import count, print_lines, report, say
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.errors import UsageError
from slfcorpus.maintain import respelling
from slfcorpus.maintain.respelling import Clash


def respell(
    path: options.FolderPath,
    old: Annotated[str | None, typer.Argument(metavar="[OLD]", help="A whole form.")] = None,
    new: Annotated[str | None, typer.Argument(metavar="[NEW]", help="Its new spelling.")] = None,
    lang: options.Lang = None,
    rule: Annotated[
        list[str] | None,
        typer.Option(metavar="OLD=NEW", help="Replace letters in every form; may repeat."),
    ] = None,
    rules: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A table of old and new letters.")
    ] = None,
    clash: Annotated[
        Clash, typer.Option(case_sensitive=False, help="For entries that come to be spelled alike.")
    ] = Clash.refuse,
    encoding: options.Encoding = None,
    yes: Annotated[bool, typer.Option("--yes", "-y", help="Do not ask at a terminal.")] = False,
    dry_run: options.DryRun = False,
    limit: Annotated[
        int | None, typer.Option(min=0, metavar="N", help="Show only N changes; all are made.")
    ] = None,
) -> None:
    """Respell one form, or letters in all forms, in the texts and the lexicon at once.

    It shows what changes, and at a terminal asks before it does.

    Example: slf respell sample-corpus --rule ü=ue --rule Ü=Ue --lang deu --dry-run
    """
    table, problems = respelling.read_rules(rules, encoding) if rules else ({}, [])
    table.update(settings(rule, "--rule š=sh"))
    if (old is not None) == bool(table) or (old is None) != (new is None):
        raise UsageError("say what to respell", remedy="Give either OLD and NEW, or rules.")
    corpus = Corpus(path)
    language = options.language_of(corpus, lang, old)
    with changing(corpus, dry_run, preview=False):
        if old is not None and new is not None:
            result = respelling.respell_form(language, old, new, clash)
        else:
            result = respelling.respell(language, table, clash)
        sentences = [each for each in pending(corpus) if each.kind == "sentence"]
        print_lines(difference_lines(sentences[:limit]))
        print_lines(f"{was} -> {now}" for was, now in list(result.forms.items())[:limit])
        report(problems + result.problems)
        what = f"{count(len(result.forms), 'form')} in {count(len(sentences), 'sentence')}"
        if result.forms and not (dry_run or yes or confirmed(f"Respell {what}?")):
            say("Nothing was changed.")
            raise typer.Exit
    done(f"Respelled {what}." + " `slf undo` takes it back." * bool(result.forms), dry_run)
