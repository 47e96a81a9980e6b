"""One version of a language, and which of its texts and entries are those of the base."""

from collections import Counter, defaultdict
from collections.abc import Container, Hashable
from dataclasses import dataclass
from functools import cached_property

from slfcorpus.corpus._alignment import letter_pairs
from slfcorpus.corpus._pairing import Pairing
from slfcorpus.corpus.documents import tokens_of
from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.lexicon import LINKS
from slfcorpus.interlinear._analyser import Analyser
from slfcorpus.interlinear._reconciling.lines import (
    Line,
    Seen,
    pair_across,
    pair_words,
    stored_lines,
)
from slfcorpus.interlinear._reconciling.texts import Profile, by_content
from slfcorpus.maintain._descendants.spellings import Respellings
from slfcorpus.store.blocks import Block

# For each stored form of the base, how often each of another version's stands in its place
Votes = defaultdict[str, Counter[str]]


@dataclass(eq=False)
class Word:
    """A stored form with its entry, `block`, which is None if it has none."""

    form: Form
    block: Block | None
    content: frozenset[tuple[str, str]]
    seen: Seen

    @property
    def written(self) -> str:
        """The stored form that a sense is written as; empty if this is no sense."""
        return (self.block and self.block.get("of")) or ""

    @property
    def is_sense(self) -> bool:
        return bool(self.written)


class Side:
    """A language as it was before the merge changed anything."""

    def __init__(self, language: Language) -> None:
        self.language = language
        self.toc = {name: Block(text.metadata.block) for name, text in language.txt.items()}
        self.blocks = {text.id: list(text.blocks()) for text in language.txt.simple()}
        self.counts = {
            name: Counter(token for block in blocks for token in tokens_of(block))
            for name, blocks in self.blocks.items()
        }
        table = language.lexicon.table()
        self.used = {token for counts in self.counts.values() for token in counts}
        links = (t for b in table.values() for k, v in b if k in LINKS for t in v.split())
        analyses = Analyser.of(language).vocabulary([*table, *sorted(self.used), *links])
        self.used |= {p.sense.stored for name in self.used for p in analyses[name].parts}
        self.words: dict[str, Word] = {}
        for name, word in analyses.items():
            block = Block(table[name]) if name in table else None
            content = frozenset(
                (key, " ".join(language.forms(value.split())) if key in LINKS else value)
                for key, value in block or ()
                if value and key not in ("id", "of")
            )
            self.words[name] = Word(word.sense, block, content, Seen(word.form, word.gloss or ""))
        self._lines: dict[str, list[Line]] = {}

    @cached_property
    def profiles(self) -> dict[str, Profile]:
        return {n: Profile.of_stored(self.language.txt[n], as_imported=False) for n in self.toc}

    def lines(self, name: str) -> list[Line]:
        if name not in self._lines:
            self._lines[name] = stored_lines(self.language, self.blocks.get(name, []))
        return self._lines[name]

    def children(self, name: str) -> list[str]:
        return (self.toc[name].get("ch") or "").split()

    def parts(self, name: str) -> list[str]:
        return ((self.words[name].block or Block()).get("pp") or "").split()

    def is_copy(self, name: str, base: "Side", original: str) -> bool:
        """Return whether a text has the sentences of one of the base, stored and read alike."""
        return self.blocks.get(name, []) == base.blocks.get(original, []) and all(
            self.words[token].form == base.words[token].form for token in self.counts.get(name, ())
        )


def pair_texts(base: Side, side: Side, is_blind: bool) -> dict[str, str]:
    """Return for the IDs of the base's texts those that they have in another version."""
    pairs: dict[str, str] = {}
    for name in (name for name in base.toc if name in side.toc):
        was, now = base.profiles[name], side.profiles[name]
        is_copy = name in base.blocks and side.is_copy(name, base, name)
        is_regrouped = not is_blind and set(base.children(name)) & set(side.children(name))
        is_alike = bool(base.children(name)) == bool(side.children(name)) or not is_blind
        if is_copy or is_regrouped or (is_alike and was.shares(now) >= 0.2):
            pairs[name] = name
    for is_aggregate in (False, True):
        olds, news = (
            [
                p
                for n, p in s.profiles.items()
                if n not in taken and bool(s.children(n)) == is_aggregate
            ]
            for s, taken in ((base, pairs), (side, set(pairs.values())))
        )
        pairing = Pairing(olds, news).by(lambda text: text.guid)
        by_content(pairing, or_part=False)
        pairs.update({olds[was].name: news[now].name for now, was in pairing.sources.items()})
    for name in base.toc.keys() & side.toc.keys() - pairs.keys() - set(pairs.values()):
        was, now = base.profiles[name], side.profiles[name]
        is_empty = not (was.features and now.features)
        if was.title == now.title is not None or (
            not is_blind and (is_empty or was.title == now.title)
        ):
            pairs[name] = name
    return pairs


def follow_words(base: Side, side: Side, texts: dict[str, str]) -> Votes:
    """Count what stands in another version's texts where each word and morph of the base stood."""
    votes: Votes = defaultdict(Counter)
    copies = {name for name, other in texts.items() if side.is_copy(other, base, name)}
    for token, count in (pair for name in copies for pair in base.counts.get(name, {}).items()):
        votes[token][token] += count
    originals = {other: name for name, other in texts.items()}
    old = {name: base.lines(name) for name in base.blocks if name not in copies}
    new = {
        originals.get(name, "new " + name): side.lines(name)
        for name in side.blocks
        if originals.get(name) not in copies
    }
    for was, now in pair_across(old, new).items():
        for token, source in zip(now.tokens, pair_words(was, now), strict=True):
            if source is not None:
                votes[was.tokens[source]][token] += 1
    waiting = [(was, now, n) for was, counts in votes.items() for now, n in counts.items()]
    met = {each[:2] for each in waiting}
    for whole, other, count in waiting:
        olds, news = base.parts(whole), side.parts(other)
        for pair in zip(olds, news, strict=True) if len(olds) == len(news) else ():
            votes[pair[0]][pair[1]] += count
            waiting += [] if pair in met else [(*pair, count)]
            met.add(pair)
    return votes


def respellings(base: Side, side: Side, votes: Votes) -> Respellings:
    """Return the rules by which another version seems to have been respelled."""
    tops = ((name, counts.most_common(1)[0][0]) for name, counts in votes.items())
    return Respellings((base.words[a].seen.form, side.words[b].seen.form) for a, b in tops)


def pair_entries(
    base: Side, side: Side, votes: Votes, is_blind: bool, used_elsewhere: Container[str]
) -> dict[str, str]:
    """Return for the base's stored forms those that they are in another version.

    `used_elsewhere` has the forms, in Unicode, that the third version's texts use.
    """
    olds, news = list(base.words.values()), list(side.words.values())
    places = {word.form.stored: position for position, word in enumerate(news)}
    by_name = {str(word.form): position for position, word in enumerate(news)}
    pairing = Pairing(olds, news).by(
        lambda word: (str(word.form), word.content, word.seen.gloss),
        lambda word: word.seen.gloss and (str(word.form), word.seen.gloss),
    )

    def followed(old: Word) -> int | None:
        counts = votes.get(old.form.stored)
        return places[counts.most_common(1)[0][0]] if counts else None

    def written(old: Word) -> int | None:
        return None if (place := followed(old)) is None else places.get(news[place].written)

    def namesake(old: Word) -> int | None:
        return by_name.get(str(old.form))

    def is_voted(old: Word, new: Word) -> bool:
        return new.form.stored in votes.get(old.form.stored, ())

    def is_reused(old: Word, new: Word) -> bool:
        """Whether a name has come to stand for another word, which a text uses."""
        in_use = new.form.stored in side.used or (is_blind and old.form.stored in base.used)
        differs = old.seen.gloss and new.seen.gloss and old.seen.gloss != new.seen.gloss
        return bool(differs and in_use and (is_blind or old.is_sense or old.form in used_elsewhere))

    rules = respellings(base, side, votes)

    def is_respelled(old: Word, new: Word) -> bool:
        is_moved = bool(old.content) and old.content == new.content
        is_same_kind = old.is_sense == new.is_sense
        return is_moved or (is_same_kind and rules.explain(old.seen.form, new.seen.form))

    def spelling(word: Word) -> list[Hashable]:
        return [(word.seen.gloss, p) for p in letter_pairs(word.seen.form) if word.seen.gloss]

    pairing.by_proposal(followed, lambda old, new: old.seen.gloss == new.seen.gloss != "")
    pairing.by_proposal(namesake, is_voted)
    if not is_blind:
        pairing.by(lambda word: len(word.content) > 2 and word.content).by_likeness(spelling, 0.3)
    pairing.by_proposal(namesake, lambda old, new: not is_reused(old, new))
    pairing.by_proposal(followed, is_respelled)
    # A form whose tokens all became a sense of it is respelled as that sense is.
    pairing.by_proposal(written, lambda old, new: rules.explain(old.seen.form, new.seen.form))
    return {olds[was].form.stored: news[now].form.stored for now, was in pairing.sources.items()}


def pair_through(
    base: Side, sides: tuple[Side, Side], pairs: list[dict[str, str]], votes: Votes
) -> None:
    """Pair an entry that the first side changed too much, if it has the second side's change."""
    taken = set(pairs[0].values())
    for name in [name for name in pairs[1] if name not in pairs[0] and votes.get(name)]:
        own = votes[name].most_common(1)[0][0]
        was, mine, yours = base.words[name], sides[0].words[own], sides[1].words[pairs[1][name]]
        changes = zip(was.seen, mine.seen, yours.seen, strict=True)
        if own not in taken and was.block and any(a != b == c for a, b, c in changes):
            pairs[0][name] = own
            taken.add(own)
