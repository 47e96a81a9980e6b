"""Sentences as HTML that needs no style sheet."""

from html import escape

from slfcorpus._api.reading import sentences
from slfcorpus._api.selection import Source
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.interlinear.extracting import Reader
from slfcorpus.interlinear.leipzig import gloss_line, is_divided, morph_line
from slfcorpus.interlinear.model import Word

_ROW = "display:flex;flex-wrap:wrap;gap:.4em 1em"


def to_html(source: Source) -> str:
    """Return sentences as interlinear HTML: words over morphs over glosses, then the translation.

    This is how a notebook shows a sentence. A guessed gloss ends in `?`.

    >>> import slfcorpus
    >>> "SG-child" in slfcorpus.to_html(slfcorpus.sentences("sample-corpus", "1.1", lang="swh"))
    True
    """
    return "\n".join(map(_sentence, sentences(source)))


def _sentence(sentence: Sentence) -> str:
    phrase = Reader(sentence.language, "known").phrase(sentence)
    columns = phrase.columns()
    words = [column.word or Word("") for column in columns]
    rows = [["".join(word.form for word, _ in column.tokens) for column in columns]]
    if is_divided(words):
        rows.append([morph_line(word) or "" for word in words])
    if any(map(gloss_line, words)):
        rows.append([f"{gloss_line(w)}?" if w.guessed else gloss_line(w) or "" for w in words])
    cells = "".join(
        f"<div><b>{escape(form)}</b>{''.join(f'<br><bdi>{escape(c)}</bdi>' for c in below)}</div>"
        for form, *below in zip(*rows, strict=True)
    )
    return (
        f'<div style="margin:.6em 0"><small>{sentence.language.id} {sentence.location}</small>'
        f'<div dir="auto" style="{_ROW}">{cells}</div>'
        f'<div dir="auto">{escape(phrase.translation or "")}</div></div>'
    )
