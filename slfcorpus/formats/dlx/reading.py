"""DLx JSON to the interlinear model."""

import re
import unicodedata
from itertools import groupby
from typing import Any

from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.formats.dlx import analyses, levels, references, shapes
from slfcorpus.formats.dlx.levels import MORPHEME, ORTHOGRAPHY, TEXT, UTTERANCE, WORD, Level
from slfcorpus.formats.dlx.places import Path, Places
from slfcorpus.formats.dlx.transcripts import bare_text, supply_forms, with_transcript
from slfcorpus.formats.dlx.unpacking import Node, by_type
from slfcorpus.formats.source import Source
from slfcorpus.interlinear.model import (
    GLOSS,
    TRANSCRIPT,
    TRANSCRIPTION,
    Item,
    Items,
    Morph,
    Phrase,
    Text,
    Word,
    split_words,
)
from slfcorpus.store.decoding import parse_json

_OPENING = re.compile(r'\s*(\[\s*)?\{\s*"')
_TELLTALE = re.compile(
    r'"(utterances|transcription|transcript|words|morphemes)"\s*:'
    r'|"type"\s*:\s*"(Text|Utterance|Word)"'
)
# For an object without a `type`, in the order they are tried
_SIGNS = (
    (TEXT, {"utterances"}),
    (UTTERANCE, {"words", "transcript"}),
    (WORD, {"morphemes", "analysis", "gloss", "phonemes"}),
    (UTTERANCE, {"transcription", "translation"}),
)


def recognizes(source: Source) -> bool:
    """Return whether this looks like DLx, even as broken JSON, so `read` can report the fault."""
    return bool(_OPENING.match(source.text) and _TELLTALE.search(source.text))


def read(source: Source) -> list[Text]:
    """Return the file's texts. A run of utterances or words outside any text becomes one text."""
    document, places = parse_json(source.text, source.name), Places(source)
    if "\\u" in source.text:
        document = _composed(document)
    found: list[tuple[Path, Any]] = [((), document)]
    if isinstance(document, list):
        found = [((index,), value) for index, value in enumerate(document)]
    kinds = [_level_of(value) for _, value in found]
    usual = next(filter(None, kinds), None)
    if usual is None:
        raise places.error((), "a DLx Text, Utterance or Word, or a list of them")
    texts: list[Text] = []
    for level, run in groupby(zip(kinds, found, strict=True), lambda pair: pair[0] or usual):
        members = [member for _, member in run]
        if level is TEXT:
            texts += [_text(value, path, places, source.punctuation) for path, value in members]
            continue
        values = [value for _, value in members]
        reader = _Reader(references.main_orthography(values), source.punctuation)
        nodes = [Node(value, level, path, places) for path, value in members]
        if level is WORD:
            words = [reader.word(node) for node in nodes]
            supply_forms(words, [], source.punctuation)
            words = with_transcript(words, [], source.punctuation)
            texts.append(reader.text([Phrase(words)], Items()))
        else:
            texts.append(reader.text([reader.phrase(node) for node in nodes], Items()))
    return texts


def _composed(value: Any) -> Any:
    """Return a JSON value with its strings in NFC, since escapes hide letters from `decode`."""
    if isinstance(value, str):
        return unicodedata.normalize("NFC", value)
    if isinstance(value, list):
        return [_composed(each) for each in value]
    if isinstance(value, dict):
        return {_composed(name): _composed(each) for name, each in value.items()}
    return value


def _level_of(value: Any) -> Level | None:
    if not isinstance(value, dict):
        return None
    named = [level for level in (TEXT, UTTERANCE, WORD) if value.get("type") == level.name]
    return next(iter(named + [level for level, signs in _SIGNS if signs & value.keys()]), None)


def _text(value: Any, path: Path, places: Places, punctuation: Punctuation) -> Text:
    if not isinstance(value, dict):
        raise places.error(path, "a DLx Text object")
    if not isinstance(value.get("utterances", []), list):
        raise places.error((*path, "utterances"), "a list")
    node = Node(value, TEXT, path, places)
    if "utterances" not in value:
        node.missing("utterances", "the text has no sentences")
    if own := node.take(levels.PUNCTUATION, shapes.STRINGS):
        punctuation = Punctuation(own.get("letters", ""), own.get("marks", ""))
    orthography = node.take(levels.MAIN_ORTHOGRAPHY, shapes.STRING)
    if orthography is None:
        orthography = references.main_orthography(value.get("utterances", []))
    reader = _Reader("" if orthography == levels.DEFAULT else orthography, punctuation)
    phrases = [reader.phrase(each) for each in node.children("utterances", UTTERANCE)]
    language = references.language_of(value.get("languages"))
    if language[0] and value["languages"] == references.language_list(*language):
        del node.properties["languages"]
    text = reader.text(phrases, node.rest())
    text.language, text.language_name = language
    return text


def _tagged(type: str, strings: dict[str, str], implied: dict[str, str] | None = None) -> Items:
    known = implied or {}
    return Items(
        Item(type, value, tag) for tag, value in strings.items() if known.get(tag) != value
    )


class _Reader:
    """Reads the parts of one text, taking each form in `orthography` where it is given."""

    def __init__(self, orthography: str, punctuation: Punctuation) -> None:
        self._orthography = orthography
        self._punctuation = punctuation

    def text(self, phrases: list[Phrase], items: Items) -> Text:
        if self._orthography:
            items.add(levels.MAIN_ORTHOGRAPHY, self._orthography)
        return Text(phrases, by_type(items), punctuation=self._punctuation)

    def phrase(self, node: Node) -> Phrase:
        start, end = node.times()
        words = [self.word(each) for each in node.children("words", WORD)]
        items = Items()
        for name, type in levels.LABELS.items():
            if isinstance(node.properties.get(name), str):
                items.add(type, node.properties.pop(name))
        for name, type, key in levels.WRAPPED:
            node.expand(name, key)
            value = node.properties.get(name)
            if isinstance(value, dict) and list(value) == [key] and isinstance(value[key], str):
                items.add(type, node.properties.pop(name)[key])
            elif UTTERANCE.accepts(name, value) and (label := references.label(value)):
                items.add(type, label)
        items += node.rest()
        lines = self._main_first(items.of_type(TRANSCRIPTION) + items.of_type(TRANSCRIPT))
        supply_forms(words, [line.value for line in lines], self._punctuation)
        transcripts = [item.value for item in self._main_first(items.of_type(TRANSCRIPT))]
        words = with_transcript(words or self._split(lines), transcripts, self._punctuation)
        phrase = Phrase(words, start=start, end=end)
        # An export writes these two again from the words.
        bare = bare_text(phrase)
        if bare and items.of_type(TRANSCRIPTION) == [(TRANSCRIPTION, bare, self._orthography)]:
            items.remove(items.of_type(TRANSCRIPTION)[0])
        full = phrase.text
        if full != bare and items.of_type(TRANSCRIPT) == [(TRANSCRIPT, full, self._orthography)]:
            items.remove(items.of_type(TRANSCRIPT)[0])
        phrase.items = by_type(items)
        return phrase

    def _main_first(self, items: list[Item]) -> list[Item]:
        return sorted(items, key=lambda item: item.lang != self._orthography)

    def _split(self, lines: list[Item]) -> list[Word]:
        """The words of an utterance that lists none."""
        for line in lines:
            words = split_words(line.value, self._punctuation)
            for word in words:
                if line.lang != self._orthography and not word.is_punctuation:
                    word.local.add(ORTHOGRAPHY, line.lang or levels.DEFAULT)
            if words:
                return words
        return []

    def _form(self, forms: dict[str, str], usual: str, local: Items) -> tuple[str, str]:
        """Remove the main spelling from `forms`, and return it with its orthography."""
        tag = usual if usual in forms else next(iter(forms), usual)
        if tag != usual:
            local.add(ORTHOGRAPHY, tag or levels.DEFAULT)
        return forms.pop(tag, ""), tag

    def word(self, node: Node) -> Word:
        word = Word("")
        word.start, word.end = node.times()
        forms, glosses = node.strings(levels.FORMS), node.strings(levels.GLOSSES)
        segmented, is_spelled = node.strings(levels.ANALYSES), bool(forms)
        word.form, tag = self._form(forms, self._orthography, word.local)
        listed = [self._morph(each, tag) for each in node.children("morphemes", MORPHEME)]
        order = analyses.spoken_order([morph for morph, _ in listed], segmented.get(tag), glosses)
        for number, (morph, local) in enumerate((listed[place] for place in order), 1):
            word.morphs.append(morph)
            prefix = levels.morph_prefix(number)
            word.local += [item._replace(type=prefix + item.type) for item in local]
        word.morphs = word.morphs or analyses.implied_morphs(segmented, tag, glosses)
        if word.morphs:
            word.layout = analyses.find_layout(word.morphs, segmented.get(tag), glosses)
        if not is_spelled:
            node.missing("transcription", "the form is taken from the utterance or the morphs")
        word.items = by_type(
            _tagged(TRANSCRIPTION, forms)
            + _tagged(GLOSS, glosses, analyses.implied_glosses(word))
            + _tagged(levels.ANALYSIS, segmented, analyses.implied_analyses(word, tag))
            + node.listed(levels.LEXICON_ITEMS)
        )
        word.local = by_type(word.local + node.rest())
        is_analysed = bool(word.morphs or word.items)
        word.is_punctuation = not is_analysed and self._punctuation.is_punctuation(word.form)
        return word

    def _morph(self, node: Node, orthography: str) -> tuple[Morph, list[Item]]:
        """Return the morph, and the items that apply only to this occurrence of it."""
        forms, local = node.strings(levels.FORMS), Items()
        if not forms:
            node.missing("transcription", "the morph is kept without a form")
        form, _ = self._form(forms, orthography, local)
        items = _tagged(GLOSS, node.strings(levels.GLOSSES)) + _tagged(TRANSCRIPTION, forms)
        return Morph(form, by_type(items + node.listed(levels.LEXICON_ITEMS))), local + node.rest()
