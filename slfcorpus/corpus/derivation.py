"""Deriving the keys that a romanization lacks from the forms it has to spell."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import count, pairwise

from slfcorpus.corpus import keystrokes
from slfcorpus.corpus.romanization import Romanization, clusters

# A letter keeps its usual key if that costs a `\:` at most once in this many uses.
_USES_PER_STOP = 10


def derive_keys(
    rom: Romanization, forms: Mapping[str, int], stored: Iterable[str]
) -> dict[str, str]:
    """Return the keys to append to `rom` so that it can spell `forms` without escapes.

    `forms` maps NFC forms to their counts. No new key occurs in any of the `stored` keystrokes, so
    what is already stored reads as before.
    """
    unspelled = (form for form in forms if "\\(" in rom.spell(form))
    letters = {letter for form in unspelled for letter in clusters(form)}
    missing = {letter for letter in letters if not rom.covers(letter) and _is_text(letter)}
    if not missing:
        return {}
    derivation = _Derivation(rom, forms, set(stored))
    derivation.add_alphabet()
    for letter in sorted(missing, key=derivation.priority):
        derivation.add(letter)
    return dict(sorted(derivation.keys.items(), key=_file_order))


class _Substrings:
    """Tests whether a key occurs in any of many strings, caching the matches for each prefix."""

    def __init__(self, strings: Iterable[str]) -> None:
        self._holding = {"": list(strings)}

    def __contains__(self, key: str) -> bool:
        for end in range(1, len(key) + 1):
            start = key[:end]
            if start not in self._holding:
                self._holding[start] = [s for s in self._holding[start[:-1]] if start in s]
        return bool(self._holding[key])


class _Derivation:
    """The keys chosen so far, and the forms and keys that a new key must not collide with."""

    def __init__(self, rom: Romanization, forms: Mapping[str, int], stored: set[str]) -> None:
        self.keys: dict[str, str] = {}
        self._rom = rom
        self._stored = _Substrings(stored)
        self._forms = _Substrings(forms)
        self._numbers: defaultdict[str, Iterator[int]] = defaultdict(lambda: count(1))
        self._counts = Counter[str]()
        self._pairs: defaultdict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
        for form, times in forms.items():
            letters = clusters(form)
            for letter in letters:
                self._counts[letter] += times
            for pair in pairwise(letters):
                for letter in set(pair):
                    self._pairs[letter][pair] += times
        self._script = _other_script(self._counts + Counter("".join(map(rom.decode, stored))))
        self._strokes: dict[str, str] = {}
        # What neighbouring letters spell together. Such a key would need `\:` between them.
        self._runs = Counter[str]()
        for letter in self._counts:
            if rom.covers(letter) and not self._may_displace(letter):
                self._record(letter, rom.spell(letter))

    def priority(self, letter: str) -> tuple[int, int, int, str]:
        """Sort key for choosing keys: unmarked letters first, then short keys, then frequent."""
        wanted = next(iter(self._candidates(letter)), "")
        marks = len(unicodedata.normalize("NFD", letter))
        return marks, len(wanted), -self._counts[letter], letter

    def add_alphabet(self) -> None:
        """Give an empty romanization the whole alphabet of its script, if one is known.

        Once `zh` is stored, it is too late to add `z`.
        """
        if self._rom:
            return
        alphabet = keystrokes.ALPHABETS.get(self._script or "", {})
        for letter in dict.fromkeys([*alphabet, *map(str.upper, alphabet)]):
            if key := next(filter(self._is_free, keystrokes.for_letter(letter, True)), None):
                self._assign(letter, key)

    def add(self, letter: str) -> None:
        if letter not in self._strokes:
            free = filter(self._is_free, self._candidates(letter))
            key = next((key for key in free if not self._runs_together(letter, key)), None)
            self._assign(letter, key or self._numbered(letter))

    def _candidates(self, letter: str) -> list[str]:
        plain = self._script is not None
        decomposed = clusters(unicodedata.normalize("NFD", letter))[0]
        base, marks = decomposed[0], decomposed[1:]
        if not marks:
            return keystrokes.for_letter(letter[0], plain)
        if base in self._strokes:
            bases = [self._strokes[base]]
        else:
            bases = [base] if "!" <= base <= "~" else keystrokes.for_letter(base, plain)[:1]
        signs = keystrokes.for_marks(marks)
        keys = [start + end for start in bases for end in (*signs, signs[0] + keystrokes.KIND_OF)]
        # A kana is typed by its sound, not as another kana with a mark.
        is_kana = keystrokes.script_of(base) in ("HIRAGANA", "KATAKANA") and len(letter) == 1
        return keystrokes.for_letter(letter, plain) + keys if is_kana else keys

    def _numbered(self, letter: str) -> str:
        """Return a free key from the letter's name and a number: `Shi2`, or `{Shi2}` among Latin.

        This is the last resort, and the usual one for homophones.
        """
        name = "".join(map(keystrokes.name_of, letter))
        is_bare = self._script and keystrokes.script_of(letter[0]) and name[0].isalpha()
        while True:
            number = next(self._numbers[name])
            key = f"{name}{number if number > 1 else ''}"
            key = key if is_bare else f"{{{key}}}"
            if (number > 1 or not is_bare) and self._is_free(key):
                return key

    def _may_displace(self, key: str) -> bool:
        return self._script is not None and key.isascii() and key.isalpha()

    def _is_taken(self, key: str) -> bool:
        return key in self.keys or key in self._rom

    def _is_free(self, key: str) -> bool:
        if not keystrokes.is_key(key) or self._is_taken(key) or key in self._stored:
            return False
        return self._may_displace(key) or key not in self._forms

    def _runs_together(self, letter: str, key: str) -> bool:
        stops = sum(times for run, times in self._runs_with(letter, key) if self._is_taken(run))
        return (stops + self._runs[key]) * _USES_PER_STOP > self._counts[letter]

    def _runs_with(self, letter: str, key: str) -> Iterator[tuple[str, int]]:
        """Yield, with counts, the strings that `key` forms with the keys of adjacent letters."""
        for pair, times in self._pairs[letter].items():
            first, second = (key if each == letter else self._strokes.get(each) for each in pair)
            if first and second:
                yield from ((first + second[:end], times) for end in range(1, len(second) + 1))

    def _record(self, letter: str, key: str) -> None:
        self._strokes[letter] = key
        for run, times in self._runs_with(letter, key):
            self._runs[run] += times

    def _assign(self, letter: str, key: str) -> None:
        self.keys[key] = letter
        self._record(letter, key)
        if len(key) == 1:
            # That character no longer types itself.
            self._strokes.pop(key, None)
            self.add(key)


def _other_script(counts: Mapping[str, int]) -> str | None:
    """Return the commonest non-Latin script, or None unless such letters outnumber Latin ones."""
    scripts = Counter[str | None]()
    for letter, times in counts.items():
        if letter[0].isalpha():
            scripts[keystrokes.script_of(letter[0])] += times
    latin = scripts.pop(None, 0)
    if scripts.total() <= latin:
        return None
    return max(scripts, key=lambda script: (scripts[script], script))


def _is_text(letter: str) -> bool:
    """Return False for a lone surrogate, which a romanization's file could not hold."""
    return unicodedata.category(letter[0]) != "Cs"


def _file_order(item: tuple[str, str]) -> tuple[bool, str, str]:
    key, letter = item
    return letter.isascii(), unicodedata.normalize("NFD", letter).lower(), key.swapcase()
