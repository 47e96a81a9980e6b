"""The mark before an ungrammatical or doubtful sentence, which is no part of its first word."""

import re
from dataclasses import replace

from slfcorpus.interlinear.leipzig import gloss_line, has_content, morph_line
from slfcorpus.interlinear.model import (
    JUDGEMENT,
    TRANSCRIPT,
    TRANSCRIPTION,
    Item,
    Items,
    Phrase,
    Text,
    Word,
)

_SIGNS = "*?#%"
# Among the signs of a text, this says that a mark on the line of morphs alone is a judgement.
_ON_MORPHS = "m"
# A heading or a comment also begins with `# `, but does not end like a sentence.
_MARK = re.compile(
    r"""((\*\?|\?\*|\?\??|\*) ?|\?{3}|\*\*|[#%]( (?=.*[.?!]$))?)(?=["“‘'«„¿¡\[]?[^\W\d_])"""
)
# A star also marks emphasis, where another follows, and each word of a reconstruction.
_SECOND_STAR = re.compile(r"[^\s(/{]\*(?!\()| \*\w.* \*\w|^\S+ \*\S+$")


def signs_of(text: Text, letters: str) -> str:
    """Return the signs that may be judgements in a text, since it does not spell with them."""
    words = (phrase.words[0] for phrase in text.phrases if phrase.words)
    if not any((morph_line(w) or "x")[0] in _SIGNS or w.form[:1] in _SIGNS for w in words):
        return ""
    inner = " ".join(phrase.text.lstrip(_SIGNS) for phrase in text.phrases)
    used = re.findall(r"[\w ]([?#%])[^\W\d_]", inner)
    # On a morph, a star also marks a bound root, or a word that could not be parsed.
    later = (m for phrase in text.phrases for word in phrase.words[1:] for m in word.morphs)
    is_starred = any(morph.form.startswith("*") for morph in later)
    signs = "".join(sign for sign in _SIGNS if sign not in letters and sign not in used)
    return signs if is_starred else signs + _ON_MORPHS


def leading_mark(line: str, signs: str = _SIGNS) -> str:
    """Return the judgement that a line begins with, with any space after it; or else ''."""
    found = _MARK.match(line)
    mark = found[0] if found and set(found[0].strip()) <= set(signs) else ""
    return "" if "*" in mark and _SECOND_STAR.search(line[len(mark) :]) else mark


def judged(phrase: Phrase, signs: str) -> Phrase:
    """Return a phrase with its judgement as an item; itself, if none stands before its words."""
    if not (phrase.words and signs):
        return phrase
    first, *rest = phrase.words
    if first.form[:1] not in _SIGNS:
        mark = leading_mark(morph_line(first) or "", signs) if _ON_MORPHS in signs else ""
        if not (mark and has_content(gloss_line(first) or "")):
            return phrase
        first = replace(first, form=mark + first.form)
    if first.is_punctuation and rest and rest[0].space_before is None:
        rest[0] = replace(rest[0], space_before=False)
    written = leading_mark(replace(phrase, words=[first, *rest]).text, signs)
    mark, words = written.strip(), [first, *rest]
    if not mark or phrase.items.get(JUDGEMENT) not in (None, mark):
        return phrase
    left = mark
    while left.startswith(words[0].form):
        if words[0].morphs or words[0].items:
            return phrase
        left = left.removeprefix(words.pop(0).form)
    words[0] = _without(replace(words[0], form=words[0].form.removeprefix(left)), mark)
    items = Items(
        item._replace(value=item.value.removeprefix(mark).lstrip())
        if item.type in (TRANSCRIPT, TRANSCRIPTION)
        else item
        for item in phrase.items
        if item.type != JUDGEMENT
    )
    items.add(JUDGEMENT, mark)
    return _shifted(replace(phrase, words=words, items=items), -len(written))


def _without(word: Word, mark: str) -> Word:
    """Return a word without the mark on its first morph."""
    local = (
        i._replace(value=i.value.removeprefix(mark)) if i.type == "m" else i for i in word.local
    )
    word = replace(word, local=Items(local), space_before=False)
    # A reader may have taken the `?` of `?*` for punctuation.
    mark = "*" if mark == "?*" and word.morphs and word.morphs[0].form[:1] == "*" else mark
    if word.morphs and word.morphs[0].form.startswith(mark) and word.morphs[0].form != mark:
        host = replace(word.morphs[0], form=word.morphs[0].form.removeprefix(mark))
        word.morphs = [host, *word.morphs[1:]]
        word.layout = re.sub(r"^1:(\d+)", lambda m: f"1:{int(m[1]) - len(mark)}", word.layout)
        # Some repeat the mark on the line of glosses.
        repeated = re.compile(rf"^{re.escape(mark)}(?=\w)")
        host.items = Items(i._replace(value=repeated.sub("", i.value)) for i in host.items)
    return word


def inline(phrase: Phrase) -> Phrase:
    """Return a phrase with its judgement before its words, if it would be read so again."""
    mark = phrase.items.get(JUDGEMENT, "")
    if not mark or leading_mark(mark + phrase.text) != mark:
        return phrase
    first = replace(phrase.words[0], space_before=False)
    words = [Word(mark, is_punctuation=True, space_before=False), first, *phrase.words[1:]]
    items = Items(item for item in phrase.items if item != Item(JUDGEMENT, mark))
    return _shifted(replace(phrase, words=words, items=items), len(mark))


def with_inline(text: Text) -> Text:
    """Return a text for a format that has no other place for judgements than before the words."""
    phrases, children = list(map(inline, text.phrases)), list(map(with_inline, text.children))
    return replace(text, phrases=phrases, children=children)


def _shifted(phrase: Phrase, by: int) -> Phrase:
    spans = [s._replace(start=max(s.start + by, 0), end=max(s.end + by, 0)) for s in phrase.spans]
    return replace(phrase, spans=spans)
