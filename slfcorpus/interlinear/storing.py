"""The one way into a corpus."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from slfcorpus.corpus import spelling
from slfcorpus.corpus.documents import BLANK, _dump_sentences
from slfcorpus.corpus.escapes import escape
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.sentence import SPACING, unusual_spacing, word_lines
from slfcorpus.corpus.toc import parse_toc
from slfcorpus.errors import ConflictError
from slfcorpus.interlinear import keys, tiers
from slfcorpus.interlinear.analyses import Analyses, is_own_morph
from slfcorpus.interlinear.bare import Bare
from slfcorpus.interlinear.model import Phrase, Text, Word
from slfcorpus.interlinear.parts import WITHIN, Parts, arranged
from slfcorpus.store.blocks import Block


def store_texts(language: Language, texts: Sequence[Text]) -> list[str]:
    """Add texts to a language in one transaction, and return their IDs."""
    with language.corpus.transaction():
        writer = Writer(language, texts)
        return [writer.store(text) for text in texts]


class Writer:
    """Stores texts within a transaction.

    It takes all the `texts` first, so that the romanization gets keys for their letters at once.
    """

    def __init__(self, language: Language, texts: Sequence[Text]) -> None:
        self._language = language
        self._romanize(texts)
        self._analyses = Analyses(language)
        self._next_id = int(language.txt.next_id())
        self.written: dict[str, bool] = {}
        self.gone: list[str] = []

    def expect(self, texts: Sequence[Text]) -> None:
        """Add keys to the romanization for the letters of more texts, before they are stored."""
        self._romanize(texts)
        self._analyses.orthography = self._language.orthography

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
        self._punctuation = language.orthography.punctuation

    def store(
        self, text: Text, replacing: str | None = None, origin: Mapping[str, str] | None = None
    ) -> str:
        """Store a text as new, or in place of one, whose other metadata stays.

        Of an aggregate, only those texts are rewritten that its source gave and has changed.
        `written` then says of each whether it is new, and `gone` has those that the source lacks.
        """
        language, whole = self._language, (origin or {}).get("digest")
        old = language.toc.table().get(replacing or "", Block())
        if old.get("ch") and not text.children:
            text = Text(children=[text])
        digests = [old.get(keys.IMPORT + "digest"), whole]
        parts = Parts(language, text, digests, (old.get("ch") or "").split())
        self.written, self.gone = {}, parts.gone
        pairs = [(keys.IMPORT + key, escape(value)) for key, value in (origin or {}).items()]
        name = self._store(text, replacing, pairs, parts, whole)
        toc = language.store.edit(language.toc.item, parse_toc)
        for each in parts.gone:
            toc[each].put(WITHIN, whole)
        return name

    def _store(
        self,
        text: Text,
        replacing: str | None,
        origin: list[tuple[str, str]],
        parts: Parts,
        whole: str | None,
    ) -> str:
        language, bare = self._language, Bare.of(text)
        text_id = replacing or str(self._next_id)
        self._next_id += not replacing
        toc = language.store.edit(language.toc.item, parse_toc)
        old = toc.setdefault(text_id, Block())
        if text.children and text.phrases:
            raise ConflictError("a text cannot have both sentences and children")
        children = []
        for child in text.children:
            name = former = parts.former(child)
            if name is None or child.children or not parts.is_unchanged(child):
                own = parts.origin(child) if whole else []
                name = self._store(child, former, own, parts, whole)
                self.written[name] = not former
            toc[name].put(WITHIN, whole)
            children.append((name, not (former and replacing)))
        entry = Block([("id", text_id), *keys.pairs_for(text.items, keys.TOC_RESERVED, bare.text)])
        entry.put("ch", " ".join(arranged((old.get("ch") or "").split(), children)))
        entry += [(key, media.stored()) for key, media in text.media.items()]
        given = {key for key, _ in entry} | {"ch"}
        entry += [
            pair for pair in old if pair[0] not in given and not pair[0].startswith(keys.IMPORT)
        ]
        entry += origin
        entry.put(keys.BARE, bare.stored())
        entry.put(keys.GLOSSED, None if text.glossable else "no")
        if children and origin and set(origin) <= set(old):
            # The source is as it was, so what a person has made of the entry stays.
            old.put("ch", entry.get("ch"))
        else:
            toc[text_id] = entry
        sentences = [self._block(phrase, bare, text.glossable) for phrase in text.phrases]
        item = f"{language.id}/txt/{text_id}"
        if entry.get("ch") and not children:
            message = f"text {text_id} has been given children, so it cannot be replaced"
            raise ConflictError(message, remedy="Move them out with `slf text move`.")
        language.store.write(item, None if children else _dump_sentences(sentences))
        return text_id

    def _block(self, phrase: Phrase, bare: Bare, glossable: bool) -> Block:
        words, stored, unglossed = phrase.words, [], []
        for position, word in enumerate(words):
            if not glossable and len(word.morphs) > 1:
                stored.append(self._analyses.group(word))
            elif glossable and (word.morphs or word.items):
                stored.append(self._analyses.word(word, bare))
            else:
                stored.append(self._analyses.plain(word.form))
                if glossable and not word.is_punctuation:
                    unglossed.append(position)
        times = _times(phrase)
        block = word_lines(stored, times)
        block += keys.pairs_for(phrase.items, keys.SENTENCE_RESERVED, bare.phrase)
        if phrase.end is not None and not words and phrase.start is None:
            block.append((keys.END, repr(phrase.end)))
        forms, spacing = [word.form for word in words], phrase.spacing
        block.put(SPACING, unusual_spacing(self._punctuation, forms, spacing))
        if unglossed:
            whole = len(unglossed) == len(phrase.lexical_words)
            block.put(
                keys.UNGLOSSED, "all" if whole else tiers.write_positions(unglossed, len(words))
            )
        timed = {position for position, _ in times if position}
        columns = [
            dict(self._cells(word, position in timed, glossable))
            for position, word in enumerate(words)
        ]
        for key in dict.fromkeys(key for column in columns for key in column):
            block.append((key, " ".join(column.get(key, tiers.NONE) for column in columns)))
        block += [(keys.SPAN, tiers.write_span(s, forms, spacing, stored)) for s in phrase.spans]
        return block or Block(BLANK)

    def _cells(self, word: Word, timed: bool, glossable: bool) -> Iterator[tuple[str, str]]:
        """Yield the key and the cell of each `w.` or `wa.` line that has a value for this word."""
        if word.local:
            for key, value in keys.keyed(word.local, keys.TIER_RESERVED).items():
                yield keys.LOCAL + key, tiers.cell(value)
        if word.items and is_own_morph(word):
            keyed = keys.keyed(word.items, keys.TIER_RESERVED)
            for key, (type, value, lang) in zip(keyed, word.items, strict=True):
                is_same = word.morphs[0].items.get(type, lang) == value
                yield keys.WORD + key, tiers.AS_MORPH if is_same else tiers.cell(value)
        if word.start is not None and not timed:
            yield keys.LOCAL + "start", repr(word.start)
        if word.end is not None:
            yield keys.LOCAL + "end", repr(word.end)
        analysed = glossable and bool(word.morphs or word.items)
        if word.is_punctuation != (not analysed and self._punctuation.is_punctuation(word.form)):
            yield keys.LOCAL + "is", "mark" if word.is_punctuation else "word"


def _times(phrase: Phrase) -> list[tuple[int, float]]:
    """Return the times that `t` lines can hold: the phrase's, and its words' that are in order."""
    times = [] if phrase.start is None else [(0, phrase.start)]
    for position, word in enumerate(phrase.words[1:], 1):
        if word.start is None or (phrase.end is not None and word.start > phrase.end):
            continue
        if not times or word.start >= times[-1][1]:
            times.append((position, word.start))
    if phrase.end is not None and (phrase.words or times):
        times.append((len(phrase.words), phrase.end))
    return times
