"""Finding a form, and its relatives, in context."""

from collections.abc import Collection, Iterable, Iterator
from itertools import groupby
from typing import TYPE_CHECKING, Literal, NamedTuple, Self

from slfcorpus.corpus.documents import Sentences, excerpts, tokens_of
from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.location import Location
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.progress import tracked
from slfcorpus.store.blocks import Block

if TYPE_CHECKING:
    from slfcorpus.corpus.language import Language

Relation = Literal["form", "canonical", "variant", "sense", "whole"]


class Hit(NamedTuple):
    """One matching token: the one at `position`, from 0, in its sentence."""

    sentence: Sentence
    position: int

    @property
    def lang(self) -> str:
        return self.sentence.language.id

    @property
    def loc(self) -> Location:
        return self.sentence.location

    @property
    def form(self) -> Form:
        return self.sentence[self.position]

    @property
    def end(self) -> int:
        """The position after the match."""
        return self.position + 1

    @property
    def left(self) -> str:
        return self.sentence.join(0, self.position)

    @property
    def match(self) -> str:
        return self.sentence.join(self.position, self.end)

    @property
    def right(self) -> str:
        return self.sentence.join(self.end)

    @property
    def translation(self) -> str | None:
        return self.sentence.translation


class Stretch(Hit):
    """A hit that may be several tokens long."""

    _end: int

    def __new__(cls, sentence: Sentence, position: int, end: int) -> Self:
        hit = super().__new__(cls, sentence, position)
        hit._end = end
        return hit

    @property
    def end(self) -> int:
        return self._end


class Place(NamedTuple):
    """Where a hit is: its sentence, its first token from 0, and the one after its last."""

    location: Location
    position: int
    end: int


def relatives(
    language: "Language", forms: Iterable[str], senses: bool = True
) -> dict[str, Relation]:
    """Stored forms with their canonical forms, variants, senses and wholes.

    The senses of a whole are left out, since another analysis need not have this part.
    """
    lexicon = language.lexicon
    found: dict[str, Relation] = dict.fromkeys(forms, "form")

    def include(stored: Iterable[str], relation: Relation) -> None:
        for each in stored:
            if each not in found:
                found[each] = relation
                if not lexicon.orthographic(each):
                    for alike in language.spellings(language.form(each)):
                        if not lexicon.orthographic(alike):
                            found.setdefault(alike, relation)

    include([lexicon.follow([stored], "cf")[-1] for stored in found], "canonical")
    include(lexicon.follow_back(list(found), "cf"), "variant")
    if senses:
        include(lexicon.follow_back(list(found), "of"), "sense")
        include(lexicon.follow_back(list(found), "cf"), "variant")
    done = 0
    while len(found) > done:
        new, done = list(found)[done:], len(found)
        include(lexicon.follow_back(lexicon.follow_back(new, "pp"), "cf"), "whole")
    return found


def find(language: "Language", forms: Collection[str], texts: Iterable[str] = ()) -> Iterator[Hit]:
    """Each token of these stored forms, by location; only within `texts` if any are given."""
    wanted = {below.id for text in texts for below in language.txt[text].walk()}
    for sentence in sentences_at(language, language.index.locations(forms), wanted or None):
        yield from (Hit(sentence, i) for i, form in enumerate(sentence) if form.stored in forms)


def places(language: "Language", forms: Collection[str]) -> Iterator[Place]:
    """What `find` finds, without building the sentences."""
    forms = set(forms)
    for location, block in _blocks_at(language, language.index.locations(forms), None):
        tokens = enumerate(tokens_of(block))
        yield from (Place(location, i, i + 1) for i, token in tokens if token in forms)


def sentences_at(
    language: "Language", locations: Iterable[Location] | None, texts: Collection[str] | None = None
) -> Iterator[Sentence]:
    """The sentences at these locations, or all, within these texts, or all."""
    return (Sentence(language, *found) for found in _blocks_at(language, locations, texts))


def _blocks_at(
    language: "Language", locations: Iterable[Location] | None, texts: Collection[str] | None
) -> Iterator[tuple[Location, Block]]:
    store, folder = language.store, f"{language.id}/txt"
    groups: Iterable[tuple[str, Iterable[Location] | None]]
    if locations is None:
        groups = ((text, None) for text in tracked(store.ids(folder), "Reading"))
    else:
        groups = groupby(locations, lambda each: each.text)
    for text, own in groups:
        if texts is None or text in texts:
            data, file = store.read(f"{folder}/{text}") or b"", store.label(f"{folder}/{text}")
            if own is None:
                blocks = list(enumerate(Sentences(data, file), 1))
            else:
                blocks = excerpts(data, file, [location.sentence for location in own])
            yield from ((Location(text, number), block) for number, block in blocks)
