"""Finding the language that a file was imported into before, whichever one the file names."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache

from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.records import read_value
from slfcorpus.errors import SlfError
from slfcorpus.formats import _returning
from slfcorpus.formats._identifying import file_of
from slfcorpus.interlinear import keys
from slfcorpus.interlinear._reconciling.lines import GUID
from slfcorpus.interlinear._reconciling.texts import Profile
from slfcorpus.interlinear.dictionary.model import Dictionary
from slfcorpus.interlinear.dictionary.versions import _content
from slfcorpus.interlinear.model import Text
from slfcorpus.store._kept import Kept

_SAMPLE = 40


class Homes:
    """Answers for the languages that a corpus had before an import."""

    def __init__(self, corpus: Corpus) -> None:
        self._corpus, self._known = corpus, list(corpus)
        self._marks = cache(self._read_marks)

    def _read_marks(self, lang: str) -> dict[object, list[str]]:
        """Return a language's texts by their GUID, digest and file, and by their stamps' start."""
        found: dict[object, list[str]] = {}
        # A fault in another language's toc must not stop this import.
        with suppress(SlfError):
            for name, entry in self._corpus[lang].toc.table().items():
                file = file_of(read_value(entry.get(keys.FILE) or ""))
                for mark in (
                    entry.get(GUID),
                    entry.get(keys.DIGEST),
                    file,
                    _returning.id_mark(name),
                ):
                    found.setdefault(mark, []).append(name)
        return found

    def of_texts(self, texts: Sequence[Text], origin: dict[str, str]) -> str | None:
        """Return the one language that has an earlier version of a file's texts, or None."""
        named = {(text.language or "").lower() for text in texts}
        found = [
            lang
            for lang in self._known
            if len(named) == 1 and any(self._signs(lang, texts, origin))
        ]
        return found[0] if len(found) == 1 else None

    def _signs(self, lang: str, texts: Sequence[Text], origin: dict[str, str]) -> Iterator[bool]:
        marks, language = self._marks(lang), self._corpus[lang]

        def shares(text: Text, mark: object) -> bool:
            stored = (Profile.of_stored(language.txt[name]) for name in marks.get(mark, ()))
            own = Profile.of_model(text)
            return any(own.shares(each) > 0.5 for each in stored)

        yield origin["digest"] in marks
        for text in (each for whole in texts for each in whole.walk()):
            if stamp := _returning.stamp_of(text):
                yield stamp.value in Kept(language.store, lang) or shares(text, stamp.value[:8])
            else:
                yield (text.items.get(GUID) or "") in marks
        # One word list may be in two languages, under one file name.
        if texts[0].language not in self._known:
            yield any(shares(text, file_of(origin["file"])) for text in texts)

    def of_dictionary(self, dictionary: Dictionary) -> str | None:
        """Return the one language that has most of a dictionary's entries, or None."""
        dictionary.identify()
        sample = dictionary.entries[:: len(dictionary.entries) // _SAMPLE + 1]
        digests = [_content(entry).encode() for entry in sample]
        lexicons = (
            (lang, self._corpus.store.read(f"{lang}/lexicon") or b"") for lang in self._known
        )
        found = [
            lang for lang, data in lexicons if 2 * sum(d in data for d in digests) > len(digests)
        ]
        return found[0] if len(found) == 1 else None
