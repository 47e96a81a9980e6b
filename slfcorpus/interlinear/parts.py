"""Knowing the texts of one source again, however they or the source have been rearranged since."""

from collections.abc import Callable, Collection, Hashable

from slfcorpus.corpus.escapes import escape
from slfcorpus.corpus.language import Language
from slfcorpus.interlinear._digests import text_digest, unprefixed_digest
from slfcorpus.interlinear.keys import IMPORT
from slfcorpus.interlinear.model import Text
from slfcorpus.store.blocks import Block

# The digest of the whole source, that of this text in it, and the title that it has there.
WITHIN, CONTENT, TITLE = IMPORT + "within", IMPORT + "content", IMPORT + "title"


class Parts:
    """The texts within an aggregate that is being stored, paired with those that its source gave.

    `former` has the digests under which the source may have been imported. If no text is marked
    with one, the `children` of the aggregate that is replaced are taken for the source's.
    `gone` has the earlier texts that the source no longer has.
    """

    def __init__(
        self, language: Language, whole: Text, former: Collection[str | None], children: list[str]
    ) -> None:
        self._language, self._toc = language, language.toc.table()
        self._new = list(whole.walk())[1:]
        self._contents = {id(text): [text_digest(text)] for text in self._new}
        self._paired: dict[int, str] = {}
        wanted, entries = set(filter(None, former)), self._toc.items() if self._new else ()
        self.gone = [name for name, block in entries if block.get(WITHIN) in wanted]
        self.gone = self.gone or [n for n in language.toc.descendants(children) if n in self._toc]
        self._pair(lambda text: self._contents[id(text)][0], lambda block: block.get(CONTENT))
        for text in self._unpaired() if self.gone else ():
            self._contents[id(text)].append(unprefixed_digest(text))
        self._pair(lambda text: self._contents[id(text)][-1], lambda block: block.get(CONTENT))
        self._pair(lambda text: escape(text.title or ""), lambda block: block.get(TITLE))
        self._pair_by_sentences()

    def former(self, text: Text) -> str | None:
        """Return the ID of the stored text that this one is a version of, if there is one."""
        return self._paired.get(id(text))

    def is_unchanged(self, text: Text) -> bool:
        name = self.former(text)
        return name is not None and self._toc[name].get(CONTENT) in self._contents[id(text)]

    def origin(self, text: Text) -> list[tuple[str, str]]:
        title = [(TITLE, escape(text.title))] if text.title else []
        return [(CONTENT, self._contents[id(text)][0]), *title]

    def _unpaired(self) -> list[Text]:
        return [text for text in self._new if id(text) not in self._paired]

    def _take(self, text: Text, name: str) -> None:
        self._paired[id(text)] = name
        self.gone.remove(name)

    def _pair(self, new: Callable[[Text], Hashable], old: Callable[[Block], Hashable]) -> None:
        """Pair new and stored texts that have equal keys, unless several share a title."""
        names: dict[Hashable, list[str]] = {}
        for name in self.gone:
            names.setdefault(old(self._toc[name]), []).append(name)
        for text in self._unpaired():
            found = names.get(new(text), [])
            is_copy = found and self._toc[found[0]].get(CONTENT) in self._contents[id(text)]
            if is_copy or (len(found) == 1 and self._is_alone(text, new)):
                self._take(text, found.pop(0))

    def _is_alone(self, text: Text, key: Callable[[Text], Hashable]) -> bool:
        return sum(key(each) == key(text) for each in self._unpaired()) == 1

    def _pair_by_sentences(self) -> None:
        """Pair each text that is left with the one sharing most sentences, at least a third."""
        unpaired = self._unpaired()
        old = {
            name: {sentence.text for sentence in self._language.txt[name]}
            for name in self.gone
            if unpaired and not self._toc[name].get("ch")
        }
        for text in unpaired:
            own = {phrase.text for phrase in text.phrases}
            shared = {name: len(own & old[name]) for name in self.gone if name in old}
            best = max(shared, key=shared.__getitem__, default=None)
            if best and shared[best] and shared[best] * 3 >= min(len(own), len(old[best])):
                self._take(text, best)


def arranged(old: list[str], children: list[tuple[str, bool]]) -> list[str]:
    """Return an aggregate's children in their stored order, each new one after its predecessor."""
    names, place = list(old), 0
    for name, is_new in children:
        if is_new:
            names.insert(place, name)
        if name in names:
            place = names.index(name) + 1
    return names
