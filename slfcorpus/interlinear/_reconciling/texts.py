"""Knowing a text again: by a lasting identity, by what it says, and last by its title."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Self

from slfcorpus.corpus import text as stored_text
from slfcorpus.corpus._pairing import Pairing, overlap
from slfcorpus.corpus.records import read_value
from slfcorpus.interlinear._reconciling.lines import GUID
from slfcorpus.interlinear.keys import SOURCE_TITLE
from slfcorpus.interlinear.model import Text

_Said = tuple[tuple[str, ...], str | None]


@dataclass(eq=False)
class Profile:
    """What a text is known by. Its sentences are read only if they are needed."""

    name: str
    title: str | None
    guid: str | None
    _read: Callable[[], Iterable[_Said]]

    @classmethod
    def of_model(cls, text: Text) -> Self:
        phrases = (phrase for each in text.walk() for phrase in each.phrases)
        said = ((tuple(word.form for word in p.words), p.translation) for p in phrases)
        return cls("", text.title, text.items.get(GUID), lambda: said)

    @classmethod
    def of_stored(cls, text: stored_text.Text, as_imported: bool = True) -> Self:
        """Return a stored text's profile; `as_imported`, with the title that its source gave."""
        entry = text.metadata.block
        title = read_value((as_imported and entry.get(SOURCE_TITLE)) or "") or text.title

        def said() -> Iterable[_Said]:
            return ((tuple(token.text for token in each), each.translation) for each in text)

        return cls(text.id, title, entry.get(GUID), said)

    @cached_property
    def sentences(self) -> tuple[_Said, ...]:
        return tuple(self._read())

    @cached_property
    def features(self) -> frozenset[Hashable]:
        """What tells this text from others: its sentences, translations and pairs of words."""
        words = [tuple(filter(_has_letters, forms)) for forms, _ in self.sentences]
        pairs = (pair for each in words for pair in pairwise(each))
        return frozenset(filter(None, [*words, *pairs, *(said[1] for said in self.sentences)]))

    def shares(self, other: "Profile") -> float:
        """Return how much of the shorter text the other has, from 0 to 1."""
        return overlap(self.features, other.features)


def _has_letters(form: str) -> bool:
    return any(map(str.isalnum, form))


def by_content(pairing: Pairing[Profile], or_part: bool = True) -> None:
    """Pair the texts that are much alike, or somewhat alike and have one title.

    With `or_part`, it is also enough that one text has much of the other.
    """

    def titled(text: Profile) -> list[Hashable]:
        return [(text.title, feature) for feature in text.features if text.title]

    pairing.by_likeness(lambda text: text.features, 0.8).by_likeness(titled, 0.2, measure=overlap)
    if or_part:
        pairing.by_likeness(lambda text: text.features, 0.4, measure=overlap)
    else:
        pairing.by_likeness(lambda text: text.features, 0.5)


def pair_texts(
    old: Sequence[Profile], new: Sequence[Profile], is_alone: bool = False
) -> dict[int, int]:
    """Return, for the position of each text of a source, that of its earlier version.

    A text that `is_alone` in its file is paired even with a title that several have.
    """
    pairing = Pairing(old, new).by(lambda text: text.guid)
    by_content(pairing)
    return pairing.by(lambda text: text.title, repeated=is_alone).sources
