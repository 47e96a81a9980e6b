"""Finding each sense of a dictionary its block: one that the lexicon has, or a new one."""

from collections.abc import Collection

from slfcorpus.corpus._senses import NewEntries
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.records import read_value
from slfcorpus.interlinear.dictionary import keys
from slfcorpus.interlinear.dictionary._said import comparable, meanings, sense_fields
from slfcorpus.interlinear.dictionary.extracting import Filed
from slfcorpus.interlinear.dictionary.model import MARKS_BY_TYPE, Entry, Sense, split_marks
from slfcorpus.interlinear.dictionary.versions import pair_senses
from slfcorpus.interlinear.model import CATEGORY, TYPE
from slfcorpus.store.blocks import Block


class Places(NewEntries):
    """The blocks of one lexicon by the form they are written as, within a transaction."""

    def __init__(self, language: Language) -> None:
        super().__init__(language)
        self._by_meaning: dict[str, dict[str, dict[str, int]]] = {}

    def _meaning(self, form: str, wanted: Collection[str]) -> list[str]:
        """Return the form's entries with one of these meanings; given none, those without any."""
        if form not in self._by_meaning:
            index = self._by_meaning[form] = {}
            for position, name in enumerate(self.names.get(form, ())):
                for meaning in meanings(self.table.get(name, ())) or [""]:
                    index.setdefault(meaning, {})[name] = position
        index = self._by_meaning[form]
        found = {n: p for each in wanted or [""] for n, p in index.get(each, {}).items()}
        return sorted(filter(self.table.get, found), key=found.__getitem__)

    def meet(self, form: str, entry: Entry, sense: Sense) -> str | None:
        """Return the ID of an entry from a text or a person with this form and meaning, or None."""
        glosses = [gloss.value for gloss in sense.glosses]
        wanted = comparable(glosses or [text for _, text in sense.definitions])

        def fits(block: Block) -> bool:
            is_taken = block.get(keys.SOURCE) or block.get("cf")
            return not (
                is_taken or _other_side(entry.form, block) or (block.get("pp") and not wanted)
            )

        def distance(name: str) -> tuple[bool, ...]:
            block = self.table[name]
            type, category = (read_value(block.get(key) or "") for key in (TYPE, CATEGORY))
            return bool(block.get("pp")), type != entry.type, category != sense.category

        found = (name for name in self._meaning(form, wanted) if fits(self.table[name]))
        return min(found, key=distance, default=None)


def inherit(former: Filed, senses: list[Sense]) -> dict[int, str]:
    """Return, by the position of each new sense, the ID of the earlier sense that it replaces."""
    old = {name: sense_fields(sense) for name, sense in former.senses.items()}
    return pair_senses(old, list(map(sense_fields, senses)), ())


def _other_side(headword: str, block: Block) -> bool:
    """Whether one is a prefix and the other a suffix, or the like."""
    ours = split_marks(headword)[::2]
    theirs = MARKS_BY_TYPE.get(block.get(TYPE) or "")
    return bool(any(ours) and theirs and list(map(bool, ours)) != list(map(bool, theirs)))
