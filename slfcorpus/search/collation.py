"""Comparing forms: a language's alphabetical order, and forms that look alike."""

import re
import unicodedata
from collections.abc import Callable, Collection
from contextlib import suppress
from functools import cache

from slfcorpus.corpus._case import lowering, matching_i
from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.romanization import clusters
from slfcorpus.search.values import value_test

APOSTROPHES = "'’‘ʼʻʽʾʿꞌꞋ`´′ˀ"
# Signs for tone, stress and length that count as letters, and those that stretch a letter
_PROSODY = "ˈˌːˑˆˇˉˊˋˍˎˏꜗꜘꜙꜚꜛꜜꜝꜞꜟꞈᴴᴸᴹ\u0640\u07fa\u07f4\u07f5"
# Letters that keyboards of one script have in different shapes
_TYPED = {"ı": "i", "ɡ": "g", "ǝ": "ə", "ى": "ي", "ی": "ي", "ک": "ك", "ة": "ه", "ٱ": "ا"}
_STRETCHED = re.compile(r"([^\W\d])\1{2,}")


def fold(text: str) -> str:
    """Return `text` in lower case with only its letters and digits, and without diacritics."""
    if text.isascii() and text.isalnum():
        return text.lower()
    letters = unicodedata.normalize("NFD", text.casefold())
    return "".join(char for char in letters if char.isalnum()) or letters


def alphabet(language: Language) -> list[str]:
    """Return the letters of the language's `alphabet` key, in order and in lower case."""
    letters = lowering(language)(language.metadata.get("alphabet", "")).split()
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
    """Return a function that drops all that a person might leave out or type otherwise.

    That is case, diacritics, apostrophes, tones, stretching and signs such as `⁺`, but none of
    the language's own letters.
    """
    plain, lower = without_diacritics(language), lowering(language)
    letters = "".join(own_letters(language))

    @cache
    def kept(char: str) -> str:
        if char in APOSTROPHES:
            return "'" if set(letters) & set(APOSTROPHES) else ""
        return char if char in letters else plain_letter(char)

    tones = re.compile(rf"(?<=[^\W\d_])[{''.join(sorted(set('012345') - set(letters))) or ' '}]+")

    def key(text: str) -> str:
        small = lower(text)
        if not (small.isascii() and small.isalpha()):
            small = tones.sub("", "".join(map(kept, plain(small))))
        return _STRETCHED.sub(r"\1", small) or text

    return key


def form_test(
    language: Language, pattern: str, any_case: bool, any_diacritics: bool
) -> Callable[[str], bool]:
    """Return whether a pattern matches a value, with case as the language has it."""
    small_i = matching_i(language) if any_case else str
    plain = without_diacritics(language) if any_diacritics else str
    return value_test(pattern, any_case, lambda text: plain(small_i(text)))


def own_letters(language: Language) -> list[str]:
    """Return the letters that a loose search tells apart."""
    listed = language.orthography.punctuation.letters
    return [*alphabet(language), *(char for char in listed if char not in APOSTROPHES)]


def plain_letter(char: str) -> str:
    """Return the letter that a person would type for this one; nothing for a sign or a tone."""
    name, category = unicodedata.name(char, ""), unicodedata.category(char)
    if category[0] not in "LMN" or category == "No" or char in _PROSODY:
        return ""
    with suppress(KeyError):
        # Unicode does not decompose letters with a stroke or a hook, such as ł and ɗ.
        char = unicodedata.lookup(name.partition(" WITH ")[0]) if "LATIN" in name else char
    return _TYPED.get(char) or unicodedata.normalize("NFKC", char).casefold()


def sort_key(language: Language) -> Callable[[str], tuple[str, str]]:
    """Return a sort key function for the language's `alphabet`.

    An unlisted letter sorts as its base letter, or after the alphabet if that is unlisted too.
    """
    ranks = {letter: chr(rank) for rank, letter in enumerate(alphabet(language), 1)}
    letters = re.compile("|".join([*map(re.escape, sorted(ranks, key=len, reverse=True)), "."]))

    lower = lowering(language)

    @cache
    def rank(letter: str) -> str:
        if letter in ranks:
            return ranks[letter]
        bases = [char for char in unicodedata.normalize("NFD", letter) if char.isalnum()]
        return "".join(ranks.get(base, "\uffff" + base) for base in bases)

    def key(text: str) -> tuple[str, str]:
        return "".join(map(rank, letters.findall(lower(text)))), text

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
