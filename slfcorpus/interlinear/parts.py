"""Knowing the texts of one source again, however they or the source have been rearranged since."""

from collections.abc import Collection, Sequence

from slfcorpus.corpus._pairing import Pairing
from slfcorpus.corpus.escapes import escape
from slfcorpus.corpus.language import Language
from slfcorpus.interlinear._digests import text_digest, unprefixed_digest
from slfcorpus.interlinear._reconciling.texts import Profile, pair_texts
from slfcorpus.interlinear.keys import CONTENT as CONTENT
from slfcorpus.interlinear.keys import SOURCE_TITLE
from slfcorpus.interlinear.keys import WITHIN as WITHIN
from slfcorpus.interlinear.model import Text

TITLE = SOURCE_TITLE


class Parts:
    """The texts within an aggregate that is being stored, paired with those that its source gave.

    `former` has the digests under which the source may have been imported. If no text is marked
    with one, the `children` of the aggregate that is replaced are taken for the source's.
    `gone` has the earlier texts that the source no longer has.
    """

    def __init__(
        self, language: Language, whole: Text, former: Collection[str | None], children: list[str]
    ) -> None:
        toc, new = language.toc.table(), list(whole.walk())[1:]
        wanted, entries = set(filter(None, former)), toc.items() if new else ()
        names = [name for name, block in entries if block.get(WITHIN) in wanted]
        names = names or [name for name in language.toc.descendants(children) if name in toc]
        self._contents = {id(text): text_digest(text) for text in new}
        self._copies = _copies(language, names, new, list(self._contents.values()))
        self._paired = dict(self._copies)
        for is_aggregate in (False, True):
            taken = set(self._paired.values())
            olds = [n for n in names if n not in taken and is_aggregate == bool(toc[n].get("ch"))]
            news = [
                t for t in new if id(t) not in self._paired and is_aggregate == bool(t.children)
            ]
            profiles = [Profile.of_stored(language.txt[name]) for name in olds]
            for now, was in pair_texts(profiles, list(map(Profile.of_model, news))).items():
                self._paired[id(news[now])] = olds[was]
        taken = set(self._paired.values())
        self.gone = [name for name in names if name not in taken]

    def former(self, text: Text) -> str | None:
        """Return the ID of the stored text that this one is a version of, if there is one."""
        return self._paired.get(id(text))

    def is_unchanged(self, text: Text) -> bool:
        return id(text) in self._copies

    def origin(self, text: Text) -> list[tuple[str, str]]:
        title = [(TITLE, escape(text.title))] if text.title else []
        return [(CONTENT, self._contents[id(text)]), *title]


def _copies(
    language: Language, names: Sequence[str], texts: Sequence[Text], digests: Sequence[str]
) -> dict[int, str]:
    """Return, by `id` of each text that is as it was imported, its ID among `names`."""
    stored = [language.toc.table()[name].get(CONTENT) or "" for name in names]
    pairing = Pairing(stored, digests).by(str, repeated=True)
    if any(each and ":" not in each for each in pairing.old.values()):
        pairing.new = {position: unprefixed_digest(texts[position]) for position in pairing.new}
        pairing.by(str, repeated=True)
    return {id(texts[now]): names[was] for now, was in pairing.sources.items()}


def arranged(old: list[str], children: list[tuple[str, bool]]) -> list[str]:
    """Return an aggregate's children in their stored order, each new one after its predecessor."""
    names, place = list(old), 0
    for name, is_new in children:
        if is_new:
            names.insert(place, name)
        if name in names:
            place = names.index(name) + 1
    return names
