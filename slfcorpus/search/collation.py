"""Comparing forms: a language's alphabetical order, and forms that look alike."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache

from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.language import Language


def fold(text: str) -> str:
    """Text without case, diacritics or signs."""
    if text.isascii() and text.isalnum():
        return text.lower()
    letters = unicodedata.normalize("NFD", text.casefold())
    return "".join(char for char in letters if char.isalnum()) or letters


def sort_key(language: Language) -> Callable[[str], tuple[str, str]]:
    """Order by the language's `alphabet`; other letters follow, by their base letter."""
    alphabet = language.metadata.get("alphabet", "").lower().split()
    if len(alphabet) == 1:
        alphabet = list(alphabet[0])
    ranks = {letter: chr(rank) for rank, letter in enumerate(alphabet, 1)}
    letters = re.compile("|".join([*map(re.escape, sorted(ranks, key=len, reverse=True)), "."]))

    def rank(letter: str) -> str:
        if letter in ranks:
            return ranks[letter]
        bases = [char for char in unicodedata.normalize("NFD", letter) if char.isalnum()]
        return "".join(ranks.get(base, "\uffff" + base) for base in bases)

    @cache
    def key(text: str) -> tuple[str, str]:
        return "".join(map(rank, letters.findall(text.lower()))), text

    return key


def near_forms(language: Language, typed: str, most: int = 5) -> list[Form]:
    """Forms in the texts or the lexicon that differ little from what was typed, nearest first."""
    from difflib import get_close_matches

    with language.store.reading():
        orthography = language.orthography
        by_fold: dict[str, list[str]] = {}
        for stored in dict.fromkeys([*language.index.stored_forms(), *language.lexicon.table()]):
            by_fold.setdefault(fold(orthography.read(stored)), []).append(stored)
        near: list[str] = []
        for wanted in dict.fromkeys([fold(typed), fold(orthography.read(typed))]):
            alike = [each for each in by_fold if abs(len(each) - len(wanted)) <= 3]
            near += get_close_matches(wanted, alike, most, cutoff=0.65)
        forms = language.forms(stored for each in dict.fromkeys(near) for stored in by_fold[each])
        return [form for form in forms if not form.is_punctuation and form != typed][:most]
