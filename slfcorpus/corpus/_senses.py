"""The one rule for naming a new entry or sense."""

from collections.abc import Iterable, Iterator
from itertools import chain, count

from slfcorpus.corpus.language import Language
from slfcorpus.corpus.lexicon import parse_lexicon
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


class NewEntries:
    """Adds entries for forms in Unicode, within a transaction.

    `names` has the IDs of the entries that the lexicon had, by the form that they are written as.
    """

    def __init__(self, language: Language) -> None:
        self.table = language.store.edit(language.lexicon.item, parse_lexicon)
        self.orthography, self._senses = language.orthography, SenseNumbers(language)
        self.names: dict[str, list[str]] = {}
        words = (block.get("pp") or "" for block in self.table.values() if block.get("mb"))
        # A morph of an analysed word had a meaning once, and a homograph must not stand in for it.
        self._orphans = {part for parts in words for part in parts.split()} - self.table.keys()
        for name, block in self.table.items():
            self.names.setdefault(self.orthography.read(block.get("of") or name), []).append(name)

    def plain(self, form: str) -> str:
        """Return the stored form for a token with no analysis of its own."""
        spelled = (name for name in self.names.get(form, ()) if not self.table[name].get("of"))
        return next(spelled, None) or self.orthography.spell(form)

    def vacant(self, form: str) -> str | None:
        """Return the stored form for `form` if it has no entry yet and can have one; else None."""
        # A word spelled like punctuation is a sense, so that the mark stays a mark.
        name, is_mark = self.plain(form), self.orthography.punctuation.is_punctuation(form)
        return None if is_mark or name in self.table else name

    def add(self, form: str, pairs: Iterable[tuple[str, str]] = ()) -> str:
        """Add an entry for the form, or else for a new sense of it, and return its ID."""
        if (name := self.vacant(form)) and name in self._orphans:
            self.table.add(name)
        if not (name := self.vacant(form)):
            name, pairs = self._senses.new(self.plain(form)), [("of", self.plain(form)), *pairs]
        self.table.add(name, pairs)
        return name
