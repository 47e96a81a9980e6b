"""Bringing in another corpus. Nothing of ours is overwritten, and nothing is brought in twice."""

import os
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.documents import BLANK, tokens_of
from slfcorpus.corpus.graph import children_first
from slfcorpus.corpus.language import Language, parse_langs
from slfcorpus.corpus.media import MEDIA_KEYS
from slfcorpus.corpus.records import read_value
from slfcorpus.corpus.spelling import free_name, stored_forms
from slfcorpus.corpus.text import Text
from slfcorpus.corpus.toc import parse_toc
from slfcorpus.errors import Problem, UsageError
from slfcorpus.formats.media_links import rebased
from slfcorpus.interlinear._renaming import Renaming
from slfcorpus.interlinear.keys import IMPORT
from slfcorpus.maintain.checks import check
from slfcorpus.maintain.entries import content
from slfcorpus.maintain.merging_entries import EntryMerger
from slfcorpus.store import blocks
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


class Merged(NamedTuple):
    """The result of `merge`.

    Attributes:
        texts: A `MergedText` for each text of the other corpus's merged languages.
        entries: The number of lexicon entries added.
        problems: Warnings about conflicts, and about files that were left out.
    """

    texts: list[MergedText]
    entries: int
    problems: list[Problem]


def merge(corpus: Corpus, other: Corpus, lang: str | None = None) -> Merged:
    """Add the texts and entries of `other` to `corpus` in one transaction, and return a `Merged`.

    `lang` limits this to one language. Nothing is overwritten or added twice. New texts get new
    IDs, and an entry that conflicts with one in `corpus` is added as another sense.
    """
    if corpus.path.exists() and os.path.samefile(corpus.path, other.path):
        raise UsageError("a corpus cannot be merged with itself", str(corpus.path))
    texts: list[MergedText] = []
    problems: list[Problem] = []
    entries = 0
    with corpus.transaction(), other.reading():
        for theirs in [other[lang]] if lang else other.values():
            ours = _language(corpus, theirs, problems)
            entries -= len(ours.lexicon)
            lexicon = EntryMerger(ours, theirs, problems)
            known = _known_texts(ours)
            # A copy of our text is one even if a gloss of its words has been changed since.
            copies = {
                text.id: sentences
                for text in theirs.txt.simple()
                if _signature(text, sentences := _sentences(text, lexicon.by_name), []) in known
            }
            others = (text for text in theirs.txt.simple() if text.id not in copies)
            renaming = lexicon.merge(
                t for each in others for b in each.blocks() for t in tokens_of(b)
            )
            entries += len(ours.lexicon)
            contents = {n: copies.get(n) or _sentences(t, renaming) for n, t in theirs.txt.items()}
            texts += _merge_texts(ours, theirs, contents, known, problems)
        for each in check(other, lang):
            if each.code in ("stray-file", "conflict-copy", "unlisted-language"):
                message, remedy = f"left out: {each.message}", "Mend that corpus, and merge again."
                problems.append(each._replace(severity="warning", message=message, remedy=remedy))
        used = [each.romanization for each in other.values()]
        for name, table in other.roms.items():
            if not lang and table not in used:
                _romanization(corpus, other, name)
    return Merged(texts, entries, problems)


def _romanization(corpus: Corpus, other: Corpus, name: str) -> str:
    """Return our name for the other corpus's romanization, copying it if we lack it."""
    names = sorted(corpus.roms, key=lambda each: each != name)
    same = next((each for each in names if corpus.roms[each] == other.roms[name]), None)
    if same is None:
        same = free_name(corpus.roms, name.removesuffix(".rom"))
        corpus.store.write(f"roms/{same}", other.store.read(other.roms.item(name) or ""))
    return same


def _language(corpus: Corpus, theirs: Language, problems: list[Problem]) -> Language:
    name = next((each for each in corpus if each.lower() == theirs.id.lower()), theirs.id)
    ours = corpus[name] if name in corpus else corpus.add(name, theirs.name)
    if theirs.romanization and "rom" not in ours.metadata and not any(stored_forms(ours)):
        ours.metadata["rom"] = _romanization(corpus, theirs.corpus, theirs.metadata["rom"])
    block = Block(pair for pair in theirs.metadata.block if pair[0] != "rom" and pair[1] != name)
    problems += _add_metadata(ours, "langs", name, block, f"the language {name}")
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
    filled = (Block(pair for pair in block if pair[1]) for block in text.blocks())
    return blocks.dump(renaming.sentence(block) or BLANK for block in filled)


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
            media = text.media(key) if own.get(key) != block.get(key) else None
            if media and (moved := rebased(media, _folder(theirs), _folder(ours))) != media:
                block.put(key, moved.stored())
        if name in new:
            ours.store.edit(ours.toc.item, parse_toc).add(ids[name])
            ours.store.write(Text(ours, ids[name]).item, contents[name])
            twin = f"ours titled '{text.title}'" if text.title and titles[text.title] else None
            if (source := block.get(IMPORT + "digest")) and source in sources:
                twin = twin or f"our text {sources[source]}, from the same file"
            if twin:
                message = f"text {ids[name]} of {ours.id} differs from {twin}"
                remedy = "Both are kept; `slf diff` shows how they differ."
                problems.append(Problem("text-conflict", "warning", message, remedy=remedy))
        problems += _add_metadata(ours, ours.toc.item, ids[name], block, f"text {ids[name]}")
    return [MergedText(ours.id, n, ids[n], theirs.txt[n].title, n in new) for n in names]


def _folder(language: Language) -> Path:
    return Path(os.path.abspath(language.corpus.path)).parent
