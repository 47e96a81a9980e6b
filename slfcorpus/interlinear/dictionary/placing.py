"""Finding each sense of a dictionary its block: one that the lexicon has, or a new one."""

import re
from collections.abc import Iterable

from slfcorpus.corpus._senses import NewEntries
from slfcorpus.corpus.records import read_value
from slfcorpus.interlinear.dictionary import keys
from slfcorpus.interlinear.dictionary.extracting import Filed
from slfcorpus.interlinear.dictionary.model import ID, MARKS_BY_TYPE, Entry, Sense, split_marks
from slfcorpus.interlinear.model import CATEGORY, TYPE
from slfcorpus.store.blocks import Block


class Places(NewEntries):
    """The blocks of one lexicon by the form they are written as, within a transaction."""

    def meet(self, form: str, entry: Entry, sense: Sense) -> str | None:
        """Return the ID of an entry from a text or a person with this form and meaning, or None."""
        wanted = _meanings(sense)

        def fits(block: Block) -> bool:
            if block.get(keys.SOURCE) or block.get("cf") or _other_side(entry, block):
                return False
            own = _comparable(read_value(value) for key, value in block if keys.is_gloss(key))
            return bool(own & wanted) if own or wanted else not block.get("pp")

        def distance(name: str) -> tuple[bool, ...]:
            block = self.table[name]
            type, category = (read_value(block.get(key) or "") for key in (TYPE, CATEGORY))
            return bool(block.get("pp")), type != entry.type, category != sense.category

        found = (name for name in self.names.get(form, ()) if fits(self.table[name]))
        return min(found, key=distance, default=None)


def inherit(former: Filed, senses: list[Sense]) -> dict[int, str]:
    """Return, by the position of each new sense, the ID of the earlier sense that it replaces."""
    left, heirs = dict(former.senses), dict[int, str]()
    for marks in (lambda sense: {sense.details.get(ID)} - {""}, _meanings):
        for position, sense in enumerate(senses):
            alike = (name for name, old in left.items() if marks(old) & marks(sense))
            if position not in heirs and (name := next(alike, None)):
                heirs[position] = name
                del left[name]
    rest = [position for position in range(len(senses)) if position not in heirs]
    if len(rest) == len(left) == 1:
        heirs[rest[0]] = next(iter(left))
    return heirs


def _meanings(sense: Sense) -> set[str]:
    glosses = [gloss.value for gloss in sense.glosses]
    return _comparable(glosses or [text for _, text in sense.definitions])


def _comparable(glosses: Iterable[str]) -> set[str]:
    """Return glosses in a form in which `at.first`, `at_first` and `at first` are equal.

    `a ; b` gives both `a` and `b`, since an interlinear text picks one of them.
    """
    each = (part for gloss in glosses for part in gloss.split(";"))
    return {re.sub(r"[\s._]+", " ", gloss).strip(" -=").casefold() for gloss in each} - {""}


def _other_side(entry: Entry, block: Block) -> bool:
    """Whether one is a prefix and the other a suffix, or the like."""
    ours = split_marks(entry.form)[::2]
    theirs = MARKS_BY_TYPE.get(block.get(TYPE) or "")
    return bool(any(ours) and theirs and list(map(bool, ours)) != list(map(bool, theirs)))
