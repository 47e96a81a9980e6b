"""What the commands that change a corpus share: `--dry-run`, and showing differences."""

import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from slfcorpus.cli.output import count, is_interactive, say
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.records import _ALIASES
from slfcorpus.errors import Problem, SlfError, UsageError, _listed

if TYPE_CHECKING:
    from slfcorpus.maintain.comparing import Difference

_MOST_SHOWN = 40
_MOST_FILES = 12
_LONG_VALUE = 120


@contextmanager
def changing(corpus: Corpus | Path, dry_run: bool, preview: bool = True) -> Iterator[Corpus]:
    """Yield the corpus within a transaction. A dry run reports; with `preview`, in detail."""
    corpus = corpus if isinstance(corpus, Corpus) else Corpus(corpus)
    with _unless_cut_short(), corpus.dry_run() if dry_run else corpus.transaction():
        yield corpus
        if dry_run:
            if preview:
                _preview(corpus)
            names = list(corpus.store.changes())
            would = f"It would change {_listed(names, _MOST_FILES)}."
            say(f"Dry run: nothing was changed. {would if names else 'Nothing would be.'}")


@contextmanager
def _unless_cut_short() -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        with suppress(OSError):
            print("error: the output was closed early, so nothing was changed.", file=sys.stderr)
        raise


def done(message: str, dry_run: bool) -> None:
    if not dry_run:
        say(message)


def decisions(problems: Sequence[Problem]) -> str:
    """Return a sentence that counts what a merge or an import took, kept and could not decide."""
    codes = Counter(problem.code for problem in problems)
    counts = {
        "taken": f"{count(codes['taken'], 'change')} taken",
        "kept": f"{codes['kept']:,} of yours kept",
        "overwritten": f"{count(codes['overwritten'], 'value')} overwritten",
        "conflict": count(codes["conflict"], "conflict"),
    }
    said = ", ".join(words for code, words in counts.items() if codes[code])
    return f" {said}." if said else ""


def pending(corpus: Corpus) -> "list[Difference]":
    """Return how the open transaction changes the corpus."""
    from slfcorpus.maintain.comparing import diff

    return diff(Corpus(corpus.path, create=True), corpus, corpus.store.changes())


def _preview(corpus: Corpus) -> None:
    try:
        differences = pending(corpus)
    except SlfError as error:
        say(f"note: the change cannot be shown, because of this: {error}")
        return
    for line in difference_lines(differences[:_MOST_SHOWN]):
        say(line)
    if len(differences) > _MOST_SHOWN:
        say(f"... and {count(len(differences) - _MOST_SHOWN, 'more difference')}.")


def difference_lines(differences: "Sequence[Difference]") -> Iterator[str]:
    for each in differences:
        yield " ".join(filter(None, [each.lang, each.kind, each.id])) + f": {each.change}"
        for key in dict.fromkeys([*each.old, *each.new]):
            values = [" ".join(side.get(key, "").splitlines()) for side in (each.old, each.new)]
            if all(values) and max(map(len, values)) > _LONG_VALUE:
                values = _differing_stretches(values[0].split(), values[1].split())
            yield from (f"  {sign} {key}  {v}" for sign, v in zip("-+", values, strict=True) if v)


def _differing_stretches(old: list[str], new: list[str]) -> list[str]:
    from difflib import SequenceMatcher

    groups = list(SequenceMatcher(None, old, new, False).get_grouped_opcodes(2))
    return [
        " … ".join(
            " ".join(words[int(group[0][first]) : int(group[-1][first + 1])]) for group in groups
        )
        for words, first in ((old, 1), (new, 3))
    ]


def confirmed(question: str) -> bool:
    """Ask a person at a terminal for a yes. A script is not asked, and counts as a yes."""
    if not is_interactive():
        return True
    sys.stdout.flush()
    print(f"{question} [y/N] ", end="", file=sys.stderr, flush=True)
    return sys.stdin.readline().strip().lower() in ("y", "yes")


def settings(written: Sequence[str] | None, example: str, **named: str | None) -> dict[str, str]:
    """Return `KEY=VALUE` arguments as a mapping, with the `named` options that were given."""
    fields = {key: value for key, value in named.items() if value is not None}
    for each in written or ():
        # The key may be `=` itself, as in a rule or a romanization.
        position = each.find("=", 1)
        if position < 0:
            raise UsageError(f"cannot read '{each}'", remedy=f"Write it like {example}.")
        fields[each[:position]] = each[position + 1 :]
    return fields


def keys(written: Sequence[str] | None, example: str, **named: str | None) -> dict[str, str]:
    """Return settings for an entry or a text. `gloss` always means `g` here, and `title` `ti`."""
    return {_ALIASES.get(k, k): value for k, value in settings(written, example, **named).items()}
