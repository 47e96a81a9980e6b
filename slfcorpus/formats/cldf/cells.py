"""A sentence's words as the lists of a row, and exactly, where those lists are ambiguous."""

import json
from typing import Any

from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.errors import FormatError
from slfcorpus.formats.cldf.terms import EXACT, WORD_CATEGORY, WORD_GLOSS
from slfcorpus.formats.cldf.words import UNKNOWN, read_words
from slfcorpus.interlinear.leipzig import analyse, annotated, gloss_line, hyphenated, segmented
from slfcorpus.interlinear.model import CATEGORY, GLOSS, Item, Items, Morph, Phrase, Word
from slfcorpus.store.decoding import parse_json

_TYPES = (GLOSS, CATEGORY)
# An import keeps on the occurrence those morphs and glosses that it could not pair.
_MORPHS = "m"
_LOCAL_TYPES = (_MORPHS, *_TYPES)


def word_columns(phrase: Phrase, punctuation: Punctuation, left_out: set[str]) -> dict[str, Any]:
    """The values of the columns that the words fill, by role."""
    pairs = zip(phrase.words, phrase.spacing, strict=True)
    words = [_reduced(word, space, left_out) for word, space in pairs]
    text, cells, tiers = _lists(words)
    columns: dict[str, Any] = {"primaryText": text, "analyzedWord": cells, **tiers}
    if "gloss" in tiers:
        glosses = zip(cells, tiers["gloss"], strict=True)
        fits = all(analyse(cell, gloss) for cell, gloss in glosses)
        columns["lgrConformance"] = "MORPHEME_ALIGNED" if fits else "WORD_ALIGNED"
    if _packed(read_words(text, cells, tiers, punctuation).words) != (exact := _packed(words)):
        columns[EXACT] = json.dumps(exact, ensure_ascii=False)
    return columns


def exact_words(
    value: str, text: str, cells: list[str], tiers: dict[str, list[str]]
) -> list[Word] | None:
    """The words in an export's own column; None if the row has been edited since."""
    try:
        words = [_unpacked(each) for each in parse_json(value, "")]
    except (FormatError, TypeError, KeyError, AttributeError):
        return None
    return words if _lists(words) == (text, cells, tiers) else None


def _reduced(word: Word, space: bool, left_out: set[str]) -> Word:
    """The word with only its main glosses and parts of speech."""
    if word.start is not None or word.end is not None:
        left_out.add("the times of words")
    morphs = [Morph(morph.form, _main(morph.items, left_out)) for morph in word.morphs]
    layout = "" if word.layout == "1" else word.layout
    if not layout and len(morphs) > 1:
        layout = hyphenated(len(morphs))
        # Parts listed by hand may carry their own hyphen, which here is the boundary.
        morphs = [Morph(each.form.strip("-") or each.form, each.items) for each in morphs]
    if morphs == [Morph(word.form)]:
        morphs = []
    items, local = _main(word.items, left_out), _main(word.local, left_out, _LOCAL_TYPES)
    return Word(word.form, morphs, items, local, layout, word.is_punctuation, space)


def _main(items: Items, left_out: set[str], types: tuple[str, ...] = _TYPES) -> Items:
    if not items:
        return items
    main = Items(Item(type, value) for type in types if (value := items.get(type)))
    if len(main) < len(items):
        left_out.update(f"'{i.type}' of words or morphs" for i in items if i.type not in types)
        if any(len(items.of_type(type)) > 1 for type in types):
            left_out.add("further glosses and parts of speech")
    return main


def _of_morphs(word: Word, type: str) -> str | None:
    values = [morph.items.get(type) for morph in word.morphs]
    morphs = [Morph("", Items([Item(type, value or UNKNOWN)])) for value in values]
    return annotated(Word("", morphs, layout=word.layout), type) if any(values) else None


def _lists(words: list[Word]) -> tuple[str, list[str], dict[str, list[str]]]:
    """The text, the analysed words, and the tiers that have any value."""
    columns = [word for word in words if not word.is_punctuation]
    own = {type: [w.items.get(type) or w.local.get(type) for w in columns] for type in _TYPES}
    line = [_of_morphs(w, GLOSS) if gloss_line(w) == annotated(w) else None for w in columns]
    glosses = list(zip(line, own[GLOSS], strict=True))
    tiers = {
        "gloss": [joined or whole for joined, whole in glosses],
        "partOfSpeech": [_of_morphs(word, CATEGORY) for word in columns],
        WORD_GLOSS: [joined and whole for joined, whole in glosses],
        WORD_CATEGORY: own[CATEGORY],
    }
    filled = {role: list(map(_cell, values)) for role, values in tiers.items() if any(values)}
    analysed = filled or any(word.morphs for word in columns)
    forms = (segmented(word) or word.local.get(_MORPHS) or word.form for word in columns)
    cells = list(map(_cell, forms)) if analysed else []
    return " ".join(Phrase(words).text.split()), cells, filled


def _cell(value: str | None) -> str:
    return " ".join((value or "").split()) or UNKNOWN


def _packed(words: list[Word]) -> list[dict[str, Any]]:
    packed = []
    for index, (word, space) in enumerate(zip(words, Phrase(words).spacing, strict=True)):
        fields = {
            "form": word.form,
            "mark": word.is_punctuation,
            "joined": bool(index) and not space,
            **{item.type: item.value for item in word.items},
            "local": {item.type: item.value for item in word.local},
            "morphs": [{"form": m.form} | {i.type: i.value for i in m.items} for m in word.morphs],
            "layout": word.layout,
        }
        packed.append({key: value for key, value in fields.items() if value})
    return packed


def _unpacked(fields: dict[str, Any]) -> Word:
    def items(fields: dict[str, Any]) -> Items:
        return Items(Item(type, str(fields[type])) for type in _LOCAL_TYPES if type in fields)

    morphs = [Morph(str(each["form"]), items(each)) for each in fields.get("morphs", [])]
    word = Word(str(fields["form"]), morphs, layout=str(fields.get("layout", "")))
    word.is_punctuation, word.space_before = bool(fields.get("mark")), not fields.get("joined")
    word.items, word.local = items(fields), items(fields.get("local", {}))
    return word
