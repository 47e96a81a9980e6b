"""What a source's words are in a lexicon that a person has worked on since the last import."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

from slfcorpus.corpus._alignment import is_corrected
from slfcorpus.corpus._spread import tokens_of
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.lexicon import LINKS, parse_lexicon
from slfcorpus.corpus.records import read_value
from slfcorpus.interlinear import keys
from slfcorpus.interlinear._placing import dictionarys_keys
from slfcorpus.interlinear._reconciling.fields import KEPT, Judge
from slfcorpus.interlinear._reconciling.lines import Line, Seen, pair_words
from slfcorpus.interlinear._reconciling.words import Vocabulary
from slfcorpus.interlinear._renaming import Renaming, rename
from slfcorpus.interlinear._sketch import Placeholders, Sketch, Wanted
from slfcorpus.interlinear.analyses import Analyses
from slfcorpus.interlinear.dictionary.keys import GAVE, JOINED, SOURCE, is_shared
from slfcorpus.interlinear.leipzig import gloss_line
from slfcorpus.interlinear.model import GLOSS, Morph, Word
from slfcorpus.store.blocks import Block

# Among an entry's keys, its written form. No key has a space.
_FORM = "written form"


class SourceVocabulary(Vocabulary):
    """Gives a source's placeholders their entries, within a transaction.

    A placeholder whose entry has been corrected or respelled here is known by where it stood.
    """

    def __init__(self, language: Language, analyses: Analyses) -> None:
        self._language, self._analyses, self._table = language, analyses, analyses.table
        self._wanted, self._at_first = Placeholders(), len(analyses.table)
        self._ours: dict[str, str] = {}
        self._seen: dict[str, Seen] = {}
        # What the source now says of an entry, with our own changes to that entry
        self._revised: dict[str, str] = {}
        # For each of our entries that the source changed somewhere: what it was, and became.
        self._heirs: defaultdict[str, dict[str, str]] = defaultdict(dict)

    def lines(self, sketch: Sketch) -> list[Line]:
        self._wanted.update(sketch.placeholders)
        self._analyses._expect(sketch.placeholders)
        return [Line(b, list(map(self._see, tokens_of(b)))) for b in sketch.sentences]

    def _see(self, token: str) -> Seen:
        if token not in self._seen or token not in self._wanted:
            wanted = self._entry(token)
            parts = map(self._entry, wanted.parts)
            morphs = [Morph(p.form, keys.items_from(p.pairs or (), ())) for p in parts]
            word = Word(wanted.form, morphs, keys.items_from(wanted.pairs or (), ()))
            word.layout = word.items.get(keys.LAYOUT, "") or "" if morphs else ""
            self._seen[token] = Seen(wanted.form, gloss_line(word) or "")
        return self._seen[token]

    def _entry(self, token: str) -> Wanted:
        """Return what a placeholder stands for, or what our lexicon says of a stored form."""
        if token in self._wanted:
            return self._wanted[token]
        block = self._table.get(token, Block())
        form = self._analyses.orthography.read(block.get("of") or token)
        if block.get("cf"):
            block = self._table.get(self._language.lexicon.follow([token], "cf")[-1], Block())
        pairs = tuple(pair for pair in block if pair[1] and pair[0] not in ("id", *LINKS))
        return Wanted(form, pairs, tuple((block.get("pp") or "").split()))

    def known(self, token: str) -> str:
        token = self._revised.get(token, token)
        if token in self._wanted and token not in self._ours:
            wanted = self._wanted[token]
            if found := self._analyses._find(wanted, list(map(self.known, wanted.parts))):
                self._ours[token] = found
        return self._ours.get(token, token)

    def unknown(self, tokens: set[str]) -> set[str]:
        """Return those of the placeholders, and of their parts, that have no entry here."""
        parts = {part for token in tokens for part in self._wanted[token].parts}
        return {token for token in tokens | parts if self.known(token) in self._wanted}

    def adopt(self, token: str) -> str:
        if (known := self.known(token)) in self._wanted:
            wanted = self._wanted[known]
            known = self._analyses._place(wanted, list(map(self.adopt, wanted.parts)))
            self._ours[self._revised.get(token, token)] = known
        return known

    def learn(self, pairs: Mapping[Line, Line], judge: Judge | None) -> None:
        """Find out from the source's sentences, paired with ours, what has become of each entry.

        Without a judge the source may have changed too, so only entries that say more are found.
        """
        votes: defaultdict[str, Counter[str]] = defaultdict(Counter)
        pairs = {a: b for a, b in pairs.items() if not self._wanted.keys() & b.tokens}
        for base, ours in pairs.items():
            for token, source in zip(ours.tokens, pair_words(base, ours), strict=True):
                if source is not None and base.tokens[source] in self._wanted:
                    votes[base.tokens[source]][token] += 1
        in_use = {token for ours in pairs.values() for token in ours.tokens}
        spoken_for = {self.known(t) for t in votes if self._wanted[t].pairs is not None}
        spoken_for |= {self.known(part) for token in votes for part in self._wanted[token].parts}
        places = {name: place for place, name in enumerate(self._table)}

        def heir(counts: Counter[str]) -> str:
            """Of an entry and the senses that were split from it, choose the entry."""
            best = counts.most_common(1)[0][0]
            alike = (n for n in counts if self._entry(n).form == self._entry(best).form)
            return min(alike, key=lambda n: (n in spoken_for, places.get(n, len(places))))

        words = {t: heir(counts) for t, counts in votes.items() if self._is_lost(t, counts, in_use)}
        morphs: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for token, name in words.items():
            theirs, own = self._wanted[token].parts, self._entry(name).parts
            for part, form in zip(theirs, own, strict=True) if len(theirs) == len(own) else ():
                if self.known(part) == part or self._wanted[token].is_group:
                    morphs[part][form] += 1
        learned = {token: heir(counts) for token, counts in morphs.items()} | words
        if judge is None:
            self._ours.update({t: name for t, name in learned.items() if self.covers(name, t)})
            return
        self._ours.update(learned)
        for token, name in learned.items():
            mine, yours = self._facts(name, False), self._facts(token, False)
            if any(mine.get(place, value) != value for place, value in yours.items()):
                mine_shown, yours_shown = self.contrast(name, token)
                message = f"kept '{mine_shown}'; {judge.other} has '{yours_shown}'"
                judge.notes.append((KEPT, message))
        judge.report("lexicon")

    def _is_lost(self, token: str, votes: Counter[str], in_use: set[str]) -> bool:
        """Return whether a word's entry was changed, rather than its tokens one by one."""
        known, name = self.known(token), votes.most_common(1)[0][0]
        if self._wanted[token].pairs is None:
            return known not in in_use and len(votes) == 1 and votes[name] > 1
        return known == token and name in self._table and self._is_version(name, token)

    def _is_version(self, one: str, other: str) -> bool:
        return self._see(one).is_version_of(self._see(other))

    def _facts(self, token: str, with_parts: bool = True) -> dict[tuple[int, str], str]:
        """Return what is said of a word, by the number of its morph (0 for itself) and the key."""
        whole = self._entry(token)
        entries = [whole, *map(self._entry, whole.parts if with_parts else ())]
        return {(n, k): v for n, each in enumerate(entries) for k, v in _fields(each).items()}

    def covers(self, ours: str, theirs: str) -> bool:
        return self._facts(theirs).items() <= self._facts(ours).items()

    def contrast(self, ours: str, theirs: str) -> tuple[str, str]:
        sides = ours, self._revised.get(theirs, theirs)
        mine, yours = map(self._facts, sides)
        differing = [place for place in yours if place in mine and mine[place] != yours[place]]
        differing = differing or [
            place for place in mine | yours if place not in mine.keys() & yours
        ]

        def shown(token: str, facts: dict[tuple[int, str], str]) -> str:
            seen, details = self._see(token), []
            for number, key in (place for place in differing if place in facts):
                value = facts[number, key] if key == _FORM else read_value(facts[number, key])
                if key not in (_FORM, GLOSS, keys.LAYOUT) or (
                    key != keys.LAYOUT and value not in str(seen)
                ):
                    details.append(value if key == _FORM else f"{key} {value}")
            return ", ".join([str(seen), *details])

        return shown(ours, mine), shown(sides[1], yours)

    def merged(self, base: str, ours: str, theirs: str) -> str | None:
        if base == theirs or self.known(theirs) == ours:
            return ours
        if self.known(base) != ours:
            return ours if self.covers(ours, theirs) and self.covers(theirs, base) else None
        was, now, own = self._entry(base), self._entry(theirs), self._entry(ours)
        if was.form != now.form and not self._is_respelling(base, theirs):
            return theirs
        if was.pairs is None:
            own = Wanted(own.form)
        fields = _merged_fields(_fields(was), _fields(own), _fields(now))
        parts = self._merged_parts(was.parts, own.parts, now.parts)
        if fields is None or parts is None:
            return None
        mine, is_divided = _fields(own), parts == own.parts or not (was.parts or now.parts)
        is_ours = all(fields.get(key) == mine.get(key) for key in [*fields, *_fields(was)])
        if is_ours and is_divided and (now.pairs is None) == (was.pairs is None):
            return ours
        if self.known(theirs) == theirs:
            form, pairs = fields.pop(_FORM), tuple(fields.items())
            revised = now._replace(form=form, pairs=now.pairs and pairs, parts=parts)
            self._revised[theirs] = self._wanted.name(revised)
        if was.pairs is not None:
            self._heirs[ours][theirs] = base
        return theirs

    def _is_respelling(self, base: str, theirs: str) -> bool:
        """Return whether the source corrected a word's spelling, and did not choose another."""
        was, now = self._see(base), self._see(theirs)
        is_known = self._wanted[theirs].pairs is not None and self.known(theirs) != theirs
        return was.gloss == now.gloss and is_corrected(was.form, now.form) and not is_known

    def _merged_parts(self, *sides: tuple[str, ...]) -> tuple[str, ...] | None:
        base, ours, theirs = sides
        if base == theirs:
            return ours if base else ()
        if len(base) == len(ours) == len(theirs):
            parts = tuple(filter(None, map(self.merged, *sides)))
            return parts if len(parts) == len(base) else None
        return theirs if ours in (tuple(map(self.known, each)) for each in (base, theirs)) else None

    def fold(self) -> bool:
        """Let an entry that nothing uses any more take the place of its one new successor.

        So a gloss that the source corrected everywhere is corrected here, and notes stay with it.
        """
        table, language = self._table, self._language
        heirs = dict(self._successors())
        if not heirs:
            return False
        used = set(language.index.stored_forms())
        users: defaultdict[str, set[str]] = defaultdict(set)
        for name, block in table.items():
            for target in f"{block.get('pp') or ''} {block.get('cf') or ''}".split():
                users[target].add(name)
        while held := [old for old in heirs if old in used or not users[old] <= heirs.keys()]:
            heirs = {old: heirs[old] for old in heirs.keys() - held}
        for old, new in heirs.items():
            [base] = self._heirs[old].values()
            was = self._wanted[base]
            for key in dict([*(was.pairs or ()), *[("pp", "")] * bool(was.parts), *table[new]]):
                value, kept = table[old].get(key), keys.DICTIONARY + key
                if table[old].get(JOINED) and is_shared(key) and value != table[new].get(key):
                    table[old].put(kept, table[old].get(kept) or value)
                    given = (each for each in dictionarys_keys(table[old]) if each != key)
                    table[old].put(GAVE, " ".join(given))
                if key not in ("id", "of"):
                    table[old].put(key, table[new].get(key))
        for new in heirs.values():
            del table[new]
        language.store.edit(language.lexicon.item, parse_lexicon)
        rename(language, Renaming({new: old for old, new in heirs.items()}))
        return True

    def _successors(self) -> Iterator[tuple[str, str]]:
        added = set(list(self._table)[self._at_first :]) if self._heirs else set()
        for old, heirs in self._heirs.items():
            new, block = self.known(next(iter(heirs))), self._table.get(old)
            # An entry that a dictionary made is the dictionary's to change.
            is_own = block and not block.get("cf") and (block.get(JOINED) or not block.get(SOURCE))
            is_same = new in added and self._entry(old).form == self._entry(new).form
            if len(heirs) == 1 and is_own and is_same and self._table[new].get("of"):
                added.remove(new)
                yield old, new


def _fields(wanted: Wanted) -> dict[str, str]:
    return {_FORM: wanted.form, **dict(wanted.pairs or ())}


def _merged_fields(
    base: dict[str, str], ours: dict[str, str], theirs: dict[str, str]
) -> dict[str, str] | None:
    """Return their keys with our changes to them, or None if both sides changed one.

    What we added is left out, since it may not hold of another meaning.
    """
    judge = Judge([], "", None)
    own = {key: value for key, value in ours.items() if key in base or key in theirs}
    merged = judge.fields(base, own, theirs)
    return None if judge.has_conflict else merged
