"""Deciding which imported texts are new to a language, and storing those."""

import os
from collections import Counter
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Literal, NamedTuple

from slfcorpus.corpus.language import Language
from slfcorpus.errors import Problem
from slfcorpus.interlinear.keys import IMPORT
from slfcorpus.interlinear.model import Text
from slfcorpus.interlinear.parts import WITHIN
from slfcorpus.interlinear.storing import Writer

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


def _is_stored(former: str | None, status: Status) -> bool:
    return status in ("added", "replaced") or (status == "unchanged" and bool(former))


class Intake:
    """Stores the texts of one import in a language, in batches, within one transaction."""

    def __init__(
        self, language: Language, replace: bool, as_new: bool, problems: list[Problem]
    ) -> None:
        self._language, self._replace, self._as_new = language, replace, as_new
        self._problems = problems
        self._parts = Counter(block.get(WITHIN) for block in language.toc.table().values())
        self._writer: Writer | None = None
        self._by_digest: dict[str | None, str] = {}
        # By file name, the earlier texts that no incoming one has claimed: their origin and title.
        self._earlier: dict[str, dict[str, tuple[str, str | None]]] = {}
        self._names: dict[str, str] = {}
        for name, entry in language.toc.items():
            file = entry.get(IMPORT + "file", "")
            self._by_digest[entry.get(IMPORT + "digest")] = name
            self._names[name] = file.rpartition("/")[2]
            self._earlier.setdefault(self._names[name], {})[name] = file, entry.get("ti")

    def store(self, incoming: list[Incoming], to_come: Collection[str]) -> Iterator[Outcome]:
        """Store one batch, and yield an `Outcome` for each text.

        `to_come` has the origins of the files in later batches. Texts imported earlier from those
        files are not matched with this batch.
        """
        by_digest = self._by_digest
        for each in incoming:
            self._claim(by_digest.get(each.origin["digest"], ""))
        plan: list[tuple[Incoming, str | None, Status]] = []
        for each in incoming:
            if (digest := each.origin["digest"]) in by_digest:
                lacks = self._lacks_parts(each, by_digest[digest])
                plan.append((each, by_digest[digest] if lacks else None, "unchanged"))
            elif not self._as_new and (former := self._former_version(each, to_come)):
                self._claim(former)
                plan.append((each, former, "replaced" if self._replace else "differs"))
            else:
                plan.append((each, None, "added"))
            by_digest.setdefault(digest, plan[-1][1] or "")
        wanted = [each.text for each, former, status in plan if _is_stored(former, status)]
        if self._writer:
            self._writer.expect(wanted)
        elif wanted:
            self._writer = Writer(self._language, wanted)
        for each, former, status in plan:
            digest = each.origin["digest"]
            parts = []
            if self._writer and _is_stored(former, status):
                by_digest[digest] = self._writer.store(each.text, former, each.origin)
                self._name_gone(each, self._writer.gone)
                parts = list(self._parts_written(each, self._writer.written)) if former else []
            size = sum(len(text.phrases) for text in each.text.walk())
            lang, title = self._language.id, each.text.title
            yield from parts or [
                Outcome(str(each.path), lang, by_digest[digest], title, size, status)
            ]

    def _lacks_parts(self, incoming: Incoming, name: str) -> bool:
        """Whether some of an aggregate's texts have been removed since it was imported."""
        digest, wanted = incoming.origin["digest"], sum(1 for _ in incoming.text.walk()) - 1
        there = self._parts[digest]
        self._parts[digest] = wanted
        # Children that are not marked with their source cannot be counted.
        return bool(name and there < wanted and (there or not self._language.toc.children(name)))

    def _name_gone(self, incoming: Incoming, names: list[str]) -> None:
        for name in names:
            message = f"text {name} of {self._language.id} is no longer in this file; it is kept"
            file, remedy = str(incoming.path), "If it is not wanted, use `slf text remove`."
            self._problems.append(Problem("gone", "warning", message, file, None, remedy))

    def _parts_written(self, incoming: Incoming, written: dict[str, bool]) -> Iterator[Outcome]:
        """Yield an `Outcome` for each text added or replaced in an existing aggregate."""
        lang = self._language.id
        for name, is_new in written.items():
            if (text := self._language.txt[name]).kind == "simple":
                status: Status = "added" if is_new else "replaced"
                yield Outcome(str(incoming.path), lang, name, text.title, len(text), status)

    def _claim(self, text: str) -> None:
        if text in self._names:
            del self._earlier[self._names.pop(text)][text]

    def _former_version(self, incoming: Incoming, to_come: Collection[str]) -> str | None:
        """Return the ID of this text's earlier import, or None.

        That is a text from a file of the same name, with the same folder or the same title.
        """
        file, title = incoming.origin["file"], incoming.text.title
        ranked = [
            (own_file == file, bool(title) and own_title == title, name)
            for name, (own_file, own_title) in self._earlier.get(
                file.rpartition("/")[2], {}
            ).items()
            if own_file == file or own_file not in to_come
        ]
        best = max(ranked, key=lambda each: each[:2], default=(False, False, None))
        return best[2] if any(best[:2]) else None
