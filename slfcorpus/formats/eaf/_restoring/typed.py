"""Analyses typed as text, as in `ev-e gel-di`: under a word, or as lines under a sentence."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from slfcorpus.formats.eaf._restoring.cells import Cells
from slfcorpus.formats.eaf.columns import is_segmented
from slfcorpus.formats.eaf.roles import Role
from slfcorpus.formats.eaf.writing import _ON_FORMS, _roles
from slfcorpus.interlinear.leipzig import NO_GLOSS, annotated, gloss_line, segmented
from slfcorpus.interlinear.model import LITERAL, Items, Phrase, Word


def glossings(words: Sequence[Word]) -> list[Role]:
    """Return a role for each kind of gloss and category that the words or their morphs have."""
    items = (i for w in words for own in (*(m.items for m in w.morphs), w.items) for i in own)
    return list(dict.fromkeys(Role(_ON_FORMS[t], lang) for t, _, lang in items if t in _ON_FORMS))


def under_word(word: Word) -> Cells:
    """Return the morphs' glosses as typed, and the word's own on tiers that are not divided."""
    typed = [(r, line) for r in glossings([word]) if (line := annotated(word, r.type, r.lang))]
    taken = {role for role, _ in typed}
    own = zip(_roles(word.items, _ON_FORMS), _roles(word.items, {}), strict=True)
    return typed + [kept if cell[0] in taken else cell for cell, kept in own]


def lines(words: Sequence[Word], has_morph_line: bool) -> Cells:
    """Return a sentence's lines, with a tab after each word's cell."""

    def rows() -> Iterator[tuple[Role, list[str | None]]]:
        # Glosses that match the boundaries in a word's own form need no line of morphs.
        divided = (w for w in words if w.morphs[1:] and not (is_segmented(w) and annotated(w)))
        if any(divided) or (has_morph_line and any(word.morphs for word in words)):
            yield Role("m"), [segmented(word) or word.form for word in words]
        for role in glossings(words):
            yield role, [gloss_line(word, role.type, role.lang) for word in words]
        for lang in dict.fromkeys(item.lang for w in words for item in w.local.of_type(LITERAL)):
            yield Role("wlt", lang), [word.local.get(LITERAL, lang) for word in words]

    return [(role, "\t".join(cell or NO_GLOSS for cell in row)) for role, row in rows()]


def running(phrase: Phrase) -> str:
    """Return a sentence with its punctuation, and with its words divided into morphs."""
    pairs = zip(phrase.words, phrase.spacing, strict=True)
    return "".join(" " * space + (segmented(word) or word.form) for word, space in pairs)


def beyond_lines(word: Word) -> Word:
    """Return what is left of a word for a word tier, if its sentence has `lines`."""
    if word.is_punctuation:
        return word
    items = Items(
        i
        for i in word.items
        if i.type not in _ON_FORMS or gloss_line(word, i.type, i.lang) != i.value
    )
    local = Items(item for item in word.local if item.type != LITERAL)
    return replace(word, morphs=[], layout="", items=items, local=local)
