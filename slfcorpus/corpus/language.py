"""One language: its texts, lexicon and index, and how its forms are written."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from slfcorpus.corpus import concordance, postings, spelling
from slfcorpus.corpus.documents import LANGUAGE_KEYS, Sentences, Table, is_usual
from slfcorpus.corpus.forms import DESIGNATOR, Form, Orthography
from slfcorpus.corpus.index import TokenIndex
from slfcorpus.corpus.lexicon import Lexicon
from slfcorpus.corpus.location import Location
from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.corpus.records import Record
from slfcorpus.corpus.romanization import Romanization
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.corpus.text import Texts
from slfcorpus.corpus.toc import Toc
from slfcorpus.errors import FormatError
from slfcorpus.progress import tracked
from slfcorpus.store.names import is_language_id

if TYPE_CHECKING:
    from slfcorpus.corpus.corpus import Corpus

_NO_ROMANIZATION = Romanization()


def parse_langs(data: bytes, file: str) -> Table:
    table = Table(data, file, LANGUAGE_KEYS)
    for name, block in table.items():
        if not is_language_id(name):
            remedy = "Use ASCII letters, digits, _ and -."
            raise FormatError(f"'{name}' cannot be a language's ID", file, block.line, remedy)
    return table


class LanguageEntry(Record):
    """A language's block in `langs`."""

    _known = LANGUAGE_KEYS


class Size(NamedTuple):
    """Counts of simple texts, sentences, and tokens and types without punctuation."""

    texts: int
    sentences: int
    tokens: int
    types: int
    entries: int


class Language:
    def __init__(self, corpus: "Corpus", language_id: str) -> None:
        self.corpus = corpus
        self.store = corpus.store
        self.id = language_id
        self.metadata = LanguageEntry(self.store, "langs", parse_langs, language_id)
        self.toc = Toc(self)
        self.txt = Texts(self)
        self.lexicon = Lexicon(self)
        self.index = TokenIndex(self)
        self._orthography = Orthography(_NO_ROMANIZATION, Punctuation())

    def __repr__(self) -> str:
        return f"<Language {self.id}>"

    @property
    def name(self) -> str:
        return self.metadata.get("name", self.id)

    @property
    def romanization(self) -> Romanization:
        """The language's romanization; an empty one if it names none."""
        name = self.metadata.get("rom")
        if name and name not in self.corpus.roms:
            raise FormatError(
                f"{self.id} uses the romanization '{name}', which is not in roms/",
                self.store.label("langs"),
                self.metadata.block.line_of("rom"),
                "Restore that file, or correct the name.",
            )
        return self.corpus.roms[name] if name else _NO_ROMANIZATION

    @property
    def orthography(self) -> Orthography:
        return self.store.remember(("derived", self.id, "orthography"), self._current_orthography)

    def _current_orthography(self) -> Orthography:
        romanization = self.romanization
        if romanization is not self._orthography.romanization:
            self._orthography = Orthography(romanization, Punctuation())
        letters, marks = (self.metadata.get(key, "") for key in ("letters", "punctuation"))
        self._orthography.punctuation = Punctuation(letters, marks)
        return self._orthography

    def orthography_stamps(self) -> dict[str, str | None]:
        """The stamps of the items that say how stored forms read."""
        item = self.romanization.name and self.corpus.roms.item(self.metadata["rom"])
        return {item: self.store.stamp(item)} if item else {}

    def form(self, stored: str) -> Form:
        return self.forms([stored])[0]

    def forms(self, stored_forms: Iterable[str]) -> list[Form]:
        """Stored forms in Unicode."""
        known: dict[str, Form] = self.store.remember(("derived", self.id, "forms"), dict)
        stored_forms = list(stored_forms)
        if new := [stored for stored in stored_forms if stored not in known]:
            with self.store.reading():
                orthography, irregular = self.orthography, self.lexicon.irregular_senses()
                for stored in new:
                    may_be_sense = "." in stored or stored in irregular
                    written = self.lexicon.orthographic(stored) if may_be_sense else None
                    text = orthography.read(written or stored)
                    name = orthography.read_sense(stored) if written else text
                    is_mark = not written and orthography.punctuation.is_punctuation(text)
                    known[stored] = Form(name, stored, text, is_mark)
        return [known[stored] for stored in stored_forms]

    def spellings(self, reading: str, in_texts: bool = True) -> list[str]:
        """The stored forms that read as this, in the lexicon and perhaps in the texts."""
        found = self.lexicon.spellings(reading) + (
            self.index.spellings(reading) if in_texts else []
        )
        return [form.stored for form in self.forms(dict.fromkeys(found)) if form == reading]

    def resolve(self, typed: str, in_texts: bool = True) -> list[Form]:
        """The stored forms meant by Unicode or, failing that, keystrokes. Never empty."""
        if isinstance(typed, Form):
            return [typed]
        with self.store.reading():
            text = unicodedata.normalize("NFC", typed)
            orthography = self.orthography
            for reading in dict.fromkeys(
                [text, orthography.read_sense(text), orthography.read(text)]
            ):
                if found := self.spellings(reading, in_texts):
                    return self.forms(found)
            return [
                self.form(orthography.spell(orthography.read(text) if text.isascii() else text))
            ]

    def spell(self, typed: Sequence[str], keystrokes: bool | None = None) -> list[str]:
        """Forms as they are to be stored, extending the romanization where it needs to be.

        Unless `keystrokes` says, input that is all ASCII is taken as keystrokes.
        """
        if keystrokes is None:
            keystrokes = all(each.isascii() or isinstance(each, Form) for each in typed)
        with self.store.transaction():
            orthography = self.orthography
            known: dict[str, str] = {}
            new: dict[str, str] = {}
            for each in (each for each in typed if not isinstance(each, Form)):
                text = unicodedata.normalize("NFC", each)
                sense = orthography.read_sense(text) if keystrokes else text
                if found := self._entry_spelling(sense):
                    known[each] = found
                else:
                    new[each] = orthography.read(text) if keystrokes else text
            spelling.cover(self, Counter(new.values()))
            known.update({each: self.orthography.spell(text) for each, text in new.items()})
            return [each.stored if isinstance(each, Form) else known[each] for each in typed]

    def _entry_spelling(self, reading: str) -> str | None:
        if ending := DESIGNATOR.search(reading):
            stored = self.orthography.spell(reading[: ending.start()]) + ending[0]
            if self.lexicon.orthographic(stored):
                return stored
        if self.store.is_changed(self.lexicon.item):
            return None
        return next(iter(self.spellings(reading, in_texts=False)), None)

    def spell_sentence(self, typed: str) -> tuple[list[str], list[bool]]:
        """Running text as stored tokens, and for each whether a space stands before it."""
        orthography = self.orthography
        if typed.isascii():
            typed = " ".join(map(orthography.read_sense, typed.split()))
        tokens = orthography.punctuation.tokenize(unicodedata.normalize("NFC", typed))
        stored = self.spell([token.text for token in tokens], keystrokes=False)
        return stored, [token.space_before for token in tokens]

    def sentence(self, location: Location | str) -> Sentence:
        text, number = Location.parse(location) if isinstance(location, str) else location
        return self.txt[text].sentence(number)

    def sentences(self) -> Iterator[Sentence]:
        """Every sentence of every simple text, by location."""
        for text in self.txt.simple():
            with self.store.reading():
                found = [text.sentence(number + 1) for number in range(len(text.blocks()))]
            yield from found

    def concordance(
        self, form: str, exact: bool = False, texts: Iterable[str] = ()
    ) -> list[concordance.Hit]:
        """Each token of the form and, unless `exact`, of its variants, senses and wholes."""
        with self.store.reading():
            stored = [each.stored for each in self.resolve(form)]
            wanted = set(stored if exact else concordance.relatives(self, stored))
            return list(concordance.find(self, wanted, texts))

    def check_readable(self) -> None:
        """Raise if any of its items is malformed."""
        with self.store.reading():
            self.orthography_stamps()
            self.toc.table()
            self.lexicon.table()
            for text in tracked(self.txt.simple(), "Reading"):
                data = self.store.read(text.item) or b""
                if not is_usual(data):
                    Sentences(data, self.store.label(text.item))

    def size(self) -> Size:
        with self.store.reading():
            texts, sentences, counts = self.txt.simple(), 0, Counter[bytes]()
            for text in texts:
                data = self.store.read(text.item) or b""
                lines = postings.word_lines(data, self.store.label(text.item))
                sentences += len(lines)
                counts.update(b" ".join(lines).split())
            words = [f for f in self.forms(map(bytes.decode, counts)) if not f.is_punctuation]
            tokens = sum(counts[word.stored.encode()] for word in words)
            self.toc.table()
            return Size(len(texts), sentences, tokens, len(set(words)), len(self.lexicon))
