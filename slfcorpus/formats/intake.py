"""Deciding which imported texts are new to a language, and storing those."""

import os
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path
from typing import Literal, NamedTuple

from slfcorpus.corpus.language import Language
from slfcorpus.errors import Problem
from slfcorpus.formats import _returning
from slfcorpus.formats._identifying import Identities, Original
from slfcorpus.formats.flextext._exchange import forget_supplied
from slfcorpus.interlinear import keys
from slfcorpus.interlinear._bases import (
    Arrival,
    back_key,
    last_of_series,
    parts_key,
    remember,
    returns,
)
from slfcorpus.interlinear._digests import text_digest
from slfcorpus.interlinear._writing import TextWriter
from slfcorpus.interlinear.model import Text
from slfcorpus.interlinear.parts import Parts
from slfcorpus.store import _held
from slfcorpus.store._kept import Kept
from slfcorpus.store.blocks import Block
from slfcorpus.store.journal import digest

Status = Literal["added", "replaced", "unchanged", "differs"]


class Outcome(NamedTuple):
    """What an import did with one text.

    Attributes:
        file: The file that it came from.
        lang: The ID of its language.
        text: Its ID in the corpus.
        title: Its title, or None.
        sentences: Its number of sentences.
        status: `added`, `replaced`, `unchanged` or `differs`. The last means that the file has
            changed since an earlier import, and the stored text was left as it was.
    """

    file: str
    lang: str
    text: str
    title: str | None
    sentences: int
    status: Status


class Incoming(NamedTuple):
    text: Text
    path: Path
    origin: dict[str, str]


def origin_name(path: Path) -> str:
    """Return the last two parts of a file's absolute path: `folder/name`."""
    return "/".join(Path(os.path.abspath(path)).parts[-2:]).encode(errors="replace").decode()


@dataclass
class _Step:
    """What is to become of a text: `name` is its ID, and `original` what it is an export of.

    `copies` has the texts that it would update if it were allowed to.
    """

    incoming: Incoming
    status: Status = "added"
    name: str | None = None
    is_stored: bool = True
    original: Original | None = None
    written: dict[str, bool] = field(default_factory=dict)
    copies: list[str] = field(default_factory=list)


class Intake:
    """Stores the texts of one import in a language, in batches, within one transaction."""

    def __init__(
        self, language: Language, replace: bool, as_new: bool, problems: list[Problem]
    ) -> None:
        self._language, self._replace, self._as_new = language, replace, as_new
        self._problems, self._identities = problems, Identities(language)
        toc = language.toc.table()
        self._parts = Counter(block.get(keys.WITHIN) for block in toc.values())
        self._by_digest = {block.get(keys.DIGEST): name for name, block in toc.items()}
        self._writer: TextWriter | None = None

    def store(self, incoming: list[Incoming], to_come: Collection[str]) -> Iterator[Outcome]:
        """Store one batch, and yield an `Outcome` for each text.

        `to_come` has the origins of the files in later batches. Texts imported earlier from those
        files are not matched with this batch.
        """
        for each in incoming:
            self._identities.claim(self._by_digest.get(each.origin["digest"], ""))
        to_come = {*to_come, *(origin_name(each.path) for each in incoming)}
        files = groupby(incoming, lambda each: each.path)
        steps = [step for _, own in files for step in self._steps(list(own), to_come)]
        wanted = [step.incoming.text for step in steps if step.is_stored]
        if self._writer:
            self._writer.expect(wanted)
        elif wanted:
            self._writer = TextWriter(self._language, wanted, self._problems)
        if self._writer:
            for step in (step for step in steps if step.is_stored):
                self._plan(step, self._writer)
            self._writer.flush()
        for step in steps:
            yield from self._outcomes(step)

    def _finish(self) -> None:
        if self._writer:
            self._writer.finish()
        _returning.prune(self._language)

    def _steps(self, incoming: list[Incoming], to_come: Collection[str]) -> list[_Step]:
        """Decide about the texts of one file."""
        steps, open_ = list[_Step](), list[_Step]()
        for each in incoming:
            copies: list[str] = []
            returned = list(self._returned(each, copies))
            steps += returned
            if _take_out(each.text, [step.incoming.text for step in returned]):
                continue
            steps.append(step := _Step(each, copies=copies))
            if (digest := each.origin["digest"]) in self._by_digest:
                step.status, step.name = "unchanged", self._by_digest[digest]
                self._leave_out_removed(step)
                step.is_stored = self._lacks_parts(each, step.name)
                remember(self._language, step.name, each.text, str(each.path))
            else:
                self._by_digest[digest] = ""
                open_ += [] if self._as_new else [step]
        if len(incoming) > 1:
            for each in incoming:
                each.origin["content"] = text_digest(each.text)
        texts, origin = [step.incoming.text for step in open_], incoming[0].origin
        path = incoming[0].path
        found = self._identities.versions(texts, path, origin["file"], to_come) if open_ else {}
        for position, step in enumerate(open_):
            text, path, own = step.incoming
            step.name = found.get(position)
            if self._replace and not step.name and len(incoming) == 1:
                step.name = self._identities.renamed(text, path, own["format"], to_come)
            if step.name and self._entry(step.name).get(keys.CONTENT) == own.get("content", ""):
                step.status, step.is_stored = "unchanged", False
                remember(self._language, step.name, text, str(path))
            elif step.name:
                step.status = "replaced" if self._replace else "differs"
                step.is_stored = self._replace
            self._leave_out_removed(step)
        return steps

    def _leave_out_removed(self, step: _Step) -> None:
        """With `replace`, take out of an aggregate the unchanged texts that were removed here."""
        (whole, path, origin), language = step.incoming, self._language
        texts = [text for text in whole.walk() if whole.children and not text.children]
        if not texts:
            return
        kept, former = (
            Kept(language.store, language.id),
            self._entry(step.name or "").get(keys.DIGEST),
        )
        digests, had = (
            list(map(text_digest, texts)),
            (kept.get(parts_key(former)) or b"").decode(errors="replace"),
        )
        kept.put(parts_key(origin["digest"]), " ".join(digests).encode())
        if self._replace and 0 < self._parts[former] < len(had.split()):
            parts = Parts(language, whole, [former], [])
            removed = [
                t for t, d in zip(texts, digests, strict=True) if d in had and not parts.former(t)
            ]
            for text in removed if len(removed) < len(texts) else ():
                _take_out(whole, [text])
                message = f"left out the text '{text.title or ''}', which was removed here"
                remedy = "To have it back, import without --replace."
                self._problems.append(Problem("kept", "note", message, str(path), None, remedy))

    def _returned(self, incoming: Incoming, copies: list[str]) -> Iterator[_Step]:
        """Yield a step for each text that updates one from another file, or has done so."""
        whole, path, origin = incoming
        for text in [each for each in whole.walk() if not each.children]:
            stamp = _returning.take_stamp(text)
            original = (
                self._identities.by_stamp(text, stamp, origin["format"], path) if stamp else None
            )
            if original is None:
                original = self._identities.by_guid(text, origin["file"], origin["digest"])
            if original is None:
                if stamp and origin["digest"] not in self._by_digest:
                    self._name_resembling(text, path)
                continue
            entry = self._entry(original.name)
            is_done = origin["digest"] in returns(entry)
            if is_done or self._replace:
                kept, series = (
                    Kept(self._language.store, self._language.id),
                    _series(original, origin),
                )
                if not (original.is_blind or last_of_series(kept, original.name, entry, series)):
                    is_done |= text == original.export or entry.get(keys.CONTENT) == text_digest(
                        text
                    )
                status: Status = "unchanged" if is_done else "replaced"
                own = Incoming(text, path, origin)
                # In a clone, such a file is stored again for the copy that this keeps.
                is_unkept = (
                    origin["digest"] in returns(entry)
                    and back_key(original.name, origin["digest"]) not in kept
                )
                if origin["format"] == _returning.FLEX:
                    forget_supplied(text, original.export, self._language.txt[original.name])
                yield _Step(own, status, original.name, is_unkept or not is_done, original)
            else:
                copies.append(original.name)

    def _name_resembling(self, text: Text, path: Path) -> None:
        """Warn of an export whose text is not found, but may have had another ID then."""
        if not self._as_new and (name := self._identities.resembling(text)):
            message = (
                f"this export is much like text {name} of {self._language.id}, but nothing shows "
                "that it was made of that text"
            )
            remedy = "If it was, run `slf undo`, import it where it was exported, and merge again."
            self._problems.append(Problem("copy", "warning", message, str(path), None, remedy))

    def _entry(self, name: str) -> Block:
        return self._language.toc.table().get(name, Block())

    def _plan(self, step: _Step, writer: TextWriter) -> None:
        (text, path, origin), former = step.incoming, step.name
        if step.original:
            name, export, is_blind, _ = step.original
            if export and origin["format"] == _returning.FLEX:
                _returning.untag([text, export], self._language.txt[name])
            if export and (dropped := _returning.leave_aside_dropped(export, text)):
                message = f"text {name} keeps what this file has none of: {', '.join(dropped)}"
                self._problems.append(Problem("not-returned", "note", message, str(path)))
            if export and not is_blind and (rest := _returning.leave_aside_rest(export, text)):
                message = (
                    f"this file is only a part of text {name}, whose other {rest} sentences stay"
                )
                remedy = "If they were meant to go, remove them with `slf edit`."
                self._problems.append(Problem("part", "warning", message, str(path), None, remedy))
            own = Block([(keys.IMPORT + "format", origin["format"]), (keys.BACK, origin["digest"])])
            series = _series(step.original, origin)
            content = digest(_held.read(path)) or ""
            writer.take_back(
                Arrival(name, text, own, str(path), False, [], export, is_blind, series, content)
            )
            return
        step.name = self._by_digest[origin["digest"]] = writer.plan(text, former, origin, str(path))
        step.written = writer.written if former else {}
        for name in step.copies if step.status == "added" else ():
            message = f"this is a version of text {name} of {self._language.id}, and was added"
            remedy = "To update that text instead, run `slf undo` and import with --replace."
            self._problems.append(Problem("copy", "warning", message, str(path), None, remedy))
        for name in writer.gone:
            message = f"text {name} of {self._language.id} is no longer in this file; it is kept"
            remedy = "If it is not wanted, use `slf text remove`."
            self._problems.append(Problem("gone", "warning", message, str(path), None, remedy))

    def _lacks_parts(self, incoming: Incoming, name: str) -> bool:
        """Whether some of an aggregate's texts have been removed since it was imported."""
        digest, wanted = incoming.origin["digest"], sum(1 for _ in incoming.text.walk()) - 1
        there = self._parts[digest]
        self._parts[digest] = wanted
        # Children that are not marked with their source cannot be counted.
        return bool(name and there < wanted and (there or not self._language.toc.children(name)))

    def _outcomes(self, step: _Step) -> Iterator[Outcome]:
        """Yield an `Outcome` for a text, or for each that was stored in an existing aggregate."""
        (whole, path, origin), lang = step.incoming, self._language.id
        texts = [self._language.txt[name] for name in step.written]
        for text in (texts := [text for text in texts if text.kind == "simple"]):
            status: Status = "added" if step.written[text.id] else "replaced"
            yield Outcome(str(path), lang, text.id, text.title, len(text), status)
        if not texts:
            name = step.name or self._by_digest[origin["digest"]]
            size = sum(len(text.phrases) for text in whole.walk())
            yield Outcome(str(path), lang, name, whole.title, size, step.status)


def _series(original: Original, origin: dict[str, str]) -> str:
    """Return what the versions of one edited export share. A FieldWorks project is one series."""
    return f"{original.stamp} {origin['file']}" if original.stamp else ""


def _take_out(whole: Text, texts: list[Text]) -> bool:
    """Remove texts from an aggregate, and return whether nothing is left of it."""
    if not texts or not whole.children:
        return any(text is whole for text in texts)
    whole.children = [child for child in whole.children if not _take_out(child, texts)]
    return not whole.children
