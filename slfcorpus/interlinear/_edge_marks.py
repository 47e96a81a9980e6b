"""Punctuation that was typed on the lines of morphs and glosses too, and is no part of a morph."""

from dataclasses import replace

from slfcorpus.interlinear.leipzig import BOUNDARIES
from slfcorpus.interlinear.model import CATEGORY, GLOSS, Items, Phrase, Text, Word

# A colon is not among these, since it marks length more often.
OPENING, CLOSING = '‘’“”„«»"([{¿¡*', '‘’“”„«»")]},.;?!'
_BRACKETS = {"(": ")", "[": "]", "{": "}"}


def signs_in(text: Text) -> str:
    """Return those of `?`, `!` and `*` that a text has within morphs, and so spells with."""
    forms = {m.form for phrase in text.phrases for word in phrase.words for m in word.morphs}
    inner = "".join(form.lstrip(OPENING).rstrip(CLOSING) for form in forms)
    return "".join(sign for sign in "?!*" if sign in inner)


def without_edge_marks(letters: str, phrase: Phrase) -> Phrase:
    """Take off a word's morphs and glosses the marks that stand beside it as tokens."""
    if not any(word.is_punctuation for word in phrase.words):
        return phrase
    words = list(phrase.words)
    for place, word in enumerate(words):
        if not word.is_punctuation:
            before = _beside(words[:place][::-1], OPENING, letters + word.form[:1])
            after = _beside(words[place + 1 :], CLOSING, letters + word.form[-1:])
            words[place] = _without(word, before, after) if before or after else word
    return phrase if words == phrase.words else replace(phrase, words=words)


def _beside(tokens: list[Word], marks: str, letters: str) -> str:
    """Return the `marks` in the punctuation that these tokens begin with."""
    found = ""
    for token in tokens:
        if not token.is_punctuation:
            break
        found += token.form
    # A star that stands alone is a judgement, or marks a bound root.
    letters += "" if found.strip("*?") else "*"
    return "".join(char for char in found if char in marks and char not in letters)


def _without(word: Word, before: str, after: str) -> Word:
    morphs = [replace(morph) for morph in word.morphs]
    items = _stripped_items(word.items, _brackets(before), _brackets(after))
    if not morphs or ":" in word.layout:
        return replace(word, items=items)
    for place, morph in enumerate(morphs):
        left, right = before * (place == 0), after * (place == len(morphs) - 1)
        form = _stripped(morph.form, left, right)
        # A gloss may end in a period of its own.
        left, right = (
            "".join(c for c in side if c in _brackets(c) or form.count(c) < morph.form.count(c))
            for side in (left, right)
        )
        morph.form, morph.items = form, _stripped_items(morph.items, left, right)
    return replace(word, morphs=morphs, items=items)


def _brackets(marks: str) -> str:
    return "".join(char for char in marks if char in "()[]{}*")


def _stripped_items(items: Items, left: str, right: str) -> Items:
    return Items(
        i._replace(value=_stripped(i.value, left, right)) if i.type in (GLOSS, CATEGORY) else i
        for i in items
    )


def _stripped(value: str, left: str, right: str) -> str:
    """Strip the marks, but no bracket whose partner would stay behind, as in `dog(F)`."""
    start, end = len(value) - len(value.lstrip(left)), len(value.rstrip(right))
    for opener, closer in _BRACKETS.items():
        surplus = value[start:end].count(opener) - value[start:end].count(closer)
        if surplus > 0 and value[end : end + 1] == closer:
            end += 1
        elif surplus < 0 and value[:start].endswith(opener):
            start -= 1
    return value[start:end] if value[start:end].strip(BOUNDARIES) else value
