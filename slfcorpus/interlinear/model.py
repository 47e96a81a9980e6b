"""The interlinear model that every outside format is read into and written from.

Everything is Unicode in NFC, and anything may be missing: a word without a gloss, a phrase
without words, a text without phrases. Item types with a shared meaning are the constants below;
a format keeps whatever else it has under types of its own.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from slfcorpus.corpus.media import Media
from slfcorpus.corpus.punctuation import Punctuation

# Any level
GLOSS = "g"  # of a phrase, its free translation
NOTE = "n"
# Texts
TITLE = "ti"
AUTHOR = "au"
TYPE = "ty"  # of a morph: prefix, suffix, root, enclitic and so on
# Phrases
REFERENCE = "ref"  # the number or label that the source gave it
SPEAKER = "sp"
PARAGRAPH = "par"  # on the first phrase of a paragraph
TRANSCRIPT = "trs"
TRANSCRIPTION = "txn"  # of a word or morph: its form in another orthography
PHONETIC = "phon"
LITERAL = "lit"
CITATION = "cite"
JUDGEMENT = "judgement"  # the mark of an ungrammatical or doubtful sentence, such as `*`
# Words and morphs
CATEGORY = "c"
# Spans
FOREIGN = "lang"
EMPHASIS = "em"

ENGLISH = ("en", "eng")


class Item(NamedTuple):
    """One piece of annotation. `lang` is its language or orthography, if the source says."""

    type: str
    value: str
    lang: str = ""


class _MainItem(Item):
    """An item that a corpus stores under a plain key. It is the main one, even beside English."""


class Items(list[Item]):
    """Items in the source's order. A type may repeat."""

    __slots__ = ()

    def add(self, type: str, value: str, lang: str = "") -> None:
        self.append(Item(type, value, lang))

    def of_type(self, type: str) -> list[Item]:
        return [item for item in self if item.type == type]

    def get(self, type: str, lang: str | None = None) -> str | None:
        """Return the value in `lang`, or without one the main value.

        The main value is the untagged one, or else the first in English, or else the first.
        """
        found = None
        for item in self:
            if item.type != type:
                continue
            if item.lang == (lang or "") or (lang is None and isinstance(item, _MainItem)):
                return item.value
            if lang is None and (not found or (item.lang in ENGLISH and found.lang not in ENGLISH)):
                found = item
        return found.value if found else None


class Span(NamedTuple):
    """A marked stretch of `Phrase.text`, by character offsets. It may be empty: a point."""

    type: str
    value: str
    start: int
    end: int


@dataclass(slots=True)
class Morph:
    """A morph without its boundary marks. Its items go to the lexicon."""

    form: str
    items: Items = field(default_factory=Items)

    @property
    def gloss(self) -> str | None:
        return self.items.get(GLOSS)


@dataclass(slots=True)
class Word:
    """A word or a run of punctuation.

    `items`, `morphs` and `layout` are its analysis, which goes to the lexicon and is shared by
    equal words. `local` holds what is true of this occurrence alone. `layout` says how the morphs
    join (see `leipzig`); empty means by hyphens. `space_before` is None where the source does
    not say. `guessed` marks an analysis that was proposed from the lexicon.
    """

    form: str
    morphs: list[Morph] = field(default_factory=list)
    items: Items = field(default_factory=Items)
    local: Items = field(default_factory=Items)
    layout: str = ""
    is_punctuation: bool = False
    space_before: bool | None = None
    start: float | None = None
    end: float | None = None
    guessed: bool = False


@dataclass(slots=True)
class Column:
    """What stands in one column of interlinear text, from the token at `position` on.

    `tokens` has each with its place in `Phrase.text`, and `word` the one that is no punctuation.
    """

    position: int
    tokens: list[tuple[Word, range]] = field(default_factory=list)
    word: Word | None = None


@dataclass(slots=True)
class Phrase:
    """A sentence, utterance or numbered line. Times are in seconds."""

    words: list[Word] = field(default_factory=list)
    items: Items = field(default_factory=Items)
    spans: list[Span] = field(default_factory=list)
    start: float | None = None
    end: float | None = None

    @property
    def translation(self) -> str | None:
        return self.items.get(GLOSS)

    @property
    def lexical_words(self) -> list[Word]:
        """The words without the punctuation."""
        return [word for word in self.words if not word.is_punctuation]

    @property
    def spacing(self) -> list[bool]:
        """For each word, whether a space stands before it."""
        spaces = [word.space_before for word in self.words]
        if None in spaces:
            usual = Punctuation().usual_spacing(
                [word.form if word.is_punctuation else "x" for word in self.words]
            )
            spaces = [u if s is None else s for s, u in zip(spaces, usual, strict=True)]
        return [bool(space and index) for index, space in enumerate(spaces)]

    def columns(self) -> list["Column"]:
        """Return a column for each word, with the punctuation that is written against it."""
        columns: list[Column] = []
        end = 0
        for position, (word, space) in enumerate(zip(self.words, self.spacing, strict=True)):
            if space or not columns or (columns[-1].word and not word.is_punctuation):
                columns.append(Column(position))
            column, start, end = columns[-1], end + space, end + space + len(word.form)
            column.tokens.append((word, range(start, end)))
            column.word = column.word or (None if word.is_punctuation else word)
        return columns

    @property
    def text(self) -> str:
        """The words as running text."""
        pairs = zip(self.words, self.spacing, strict=True)
        return "".join(" " * space + word.form for word, space in pairs)


@dataclass(slots=True)
class Text:
    """A text with phrases, or an aggregate with children.

    `language` is the ID of the language, if the source names one. `punctuation` says how the words
    were split, and `romanization` is a name and table for a language that has none yet. `glossable`
    is false for a format that has no place for glosses. `media` has the keys audio, video and pdf.
    `capitals` are the gloss labels that are not to be set in small capitals.
    """

    phrases: list[Phrase] = field(default_factory=list)
    items: Items = field(default_factory=Items)
    children: list["Text"] = field(default_factory=list)
    media: dict[str, Media] = field(default_factory=dict)
    language: str | None = None
    language_name: str | None = None
    punctuation: Punctuation = field(default_factory=Punctuation, compare=False, repr=False)
    romanization: tuple[str, Mapping[str, str]] | None = field(
        default=None, compare=False, repr=False
    )
    glossable: bool = True
    capitals: frozenset[str] = field(default=frozenset(), compare=False, repr=False)

    @property
    def title(self) -> str | None:
        return self.items.get(TITLE)

    def walk(self) -> Iterator["Text"]:
        """This text, then its descendants in order."""
        yield self
        for child in self.children:
            yield from child.walk()


def split_words(text: str, punctuation: Punctuation) -> list[Word]:
    """Running text as unanalysed words and punctuation."""
    return [
        Word(token.text, is_punctuation=token.is_punctuation, space_before=token.space_before)
        for token in punctuation.tokenize(text)
    ]
