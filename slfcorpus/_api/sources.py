"""What the functions have in common: a `source`, and the arguments that narrow it."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager

from slfcorpus._api.selection import Source, members, named, owner
from slfcorpus.corpus._arguments import expect
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.sentence import Sentence
from slfcorpus.corpus.text import Text
from slfcorpus.errors import ArgumentError, ArgumentTypeError
from slfcorpus.search.scope import Scope

Member = Language | Text | Sentence
Names = str | Iterable[str]
Metadata = Mapping[str, str] | None


def chosen(source: Source, lang: str | None, where: Names = ()) -> list[Member]:
    """Return the members of a source, or its texts and sentences that `where` names.

    A name is looked for in every language, and must be in one at least.
    """
    expect(lang, "lang", str, type(None))
    found, names = members(source, lang), strings(where, "texts")
    if not names or not found:
        return found
    if not all(isinstance(each, Language) for each in found):
        raise ArgumentError(f"`source` holds texts, so none can be named, as '{names[0]}' is")
    languages = list(map(owner, found))
    Scope([name.partition(".")[0] for name in names]).check(languages)
    pairs = ((each, n) for each in languages for n in names if n.partition(".")[0] in each.txt)
    return [member for language, name in pairs for member in named(language, name)]


def corpus_of(found: list[Member]) -> Corpus:
    """Return the one corpus that these are in."""
    corpora = {owner(each).corpus.path: owner(each).corpus for each in found}
    if len(corpora) != 1:
        count = "several corpora" if corpora else "no language"
        raise ArgumentError(f"`source` must be within one corpus, but it holds {count}")
    return next(iter(corpora.values()))


def strings(given: Iterable[str] | None, name: str) -> list[str]:
    """Return an argument that is one ID or name, or several, as a list."""
    is_one = isinstance(given, str | Text) or not isinstance(given, Iterable)
    found = [given] if is_one else list(given or ())
    for each in found:
        if isinstance(each, Text):
            raise ArgumentTypeError(f"`{name}` takes IDs", remedy="Give texts as the source.")
        expect(each, name, str, int, type(None))
    return [str(each) for each in found if each is not None]


def scope_of(texts: Names, speakers: Names, metadata: Metadata) -> Scope:
    expect(metadata, "metadata", Mapping, type(None))
    for pattern in (metadata or {}).values():
        expect(pattern, "metadata", str)
    return Scope(strings(texts, "texts"), strings(speakers, "speakers"), metadata)


@contextmanager
def narrowed(
    source: Source,
    lang: str | None,
    texts: Names,
    speakers: Names,
    metadata: Metadata,
    skip_judged: bool = False,
) -> Iterator[tuple[list[Language], Scope]]:
    """Yield a source's languages and the scope to search, and hold its corpora still meanwhile."""
    found, scope = chosen(source, lang), scope_of(texts, speakers, metadata)
    scope = scope._replace(skip_judged=skip_judged)
    languages = list(dict.fromkeys(map(owner, found)))
    with ExitStack() as held:
        for store in dict.fromkeys(language.store for language in languages):
            held.enter_context(store.reading())
        scope.check(languages)
        if all(isinstance(each, Language) for each in found):
            yield languages, scope
            return
        within = {language: Scope(scope.texts).text_ids(language) for language in languages}
        own = [t for t in whole_texts(found) if (ids := within[t.language]) is None or t.id in ids]
        yield list(dict.fromkeys(text.language for text in own)), scope._replace(texts=own)


def whole_texts(found: list[Member]) -> list[Text]:
    """Return every text of these languages, and these texts with their descendants."""
    texts: list[Text] = []
    for each in found:
        if isinstance(each, Sentence):
            raise ArgumentTypeError(f"`source` must hold whole texts, not {each!r:.60}")
        texts += each.txt.values() if isinstance(each, Language) else each.walk()
    return texts
