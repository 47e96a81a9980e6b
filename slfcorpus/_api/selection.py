"""Which languages, texts and sentences a call is about."""

import os
import re
from collections.abc import Iterable, Sequence
from typing import Any

from slfcorpus.corpus.concordance import Hit
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.corpus.text import Text, Texts
from slfcorpus.errors import ArgumentTypeError, NotFoundError, UsageError

_One = Corpus | Language | Text | Sentence | Hit | str | os.PathLike[str]
Source = _One | Iterable[_One]

_RANGE = re.compile(r"([^.]+)\.([0-9]{1,9})[-–](?:\1\.)?([0-9]{1,9})")


def members(source: Source, lang: str | None = None) -> list[Language | Text | Sentence]:
    """Return what a source holds, with a corpus or its path as its languages, or as `lang`."""
    if isinstance(source, str | os.PathLike):
        source = Corpus(source)
    if isinstance(source, Corpus):
        return list(languages(source, lang))
    # A search's hit stands for its sentence, or for its text if that was found by its title.
    if isinstance(source, Hit) or hasattr(source, "highlights"):
        found: Any = source
        source = found.language.txt[found.loc] if found.sentence is None else found.sentence
    if isinstance(source, Language | Text | Sentence):
        own = owner(source)
        return [source] if lang is None or own.corpus[lang] is own else []
    if isinstance(source, Texts):
        return members(source.simple(), lang)
    # Any other result is a named tuple, whose fields are no sources.
    if not isinstance(source, Iterable) or hasattr(source, "_fields"):
        message = f"`source` must be a corpus, a language, a text or several, not {source!r:.60}"
        raise ArgumentTypeError(message)
    several: Iterable[Any] = source
    return [member for each in several for member in members(each, lang)]


def owner(member: Language | Text | Sentence) -> Language:
    return member if isinstance(member, Language) else member.language


def languages(corpus: Corpus, lang: str | None) -> list[Language]:
    return list(corpus.values()) if lang is None else [corpus[lang]]


def language_with(corpus: Corpus, lang: str | None, texts: Sequence[str]) -> Language:
    """Return the one language that has these texts, or the texts of these locations."""
    candidates, texts = languages(corpus, lang), [text.partition(".")[0] for text in texts]
    found = [each for each in candidates if all(text in each.txt for text in texts)]
    if not found and len(candidates) != 1:
        message = f"no language has the text {' and '.join(texts)}"
        raise NotFoundError(message, str(corpus.path), remedy="See `slf toc`.")
    return only(found or candidates, f"several languages have a text {texts[0]}")


def language_of(corpus: Corpus, lang: str | None, form: str | None = None) -> Language:
    """Return the language that is named, the only one, or the only one that has this form."""
    found = languages(corpus, lang)
    if not found:
        remedy = "Add one with `slf lang add`."
        raise NotFoundError("the corpus has no language", str(corpus.path), remedy=remedy)
    return only(found, "the corpus has several languages", form)


def only(found: Sequence[Language], if_several: str, form: str | None = None) -> Language:
    """Return the one language, or the one among several that has this form."""
    if form and len(found) > 1:
        found = [each for each in found if form in each.lexicon or form in each.index] or found
    if len(found) > 1:
        remedy = f"Give --lang: one of {', '.join(each.id for each in found)}."
        raise UsageError(if_several, remedy=remedy)
    return found[0]


def named(language: Language, name: str) -> list[Text | Sentence]:
    """Return a text (`3`), a sentence (`3.2`) or a range of sentences (`3.2-5`)."""
    if "." not in name:
        return [language.txt[name]]
    span = _RANGE.fullmatch(name)
    if not span and "-" not in name.partition(".")[2]:
        return [language.sentence(name)]
    if not span or int(span[2]) > int(span[3]):
        remedy = "Write it like 3.2-5, within one text and from the lower number."
        raise UsageError(f"'{name}' is not a range of sentences", remedy=remedy)
    text = language.txt[span[1]]
    return [text.sentence(number) for number in range(int(span[2]), int(span[3]) + 1)]
