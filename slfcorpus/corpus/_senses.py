"""The one rule for numbering a form's senses."""

from collections.abc import Iterable, Iterator
from itertools import chain, count

from slfcorpus.corpus.language import Language
from slfcorpus.corpus.spelling import stored_forms


class SenseNumbers:
    """Names new senses, within a transaction.

    A sense gets the lowest number that no entry, link or text has: a text may hold a real word
    such as `v.2`, which must not become a sense. `taken` has those forms, if they are at hand.
    """

    def __init__(self, language: Language, taken: Iterable[str] = ()) -> None:
        self._language, self._taken = language, set(taken)
        self._names: dict[str, Iterator[str]] = {}

    def new(self, stored: str, wanted: str = "") -> str:
        """Return an unused sense of the form; with the designator `wanted`, if that is free."""
        self._taken = self._taken or set(stored_forms(self._language))
        table = self._language.lexicon.table()
        numbered = self._names.setdefault(stored, (f"{stored}.{number}" for number in count(1)))
        names = chain([stored + wanted] if wanted else [], numbered)
        name = next(each for each in names if each not in self._taken and each not in table)
        self._taken.add(name)
        return name
