"""Telling a sentence's words from what else is typed among them, whatever format it came in."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from slfcorpus.corpus.punctuation import INVISIBLE, WORD_BREAK, Punctuation
from slfcorpus.errors import Problem
from slfcorpus.interlinear import leipzig
from slfcorpus.interlinear._judgements import judged, signs_of
from slfcorpus.interlinear.model import Phrase, Text, Word

_ZEROS = "∅Øø⌀0"
_DROPPED = dict.fromkeys(map(ord, INVISIBLE))
_INNER_QUOTE = re.compile(r"\w‘\w")
_NOTES = {
    "invisible": (
        "dropped invisible characters, such as soft hyphens, from the words of {}",
        None,
    ),
    "judgement": (
        "read the mark at the start of {} as a judgement, and no part of the first word",
        "If it is a letter, list it with `slf lang set CORPUS LANG letters=…` first.",
    ),
    "quotation": (
        "read ‘ and ’ as quotation marks in {}",
        "If they are letters, list them with `slf lang set CORPUS LANG letters=‘’` first.",
    ),
}


def for_content(punctuation: Punctuation, content: str) -> Punctuation:
    """Return the rules for a file. Where ‘ stands within words, it is a letter at their start."""
    if "‘" in punctuation.letters + punctuation.marks or not _INNER_QUOTE.search(content):
        return punctuation
    return Punctuation(punctuation.letters + "‘", punctuation.marks, punctuation.remarks)


def tidy(text: Text, punctuation: Punctuation, file: str | None = None) -> list[Problem]:
    """Give a text and its descendants tidied phrases, and return notes on what that changed."""
    counts, examples = Counter[str](), dict[str, str]()
    for each in text.walk():
        own = Punctuation(each.punctuation.letters + punctuation.letters, "", punctuation.remarks)
        signs = signs_of(each, own.letters) if _may_be_judged(each) else ""
        steps: dict[str, Callable[[Phrase], Phrase]] = {
            "invisible": _visible,
            "judgement": partial(judged, signs=signs),
            "quotation": partial(_unquoted, own),
            "zero": partial(_without_zeros, _zeros_of(each)),
            "remark": partial(_with_remarks, own),
        }
        for name, step in steps.items():
            phrases = list(map(step, each.phrases))
            changed = [
                old for old, new in zip(each.phrases, phrases, strict=True) if old is not new
            ]
            counts[name] += len(changed)
            if changed:
                examples.setdefault(name, changed[0].text)
            each.phrases = phrases
    notes = []
    for name, (message, remedy) in _NOTES.items():
        if count := counts[name]:
            where = f"{count:,} sentences, such as" if count > 1 else "the sentence"
            message = message.format(f"{where} '{examples[name].translate(_DROPPED)[:60]}'")
            notes.append(Problem(name, "note", message, file, None, remedy))
    return notes


def _may_be_judged(text: Text) -> bool:
    return any(not each.words[0].form[:1].isalnum() for each in text.phrases if each.words)


def _visible(phrase: Phrase) -> Phrase:
    """Drop invisible characters, but for a zero-width space that stands for a space."""
    forms = "".join([word.form for word in phrase.words])
    forms += "".join([morph.form for word in phrase.words for morph in word.morphs])
    if phrase.spans or forms.isprintable() or forms.translate(_DROPPED) == forms:
        return phrase
    words, spaces = list[Word](), [*phrase.spacing, True]
    is_spaced = False
    for place, word in enumerate(phrase.words):
        is_break = word.form == WORD_BREAK and words and not (spaces[place] or spaces[place + 1])
        form = word.form if is_break else word.form.translate(_DROPPED)
        if form or word.morphs or word.items or word.local:
            morphs = [replace(m, form=m.form.translate(_DROPPED) or m.form) for m in word.morphs]
            space = True if is_spaced and words else word.space_before
            words.append(replace(word, form=form or word.form, morphs=morphs, space_before=space))
        is_spaced = not form and spaces[place]
    return phrase if words == phrase.words else replace(phrase, words=words)


def _unquoted(punctuation: Punctuation, phrase: Phrase) -> Phrase:
    """Make tokens of paired single quotation marks, unless a word's morphs have them too."""
    if not any(word.form.startswith("‘") for word in phrase.words):
        return phrase
    opening, closing = punctuation._quoted([word.form for word in phrase.words])
    words = []
    for place, word in enumerate(phrase.words):
        spelled = leipzig.morph_line(word) or ""
        opens = place in opening and not (word.is_punctuation or spelled.startswith("‘"))
        closes = place in closing and not (word.is_punctuation or spelled.endswith("’"))
        if opens:
            words.append(Word("‘", is_punctuation=True, space_before=word.space_before))
            word = replace(word, form=word.form[1:], space_before=False)
        words.append(replace(word, form=word.form[:-1]) if closes else word)
        if closes:
            words.append(Word("’", is_punctuation=True, space_before=False))
    return phrase if len(words) == len(phrase.words) else replace(phrase, words=words)


def _zeros_of(text: Text) -> set[str]:
    """Return the signs that are whole morphs in a text, and never letters of longer ones."""
    words = [word for phrase in text.phrases for word in phrase.words]
    forms = {morph.form for word in words for morph in word.morphs}
    found = {sign for sign in _ZEROS if sign in forms} | {"∅"}
    forms.update(word.form for word in words if len(found) > 1 and not word.morphs)
    spelled = "".join(form for form in forms if len(form) > 1 and not form.isdigit())
    return {sign for sign in found if sign == "∅" or sign not in spelled}


def _without_zeros(zeros: set[str], phrase: Phrase) -> Phrase:
    """Respell the words that were put together from their morphs, zeros and all."""
    if phrase.spans or zeros.isdisjoint("".join([word.form for word in phrase.words])):
        return phrase
    words = []
    for word in phrase.words:
        divided = leipzig.analyse(leipzig.morph_line(word) or "")
        morphs = divided.forms if divided else ()
        form = "".join(char for char in word.form if char not in zeros or char not in morphs)
        is_spelled = sum(map(word.form.count, zeros)) == sum(each in zeros for each in morphs)
        is_word = any(map(str.isalpha, form)) and not any(map(word.form.count, leipzig.BOUNDARIES))
        words.append(replace(word, form=form) if is_spelled and is_word else word)
    return phrase if words == phrase.words else replace(phrase, words=words)


def _with_remarks(punctuation: Punctuation, phrase: Phrase) -> Phrase:
    """Count as punctuation the words of the language's remarks, unless they have a meaning."""
    if not punctuation.remarks:
        return phrase
    words = list(phrase.words)
    for place in punctuation._in_remarks([word.form for word in words], phrase.spacing):
        word, gloss = words[place], leipzig.gloss_line(words[place]) or ""
        if not leipzig.has_content(gloss) or word.form in gloss:
            words[place] = replace(word, is_punctuation=True)
    return replace(phrase, words=words)
