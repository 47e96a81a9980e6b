"""Telling a sentence's words from what else is typed among them, whatever format it came in."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

from slfcorpus.corpus.punctuation import INVISIBLE, WORD_BREAK, Punctuation
from slfcorpus.errors import Problem
from slfcorpus.interlinear import leipzig
from slfcorpus.interlinear._edge_marks import signs_in, without_edge_marks
from slfcorpus.interlinear._judgements import judged, leading_mark, signs_of
from slfcorpus.interlinear.dictionary.model import Dictionary
from slfcorpus.interlinear.model import Items, Morph, Phrase, Text, Word

_ZEROS = "∅Øø⌀0"
_DROPPED = dict.fromkeys(map(ord, INVISIBLE))
# In running text, direction marks and zero-width spaces have work to do.
_DROPPED_FROM_PROSE = dict.fromkeys(map(ord, "\xad\u2060\ufeff"))
_INNER_QUOTE = re.compile(r"\w‘\w")
_NOTES = {
    "invisible": (
        "dropped invisible characters, such as soft hyphens, from {}",
        None,
    ),
    "judgement": (
        "read the mark at the start of {} as a judgement, and no part of the first word",
        "If it is a letter, list it with `slf lang set CORPUS LANG letters=…` first.",
    ),
    "no-judgement": (
        "did not read the mark at the start of {} as a judgement, since the text also has that "
        "sign before other words or within them",
        "If it is a letter, list it with `slf lang set CORPUS LANG letters=…`.",
    ),
    "zero": (
        "left the zero morphs out of the words of {}",
        "If that sign is a letter, list it with `slf lang set CORPUS LANG letters=…` first.",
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


def tidy(
    text: Text, punctuation: Punctuation, content: str, file: str | None = None
) -> list[Problem]:
    """Give a text and its descendants tidied phrases, and return notes on what that changed.

    `content` is that of the file which the text was read from.
    """
    counts, examples = Counter[str](), dict[str, str]()
    is_written = cache(content.__contains__)
    for each in text.walk():
        own = Punctuation(each.punctuation.letters + punctuation.letters, "", punctuation.remarks)
        signs = cache(partial(signs_of, each, own.letters))
        steps: dict[str, Callable[[Phrase], Phrase]] = {
            "invisible": _visible,
            "judgement": partial(_judged, signs),
            "no-judgement": partial(_unjudged, own.letters),
            "quotation": partial(_unquoted, own),
            "edge-marks": partial(without_edge_marks, signs_in(each)),
            "zero": partial(_without_zeros, _zeros_of(each) - set(own.letters), is_written),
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


def _judged(signs: Callable[[], str], phrase: Phrase) -> Phrase:
    """Read a judgement. The signs are looked for only now, when nothing invisible hides them."""
    return judged(phrase, signs())


def _unjudged(letters: str, phrase: Phrase) -> Phrase:
    """Return a copy of a phrase that begins with an undeclared sign which was read as a letter."""
    first = phrase.words[0].form[:1] if phrase.words else ""
    is_doubtful = first in ("?", "#", "%") and first not in letters and leading_mark(phrase.text)
    return replace(phrase) if is_doubtful else phrase


def visible(value: str) -> str:
    """Return a form or a gloss without invisible characters, unless it is nothing else."""
    return value.translate(_DROPPED) or value


def visible_items(items: Items, dropped: dict[int, None] = _DROPPED) -> Items:
    return Items(item._replace(value=item.value.translate(dropped) or item.value) for item in items)


def tidy_dictionary(dictionary: Dictionary, file: str) -> list[Problem]:
    """Drop invisible characters from headwords and glosses, and return a note if there were any."""
    changed = []
    for entry in dictionary.entries:
        senses = [sense for _, sense in entry.numbered_senses()]
        before = entry.form, [sense.glosses for sense in senses]
        entry.form = visible(entry.form)
        for sense in senses:
            sense.glosses = visible_items(sense.glosses)
        if before != (entry.form, [sense.glosses for sense in senses]):
            changed.append(entry)
    if not changed:
        return []
    where = f"{len(changed):,} entries, such as" if changed[1:] else "the entry"
    message = _NOTES["invisible"][0].format(f"{where} '{changed[0].form}'")
    return [Problem("invisible", "note", message, file, changed[0].line)]


def _visible(phrase: Phrase) -> Phrase:
    """Drop invisible characters, but for a zero-width space that stands for a space."""
    units: list[Word | Morph] = [*phrase.words, *(m for word in phrase.words for m in word.morphs)]
    values = [unit.form for unit in units] + [item.value for unit in units for item in unit.items]
    if not "".join([item.value for item in phrase.items]).isprintable():
        items = visible_items(phrase.items, _DROPPED_FROM_PROSE)
        phrase = phrase if items == phrase.items else replace(phrase, items=items)
    if phrase.spans or (forms := "".join(values)).isprintable() or visible(forms) == forms:
        return phrase
    words, spaces = list[Word](), [*phrase.spacing, True]
    is_spaced = False
    for place, word in enumerate(phrase.words):
        is_break = word.form == WORD_BREAK and words and not (spaces[place] or spaces[place + 1])
        form = word.form if is_break else word.form.translate(_DROPPED)
        if form or word.morphs or word.items or word.local:
            morphs = [Morph(visible(m.form), visible_items(m.items)) for m in word.morphs]
            word = replace(word, items=visible_items(word.items))
            space = True if is_spaced and words else word.space_before
            words.append(replace(word, form=form or word.form, morphs=morphs, space_before=space))
        is_spaced = not form and spaces[place]
    return phrase if words == phrase.words else replace(phrase, words=words)


def _unquoted(punctuation: Punctuation, phrase: Phrase) -> Phrase:
    """Make tokens of paired single quotation marks."""
    if not any(word.form.startswith("‘") for word in phrase.words):
        return phrase
    opening, closing = punctuation._quoted([word.form for word in phrase.words])
    words = []
    for place, word in enumerate(phrase.words):
        opens, closes = (place in own and not word.is_punctuation for own in (opening, closing))
        if opens:
            words.append(Word("‘", is_punctuation=True, space_before=word.space_before))
            word = replace(word, form=word.form[1:], space_before=False)
        words.append(replace(word, form=word.form[:-1]) if closes else word)
        if closes:
            words.append(Word("’", is_punctuation=True, space_before=False))
    return replace(phrase, words=words) if opening else phrase


def _zeros_of(text: Text) -> set[str]:
    """Return the signs that are whole morphs in a text, and never letters of longer ones."""
    words = [word for phrase in text.phrases for word in phrase.words]
    forms = {morph.form for word in words for morph in word.morphs}
    found = {sign for sign in _ZEROS if sign in forms} | {"∅"}
    forms.update(word.form for word in words if len(found) > 1 and not word.morphs)
    spelled = "".join(form for form in forms if len(form) > 1 and not form.isdigit())
    return {sign for sign in found if sign == "∅" or sign not in spelled}


def _without_zeros(zeros: set[str], is_written: Callable[[str], bool], phrase: Phrase) -> Phrase:
    """Respell the words that were put together from their morphs, zeros and all."""
    if phrase.spans or zeros.isdisjoint("".join([word.form for word in phrase.words])):
        return phrase
    words = []
    for word in phrase.words:
        divided = leipzig.analyse(leipzig.morph_line(word) or "")
        morphs = divided.forms if divided else ()
        form = "".join(char for char in word.form if char not in zeros or char not in morphs)
        form = form.replace("()", "")
        is_spelled = sum(map(word.form.count, zeros)) == sum(each in zeros for each in morphs)
        is_word = any(map(str.isalpha, form)) and not any(map(word.form.count, leipzig.BOUNDARIES))
        is_respelled = is_spelled and is_word and form != word.form
        is_respelled = is_respelled and ("∅" in word.form or not is_written(word.form))
        words.append(replace(word, form=form) if is_respelled else word)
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
