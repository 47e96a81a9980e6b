"""Arguments and options that several commands share."""

import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from slfcorpus.cli.output import Format
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.corpus.text import Text
from slfcorpus.errors import NotFoundError, SlfError, UsageError

_RANGE = re.compile(r"([^.]+)\.([0-9]{1,9})[-–](?:\1\.)?([0-9]{1,9})")


def _language_ids(ctx: typer.Context, incomplete: str) -> list[str]:
    """For the shell's completion, which has not yet told arguments from options."""
    for path in filter(None, [ctx.params.get("path"), *ctx.args]):
        with suppress(SlfError):
            return [name for name in Corpus(path) if name.startswith(incomplete)]
    return []


CorpusPath = Annotated[
    Path, typer.Argument(metavar="CORPUS", help="A corpus folder, zip or itemized JSON.")
]
FolderPath = Annotated[Path, typer.Argument(metavar="CORPUS", help="The corpus folder.")]
Lang = Annotated[
    str | None,
    typer.Option(
        "--lang",
        metavar="ID",
        help="The language, where it is ambiguous.",
        autocompletion=_language_ids,
    ),
]
Texts = Annotated[
    list[str] | None,
    typer.Option("--text", metavar="ID", help="Only this text or its descendants; may repeat."),
]
FormatOption = Annotated[Format, typer.Option("--format", case_sensitive=False, help="The output.")]
Limit = Annotated[int | None, typer.Option(min=0, metavar="N", help="List at most N.")]
Ascii = Annotated[bool, typer.Option("--ascii", help="Print keystrokes and escapes, as stored.")]
Force = Annotated[bool, typer.Option("--force", help="Replace what is already there.")]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Say what would change; change nothing.")]
Verbose = Annotated[bool, typer.Option("--verbose", help="List every warning.")]
Encoding = Annotated[
    str | None, typer.Option(metavar="NAME", help="The files' encoding, such as cp1251.")
]
TextId = Annotated[str, typer.Argument(metavar="TEXT", help="The text's ID.")]
Settings = Annotated[
    list[str] | None,
    typer.Argument(metavar="[KEY=VALUE]...", help="Keys to set; an empty value removes one."),
]
Lines = Annotated[
    str | None,
    typer.Option(
        metavar="ROWS",
        help="The interlinear rows and their order: any of text, w, m, gl, pos, wlt, tln, and "
        "the keys of a sentence, such as lit or n.",
    ),
]


def languages(corpus: Corpus, lang: str | None) -> list[Language]:
    return list(corpus.values()) if lang is None else [corpus[lang]]


def language_with(corpus: Corpus, lang: str | None, texts: Sequence[str]) -> Language:
    """The one language that has these texts."""
    candidates = languages(corpus, lang)
    found = [each for each in candidates if all(text in each.txt for text in texts)]
    if len(found) > 1:
        remedy = f"Give --lang: one of {', '.join(each.id for each in found)}."
        raise UsageError(f"several languages have a text {texts[0]}", remedy=remedy)
    if not found and len(candidates) != 1:
        message = f"no language has the text {' and '.join(texts)}"
        raise NotFoundError(message, str(corpus.path), remedy="See `slf toc`.")
    return (found or candidates)[0]


def language_of(corpus: Corpus, lang: str | None, form: str | None = None) -> Language:
    """The language that is named, the only one, or the only one that has this form."""
    found = languages(corpus, lang)
    if form and len(found) > 1:
        found = [each for each in found if form in each.lexicon or form in each.index] or found
    if not found:
        remedy = "Add one with `slf lang add`."
        raise NotFoundError("the corpus has no language", str(corpus.path), remedy=remedy)
    if len(found) > 1:
        remedy = f"Give --lang: one of {', '.join(each.id for each in found)}."
        raise UsageError("the corpus has several languages", remedy=remedy)
    return found[0]


def some(fields: dict[str, str]) -> dict[str, str]:
    if not fields:
        raise UsageError("there is nothing to set", remedy="Give KEY=VALUE.")
    return fields


def named(language: Language, name: str) -> list[Text | Sentence]:
    """A text (3), a sentence (3.2) or a range of sentences (3.2-5)."""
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
