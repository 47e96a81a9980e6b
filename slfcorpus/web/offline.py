"""What a static site's search needs to know, for offline.js."""

from typing import Any

from slfcorpus.corpus.concordance import sentences_at
from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.records import read_value
from slfcorpus.corpus.text import Text
from slfcorpus.interlinear.keys import LAYOUT, type_and_lang
from slfcorpus.interlinear.leipzig import boundaries
from slfcorpus.interlinear.model import GLOSS, LITERAL
from slfcorpus.search.affixes import affix_uses, words_with
from slfcorpus.search.collation import alphabet
from slfcorpus.store.blocks import Block
from slfcorpus.web.entries import tokens_of_entry
from slfcorpus.web.links import SENTENCES_A_PAGE
from slfcorpus.web.pages import title_of


def _other_spellings(
    language: Language, forms: list[Form], numbers: dict[str, int]
) -> dict[str, list[int]]:
    """The forms that keystrokes, a sense's name or an affix with its mark stand for."""
    found = {
        typed: [
            numbers[name]
            for name in language.lexicon.follow_back([form.stored], "of")
            if name in numbers
        ]
        for form in forms
        for typed in {form.stored, str(form)} - {form.text}
    }
    affixes = set()
    for name in numbers:
        parts = language.forms(language.lexicon.links(name, "pp"))
        layout = read_value((language.lexicon.block(name) or Block()).get(LAYOUT) or "")
        for part, (before, after) in zip(parts, boundaries(layout, len(parts)), strict=True):
            affixes.update([before[-1:] + part.text, part.text + after[:1]])
    for typed in sorted(affixes):
        if uses := affix_uses(language, typed):
            found[typed] = sorted(numbers[n] for n in words_with(language, uses) if n in numbers)
    return found


def browser_data(language: Language, shown: list[Text], forms: list[Form]) -> dict[str, Any]:
    """Forms by number. In a sentence, a number is inverted where no space stands before it."""
    numbers = {form.stored: number for number, form in enumerate(forms)}
    texts = {text.id for text in shown}
    sentences: dict[str, list[object]] = {}
    for each in sentences_at(language, None, texts):
        spaced = zip(each, each.spacing, strict=True)
        tokens = [numbers[t.stored] if space else ~numbers[t.stored] for t, space in spaced]
        others = (v for k, v in each.fields.items() if type_and_lang(k)[0] in (GLOSS, LITERAL))
        translations = dict.fromkeys(filter(None, [each.translation, *others]))
        sentences.setdefault(each.location.text, []).append([tokens, *translations])
    related = {
        numbers[form.stored]: [numbers[name] for name in found if name in numbers]
        for form in forms
        if len(found := tokens_of_entry(language, form.stored)) > 1
    }
    return {
        "forms": [form.text for form in forms],
        "marks": [numbers[form.stored] for form in forms if form.is_punctuation],
        "letters": [*alphabet(language), *language.orthography.punctuation.letters],
        "related": related,
        "alsoTyped": list(_other_spellings(language, forms, numbers).items()),
        "texts": [[t.id, title_of(t), sentences[t.id]] for t in shown if t.id in sentences],
        "sentencesAPage": SENTENCES_A_PAGE,
    }
