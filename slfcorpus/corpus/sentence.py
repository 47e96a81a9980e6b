"""One block of a text."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, overload

import slfcorpus
from slfcorpus.corpus._spread import SPACING as SPACING
from slfcorpus.corpus.documents import check_time, tokens_of
from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.location import Location
from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.corpus.records import read_value
from slfcorpus.errors import UsageError
from slfcorpus.store.blocks import Block

if TYPE_CHECKING:
    from slfcorpus.corpus.language import Language

_JUDGEMENT = "judgement"


class Time(NamedTuple):
    """A moment of the recording, in `seconds`, with `position` tokens before it."""

    position: int
    seconds: float


class Sentence(Sequence[Form]):
    """A sentence as it was when read: a sequence of its tokens, punctuation included.

    `location` says where it is, and `language` whose. Two sentences are equal if they are at the
    same place and say the same. A notebook shows a sentence as interlinear text.

    >>> import slfcorpus
    >>> sentence = slfcorpus.Corpus("sample-corpus")["swh"].sentence("1.1")
    >>> sentence.text, sentence.translation
    ('Mtoto alipanda mti.', 'A child climbed a tree.')
    >>> [word.gloss for word in sentence.analyses]
    ['SG-child', '3SG-PST-climb-IND', 'SG-tree']
    """

    def __init__(self, language: "Language", location: Location, block: Block) -> None:
        self.language = language
        self.location = location
        self.block = block
        self._tokens = language.forms(tokens_of(block))
        # `w.is` says word or mark where a token's spelling would mislead.
        if len(kinds := (block.get("w.is") or "").split()) == len(self._tokens):
            self._tokens = [
                form if kind == "_" else Form(form, form.stored, form.text, kind == "mark")
                for form, kind in zip(self._tokens, kinds, strict=True)
            ]
        self._punctuation = language.orthography.punctuation

    @overload
    def __getitem__(self, index: int) -> Form: ...
    @overload
    def __getitem__(self, index: slice) -> list[Form]: ...
    def __getitem__(self, index: int | slice) -> Form | list[Form]:
        return self._tokens[index]

    def __iter__(self) -> Iterator[Form]:
        return iter(self._tokens)

    def __len__(self) -> int:
        return len(self._tokens)

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"<Sentence {self.location}: {self.text}>"

    def _repr_html_(self) -> str:
        return slfcorpus.to_html(self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sentence) and self._content() == other._content()

    def __hash__(self) -> int:
        return hash((self.language.id, self.location))

    def _content(self) -> tuple[object, ...]:
        return self.language.id, self.location, self._tokens, self.block

    @property
    def analyses(self) -> list["slfcorpus.Analysis"]:
        """An analysis for each of `words`, by the lexicon as it is now."""
        return [each for each in slfcorpus._Analyser.sentence(self) if not each.is_punctuation]

    @property
    def words(self) -> list[Form]:
        """The tokens without the punctuation."""
        return [token for token in self._tokens if not token.is_punctuation]

    @property
    def fields(self) -> Mapping[str, str]:
        """The values of all its keys but `w` and `t`, in Unicode."""
        pairs = reversed(self.block)
        return {key: read_value(value) for key, value in pairs if value and key not in ("w", "t")}

    @property
    def translation(self) -> str | None:
        """The main translation: `g`, or else the first in English, or else the first."""
        lines = (pair for pair in self.block if pair[0].startswith("g"))
        return slfcorpus._Analyser.sentence_items(lines).get("g") or None

    @property
    def judgement(self) -> str | None:
        """The mark that shows it to be ungrammatical or doubtful, such as `*`; usually None."""
        stored = self.block.get(_JUDGEMENT)
        return read_value(stored) if stored else None

    @property
    def times(self) -> list[Time]:
        """Its times, each as `(position, seconds)`: the number of tokens before that moment."""
        times, position = [], 0
        for key, value in self.block:
            if key == "w":
                position += len(value.split())
            elif key == "t" and value:
                times.append(Time(position, float(value)))
        return times

    @property
    def start(self) -> float | None:
        """The second of the recording at which it begins, if that is known."""
        times = self.times
        return times[0].seconds if times and times[0].position == 0 else None

    @property
    def end(self) -> float | None:
        """The second of the recording at which it ends, if that is known."""
        times = self.times[0 if self.start is None else 1 :]
        return times[-1].seconds if times and times[-1].position == len(self) else None

    @cached_property
    def spacing(self) -> list[bool]:
        """For each token, whether a space stands before it."""
        spaces = self._punctuation.usual_spacing([token.text for token in self._tokens])
        unusual, _, count = (self.block.get(SPACING) or "").partition("/")
        # After an edit that adds or removes tokens, the positions no longer hold.
        if count.strip() == str(len(spaces)):
            flipped = unusual.split()
            return [space != (str(number) in flipped) for number, space in enumerate(spaces, 1)]
        return spaces

    @property
    def text(self) -> str:
        """The sentence as running text, after its judgement if it has one."""
        return (self.judgement or "") + self.join()

    def join(self, start: int = 0, end: int | None = None, stored: bool = False) -> str:
        """Return a run of tokens as running text; with `stored`, in keystrokes."""
        texts = [token.stored if stored else token.text for token in self._tokens[start:end]]
        spaces = self.spacing[start:end]
        if all(spaces[1:]):
            return " ".join(texts)
        pairs = zip(texts, spaces, strict=True)
        return "".join([" " * space + text for text, space in pairs]).removeprefix(" ")


def word_lines(stored: Sequence[str], times: Iterable[tuple[int, float]]) -> Block:
    """Return the `w` lines, divided by the `t` lines."""
    block, done = Block(), 0
    for position, seconds in sorted(times, key=lambda time: time[0]):
        if not 0 <= position <= len(stored):
            raise UsageError(f"a time's position must be from 0 to {len(stored)}, not {position}")
        if stored[done:position]:
            block.append(("w", " ".join(stored[done:position])))
            done = position
        check_time(str(seconds))
        block.append(("t", repr(float(seconds)).removesuffix(".0")))
    if stored[done:]:
        block.append(("w", " ".join(stored[done:])))
    return block


def unusual_spacing(punctuation: Punctuation, tokens: list[str], spaces: list[bool]) -> str | None:
    """Return the value of `ws`, such as `3 5 / 12`; None if all tokens are spaced as usual."""
    pairs = enumerate(zip(punctuation.usual_spacing(tokens), spaces, strict=True), 1)
    unusual = [str(number) for number, (usual, space) in pairs if usual != space and number > 1]
    return f"{' '.join(unusual)} / {len(tokens)}" if unusual else None
