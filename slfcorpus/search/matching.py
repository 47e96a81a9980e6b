"""Finding a pattern: narrow by the index, then match the sentences that are left."""

from collections.abc import Callable, Iterator
from functools import cache

from slfcorpus.corpus.concordance import Hit, Stretch, sentences_at
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.errors import LimitError
from slfcorpus.interlinear._analyser import AS_UNGLOSSED, Analyser, stored_form, tokens_in
from slfcorpus.interlinear._analysis import Analysis
from slfcorpus.interlinear.leipzig import unmarked
from slfcorpus.search import patterns as p
from slfcorpus.search.affixes import _parts_typed, affix_uses, words_with
from slfcorpus.search.attributes import _Finder, _own_values, _values
from slfcorpus.search.collation import form_test
from slfcorpus.search.scope import Scope
from slfcorpus.search.values import literal_of, value_test

_FEW_SENTENCES = 300
_MOST_STEPS = 2_000_000


def matches(language: Language, pattern: p.Pattern, scope: Scope) -> Iterator[Hit]:
    tester = _Tester(language)
    written = tester.sentences(pattern)
    locations = None if written is None else language.index.in_order(written)
    for sentence in sentences_at(language, locations, scope.text_ids(language)):
        if scope.admits(language, sentence.location.text, sentence.block):
            yield from _Matcher(tester, sentence).hits(pattern)


class _Tester:
    """Tests on one language's words."""

    def __init__(self, language: Language) -> None:
        self._language, self._finder = language, _Finder(language)
        self._analyse = Analyser.of(language).analyse
        self._results: dict[tuple[int, str], bool] = {}
        self._literal = cache(self._literal_of)
        self._affixed = cache(self._affixed_words)
        self._value_test = cache(self._value_test_of)

    def _literal_of(self, test: p.Has) -> str | None:
        """Return the one value that the test matches, reading keystrokes; None for a pattern."""
        value = None if test.flags else literal_of(test.pattern)
        if not value or test.attribute in ("gloss", "cat") or self._language.spellings(value):
            return value
        forms = self._language.spellings(self._language.orthography.read_sense(value))
        return self._language.form(forms[0]) if forms else value

    def _affixed_words(self, test: p.Has) -> set[str] | None:
        """Return the words that may have the affix, if the test is for one typed with its marks."""
        literal = self._literal(test) if test.attribute == "morph" else None
        if not literal or (uses := affix_uses(self._language, literal)) is None:
            return None
        unpaired = self._finder.annotated_with("morph", unmarked(literal))
        return words_with(self._language, uses) | unpaired

    def _value_test_of(self, test: p.Has) -> Callable[[str], bool]:
        if (literal := self._literal(test)) is not None:
            return literal.__eq__
        any_case, any_diacritics = "c" in test.flags, "d" in test.flags
        # Glosses are in another language, which has no dotless i.
        if test.attribute in ("gloss", "cat") and not any_diacritics:
            return cache(value_test(test.pattern, any_case))
        return cache(form_test(self._language, test.pattern, any_case, any_diacritics))

    def passes(self, test: p.Test, token: str) -> bool:
        if (key := (id(test), token)) not in self._results:
            self._results[key] = self._holds(test, token)
        return self._results[key]

    def _holds(self, test: p.Test, token: str, part: Analysis | None = None) -> bool:
        match test:
            case p.OneOf(forms, relation):
                return stored_form(token) in forms and bool(relation(token))
            case p.Has("word"):
                return self._value_test(test)(self._language.form(stored_form(token)).text)
            case p.Has("morph") if self._affixed(test) is not None:
                found = _parts_typed(self._analyse(token), self._literal(test) or "")
                return part in found if part else bool(found)
            case p.Has(attribute) if part:
                return any(map(self._value_test(test), _own_values(part, attribute)))
            case p.Has(attribute):
                return any(map(self._value_test(test), _values(self._analyse(token), attribute)))
            case p.Not(inner):
                return not self._holds(inner, token, part)
            case p.All(tests):
                return all(self._holds(each, token, part) for each in tests)
            case p.Some(tests):
                return any(self._holds(each, token, part) for each in tests)
            case p.SameMorph(inner):
                word = self._analyse(token)
                return any(self._holds(inner, token, each) for each in word.parts or [word])

    def _may_pass(self, test: p.Test, stored: str) -> bool:
        as_stored = any(self.passes(test, token) for token in (stored, stored + AS_UNGLOSSED))
        return as_stored or self._finder.is_annotated(stored)

    def _is_slow(self, node: p.Test | p.Pattern) -> bool:
        """Return whether finding the forms that can pass means testing the whole vocabulary."""
        match node:
            case p.Has():
                return self._literal(node) is None
            case p.Token(inner) | p.SameMorph(inner) | p.Repeat(inner):
                return self._is_slow(inner)
            case p.All(nodes) | p.Series(nodes):
                return all(map(self._is_slow, nodes))
            case p.Some(nodes) | p.Either(nodes):
                return any(map(self._is_slow, nodes))
        return not isinstance(node, p.OneOf)

    def _forms(self, test: p.Test) -> set[str] | None:
        """Return stored forms that include all that can pass; None if any form can."""
        match test:
            case p.OneOf(forms):
                return set(forms)
            case p.Has(attribute) if (literal := self._literal(test)) is not None:
                return self._affixed(test) or self._finder.forms_with(attribute, literal)
            case p.Has(attribute):
                return self._finder.forms_where(attribute, self._value_test(test))
            case p.SameMorph(inner):
                return self._forms(inner)
            case p.Some(tests):
                return _union(map(self._forms, tests))
            case p.All(tests):
                found = map(self._forms, sorted(tests, key=self._is_slow))
                return next((forms for forms in found if forms is not None), None)
        return None

    def sentences(self, pattern: p.Pattern) -> set[str] | None:
        """Return locations that include all that can match; None if any sentence can."""
        match pattern:
            case p.Token(test) if (forms := self._forms(test)) is not None:
                passing = (form for form in forms if self._may_pass(test, form))
                return self._language.index.written_locations(passing)
            case p.Repeat(inner, least) if least:
                return self.sentences(inner)
            case p.Either(choices):
                return _union(map(self.sentences, choices))
            case p.Series(parts):
                found = None
                for part in sorted(parts, key=self._is_slow):
                    if found is not None and len(found) <= _FEW_SENTENCES and self._is_slow(part):
                        break
                    if (own := self.sentences(part)) is not None:
                        found = own if found is None else found & own
                return found
        return None


def _union(sets: Iterator[set[str] | None]) -> set[str] | None:
    found: set[str] = set()
    for each in sets:
        if each is None:
            return None
        found |= each
    return found


class _Matcher:
    """Matches patterns in one sentence. A set of places between words is held as an int's bits."""

    def __init__(self, tester: _Tester, sentence: Sentence) -> None:
        self._tester, self._sentence = tester, sentence
        self._positions = [i for i, token in enumerate(sentence) if not token.is_punctuation]
        tokens = tokens_in(sentence.block)
        self._words = [tokens[i] for i in self._positions]
        self._passing: dict[int, int] = {}
        self._steps = 0

    def hits(self, pattern: p.Pattern) -> Iterator[Hit]:
        if not self._ends(pattern, (1 << len(self._words)) - 1):
            return
        for start, position in enumerate(self._positions):
            end = self._ends(pattern, 1 << start).bit_length() - 1
            if end > start:
                yield Stretch(self._sentence, position, self._positions[end - 1] + 1)

    def _ends(self, pattern: p.Pattern, starts: int) -> int:
        """Return the places where the pattern can end, if it begins at one of `starts`."""
        self._steps += 1
        if self._steps > _MOST_STEPS:
            message = f"the query takes too long on {self._sentence.location}, and was stopped"
            raise LimitError(message, remedy="Use fewer repeats within repeats.")
        if not starts:
            return 0
        match pattern:
            case p.Token(test):
                if id(test) not in self._passing:
                    words = enumerate(self._words)
                    passes = self._tester.passes
                    self._passing[id(test)] = sum(1 << i for i, w in words if passes(test, w))
                return (starts & self._passing[id(test)]) << 1
            case p.Edge(is_end):
                return starts & (1 << len(self._words) * is_end)
            case p.Series(parts):
                for part in parts:
                    starts = self._ends(part, starts)
                return starts
            case p.Either(choices):
                ends = 0
                for choice in choices:
                    ends |= self._ends(choice, starts)
                return ends
            case p.Repeat(inner, least, most):
                # More turns than there are words can only add turns that match nothing.
                turns = len(self._words) + 1
                for _ in range(min(least, turns)):
                    starts = self._ends(inner, starts)
                ends = starts
                for _ in range(turns if most is None else min(most - least, turns)):
                    if not (starts := self._ends(inner, starts) & ~ends):
                        break
                    ends |= starts
                return ends
