"""Deciding which imported texts are new to a language, and storing those."""

import os
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Literal, NamedTuple

from slfcorpus.corpus.language import Language
from slfcorpus.interlinear.keys import IMPORT
from slfcorpus.interlinear.model import Text
from slfcorpus.interlinear.storing import Writer

Status = Literal["added", "replaced", "unchanged", "differs"]


class Outcome(NamedTuple):
    """What became of one text: `differs` means that it was left as it had been imported before."""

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
    """A file's name and its folder's."""
    return "/".join(Path(os.path.abspath(path)).parts[-2:]).encode(errors="replace").decode()


class Intake:
    """Takes one import's texts in batches, within its transaction."""

    def __init__(self, language: Language, replace: bool, as_new: bool) -> None:
        self._language, self._replace, self._as_new = language, replace, as_new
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
        """`to_come` has the origins of the files in later batches, whose texts are left to them."""
        by_digest = self._by_digest
        for each in incoming:
            self._claim(by_digest.get(each.origin["digest"], ""))
        plan: list[tuple[Incoming, str | None, Status]] = []
        for each in incoming:
            if each.origin["digest"] in by_digest:
                plan.append((each, None, "unchanged"))
            elif not self._as_new and (former := self._former_version(each, to_come)):
                self._claim(former)
                plan.append((each, former, "replaced" if self._replace else "differs"))
            else:
                plan.append((each, None, "added"))
            by_digest.setdefault(each.origin["digest"], plan[-1][1] or "")
        wanted = [each.text for each, _, status in plan if status in ("added", "replaced")]
        if self._writer:
            self._writer.expect(wanted)
        elif wanted:
            self._writer = Writer(self._language, wanted)
        for each, former, status in plan:
            digest = each.origin["digest"]
            if self._writer and status in ("added", "replaced"):
                by_digest[digest] = self._writer.store(each.text, former, each.origin)
            size = sum(len(text.phrases) for text in each.text.walk())
            lang, title = self._language.id, each.text.title
            yield Outcome(str(each.path), lang, by_digest[digest], title, size, status)

    def _claim(self, text: str) -> None:
        if text in self._names:
            del self._earlier[self._names.pop(text)][text]

    def _former_version(self, incoming: Incoming, to_come: Collection[str]) -> str | None:
        """The text from a file of the same name, and with the same folder or the same title."""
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
