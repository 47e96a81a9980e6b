"""The part of a corpus that a search or a count looks at."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from slfcorpus.corpus import postings
from slfcorpus.corpus.documents import Sentences, tokens_of
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.records import read_value
from slfcorpus.errors import UsageError
from slfcorpus.interlinear.keys import UNGLOSSED
from slfcorpus.interlinear.model import SPEAKER
from slfcorpus.interlinear.tiers import read_positions
from slfcorpus.progress import tracked
from slfcorpus.search.values import value_test
from slfcorpus.store.blocks import Block

_ALIASES = {"title": "ti", "type": "ty", "author": "au"}


class Line(NamedTuple):
    """A sentence's stored tokens, those of them that their source left unglossed, its speaker."""

    tokens: list[str]
    unglossed: frozenset[int] = frozenset()
    speaker: str | None = None


class Scope(NamedTuple):
    """Texts with their descendants, speakers, and toc keys with a pattern for each value.

    A text has the metadata of the aggregates it is in, for the keys that it lacks itself.
    """

    texts: Sequence[str] = ()
    speakers: Sequence[str] = ()
    metadata: Mapping[str, str] | None = None

    def check(self, languages: Sequence[Language]) -> None:
        """Raise if it names a text, a speaker or a key that none of the languages has."""
        for text in self.texts:
            if languages and not any(text in language.txt for language in languages):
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
            if key not in keys and _ALIASES.get(key) not in keys:
                remedy = f"The toc has: {', '.join(sorted(keys))}."
                raise UsageError(f"no text has the key '{key}'", remedy=remedy)

    def text_ids(self, language: Language) -> set[str] | None:
        """None stands for every text."""
        found = None
        if self.texts:
            found = set(language.toc.descendants([t for t in self.texts if t in language.txt]))
        for key, pattern in (self.metadata or {}).items():
            passing = _texts_where(language, key, pattern)
            found = passing if found is None else found & passing
        return found

    def admits(self, language: Language, text: str, sentence: Block) -> bool:
        """Whether one of the speakers says this sentence."""
        if not self.speakers:
            return True
        speaker = (speaker_of(language, text, sentence) or "").casefold()
        return any(speaker == read_value(each).casefold() for each in self.speakers)

    def lines(self, language: Language, detailed: bool = False) -> Iterator[tuple[str, list[Line]]]:
        """Each text's ID and sentences. Only `detailed` lines have more than their tokens."""
        wanted, store = self.text_ids(language), language.store
        for name in tracked(store.ids(f"{language.id}/txt"), "Counting"):
            if wanted is not None and name not in wanted:
                continue
            item = f"{language.id}/txt/{name}"
            data, file = store.read(item) or b"", store.label(item)
            if not (detailed or self.speakers):
                yield name, [Line(w.decode().split()) for w in postings.word_lines(data, file)]
                continue
            lines = []
            for block in Sentences(data, file):
                if self.admits(language, name, block):
                    tokens = tokens_of(block)
                    unglossed = frozenset(read_positions(block.get(UNGLOSSED), len(tokens)))
                    lines.append(Line(tokens, unglossed, speaker_of(language, name, block)))
            yield name, lines


EVERYTHING = Scope()


def speaker_of(language: Language, text: str, sentence: Block) -> str | None:
    """The sentence's own speaker, or else its text's."""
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
    values = {n: b.get(key) or b.get(_ALIASES.get(key, key)) for n, b in table.items()}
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
