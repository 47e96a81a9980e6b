"""Exporting texts, one file each, and lexicons."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from slfcorpus.corpus._alignment import UNPLACED
from slfcorpus.corpus.archive import check_outside
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.corpus.text import Text
from slfcorpus.errors import NotFoundError, Problem, UsageError
from slfcorpus.formats import dump_bytes
from slfcorpus.formats._returning import FLEX, add_stamp, in_own_tiers, keep_export, prune
from slfcorpus.formats.flextext._exchange import link_to_lexicon
from slfcorpus.formats.flextext._lexemes import Lexemes
from slfcorpus.formats.media_links import rebase_media
from slfcorpus.formats.registry import find_format
from slfcorpus.interlinear import model
from slfcorpus.interlinear._analyser import Analyser, tokens_in
from slfcorpus.interlinear.dictionary.extracting import extract_dictionary
from slfcorpus.interlinear.extracting import Reader
from slfcorpus.interlinear.keys import CONFLICT
from slfcorpus.progress import tracked
from slfcorpus.store.files import write_outputs

# For each simple text, the numbers of the sentences to export; None for all.
_Selection = Mapping[Text, list[int] | None]


class Exported(NamedTuple):
    """The `files` written, and as `left_out` the kinds of data that the format has no place for."""

    files: list[Path]
    left_out: set[str]


def export_texts(
    texts: Sequence[Text | Sentence],
    out: str | os.PathLike[str],
    format: str,
    *,
    gloss: bool = False,
    force: bool = False,
    folder: bool = False,
    problems: list[Problem] | None = None,
) -> Exported:
    """Write the simple texts among `texts` and their descendants into the folder `out`.

    A single one is written to the file `out`, unless that is a folder or `folder` is set. So
    are several as examples for a paper, if `out` has the format's extension. With `gloss`,
    unglossed words get the analyses guessed from the lexicon. Sentences among `texts` are written
    as their text with only those sentences. Warnings are appended to `problems`.
    """
    found, out = find_format(format, writing=True), Path(out)
    left_out: set[str] = set()
    warnings = [] if problems is None else problems
    if not texts:
        raise NotFoundError("there is no text to export")
    corpus = texts[0].language.corpus
    with corpus.reading():
        chosen = _selection(texts)
        if not chosen:
            raise NotFoundError("there is no text with sentences to export", str(corpus.path))
        languages = {text.language for text in chosen}
        readers = {each: Reader(each, "guessed" if gloss else "source") for each in languages}
        if any(_is_grouped(each, chosen) for each in languages):
            left_out.add("the grouping of texts")
        for language in languages:
            left_out.update(_beyond_the_model(language, chosen))
        left_out.update(_unsettled(chosen))
        models = (
            (t, _excerpt(readers[t.language].text(t), chosen[t]))
            for t in tracked(list(chosen), "Writing")
        )

        def one_each() -> Iterator[tuple[Path, bytes]]:
            untimed = []
            for text, each in models:
                name = f"{text.language.id}-" * (len(languages) > 1) + text.id + found.extension
                path = out / name if folder or len(chosen) > 1 or out.is_dir() else out
                stamp = add_stamp(text, each, found.name)
                if found.name == FLEX:
                    link_to_lexicon(each, text.language, warnings)
                if found.links_media:
                    rebase_media(each, corpus.path.parent, path.parent)
                try:
                    data = in_own_tiers(text, each, found.name, left_out, warnings)
                    data = data or dump_bytes(each, format, left_out)
                    if stamp:
                        keep_export(text, stamp, data)
                    yield path, data
                except NotFoundError as error:
                    untimed.append(error.with_traceback(None))
                    left_out.add("texts without times")
            if len(untimed) == len(chosen):
                raise untimed[-1]

        contents: Iterable[tuple[Path, bytes]] = one_each()
        is_file = out.suffix.lower() == found.extension and not (folder or out.is_dir())
        if found.joins and is_file and len(chosen) > 1:
            whole = model.Text(children=[each for _, each in models])
            contents = [(out, dump_bytes(whole, format, left_out))]
        elif found.dataset:
            files = found.module.write_all([each for _, each in models], left_out)
            contents = [(out / name, data) for name, data in files.items()]
        paths = _write(corpus, contents, force)
        for language in languages if found.links_media else ():
            prune(language)
        return Exported(paths, left_out)


def export_lexicons(
    languages: Sequence[Language],
    out: str | os.PathLike[str],
    format: str = "lift",
    *,
    force: bool = False,
    folder: bool = False,
) -> Exported:
    """Write each language's lexicon, if it has entries, into the folder `out`.

    A single one is written to the file `out`, unless that is a folder or `folder` is set.
    """
    found, out = find_format(format, writing=True), Path(out)
    if not found.lexicon:
        raise UsageError(f"{format} holds texts, not a lexicon", remedy="Export it as lift.")
    languages = [language for language in languages if language.lexicon]
    if not languages:
        remedy = "Import a dictionary or a glossed text first."
        raise NotFoundError("there is no entry to export", remedy=remedy)
    corpus = languages[0].corpus
    left_out: set[str] = set()
    contents: dict[Path, bytes] = {}
    folder = folder or len(languages) > 1 or out.is_dir()
    with corpus.reading():
        for language in languages:
            path = out / (language.id + found.extension) if folder else out
            dictionary = extract_dictionary(language, left_out, Lexemes.of(language).entries)
            contents[path] = found.module.write_dictionary(dictionary, left_out).encode()
    return Exported(_write(corpus, contents.items(), force), left_out)


def _write(corpus: Corpus, contents: Iterable[tuple[Path, bytes]], force: bool) -> list[Path]:
    def checked() -> Iterator[tuple[Path, bytes]]:
        for path, data in contents:
            check_outside(corpus, path)
            yield path, data

    return write_outputs(checked(), force)


def _selection(wanted: Sequence[Text | Sentence]) -> _Selection:
    chosen: dict[Text, list[int] | None] = {}
    for each in wanted:
        if isinstance(each, Text):
            chosen.update({text: None for text in each.walk() if text.kind == "simple"})
        elif (numbers := chosen.setdefault(each.language.txt[each.location.text], [])) is not None:
            numbers.append(each.location.sentence)
    return chosen


def _excerpt(text: model.Text, numbers: list[int] | None) -> model.Text:
    if numbers is not None:
        text.phrases = [text.phrases[number - 1] for number in dict.fromkeys(numbers)]
    return text


def _is_grouped(language: Language, chosen: _Selection) -> bool:
    """Return whether an aggregate holds several of the whole texts, or nothing but one."""
    whole = {text.id for text in chosen if text.language is language and chosen[text] is None}
    for name, block in language.toc.table().items():
        if block.get("ch"):
            below = {text.id for text in language.txt[name].walk() if text.kind == "simple"}
            if below and len(below & whole) >= min(2, len(below)):
                return True
    return False


def _unsettled(chosen: _Selection) -> Iterator[str]:
    """Name the lines that wait for a person's decision, since no export has them."""
    for text in chosen:
        for key in {key for block in [text.metadata.block, *text.blocks()] for key, _ in block}:
            if key == UNPLACED or key.startswith(CONFLICT):
                yield f"'{UNPLACED if key == UNPLACED else CONFLICT}' lines"


def _beyond_the_model(language: Language, chosen: _Selection) -> Iterator[str]:
    """Name what the chosen sentences' words have, and no format has a place for."""
    table = language.lexicon.table()
    parts = {part for block in table.values() for part in (block.get("pp") or "").split()}
    if any(b.get("cf") or (b.get("pp") and name in parts) for name, b in table.items()):
        texts = (text for text in chosen if text.language is language)
        blocks = (b for t in texts for n, b in enumerate(t.blocks(), 1) if n in (chosen[t] or [n]))
        tokens = (token for block in blocks for token in tokens_in(block))
        for word in Analyser.of(language).vocabulary(tokens).values():
            if any(each.canonical != each.sense for each in (word, *word.parts)):
                yield "links from variants to canonical forms"
            if any(part.parts for part in word.parts):
                yield "parts that have parts, and their own glosses"
