"""What is searched of a text: its title, and each sentence's translations, glosses and notes."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from slfcorpus.corpus.documents import sentence_reader
from slfcorpus.corpus.language import Language
from slfcorpus.interlinear import model
from slfcorpus.interlinear._analyser import Analyser, tokens_in
from slfcorpus.interlinear._analysis import annotation
from slfcorpus.interlinear.keys import items_from
from slfcorpus.search.fulltext.words import stemming_language, words
from slfcorpus.store.blocks import Block

FIELDS = ("translation", "gloss", "note", "title")
_SENTENCE_FIELDS = {model.GLOSS: "translation", model.LITERAL: "translation", model.NOTE: "note"}
# A line of glosses that an import could not align with the words.
_SENTENCE_FIELDS["gl"] = "gloss"


class Value(NamedTuple):
    field: str
    language: str
    text: str


class Documents:
    """Gives the values to index for a language. Use it within one `corpus.reading()`."""

    def __init__(self, language: Language) -> None:
        self._language = language
        self._analyser = Analyser.of(language)
        self._glosses = cache(self._glosses_of)
        self._open: tuple[str, Callable[[int], Block | None]] = "", lambda number: None
        self._bare = cache(lambda text: Analyser.of(language, text).bare)

    def title(self, text: str) -> list[Value]:
        entry, bare = self._language.toc.table().get(text, Block()), self._bare(text)
        return _values(items_from(entry, (), bare.text), {model.TITLE: "title", model.NOTE: "note"})

    def sentence(self, text: str, block: Block) -> list[Value]:
        bare = self._bare(text)
        values = _values(Analyser.sentence_items(block, bare), _SENTENCE_FIELDS)
        usual = dict(bare.word + bare.morph).get(model.GLOSS, "")
        glosses: dict[str, list[str]] = {}
        for token in tokens_in(block):
            for tag, gloss in self._glosses(token):
                glosses.setdefault(stemming_language(tag or usual), []).append(gloss)
        return values + [Value("gloss", lang, " ".join(each)) for lang, each in glosses.items()]

    def has_phrase(self, loc: str, field: str, choices: list[set[str]], slop: int) -> bool:
        """Whether one value has a term of each choice, in order and at most `slop` apart."""
        text, _, number = loc.partition(".")
        if not number:
            values = self.title(text)
        else:
            block = self._block(text, int(number))
            values = self.sentence(
                text, block if field == "gloss" else Block(p for p in block if p[0] != "w")
            )
        for value in (each for each in values if each.field == field):
            terms = [f"{value.language}:{word}" for word in words(value.text)]
            ends = [i for i, term in enumerate(terms) if term in choices[0]]
            for choice in choices[1:]:
                ends = [
                    i
                    for i, t in enumerate(terms)
                    if t in choice and any(0 < i - e <= slop for e in ends)
                ]
            if ends:
                return True
        return False

    def _block(self, text: str, number: int) -> Block:
        store, item = self._language.store, f"{self._language.id}/txt/{text}"
        if self._open[0] != item:
            self._open = item, sentence_reader(store.read(item) or b"", store.label(item))
        return self._open[1](number) or Block()

    def _glosses_of(self, token: str) -> list[tuple[str, str]]:
        word = self._analyser.analyse(token)
        items = [item for each in (word, *word.parts) for item in annotation(each, model.GLOSS)]
        # A word of one morph often has that morph's gloss as its own too.
        once = {item.value: item for item in items}.values()
        return [(item.lang, item.value) for item in (items if word.parts else once)]


def _values(items: model.Items, fields: dict[str, str]) -> list[Value]:
    wanted = (item for item in items if item.type in fields)
    return [Value(fields[type], stemming_language(lang), text) for type, text, lang in wanted]
