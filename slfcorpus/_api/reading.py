"""Going through sentences and words."""

from collections.abc import Iterator
from itertools import groupby, islice
from typing import Any

from slfcorpus._api.selection import Source, owner
from slfcorpus._api.sources import Member, Metadata, Names, chosen, scope_of
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.corpus.text import Text
from slfcorpus.errors import ArgumentError
from slfcorpus.interlinear._analyser import Analyser, tokens_in
from slfcorpus.interlinear._analysis import Analysis
from slfcorpus.interlinear.model import TYPE
from slfcorpus.search.scope import speaker_of

# Rows are made in batches, so that other programs' changes need not wait for the caller's loop.
_SENTENCES_A_BATCH = 5000


def sentences(
    source: Source,
    texts: Names = (),
    *,
    lang: str | None = None,
    speakers: Names = (),
    metadata: Metadata = None,
) -> Iterator[Sentence]:
    """Yield the sentences of a source in order, as `slf show` lists them.

    `texts` may name texts (`3`), sentences (`3.2`) and ranges of sentences (`3.2-5`). The source
    may also hold sentences, or the hits of a search; so may that of `tokens` and `to_text`.

    >>> import slfcorpus
    >>> [str(each.location) for each in slfcorpus.sentences("sample-corpus", "3.2-4", lang="deu")]
    ['3.2', '3.3', '3.4']
    """
    found, scope = chosen(source, lang, texts), scope_of((), speakers, metadata)
    languages = list(dict.fromkeys(map(owner, found)))
    scope.check(languages)
    within = {language: scope.text_ids(language) for language in languages}

    def is_wanted(sentence: Sentence) -> bool:
        text, ids = sentence.location.text, within[sentence.language]
        return (ids is None or text in ids) and scope.admits(
            sentence.language, text, sentence.block
        )

    return filter(is_wanted, _each_once(found))


def _each_once(found: list[Member]) -> Iterator[Sentence]:
    seen = set()
    for member in found:
        for sentence in member.sentences() if isinstance(member, Language | Text) else [member]:
            if len(found) == 1 or (sentence.language, sentence.location) not in seen:
                yield sentence
            if len(found) > 1:
                seen.add((sentence.language, sentence.location))


def tokens(
    source: Source,
    by: str = "word",
    *,
    lang: str | None = None,
    texts: Names = (),
    speakers: Names = (),
    metadata: Metadata = None,
) -> Iterator[dict[str, Any]]:
    """Yield a flat row for each word, or with `by="morph"` each morph, ready for a data frame.

    `pandas.DataFrame(slfcorpus.tokens(corpus))` takes the rows as they are. Punctuation has none,
    and a missing value is None.

    | Column | Holds |
    |---|---|
    | `lang`, `text`, `sentence` | The IDs of the language and text, and the sentence's number |
    | `loc`, `token` | The location `3.2`, and the word's number from 1, counting punctuation |
    | `form`, `sense`, `canonical` | As written; with its sense number; what it is a variant of |
    | `gloss`, `category` | As the gloss line has it; the category |
    | `morphs`, `word_gloss` | Of a word: its segmentation, and its gloss as a whole |
    | `word`, `morph`, `type` | Of a morph: its word, its number there from 1, and its type |
    | `guess` | The word's gloss as `slf gloss` guessed it |
    | `speaker`, `translation` | Those of the sentence |

    A word without morphs is its own morph. If its source left it unglossed, that morph has no
    `sense`, and `frequencies` does not count it.

    >>> import slfcorpus
    >>> rows = slfcorpus.tokens("sample-corpus", by="morph", lang="swh", texts="1.1")
    >>> [(row["word"], row["form"], row["gloss"]) for row in rows][:2]
    [('Mtoto', 'm', 'SG'), ('Mtoto', 'toto', 'child')]
    """
    if by not in ("word", "morph"):
        raise ArgumentError(f"`by` cannot be {by!r:.60}", remedy="Choose from: word, morph.")
    found = sentences(source, texts, lang=lang, speakers=speakers, metadata=metadata)
    return _batched_rows(found, by)


def _batched_rows(found: Iterator[Sentence], by: str) -> Iterator[dict[str, Any]]:
    for language, own in groupby(found, lambda sentence: sentence.language):
        while batch := list(islice(own, _SENTENCES_A_BATCH)):
            with language.store.reading():
                rows = list(_rows(language, batch, by))
            yield from rows


def _rows(language: Language, batch: list[Sentence], by: str) -> Iterator[dict[str, Any]]:
    analyse = Analyser.of(language).analyse
    cells: dict[str, list[dict[str, Any]]] = {}
    for sentence in batch:
        text, number = sentence.location
        place = {"lang": language.id, "text": text, "sentence": number, "loc": f"{text}.{number}"}
        speaker = speaker_of(language, text, sentence.block)
        said = {"speaker": speaker, "translation": sentence.translation}
        for position, token in enumerate(tokens_in(sentence.block), 1):
            if token not in cells:
                cells[token] = _cells(analyse(token), by)
            yield from ({**place, "token": position, **own, **said} for own in cells[token])


def _cells(word: Analysis, by: str) -> list[dict[str, Any]]:
    guess = {"guess": word.guess.gloss if word.guess else None}
    if word.is_punctuation:
        return []
    if by == "word":
        return [
            _shared(word) | {"morphs": word.segmentation, "word_gloss": word.word_gloss} | guess
        ]
    # A word of one morph has that morph's row, with the word's own gloss if the morph has none.
    rows = [
        _shared(morph if word.parts else word)
        | {"word": word.form, "morph": number, "type": morph.items.get(TYPE)}
        | guess
        for number, morph in enumerate(word.morphs or [word], 1)
    ]
    if word.is_unglossed and not word.morphs:
        rows[0]["sense"] = None
    return rows


def _shared(unit: Analysis) -> dict[str, Any]:
    forms = {"form": unit.form, "sense": str(unit.sense), "canonical": str(unit.canonical)}
    return {**forms, "gloss": unit.gloss, "category": unit.category}
