"""The one way out of a corpus."""

from contextlib import suppress
from typing import Literal

from slfcorpus.corpus import text as stored_text
from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.media import MEDIA_KEYS
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.interlinear import keys, tiers
from slfcorpus.interlinear._analyser import Analyser, is_tier
from slfcorpus.interlinear._analysis import Analysis
from slfcorpus.interlinear.glossing import Glosser
from slfcorpus.interlinear.leipzig import gloss_line
from slfcorpus.interlinear.model import Item, Items, Morph, Phrase, Text, Word
from slfcorpus.store.blocks import Block

Glosses = Literal["source", "known", "guessed"]


class Reader:
    """Turns one language's texts and sentences into the interlinear model that formats write.

    `glosses` says what a word without a gloss gets: with "source", nothing; with "known", the
    guess that is stored for it; with "guessed", failing that, the lexicon's best guess. Use it
    within one `corpus.reading()`.
    """

    def __init__(self, language: Language, glosses: Glosses = "source") -> None:
        self._language = language
        self._glosses = glosses
        self._glosser = Glosser(language)

    def entry(self, stored: str) -> Block:
        """Return the stored entry that says what a form means: its own, or its canonical form's."""
        name = Analyser.of(self._language).analyse(stored).canonical.stored
        return self._language.lexicon.block(name) or Block()

    def text(self, text: stored_text.Text) -> Text:
        """Return the text with its phrases, or an aggregate with its descendants."""
        with self._language.store.reading():
            below = text.walk()
            models = {each.id: self._own(each) for each in below}
            for each in below:
                if each.kind == "aggregate":
                    models[each.id].children = [models[child.id] for child in each.children]
            return models[text.id]

    def _own(self, text: stored_text.Text) -> Text:
        entry, language = text.metadata.block, self._language
        phrases = [self.phrase(text.sentence(number + 1)) for number in range(len(text.blocks()))]
        words = (word for phrase in phrases for word in phrase.words)
        return Text(
            phrases,
            keys.items_from(entry, keys.TOC_RESERVED, Analyser.of(language, text.id).bare.text),
            media={key: media for key in MEDIA_KEYS if (media := text.media(key))},
            language=language.id,
            language_name=language.name,
            punctuation=language.orthography.punctuation,
            capitals=capitals_of(language),
            glossable=entry.get(keys.GLOSSED) != "no" or any(map(gloss_line, words)),
        )

    def phrase(self, sentence: Sentence) -> Phrase:
        """Return the sentence with the analysis of each word, its translations and its notes."""
        phrase = Phrase(start=sentence.start, end=sentence.end)
        with self._language.store.reading():
            analyser = Analyser.of(self._language, sentence.location.text)
            for own, space in zip(Analyser.sentence(sentence), sentence.spacing, strict=True):
                guess = self._guess(analyser, own)
                word = _word(guess or own, own.form)
                word.local, word.space_before, word.guessed = Items(own.local), space, bool(guess)
                phrase.words.append(word)
        for position, seconds in sentence.times:
            if 0 < position < len(sentence):
                phrase.words[position].start = seconds
        rest = [pair for pair in sentence.block if not _annotate(phrase, sentence, *pair)]
        phrase.items = Analyser.sentence_items(rest, analyser.bare)
        return phrase

    def word(self, form: Form) -> Word:
        """Return a form with the analysis that the lexicon gives it."""
        return _word(Analyser.of(self._language).analyse(form.stored), form.text)

    def _guess(self, analyser: Analyser, word: Analysis) -> Analysis | None:
        if self._glosses == "guessed" and not (word.guess or word.is_punctuation or word.gloss):
            candidates = self._glosser.candidates(word.sense)
            return analyser.analyse(candidates[0].stored) if candidates else None
        return None if self._glosses == "source" else word.guess


def capitals_of(language: Language) -> frozenset[str]:
    """Return the gloss labels that the language keeps in full capitals, such as `TV`."""
    return frozenset(label.strip(".,") for label in language.metadata.get("capitals", "").split())


def _word(analysis: Analysis, form: str) -> Word:
    word = Word(form, items=Items(analysis.items), is_punctuation=analysis.is_punctuation)
    # Unpaired morphs go out as they came in, among the items of their occurrence.
    if not analysis.is_unpaired:
        word.morphs = [Morph(morph.form, Items(morph.items)) for morph in analysis.morphs]
        word.layout = analysis.layout
    return word


def _annotate(phrase: Phrase, sentence: Sentence, key: str, stored: str) -> bool:
    """Apply a span or times to the phrase. Return False for a line that is to be a plain item."""
    if key == keys.SPAN and (span := tiers.read_span(stored, sentence)):
        phrase.spans.append(span)
        return True
    if key == keys.END:
        with suppress(ValueError):
            phrase.end = float(stored)
    fits = is_tier(key) and len(stored.split()) == len(sentence)
    if fits and (name := key.removeprefix(keys.LOCAL)) in ("start", "end"):
        for word, cell in zip(phrase.words, stored.split(), strict=True):
            if cell.replace(".", "", 1).isdecimal():
                setattr(word, name, float(cell))
                word.local.remove(Item(name, cell))
    return fits
