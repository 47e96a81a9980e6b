"""How two corpora differ, by sentence and entry, whatever their romanizations."""

from bisect import bisect_left
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import Literal, NamedTuple

from slfcorpus.corpus._alignment import with_replacements
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.lexicon import LINKS
from slfcorpus.corpus.records import read_value
from slfcorpus.corpus.text import _LAST_ID
from slfcorpus.interlinear._reconciling.lines import Line, Seen, pair_lines
from slfcorpus.interlinear.keys import GUESS, SPAN
from slfcorpus.interlinear.tiers import NONE, SPAN_LINE
from slfcorpus.store.blocks import Block

Kind = Literal["romanization", "language", "text", "sentence", "entry"]
Fields = dict[str, str]


class Difference(NamedTuple):
    """One thing that differs between two corpora.

    Attributes:
        lang: The language's ID, or None if `kind` is `romanization` or `language`.
        kind: `romanization`, `language`, `text`, `sentence` or `entry`.
        id: Its name, ID or form. For a sentence, its new location, or its old one if removed.
        change: `added`, `removed` or `changed`.
        old: The keys that differ, with their old values in Unicode.
        new: The keys that differ, with their new values in Unicode.
    """

    lang: str | None
    kind: Kind
    id: str
    change: Literal["added", "removed", "changed"]
    old: Fields
    new: Fields


def diff(old: Corpus, new: Corpus, items: Collection[str] | None = None) -> list[Difference]:
    """Return the list of `Difference`s between two corpora.

    Texts are paired by ID, and forms are compared in Unicode. With `items`, such as
    `["deu/txt/2"]`, sentences and entries are compared only within those items; romanizations,
    languages and tocs are always compared.
    """
    with old.reading(), new.reading():
        roms = [{name: dict(table) for name, table in each.roms.items()} for each in (old, new)]
        found = list(_compare(None, "romanization", *roms))
        langs = [{n: _fields(each.metadata.block) for n, each in c.items()} for c in (old, new)]
        found += _compare(None, "language", *langs)
        for name in dict.fromkeys([*old, *new]):
            found += _languages(
                name, old.get(name), new.get(name), lambda item: items is None or item in items
            )
        return found


def _languages(
    name: str, old: Language | None, new: Language | None, is_wanted: Callable[[str], bool]
) -> Iterator[Difference]:
    sides = (old, new)
    tocs = [{n: _fields(t.metadata.block) for n, t in (s.txt if s else {}).items()} for s in sides]
    yield from _compare(name, "text", *tocs)
    read_alike = old and new and old.romanization == new.romanization
    for text in dict.fromkeys([*tocs[0], *tocs[1]]):
        item = f"{name}/txt/{text}"
        if is_wanted(item) and not (
            read_alike and old and new and old.store.read(item) == new.store.read(item)
        ):
            yield from _sentences(name, text, *(_text(side, text) for side in sides))
    if is_wanted(f"{name}/lexicon"):
        yield from _compare(name, "entry", *map(_entries, sides))


def _entries(language: Language | None) -> dict[str, Fields]:
    entries: dict[str, Fields] = {}
    if language:
        for stored, block in language.lexicon.table().items():
            name = str(language.form(stored))
            entries[f"{name} ({stored})" if name in entries else name] = _fields(
                block, language, LINKS
            )
    return entries


def _text(language: Language | None, text: str) -> list[Fields]:
    if language is None or text not in language.txt:
        return []
    return [_fields(block, language, ("w", GUESS)) for block in language.txt[text].blocks()]


def _fields(block: Block, language: Language | None = None, forms: Collection[str] = ()) -> Fields:
    """Return a block's values in Unicode by key, joining those of a repeated key with ` | `."""
    fields: Fields = {}
    for key, stored in block:
        if key in ("id", _LAST_ID) or not stored:
            continue
        if language and key in forms:
            value = " ".join(f if f == NONE else language.form(f) for f in stored.split())
        elif language and key == SPAN and (span := SPAN_LINE.fullmatch(stored)):
            value = read_value(stored[: span.start(8)]) + language.form(span[8])
        else:
            value = read_value(stored)
        fields[key] = f"{fields[key]} | {value}" if key in fields else value
    return fields


def _difference(
    lang: str | None, kind: Kind, name: str, old: Fields | None, new: Fields | None
) -> Difference:
    if old is None or new is None:
        return Difference(
            lang, kind, name, "added" if old is None else "removed", old or {}, new or {}
        )
    was = {key: value for key, value in old.items() if new.get(key) != value}
    now = {key: value for key, value in new.items() if old.get(key) != value}
    return Difference(lang, kind, name, "changed", was, now)


def _compare(
    lang: str | None, kind: Kind, old: Mapping[str, Fields], new: Mapping[str, Fields]
) -> Iterator[Difference]:
    for name in dict.fromkeys([*old, *new]):
        if old.get(name) != new.get(name):
            yield _difference(lang, kind, name, old.get(name), new.get(name))


def pair_up(old: list[Fields], new: list[Fields]) -> Iterator[tuple[int | None, int | None]]:
    """Yield the (old, new) positions of corresponding sentences, with None for a missing side.

    Both lists stay in order, so a sentence that was moved is missing on each side once.
    """
    return _in_step(_longest_in_order(_sources(old, new)), len(old), len(new))


def _sources(old: list[Fields], new: list[Fields]) -> dict[int, int]:
    """Return, for the position of each new sentence that has one, that of its old version."""
    olds, news = (
        [Line(Block(each.items()), list(map(Seen, each.get("w", "").split()))) for each in side]
        for side in (old, new)
    )
    # Nothing is merged here, so a sentence that was retyped in its place can count as changed.
    sources = with_replacements(pair_lines(olds, news), len(news))
    return {now: was for now, was in enumerate(sources) if was is not None}


def _longest_in_order(sources: dict[int, int]) -> dict[int, int]:
    """Return as many pairs as can be had without any two crossing."""
    ends: list[int] = []
    before: dict[int, int | None] = {}
    for now in sorted(sources):
        length = bisect_left(ends, sources[now], key=sources.__getitem__)
        before[now] = ends[length - 1] if length else None
        ends[length : length + 1] = [now]
    found, last = {}, ends[-1] if ends else None
    while last is not None:
        found[last], last = sources[last], before[last]
    return found


def _in_step(
    sources: dict[int, int], olds: int, news: int
) -> Iterator[tuple[int | None, int | None]]:
    """Yield the pairs in the new order, each unpaired old one after the one that it followed."""
    paired = set(sources.values())
    for now in range(-1, news):
        was = sources.get(now) if now >= 0 else -1
        yield from [(was, now)] if now >= 0 else []
        while was is not None and (was := was + 1) < olds and was not in paired:
            yield was, None


def _sentences(lang: str, text: str, old: list[Fields], new: list[Fields]) -> Iterator[Difference]:
    for before, after in pair_up(old, new):
        was, now = None if before is None else old[before], None if after is None else new[after]
        if was != now:
            number = (before or 0) if after is None else after
            yield _difference(lang, "sentence", f"{text}.{number + 1}", was, now)
