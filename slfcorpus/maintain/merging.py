"""Bringing in another corpus. Nothing of ours is overwritten, and nothing is brought in twice."""

import os
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.documents import BLANK, Table
from slfcorpus.corpus.graph import children_first
from slfcorpus.corpus.language import Language, parse_langs
from slfcorpus.corpus.lexicon import LINKS, parse_lexicon
from slfcorpus.corpus.media import MEDIA_KEYS
from slfcorpus.corpus.records import read_value
from slfcorpus.corpus.spelling import free_name, stored_forms
from slfcorpus.corpus.text import Text
from slfcorpus.corpus.toc import parse_toc
from slfcorpus.errors import CycleError, Problem, UsageError
from slfcorpus.formats.media_links import rebased
from slfcorpus.interlinear.keys import IMPORT
from slfcorpus.maintain.entries import absorb, check_links, content, disagreements
from slfcorpus.maintain.rewriting import Renaming
from slfcorpus.maintain.spelling import Speller, split_designator
from slfcorpus.store import blocks
from slfcorpus.store.blocks import Block
from slfcorpus.store.journal import digest
from slfcorpus.store.names import id_order


class MergedText(NamedTuple):
    """A text of the other corpus, and its ID here. It is not `added` if it was here already."""

    lang: str
    theirs: str
    ours: str
    title: str | None
    added: bool


class Merged(NamedTuple):
    texts: list[MergedText]
    entries: int
    problems: list[Problem]


def merge(corpus: Corpus, other: Corpus, lang: str | None = None) -> Merged:
    """Add the other corpus's languages, or one of them. `entries` counts those that were added."""
    if corpus.path.exists() and os.path.samefile(corpus.path, other.path):
        raise UsageError("a corpus cannot be merged with itself", str(corpus.path))
    texts: list[MergedText] = []
    problems: list[Problem] = []
    entries = 0
    with corpus.transaction(), other.reading():
        for theirs in [other[lang]] if lang else other.values():
            ours = _language(corpus, theirs, problems)
            entries -= len(ours.lexicon)
            renaming = _Entries(ours, theirs, problems).merge()
            entries += len(ours.lexicon)
            texts += _merge_texts(ours, theirs, renaming, problems)
        used = [each.romanization for each in other.values()]
        for name, table in other.roms.items():
            if not lang and table not in used:
                _romanization(corpus, other, name)
    return Merged(texts, entries, problems)


def _romanization(corpus: Corpus, other: Corpus, name: str) -> str:
    """Our name for their romanization, which is copied if we lack it."""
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
    """Take the keys that our block lacks, and report those that it has otherwise."""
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


class _Entries:
    """Gives each of their forms one of ours, parts before wholes, adding the entries we lack."""

    def __init__(self, ours: Language, theirs: Language, problems: list[Problem]) -> None:
        self._ours, self._theirs, self._problems = ours, theirs, problems
        forms = theirs.forms(dict.fromkeys(stored_forms(theirs)))
        self._speller = Speller(ours, (form.text for form in forms))
        self._written = {form.stored: self._speller.spell(form.text) for form in forms}
        self._forms = dict(self._written)
        self._table: Table = ours.lexicon.table()
        self._senses: dict[str, list[str]] = {}
        for name in self._table:
            self._senses.setdefault(ours.lexicon.orthographic(name) or name, []).append(name)

    def merge(self) -> Renaming:
        lexicon, renaming = self._theirs.lexicon, Renaming(self._forms)
        table = lexicon.table()
        check_links(self._theirs, table)
        for name in children_first(
            sorted(table, key=lambda name: bool(table[name].get("of"))),
            lambda name: lexicon.links(name, "pp") + lexicon.links(name, "cf"),
        ):
            if name in table:
                self._forms[name] = self._place(name, renaming.entry(table[name]))
        return renaming

    def _place(self, name: str, entry: Block) -> str:
        written, is_sense = self._written[name], bool(entry.get("of"))
        designator = split_designator(name)[1] if is_sense else ""
        ours = sorted(self._senses.get(written, []), key=lambda n: n != written + designator)
        wanted = self._as_sense(entry)
        for each in ours:
            if content(self._table[each]) in (content(entry), content(wanted)):
                return each
        own = self._table.get(written + designator)
        if own is not None and not disagreements(own, entry):
            if content(entry).keys() <= content(own).keys():
                return written + designator
            if content(own).keys() <= content(entry).keys() and self._fits(own, entry):
                absorb(self._editable()[written + designator], entry)
                return written + designator
        if own is None and not is_sense and self._fits(Block([("id", written)]), entry):
            return self._add(written, written, entry)
        sense = self._add(self._speller.new_sense(written, designator), written, wanted)
        if own is not None or not is_sense:
            read = self._ours.orthography.read_sense
            message = f"the two entries for '{read(written + designator)}' differ; "
            self._problems.append(
                Problem(
                    "entry-conflict",
                    "warning",
                    message + f"theirs is now '{read(sense)}'",
                    self._theirs.store.label(self._theirs.lexicon.item),
                    self._theirs.lexicon.table()[name].line,
                    "If they are one, use `slf lex merge`.",
                )
            )
        return sense

    def _as_sense(self, entry: Block) -> Block:
        """A sense cannot be a variant, so its canonical form is only noted."""
        return Block(("x.cf" if key == "cf" else key, value) for key, value in entry)

    def _fits(self, own: Block, entry: Block) -> bool:
        """Whether our entry can take these links without one leading back to it."""
        name = own.get("id") or ""
        self._editable()
        try:
            for key in set(LINKS) - {"of"}:
                self._ours.lexicon.follow([name], key, {name: entry})
        except CycleError:
            return False
        return True

    def _editable(self) -> Table:
        self._table = self._ours.store.edit(self._ours.lexicon.item, parse_lexicon)
        return self._table

    def _add(self, name: str, written: str, entry: Block) -> str:
        self._editable().add(
            name, [("of", written)] * (name != written) + [*content(entry).items()]
        )
        self._senses.setdefault(written, []).append(name)
        return name


def _signature(text: Text, sentences: bytes | None, children: list[str]) -> object:
    """What makes two texts the same: their sentences, their children, or else their metadata."""
    if sentences or children:
        return digest(sentences), tuple(children)
    return frozenset(content(text.metadata.block).items())


def _sentences(text: Text, renaming: Renaming) -> bytes | None:
    if text.kind != "simple":
        return None
    filled = (Block(pair for pair in block if pair[1]) for block in text.blocks())
    return blocks.dump(renaming.sentence(block) or BLANK for block in filled)


def _merge_texts(
    ours: Language, theirs: Language, renaming: Renaming, problems: list[Problem]
) -> list[MergedText]:
    known: dict[object, list[str]] = {}
    for name, text in ours.txt.items():
        signature = _signature(text, _sentences(text, Renaming({})), ours.toc.children(name))
        known.setdefault(signature, []).append(name)
    titles = Counter(text.title for text in ours.txt.values())
    names = sorted(theirs.toc.descendants(list(theirs.txt)), key=id_order)
    contents = {name: _sentences(theirs.txt[name], renaming) for name in names}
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
            if text.title and titles[text.title]:
                message = f"text {ids[name]} of {ours.id} differs from ours titled '{text.title}'"
                remedy = "Both are kept; `slf diff` shows how they differ."
                problems.append(Problem("text-conflict", "warning", message, remedy=remedy))
        problems += _add_metadata(ours, ours.toc.item, ids[name], block, f"text {ids[name]}")
    return [MergedText(ours.id, n, ids[n], theirs.txt[n].title, n in new) for n in names]


def _folder(language: Language) -> Path:
    return Path(os.path.abspath(language.corpus.path)).parent
