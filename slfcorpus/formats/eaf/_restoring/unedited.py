"""Taking out of a text the differences from its ELAN file that nobody made by editing it."""

from dataclasses import replace

from slfcorpus.formats.eaf._restoring.comparing import facts, paired
from slfcorpus.interlinear._judgements import inline
from slfcorpus.interlinear._typed import tidy
from slfcorpus.interlinear.model import GLOSS, JUDGEMENT, Item, Items, Morph, Phrase, Text, Word

# What the file says anywhere of each morph and word, by its form and gloss
_Shared = dict[tuple[str, str | None], set[Item]]


def as_typed(text: Text, original: Text, content: str) -> list[Phrase]:
    """Return a text's phrases, with what the import did to them undone.

    It took judgements and the like off the words, and gave all uses of a morph one entry.
    """
    tidied = replace(original)
    tidy(tidied, text.punctuation, content)
    sources, phrases = paired(tidied.phrases, text.phrases), []
    has_tier = any(each.items.get(JUDGEMENT) for each in original.phrases)
    shared: _Shared = {}
    for word in (word for phrase in tidied.phrases for word in phrase.words):
        for unit in _units(word):
            shared.setdefault((unit.form, unit.items.get(GLOSS)), set()).update(unit.items)
    for place, phrase in enumerate(text.phrases):
        if (source := sources.get(place)) is not None:
            was = tidied.phrases[source]
            phrase = _unshared(phrase, was, shared)
            if was != original.phrases[source] and facts(was) == facts(phrase):
                phrase = original.phrases[source]
        phrases.append(phrase if has_tier else inline(phrase))
    return phrases


def _units(word: Word) -> list[Word | Morph]:
    return [word, *word.morphs]


def _unshared(phrase: Phrase, was: Phrase, shared: _Shared) -> Phrase:
    """Return a phrase without the values that the file has only for its words' other uses."""

    def own(unit: Word | Morph, old: Word | Morph) -> Items:
        others = shared.get((unit.form, unit.items.get(GLOSS)), ())
        return Items(i for i in unit.items if i not in others or old.items.get(i.type, i.lang))

    words, olds = [], list(was.words)
    for word in phrase.words:
        forms = [unit.form for unit in _units(word)]
        same = (n for n, old in enumerate(olds) if [unit.form for unit in _units(old)] == forms)
        if (place := next(same, None)) is not None:
            old = olds.pop(place)
            pairs = zip(word.morphs, old.morphs, strict=True)
            morphs = [Morph(morph.form, own(morph, other)) for morph, other in pairs]
            word = replace(word, morphs=morphs, items=own(word, old))
        words.append(word)
    return replace(phrase, words=words)
