"""The values that a query can ask of an analysis, and the stored forms that may have a value."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from itertools import chain

from slfcorpus.corpus.documents import Sentences
from slfcorpus.corpus.forms import reading_key
from slfcorpus.corpus.language import Language
from slfcorpus.interlinear._analyser import AS_UNGLOSSED, stored_form, tokens_in
from slfcorpus.interlinear._analyser import Analyser as Analyser
from slfcorpus.interlinear._analysis import Analysis, annotation, labels
from slfcorpus.interlinear.leipzig import BOUNDARIES, annotated, unmarked
from slfcorpus.interlinear.model import CATEGORY, GLOSS
from slfcorpus.store.derived import Derived, SortedLines

ATTRIBUTES = ("word", "sense", "lemma", "morph", "gloss", "cat")
# `lemma` is the headword that FieldWorks gives an allomorph.
_TYPES = {"lemma": "lemma", "gloss": GLOSS, "cat": CATEGORY}
_IN_TABLES = (*_TYPES, "morph")
_MAY_ANNOTATE = re.compile(rb"w(?:a\.[^\s\d]|\.[gcm])")


def _own_values(unit: Analysis, attribute: str) -> list[str]:
    """Return the values of one word or part, without those of its parts."""
    if attribute == "morph":
        return [unit.form, unmarked(unit.form)]
    type = _TYPES[attribute]
    found = [item.value for item in annotation(unit, type)]
    if attribute == "lemma":
        return [*found, *map(unmarked, found)]
    if unit.parts:
        tags = {item.lang for morph in unit.morphs for item in morph.items if item.type == type}
        lines = (annotated(unit, type, tag) for tag in (None, *tags) if tag != "")
        found += filter(None, lines if tags else ())
    return [*found, *filter(None, labels(unit, type))] if unit.local else found


def _values(word: Analysis, attribute: str) -> list[str]:
    """Return the values of a word, with those of its parts at any depth."""
    if attribute in ("word", "sense"):
        return [word.sense if attribute == "sense" else word.form]
    units = (word.parts or [word]) if attribute == "morph" else [word, *word.parts]
    found = [value for unit in units for value in _own_values(unit, attribute)]
    return [*found, word.canonical.text] if attribute == "lemma" else found


class _Finder:
    """Finds stored forms by their values, from a table of the lexicon and one of the texts.

    It returns every form that has a token with the value, and may return others too. Use it
    within one `corpus.reading()`.
    """

    def __init__(self, language: Language) -> None:
        self._language, self._store = language, language.store

    def forms_with(self, attribute: str, value: str) -> set[str]:
        language, found = self._language, set[str]()
        if attribute not in ("gloss", "cat"):
            found.update(language.lexicon.follow_back(language.spellings(value), "of"))
        if attribute in _IN_TABLES:
            listed = self._of_lexicon().get(attribute + reading_key(value)) or ""
            found |= self._with_alike(listed.split()) | self.annotated_with(attribute, value)
        if attribute == "morph":
            for marked in (f"{a}{value}{b}" for a in ("", *BOUNDARIES) for b in ("", *BOUNDARIES)):
                found.update(language.spellings(marked))
        return found

    def forms_where(self, attribute: str, test: Callable[[str], bool]) -> set[str]:
        found: set[str] = set()
        if attribute not in ("gloss", "cat"):
            for form in self._language.forms(self._language.index.stored_forms()):
                own = form if attribute == "sense" else form.text
                if test(own) or (attribute == "morph" and test(unmarked(own))):
                    found.add(form.stored)
        for table in (self._of_lexicon(), self._of_texts()) if attribute in _IN_TABLES else ():
            rows = table.starting_with(attribute + "=")
            # A key does not say which kind of space its value has, so it is always kept.
            names = (v for key, v in rows if "␣" in key or test(key.partition("=")[2]))
            found |= self._with_alike(name for each in names for name in each.split())
        return found

    def annotated_with(self, attribute: str, value: str) -> set[str]:
        """Return the forms to a token of which a sentence's own lines may give this value."""
        return set((self._of_texts().get(attribute + reading_key(value)) or "").split())

    def is_annotated(self, stored: str) -> bool:
        """Return whether a sentence's own lines may give a token of this form any value."""
        return self._of_texts().get("any=" + stored) is not None

    def unpaired_morphs(self) -> list[str]:
        """Return the morphs that sentences list in `w.m`, in Unicode."""
        return [key.partition("=")[2] for key, _ in self._of_texts().starting_with("morph=")]

    def _with_alike(self, entries: Iterable[str]) -> set[str]:
        """Return the entries, and the tokens that are spelled otherwise but read the same."""
        found, language = set(entries), self._language
        readings = {form for form in language.forms(found) if form == form.text}
        return found.union(*map(language.index.spellings, readings))

    def _of_lexicon(self) -> SortedLines:
        def rows() -> Iterator[tuple[str, str]]:
            words = Analyser(self._language).vocabulary(self._language.lexicon.table())
            return _rows({}, words.values())

        return self._language._table("attributes", [self._language.lexicon.item], rows)

    def _of_texts(self) -> SortedLines:
        language, store = self._language, self._store
        key, stamps = f"{language.id}.occurrences", partial(store.stamps, f"{language.id}/txt")

        def tokens(items: set[str]) -> Iterator[str]:
            for item in items:
                data = store.read(item) or b""
                if _MAY_ANNOTATE.search(data) or b"\0" in data:
                    blocks = Sentences(data, store.label(item))
                    yield from (t for block in blocks for t in tokens_in(block) if " w" in t)

        def build(old: SortedLines | None, changed: set[str]) -> bytes:
            # Rows of what has since been removed stay, since every candidate is tested.
            rows = {k: set(names.split()) for k, names in old.starting_with("")} if old else {}
            own = set(tokens(changed if old else set(stamps())))
            rows.update({"any=" + stored_form(token): {"yes"} for token in own})
            # As if unglossed, a token has the values of its own lines and none from the lexicon.
            words = (Analyser.of(language).analyse(token + AS_UNGLOSSED) for token in own)
            return SortedLines.dump(_rows(rows, words))

        return store.remember(("derived", key), lambda: Derived(store, key).table(stamps(), build))


def _rows(rows: dict[str, set[str]], words: Iterable[Analysis]) -> Iterator[tuple[str, str]]:
    """Return these rows of a table, and rows from each of the words' values to its form."""

    def keys(unit: Analysis) -> list[str]:
        return [name + reading_key(v) for name in _IN_TABLES for v in _own_values(unit, name)]

    # Morphs are shared between words, and few.
    of_part = cache(keys)
    for word in words:
        own = keys(word)
        if word.canonical != word.sense:
            own.append("lemma" + reading_key(word.canonical.text))
        for key in chain(own, *map(of_part, word.parts)):
            rows.setdefault(key, set()).add(word.sense.stored)
    return ((key, " ".join(sorted(names))) for key, names in rows.items())
