"""Dictionary entries that both sides have imported since the base."""

from collections.abc import Hashable, Iterable, Mapping

from slfcorpus.corpus._pairing import Pairing
from slfcorpus.corpus.documents import Table
from slfcorpus.interlinear.dictionary import keys
from slfcorpus.interlinear.dictionary._said import PLACE_KEYS
from slfcorpus.interlinear.dictionary.model import GUID, ID
from slfcorpus.interlinear.dictionary.versions import _hash
from slfcorpus.interlinear.model import GLOSS
from slfcorpus.maintain._descendants.sides import Word
from slfcorpus.maintain._descendants.spellings import Respellings
from slfcorpus.store.blocks import Block


def _value(word: Word, key: str) -> str | None:
    return (word.block or Block()).get(key)


def pair_imported(
    ours: Iterable[Word], theirs: Iterable[Word], rules: list[Respellings]
) -> list[tuple[Word, Word]]:
    """Return those of the two sides' new entries that are one sense of one dictionary.

    `rules` are our respellings and theirs.
    """

    def said(word: Word) -> Hashable:
        own = (pair for pair in word.content if pair[0] not in (*PLACE_KEYS, "pp"))
        return word.seen.form, frozenset(own)

    def is_respelled(own: Word, other: Word) -> bool:
        mine, yours = own.seen.form, other.seen.form
        return rules[0].explain(yours, mine) or rules[1].explain(mine, yours)

    olds, news = ([w for w in side if _value(w, keys.SOURCE)] for side in (ours, theirs))
    pairing = Pairing(olds, news).by(
        lambda word: _value(word, f"{keys.SENSE}/{ID}"),
        lambda word: _value(word, f"{keys.ENTRY}/{GUID}") and _value(word, keys.SOURCE),
    )
    pairing.by(said, repeated=True).by(
        lambda word: word.seen.gloss and word.seen,
        lambda word: (_value(word, keys.SOURCE), _value(word, keys.DIGEST) or word.seen.gloss),
    )
    pairing.by_likeness(lambda word: filter(None, [word.seen.gloss]), 1, fits=is_respelled)
    return [(olds[was], news[now]) for now, was in pairing.sources.items()]


def separate_sources(table: Table, before: Mapping[str, str | None]) -> None:
    """See that each sense of a dictionary has one entry, and each entry a source of its own.

    `before` has the `dict.source` of each of our entries before theirs were taken.
    """

    def sense(block: Block) -> Hashable:
        marks = (keys.DIGEST, f"{keys.SENSE}/{ID}", keys.PREFIX + GLOSS, GLOSS)
        return block.get(keys.SOURCE), next(filter(None, map(block.get, marks)), None)

    senses = {sense(block) for name, block in table.items() if before.get(name)}
    for name, block in table.items():
        # The two sides' imports gave one sense to different entries, and ours keeps it.
        if block.get(keys.SOURCE) and not before.get(name) and sense(block) in senses:
            block[:] = [pair for pair in block if not pair[0].startswith(keys.PREFIX)]
    added = {name for name in table if not before.get(name)}
    held = {block.get(keys.SOURCE) for name, block in table.items() if name not in added}
    own = [(name, source) for name in added if (source := table[name].get(keys.SOURCE))]
    clashing = {source.partition(" ")[0] for _, source in own if source in held}
    for name, source in own:
        code, _, number = source.partition(" ")
        if code in clashing:
            table[name].put(keys.SOURCE, f"{_hash((code, len(table)))} {number}")
