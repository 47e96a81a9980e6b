"""Proposing analyses for unglossed words from what the lexicon already holds."""

from collections import Counter
from typing import NamedTuple

from slfcorpus.corpus.concordance import find
from slfcorpus.corpus.documents import Sentences
from slfcorpus.corpus.forms import Form
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.location import Location
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.corpus.text import Text
from slfcorpus.interlinear import keys, tiers
from slfcorpus.store.blocks import Block


def unglossed_positions(sentence: Sentence) -> set[int]:
    """The tokens that their source left unglossed, whatever the lexicon says of their forms."""
    return tiers.read_positions(sentence.block.get(keys.UNGLOSSED), len(sentence))


def stored_guesses(sentence: Sentence) -> list[str | None]:
    """For each token, the stored form of the entry guessed for it."""
    cells = (sentence.block.get(keys.GUESS) or "").split()
    if len(cells) != len(sentence):
        return [None] * len(sentence)
    return [None if cell == tiers.NONE else cell for cell in cells]


class Glosser:
    """Ranks one language's analyses. Use it within one reading or transaction."""

    def __init__(self, language: Language) -> None:
        self._language = language
        self._lexicon = language.lexicon
        self._candidates: dict[str, list[Form]] = {}
        self._uses: Counter[str] | None = None

    def entry(self, stored: str) -> Block:
        """The entry that says what a form means: its own, or its canonical form's."""
        name = self._lexicon.entry_for(stored)
        block = name and self._lexicon.block(name)
        if name and block and block.get("cf"):
            block = self._lexicon.block(self._lexicon.follow([name], "cf")[-1])
        return block or Block()

    def is_glossed(self, stored: str) -> bool:
        block = self.entry(stored)
        entries = [block, *map(self.entry, (block.get("pp") or "").split())]
        return any(keys.type_and_lang(key)[0] == "g" and v for each in entries for key, v in each)

    def candidates(self, token: Form) -> list[Form]:
        """The glossed entries spelled like the token, the one most used in the texts first."""
        if token.text not in self._candidates:
            found: list[str] = []
            for text in dict.fromkeys([token.text, token.text.lower(), token.text.capitalize()]):
                spelled = self._language.spellings(text, in_texts=False)
                found = found or list(
                    filter(self.is_glossed, self._lexicon.follow_back(spelled, "of"))
                )
            if len(found) > 1:
                found.sort(key=lambda stored: -self._count_uses()[stored])
            self._candidates[token.text] = self._language.forms(found)
        return self._candidates[token.text]

    def _count_uses(self) -> Counter[str]:
        """Tokens of each form that has several senses, where the source itself glossed them."""
        if self._uses is None:
            senses = {name: block.get("of") for name, block in self._lexicon.table().items()}
            forms = {form for name, of in senses.items() if of for form in (name, of)}
            self._uses = Counter(
                hit.form.stored
                for hit in find(self._language, forms)
                if hit.position not in unglossed_positions(hit.sentence)
            )
        return self._uses


class Proposal(NamedTuple):
    """An unglossed word, and the entries that could be its analysis, best first."""

    loc: Location
    form: Form
    candidates: list[Form]


class Coverage(NamedTuple):
    """How many words a text has, and the proposals for those that are unglossed."""

    words: int
    proposals: list[Proposal]

    @property
    def glossed(self) -> int:
        return self.words - len(self.proposals)

    @property
    def guessed(self) -> int:
        return sum(bool(proposal.candidates) for proposal in self.proposals)


def gloss(text: Text, save: bool = True) -> Coverage:
    """Propose analyses for a text's unglossed words, and with `save` store the best as guesses."""
    language, store = text.language, text.language.store
    with store.transaction() if save else store.reading():
        glosser, words, proposals = Glosser(language), 0, []
        changes: dict[Location, str | None] = {}
        for sentence in text.sentences():
            unglossed, cells = unglossed_positions(sentence), [tiers.NONE] * len(sentence)
            for position, token in enumerate(sentence):
                if token.is_punctuation:
                    continue
                words += 1
                if position in unglossed or not glosser.is_glossed(token.stored):
                    candidates = glosser.candidates(token)
                    proposals.append(Proposal(sentence.location, token, candidates))
                    cells[position] = candidates[0].stored if candidates else tiers.NONE
            guesses = " ".join(cells) if set(cells) - {tiers.NONE} else None
            if guesses != sentence.block.get(keys.GUESS):
                changes[sentence.location] = guesses
        for (text_id, number), guesses in changes.items() if save else ():
            sentences = store.edit(Text(language, text_id).item, Sentences)
            sentences[number - 1].put(keys.GUESS, guesses)
        return Coverage(words, proposals)
