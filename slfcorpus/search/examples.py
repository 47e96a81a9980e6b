"""Hits as one text, to be written out as examples."""

from collections.abc import Iterable

from slfcorpus.corpus.concordance import Hit
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.interlinear.extracting import Reader, capitals_of
from slfcorpus.interlinear.model import CITATION, EMPHASIS, Phrase, Span, Text


def examples(found: Iterable[Hit | Sentence]) -> Text:
    """Return each sentence once, with its location as its source and its matches emphasized."""
    phrases: dict[str, Phrase] = {}
    capitals: frozenset[str] = frozenset()
    for each in found:
        sentence = each.sentence if isinstance(each, Hit) else each
        source = f"{sentence.language.id} {sentence.location}"
        if source not in phrases:
            phrases[source] = Reader(sentence.language).phrase(sentence)
            phrases[source].items.add(CITATION, source)
            capitals |= capitals_of(sentence.language)
        if isinstance(each, Hit):
            end = len(sentence.join(0, each.end))
            phrases[source].spans.append(Span(EMPHASIS, "", end - len(each.match), end))
    return Text(list(phrases.values()), capitals=capitals)
