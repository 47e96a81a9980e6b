"""What a static site's search needs to know, for offline.js."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from slfcorpus.corpus.concordance import sentences_at
from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.text import Text
from slfcorpus.interlinear._analyser import Analyser, stored_form, tokens_in
from slfcorpus.interlinear._analysis import Analysis
from slfcorpus.interlinear._layout import marks_of
from slfcorpus.interlinear.keys import type_and_lang
from slfcorpus.interlinear.leipzig import unmarked
from slfcorpus.interlinear.model import GLOSS, LITERAL
from slfcorpus.search.affixes import _marked_parts
from slfcorpus.search.collation import APOSTROPHES, loose_key, own_letters
from slfcorpus.search.patterns import OneOf
from slfcorpus.search.spellings import _tokens_typed
from slfcorpus.web.entries import tokens_of_entry
from slfcorpus.web.links import SENTENCES_A_PAGE
from slfcorpus.web.pages import title_of


def _names_of_morphs(words: Iterable[Analysis], written: set[str]) -> set[str]:
    """Return what a person may type for a morph and find more than the `written` forms give."""
    names, headwords = set[str](), set[str]()
    for word in words:
        for part, before, after in _marked_parts(word):
            names.update([part.form, before[-1:] + part.form, part.form + after[:1]])
        for morph in word.morphs:
            names.add(morph.form.join(marks_of(morph)))
            if lemma := morph.items.get("lemma"):
                names.add(lemma)
                headwords.update([unmarked(lemma)] if unmarked(lemma) != morph.form else [])
    return (names - written) | headwords


def browser_data(language: Language, shown: list[Text], forms: list[Form]) -> dict[str, Any]:
    """Return the texts with their tokens as numbers, inverted where no space stands before one."""
    analyse = Analyser.of(language).analyse
    numbers = {form.stored: number for number, form in enumerate(forms)}

    def number_of(token: str) -> int:
        # A token that lacks its entry's morphs is found by other searches than its form is.
        word = analyse(token)
        own = (
            token
            if word.is_unglossed or word.is_unpaired or word.is_punctuation
            else stored_form(token)
        )
        return numbers.setdefault(own, len(numbers))

    sentences: dict[str, list[object]] = {}
    judged: dict[str, str] = {}
    for each in sentences_at(language, None, {text.id for text in shown}):
        spaced = zip(map(number_of, tokens_in(each.block)), each.spacing, strict=True)
        tokens = [number if space else ~number for number, space in spaced]
        others = (v for k, v in each.fields.items() if type_and_lang(k)[0] in (GLOSS, LITERAL))
        translations = dict.fromkeys(filter(None, [each.translation, *others]))
        sentences.setdefault(each.location.text, []).append([tokens, *translations])
        judged.update({str(each.location): each.judgement} if each.judgement else {})
    by_form = defaultdict(list)
    for token in numbers:
        by_form[stored_form(token)].append(token)

    def passing(test: OneOf) -> list[int]:
        return sorted(numbers[t] for s in test.stored for t in by_form[s] if test.relation(t))

    related = {n: passing(tokens_of_entry(language, form.stored)) for n, form in enumerate(forms)}
    written, also = {form.text for form in forms}, {}
    for form in forms:
        for typed in sorted({form.stored, str(form)} - written):
            also[typed] = passing(OneOf(language.lexicon.follow_back([form.stored], "of")))
    for typed in sorted(_names_of_morphs(map(analyse, numbers), written)):
        also[typed] = passing(_tokens_typed(language, typed))
    key, chars = loose_key(language), {*APOSTROPHES, *"".join(written), *"".join(written).lower()}
    return {
        "forms": [analyse(token).form for token in numbers],
        "marks": [number for token, number in numbers.items() if analyse(token).is_punctuation],
        "letters": own_letters(language),
        "plain": {char: key(f"a{char}b")[1:-1] for char in sorted(chars) if not char.isdigit()},
        "judged": judged,
        "related": {number: found for number, found in related.items() if len(found) > 1},
        "alsoTyped": list(also.items()),
        "texts": [[t.id, title_of(t), sentences[t.id]] for t in shown if t.id in sentences],
        "sentencesAPage": SENTENCES_A_PAGE,
    }
