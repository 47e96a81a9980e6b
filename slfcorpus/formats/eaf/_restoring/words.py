"""Changing a sentence's words, in the way that the file writes them."""

from dataclasses import replace

from slfcorpus.corpus._alignment import letter_pairs, sources_of, with_replacements
from slfcorpus.corpus._pairing import Pairing
from slfcorpus.formats._tokens import head_of
from slfcorpus.formats.eaf._restoring import typed
from slfcorpus.formats.eaf._restoring.cells import Cells, put
from slfcorpus.formats.eaf._restoring.comparing import word_facts
from slfcorpus.formats.eaf._restoring.levels import MORPH, SENTENCE, WORD, Levels
from slfcorpus.formats.eaf._restoring.morphs import is_for_morphs, patch_morphs
from slfcorpus.formats.eaf._restoring.slots import span
from slfcorpus.formats.eaf.columns import ALIGNED, is_segmented, unsegmented
from slfcorpus.formats.eaf.evidence import _INNER_BOUNDARY
from slfcorpus.formats.eaf.morphs import with_edges
from slfcorpus.formats.eaf.reading import Reading
from slfcorpus.formats.eaf.roles import LOCAL, Role, declared_role
from slfcorpus.formats.eaf.schedule import Stretch
from slfcorpus.formats.eaf.tiers import SUBDIVISION, TIME_SUBDIVISION, Annotation, Tier
from slfcorpus.formats.eaf.writing import (
    _ON_FORMS,
    _is_bare,
    _listed,
    _particulars,
    _roles,
    _spans,
    _tokens,
)
from slfcorpus.interlinear.leipzig import annotated, segmented
from slfcorpus.interlinear.model import LITERAL, Items, Morph, Phrase, Word, split_words

_NO_WORD = Word("")
# The tokens of one annotation on the word tier, and the annotation if there is one already
_Group = tuple[Annotation | None, list[Word]]


def _paired(old: list[Word], new: list[Word]) -> list[tuple[Word, Word]]:
    """Return each new token after the old one that it is a version of, or after an empty word."""
    pairing = Pairing(old, new).by(lambda w: w.start and (w.start, w.form), lambda w: w.form)
    pairing.by_likeness(lambda word: letter_pairs(word.form), 0.75, 0.25)
    pairing.untwist(lambda word: (word.form, word.start))
    found = (_NO_WORD if n is None else old[n] for n in with_replacements(pairing, len(new)))
    pairs = zip(found, new, strict=True)
    return [(a if a.is_punctuation == b.is_punctuation else _NO_WORD, b) for a, b in pairs]


def _with_morph(word: Word) -> Word:
    """Return a word that has no morphs as its own only morph."""
    own = [Morph(word.form, word.items)]
    return word if word.morphs else replace(word, morphs=own, items=Items())


class WordPatcher:
    def __init__(self, reading: Reading, levels: Levels) -> None:
        self._levels, self._editor = levels, levels.editor
        self._punctuation = reading.text.punctuation
        # Sentence tiers with lines of morphs or glosses, and word tiers with forms like `ev-e`
        self._lined, self._segmented = set[Tier](), set[Tier]()
        for unit, kind in levels.units.items():
            analyses = {t for t in unit.walk() if levels.roles.get(t, Role("")).code in ALIGNED}
            if not analyses or not analyses <= set(levels.level(unit)):
                continue
            if kind == SENTENCE:
                self._lined.add(unit)
            elif not declared_role(unit) and any(map(_INNER_BOUNDARY.search, unit.values)):
                self._segmented.add(unit)

    def lines(self, unit: Tier, phrase: Phrase) -> Cells:
        """Return the lines of morphs and glosses, if the file types them under its sentences."""
        words = phrase.lexical_words if unit in self._lined else []
        lines = typed.lines(words, bool(self._levels.find(unit, Role("m"))))
        if words and self._is_only_morphs(unit):
            return [(Role("m"), typed.running(phrase)), *(c for c in lines if c[0] != Role("m"))]
        return lines

    def _is_only_morphs(self, unit: Tier) -> bool:
        """Return whether a line of morphs is all the transcription that the sentences have."""
        has_text = unit in self._levels.texts or self._levels.find(unit, Role("txn"))
        return unit in self._lined and not has_text and bool(self._levels.find(unit, Role("m")))

    def patch(self, sentence: Annotation, old: Phrase, new: Phrase, is_running: bool) -> None:
        """`is_running` says that the sentence's own tier has its words and punctuation."""
        levels, unit = self._levels, sentence.tier
        tier, morphs = levels.parts_tier(unit, WORD), levels.parts_tier(unit, MORPH)
        shown = typed.beyond_lines if unit in self._lined else replace
        if not (is_running or tier) and self._is_only_morphs(unit):
            is_running = all(w.form == unsegmented(segmented(w) or w.form) for w in new.words)
        is_plain = is_running and all(_is_bare(shown(word)) for word in new.words)
        is_plain &= _tokens(split_words(new.text, self._punctuation)) == _tokens(new.words)
        if morphs and not tier:
            if not is_plain or any(each.value for each in levels.on(sentence, morphs)):
                pairs = _paired(old.lexical_words, new.lexical_words)
                patch_morphs(levels, sentence, morphs, [(a, _with_morph(b)) for a, b in pairs])
            return
        # A sentence that was not divided into words stays so, and a new one is like the others.
        is_divided = any(map(levels.origin, old.words)) if old.words else tier and tier.values
        if not is_divided and (is_plain or not new.words):
            return
        tier = tier or levels.add_tier(unit, Role("w"), SUBDIVISION)
        groups = self._groups(old, new, is_running)
        parts = levels.divide(sentence, tier, [origin for origin, _ in groups])
        is_aligned = tier.aligned or self._align(sentence, [head_of(g) for _, g in groups])
        for part, (_, tokens) in zip(parts, groups, strict=True):
            before = [word for word in old.words if levels.origin(word) is part] or [_NO_WORD]
            was, now = shown(head_of(before)), shown(head_of(tokens))
            # A word that was at the edge must not take the sentence's time along to another place.
            is_loose = tier.constraint == TIME_SUBDIVISION and len(old.words) != len(new.words)
            if is_loose or (tier.aligned and (now.start, now.end) != (None, None)):
                self._editor.set_times(part, now.start, now.end)
            times = {Role("start"): now.start, Role("end"): now.end}
            cells = [(role, repr(t)) for role, t in times.items() if t is not None]
            put(levels, part, [(role, "") for role in times], [] if is_aligned else cells)
            written = Phrase(before).text, Phrase(tokens).text
            if written[0] != written[1] or word_facts(was) != word_facts(now):
                self._word(part, was, self._shaped(tier, now), written, is_running)

    def _groups(self, old: Phrase, new: Phrase, is_running: bool) -> list[_Group]:
        """Group the tokens. A mark is listed if it was, or if the running text lacks it."""
        needed = set(map(id, _listed(new, self._punctuation) if is_running else new.words))
        lexical = set(map(self._levels.origin, old.lexical_words))
        groups: list[_Group] = []
        only_marks = False
        for was, token in _paired(old.words, new.words):
            origin = self._levels.origin(was)
            if not origin and id(token) not in needed:
                continue
            own, tokens = groups[-1] if groups else (None, [])
            was_joined = origin and origin is own and all(map(_is_bare, [*tokens, token]))
            clings = token.is_punctuation and _is_bare(token) and (not origin or origin in lexical)
            origin = None if clings else origin
            if was_joined or (tokens and token.space_before is False and (clings or only_marks)):
                groups[-1], only_marks = (own or origin, [*tokens, token]), only_marks and clings
            else:
                groups.append((origin, [token]))
                only_marks = clings
        return groups

    def _align(self, sentence: Annotation, words: list[Word]) -> bool:
        """Put the words on an export's `aligned` tier, if there is one and their times allow it."""
        tier = next(iter(self._levels.find(sentence.tier, Role("aligned"))), None)
        if not tier:
            return False
        start, end = (round(seconds * 1000) for seconds in span(sentence))
        words = words if _spans(words, Stretch(start, end, "")) else []
        found = self._levels.on(sentence, tier)
        sources = sources_of([each.value for each in found], [word.form for word in words])
        parts = self._levels.divide(
            sentence, tier, [None if n is None else found[n] for n in sources]
        )
        for part, word in zip(parts, words, strict=True):
            self._editor.set_value(part, word.form)
            self._editor.set_times(part, word.start, word.end)
        return bool(words)

    def _is_typed(self, tier: Tier) -> bool:
        """Return whether a word's morphs are typed into one annotation under it."""
        return not self._levels.parts_tier(tier, MORPH) and bool(self._levels.find(tier, Role("m")))

    def _shaped(self, tier: Tier, word: Word) -> Word:
        """Return a word of one morph with its glosses on the level that has tiers for them."""
        morphs = self._levels.parts_tier(tier, MORPH)
        on_words = any(self._levels.find(tier, role) for role in typed.glossings([word]))
        if morphs and word.items and not on_words:
            return _with_morph(word)
        is_simple = [morph.form for morph in word.morphs] == [word.form] and not word.items
        if is_simple and on_words and not (self._is_typed(tier) or (morphs and morphs.values)):
            return replace(word, morphs=[], items=word.morphs[0].items)
        return word

    def _word(
        self, part: Annotation, old: Word, new: Word, written: tuple[str, str], is_running: bool
    ) -> None:
        levels, tier = self._levels, part.tier
        morphs, is_typed = levels.parts_tier(tier, MORPH), self._is_typed(tier)

        def divided(word: Word, form: str) -> tuple[Cells, Word]:
            """Return the cells of the word's own level, and what is left for the morph tier."""
            below = Items(
                i for i in word.local if morphs and is_for_morphs(levels, morphs, i, old, new)
            )
            cells = list(_roles((i for i in word.local if i not in below), {LITERAL: "wlt"}, LOCAL))
            line = segmented(word) or ""
            if word.morphs and is_typed:
                return [
                    (Role("w"), form),
                    (Role("m"), line),
                    *typed.under_word(word),
                    *cells,
                ], _NO_WORD
            can_divide = tier in self._segmented and (is_running or is_segmented(word))
            if can_divide and word.morphs[1:] and annotated(word):
                # A mark that is written against such a word is read as part of a morph.
                form = line if is_running else form.replace(word.form, line, 1)
                return [(Role("w"), form), *typed.under_word(word), *cells], _NO_WORD
            cells += _particulars(word, with_edges(word), self._punctuation) if word.form else ()
            cells += [(Role("w"), form), *_roles(word.items, _ON_FORMS)]
            return cells, replace(word, local=below)

        (was, before), (now, after) = divided(old, written[0]), divided(new, written[1])
        put(levels, part, was, now)
        if before.morphs or after.morphs:
            morphs = morphs or levels.add_tier(tier, Role("m"), SUBDIVISION)
            patch_morphs(levels, part, morphs, [(before, after)])
