"""What the functions have in common: a `source`, and the arguments that narrow it."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager

from slfcorpus.corpus._arguments import expect
from slfcorpus.corpus._selection import Source, language_with, members, named, owner
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.corpus.text import Text
from slfcorpus.errors import ArgumentError
from slfcorpus.search.scope import Scope, _strings

Member = Language | Text | Sentence
Names = str | Iterable[str]
Metadata = Mapping[str, str] | None


def chosen(source: Source, lang: str | None, where: Names = ()) -> list[Member]:
    """Return the members of a source, or those of its texts and sentences that `where` names."""
    expect(lang, "lang", str, type(None))
    found, names = members(source, lang), _strings(where, "texts")
    if not names or not found:
        return found
    if not all(isinstance(each, Language) for each in found):
        raise ArgumentError(f"`source` holds texts, so none can be named, as '{names[0]}' is")
    only = owner(found[0]).id if len(found) == 1 else None
    language = language_with(corpus_of(found), only, names)
    if language not in found:
        raise owner(found[0]).toc.missing(names[0].partition(".")[0])
    return [each for name in names for each in named(language, name)]


def corpus_of(found: list[Member]) -> Corpus:
    """Return the one corpus that these are in."""
    corpora = {owner(each).corpus.path: owner(each).corpus for each in found}
    if len(corpora) != 1:
        count = "several corpora" if corpora else "no language"
        raise ArgumentError(f"`source` must be within one corpus, but it holds {count}")
    return next(iter(corpora.values()))


def scope_of(texts: Names, speakers: Names, metadata: Metadata) -> Scope:
    return Scope(_strings(texts, "texts"), _strings(speakers, "speakers"), metadata)


@contextmanager
def reading(source: Source, lang: str | None) -> Iterator[list[Member]]:
    """Yield the members of a source, and hold their corpora still meanwhile."""
    found = chosen(source, lang)
    with ExitStack() as held:
        for store in dict.fromkeys(owner(each).store for each in found):
            held.enter_context(store.reading())
        yield found
