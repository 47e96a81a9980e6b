"""Taking into an entry's blocks what its dictionary has changed since it was imported."""

from collections.abc import Container

from slfcorpus.corpus._spread import Fields
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.lexicon import LINKS
from slfcorpus.corpus.records import read_value
from slfcorpus.interlinear._placing import dictionarys_keys
from slfcorpus.interlinear._reconciling.fields import Judge, fields_of
from slfcorpus.interlinear.dictionary import keys
from slfcorpus.interlinear.dictionary._said import PLACE_KEYS, Said, is_of_head, sense_fields
from slfcorpus.interlinear.dictionary.versions import Arrival, pair_senses
from slfcorpus.interlinear.keys import CONFLICT
from slfcorpus.interlinear.model import GLOSS
from slfcorpus.store.blocks import Block

# What ties a block to its place in a dictionary
_PLACE = (keys.SOURCE, keys.DIGEST, keys.MARKS)


def used_entries(language: Language) -> set[str]:
    """Return the stored forms that the texts use: as words, canonical forms or parts."""
    table = language.lexicon.table()
    used = set(language.index.stored_forms() if language.txt.simple() else ())
    waiting = list(used)
    while waiting:
        block = table.get(waiting.pop(), Block())
        targets = set(f"{block.get('pp') or ''} {block.get('cf') or ''}".split()) - used
        waiting += targets
        used |= targets
    return used


def described(language: Language, name: str) -> str:
    gloss = read_value(language.lexicon.table()[name].get(GLOSS) or "")
    return f"'{language.form(name)}'" + (f" ({gloss})" if gloss else "")


def as_stored(sense: Fields, block: Block, own: Container[str]) -> list[tuple[str, str]]:
    """Return a sense's lines for a block that it has joined, whose keys `own` are its to change."""
    shared = [(k, v) for k, v in sense.items() if keys.is_shared(k) and k not in own]
    differing = [(keys.PREFIX + key, value) for key, value in shared if block.get(key) != value]
    return [*differing, (keys.JOINED, "yes"), *(p for p in sense.items() if p not in shared)]


def joined(sense: Fields, block: Block) -> list[tuple[str, str]]:
    """Return the lines that a sense adds to a text's or a person's block, which it joins."""
    lacking = sorted(key for key in sense if keys.is_shared(key) and not block.get(key))
    given = [(keys.GAVE, " ".join(lacking))] if lacking else []
    return [*as_stored(sense, block, lacking), *given]


class Revision:
    """One entry on its way in: its merged `form` and `head`, and the steps that merge its senses.

    `base` is the entry as it was imported before, if that is known.
    """

    def __init__(
        self, language: Language, arrival: Arrival, base: Said | None, said: Said, judge: Judge
    ) -> None:
        self._language, self._table = language, language.lexicon.table()
        self._arrival, self._base, self._said = arrival, base, said
        self._judge = judge = judge if base else judge.blind("theirs")
        self.form, self.head, self.is_renamed = said.form, said.head, False
        self._before: dict[str, Fields] = {}
        if not (former := arrival.former):
            return
        ours, head = former.entry.form, self._table[next(iter(former.senses))]
        self.is_renamed = bool(
            judge.takes("the headword", base.form if base else ours, ours, said.form)
        )
        self.form = said.form if self.is_renamed else ours
        own = {key: value for key, value in head if is_of_head(key.removeprefix(CONFLICT))}
        self.head = judge.fields(base.head if base else own, own, said.head)
        # These number a homograph, and what is left of an earlier number would mislead.
        for key in set(PLACE_KEYS) - said.head.keys():
            self.head.pop(key, None)
        self._report()
        for name, sense in former.senses.items():
            block = self._table[name]
            number = (block.get(keys.SOURCE) or "").partition(" ")[2]
            self._before[name] = (base.senses if base else {}).get(number, sense_fields(sense))
            block[:] = [pair for pair in block if pair[0] not in (*_PLACE, *own)]

    def _report(self, name: str | None = None) -> None:
        self._judge.report(
            self._language.form(name) if name else self._said.form, self._arrival.entry.line
        )

    def heirs(self, used: Container[str]) -> dict[int, str]:
        """Return each sense's block by its position, if it has one, and name the other blocks."""
        heirs = pair_senses(self._before, list(self._said.senses.values()), used)
        for name in sorted(self._before.keys() - heirs.values()):
            for key in (keys.JOINED, keys.GAVE):
                self._table[name].put(key, None)
            message = f"{described(self._language, name)} is no longer in this file; it is kept"
            self._judge.notes.append(("gone", message))
        self._report()
        return heirs

    def _merged(self, name: str, number: str) -> Fields:
        block = self._table[name]
        is_joined, ours = bool(block.get(keys.JOINED)), fields_of(block)
        base, theirs = self._before[name], self._said.senses[number]
        # A value that the text agreed with is corrected along with the dictionary.
        agreed = (k for k in base.keys() & theirs if keys.is_shared(k) and ours.get(k) == base[k])
        given = {*dictionarys_keys(block), *(agreed if self._base else ())}
        if is_joined:
            base, theirs = (dict(as_stored(each, block, given)) for each in (base, theirs))
        # Links are no keys of the source's, and neither is what a text said of a joined block.
        aside = {k for k in ours if k in LINKS or (is_joined and not k.startswith(keys.PREFIX))}
        aside = aside - given
        own = {key: value for key, value in ours.items() if key not in aside}
        merged = self._judge.fields(base if self._base else own, own, theirs)
        return {key: value for key, value in ours.items() if key in aside or key in merged} | merged

    def update(self, name: str, number: str, used: Container[str]) -> None:
        """Merge a sense into the block that it has."""
        block, merged = self._table[name], self._merged(name, number)
        if name in used and block.get(GLOSS) not in (None, merged.get(GLOSS)):
            message = "texts use this entry, and have its new gloss; `slf conc` shows where"
            self._judge.notes.append(("new-gloss", message))
        block[:] = [("id", name), *((key.partition(" ")[0], v) for key, v in merged.items())]
        self._report(name)

    def move(self, old: str, new: str, number: str, used: Container[str]) -> None:
        """Bring what was added to a sense along to its new headword. Texts keep the old one."""
        former, block = self._table[old], self._table[new]
        is_joined = former.get(keys.JOINED) or block.get(keys.JOINED)
        merged = self._merged(old, number)
        for key in dict.fromkeys([*merged, *self._said.senses[number]]):
            is_shared = key.startswith(keys.PREFIX) and keys.is_shared(key[len(keys.PREFIX) :])
            is_joining = is_shared or key in (keys.JOINED, keys.GAVE)
            is_dictionarys = key.startswith(keys.PREFIX) and not is_joining
            if key != "of" and (is_dictionarys or not is_joined):
                block.put(key.partition(" ")[0], merged.get(key))
        has_senses = any(each.get("of") == old for each in self._table.values())
        if old in used or is_joined or has_senses:
            former[:] = [pair for pair in former if not pair[0].startswith(keys.PREFIX)]
        else:
            del self._table[old]
            for each in self._table.values():
                for key in (key for key in LINKS if old in (each.get(key) or "")):
                    targets = (each.get(key) or "").split()
                    each.put(key, " ".join(new if target == old else target for target in targets))
        self._report()
