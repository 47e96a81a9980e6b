"""Bringing in another corpus: as an addition to ours, or as another descendant of one base."""

import os
from collections import Counter
from contextlib import nullcontext
from typing import NamedTuple

from slfcorpus.corpus._arguments import expect
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.documents import _dump_sentences, tokens_of
from slfcorpus.corpus.graph import children_first
from slfcorpus.corpus.language import Language, parse_langs
from slfcorpus.corpus.media import MEDIA_KEYS
from slfcorpus.corpus.records import read_value
from slfcorpus.corpus.spelling import stored_forms
from slfcorpus.corpus.text import _LAST_ID, Text
from slfcorpus.corpus.toc import parse_toc
from slfcorpus.errors import ArgumentError, Problem, UsageError
from slfcorpus.formats.media_links import media_for
from slfcorpus.interlinear._reconciling.fields import TAKEN, Judge
from slfcorpus.interlinear._renaming import Renaming
from slfcorpus.interlinear.keys import IMPORT
from slfcorpus.maintain import _git
from slfcorpus.maintain._descendants.languages import merge_language, own_romanization
from slfcorpus.maintain.checks import check
from slfcorpus.maintain.comparing import _languages
from slfcorpus.maintain.entries import content
from slfcorpus.maintain.merging_entries import EntryMerger
from slfcorpus.store.blocks import Block
from slfcorpus.store.journal import digest
from slfcorpus.store.names import id_order


class MergedText(NamedTuple):
    """What `merge` did with one text of the other corpus.

    Attributes:
        lang: The ID of its language in this corpus.
        theirs: Its ID in the other corpus.
        ours: Its ID in this corpus.
        title: Its title, or None.
        added: False if this corpus already had the text.
    """

    lang: str
    theirs: str
    ours: str
    title: str | None
    added: bool

    @property
    def status(self) -> str:
        """`added`, `already there`, or `updated` if their changes to it were taken."""
        return "added" if self.added else "already there"


class _UpdatedText(MergedText):
    __slots__ = ()
    status = "updated"


class Merged(NamedTuple):
    """The result of `merge`.

    Attributes:
        texts: A `MergedText` for each text of the other corpus's merged languages.
        entries: The number of lexicon entries added.
        problems: Warnings about conflicts and files left out, and notes on what was taken.
    """

    texts: list[MergedText]
    entries: int
    problems: list[Problem]


def merge(
    corpus: Corpus,
    other: Corpus,
    lang: str | None = None,
    *,
    base: Corpus | None = None,
    prefer: str | None = None,
) -> Merged:
    """Bring `other` into `corpus` in one transaction, and return a `Merged`.

    With `base`, the corpus that both came from, what one side changed is taken, and what both
    changed is a conflict: ours stays, with theirs beside it, unless `prefer` says `"ours"` or
    `"theirs"`. With `prefer` alone, texts and entries are paired, and every difference is such a
    conflict. With neither, nothing is overwritten: a text that differs is added under a new ID,
    and an entry that conflicts as another sense. `lang` limits the merge to one language.
    """
    expect(base, "base", Corpus, type(None))
    if prefer not in (None, "ours", "theirs"):
        raise ArgumentError(f"`prefer` is {prefer!r}", remedy="Give 'ours' or 'theirs'.")
    for given in (other, base) if corpus.path.exists() else ():
        if (
            given is not None
            and given.store.directory
            and os.path.samefile(corpus.path, given.path)
        ):
            raise UsageError("a corpus cannot be merged with itself", str(corpus.path))
    texts: list[MergedText] = []
    problems: list[Problem] = []
    entries, judge = 0, Judge(problems, "the other corpus", prefer)
    with corpus.transaction(), other.reading(), nullcontext() if base is None else base.reading():
        for theirs in [other[lang]] if lang else other.values():
            if base is not None and _is_left_out(theirs, corpus, base, judge):
                continue
            ours, is_plain = _language(corpus, theirs), base is None and prefer is None
            before = len(ours.lexicon)
            if is_plain:
                texts += _add_language(ours, theirs, problems)
            else:
                was = None if base is None else base._language(theirs.id)
                texts += [
                    (_UpdatedText if own and each.is_updated else MergedText)(
                        ours.id, name, each.name, theirs.txt[name].title, not own
                    )
                    for each in merge_language(was, ours, theirs, judge, problems)
                    for _, own, name in [each.versions]
                    if name and not each.is_gone
                ]
            entries += max(len(ours.lexicon) - before, 0)
        for name in list(corpus):
            is_removed = not lang and name not in other
            if (
                base
                and name in base
                and is_removed
                and not _is_kept(corpus[name], base, "theirs", judge)
            ):
                del corpus[name]
        for each in check(other, lang) if other.store.directory or base is None else ():
            if each.code in ("stray-file", "conflict-copy", "unlisted-language"):
                message, remedy = f"left out: {each.message}", "Mend that corpus, and merge again."
                problems.append(each._replace(severity="warning", message=message, remedy=remedy))
        used = [each.romanization for each in other.values()]
        for name, table in other.roms.items():
            is_old = base is not None and base.roms.get(name) == table
            if not (lang or is_old) and table not in used:
                own_romanization(corpus, other, name)
    return Merged(texts, entries, problems)


def merge_git(corpus: Corpus, prefer: str | None = None) -> Merged:
    """Merge a corpus in which git has found conflicts, as `merge` does with a base.

    The three versions are those of git's commits. The result is staged, so that it is ready to
    commit; within a transaction or dry run it is not.
    """
    store, commits = corpus.store, _git.read_commits(corpus)
    is_nested = store._pending is not None
    with corpus.transaction():
        for name in commits.names:
            data = None if name.endswith("/index") else commits.ours.get(name)
            if (
                data is None
                or data != (store.read(name) or b"").replace(b"\r\n", b"\n")
                or not data
            ):
                store.write(name, data)
        base, theirs = (
            Corpus._of_items(each, corpus.path) for each in (commits.base, commits.theirs)
        )
        merged = merge(corpus, theirs, base=base, prefer=prefer)
        _git.check_nothing_is_lost(corpus, commits)
        names = {*commits.names, *store.changed, *(f"{name}/index" for name in corpus)}
    if not is_nested:
        _git.stage(corpus, names)
        message = f"the corpus is merged and staged; go on with `{commits.next_step}`"
        merged.problems.append(Problem("staged", "note", message))
    return merged


def _is_left_out(theirs: Language, corpus: Corpus, base: Corpus, judge: Judge) -> bool:
    """Return whether a language stays out because we removed it."""
    is_removed = theirs.id in base and theirs.id not in corpus
    return is_removed and not _is_kept(theirs, base, "ours", judge)


def _is_kept(language: Language, base: Corpus, remover: str, judge: Judge) -> bool:
    """Return whether a language that one side removed stays, since the other has changed it."""
    is_changed = any(_languages(language.id, base[language.id], language, bool))
    stays = is_changed and judge.keeps_removed(
        remover, ("is kept as far as it was changed", "goes")
    )
    if remover == "theirs" and not is_changed:
        judge.notes.append((TAKEN, f"removed, as in {judge.other}"))
    judge.report(f"the language {language.id}")
    return stays


def _add_language(ours: Language, theirs: Language, problems: list[Problem]) -> list[MergedText]:
    pairs = (p for p in theirs.metadata.block if p[0] not in ("rom", _LAST_ID) and p[1] != ours.id)
    problems += _add_metadata(ours, "langs", ours.id, Block(pairs), f"the language {ours.id}")
    lexicon, known = EntryMerger(ours, theirs, problems), _known_texts(ours)
    # A copy of our text is one even if a gloss of its words has been changed since.
    copies = {
        text.id: sentences
        for text in theirs.txt.simple()
        if _signature(text, sentences := _sentences(text, lexicon.by_name), []) in known
    }
    others = (text for text in theirs.txt.simple() if text.id not in copies)
    renaming = lexicon.merge(t for each in others for b in each.blocks() for t in tokens_of(b))
    ours.lexicon._take_formless(theirs.lexicon)
    contents = {n: copies.get(n) or _sentences(t, renaming) for n, t in theirs.txt.items()}
    return _merge_texts(ours, theirs, contents, known, problems)


def _language(corpus: Corpus, theirs: Language) -> Language:
    name = next((each for each in corpus if each.lower() == theirs.id.lower()), theirs.id)
    ours = corpus[name] if name in corpus else corpus.add(name, theirs.name)
    if theirs.romanization and "rom" not in ours.metadata and not any(stored_forms(ours)):
        ours.metadata["rom"] = own_romanization(corpus, theirs.corpus, theirs.metadata["rom"])
    return ours


def _add_metadata(ours: Language, item: str, name: str, theirs: Block, what: str) -> list[Problem]:
    """Copy the keys that our block lacks, and return a warning for each whose value differs."""
    parse = parse_langs if item == "langs" else parse_toc
    own = content(ours.store.load(item, parse).get(name, Block()))
    problems = []
    for key, value in content(theirs).items():
        if key not in own:
            ours.store.edit(item, parse).setdefault(name, Block()).put(key, value)
        elif read_value(own[key]) != read_value(value) and not key.startswith(IMPORT):
            message = f"{what} keeps its '{key}'; the other corpus has '{read_value(value)}'"
            problems.append(Problem("metadata", "warning", message, ours.store.label(item)))
    return problems


def _signature(text: Text, sentences: bytes | None, children: list[str]) -> object:
    """Return a value that equal texts share, from their sentences and children, else metadata."""
    if sentences or children:
        return digest(sentences), tuple(children)
    return frozenset(content(text.metadata.block).items())


def _sentences(text: Text, renaming: Renaming) -> bytes | None:
    if text.kind != "simple":
        return None
    return _dump_sentences(map(renaming.sentence, text.blocks()))


def _known_texts(ours: Language) -> dict[object, list[str]]:
    known: dict[object, list[str]] = {}
    for name, text in ours.txt.items():
        signature = _signature(text, _sentences(text, Renaming({})), ours.toc.children(name))
        known.setdefault(signature, []).append(name)
    return known


def _merge_texts(
    ours: Language,
    theirs: Language,
    contents: dict[str, bytes | None],
    known: dict[object, list[str]],
    problems: list[Problem],
) -> list[MergedText]:
    titles = Counter(text.title for text in ours.txt.values())
    sources = {entry.get(IMPORT + "digest"): name for name, entry in ours.toc.table().items()}
    names = sorted(theirs.toc.descendants(list(theirs.txt)), key=id_order)
    ids: dict[str, str] = {}
    for name in children_first(names, theirs.toc.children):
        children = [ids.get(child, "") for child in theirs.toc.children(name)]
        if same := known.get(_signature(theirs.txt[name], contents[name], children)):
            ids[name] = same.pop(same.index(name) if name in same else 0)
    new = [name for name in names if name not in ids]
    ids.update({name: str(n) for n, name in enumerate(new, int(ours.txt.next_id()))})
    for name in names:
        text = theirs.txt[name]
        block = Block(text.metadata.block)
        block.put("ch", " ".join(ids[child] for child in theirs.toc.children(name)))
        own = ours.toc.table().get(ids[name], Block())
        for key in MEDIA_KEYS:
            if own.get(key) != block.get(key):
                block.put(key, media_for(text, key, ours))
        if name in new:
            ours.store.edit(ours.toc.item, parse_toc).add(ids[name])
            ours.store.write(Text(ours, ids[name]).item, contents[name])
            twin = f"ours titled '{text.title}'" if text.title and titles[text.title] else None
            if (source := block.get(IMPORT + "digest")) and source in sources:
                twin = twin or f"our text {sources[source]}, from the same file"
            if twin:
                message = f"text {ids[name]} of {ours.id} differs from {twin}"
                remedy = (
                    "Both are kept. To have one, run `slf undo`, and merge with --base or --prefer."
                )
                problems.append(Problem("text-conflict", "warning", message, remedy=remedy))
        problems += _add_metadata(ours, ours.toc.item, ids[name], block, f"text {ids[name]}")
    return [MergedText(ours.id, n, ids[n], theirs.txt[n].title, n in new) for n in names]
