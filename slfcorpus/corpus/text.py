"""Simple, aggregate and empty texts."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Literal, SupportsIndex, overload

from slfcorpus.corpus._alignment import with_tokens
from slfcorpus.corpus._arguments import expect
from slfcorpus.corpus.documents import BLANK, SENTENCE_KEYS, Sentences, tokens_of
from slfcorpus.corpus.location import Location
from slfcorpus.corpus.media import Media
from slfcorpus.corpus.records import check_key, stored_value
from slfcorpus.corpus.sentence import SPACING, Sentence, unusual_spacing, word_lines
from slfcorpus.corpus.toc import TocEntry, parse_toc, read_media
from slfcorpus.errors import ConflictError, NotFoundError, PositionError, UsageError
from slfcorpus.store.blocks import Block
from slfcorpus.store.names import check_new_id, is_text_id

if TYPE_CHECKING:
    from slfcorpus.corpus.language import Language

Words = str | Sequence[str]
Times = Iterable[tuple[int, float]]

# In `langs`: the highest ID of a text that is gone
_LAST_ID = "last.text"


class Text(Sequence[Sentence]):
    """A sequence of sentences: a simple text's own, or those of an aggregate's descendants.

    `id` is its ID, `language` its language, and `metadata` its keys in the toc. Positions count
    from 0, and `del text[0]` removes a sentence.

    >>> import slfcorpus
    >>> text = slfcorpus.Corpus("sample-corpus")["swh"].txt["1"]
    >>> len(text), text[0]
    (10, <Sentence 1.1: Mtoto alipanda mti.>)
    """

    def __init__(self, language: "Language", text_id: str) -> None:
        self.language = language
        self.id = text_id
        self.item = f"{language.id}/txt/{text_id}"
        self.metadata = TocEntry(language.toc, text_id)
        self._store = language.store

    def __repr__(self) -> str:
        return f"<Text {self.item}: {title}>" if (title := self.title) else f"<Text {self.item}>"

    def __reduce__(self) -> tuple[object, ...]:
        return Text, (self.language, self.id)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Text) and (self.language, self.id) == (other.language, other.id)

    def __hash__(self) -> int:
        return hash(self.item)

    def __bool__(self) -> bool:
        return True

    @property
    def kind(self) -> Literal["simple", "aggregate", "empty"]:
        """`simple` if it has a file of sentences, `aggregate` if it has children, else `empty`."""
        with self._store.reading():
            if self._store.stamp(self.item):
                return "simple"
            return "aggregate" if "ch" in self.metadata else "empty"

    @property
    def title(self) -> str | None:
        """Its title, if it has one."""
        return self.metadata.get("ti")

    @property
    def audio(self) -> Media | None:
        """Its sound recording, if it has one."""
        return self.media("audio")

    @property
    def video(self) -> Media | None:
        """Its video, if it has one."""
        return self.media("video")

    @property
    def pdf(self) -> Media | None:
        """Its page images, if it has any."""
        return self.media("pdf")

    def media(self, key: str) -> Media | None:
        """Return its `audio`, `video` or `pdf`, as `key` says."""
        return read_media(self.metadata.block, key, self._store.label(self.language.toc.item))

    @property
    def children(self) -> list["Text"]:
        """The texts directly within an aggregate."""
        with self._store.reading():
            return [Text(self.language, child) for child in self.language.toc.children(self.id)]

    @property
    def parents(self) -> list["Text"]:
        """The aggregates that have this text as a child."""
        return [Text(self.language, name) for name in self.language.toc.parents(self.id)]

    def walk(self) -> list["Text"]:
        """Return this text, then its descendants in order, each once."""
        return [Text(self.language, each) for each in self.language.toc.descendants([self.id])]

    def blocks(self) -> Sentences:
        """Return the text's own sentences as stored. Do not change them."""
        return self._store.load(self.item, Sentences)

    def _located(self) -> list[tuple[Location, Block]]:
        return [
            (Location(text.id, number), block)
            for text in self.walk()
            for number, block in enumerate(text.blocks(), 1)
        ]

    def sentences(self) -> list[Sentence]:
        """Return its sentences as a list."""
        return self[:]

    def sentence(self, number: int) -> Sentence:
        """Return a simple text's sentence by its number, from 1."""
        expect(number, "number", int, SupportsIndex)
        with self._store.reading():
            blocks = self.blocks()
            if not 1 <= number <= len(blocks):
                message = (
                    f"text {self.id} has no sentence {number}; it has {len(blocks)} of its own"
                )
                raise NotFoundError(message, self._store.label(self.item))
            return Sentence(self.language, Location(self.id, number), blocks[number - 1])

    @overload
    def __getitem__(self, index: int) -> Sentence: ...
    @overload
    def __getitem__(self, index: slice) -> list[Sentence]: ...
    def __getitem__(self, index: int | slice) -> Sentence | list[Sentence]:
        with self._store.reading():
            if isinstance(index, slice):
                return [Sentence(self.language, *pair) for pair in self._located()[index]]
            expect(index, "index", int, SupportsIndex)
            if not -len(located := self._located()) <= index < len(located):
                raise PositionError(f"`index` is {index}, but there are {len(located)} sentences")
            return Sentence(self.language, *located[index])

    def __iter__(self) -> Iterator[Sentence]:
        return iter(self[:])

    def __len__(self) -> int:
        with self._store.reading():
            return sum(len(text.blocks()) for text in self.walk())

    def append(self, words: Words, times: Times = (), **fields: str) -> None:
        """Add a sentence, as in `append("Guten Tag!", translation="Hello!")`.

        `words` is running text or a list of tokens; `times` pairs positions with seconds.
        """
        with self._store.transaction():
            self.insert(len(self.blocks()), words, times, **fields)

    def insert(self, index: int, words: Words, times: Times = (), **fields: str) -> None:
        """Add a sentence before the one at `index`, as `append` adds one at the end."""
        expect(index, "index", int, SupportsIndex)
        with self._store.transaction():
            block = self._revised(Block(), words, times, fields)
            self._editable().insert(index, block)

    def change(
        self,
        index: int,
        words: Words | None = None,
        times: Times | None = None,
        **fields: str | None,
    ) -> None:
        """Change a sentence's words, times or other keys (None removes one), keeping the rest.

        What the sentence records of each token follows its word. What it had of a word that is
        gone is listed under its key `unplaced`. Running text has no senses; to keep them, give
        the sentence's own tokens in a list.
        """
        with self._store.transaction():
            self._check_not_aggregate()
            old = self[index]
            block = Block(old.block)
            if words is not None:
                typed = self._revised(Block(), words, (), {})
                block = with_tokens(block, tokens_of(typed))
                block.put(SPACING, typed.get(SPACING))
            if times is not None:
                rest = [pair for pair in block if pair[0] not in ("w", "t") and pair not in BLANK]
                block = Block([*word_lines(tokens_of(block), times), *rest])
            block = self._revised(block, None, (), fields)
            self._editable()[index] = block

    def __delitem__(self, index: int) -> None:
        with self._store.transaction():
            self._check_not_aggregate()
            self[index]
            del self._editable()[index]

    def _leave_parents(self) -> None:
        for parent in self.parents:
            block = self._store.edit(self.language.toc.item, parse_toc)[parent.id]
            block.put("ch", " ".join(c for c in (block.get("ch") or "").split() if c != self.id))

    def _check_not_aggregate(self) -> None:
        if self.language.txt[self.id].kind == "aggregate":
            message = f"text {self.id} is an aggregate, and has no sentences of its own"
            raise ConflictError(message, remedy="Change one of its children.")

    def _editable(self) -> Sentences:
        self._check_not_aggregate()
        return self._store.edit(self.item, Sentences)

    def _revised(
        self, block: Block, words: Words | None, times: Times, fields: Mapping[str, str | None]
    ) -> Block:
        expect(words, "words", str, Sequence, type(None))
        if not block.get("translation"):
            fields = {"g" if key == "translation" else key: fields[key] for key in fields}
        for key, value in fields.items():
            check_key(key, SENTENCE_KEYS)
            expect(value, key, str, type(None))
            if key in ("w", "t"):
                raise UsageError(f"'{key}' is set through `words` and `times`")
        if words is not None:
            spacing = None
            if isinstance(words, str):
                stored, spaces = self.language.spell_sentence(words)
                texts = [form.text for form in self.language.forms(stored)]
                spacing = unusual_spacing(self.language.orthography.punctuation, texts, spaces)
            else:
                stored = self.language.spell(words)
            block = word_lines(stored, times)
            block.put(SPACING, spacing)
        for key, value in fields.items():
            block.put(key, stored_value(value))
        return block


class Texts(Mapping[str, Text]):
    """Texts by ID: those of the toc in its order, then any text files that it lacks."""

    def __init__(self, language: "Language") -> None:
        self._language = language
        self._store = language.store
        self._toc = language.toc

    def __repr__(self) -> str:
        return f"<Texts of {self._language.id}>"

    def __getitem__(self, text_id: str) -> Text:
        text = Text(self._language, str(text_id))
        with self._store.reading():
            if text.id in self._toc.table() or (
                is_text_id(text.id)
                and self._store.stamp(text.item)
                and ("-" not in text.id or text.id in self._files())
            ):
                return text
        raise self._toc.missing(text.id)

    def __iter__(self) -> Iterator[str]:
        with self._store.reading():
            return iter(dict.fromkeys([*self._toc, *self._files()]))

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def _files(self) -> list[str]:
        return self._store.ids(f"{self._language.id}/txt")

    def simple(self) -> list[Text]:
        """Return the texts that have a file of sentences, in the order of their IDs."""
        return [Text(self._language, name) for name in self._files()]

    def roots(self) -> list[Text]:
        """Return the texts that are no other's child."""
        with self._store.reading():
            names = list(self)
            self._toc.descendants(names)
            children = {child for name in names for child in self._toc.children(name)}
            return [Text(self._language, name) for name in names if name not in children]

    def next_id(self) -> str:
        """Return the ID that a new text would get. That of a removed text is not given again."""
        used = [*self, self._language.metadata.get(_LAST_ID, "")]
        return str(max((int(name) for name in used if _is_number(name)), default=0) + 1)

    def _retire(self, text_id: str) -> None:
        """See that no new text gets the ID of one that is gone, since papers may cite it."""
        if _is_number(text_id) and int(text_id) >= int(self.next_id()):
            self._language.metadata[_LAST_ID] = text_id

    def add(self, text_id: str | None = None, /, **fields: str) -> Text:
        """Create and return a text, as in `add(title="Der Bär")`; with `ch="2 3"`, an aggregate."""
        with self._store.transaction():
            if self._language.id not in self._language.corpus:
                raise NotFoundError(f"the language '{self._language.id}' has been deleted")
            text = Text(self._language, self.next_id() if text_id is None else str(text_id))
            check_new_id(text.id, "text", self)
            text.metadata.change(fields)
            return text

    def __delitem__(self, text_id: str) -> None:
        """Delete a text and take it out of its parents. An aggregate's children remain."""
        with self._store.transaction():
            text = self[text_id]
            text._leave_parents()
            self._store.edit(self._toc.item, parse_toc).pop(text.id, None)
            self._store.write(text.item, None)
            self._retire(text.id)


def _is_number(name: str) -> bool:
    return name.isascii() and name.isdigit()
