"""Storing the texts of a source: which are new, and which are versions of stored ones."""

from collections import Counter
from collections.abc import Mapping, Sequence

from slfcorpus.corpus import spelling
from slfcorpus.corpus.escapes import escape
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.toc import parse_toc
from slfcorpus.errors import ConflictError, Problem
from slfcorpus.interlinear._bases import Arrival
from slfcorpus.interlinear._updating import Updater
from slfcorpus.interlinear.keys import DIGEST, IMPORT, WITHIN
from slfcorpus.interlinear.model import Text
from slfcorpus.interlinear.parts import Parts
from slfcorpus.store.blocks import Block


class TextWriter:
    """Stores texts within a transaction: `plan` each, `flush` a batch, and `finish` at the end.

    It takes all the `texts` first, so that the romanization gets keys for their letters at once.
    What it takes, keeps and cannot decide is appended to `problems`.
    """

    def __init__(
        self, language: Language, texts: Sequence[Text], problems: list[Problem] | None = None
    ) -> None:
        self._language = language
        self._romanize(texts)
        self._updater = Updater(language, [] if problems is None else problems)
        self._next_id = int(language.txt.next_id())
        self._arrivals: list[Arrival] = []
        self._within: dict[str, str | None] = {}
        self._gone: list[str] = []
        self.written: dict[str, bool] = {}
        self.gone: list[str] = []

    def expect(self, texts: Sequence[Text]) -> None:
        """Add keys to the romanization for the letters of more texts, before they are stored."""
        self._romanize(texts)
        self._updater.analyses.orthography = self._language.orthography

    def _romanize(self, texts: Sequence[Text]) -> None:
        language = self._language
        every = [each for text in texts for each in text.walk()]
        for key, given in (("punctuation", "marks"), ("letters", "letters")):
            old = language.metadata.get(key, "").split()
            chars = (char for text in every for char in getattr(text.punctuation, given))
            if new := [char for char in dict.fromkeys(chars) if char not in "".join(old)]:
                language.metadata[key] = " ".join(old + new)
        words = [word for text in every for phrase in text.phrases for word in phrase.words]
        forms = Counter(word.form for word in words)
        forms.update(morph.form for word in words for morph in word.morphs)
        preferred = next((text.romanization for text in every if text.romanization), None)
        spelling.cover(language, forms, preferred)

    def plan(
        self,
        text: Text,
        replacing: str | None = None,
        origin: Mapping[str, str] | None = None,
        file: str | None = None,
    ) -> str:
        """Return the ID that a text will have: a new one, or that of the text that it updates.

        Of an aggregate, only those texts are updated that its source gave and has changed.
        `written` then says of each whether it is new, and `gone` has those that the source lacks.
        """
        language, whole = self._language, (origin or {}).get("digest")
        toc = language.store.edit(language.toc.item, parse_toc)
        old = toc.get(replacing or "", Block())
        children = (old.get("ch") or "").split()
        if children and not text.children:
            text = Text(children=[text], glossable=text.glossable)
        elif replacing and text.children and language.txt[replacing].kind == "simple":
            # The source's one text has become several, and that one keeps its ID.
            children, replacing = [replacing], None
        parts = Parts(language, text, [old.get(DIGEST), whole], children)
        self.written, self.gone = {}, parts.gone
        own = Block((IMPORT + key, escape(value)) for key, value in (origin or {}).items())
        name = self._plan(text, replacing, own, parts, whole, file)
        self._gone += parts.gone
        for each in parts.gone:
            self._within[each] = whole
            if each in children and not replacing:
                toc[each].put(IMPORT + "file", None)
        return name

    def _plan(
        self,
        text: Text,
        replacing: str | None,
        origin: Block,
        parts: Parts,
        whole: str | None,
        file: str | None,
    ) -> str:
        name = replacing or str(self._next_id)
        self._next_id += not replacing
        toc = self._language.toc.table()
        if toc.setdefault(name, Block()).get("ch") and not text.children:
            message = f"text {name} has been given children, so it cannot be replaced"
            raise ConflictError(message, remedy="Move them out with `slf text move`.")
        if text.children and text.phrases:
            raise ConflictError("a text cannot have both sentences and children")
        children = []
        for child in text.children:
            own = former = parts.former(child)
            if not own or child.children or toc[own].get(DIGEST) or not parts.is_unchanged(child):
                keys = Block(parts.origin(child) if whole else [])
                own = self._plan(child, former, keys, parts, whole, file)
                self.written[own] = not former
            self._within[own] = whole
            children.append((own, not (former and replacing)))
        self._arrivals.append(Arrival(name, text, origin, file, not replacing, children))
        return name

    def take_back(self, arrival: Arrival) -> None:
        """Plan to update a text from another file than its source, such as an edited export."""
        self._arrivals.append(arrival)

    def flush(self) -> None:
        """Store the planned texts together, so that a sentence can have moved between them."""
        self._updater.store(self._arrivals, self._gone)
        for name, whole in self._within.items():
            self._language.toc.table()[name].put(WITHIN, whole)
        self._arrivals, self._within, self._gone = [], {}, []

    def finish(self) -> None:
        self._updater.finish()
