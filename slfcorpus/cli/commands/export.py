"""`export`."""

from pathlib import Path
from typing import Annotated

import typer

from slfcorpus.cli import options
from slfcorpus.cli.output import report, say, say_left_out
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.corpus.text import Text
from slfcorpus.errors import UsageError
from slfcorpus.formats.exporting import export_lexicons, export_texts
from slfcorpus.formats.registry import FORMATS, find_format, format_for

_WRITABLE = ", ".join(each.name for each in FORMATS if each.writable) + ", html"


def export(
    path: options.CorpusPath,
    out: Annotated[
        str, typer.Argument(metavar="OUT", help="A folder; a file for one text or a paper.")
    ],
    to: Annotated[
        str | None,
        typer.Option(
            "--to", metavar="FORMAT", help=f"One of {_WRITABLE}; else by OUT's extension."
        ),
    ] = None,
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
    """Write texts in another format, one file each; a lexicon as LIFT; or all as a web site.

    Example: slf export sample-corpus swahili.json --to dlx --lang swh --text 1
    """
    to = to or format_for(out).name
    corpus = Corpus(path)
    if to.lower() == "html":
        if gloss:
            raise UsageError("a site shows stored guesses only", remedy="Run `slf gloss` first.")
        _site(corpus, out, lang, text or [], force)
        return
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
    say_left_out(left_out, to)


def _site(corpus: Corpus, out: str, lang: str | None, names: list[str], force: bool) -> None:
    from slfcorpus.web.site import export_site

    if any("." in name for name in names):
        raise UsageError("a site holds whole texts", remedy="Give --text an ID, such as 3.")
    languages = (
        [options.language_with(corpus, lang, names)] if names else options.languages(corpus, lang)
    )
    texts = [languages[0].txt[name] for name in names]
    site = export_site(languages, out, texts, force)
    report(site.problems)
    say(f"Wrote {site.files:,} files. Open {site.home} in a browser.")


def _chosen(corpus: Corpus, lang: str | None, names: list[str]) -> list[Text | Sentence]:
    if not names:
        return [each for one in options.languages(corpus, lang) for each in one.txt.simple()]
    language = options.language_with(corpus, lang, [name.partition(".")[0] for name in names])
    return [each for name in names for each in options.named(language, name)]
