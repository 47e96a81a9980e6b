"""One language: its texts, lexicon and index, and how its forms are written."""

import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import getitem
from typing import TYPE_CHECKING, NamedTuple

import slfcorpus
from slfcorpus.corpus import concordance, postings, spelling
from slfcorpus.corpus._arguments import expect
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
from slfcorpus.store.blocks import Block
from slfcorpus.store.derived import Derived, SortedLines
from slfcorpus.store.names import is_language_id

if TYPE_CHECKING:
    from slfcorpus.corpus.corpus import Corpus

_NO_ROMANIZATION = Romanization()
_Rows = Callable[[], Iterable[tuple[str, str]]]


def parse_langs(data: bytes, file: str) -> Table:
    return Table(data, file, LANGUAGE_KEYS, is_language_id)


class LanguageEntry(Record):
    """A language's block in `langs`."""

    _known = LANGUAGE_KEYS

    def _meant(self, key: str, block: Block) -> str:
        return key


class Size(NamedTuple):
    """How much a language holds. Aggregates are not counted as texts, nor punctuation as tokens."""

    texts: int
    sentences: int
    tokens: int
    types: int
    entries: int


class Language:
    """One language of a corpus.

    `id` is its ID and `corpus` its corpus. `txt` has its texts, `toc` their metadata, `lexicon`
    its entries, `index` the locations of each form, and `metadata` its own keys, such as `name`.

    >>> import slfcorpus
    >>> deu = slfcorpus.Corpus("sample-corpus")["deu"]
    >>> deu.name, deu.txt["1"].title
    ('German', 'Kleine Geschichten')
    """

    def __init__(self, corpus: "Corpus", language_id: str) -> None:
        self.corpus = corpus
        self.store = corpus.store
        self.id = language_id
        self.metadata = LanguageEntry(self.store, "langs", parse_langs, language_id)
        self._tables: dict[str, Derived] = {}
        self.toc = Toc(self)
        self.txt = Texts(self)
        self.lexicon = Lexicon(self)
        self.index = TokenIndex(self)
        self._orthography = Orthography(_NO_ROMANIZATION, Punctuation())

    def __repr__(self) -> str:
        return f"<Language {self.id}>"

    def __reduce__(self) -> tuple[object, ...]:
        return getitem, (self.corpus, self.id)

    @property
    def name(self) -> str:
        """The language's name; its ID if it has none."""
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
        """Its romanization and punctuation together, which read and spell stored forms."""
        return self.store.remember(("derived", self.id, "orthography"), self._current_orthography)

    def _current_orthography(self) -> Orthography:
        romanization = self.romanization
        if romanization is not self._orthography.romanization:
            self._orthography = Orthography(romanization, Punctuation())
        signs = (self.metadata.get(key, "") for key in ("letters", "punctuation", "remarks"))
        self._orthography.punctuation = Punctuation(*signs)
        return self._orthography

    def orthography_stamps(self) -> dict[str, str | None]:
        """Return a stamp of the romanization's file, by which a cache knows that it changed."""
        item = self.romanization.name and self.corpus.roms.item(self.metadata["rom"])
        return {item: self.store.stamp(item)} if item else {}

    def _table(
        self, name: str, items: list[str], rows: _Rows, of_texts: bool = False
    ) -> SortedLines:
        """Return a cached table that depends on these items, and perhaps on the texts' forms."""

        def current() -> SortedLines:
            stamps = {item: self.store.stamp(item) for item in items} | self.orthography_stamps()
            derived = self._tables.setdefault(name, Derived(self.store, f"{self.id}.{name}"))
            versions = {"index": self.index.version} if of_texts else None
            return derived.table(stamps, lambda old, changed: SortedLines.dump(rows()), versions)

        return self.store.remember(("derived", self.id, "table", name), current)

    def form(self, stored: str) -> Form:
        """Return a stored form in Unicode."""
        return self.forms([stored])[0]

    def forms(self, stored_forms: Iterable[str]) -> list[Form]:
        """Return stored forms in Unicode."""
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
        """Return the stored forms that read as this, in the lexicon and perhaps in the texts."""
        found = self.lexicon.spellings(reading) + (
            self.index.spellings(reading) if in_texts else []
        )
        return [form.stored for form in self.forms(dict.fromkeys(found)) if form == reading]

    def resolve(self, typed: str, in_texts: bool = True) -> list[Form]:
        """Return the forms that `typed` means as Unicode, or else as keystrokes. Never empty."""
        expect(typed, "form", str)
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
        """Return forms as they are to be stored, adding keys to the romanization if need be.

        Unless `keystrokes` says, input that is all ASCII is taken as keystrokes.
        """
        for each in typed:
            expect(each, "form", str)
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
        """Return running text as stored tokens, and for each whether a space stands before it."""
        orthography = self.orthography
        if typed.isascii():
            typed = " ".join(map(orthography.read_sense, typed.split()))
        tokens = orthography.punctuation.tokenize(unicodedata.normalize("NFC", typed))
        stored = self.spell([token.text for token in tokens], keystrokes=False)
        return stored, [token.space_before for token in tokens]

    def sentence(self, location: Location | str) -> Sentence:
        """Return the sentence at a location such as `3.2`."""
        expect(location, "location", str, Sequence)
        text, number = Location.parse(location) if isinstance(location, str) else location
        return self.txt[text].sentence(number)

    def sentences(self) -> Iterator[Sentence]:
        """Yield every sentence of the language once, by location."""
        for text in self.txt.simple():
            with self.store.reading():
                found = [text.sentence(number + 1) for number in range(len(text.blocks()))]
            yield from found

    def concordance(
        self, form: str, exact: bool = False, texts: Iterable[str] = ()
    ) -> list[concordance.Hit]:
        """Return the hits of a form, an affix or a phrase, as `slf conc` does.

        `slfcorpus.concordance` has the command's other options.
        """
        return slfcorpus.concordance(self, form, exact=exact, texts=texts)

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
        """Return the numbers of its texts, sentences, tokens, types and entries."""
        with self.store.reading():
            texts, sentences, counts = self.txt.simple(), 0, Counter[bytes]()
            words = Counter[Form]()
            for text in texts:
                data = self.store.read(text.item) or b""
                lines = postings.word_lines(data, self.store.label(text.item))
                sentences += len(lines)
                if b"w.is" in data:
                    words.update(word for sentence in text for word in sentence.words)
                else:
                    counts.update(b" ".join(lines).split())
            for form in self.forms(map(bytes.decode, counts)):
                words[form] += 0 if form.is_punctuation else counts[form.stored.encode()]
            self.toc.table()
            return Size(len(texts), sentences, words.total(), len(+words), len(self.lexicon))
