"""Keeping what a sentence records about each token on that token when the words change.

A stored sentence with per-token lines has an anchor, the line `w#`: a checksum of each token, and
after `/` one of each such line. Reading uses it to follow an edit by hand, and then drops it, so a
sentence in memory always fits its words. Writing adds it again.
"""

from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import TypeVar
from unicodedata import normalize

from slfcorpus.corpus._pairing import Pairing
from slfcorpus.corpus._spread import (
    GUESS,
    LOCAL,
    SPACING,
    SPAN,
    TIME,
    UNGLOSSED,
    Fields,
    Spread,
    checksum,
    gather,
    is_tier,
    mark,
    spread,
    tokens_meant,
    tokens_of,
)
from slfcorpus.store.blocks import Block

ANCHOR = "w#"
# What was recorded of words that are gone, until a person puts it back or deletes it
UNPLACED = "unplaced"

_WORD_TIMES = (LOCAL + "start", LOCAL + "end")
_AFTER_TIME = "+"
_MADE_AGAIN = (SPACING, UNGLOSSED, GUESS, LOCAL + "is")

T = TypeVar("T")
# For each new token, the position that it had, or None if it is new.
Sources = Sequence[int | None]


def letter_pairs(word: str) -> list[str]:
    return [f" {word} "[i : i + 2] for i in range(len(word) + 1)]


def is_corrected(old: str, new: str) -> bool:
    """Return whether a word is the same or slightly corrected, and not another word."""
    from difflib import SequenceMatcher

    # Decomposed, a letter that gains an accent still counts as that letter.
    was, now = (normalize("NFD", word.lower()) for word in (old, new))
    return was == now or SequenceMatcher(None, was, now).ratio() > 0.5


def with_replacements(pairing: Pairing[T], size: int) -> Sources:
    """Return a pairing of tokens as sources, with those that were replaced one for one."""
    for olds, news in pairing.gaps():
        for old, new in zip(olds, news, strict=True) if len(olds) == len(news) else ():
            pairing.join(old, new)
    return [pairing.sources.get(position) for position in range(size)]


def sources_of(
    old: Sequence[str], new: Sequence[str], used: Collection[int | None] = ()
) -> Sources:
    """Return, for each new token, its position among the old tokens, or None if it is new.

    A token is matched if it stayed, moved, was replaced one for one or was slightly corrected. Old
    positions in `used` are already taken, and are not matched.
    """
    free = [position for position in range(len(old)) if position not in used]
    pairing = Pairing([old[position] for position in free], new).by(str)
    found = with_replacements(pairing.by_likeness(letter_pairs, 0.75, 0.25).untwist(), len(new))
    return [None if position is None else free[position] for position in found]


def same_words(old: Sequence[str], new: Sequence[str], sources: Sources) -> Sources:
    """Return `sources` with None for each token that was replaced by a different word."""
    pairs = zip(sources, new, strict=True)
    return [s if s is not None and is_corrected(old[s], token) else None for s, token in pairs]


def is_about_words(key: str) -> bool:
    """Return whether a key's line describes the words themselves, not their position or times."""
    return key in (UNGLOSSED, SPAN) or (is_tier(key) and key not in _WORD_TIMES)


def carry(old: Spread, new: Spread, sources: Sources, words: Sources) -> list[str]:
    """Give `new` the cells and fields of `old`, and return the values that have no place now.

    A token in `sources` but not in `words` is another word in an old one's place.
    """
    left = [dict(cells) for cells in old.cells]
    for cells, source, word in zip(new.cells, sources, words, strict=True):
        for name, cell in list(left[source].items()) if source is not None else ():
            if word is not None or cell == ":0" or not is_about_words(name.partition(" ")[0]):
                cells.setdefault(name, left[source or 0].pop(name))
    _fill_in(old, new, words)
    kept = {name for cells in new.cells for name in cells if name.startswith(SPAN)}
    lost = [
        name if name.startswith(SPAN) else f"{name} {cell}"
        for cells in left
        for name, cell in cells.items()
        if name not in kept and name not in _MADE_AGAIN and cell != "\\="
    ]
    for name, value in old.fields.items():
        # A line for another number of tokens must not come to fit by chance.
        if tokens_meant(name, value) == len(new.tokens) != 0 and name != SPAN:
            lost += [f"{name} {value}"] if name != SPACING else []
        else:
            new.fields.setdefault(name, value)
    return list(dict.fromkeys(lost))


def _fill_in(old: Spread, new: Spread, words: Sources) -> None:
    """Put new words within the span that they interrupt, and keep a sentence wholly unglossed."""
    known = [position for position, word in enumerate(words) if word is not None]
    for before, after in pairwise(known):
        within = new.cells[before].keys() & new.cells[after].keys()
        for cells in new.cells[before + 1 : after]:
            cells.update({name: ":" for name in sorted(within) if name.startswith(SPAN)})
    if old.cells and all(UNGLOSSED in cells for cells in old.cells):
        for cells in new.cells:
            cells[UNGLOSSED] = "yes"


def set_aside(fields: Fields, lost: list[str]) -> None:
    if lost:
        fields[UNPLACED] = "; ".join(filter(None, [fields.get(UNPLACED), *lost]))


def with_tokens(block: Block, tokens: list[str], sources: Sources | None = None) -> Block:
    """Return a sentence with other tokens. What it recorded of each follows it, or is set aside."""
    old = spread(block)
    words = sources
    if sources is None or words is None:
        sources = sources_of(old.tokens, tokens)
        words = same_words(old.tokens, tokens, sources)
    new = Spread(tokens, [{} for _ in tokens], {}, old.order)
    lost = carry(old, new, sources, words)
    set_aside(new.fields, lost)
    return gather(new)


def anchored(block: Block) -> Block:
    """Return the sentence with an anchor, if it has lines that need one."""
    lines = [line for line in block if line[0] != "w" and tokens_meant(*line) is not None]
    if all(key == SPACING for key, _ in lines):
        return block
    marks, is_timed = list[str](), any(key in _WORD_TIMES for key, _ in lines)
    for previous, (key, value) in zip([("", ""), *block], block, strict=False):
        if key == "w":
            sign = _AFTER_TIME if is_timed and marks and previous[0] == "t" else ""
            marks.append(sign + " ".join(map(mark, value.split())))
    anchor = " ".join([*marks, "/", *(checksum(" ".join(line)) for line in lines)])
    return Block([*block, (ANCHOR, anchor)])


def has_moved(block: Block) -> bool:
    """Return whether a sentence's words are no longer those of its anchor."""
    marks = (block.get(ANCHOR) or "").partition("/")[0].replace(_AFTER_TIME, "").split()
    return bool(block.get(ANCHOR)) and marks != [*map(mark, tokens_of(block))]


def edited_keys(block: Block) -> str:
    """Name the per-token lines that are no longer as the sentence's anchor has them."""
    as_written = (block.get(ANCHOR) or "").partition("/")[2].split()
    lines = (line for line in block if as_written and tokens_meant(*line) is not None)
    return ", ".join(f"'{line[0]}'" for line in lines if checksum(" ".join(line)) not in as_written)


def realigned(block: Block) -> Block:
    """Return a stored sentence without its anchor, and with its lines fitted to its words.

    A line that was itself edited by hand is taken as it is.
    """
    rest = Block((line for line in block if line[0] != ANCHOR), block.line)
    if not has_moved(block):
        return rest
    written, _, checksums = (block.get(ANCHOR) or "").partition("/")
    marks, as_written = written.replace(_AFTER_TIME, "").split(), checksums.split()
    stale = [
        line
        for line in rest
        if tokens_meant(*line) is not None and checksum(" ".join(line)) in as_written
    ]
    old = spread(Block([("w", " ".join(marks)), *stale]), marks)
    new = spread(Block(line for line in rest if line not in stale))
    new.order = [key for key, _ in rest]
    timed = [cells for cells in new.cells if TIME in cells]
    places = [i for i, each in enumerate(written.split()) if each.startswith(_AFTER_TIME)]
    if len(timed) == len(places):
        for cells, place in zip(timed, places, strict=True):
            old.cells[place][TIME] = cells.pop(TIME)
    pairing = Pairing(marks, [*map(mark, new.tokens)]).by(str)
    pairing.by_likeness(lambda each: [each, each[:3] + "."], 0.5, 0.25).untwist()
    sources = [pairing.sources.get(position) for position in range(len(new.tokens))]
    lost = carry(old, new, sources, sources)
    set_aside(new.fields, lost)
    return Block(gather(new), block.line)
