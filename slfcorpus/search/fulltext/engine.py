"""The full-text index and its queries. No other module imports Whoosh.

Words are indexed as they are written, each with its language: `en:dogs`. Stemming happens at query
time, by expanding a word to all indexed words with the same stem, so that prefix and typo searches
can match whole words too.
"""

import math
import re
import warnings
from array import array
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Self

from slfcorpus.errors import UsageError
from slfcorpus.search.fulltext.documents import FIELDS

with warnings.catch_warnings():
    # Where Whoosh has not been compiled beforehand, newer Pythons find fault with its source.
    warnings.simplefilter("ignore", SyntaxWarning)
    from whoosh import fields, formats, index, qparser
    from whoosh import query as q
    from whoosh.codec import whoosh3

_FIELD_NAMES = {**{name: name for name in FIELDS}, "tln": "translation", "gl": "gloss"}
_WEIGHTS = {"gloss": 0.5}
_K1, _B, _USUAL_LENGTH = 1.2, 0.75, 10


class Wanted(NamedTuple):
    """A word of a query, as it was typed. `distance` allows that many typos."""

    text: str
    is_pattern: bool = False
    distance: int = 0


# For each of the words in what was typed, the terms that it stands for.
Widen = Callable[[Wanted], list[list[str]]]
# Whether the document at a location has, in a field, one of each of these at most so far apart.
HasPhrase = Callable[[str, str, list[set[str]], int], bool]


def snowball(language: str) -> Callable[[str], str]:
    from whoosh.lang.snowball import classes

    stem = classes[language]().stem

    def safely(word: str) -> str:
        # Whoosh's stemmers fail on some short words and foreign letters.
        try:
            return str(stem(word)) or word
        except (IndexError, NameError, TypeError, UnicodeError):
            return word

    return safely


class _Counted(fields.FieldType):  # type: ignore[misc]
    """A field whose value is a list of terms, weighted by BM25 with a fixed average length."""

    def __init__(self) -> None:
        super().__init__(formats.Existence(), None)

    def index(self, terms: list[str]) -> list[tuple[bytes, int, float, bytes]]:
        damping = _K1 * (1 - _B + _B * len(terms) / _USUAL_LENGTH)
        return [
            (term.encode(), count, count * (_K1 + 1) / (count + damping), b"")
            for term, count in Counter(terms).items()
        ]


class _Codec(whoosh3.W3Codec):  # type: ignore[misc]
    length_stats = False


class _Pool:
    """Groups postings in memory as they are added. Whoosh's own pool sorts them all on disk."""

    def __init__(self) -> None:
        self._terms: dict[tuple[str, bytes], array[float]] = defaultdict(lambda: array("d"))

    def add(self, posting: tuple[str, bytes, int, float, bytes]) -> None:
        self._terms[posting[:2]].extend(posting[2:4])

    def iter_postings(self) -> Iterator[tuple[str, bytes, int, float, bytes]]:
        for field, term in sorted(self._terms):
            numbers = iter(self._terms.pop((field, term)))
            for document, weight in zip(numbers, numbers, strict=True):
                yield field, term, int(document), weight, b""

    def cleanup(self) -> None:
        self._terms.clear()


def _schema() -> Any:
    return fields.Schema(loc=fields.STORED(), **{name: _Counted() for name in ("text", *FIELDS)})


def distance(one: str, other: str) -> int:
    """Return the edit distance: how many letters must be added, dropped, changed or swapped."""
    from whoosh.support.levenshtein import damerau_levenshtein

    return int(damerau_levenshtein(one, other))


class Writer:
    """A context manager that changes or creates an index, and commits when its block ends."""

    def __init__(self, folder: Path, is_new: bool) -> None:
        opened = index.create_in(folder, _schema()) if is_new else index.open_dir(folder)
        self._writer = opened.writer(codec=_Codec(compression=0))
        self._writer.pool = _Pool()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: object, *_: object) -> None:
        self._writer.cancel() if error else self._writer.commit()

    def remove(self, text: str) -> None:
        self._writer.delete_by_term("text", text)

    def add(self, loc: str, terms: Mapping[str, list[str]]) -> None:
        self._writer.add_document(text=[loc.partition(".")[0]], loc=loc, **terms)


def parse(typed: str) -> Any:
    """Return the parsed query. Raise `UsageError` if it is malformed or Whoosh would misread it."""
    if typed.count('"') % 2 or typed.count("(") != typed.count(")"):
        raise UsageError("a quotation mark or bracket is never closed", remedy="Close it.")
    unreadable = UsageError(
        "cannot read this search", remedy="Put words on both sides of AND and OR, and after NOT."
    )
    if re.search(r"^\s*(AND|OR)\s|\s(AND|OR|NOT)\s*$", typed):
        raise unreadable
    plugins = [
        qparser.WhitespacePlugin(),
        qparser.FieldsPlugin(
            expr=rf"(?<!\w)(?P<text>{'|'.join(_FIELD_NAMES)}):", remove_unknown=False
        ),
        qparser.WildcardPlugin(),
        qparser.PhrasePlugin(),
        qparser.GroupPlugin(),
        qparser.OperatorsPlugin(
            AndMaybe=None, Require=None, Not=r"(^|(?<=[\s(:]))(NOT(?=\s)|-(?=\S))"
        ),
        qparser.FuzzyTermPlugin(),
    ]
    try:
        return qparser.QueryParser("any", None, plugins=plugins).parse(typed, normalize=False)
    except (
        qparser.QueryParserError,
        AssertionError,
        AttributeError,
        LookupError,
        RecursionError,
        ValueError,
    ):
        raise unreadable from None


def search(
    folder: Path,
    parsed: Any,
    widen: Widen,
    has_phrase: HasPhrase,
    within: Sequence[str],
    limit: int | None,
    marked: set[tuple[str, str]],
) -> Iterator[tuple[str, float]]:
    """Yield the location and score of each match, best first.

    The (field, term) pairs to highlight are added to `marked`.
    """
    with index.open_dir(folder).searcher() as searcher:
        scores = _Evaluation(searcher, widen, has_phrase, within).scores(parsed, marked) or {}
        for number in sorted(scores, key=lambda number: (-scores[number], number))[:limit]:
            yield searcher.stored_fields(number)["loc"], scores[number]


Scores = dict[int, float]


class _Evaluation:
    """Scores the documents that match a parsed query.

    Whoosh only looks up single terms. They are combined here, since one word may stand for
    thousands.
    """

    def __init__(
        self, searcher: Any, widen: Widen, has_phrase: HasPhrase, within: Sequence[str]
    ) -> None:
        self._has_phrase = has_phrase
        self._searcher, self._widen, self._within = searcher, widen, within

    def scores(self, node: Any, marked: set[tuple[str, str]]) -> Scores | None:
        """Return the matching documents' scores, or None if this part of the query has no word."""
        if isinstance(node, q.Not):
            unwanted = self.scores(node.query, set())
            every = self._searcher.reader().all_doc_ids()
            return None if unwanted is None else {n: 0.0 for n in every if n not in unwanted}
        if isinstance(node, q.AndNot):
            node = q.And([node.a, q.Not(node.b)])
        if isinstance(node, q.Or):
            return _either([s for each in node if (s := self.scores(each, marked)) is not None])
        if isinstance(node, q.And):
            return self._all(list(node), marked)
        if isinstance(node, q.Phrase):
            return self._words(node.fieldname, Wanted(" ".join(node.words)), node.slop, marked)
        if isinstance(node, q.Term | q.Prefix | q.Wildcard | q.FuzzyTerm):
            is_pattern = isinstance(node, q.Prefix | q.Wildcard)
            text = node.text + "*" * (type(node) is q.Prefix)
            wanted = Wanted(text, is_pattern, getattr(node, "maxdist", 0))
            return self._words(node.fieldname, wanted, 1, marked)
        return None

    def _all(self, nodes: list[Any], marked: set[tuple[str, str]]) -> Scores | None:
        found = None
        for node in sorted(nodes, key=lambda node: isinstance(node, q.Not)):
            if found is not None and isinstance(node, q.Not):
                unwanted = self.scores(node.query, set()) or {}
                found = {n: score for n, score in found.items() if n not in unwanted}
            elif (own := self.scores(node, marked)) is not None:
                found = own if found is None else {n: found[n] + own[n] for n in found if n in own}
        return found

    def _words(
        self, name: str, wanted: Wanted, slop: int, marked: set[tuple[str, str]]
    ) -> Scores | None:
        choices = self._widen(wanted)
        if not choices:
            return None
        names = [_FIELD_NAMES[name]] if name in _FIELD_NAMES else self._within
        marked.update((field, term) for field in names for terms in choices for term in terms)
        return _either([self._phrase(field, choices, slop) for field in names])

    def _phrase(self, field: str, choices: list[list[str]], slop: int) -> Scores:
        scores, *others = (self._postings(field, terms) for terms in choices)
        for own in others:
            scores = {n: scores[n] + own[n] for n in scores if n in own}
        if not others:
            return scores
        sets, stored = list(map(set, choices)), self._searcher.stored_fields
        return {
            n: scores[n]
            for n in sorted(scores)
            if self._has_phrase(stored(n)["loc"], field, sets, slop)
        }

    def _postings(self, field: str, terms: list[str]) -> Scores:
        weights: Scores = {}
        for searcher, offset in self._searcher.leaf_searchers():
            reader = searcher.reader()
            for term in terms:
                matcher = reader.postings(field, term.encode()) if (field, term) in reader else None
                while matcher and matcher.is_active():
                    number = matcher.id() + offset
                    weights[number] = weights.get(number, 0) + matcher.weight()
                    matcher.next()
        rarity = math.log(
            1 + (self._searcher.doc_count() - len(weights) + 0.5) / (len(weights) + 0.5)
        )
        return {n: weight * rarity * _WEIGHTS.get(field, 1) for n, weight in weights.items()}


def _either(found: list[Scores]) -> Scores | None:
    total: Scores = {}
    for scores in found:
        for number, score in scores.items():
            total[number] = total.get(number, 0) + score
    return total if found else None
