"""Turning the edited sentences of a draft into blocks, keeping annotations that still apply."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby, pairwise

from slfcorpus.corpus._alignment import (
    _WORD_TIMES,
    Sources,
    carry,
    same_words,
    set_aside,
    sources_of,
)
from slfcorpus.corpus._spread import TIME, Spread, gather, is_tier, spread, tokens_meant
from slfcorpus.corpus.documents import SENTENCE_KEYS, to_ascii, tokens_of
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.location import Location
from slfcorpus.corpus.records import read_value, stored_value
from slfcorpus.corpus.sentence import SPACING, Sentence, unusual_spacing
from slfcorpus.errors import Problem
from slfcorpus.interlinear._judgements import leading_mark
from slfcorpus.interlinear.keys import SPAN
from slfcorpus.interlinear.model import JUDGEMENT, TRANSCRIPT, TRANSCRIPTION
from slfcorpus.interlinear.tiers import AS_MORPH
from slfcorpus.maintain.comparing import _in_step, _sources
from slfcorpus.maintain.spelling import Speller, read_in, write_out
from slfcorpus.store.blocks import Block


def is_per_token(key: str) -> bool:
    """Return whether a key is `span` or has a cell per token. Drafts show such lines as stored."""
    return key == SPAN or is_tier(key)


def revised(
    language: Language,
    old: list[Block],
    shown: list[Block],
    new: list[Block],
    problems: list[Problem],
) -> list[Block]:
    """Return the blocks to store for an edited draft, and append warnings to `problems`.

    `old` is the stored sentences, `shown` the same as the draft showed them, and `new` the draft
    after editing.
    """

    def is_same(pair: tuple[int | None, int | None]) -> bool:
        before, after = pair
        return before is not None and after is not None and shown[before] == new[after]

    new = [_judged(language, block, shown) for block in new]
    words, sentences = _Words(language, old, new), list[Block]()
    sources = _sources([*map(_fields, shown)], [*map(_fields, new)])
    for same, run in groupby(_in_step(sources, len(shown), len(new)), is_same):
        pairs = list(run)
        olds = [old[before] for before, _ in pairs if before is not None]
        if same:
            sentences += olds
            continue
        news = [new[after] for _, after in pairs if after is not None]
        was = [Block() if b is None else old[b] for b, a in pairs if a is not None]
        # The pieces of a sentence that was split all come from it.
        stored = words.blocks(news, olds * len(news) if len(olds) == 1 else was)
        problems += _dropped(language, olds, stored, len(sentences) + 1)
        problems += _outdated(was, stored, len(sentences) + 1)
        sentences += stored
    return sentences


def _judged(language: Language, block: Block, shown: list[Block]) -> Block:
    """Return a sentence with the mark that was typed before its words as its judgement."""
    words, letters = block.get("w") or "", language.orthography.punctuation.letters
    mark = leading_mark(words)
    if not mark or set(mark) & set(letters):
        return block
    if any((each.get("w") or "").split()[:1] == words.split()[:1] for each in shown):
        return block
    judged = Block(block, block.line)
    judged[judged.index(("w", words))] = "w", words.removeprefix(mark)
    judged.put(JUDGEMENT, mark.strip())
    return judged


def _fields(block: Block) -> dict[str, str]:
    return {key: " ".join(value for each, value in block if each == key) for key, _ in block}


def _outdated(old: list[Block], new: list[Block], first: int) -> Iterator[Problem]:
    """Yield a note where a sentence's words changed but its `trs` or `txn` line did not.

    Subtitles show those lines.
    """
    for number, (before, after) in enumerate(zip(old, new, strict=True), first):
        for key in (TRANSCRIPT, TRANSCRIPTION) if tokens_of(before) != tokens_of(after) else ():
            if before.get(key) and before.get(key) == after.get(key):
                message = f"sentence {number} has other words now, but the same '{key}' line"
                yield Problem("outdated", "note", message, remedy="Correct it too, if need be.")


def _dropped(
    language: Language, old: list[Block], new: list[Block], number: int
) -> Iterator[Problem]:
    """Yield a warning for each form whose per-token annotations were lost in the edit."""

    def recorded(blocks: list[Block]) -> Iterator[tuple[str, str]]:
        for each in map(spread, blocks):
            for token, cells in zip(each.tokens, each.cells, strict=True):
                for name, cell in cells.items():
                    if name.startswith(SPAN):
                        yield token, " ".join(name.split()[:3])
                    elif is_tier(name) and cell != AS_MORPH:
                        yield token, f"{name} {cell}"

    kept, lost = Counter(value for _, value in recorded(new)), dict[str, list[str]]()
    for token, value in recorded(old):
        kept[value] -= 1
        if kept[value] < 0:
            lost.setdefault(language.form(token), []).append(read_value(value))
    for form, cells in lost.items():
        message = f"near sentence {number}, '{form}' no longer has: {', '.join(cells)}"
        yield Problem("dropped", "warning", message, remedy="`slf undo` takes the edit back.")


def _tie_times(old: Block, was: Spread, new: Spread, sources: Sources) -> None:
    """Let words that were reordered take their starts along, if they have times of their own."""
    order = [source for source in sources if source is not None]
    if order == sorted(order) or not any(key in _WORD_TIMES for key, _ in old):
        return
    starts = {place: own[TIME] for place, own in enumerate(spread(old).cells) if TIME in own}
    timed = [cells for cells in new.cells if TIME in cells]
    if [cells[TIME] for cells in timed] == list(starts.values()):
        for cells, place in zip(timed, starts, strict=True):
            was.cells[place][TIME] = cells.pop(TIME)


class _Words:
    """Turns a draft's words into stored forms. A word that the text had keeps its stored form."""

    def __init__(self, language: Language, old: list[Block], new: list[Block]) -> None:
        self._language = language
        self._known = {write_out(language, t): t for block in old for t in tokens_of(block)}
        chunks = {c for block in new for key, v in block if key.lower() == "w" for c in v.split()}
        punctuation = language.orthography.punctuation
        self._pieces = {
            chunk: [chunk]
            if chunk in self._known or "\\" in chunk
            else [token.text for token in punctuation.tokenize(chunk)]
            for chunk in sorted(chunks)
        }
        for line in (v.split() for block in new for key, v in block if key == "w" and "‘" in v):
            tokens = punctuation.tokenize(" ".join(line))
            starts = [place for place, token in enumerate(tokens) if token.space_before]
            spans = pairwise([0, *starts, len(tokens)])
            for chunk, (start, end) in zip(line, spans, strict=False):
                if chunk not in self._known and "\\" not in chunk:
                    self._pieces[chunk] = [token.text for token in tokens[start:end]]
        fresh = {p for pieces in self._pieces.values() for p in pieces if p not in self._known}
        speller = Speller(language, ("".join(read_in(piece)) for piece in sorted(fresh)))
        for piece in sorted(fresh):
            written, designator = read_in(piece)
            sense = speller.spell(written) + designator
            is_sense = designator and language.lexicon.orthographic(sense)
            self._known[piece] = sense if is_sense else speller.spell(written + designator)

    def blocks(self, typed: list[Block], was: list[Block]) -> list[Block]:
        """Return the blocks for the `typed` sentences.

        `was` has the old block that each came from.
        """
        lines = {pair for block in typed for pair in block}
        used: dict[int, set[int | None]] = {}
        return [
            self._block(block, old, lines, used.setdefault(id(old), set()))
            for block, old in zip(typed, was, strict=True)
        ]

    def _block(
        self, typed: Block, old: Block, lines: set[tuple[str, str]], used: set[int | None]
    ) -> Block:
        block, joined = Block(), []
        for key, value in typed:
            key = key.lower() if key.lower() in SENTENCE_KEYS else key
            if key == "w":
                pieces = [self._pieces[chunk] for chunk in value.split()]
                joined += [bool(i) for each in pieces for i in range(len(each))]
                value = " ".join(self._known[piece] for each in pieces for piece in each)
            else:
                value = (
                    to_ascii(value) if is_per_token(key) else stored_value(read_value(value)) or ""
                )
            block.append((key, value))
        # The person has seen the times, and the lines that are not as they were are as meant.
        untouched = [p for p in old if tokens_meant(*p) is not None and p in lines]
        untouched = [p for p in untouched if p in block or not block.get(p[0])]
        was = spread(Block([("w", " ".join(tokens_of(old))), *untouched]))
        new = spread(Block(pair for pair in block if pair not in untouched))
        new.order = [key for key, _ in block]
        sources = sources_of(was.tokens, new.tokens, used)
        used.update(sources)
        _tie_times(old, was, new, sources)
        lost = carry(was, new, sources, same_words(was.tokens, new.tokens, sources))
        set_aside(new.fields, [each for each in lost if each.partition(" ")[0] in was.fields])
        block = gather(new)
        if any(joined):
            sentence = Sentence(self._language, Location("", 0), block)
            spaces = [s and not j for s, j in zip(sentence.spacing, joined, strict=True)]
            punctuation = self._language.orthography.punctuation
            block.put(SPACING, unusual_spacing(punctuation, [t.text for t in sentence], spaces))
        return block
