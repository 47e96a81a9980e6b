"""Forms written out in Unicode so that they can be read back without loss."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

from slfcorpus.corpus._senses import SenseNumbers
from slfcorpus.corpus.escapes import NOTHING, code_points, unescape
from slfcorpus.corpus.forms import DESIGNATOR
from slfcorpus.corpus.forms import split_designator as split_designator
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.spelling import cover, stored_forms

_UNSAFE_IN_FORM = re.compile(r"[\s\0-\x1f\x7f-\x9f\ufeff]|\\(?=[\\(:\s\0-\x1f\x7f-\x9f\ufeff])")


def _escaped(match: re.Match[str]) -> str:
    return "\\\\" if match[0] == "\\" else code_points(match[0])


def write_out(language: Language, stored: str) -> str:
    """A form without spaces. A real word such as `v.2` is told from a sense as `v.\\:2`."""
    form = language.form(stored)
    written = _UNSAFE_IN_FORM.sub(_escaped, form)
    if ending := DESIGNATOR.search(written) if not DESIGNATOR.search(stored) else None:
        return f"{written[: ending.start()]}.{NOTHING}{ending[0][1:]}"
    return written or NOTHING


def read_in(written: str) -> tuple[str, str]:
    """Return the text and the sense designator of a form that `write_out` wrote."""
    base, designator = split_designator(written)
    return unicodedata.normalize("NFC", unescape(base)), designator


class Speller:
    """Gives Unicode text its stored form, within a transaction.

    `texts` must hold all that will be spelled, so that the romanization is extended once.
    """

    def __init__(self, language: Language, texts: Iterable[str]) -> None:
        taken = dict.fromkeys([*language.lexicon.table(), *stored_forms(language)])
        self.new_sense = SenseNumbers(language, taken).new
        self._by_reading: dict[str, str] = {}
        read = language.orthography.read
        for stored in taken:
            if not DESIGNATOR.search(stored):
                self._by_reading.setdefault(read(stored), stored)
        cover(language, Counter(text for text in texts if text not in self._by_reading))
        self._orthography = language.orthography

    def spell(self, text: str) -> str:
        """Return the stored form that an entry or else a text has for `text`, or a new one."""
        return self._by_reading.get(text) or self._orthography.spell(text)
