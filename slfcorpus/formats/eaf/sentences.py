"""From the annotations of all speakers to one sequence of phrases."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace

from slfcorpus.formats.eaf import columns, names
from slfcorpus.formats.eaf.columns import Cell, Misfit
from slfcorpus.formats.eaf.inference import Inference
from slfcorpus.formats.eaf.roles import declared_role
from slfcorpus.formats.eaf.structure import Structure
from slfcorpus.formats.eaf.tiers import Annotation, Tier
from slfcorpus.formats.eaf.tokens import fit, split_marks
from slfcorpus.formats.eaf.words import WordReader
from slfcorpus.formats.source import Source
from slfcorpus.interlinear import model
from slfcorpus.interlinear.leipzig import NO_GLOSS
from slfcorpus.interlinear.model import Phrase, Text, Word, split_words

FILLER = "filler"


def _place(annotation: Annotation) -> tuple[float, int]:
    """Sort key for annotations: by time, then by the order in which they were made."""
    while annotation.parent and not annotation.aligned:
        annotation = annotation.parent
    return annotation.extent[0], int(re.sub("[^0-9]", "", annotation.id)[:18] or 0)


class SentenceReader:
    """Reads the phrases. `origins` then has the annotation that each came from.

    `added` are the tiers that an export put beside the file's own.
    """

    def __init__(
        self,
        structure: Structure,
        inference: Inference,
        source: Source,
        text: Text,
        added: Collection[Tier] = (),
    ) -> None:
        self._structure, self._source, self._text = structure, source, text
        self._texts = inference.texts
        self.words = WordReader(structure, inference, source, text.punctuation)
        self._is_monologue = len(set(structure.sentences).difference(added)) == 1
        self._is_exported = all(map(declared_role, structure.sentences))
        self.origins: list[Annotation] = []
        self.speakers = {tier: self._speaker(tier) for tier in structure.sentences}

    def read(self) -> None:
        """Add the phrases to the text."""
        structure = self._structure
        sentences = [*self._sentences(), *structure.unmatched]
        phrases = {each: self._phrase(each) for each in sorted(sentences, key=_place)}
        self.origins, self._text.phrases = list(phrases), list(phrases.values())
        for each in structure.unmatched:
            message = f"'{each.value}' on tier '{each.tier.name}' lies outside every sentence"
            remedy = "It is kept as a sentence of its own; move it under one to change that."
            self._source.report("eaf-unmatched", message, each.line, remedy)
        for tier in structure.outer:
            self._outer(tier, phrases)

    def _sentences(self) -> Iterator[Annotation]:
        for tier in self._structure.sentences:
            if tier.aligned or not tier.parent:
                yield from tier.annotations
            else:
                below = (each for above in tier.parent.annotations for each in above.children)
                yield from (each for each in below if each.tier is tier)

    def _speaker(self, tier: Tier) -> str:
        speaker = self._structure.speaker(tier)
        if speaker or declared_role(tier) or self._is_monologue:
            return speaker
        return names.distinctive_part(tier)

    def _outer(self, tier: Tier, phrases: dict[Annotation, Phrase]) -> None:
        """Put a paragraph's annotations on its first sentence, and a whole text's on the text."""
        within = {
            each: sorted((a for a in each.walk() if a in phrases), key=_place)
            for each in tier.annotations
        }
        has_paragraphs = len(within) > 1 and any(len(found) > 1 for found in within.values())
        for each, found in within.items():
            cells = self.words.cells(each).values()
            items = phrases[found[0]].items if found and len(within) > 1 else self._text.items
            for role, value, _ in cells:
                if role.code == "par" and items is self._text.items:
                    items.add(model.NOTE, value)
                else:
                    items.add(role.type, value, role.lang)
            if has_paragraphs and found and not items.get(model.PARAGRAPH):
                items.add(model.PARAGRAPH, "yes")

    def _phrase(self, sentence: Annotation) -> Phrase:
        by_tier = self.words.cells(sentence)
        main = by_tier.pop(self._texts.get(sentence.tier, sentence.tier), None)
        if main and sentence.tier not in self._texts:
            by_tier, main = {sentence.tier: main, **by_tier}, None
        cells = [*by_tier.values(), *self.words.times(sentence)]
        running = " ".join(main.value.split()) if main else ""
        phrase = Phrase(self.words.words(sentence, running), start=sentence.start, end=sentence.end)
        if not any(word.morphs for word in phrase.words):
            misfits: list[Misfit] = []
            phrase.words = self._with_lines(phrase.words, running, cells, misfits)
            self.words.add_misfits(misfits, by_tier)
        if running and (fitted := self._fitted(phrase.words, running, sentence)) is not None:
            phrase.words = fitted
        elif main:
            phrase.items.add("trs" if main.role.code == "trs" else "txn", running, main.role.lang)
        speaker = self.speakers.get(sentence.tier, self._structure.speaker(sentence.tier))
        if speaker and not any(cell.role.code == "sp" for cell in cells):
            phrase.items.add(model.SPEAKER, speaker)
        for role, value, _ in cells:
            if role.code == "untimed":
                _drop_invented_times(phrase, value)
            elif role.code == "ti":
                self._text.items.add(role.type, value, role.lang)
            elif role.code != "aligned":
                phrase.items.add(
                    role.code if role.code in columns.ALIGNED else role.type, value, role.lang
                )
        if sentence.filler and not phrase.words:
            phrase.items.add(FILLER, sentence.filler)
        return phrase

    def _fitted(self, words: list[Word], running: str, sentence: Annotation) -> list[Word] | None:
        punctuation = self._text.punctuation
        if (fitted := fit(words, running, punctuation)) is not None:
            return fitted
        # Words that are only their morphs put together take the spelling of the text.
        listed = next((a.tier for a in sentence.walk() if a.tier in self._structure.words), None)
        if listed and declared_role(listed):
            return None
        tokens = split_words(running, punctuation)
        spelled = [token.form for token in tokens if not token.is_punctuation]
        lexical = [word for word in words if not word.is_punctuation]
        if len(spelled) != len(lexical) or any(w.local for w in words if w.is_punctuation):
            return None
        pairs = list(zip(lexical, spelled, strict=True))
        if listed and not all(w.form == form or columns.is_segmented(w) for w, form in pairs):
            return None
        return fit([replace(word, form=form) for word, form in pairs], running, punctuation)

    def _with_lines(
        self, listed: list[Word], running: str, cells: list[Cell], misfits: list[Misfit]
    ) -> list[Word]:
        """Return the words, annotated from the sentence's morph and gloss lines.

        The lines that fit the words are removed from `cells`, and the others added to `misfits`.
        """
        tokens = listed or split_words(running, self._text.punctuation)
        number = sum(not token.is_punctuation for token in tokens)
        lines = {c: columns.split(c, number) for c in cells if c.role.code in columns.ALIGNED}
        segmented = next((row for cell, row in lines.items() if cell.role.code == "m"), None)
        if segmented and not listed:
            words = [Word(columns.unsegmented(cell.value)) for cell in segmented]
            if not running:
                edges = self._text.punctuation.split_edges
                segmented[:] = [c._replace(value=edges(c.value)[1] or c.value) for c in segmented]
        else:
            words = [token for token in tokens if not token.is_punctuation]
        rows = []
        for cell, row in lines.items():
            if len(words) == 1 and len(row) > 1:
                row = [cell._replace(value=" ".join(cell.value.split()))]
            if len(row) == len(words):
                rows.append(row)
                cells.remove(cell)
            else:
                message = f"'{cell.value}' has {len(row)} words for {len(words)}; kept as it is"
                remedy = "Give each word one, with periods or tabs to join or divide them."
                misfits.append(Misfit(cell, "eaf-words", message, remedy))
        for word, *column in zip(words, *rows, strict=True):
            if self._structure.is_flat:
                # An export fills the gaps in a line with this.
                column = [cell for cell in column if cell.value != NO_GLOSS]
            if not (segmented or self._is_exported):
                column += columns.own_segmentation(word, column)
            misfits += columns.annotate(word, column)
        if segmented and not listed:
            return [token for word in words for token in split_marks(word, self._text.punctuation)]
        return tokens


def _drop_invented_times(phrase: Phrase, invented: str) -> None:
    """Remove the times that an export made up, unless they have been moved since."""
    start, _, end = invented.partition("-")
    sides = {"start": start.strip(), "end": end.strip()}
    times = {side: getattr(phrase, side) for side, written in sides.items() if written}
    if all(t is None or str(round(t * 1000)) == sides[side] for side, t in times.items()):
        for side in times:
            setattr(phrase, side, None)
