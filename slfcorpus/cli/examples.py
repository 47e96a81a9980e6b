"""`--to` and `--out`: the results of a search as examples for a paper."""

import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from slfcorpus.cli.output import say, say_left_out
from slfcorpus.corpus.archive import check_outside
from slfcorpus.corpus.concordance import Hit
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.errors import UsageError
from slfcorpus.formats import dump, dumps
from slfcorpus.formats.registry import format_for
from slfcorpus.search.examples import examples


def prepare_examples(
    found: Sequence[Hit | Sentence], to: str | None, out: Path | None, force: bool
) -> Callable[[], None]:
    format = to or (format_for(str(out)).name if out else "")
    if not format or (format.lower() == "docx" and not out):
        remedy = "Give --to gb4e or --to expex, or --out with a .tex or .docx file."
        raise UsageError("say how to write the examples", remedy=remedy)
    text = examples(found)
    if found and out:
        first = found[0].sentence if isinstance(found[0], Hit) else found[0]
        check_outside(first.language.corpus, out)

    def write() -> None:
        left_out: set[str] = set()
        if found and out:
            left_out = dump(text, out, format, force)
            say(f"Wrote {out}.")
        elif found:
            sys.stdout.write(dumps(text, format, left_out))
        say_left_out(left_out, format)

    return write
