"""The options that the commands for searching and counting share."""

from pathlib import Path
from typing import Annotated

import typer

from slfcorpus.cli.changes import settings
from slfcorpus.search.concordance import Order
from slfcorpus.search.scope import Scope
from slfcorpus.search.spellings import Match

Speakers = Annotated[
    list[str] | None,
    typer.Option("--speaker", metavar="NAME", help="Only what this speaker says; may repeat."),
]
Metadata = Annotated[
    list[str] | None,
    typer.Option("--meta", metavar="KEY=PATTERN", help="Only texts with this in the toc."),
]
SkipJudged = Annotated[
    bool, typer.Option("--skip-judged", help="Leave out sentences marked *, ?, # or the like.")
]
Width = Annotated[
    int | None, typer.Option(min=0, metavar="N", help="Columns of context on each side.")
]
Sort = Annotated[Order, typer.Option(case_sensitive=False, help="The order.")]
Interlinear = Annotated[
    bool, typer.Option("--interlinear", help="Show each hit with its morphs and glosses.")
]
Plot = Annotated[bool, typer.Option("--plot", help="Draw where in each text the hits fall.")]
Tally = Annotated[bool, typer.Option("--count", help="List the matches with their frequency.")]
To = Annotated[
    str | None, typer.Option("--to", metavar="FORMAT", help="As examples: gb4e, expex or docx.")
]
Out = Annotated[Path | None, typer.Option(metavar="FILE", help="Write the examples to this file.")]


Loose = Annotated[
    bool, typer.Option("--loose", help="Ignore case, diacritics, apostrophes and tones.")
]
IgnoreCase = Annotated[bool, typer.Option("--ignore-case", "-i", help="Ignore case.")]


def match(loose: bool, ignore_case: bool) -> Match:
    return Match.loose if loose else Match.any_case if ignore_case else Match.same


def scope(
    texts: list[str] | None,
    speakers: list[str] | None,
    meta: list[str] | None,
    skip_judged: bool = False,
) -> Scope:
    return Scope(
        texts or (), speakers or (), settings(meta, "--meta ty=story") or None, skip_judged
    )
