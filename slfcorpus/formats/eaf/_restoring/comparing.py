"""What two versions of a text say differently, apart from how a corpus or a file puts it."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from pathlib import PurePosixPath

from slfcorpus.corpus._pairing import Pairing
from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.formats._tokens import fit
from slfcorpus.formats.eaf.header import _LINKED
from slfcorpus.formats.eaf.schedule import milliseconds
from slfcorpus.formats.eaf.words import TIMES
from slfcorpus.formats.xmltree import _FORBIDDEN
from slfcorpus.interlinear.leipzig import NO_GLOSS, segmented, unmarked
from slfcorpus.interlinear.model import GLOSS, TYPE, Item, Items, Phrase, Text, Word

# Each fact is the name of its kind, as a user is told of it, and what it says.
Facts = Counter[tuple[str, Hashable]]

_OCCURRENCES = "single words"
_WORD_TIMES = "the exact times of some words or their parts"
_ESSENTIAL = {
    "words",
    "morphs",
    *(f"'{GLOSS}' of {each}" for each in ("sentences", "words", "morphs")),
}
# An import takes a morph's type from its boundaries.
_IMPLIED = {f"'{TYPE}' of words", f"'{TYPE}' of morphs"}


def paired(old: list[Phrase], new: list[Phrase]) -> dict[int, int]:
    """Return, for the position of each new phrase that is a version of an old one, that of it."""

    def features(phrase: Phrase) -> list[Hashable]:
        return [*(w.form for w in phrase.lexical_words), *(phrase.translation or "").split()]

    pairing = Pairing(old, new)
    pairing.by(lambda p: (p.start, p.end, p.text, frozenset(p.items)), repeated=True)
    pairing.by(lambda p: p.end is not None and (p.start, p.end), lambda p: p.text)
    pairing.by(lambda p: p.start is not None and (p.start,), lambda p: p.end)
    return pairing.by_likeness(features, 0.6, 0.25).sources


def _items(items: Iterable[Item], owner: str, place: int = 0) -> Iterator[tuple[str, Hashable]]:
    for type, value, lang in items:
        value = _FORBIDDEN.sub("", value).strip()
        if owner == _OCCURRENCES and type.startswith("m."):
            # A new morph has no phones, and that is no loss.
            value = re.sub(r"\|+", "|", value).strip("|")
        if value == NO_GLOSS:
            yield f"gaps in typed glosses (now {NO_GLOSS})", (place, type, lang)
        elif value:
            is_time = type.endswith(TIMES) and owner == _OCCURRENCES
            yield _WORD_TIMES if is_time else f"'{type}' of {owner}", (place, type, lang, value)


def word_facts(word: Word) -> Facts:
    """Return what is known of a token. A word that is its only morph is the same as a whole one."""
    found = Facts([*_items(word.items, "words"), *_items(word.local, _OCCURRENCES)])
    if [morph.form for morph in word.morphs] == [word.form]:
        found.update(_items(word.morphs[0].items, "words"))
    elif word.morphs:
        found["boundaries between morphs", segmented(word)] = 1
        for place, morph in enumerate(word.morphs):
            found.update(
                [("morphs", (place, unmarked(morph.form))), *_items(morph.items, "morphs", place)]
            )
    if (word.start, word.end) != (None, None):
        found[_WORD_TIMES, (milliseconds(word.start), milliseconds(word.end))] = 1
    return found


def facts(phrase: Phrase) -> Facts:
    found = Facts(_items(phrase.items, "sentences"))
    found["words", tuple(word.form for word in phrase.lexical_words)] = 1
    found["some punctuation or spacing", phrase.text] = 1
    found["the times of some sentences", (milliseconds(phrase.start), milliseconds(phrase.end))] = 1
    found.update((f"'{span.type}' spans", span) for span in phrase.spans)
    place = 0
    for word in phrase.words:
        place += not word.is_punctuation
        found.update(
            (kind, (place, word.is_punctuation, fact)) for kind, fact in word_facts(word).elements()
        )
    return found


def _as_read(phrase: Phrase, back: Phrase, punctuation: Punctuation) -> Phrase:
    """Return a phrase without its `txn` key, if an import found that to agree with its words."""
    for item in (each for each in phrase.items if each not in back.items):
        if item.type in ("txn", "trs") and (words := fit(phrase.words, item.value, punctuation)):
            return replace(phrase, words=words, items=Items(i for i in phrase.items if i != item))
    return phrase


def _text_facts(text: Text) -> Facts:
    # The folder of a further linked file depends on where the ELAN file lay.
    items = (
        i._replace(value=PurePosixPath(i.value).name) if i.type == _LINKED else i
        for i in text.items
    )
    found = Facts(_items(items, "the text"))
    for key, (path, *times) in text.media.items():
        found["links to recordings", (key, PurePosixPath(path).name)] = 1
        found.update(("the start and end of recordings", t) for t in times if t is not None)
    return found


def compare(text: Text, back: Text, left_out: set[str]) -> bool:
    """Name what `back` has otherwise. Return whether it has every word, gloss and translation."""
    sources = paired(text.phrases, back.phrases)
    if not len(sources) == len(text.phrases) == len(back.phrases):
        return False
    if any(new != old for new, old in sources.items()):
        left_out.add("the order of sentences whose times are out of order")
    pairs = [(_text_facts(text), _text_facts(back))]
    for new, old in sources.items():
        got = back.phrases[new]
        pairs.append((facts(_as_read(text.phrases[old], got, text.punctuation)), facts(got)))
    missing = {kind for wanted, got in pairs for kind, _ in wanted - got}
    left_out.update(missing, {kind for wanted, got in pairs for kind, _ in got - wanted} - _IMPLIED)
    return missing.isdisjoint(_ESSENTIAL)
