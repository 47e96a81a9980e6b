"""The one way out of a corpus."""

from contextlib import suppress
from functools import cache
from typing import Literal

from slfcorpus.corpus import text as stored_text
from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.media import MEDIA_KEYS
from slfcorpus.corpus.records import read_value
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.interlinear import keys, tiers
from slfcorpus.interlinear.analyses import WHOLE_WORD
from slfcorpus.interlinear.bare import Bare
from slfcorpus.interlinear.glossing import Glosser, stored_guesses, unglossed_positions
from slfcorpus.interlinear.model import Items, Morph, Phrase, Text, Word
from slfcorpus.store.blocks import Block

Glosses = Literal["source", "known", "guessed"]


class Reader:
    """Takes texts and sentences out of one language. Use it within one `corpus.reading()`.

    `glosses` says which words get an analysis: with "source", those whose source gave one; with
    "known", also those with a stored guess, and those of formats that have no glosses; with
    "guessed", also all for which the lexicon offers one.
    """

    def __init__(self, language: Language, glosses: Glosses = "source") -> None:
        self._language = language
        self._glosses = glosses
        self._glosser = Glosser(language)
        self.entry = cache(self._glosser.entry)
        self._analyses: dict[tuple[str, Bare], tuple[list[Morph], Items, str]] = {}

    def text(self, text: stored_text.Text) -> Text:
        """The text with its phrases, or with its descendants."""
        with self._language.store.reading():
            below = text.walk()
            models = {each.id: self._own(each) for each in below}
            for each in below:
                if each.kind == "aggregate":
                    models[each.id].children = [models[child.id] for child in each.children]
            return models[text.id]

    def _own(self, text: stored_text.Text) -> Text:
        entry, language = text.metadata.block, self._language
        return Text(
            [self.phrase(text.sentence(number + 1)) for number in range(len(text.blocks()))],
            keys.items_from(entry, keys.TOC_RESERVED, Bare.parse(entry.get(keys.BARE) or "").text),
            media={key: media for key in MEDIA_KEYS if (media := text.media(key))},
            language=language.id,
            language_name=language.name,
            punctuation=language.orthography.punctuation,
            glossable=entry.get(keys.GLOSSED) != "no" or self._glosses != "source",
        )

    def phrase(self, sentence: Sentence) -> Phrase:
        entry = self._language.toc.table().get(sentence.location.text, Block())
        bare = Bare.parse(entry.get(keys.BARE) or "")
        parts_only = entry.get(keys.GLOSSED) == "no" and self._glosses == "source"
        unglossed, guesses = unglossed_positions(sentence), stored_guesses(sentence)
        phrase = Phrase(start=sentence.start, end=sentence.end)
        for position, (token, space) in enumerate(zip(sentence, sentence.spacing, strict=True)):
            word = Word(token.text, is_punctuation=token.is_punctuation, space_before=space)
            if not token.is_punctuation:
                if position not in unglossed:
                    self._analyse(word, token, bare)
                if parts_only:
                    parts = word.morphs if word.layout else []
                    word.morphs, word.items = [Morph(part.form) for part in parts], Items()
                elif self._glosses != "source" and not _has_gloss(word):
                    self._guess(word, token, guesses[position], bare)
            phrase.words.append(word)
        for position, seconds in sentence.times:
            if 0 < position < len(sentence):
                phrase.words[position].start = seconds
        rest = [pair for pair in sentence.block if not _annotate(phrase, sentence, *pair)]
        phrase.items = keys.items_from(rest, keys.SENTENCE_RESERVED - {keys.SPAN}, bare.phrase)
        return phrase

    def word(self, form: Form) -> Word:
        """A form with the analysis that the lexicon gives it."""
        word = Word(form.text, is_punctuation=form.is_punctuation)
        self._analyse(word, form, Bare())
        return word

    def _guess(self, word: Word, token: Form, stored: str | None, bare: Bare) -> None:
        guess = self._language.form(stored) if stored else None
        if guess is None and self._glosses == "guessed":
            guess = next(iter(self._glosser.candidates(token)), None)
        if guess is not None:
            self._analyse(word, guess, bare)
            word.guessed = True

    def _analyse(self, word: Word, form: Form, bare: Bare) -> None:
        if (form.stored, bare) not in self._analyses:
            self._analyses[form.stored, bare] = self._analysis(form, bare)
        morphs, items, word.layout = self._analyses[form.stored, bare]
        word.morphs, word.items = [Morph(m.form, Items(m.items)) for m in morphs], Items(items)

    def _analysis(self, form: Form, bare: Bare) -> tuple[list[Morph], Items, str]:
        block = self.entry(form.stored)
        if parts := block.get("pp"):
            self._language.lexicon.follow([block.get("id") or form.stored], "pp")
            morphs = [self._morph(part, bare) for part in self._language.forms(parts.split())]
            layout = read_value(block.get(keys.LAYOUT) or "")
            return morphs, keys.items_from(block, keys.ENTRY_RESERVED, bare.word), layout
        if WHOLE_WORD in block:
            return [], keys.items_from(block, keys.ENTRY_RESERVED, bare.word), ""
        morph = self._morph(form, bare)
        return [morph] if morph.items else [], Items(), ""

    def _morph(self, form: Form, bare: Bare) -> Morph:
        block = self.entry(form.stored)
        return Morph(form.text, keys.items_from(block, keys.ENTRY_RESERVED, bare.morph))


def _has_gloss(word: Word) -> bool:
    return bool(word.items or any(morph.items for morph in word.morphs))


def _annotate(phrase: Phrase, sentence: Sentence, key: str, stored: str) -> bool:
    """Apply a span or tier to the phrase. One that no longer fits is left to be a plain item."""
    if key == keys.SPAN and (span := tiers.read_span(stored, sentence)):
        phrase.spans.append(span)
        return True
    if key == keys.END:
        with suppress(ValueError):
            phrase.end = float(stored)
    if not key.startswith((keys.LOCAL, keys.WORD)):
        return False
    cells = tiers.read_tier(stored, len(sentence))
    if cells is None:
        return False
    name = key.partition(".")[2]
    type, lang = keys.type_and_lang(name)
    for word, value, cell in zip(phrase.words, cells, stored.split(), strict=True):
        if cell == tiers.AS_MORPH:
            value = word.morphs[0].items.get(type, lang) if len(word.morphs) == 1 else None
        if value is None:
            continue
        if key.startswith(keys.WORD):
            word.items.add(type, value, lang)
        elif name == "is":
            word.is_punctuation = value == "mark"
        elif name in ("start", "end") and value.replace(".", "", 1).isdecimal():
            setattr(word, name, float(value))
        else:
            word.local.add(type, value, lang)
    return True
