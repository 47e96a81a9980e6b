"""Finding a form, and its relatives, in context."""

from collections.abc import Collection, Iterable, Iterator
from itertools import groupby
from typing import TYPE_CHECKING, Literal, NamedTuple

from slfcorpus.corpus.documents import excerpts
from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.location import Location
from slfcorpus.corpus.sentence import Sentence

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
    def left(self) -> str:
        return self.sentence.join(0, self.position)

    @property
    def match(self) -> str:
        return self.form.text

    @property
    def right(self) -> str:
        return self.sentence.join(self.position + 1)

    @property
    def translation(self) -> str | None:
        return self.sentence.translation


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
    for text_id, locations in groupby(language.index.locations(forms), lambda each: each.text):
        if wanted and text_id not in wanted:
            continue
        item = f"{language.id}/txt/{text_id}"
        numbers = [location.sentence for location in locations]
        data = language.store.read(item) or b""
        for number, block in excerpts(data, language.store.label(item), numbers):
            sentence = Sentence(language, Location(text_id, number), block)
            yield from (Hit(sentence, i) for i, form in enumerate(sentence) if form.stored in forms)
