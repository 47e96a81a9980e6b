"""The one rule for whether the lexicon has a morph already.

A morph meets an entry that has its form, a gloss in common with it and no conflicting key. A key
that only one of them has is no conflict, but an affix must stand on its side of the root. Where a
text and a dictionary differ over a category or over how a gloss is written, the entry keeps both.
"""

from collections.abc import Container, Iterable, Mapping

from slfcorpus.corpus._senses import NewEntries
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.records import read_value
from slfcorpus.interlinear._standing import Position, positions
from slfcorpus.interlinear.dictionary import keys
from slfcorpus.interlinear.dictionary._said import meanings
from slfcorpus.interlinear.dictionary.model import HOMOGRAPH, split_marks
from slfcorpus.interlinear.keys import LAYOUT, WHOLE_WORD
from slfcorpus.interlinear.leipzig import MARKS_BY_TYPE
from slfcorpus.interlinear.model import CATEGORY, GLOSS, TYPE
from slfcorpus.store.blocks import Block

Said = Mapping[str, str]

# The headword that a morph is a form of, and its homograph number, as FieldWorks gives them
LEMMA, NUMBER = "lemma", "hn"


def conflicts(entry: Block, said: Said) -> list[str]:
    """Return the keys for which both have a value, and not the same one."""
    both = ((key, value) for key, value in entry if value and said.get(key))
    differing = (key for key, value in both if read_value(value) != read_value(said[key]))
    return [key for key in dict.fromkeys(differing) if key not in ("id", "of")]


def other_side(headword: str, block: Block) -> bool:
    """Return whether one is a prefix and the other a suffix, or the like."""
    ours = split_marks(headword)[::2]
    theirs = MARKS_BY_TYPE.get(block.get(TYPE) or "")
    return bool(any(ours) and theirs and list(map(bool, ours)) != list(map(bool, theirs)))


def dictionarys_keys(block: Block) -> list[str]:
    """Return the glosses, category and type that an entry has from its dictionary alone."""
    if block.get(keys.JOINED):
        return (block.get(keys.GAVE) or "").split()
    return [key for key, _ in block if keys.is_shared(key)] if block.get(keys.SOURCE) else []


def take_in(block: Block, said: Said) -> None:
    """Give an entry what a text says. A dictionary's other value moves to a `dict.` key."""
    given = dictionarys_keys(block)
    if said.get(LAYOUT) == WHOLE_WORD[1] and WHOLE_WORD not in block:
        said = {key: value for key, value in said.items() if key != LAYOUT}
    elif WHOLE_WORD in block and LAYOUT not in said:
        block.put(LAYOUT, None)
    for key, value in said.items():
        if key in given and block.get(key) not in (None, value):
            block.put(keys.PREFIX + key, block.get(key))
        block.put(key, value)
    if block.get(keys.SOURCE):
        block.put(keys.JOINED, "yes")
        block.put(keys.GAVE, " ".join(sorted(set(given) - said.keys())) or None)


class Placing(NewEntries):
    """Finds the entries that a morph may be, within a transaction.

    `used` has the entries that texts use, if the lexicon holds a dictionary.
    """

    def __init__(self, language: Language, used: Container[str] = ()) -> None:
        super().__init__(language)
        self._lexicon, self.used = language.lexicon, used
        self._by_meaning: dict[str, dict[str, dict[str, int]]] = {}
        # The morphs that sources gave, each with the words that it is in
        self._morphs: dict[str, list[Block]] = {}
        for block in self.table.values():
            self._add_word(block)

    def _add_word(self, block: Block) -> None:
        for part in (block.get("pp") or "").split() if block.get(LAYOUT) else ():
            self._morphs.setdefault(part, []).append(block)

    def _stands(self, name: str) -> set[Position]:
        """Return where a morph stands in the words that sources gave."""
        found = set[Position]()
        for word in self._morphs.get(name, ()):
            names = (word.get("pp") or "").split()
            parts = [(n.partition(".")[0], self.meant(n).get(GLOSS)) for n in names]
            own = zip(names, positions(word.get(LAYOUT), parts), strict=True)
            found.update(position for part, position in own if part == name)
        return found

    def meant(self, name: str) -> Block:
        """Return the entry that says what this one means: itself, or a variant's canonical form."""
        block = self.table.get(name, Block())
        if block.get("cf"):
            return self.table.get(self._lexicon.follow([name], "cf")[-1], Block())
        return block

    def alike(self, form: str, said: Said, headword: str = "") -> list[str]:
        """Return the form's entries that share a gloss with what is `said`, the closest first.

        If it has no gloss, they have none either, and the same parts. `headword` is the form with
        an affix's marks, where a type does not give those.
        """
        if form not in self.names:
            return []
        if form not in self._by_meaning:
            self._by_meaning[form] = {}
            for position, name in enumerate(self.names[form]):
                self._index(form, name, position)
        index = self._by_meaning[form]
        found = {n: p for each in _meanings(said.items()) for n, p in index.get(each, {}).items()}
        headword = headword or form.join(MARKS_BY_TYPE.get(said.get(TYPE, ""), ("", "")))
        blocks = {name: self.meant(name) for name in found if name in self.table}
        names = (name for name, block in blocks.items() if not other_side(headword, block))
        return sorted(names, key=lambda name: (*_distance(blocks[name], said), found[name]))

    def fits(self, name: str, said: Said) -> bool:
        """Return whether an entry can take in what a text says, and no word read otherwise."""
        block = self.table[name]
        if block.get("cf"):
            return self.can_mean(self.meant(name).get("id") or "", said)
        is_free = name not in self.used
        yielding = [key for key in dictionarys_keys(block) if is_free or not keys.is_gloss(key)]
        return set(conflicts(block, said)) <= set(yielding)

    def can_mean(self, canonical: str, said: Said) -> bool:
        """Return whether what a text says of an allomorph can hold of its canonical form too."""
        block = self.table.get(canonical)
        if not block or block.get("cf") or block.get("pp") != said.get("pp"):
            return False
        new = {key for key in said if not (block.get(key) or keys.is_shared(key))}
        is_same_type = block.get(TYPE) is None or said.get(TYPE) in (None, block.get(TYPE))
        return new <= {LEMMA, NUMBER} and is_same_type and self.fits(canonical, said)

    def changed(self, form: str, added: str | None = None) -> None:
        """Let `alike` find an entry of this form that was `added`, or any that has a new gloss."""
        if added is None:
            self._by_meaning.pop(form, None)
            return
        self.names.setdefault(form, []).append(added)
        if form in self._by_meaning:
            self._index(form, added, len(self.names[form]))

    def _index(self, form: str, name: str, position: int) -> None:
        for meaning in _meanings(self.meant(name)):
            self._by_meaning[form].setdefault(meaning, {})[name] = position


def _meanings(pairs: Iterable[tuple[str, str]]) -> Iterable[str]:
    own = dict(pairs)
    return meanings(own.items()) or [" pp " + own["pp"] if own.get("pp") else ""]


def _distance(block: Block, said: Said) -> tuple[bool, ...]:
    """Return what tells an entry from a morph, the weightiest first. `n` is close to `Noun`."""
    ours, theirs = ((each.get(CATEGORY) or "").casefold() for each in (block, said))
    number = block.get(NUMBER) or block.get(f"{keys.ENTRY}/{HOMOGRAPH}") or ""
    return (
        bool(block.get("pp")) != bool(said.get("pp")),
        (block.get(TYPE) or "") != said.get(TYPE, ""),
        number != said.get(NUMBER, number),
        ours != theirs,
        ours[:1] != theirs[:1],
    )
