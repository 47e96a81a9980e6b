"""`gloss`."""

from typing import Annotated

import typer

from slfcorpus.cli import options
from slfcorpus.cli.output import Format, count, print_rows, say
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.interlinear import glossing
from slfcorpus.interlinear._analyser import Analyser

_COLUMNS = ["loc", "form", "analysis", "gloss", "alternatives"]


def gloss(
    path: options.FolderPath,
    text: Annotated[str, typer.Argument(metavar="TEXT", help="The text's ID.")],
    lang: options.Lang = None,
    dry_run: options.DryRun = False,
    format: options.FormatOption = Format.table,
    limit: options.Limit = None,
) -> None:
    """Guess analyses for a text's unglossed words from the lexicon, the most frequent first.

    Example: slf gloss sample-corpus 1 --lang deu --dry-run
    """
    corpus = Corpus(path)
    language = options.language_with(corpus, lang, [text])
    coverage = glossing.gloss(language.txt[text], save=not dry_run)
    with corpus.reading():
        analyser, rows = Analyser.of(language), []
        for proposal in coverage.proposals[:limit]:
            words = [analyser.analyse(candidate.stored) for candidate in proposal.candidates]
            rows.append(
                {
                    "loc": str(proposal.loc),
                    "form": proposal.form.text,
                    "analysis": words[0].segmentation if words else None,
                    "gloss": words[0].gloss if words else None,
                    "alternatives": [word.gloss for word in words[1:]],
                }
            )
    if rows or format != Format.table:
        print_rows(rows, _COLUMNS, format)
    covered = coverage.glossed + coverage.guessed
    say(
        f"Coverage {covered / (coverage.words or 1):.1%} of {count(coverage.words, 'word')}: "
        f"{coverage.glossed:,} glossed, {coverage.guessed:,} guessed, "
        f"{coverage.words - covered:,} unknown."
    )
    if coverage.guessed and not dry_run:
        say("`slf show` marks the guesses with ?, and `slf export --gloss` writes them.")
