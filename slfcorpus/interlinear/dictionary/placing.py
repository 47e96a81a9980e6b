"""Finding each sense of a dictionary its block: one that the lexicon has, or a new one."""

from slfcorpus.corpus.escapes import escape
from slfcorpus.interlinear._placing import NUMBER, Placing
from slfcorpus.interlinear.dictionary import keys
from slfcorpus.interlinear.dictionary._said import sense_fields
from slfcorpus.interlinear.dictionary.extracting import Filed
from slfcorpus.interlinear.dictionary.model import HOMOGRAPH, Entry, Sense
from slfcorpus.interlinear.dictionary.versions import pair_senses


class Places(Placing):
    """The blocks of one lexicon by the form they are written as, within a transaction."""

    def meet(self, form: str, entry: Entry, sense: Sense) -> str | None:
        """Return the ID of an entry from a text or a person with this form and meaning, or None."""
        if form not in self.names:
            return None
        said = sense_fields(sense, entry.type) | {NUMBER: escape(entry.details.get(HOMOGRAPH))}
        blocks = ((name, self.table[name]) for name in self.alike(form, said, entry.form))
        return next((n for n, own in blocks if not (own.get(keys.SOURCE) or own.get("cf"))), None)


def inherit(former: Filed, senses: list[Sense]) -> dict[int, str]:
    """Return, by the position of each new sense, the ID of the earlier sense that it replaces."""
    old = {name: sense_fields(sense) for name, sense in former.senses.items()}
    return pair_senses(old, list(map(sense_fields, senses)), ())
