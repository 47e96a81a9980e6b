"""Fitting a text to its lexicon on the way to FieldWorks, and undoing that on the way back."""

from slfcorpus.corpus import text as stored_text
from slfcorpus.corpus.language import Language
from slfcorpus.errors import Problem
from slfcorpus.formats.flextext._lexemes import Lexemes
from slfcorpus.formats.flextext._morphs import HOMOGRAPH, LEMMA
from slfcorpus.formats.flextext.boundaries import FORM_MARKS
from slfcorpus.formats.flextext.names import NO_CATEGORY
from slfcorpus.interlinear._reconciling.lines import GUID
from slfcorpus.interlinear.leipzig import annotated, gloss_line
from slfcorpus.interlinear.model import GLOSS, REFERENCE, Text, Word

_LEXICON_FIRST = Problem(
    "lift-first",
    "note",
    "FieldWorks takes the gloss of a morph only from its own lexicon",
    remedy="Unless it has these entries, export them with --to lift, and import that file first.",
)
_UNGLOSSED = Problem(
    "unglossed-morphs",
    "note",
    "FieldWorks will not take the morphs of a new word that has no gloss at all",
    remedy="`slf lex unglossed` lists such words.",
)
# FieldWorks puts this after a sentence that has no stop, to keep it apart from the next.
_BREAK = "§"


def link_to_lexicon(text: Text, language: Language, problems: list[Problem]) -> None:
    """Point the text's morphs to the entries of the LIFT export, and say what FieldWorks needs."""
    words = [word for word in _words([text]) if word.morphs and not word.guessed]
    if any(map(annotated, words)):
        # This reads all texts and entries, which a text from FieldWorks has no need of.
        if not all(morph.items.get(LEMMA) for word in words for morph in word.morphs):
            Lexemes.of(language).link(text)
        if _LEXICON_FIRST not in problems:
            problems.append(_LEXICON_FIRST)
    if not all(map(gloss_line, words)) and _UNGLOSSED not in problems:
        problems.append(_UNGLOSSED)


def forget_supplied(text: Text, export: Text | None, stored: stored_text.Text) -> None:
    """Take out of a returned text and its export what nobody typed, and the corpus lacks."""
    lexemes, words = Lexemes.of(stored.language), _words([text, export] if export else [text])
    joined = lexemes.joined_glosses | {(word.form, annotated(word) or "") for word in words}
    lines = joined - lexemes.word_glosses
    own: dict[str, set[tuple[str, str]]] = {}
    made: dict[str, set[tuple[str, str]]] = {}
    for morph, values in lexemes.morphs():
        own.setdefault(morph.form, set()).update(item[:2] for item in morph.items)
        made.setdefault(morph.form, set()).update(values)
    unused = {HOMOGRAPH, FORM_MARKS, NO_CATEGORY} - {
        type for pairs in own.values() for type, _ in pairs
    }
    for word in words:
        word.items[:] = [
            item
            for item in word.items
            if item.type != GLOSS or (word.form, item.value) not in lines
        ]
        for morph in word.morphs:
            unwanted = made.get(morph.form, set()) - own.get(morph.form, set())
            morph.items[:] = [
                item for item in morph.items if item[:2] not in unwanted and item.type not in unused
            ]
    if not any(_BREAK in sentence.text for sentence in stored):
        for phrase in text.phrases:
            if phrase.words and phrase.words[-1].form == _BREAK:
                phrase.words.pop()
    # FieldWorks gives back its own numbers for the sentences, and not their labels.
    if export and _has_guids(text) and not _has_guids(export):
        for phrase in text.phrases + export.phrases:
            phrase.items[:] = [item for item in phrase.items if item.type != REFERENCE]


def _words(texts: list[Text]) -> list[Word]:
    return [word for text in texts for phrase in text.phrases for word in phrase.words]


def _has_guids(text: Text) -> bool:
    return any(phrase.items.get(GUID) for phrase in text.phrases)
