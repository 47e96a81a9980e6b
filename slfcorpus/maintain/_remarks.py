"""Marking the words of a transcriber's remarks, such as `[laughs]`, as no words."""

from collections.abc import Iterable

from slfcorpus.corpus._spread import LOCAL, NONE
from slfcorpus.corpus.documents import Sentences
from slfcorpus.corpus.text import Text

_KIND = LOCAL + "is"


def mark_remarks(texts: Iterable[Text]) -> dict[str, int]:
    """Mark their language's remarks in some texts, and return how many words that is, by item."""
    counts: dict[str, int] = {}
    for text in texts:
        punctuation = text.language.orthography.punctuation
        for sentence in list(text.sentences()) if punctuation.remarks else ():
            found = punctuation._in_remarks([token.text for token in sentence], sentence.spacing)
            cells = (sentence.block.get(_KIND) or "").split() or [NONE] * len(sentence)
            places = [place for place in found if not sentence[place].is_punctuation]
            if len(cells) == len(sentence) and (new := [p for p in places if cells[p] == NONE]):
                cells = ["mark" if place in new else cell for place, cell in enumerate(cells)]
                blocks = text.language.store.edit(text.item, Sentences)
                blocks[sentence.location.sentence - 1].put(_KIND, " ".join(cells))
                counts[text.item] = counts.get(text.item, 0) + len(new)
    return counts
