"""Sentences as interlinear text, for a terminal or a notebook."""

from html import escape

from slfcorpus._api.reading import sentences
from slfcorpus._api.rows import Display, labelled, parse_rows
from slfcorpus._api.selection import Source
from slfcorpus.corpus._arguments import at_least, expect
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.interlinear.extracting import Reader

_ROW = "display:flex;flex-wrap:wrap;gap:.4em 1em"


def _display(sentence: Sentence) -> Display:
    return Display(sentence, Reader(sentence.language, "known").phrase(sentence), ascii=False)


def to_text(source: Source, lines: str | None = None, width: int | None = None) -> str:
    """Return sentences as `slf show` prints them: words over morphs over glosses.

    `lines` picks the rows, as in `"m,gl,tln"`, and `width` wraps them. A guess ends in `?`.

    >>> import slfcorpus
    >>> print(slfcorpus.to_text(slfcorpus.concordance("sample-corpus", "mti", limit=1)))
    1.1  Mtoto     alipanda           mti.
         m-toto    a-li-pand-a        m-ti
         SG-child  3SG-PST-climb-IND  SG-tree
         A child climbed a tree.
    """
    expect(lines, "lines", str, type(None))
    at_least(1, width=1 if width is None else width)
    found = list(sentences(source))
    is_mixed = len({each.language.id for each in found}) > 1
    labels = (f"{s.language.id} {s.location}" if is_mixed else str(s.location) for s in found)
    listed = [(label, _display(each), None) for label, each in zip(labels, found, strict=True)]
    return "\n".join(line.rstrip() for line in labelled(listed, parse_rows(lines, found), width))


def to_html(source: Source) -> str:
    """Return sentences as interlinear HTML that needs no style sheet, as a notebook shows one.

    >>> import slfcorpus
    >>> "SG-child" in slfcorpus.to_html(slfcorpus.sentences("sample-corpus", "1.1", lang="swh"))
    True
    """
    return "\n".join(map(_sentence, sentences(source)))


def _sentence(sentence: Sentence) -> str:
    display = _display(sentence)
    cells = "".join(
        f"<div><b>{escape(form)}</b>{''.join(f'<br><bdi>{escape(c)}</bdi>' for c in below)}</div>"
        for form, *below in display.columns(display.word_rows() or ["w"])
    )
    return (
        f'<div style="margin:.6em 0"><small>{sentence.language.id} {sentence.location}</small>'
        f'<div dir="auto" style="{_ROW}">{cells}</div>'
        f'<div dir="auto">{escape(sentence.translation or "")}</div></div>'
    )
