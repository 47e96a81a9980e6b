"""Queries in CQL, the language of Corpus Workbench, Sketch Engine and BlackLab."""

from slfcorpus.corpus._arguments import expect
from slfcorpus.corpus._selection import Source
from slfcorpus.search.concordance import Concordance, Order, gather
from slfcorpus.search.cql.parsing import parse
from slfcorpus.search.matching import matches
from slfcorpus.search.scope import EVERYTHING, Scope


def query(
    languages: Source,
    cql: str,
    *,
    scope: Scope = EVERYTHING,
    sort: Order | str = Order.loc,
    limit: int | None = None,
) -> Concordance:
    """Find a CQL pattern: in each sentence, the longest match from each word where one begins."""
    expect(cql, "cql", str)
    pattern = parse(cql)
    return gather(languages, lambda at, own: (matches(at, pattern, own), []), scope, sort, limit)
