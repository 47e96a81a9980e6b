"""Comparing forms: a language's alphabetical order, and forms that look alike."""

import re
import unicodedata
from collections.abc import Callable, Collection
from functools import cache

from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.romanization import clusters


def fold(text: str) -> str:
    """Return `text` in lower case with only its letters and digits, and without diacritics."""
    if text.isascii() and text.isalnum():
        return text.lower()
    letters = unicodedata.normalize("NFD", text.casefold())
    return "".join(char for char in letters if char.isalnum()) or letters


def alphabet(language: Language) -> list[str]:
    """Return the letters of the language's `alphabet` key, in order and in lower case."""
    letters = language.metadata.get("alphabet", "").lower().split()
    return list(dict.fromkeys(clusters(letters[0]) if len(letters) == 1 else letters))


def without_diacritics(language: Language) -> Callable[[str], str]:
    """A function that drops diacritics, except those that make a letter of the `alphabet`."""
    listed = {each for letter in alphabet(language) for each in clusters(letter)}
    own = sorted(
        sorted(unicodedata.normalize("NFD", each) for each in listed), key=len, reverse=True
    )

    @cache
    def plain(letter: str) -> str:
        parts = unicodedata.normalize("NFD", letter)
        marks = [char for char in parts if unicodedata.combining(char)]
        kept = next((o for o in own if o[0] == parts[0].lower() and set(o[1:]) <= set(marks)), "")
        return unicodedata.normalize(
            "NFC", "".join(c for c in parts if c not in marks or c in kept)
        )

    return lambda text: text if text.isascii() else "".join(map(plain, clusters(text)))


def loose_key(language: Language) -> Callable[[str], str]:
    """A function that drops case, diacritics and signs, such as `⁺`, but no letter."""
    plain = without_diacritics(language)
    letters = "'" + "".join(alphabet(language)) + language.orthography.punctuation.letters

    @cache
    def kept(char: str) -> str:
        if char in "’ʼ":
            return "'"
        return (
            char if char in letters else char.casefold() * (unicodedata.category(char)[0] in "LMN")
        )

    def key(text: str) -> str:
        if text.isascii() and text.isalnum():
            return text.lower()
        return "".join(map(kept, plain(text.lower()))) or text

    return key


def sort_key(language: Language) -> Callable[[str], tuple[str, str]]:
    """Return a sort key function for the language's `alphabet`.

    An unlisted letter sorts as its base letter, or after the alphabet if that is unlisted too.
    """
    ranks = {letter: chr(rank) for rank, letter in enumerate(alphabet(language), 1)}
    letters = re.compile("|".join([*map(re.escape, sorted(ranks, key=len, reverse=True)), "."]))

    @cache
    def rank(letter: str) -> str:
        if letter in ranks:
            return ranks[letter]
        bases = [char for char in unicodedata.normalize("NFD", letter) if char.isalnum()]
        return "".join(ranks.get(base, "\uffff" + base) for base in bases)

    def key(text: str) -> tuple[str, str]:
        return "".join(map(rank, letters.findall(text.lower()))), text

    return key


def near_forms(
    language: Language, typed: str, most: int = 5, without: Collection[str] = ()
) -> list[Form]:
    """Return up to `most` `Form`s that are spelled much like `typed`, nearest first.

    They come from the texts and the lexicon, and are compared without case or diacritics. `typed`
    may be Unicode or keystrokes. It is left out, as are punctuation and the forms in `without`.
    """
    from difflib import get_close_matches

    with language.store.reading():
        orthography = language.orthography
        by_fold: dict[str, list[str]] = {}
        for stored in dict.fromkeys([*language.index.stored_forms(), *language.lexicon.table()]):
            by_fold.setdefault(fold(orthography.read(stored)), []).append(stored)
        near: list[str] = []
        for wanted in dict.fromkeys([fold(typed), fold(orthography.read(typed))]):
            alike = [each for each in by_fold if abs(len(each) - len(wanted)) <= 3]
            near += get_close_matches(wanted, alike, most + len(without), cutoff=0.65)
        forms = language.forms(stored for each in dict.fromkeys(near) for stored in by_fold[each])
        known = {typed, *without}
        return [form for form in forms if not form.is_punctuation and form not in known][:most]
