"""Queries in CQL, the language of Corpus Workbench, Sketch Engine and BlackLab."""

from collections.abc import Sequence

from slfcorpus.corpus.language import Language
from slfcorpus.search.concordance import Concordance, Order, gather
from slfcorpus.search.cql.parsing import parse
from slfcorpus.search.matching import matches
from slfcorpus.search.scope import EVERYTHING, Scope


def query(
    languages: Sequence[Language],
    cql: str,
    *,
    scope: Scope = EVERYTHING,
    sort: Order | str = Order.loc,
    limit: int | None = None,
) -> Concordance:
    """Find a CQL pattern: in each sentence, the longest match from each word where one begins."""
    pattern = parse(cql)
    return gather(languages, lambda each: (matches(each, pattern, scope), []), scope, sort, limit)
