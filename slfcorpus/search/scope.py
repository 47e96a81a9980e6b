"""The part of a corpus that a search or a count looks at."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from slfcorpus.corpus import postings
from slfcorpus.corpus.documents import Sentences
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.records import _key_meant, read_value
from slfcorpus.corpus.text import Text
from slfcorpus.errors import UsageError
from slfcorpus.interlinear._analyser import tokens_in
from slfcorpus.interlinear.model import JUDGEMENT, SPEAKER
from slfcorpus.progress import tracked
from slfcorpus.search.values import value_test
from slfcorpus.store.blocks import Block


class Line(NamedTuple):
    """A sentence's number, its tokens as the analyser takes them, and its speaker."""

    number: int
    tokens: list[str]
    speaker: str | None = None


class Scope(NamedTuple):
    """Narrows a search to some `texts`, `speakers`, or texts with some `metadata`.

    `metadata` gives keys of the toc, each with a pattern for its value. A text inherits the keys
    that it lacks from its aggregates. `skip_judged` leaves out sentences with a mark such as `*`.
    """

    texts: Sequence[str | Text] = ()
    speakers: Sequence[str] = ()
    metadata: Mapping[str, str] | None = None
    skip_judged: bool = False

    def check(self, languages: Sequence[Language]) -> None:
        """Raise if it names a text, a speaker or a key that none of the languages has."""
        for text in self.texts:
            if languages and isinstance(text, str) and not any(text in x.txt for x in languages):
                raise languages[0].toc.missing(text)
        for speaker in self.speakers:
            wanted, known = read_value(speaker).casefold(), dict[str, None]()
            if not any(
                known.setdefault(name) or name.casefold() == wanted for name in _speakers(languages)
            ):
                remedy = f"The speakers are: {', '.join(known) or 'none'}."
                raise UsageError(f"there is no speaker '{speaker}'", remedy=remedy)
        for key in self.metadata or ():
            keys = {
                k for each in languages for block in each.toc.table().values() for k, _ in block
            }
            if key not in keys and _key_meant(key, Block()) not in keys:
                remedy = f"The toc has: {', '.join(sorted(keys))}."
                raise UsageError(f"no text has the key '{key}'", remedy=remedy)

    def text_ids(self, language: Language) -> set[str] | None:
        """Return the IDs of the language's texts that are in the scope; None if all are."""
        found = None
        if self.texts:
            own = [t.id for t in self.texts if isinstance(t, Text) and t.language is language]
            own += [t for t in self.texts if isinstance(t, str) and t in language.txt]
            found = set(language.toc.descendants(own))
        for key, pattern in (self.metadata or {}).items():
            passing = _texts_where(language, key, pattern)
            found = passing if found is None else found & passing
        return found

    def admits(self, language: Language, text: str, sentence: Block) -> bool:
        """Return whether a sentence has a speaker and a judgement that the scope allows."""
        if self.skip_judged and sentence.get(JUDGEMENT):
            return False
        if not self.speakers:
            return True
        speaker = (speaker_of(language, text, sentence) or "").casefold()
        return any(speaker == read_value(each).casefold() for each in self.speakers)

    def lines(self, language: Language, detailed: bool = False) -> Iterator[tuple[str, list[Line]]]:
        """Yield each text's ID and sentences; unless `detailed`, perhaps as stored forms alone."""
        wanted, store = self.text_ids(language), language.store
        for name in tracked(store.ids(f"{language.id}/txt"), "Counting"):
            if wanted is not None and name not in wanted:
                continue
            item = f"{language.id}/txt/{name}"
            data, file = store.read(item) or b"", store.label(item)
            if not (detailed or self.speakers or self.skip_judged or b"w.is" in data):
                lines = enumerate(postings.word_lines(data, file), 1)
                yield name, [Line(number, words.decode().split()) for number, words in lines]
                continue
            blocks = enumerate(Sentences(data, file), 1)
            own = ((n, block) for n, block in blocks if self.admits(language, name, block))
            yield name, [Line(n, tokens_in(b), speaker_of(language, name, b)) for n, b in own]


EVERYTHING = Scope()


def speaker_of(language: Language, text: str, sentence: Block) -> str | None:
    """Return the sentence's own speaker, or else its text's."""
    stored = sentence.get(SPEAKER)
    if not stored and (entry := language.toc.table().get(text)):
        stored = entry.get(SPEAKER) or entry.get("speaker")
    return read_value(stored) if stored else None


def _speakers(languages: Sequence[Language]) -> Iterator[str]:
    for language in languages:
        for text in language.txt.simple():
            blocks = (
                text.blocks() if b"sp" in (language.store.read(text.item) or b"") else [Block()]
            )
            yield from filter(None, (speaker_of(language, text.id, block) for block in blocks))


def _texts_where(language: Language, key: str, pattern: str) -> set[str]:
    table, test = language.toc.table(), value_test(pattern, ignore_case=True)
    values = {n: b.get(_key_meant(key, b)) for n, b in table.items()}
    is_literal = pattern.casefold().__eq__
    passing = [
        name
        for name, stored in values.items()
        if stored and (is_literal(read_value(stored).casefold()) or test(read_value(stored)))
    ]
    found = set(passing)
    for name in passing:
        heirs = [c for c in language.toc.children(name) if not values.get(c) and c not in found]
        found.update(heirs)
        passing += heirs
    return found
