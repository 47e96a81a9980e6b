"""`show`."""

from itertools import islice
from typing import Annotated

import typer

import slfcorpus
from slfcorpus._api.rows import running_text
from slfcorpus.cli import options
from slfcorpus.cli.interlinear import Display, labelled, parse_rows
from slfcorpus.cli.output import Format, print_lines, print_rows, say, shown, terminal_width
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.interlinear.extracting import Reader
from slfcorpus.interlinear.model import REFERENCE, SPEAKER

_COLUMNS = ["lang", "loc", "text", "translation"]


def show(
    path: options.CorpusPath,
    what: Annotated[
        str | None,
        typer.Argument(
            metavar="[TEXT|LOC]", help="A text (2), sentence (2.1) or range (2.1-5); else all."
        ),
    ] = None,
    lang: options.Lang = None,
    lines: options.Lines = None,
    gloss: Annotated[
        bool, typer.Option("--gloss", help="Guess glosses for unglossed words, marked with ?.")
    ] = False,
    width: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Wrap at N columns, not the terminal's.")
    ] = None,
    format: options.FormatOption = Format.table,
    limit: options.Limit = None,
    ascii: options.Ascii = False,
) -> None:
    """Print sentences: word over morphs over glosses, then the translation.

    Example: slf show sample-corpus 1.1 --lang swh
    """
    corpus = Corpus(path)
    with corpus.reading():
        source = options.language_with(corpus, lang, [what]) if what else corpus
        sentences = list(islice(slfcorpus.sentences(source, what or (), lang=lang), limit))
        rows = parse_rows(lines, sentences)
        languages = {sentence.language for sentence in sentences}
        readers = {each: Reader(each, "guessed" if gloss else "known") for each in languages}
        phrases = [readers[sentence.language].phrase(sentence) for sentence in sentences]
        displays = [Display(s, p, ascii) for s, p in zip(sentences, phrases, strict=True)]
    if not sentences:
        say("There are no sentences to show.")
    if format == Format.table:
        labels = [f"{s.language.id} " * (len(languages) > 1) + str(s.location) for s in sentences]
        listed = [(label, each, None) for label, each in zip(labels, displays, strict=True)]
        print_lines(labelled(listed, rows, width or terminal_width()))
        return
    records = [
        {
            "lang": sentence.language.id,
            "loc": str(sentence.location),
            "text": running_text(sentence, ascii),
            "translation": shown(sentence.translation, ascii),
            "words": list(display.words()),
            "ref": shown(phrase.items.get(REFERENCE), ascii),
            "speaker": shown(phrase.items.get(SPEAKER), ascii),
            "times": [time.seconds for time in sentence.times],
        }
        for sentence, phrase, display in zip(sentences, phrases, displays, strict=True)
    ]
    print_rows(records, _COLUMNS, format)
