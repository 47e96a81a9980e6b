"""Proposing analyses for unglossed words from what the lexicon already holds."""

from collections import Counter
from functools import cached_property
from typing import NamedTuple

from slfcorpus.corpus._case import lowering
from slfcorpus.corpus.concordance import sentences_at
from slfcorpus.corpus.documents import Sentences
from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.location import Location
from slfcorpus.corpus.text import Text
from slfcorpus.interlinear import keys, tiers
from slfcorpus.interlinear._analyser import Analyser


class Glosser:
    """Ranks the entries that a word could have. Use it within one reading or transaction."""

    def __init__(self, language: Language) -> None:
        self._language = language
        self._lexicon, self._lower = language.lexicon, lowering(language)
        self._candidates: dict[str, list[Form]] = {}

    def candidates(self, token: Form) -> list[Form]:
        """Return the glossed entries spelled like the token, the one most used in texts first."""
        if token.text not in self._candidates:
            found, analyser = list[str](), Analyser.of(self._language)
            for text in dict.fromkeys(
                [token.text, self._lower(token.text), token.text.capitalize()]
            ):
                senses = self._lexicon.follow_back(self._language.spellings(text, False), "of")
                found = found or [name for name in senses if analyser.analyse(name).gloss]
            if len(found) > 1:
                found.sort(key=lambda stored: -self._uses[stored])
            self._candidates[token.text] = self._language.forms(found)
        return self._candidates[token.text]

    @cached_property
    def _uses(self) -> Counter[str]:
        """Count the tokens of forms with several senses, where their source glossed them."""
        senses = {name: block.get("of") for name, block in self._lexicon.table().items()}
        forms = {form for name, of in senses.items() if of for form in (name, of)}
        sentences = sentences_at(self._language, self._language.index.locations(forms))
        words = (word for sentence in sentences for word in sentence.analyses)
        return Counter(word.sense.stored for word in words if not word.is_unglossed)


class Proposal(NamedTuple):
    """An unglossed `form` at `loc`, and as `candidates` the entries it could have, best first."""

    loc: Location
    form: Form
    candidates: list[Form]


class Coverage(NamedTuple):
    """The number of `words` in a text, and the `proposals` for those without a gloss."""

    words: int
    proposals: list[Proposal]

    @property
    def glossed(self) -> int:
        """The number of words that have a gloss."""
        return self.words - len(self.proposals)

    @property
    def guessed(self) -> int:
        """The number of the other words for which there is a guess."""
        return sum(bool(proposal.candidates) for proposal in self.proposals)


def gloss(text: Text, save: bool = True) -> Coverage:
    """Propose an entry for each of a text's words that has no gloss, and return the proposals.

    With `save`, the best for each word is stored beside its sentence as a guess.
    """
    language, store = text.language, text.language.store
    with store.transaction() if save else store.reading():
        glosser, words, proposals = Glosser(language), 0, []
        changes: dict[Location, str | None] = {}
        for sentence in text.sentences():
            cells = [tiers.NONE] * len(sentence)
            for position, word in enumerate(Analyser.sentence(sentence)):
                words += not word.is_punctuation
                if not (word.is_punctuation or word.gloss):
                    candidates = glosser.candidates(word.sense)
                    proposals.append(Proposal(sentence.location, word.sense, candidates))
                    cells[position] = candidates[0].stored if candidates else tiers.NONE
            guesses = " ".join(cells) if set(cells) - {tiers.NONE} else None
            if guesses != sentence.block.get(keys.GUESS):
                changes[sentence.location] = guesses
        for (text_id, number), guesses in changes.items() if save else ():
            sentences = store.edit(Text(language, text_id).item, Sentences)
            sentences[number - 1].put(keys.GUESS, guesses)
        return Coverage(words, proposals)
