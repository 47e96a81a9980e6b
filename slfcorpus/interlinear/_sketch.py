"""A text laid out as it would be stored, but apart from any lexicon.

Its tokens are placeholders, each named for the analysis that it stands for. So two versions of a
source can be compared, whatever a person has done to the lexicon in between.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from hashlib import blake2b
from typing import NamedTuple, Self

import orjson

from slfcorpus.corpus.documents import BLANK
from slfcorpus.corpus.escapes import escape
from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.corpus.sentence import SPACING, unusual_spacing, word_lines
from slfcorpus.interlinear import keys, tiers
from slfcorpus.interlinear.bare import Bare
from slfcorpus.interlinear.leipzig import hyphenated
from slfcorpus.interlinear.model import Morph, Phrase, Text, Word
from slfcorpus.store.blocks import Block

PLACEHOLDER = re.compile("§[0-9a-f]{20}")

Pairs = tuple[tuple[str, str], ...]


def is_own_morph(word: Word) -> bool:
    """Whether the word is just one annotated morph, so that one entry serves for both."""
    if len(word.morphs) != 1 or word.layout not in ("", "1"):
        return False
    return word.morphs[0].form == word.form and bool(word.morphs[0].items)


class Wanted(NamedTuple):
    """The entry that a word or morph needs. `pairs` is None for a token that needs none.

    A group has parts but no glosses, and is content with any entries for them.
    """

    form: str
    pairs: Pairs | None = None
    parts: tuple[str, ...] = ()
    is_group: bool = False


class Placeholders(dict[str, Wanted]):
    """What each placeholder stands for, parts before their wholes."""

    def __init__(self) -> None:
        self._names: dict[Wanted, str] = {}

    def name(self, wanted: Wanted) -> str:
        if wanted not in self._names:
            content = ascii(wanted._replace(pairs=wanted.pairs and tuple(sorted(wanted.pairs))))
            # No stored form has a character beyond ASCII.
            self._names[wanted] = "§" + blake2b(content.encode(), digest_size=10).hexdigest()
            self.setdefault(self._names[wanted], wanted)
        return self._names[wanted]

    def word(self, word: Word, bare: Bare) -> str:
        if is_own_morph(word):
            return self._morph(word.morphs[0], bare)
        pairs = keys.pairs_for(word.items, keys.ENTRY_RESERVED, bare.word)
        if not word.morphs:
            return self.name(Wanted(word.form, (keys.WHOLE_WORD, *pairs)))
        parts = tuple([self._morph(morph, bare) for morph in word.morphs])
        return self.name(Wanted(word.form, (_layout(word), *pairs), parts))

    def group(self, word: Word) -> str:
        parts = tuple(self.name(Wanted(morph.form)) for morph in word.morphs)
        return self.name(Wanted(word.form, (_layout(word),), parts, True))

    def _morph(self, morph: Morph, bare: Bare) -> str:
        pairs = keys.pairs_for(morph.items, keys.ENTRY_RESERVED, bare.morph)
        return self.name(Wanted(morph.form, tuple(pairs)))


def _layout(word: Word) -> tuple[str, str]:
    return _layout_pair(word.layout or hyphenated(len(word.morphs)))


@lru_cache(maxsize=1 << 10)
def _layout_pair(layout: str) -> tuple[str, str]:
    """Return the `mb` line for a layout. It is cached, so that a million entries can share it."""
    return keys.LAYOUT, escape(layout)


@dataclass
class Sketch:
    """A text's keys for the `toc`, its `sentences`, and the `path` of its file.

    The versions of one person's edited export have the same `series`. `outdated` has the sentences
    that the file spells as before on one of its two tiers. `content` is an edited export's digest.
    """

    toc: Block = field(default_factory=Block)
    sentences: list[Block] = field(default_factory=list)
    placeholders: Placeholders = field(default_factory=Placeholders)
    path: str = ""
    series: str = ""
    outdated: list[str] = field(default_factory=list)
    content: str = ""

    @classmethod
    def of(cls, text: Text, bare: Bare, punctuation: Punctuation) -> Self:
        sketch = cls(Block(keys.pairs_for(text.items, keys.TOC_RESERVED, bare.text)))
        sketch.toc += [(key, media.stored()) for key, media in text.media.items()]
        for phrase in text.phrases:
            block = _block(phrase, bare, text.glossable, punctuation, sketch.placeholders)
            sketch.sentences.append(block)
        return sketch

    def dump(self) -> bytes:
        entries = [(name, *wanted) for name, wanted in self.placeholders.items()]
        rest = self.path, self.series, self.outdated, self.content
        return orjson.dumps([self.toc, self.sentences, entries, *rest])

    @classmethod
    def parse(cls, data: bytes | None) -> Self | None:
        """Return a sketch that `dump` wrote, or None."""
        try:
            toc, sentences, entries, *rest = orjson.loads(data or b"")
            blocks = [Block((str(k), str(v)) for k, v in each) for each in [toc, *sentences]]
            sketch = cls(blocks[0], blocks[1:], Placeholders(), *rest)
            for name, form, pairs, parts, is_group in entries:
                pairs = None if pairs is None else tuple((str(k), str(v)) for k, v in pairs)
                sketch.placeholders[name] = Wanted(str(form), pairs, tuple(parts), is_group)
        except (ValueError, TypeError):
            return None
        return sketch


def _block(
    phrase: Phrase, bare: Bare, glossable: bool, punctuation: Punctuation, names: Placeholders
) -> Block:
    words, tokens, unglossed = phrase.words, [], []
    for position, word in enumerate(words):
        if not glossable and len(word.morphs) > 1:
            tokens.append(names.group(word))
        elif glossable and (word.morphs or word.items):
            tokens.append(names.word(word, bare))
        else:
            tokens.append(names.name(Wanted(word.form)))
            if glossable and not word.is_punctuation:
                unglossed.append(position)
    times = _times(phrase)
    block = word_lines(tokens, times)
    block += keys.pairs_for(phrase.items, keys.SENTENCE_RESERVED, bare.phrase)
    if phrase.end is not None and not words and phrase.start is None:
        block.append((keys.END, repr(phrase.end)))
    forms, spacing = [word.form for word in words], phrase.spacing
    block.put(SPACING, unusual_spacing(punctuation, forms, spacing))
    if unglossed:
        whole = len(unglossed) == len(phrase.lexical_words)
        block.put(keys.UNGLOSSED, "all" if whole else tiers.write_positions(unglossed, len(words)))
    timed = {position for position, _ in times if position}
    columns = [
        dict(_cells(word, position in timed, glossable, punctuation))
        for position, word in enumerate(words)
    ]
    for key in dict.fromkeys(key for column in columns for key in column):
        block.append((key, " ".join(column.get(key, tiers.NONE) for column in columns)))
    block += [(keys.SPAN, tiers.write_span(s, forms, spacing, tokens)) for s in phrase.spans]
    return block or Block(BLANK)


def _cells(
    word: Word, timed: bool, glossable: bool, punctuation: Punctuation
) -> Iterator[tuple[str, str]]:
    """Yield the key and the cell of each `w.` or `wa.` line that has a value for this word."""
    if word.local:
        for key, value in keys.keyed(word.local, keys.TIER_RESERVED).items():
            yield keys.LOCAL + key, tiers.cell(value)
    if word.items and is_own_morph(word):
        keyed = keys.keyed(word.items, keys.TIER_RESERVED)
        for key, (type, value, lang) in zip(keyed, word.items, strict=True):
            is_same = word.morphs[0].items.get(type, lang) == value
            yield keys.WORD + key, tiers.AS_MORPH if is_same else tiers.cell(value)
    if word.start is not None and not timed:
        yield keys.LOCAL + "start", repr(word.start)
    if word.end is not None:
        yield keys.LOCAL + "end", repr(word.end)
    analysed = glossable and bool(word.morphs or word.items)
    if word.is_punctuation != (not analysed and punctuation.is_punctuation(word.form)):
        yield keys.LOCAL + "is", "mark" if word.is_punctuation else "word"


def _times(phrase: Phrase) -> list[tuple[int, float]]:
    """Return the times that `t` lines can hold: the phrase's, and its words' that are in order."""
    times = [] if phrase.start is None else [(0, phrase.start)]
    for position, word in enumerate(phrase.words[1:], 1):
        if word.start is None or (phrase.end is not None and word.start > phrase.end):
            continue
        if not times or word.start >= times[-1][1]:
            times.append((position, word.start))
    if phrase.end is not None and (phrase.words or times):
        times.append((len(phrase.words), phrase.end))
    return times
