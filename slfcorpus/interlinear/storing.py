"""The one way into a corpus."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from slfcorpus.corpus import spelling
from slfcorpus.corpus.documents import BLANK
from slfcorpus.corpus.escapes import escape
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.sentence import SPACING, unusual_spacing, word_lines
from slfcorpus.corpus.toc import parse_toc
from slfcorpus.errors import ConflictError
from slfcorpus.interlinear import keys, tiers
from slfcorpus.interlinear.analyses import Analyses, is_own_morph
from slfcorpus.interlinear.bare import Bare
from slfcorpus.interlinear.model import Phrase, Text, Word
from slfcorpus.store import blocks
from slfcorpus.store.blocks import Block


def store_texts(language: Language, texts: Sequence[Text]) -> list[str]:
    """Add texts to a language in one transaction, and return their IDs."""
    with language.corpus.transaction():
        writer = Writer(language, texts)
        return [writer.store(text) for text in texts]


class Writer:
    """Stores texts within a transaction. It is told of them first, to romanize all at once."""

    def __init__(self, language: Language, texts: Sequence[Text]) -> None:
        self._language = language
        self._romanize(texts)
        self._analyses = Analyses(language)
        self._next_id = int(language.txt.next_id())

    def expect(self, texts: Sequence[Text]) -> None:
        """Be told of further texts."""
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
        """Store a text as new, or in place of one, whose other metadata stays."""
        language, bare = self._language, Bare.of(text)
        text_id = replacing or str(self._next_id)
        self._next_id += not replacing
        toc = language.store.edit(language.toc.item, parse_toc)
        old = toc.setdefault(text_id, Block())
        if text.children and text.phrases:
            raise ConflictError("a text cannot have both sentences and children")
        former = iter((old.get("ch") or "").split())
        children = [self.store(child, next(former, None)) for child in text.children]
        entry = Block([("id", text_id), *keys.pairs_for(text.items, keys.TOC_RESERVED, bare.text)])
        entry.put("ch", " ".join(children))
        entry += [(key, media.stored()) for key, media in text.media.items()]
        given = {key for key, _ in entry} | {"ch"}
        entry += [
            pair for pair in old if pair[0] not in given and not pair[0].startswith(keys.IMPORT)
        ]
        entry += [(keys.IMPORT + key, escape(value)) for key, value in (origin or {}).items()]
        entry.put(keys.BARE, bare.stored())
        entry.put(keys.GLOSSED, None if text.glossable else "no")
        toc[text_id] = entry
        sentences = [self._block(phrase, bare, text.glossable) for phrase in text.phrases]
        item = f"{language.id}/txt/{text_id}"
        language.store.write(item, None if children else blocks.dump(sentences))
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
            block.append((key, " ".join(tiers.cell(column.get(key)) for column in columns)))
        block += [(keys.SPAN, tiers.write_span(s, forms, spacing, stored)) for s in phrase.spans]
        return block or Block(BLANK)

    def _cells(self, word: Word, timed: bool, glossable: bool) -> Iterator[tuple[str, str]]:
        """What is recorded of this occurrence of the word, by tier."""
        if word.local:
            for key, value in keys.keyed(word.local, keys.TIER_RESERVED).items():
                yield keys.LOCAL + key, value
        if word.items and is_own_morph(word):
            for key, value in keys.keyed(word.items, keys.TIER_RESERVED).items():
                yield keys.WORD + key, value
        if word.start is not None and not timed:
            yield keys.LOCAL + "start", repr(word.start)
        if word.end is not None:
            yield keys.LOCAL + "end", repr(word.end)
        analysed = glossable and bool(word.morphs or word.items)
        if word.is_punctuation != (not analysed and self._punctuation.is_punctuation(word.form)):
            yield keys.LOCAL + "is", "mark" if word.is_punctuation else "word"


def _times(phrase: Phrase) -> list[tuple[int, float]]:
    """The times that `t` lines can hold: the phrase's, and those of words that are in order."""
    times = [] if phrase.start is None else [(0, phrase.start)]
    for position, word in enumerate(phrase.words[1:], 1):
        if word.start is None or (phrase.end is not None and word.start > phrase.end):
            continue
        if not times or word.start >= times[-1][1]:
            times.append((position, word.start))
    if phrase.end is not None and (phrase.words or times):
        times.append((len(phrase.words), phrase.end))
    return times
