"""Forms in a language's own script, and as they are stored."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from slfcorpus.corpus.escapes import NOTHING
from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.corpus.romanization import Romanization

DESIGNATOR = re.compile(r"(?<=.)\.[0-9]+\Z")
_SPACE = re.compile(r"[\0- ]")
_PLAIN = re.compile(r"[!-\-/-\[\]-~]+")


def split_designator(stored: str) -> tuple[str, str]:
    ending = DESIGNATOR.search(stored)
    return (stored[: ending.start()], ending[0]) if ending else (stored, "")


class Form(str):
    """A word, morph or punctuation mark, as a `str` in Unicode.

    The string includes the sense designator, if the form has one: `crane.1`.

    Attributes:
        stored: The ASCII keystrokes that stand for the form in the corpus's files.
        text: The form as it is written in running text, without a designator: `crane`.
        is_punctuation: Whether the form is punctuation rather than a word.
    """

    __slots__ = ("is_punctuation", "stored", "text")

    stored: str
    text: str
    is_punctuation: bool

    def __new__(cls, name: str, stored: str, text: str, is_punctuation: bool = False) -> "Form":
        form = super().__new__(cls, name)
        form.stored, form.text, form.is_punctuation = stored, text, is_punctuation
        return form

    def __reduce__(self) -> tuple[type["Form"], tuple[str, str, str, bool]]:
        return Form, (str(self), self.stored, self.text, self.is_punctuation)


class Orthography:
    """How one language is written: its romanization and its punctuation."""

    def __init__(self, romanization: Romanization, punctuation: Punctuation) -> None:
        self.romanization = romanization
        self.punctuation = punctuation
        self._spelled: dict[str, str] = {}

    def read(self, stored: str) -> str:
        return unicodedata.normalize("NFC", self.romanization.decode(stored))

    def spell(self, text: str) -> str:
        r"""Return the keystrokes for a word.

        A word that ends like a sense designator gets `\:`, as in `v.\:2`, so that it is not taken
        for a sense.
        """
        if not self.romanization and _PLAIN.fullmatch(text):
            return text
        stored = self._spelled.get(text)
        if stored is None:
            stored = self.romanization.spell(text) or NOTHING
            if ending := DESIGNATOR.search(stored):
                marked = f"{stored[: ending.start()]}.{NOTHING}{ending[0][1:]}"
                stored = marked if self.read(marked) == self.read(stored) else stored + NOTHING
            self._spelled[text] = stored
        return stored

    def read_sense(self, stored: str) -> str:
        """Return stored keystrokes in Unicode, leaving a sense designator such as `.1` as it is."""
        form, designator = split_designator(stored)
        return self.read(form) + designator

    def readings(self, stored_forms: Iterable[str]) -> Iterator[tuple[str, str]]:
        """Return table rows from each Unicode reading to its stored forms, where they differ."""
        spellings: dict[str, list[str]] = {}
        for stored in stored_forms:
            if self.romanization or "\\" in stored:
                reading = self.read(stored)
                for each in {reading, self.read_sense(stored) if "." in stored else reading}:
                    if each != stored:
                        spellings.setdefault(reading_key(each), []).append(stored)
        return ((key, " ".join(forms)) for key, forms in spellings.items())


def reading_key(reading: str) -> str:
    return "=" + _SPACE.sub("␣", reading)
