"""Finding a form, and its relatives, in context."""

from collections.abc import Collection, Iterable, Iterator
from itertools import groupby
from typing import TYPE_CHECKING, Literal, NamedTuple, Self

import slfcorpus
from slfcorpus.corpus.documents import Sentences, excerpts
from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.location import Location
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.progress import tracked
from slfcorpus.store.blocks import Block

if TYPE_CHECKING:
    from slfcorpus.corpus.language import Language

Relation = Literal["form", "canonical", "variant", "sense", "allomorph", "whole"]


class Hit(NamedTuple):
    """One match in a sentence. It begins at the token at `position`, counted from 0.

    >>> import slfcorpus
    >>> hit = slfcorpus.concordance("sample-corpus", "Geburtstag")[0]
    >>> hit.lang, str(hit.loc), hit.left, hit.match
    ('deu', '4.2', 'An seinem', 'Geburtstag')
    """

    sentence: Sentence
    position: int

    def __repr__(self) -> str:
        head, text = self.sentence.join(0, self.end), self.sentence.join()
        marked = f"{head.removesuffix(self.match)}[{self.match}]{text.removeprefix(head)}"
        return f"<Hit {self.lang} {self.loc}: {self.sentence.judgement or ''}{marked}>"

    @property
    def lang(self) -> str:
        """The ID of the language."""
        return self.sentence.language.id

    @property
    def loc(self) -> Location:
        """The location of the sentence."""
        return self.sentence.location

    @property
    def form(self) -> Form:
        """The first token of the match."""
        return self.sentence[self.position]

    @property
    def end(self) -> int:
        """The position after the last token of the match."""
        return self.position + 1

    @property
    def left(self) -> str:
        """The text before the match, after the sentence's judgement if it has one."""
        return (self.sentence.judgement or "") + self.sentence.join(0, self.position)

    @property
    def match(self) -> str:
        """The text of the match."""
        return self.sentence.join(self.position, self.end)

    @property
    def right(self) -> str:
        """The text after the match."""
        return self.sentence.join(self.end)

    @property
    def translation(self) -> str | None:
        """The main translation of the sentence."""
        return self.sentence.translation

    @property
    def analyses(self) -> list["slfcorpus.Analysis"]:
        """An analysis for each word of the match."""
        skipped = sum(not token.is_punctuation for token in self.sentence[: self.position])
        size = sum(not token.is_punctuation for token in self.sentence[self.position : self.end])
        return self.sentence.analyses[skipped : skipped + size]


class Stretch(Hit):
    """A hit that may be several tokens long."""

    _end: int

    def __new__(cls, sentence: Sentence, position: int, end: int) -> Self:
        hit = super().__new__(cls, sentence, position)
        hit._end = end
        return hit

    def __getnewargs__(self) -> tuple[Sentence, int, int]:
        return self.sentence, self.position, self._end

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
    """Return these stored forms and their relatives, each with how it is related.

    Those are canonical forms, variants, senses, allomorphs, and the wholes that any of them is a
    part of. A relative's own senses are left out, since they are other words that look the same.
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

    typed = list(found)
    canonical = [lexicon.follow([stored], "cf")[-1] for stored in typed]
    include(canonical, "canonical")
    if senses:
        # A canonical form with no gloss of its own only stands for its senses.
        analyse = slfcorpus._Analyser.of(language).analyse
        empty = [name for name in canonical if found[name] != "form" and not analyse(name).gloss]
        include(lexicon.follow_back([*typed, *empty], "of"), "sense")
    include((a for stored in canonical for a in _allomorphs(language, stored, senses)), "allomorph")
    include(lexicon.follow_back(list(found), "cf"), "variant")
    done = 0
    while len(found) > done:
        new, done = list(found)[done:], len(found)
        include(lexicon.follow_back(lexicon.follow_back(new, "pp"), "cf"), "whole")
    return found


def _allomorphs(language: "Language", stored: str, every_sense: bool) -> Iterator[str]:
    """Yield the entries that are spelled otherwise but have this form as their `lemma`.

    Those of one sense share a gloss with it, or else have its number and no other sense's gloss.
    """
    analyse, headword = slfcorpus._Analyser.of(language).analyse, language.form(stored)
    lexicon, is_bare = language.lexicon, headword == headword.text
    others = [name for name in lexicon._with_lemma(headword.text) if name != stored]
    senses = lexicon.follow_back([lexicon.orthographic(stored) or stored], "of") if others else []

    def said(name: str, *keys: str) -> set[str]:
        values = ((lexicon.block(name) or Block()).get(key) or "" for key in keys)
        return {each.strip() for value in values for each in value.split(";")} - {""}

    for name in others:
        glosses = said(name, "g")
        agreeing = [each for each in senses if glosses & said(each, "g", "dict.g")]
        is_numbered = said(stored, "hn", "dict.entry/order") == said(name, "hn")
        is_numbered &= said(stored, "ty") <= said(name, "ty") or bool(said(stored, "lemma"))
        is_its = said(stored, "lemma") in (set(), said(name, "lemma"))
        if analyse(stored).gloss:
            is_its &= stored in agreeing if agreeing else is_numbered
        else:
            is_its &= is_bare
        if analyse(name).form != headword.text and (is_its or (is_bare and every_sense)):
            yield name


def sentences_at(
    language: "Language", locations: Iterable[Location] | None, texts: Collection[str] | None = None
) -> Iterator[Sentence]:
    """Yield the sentences at these locations within these texts. None stands for all."""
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
