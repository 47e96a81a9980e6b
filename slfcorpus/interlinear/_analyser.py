"""The one place that decides what a token means.

A token is given as a string: its stored form, then the key and the cell of each line of its
sentence that says something of it, as in `leo wa.g today`. Its analysis depends on that string
and the lexicon alone, so equal strings are analysed once, and a whole vocabulary can be.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache, partial

from slfcorpus.corpus._spread import is_tier as is_tier
from slfcorpus.corpus.documents import tokens_of
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.records import read_value
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.errors import LimitError
from slfcorpus.interlinear import keys, leipzig, tiers
from slfcorpus.interlinear._analysis import Analysis
from slfcorpus.interlinear._layout import joined
from slfcorpus.interlinear.bare import Bare
from slfcorpus.interlinear.model import GLOSS, Items
from slfcorpus.store.blocks import Block
from slfcorpus.store.limits import MAX_DEPTH

AS_UNGLOSSED = f" {keys.UNGLOSSED} yes"
_MOST_PARTS = 10_000
_UNTAGGED = Bare()
# Leaves out lines such as times and IDs, which would make every token a type of its own.
_has_meaning = cache(re.compile(r"guess|wa\..*|w\.(g|c|m|is)([-#].*)?").fullmatch)


def tokens_in(block: Block, wanted: Callable[[str], object] = _has_meaning) -> list[str]:
    """Return a sentence's tokens, each with what `ug` and the `wanted` lines say of it."""
    tokens = tokens_of(block)
    for key, value in block:
        if key == keys.UNGLOSSED:
            for position in tiers.read_positions(value, len(tokens)):
                tokens[position] += AS_UNGLOSSED
        elif wanted(key) and len(cells := value.split()) == len(tokens):
            pairs = zip(tokens, cells, strict=True)
            tokens = [t if cell == tiers.NONE else f"{t} {key} {cell}" for t, cell in pairs]
    return tokens


def stored_form(token: str) -> str:
    return token.partition(" ")[0]


class Analyser:
    """Analyses the tokens of one language. Use it within one `corpus.reading()`.

    `bare` names the languages of the plain keys, which each text records for itself.
    """

    def __init__(self, language: Language, bare: Bare = _UNTAGGED) -> None:
        self.language, self.bare, self._lexicon = language, bare, language.lexicon
        self._tokens: dict[str, Analysis] = {}
        self._morphs: dict[str, Analysis] = {}

    @staticmethod
    def of(language: Language, text: str | None = None) -> "Analyser":
        """Return the analyser that this reading shares, for any text or for the one named."""
        entry = language.toc.table().get(text) if text else None
        tags = (entry and entry.get(keys.BARE)) or ""
        key = ("derived", language.id, "analyser", tags)
        return language.store.remember(key, lambda: Analyser(language, Bare.parse(tags)))

    @staticmethod
    def sentence(sentence: Sentence) -> list[Analysis]:
        """Return an analysis for each token, punctuation included, with all its `w.` lines."""
        with sentence.language.store.reading():
            analyser = Analyser.of(sentence.language, sentence.location.text)
            return [analyser._token(token) for token in tokens_in(sentence.block, is_tier)]

    @staticmethod
    def sentence_items(lines: Iterable[tuple[str, str]], bare: Bare = _UNTAGGED) -> Items:
        """Return a sentence's translations, notes and so on. Its `g` lines are one translation."""
        block = Block(lines)
        block.put(GLOSS, " ".join(value for key, value in block if key == GLOSS and value))
        return keys.items_from(block, keys.SENTENCE_RESERVED - {keys.SPAN}, bare.phrase)

    def vocabulary(self, tokens: Iterable[str]) -> dict[str, Analysis]:
        """Analyse many tokens, reading the lexicon once rather than an entry at a time."""
        distinct = dict.fromkeys(tokens)
        self._lexicon.table()
        self.language.forms(map(stored_form, distinct))
        return {token: self.analyse(token) for token in distinct}

    def analyse(self, token: str) -> Analysis:
        if token not in self._tokens:
            self._tokens[token] = self._token(token) if " " in token else self._word(token)
        return self._tokens[token]

    def _word(self, stored: str) -> Analysis:
        word = self._part(stored, ())
        block = None if word.parts else self._lexicon.block(word.canonical.stored)
        if block and keys.WHOLE_WORD in block:
            return replace(word, items=keys.items_from(block, keys.ENTRY_RESERVED, self.bare.word))
        if word.parts or not word.items:
            return word
        return replace(word, items=Items(), morphs=[word])

    def _part(self, stored: str, above: tuple[str, ...]) -> Analysis:
        """Analyse a word or a part of one. `above` has the entries that it is a part of."""
        if stored in self._morphs:
            return self._morphs[stored]
        name, block = stored, self._lexicon.block(stored)
        if block is None or block.get("cf"):
            name = self._lexicon.follow([self._lexicon.entry_for(stored) or stored], "cf")[-1]
        form, canonical = self.language.forms([stored, name])
        block = block if block and name == stored else self._lexicon.block(name) or Block()
        names = (block.get("pp") or "").split()
        tags = self.bare.word if names else self.bare.morph
        items = keys.items_from(block, keys.ENTRY_RESERVED, tags)
        known = partial(Analysis, form, canonical, canonical if block else None, items)
        if not names:
            return self._morphs.setdefault(stored, known(is_punctuation=form.is_punctuation))
        if name in above:
            # A true cycle is an error. A variant among its canonical form's parts is just a morph.
            self._lexicon.follow([name], "pp")
            return known()
        self._check_size(block, len(above), MAX_DEPTH, "levels of parts")
        direct = [self._part(each, (*above, name)) for each in names]
        parts = [each for part in direct for each in (part, *part.parts)]
        self._check_size(block, len(parts), _MOST_PARTS, "parts")
        # An entry that was a whole word may have been given parts since.
        stored_layout = "" if keys.WHOLE_WORD in block else block.get(keys.LAYOUT) or ""
        layout = joined(direct, read_value(stored_layout))
        return known([p for p in parts if not p.parts], parts, layout, Items(), form.is_punctuation)

    def _check_size(self, block: Block, size: int, limit: int, what: str) -> None:
        if size > limit:
            file, line = self.language.store.label(self._lexicon.item), block.line_of("pp")
            raise LimitError(f"a word has more than {limit:,} {what}", file, line, "Flatten it.")

    def _token(self, token: str) -> Analysis:
        stored, *rest = token.split(" ")
        word, cells = self.analyse(stored), dict(zip(rest[::2], rest[1::2], strict=True))
        if word.is_punctuation:
            word = Analysis(word.sense, word.canonical, is_punctuation=True)
        elif keys.UNGLOSSED in cells:
            word = Analysis(word.sense, word.canonical, is_unglossed=True)
        if not cells:
            return word
        word = _annotated(word, cells)
        if word.is_punctuation:
            return word
        written = None if word.morphs else leipzig.morph_line(word)
        if written and (found := leipzig.analyse(written)):
            forms = self.language.forms(map(self.language.orthography.spell, found.forms))
            morphs = [Analysis(form, form) for form in forms]
            word = replace(word, morphs=morphs, parts=morphs, layout=found.layout, is_unpaired=True)
        if keys.GUESS in cells and not word.gloss and self.analyse(cells[keys.GUESS]).gloss:
            return replace(word, guess=_annotated(self.analyse(cells[keys.GUESS]), cells))
        return word


def _annotated(word: Analysis, cells: dict[str, str]) -> Analysis:
    """Return the analysis with what the `wa.` and `w.` lines say of this occurrence."""
    items, local, is_mark = Items(word.items), Items(), word.is_punctuation
    for key, cell in cells.items():
        type, lang = keys.type_and_lang(key.partition(".")[2])
        value: str | None = read_value(cell)
        if cell == tiers.AS_MORPH:
            shared = word.morphs[0].items if len(word.morphs) == 1 else Items()
            value = shared.get(type, lang) or shared.get(type, "")
        if key == keys.LOCAL + "is":
            is_mark = value == "mark"
        elif value is not None and key.startswith((keys.LOCAL, keys.WORD)):
            (items if key.startswith(keys.WORD) else local).add(type, value, lang)
    return replace(word, items=items, local=local, is_punctuation=is_mark)
