"""Finding each sense of a dictionary its block: one that the lexicon has, or a new one."""

from collections.abc import Container, Iterable

from slfcorpus.corpus.escapes import escape
from slfcorpus.corpus.language import Language
from slfcorpus.interlinear._placing import NUMBER, Placing
from slfcorpus.interlinear._standing import IMPOSSIBLE, misfit
from slfcorpus.interlinear.dictionary import keys
from slfcorpus.interlinear.dictionary._said import meanings, sense_fields
from slfcorpus.interlinear.dictionary.extracting import Filed
from slfcorpus.interlinear.dictionary.model import HOMOGRAPH, Entry, Sense, split_marks
from slfcorpus.interlinear.dictionary.versions import pair_senses
from slfcorpus.interlinear.model import TYPE


class Places(Placing):
    """The blocks of one lexicon by the form they are written as, within a transaction.

    `arriving` are the entries that will be placed.
    """

    def __init__(
        self, language: Language, used: Container[str] = (), arriving: Iterable[Entry] = ()
    ) -> None:
        super().__init__(language, used)
        # The types that the dictionary has for each form and meaning
        self._types: dict[tuple[str, str], set[str]] = {}
        for entry in arriving:
            if (form := split_marks(entry.form)[1]) in self.names:
                for _, sense in entry.numbered_senses():
                    for meaning in meanings(sense_fields(sense).items()):
                        self._types.setdefault((form, meaning), set()).add(entry.type)

    def meet(self, form: str, entry: Entry, sense: Sense) -> str | None:
        """Return the ID of an entry from a text or a person with this form and meaning, or None."""
        if form not in self.names:
            return None
        said = sense_fields(sense, entry.type) | {NUMBER: escape(entry.details.get(HOMOGRAPH))}
        blocks = ((name, self.table[name]) for name in self.alike(form, said, entry.form))
        free = (name for name, own in blocks if not (own.get(keys.SOURCE) or own.get("cf")))
        return next((name for name in free if self._suits(form, name, entry.type)), None)

    def _suits(self, form: str, name: str, type: str) -> bool:
        """Return whether a morph stands where this type can, and no homograph's type suits more."""
        block = self.table[name]
        rivals = {each for own in meanings(block) for each in self._types.get((form, own), ())}
        if block.get(TYPE) or not any([type, *rivals]):
            return True
        found = self._stands(name)
        return misfit(type, found) <= min([IMPOSSIBLE - 1, *(misfit(t, found) for t in rivals)])


def inherit(former: Filed, senses: list[Sense]) -> dict[int, str]:
    """Return, by the position of each new sense, the ID of the earlier sense that it replaces."""
    old = {name: sense_fields(sense) for name, sense in former.senses.items()}
    return pair_senses(old, list(map(sense_fields, senses)), ())
