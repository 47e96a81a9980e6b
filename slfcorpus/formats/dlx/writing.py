"""The interlinear model to DLx JSON."""

import orjson

from slfcorpus.errors import FormatError
from slfcorpus.formats.dlx import analyses, levels, references, shapes
from slfcorpus.formats.dlx.levels import DEFAULT, ENGLISH, MORPHEME, TEXT, UTTERANCE, WORD
from slfcorpus.formats.dlx.packing import Pending, nested_value
from slfcorpus.formats.dlx.shapes import Json
from slfcorpus.formats.dlx.transcripts import bare_text, with_transcript
from slfcorpus.interlinear.model import Morph, Phrase, Text, Word


def write(text: Text, left_out: set[str]) -> str:
    """Return the JSON of one DLx Text. An aggregate's texts are joined into one."""
    items = Pending(text.items)
    orthography = items.take(levels.MAIN_ORTHOGRAPHY) or DEFAULT
    writer = _Writer(text, orthography, left_out)
    utterances = [writer.utterance(phrase) for each in text.walk() for phrase in each.phrases]
    if text.children:
        left_out.add("the division into parts, and their metadata")
    if any(each.media for each in text.walk()):
        left_out.add("links to media files")
    given: Json = {}
    if orthography != (references.main_orthography(utterances) or DEFAULT):
        given[levels.MAIN_ORTHOGRAPHY] = orthography
    if text.punctuation.letters or text.punctuation.marks:
        rules = text.punctuation
        given[levels.PUNCTUATION] = {"letters": rules.letters, "marks": rules.marks}
    document = items.complete(TEXT, given)
    if languages := references.language_list(text.language, text.language_name):
        document.setdefault("languages", languages)
    document["utterances"] = utterances
    try:
        return orjson.dumps(document, option=orjson.OPT_INDENT_2).decode() + "\n"
    except orjson.JSONEncodeError as error:
        remedy = "Look for an escape that stands for half a character, such as \\(d800)."
        raise FormatError(f"the text cannot be written as JSON: {error}", remedy=remedy) from None


def _tokens(words: list[Word]) -> list[tuple[str, bool]]:
    return [(word.form, word.is_punctuation) for word in words]


class _Writer:
    def __init__(self, text: Text, orthography: str, left_out: set[str]) -> None:
        self._punctuation = text.punctuation
        self._orthography = orthography
        self._left_out = left_out

    def utterance(self, phrase: Phrase) -> Json:
        items = Pending(phrase.items)
        given: Json = {field.name: items.strings(field) for field in UTTERANCE.fields}
        bare, full = bare_text(phrase), phrase.text
        if not given["transcript"] and full != bare:
            given["transcript"] = {self._orthography: full}
        if not given["transcription"] and bare:
            given["transcription"] = {self._orthography: bare}
        words = self._listed_words(phrase, given["transcript"])
        given = {k: v for k, v in given.items() if v or k in ("transcription", "translation")}
        for name, type in levels.LABELS.items():
            if (value := items.take(type)) is not None:
                given[name] = value
        for name, type, key in levels.WRAPPED:
            label, whole = items.take(type), nested_value(items.items.get(name, "") or "")
            is_whole = UTTERANCE.accepts(name, whole) and references.label(whole) == label
            if label is not None and not is_whole:
                given[name] = {key: label}
        if phrase.spans:
            self._left_out.add("marked stretches of text, such as emphasis")
        utterance = items.complete(UTTERANCE, given | self._times(phrase))
        return utterance | {"words": [self._word(word) for word in words]}

    def _listed_words(self, phrase: Phrase, transcripts: dict[str, str]) -> list[Word]:
        """Return the words to list, with punctuation only if the transcript cannot restore it."""
        words = phrase.lexical_words
        marks = [word for word in phrase.words if word.is_punctuation]
        if any(w.local or w.items or w.morphs or (w.start, w.end) != (None, None) for w in marks):
            return phrase.words
        lines = [transcripts[t] for t in sorted(transcripts, key=lambda t: t != self._orthography)]
        restored = with_transcript(words, lines, self._punctuation) if marks else words
        return words if _tokens(restored) == _tokens(phrase.words) else phrase.words

    def _times(self, timed: Phrase | Word) -> Json:
        times: Json = {}
        for name, shape, seconds in (
            ("startTime", shapes.START, timed.start),
            ("endTime", shapes.END, timed.end),
        ):
            if shape.fits(seconds):
                times[name] = seconds
            elif seconds is not None:
                self._left_out.add("times that DLx does not allow, such as an end at 0")
        return times

    def _word(self, word: Word) -> Json:
        local, entry = Pending(word.local), Pending(word.items)
        tag = local.take(levels.ORTHOGRAPHY) or self._orthography
        given: Json = {"transcription": {tag: word.form} | entry.strings(levels.FORMS, tag)}
        segmented = analyses.implied_analyses(word, "" if tag == DEFAULT else tag)
        given["analysis"] = {name or DEFAULT: value for name, value in segmented.items()}
        given["analysis"] |= entry.strings(levels.ANALYSES)
        given["gloss"] = {
            lang or ENGLISH: gloss
            for lang, gloss in analyses.implied_glosses(word).items()
            if shapes.LANGUAGE_TAG.fits(lang or ENGLISH)
        } | entry.strings(levels.GLOSSES)
        given["morphemes"] = [
            _morpheme(morph, local.take_prefixed(levels.morph_prefix(number)), tag)
            for number, morph in enumerate(word.morphs, 1)
        ]
        given["guessed"] = word.guessed
        given = {name: value for name, value in given.items() if value}
        return local.complete(WORD, given | self._times(word) | entry.listed(levels.LEXICON_ITEMS))


def _morpheme(morph: Morph, local: Pending, orthography: str) -> Json:
    entry = Pending(morph.items)
    tag = local.take(levels.ORTHOGRAPHY) or orthography
    forms = {tag: morph.form} | entry.strings(levels.FORMS, tag)
    glosses = entry.strings(levels.GLOSSES)
    gloss = glosses[ENGLISH] if list(glosses) == [ENGLISH] else glosses
    given = {"transcription": forms, "gloss": gloss}
    return local.complete(MORPHEME, given | entry.listed(levels.LEXICON_ITEMS))
