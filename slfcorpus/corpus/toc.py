"""The table of contents: each text's metadata."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from slfcorpus.corpus.documents import TOC_KEYS, Table
from slfcorpus.corpus.graph import children_first, descend, heights
from slfcorpus.corpus.media import MEDIA_KEYS, Media
from slfcorpus.corpus.records import Record, stored_value
from slfcorpus.errors import ConflictError, CycleError, FormatError, NotFoundError
from slfcorpus.store._faults import go_past, is_tolerant
from slfcorpus.store.blocks import Block
from slfcorpus.store.limits import MAX_DEPTH, check_depth
from slfcorpus.store.names import is_text_id

if TYPE_CHECKING:
    from slfcorpus.corpus.language import Language


def parse_toc(data: bytes, file: str) -> Table:
    return Table(data, file, TOC_KEYS, is_text_id)


def read_media(block: Block, key: str, file: str) -> Media | None:
    stored = block.get(key)
    try:
        return Media.parse(stored) if stored else None
    except ValueError:
        remedy = 'Give a path, or one line like {"pathname": "a.wav", "start": 0, "end": 9.5}.'
        error = FormatError(f"cannot read '{key}'", file, block.line_of(key), remedy)
    go_past(error)
    return None


class TocEntry(Record):
    """One text's metadata. `title`, `author` and `type` stand for `ti`, `au` and `ty`."""

    _known = TOC_KEYS

    def __init__(self, toc: "Toc", text: str) -> None:
        super().__init__(toc.language.store, toc.item, parse_toc, text)
        self._toc = toc

    def _write(self, key: str, value: str) -> str | None:
        return " ".join(value.split()) if key == "ch" else stored_value(value)

    def _check(self, block: Block) -> None:
        file = self._store.label(self._item)
        for key in MEDIA_KEYS:
            read_media(block, key, file)
        children = (block.get("ch") or "").split()
        if children and self._store.stamp(f"{self._toc.language.id}/txt/{self._name}"):
            message = f"text {self._name} has sentences, so it cannot have children"
            raise ConflictError(message, file, remedy="Make a new aggregate instead.")
        if children:
            # The texts that this one is within become deeper with it.
            above = children_first([self._name], self._toc.parents)
            self._toc.descendants([self._name, *above], {self._name: children})


class Toc(Mapping[str, TocEntry]):
    """The table of contents: each text's metadata by its ID, in the file's order."""

    def __init__(self, language: "Language") -> None:
        self.language = language
        self.item: str = f"{language.id}/toc"
        self._store = language.store

    def __repr__(self) -> str:
        return f"<Toc of {self.language.id}>"

    def table(self) -> Table:
        """Return the whole toc as stored. Do not change it."""
        return self._store.load(self.item, parse_toc)

    def __getitem__(self, text: str) -> TocEntry:
        if str(text) not in self.table():
            raise self.missing(str(text))
        return TocEntry(self, str(text))

    def __iter__(self) -> Iterator[str]:
        return iter(list(self.table()))

    def __len__(self) -> int:
        return len(self.table())

    def missing(self, text: str) -> NotFoundError:
        """Return the error to raise for an ID that no text has."""
        message = f"{self.language.id} has no text '{text}'"
        return NotFoundError(message, self._store.label(self.item), remedy="See `slf toc`.")

    def children(self, text: str) -> list[str]:
        """Return the IDs of an aggregate's children."""
        block = self.table().get(text)
        children = ((block and block.get("ch")) or "").split()
        missing = [child for child in children if child not in self.language.txt]
        for child in missing:
            message = f"text {text} has the child '{child}', which does not exist"
            line, remedy = block and block.line_of("ch"), "Add that text, or take it out of 'ch'."
            go_past(NotFoundError(message, self._store.label(self.item), line or None, remedy))
        # Once a cycle has been passed over, the link that closes it must be too.
        loops = (
            self._store.remember(("derived", self.item, "loops"), self._loops)
            if is_tolerant()
            else ()
        )
        return [c for c in children if c not in missing and (text, c) not in loops]

    def _loops(self) -> set[tuple[str, str]]:
        table, found = self.table(), set[tuple[str, str]]()

        def cycle(path: list[str]) -> None:
            found.add((path[-2], path[-1]))
            go_past(
                CycleError("ch", path, self._store.label(self.item), table[path[-2]].line_of("ch"))
            )

        descend(table, lambda name: (table.get(name, Block()).get("ch") or "").split(), cycle)
        return found

    def parents(self, text: str) -> list[str]:
        """Return the IDs of the aggregates that have this text as a child."""

        def by_child() -> dict[str, list[str]]:
            found: dict[str, list[str]] = {}
            for name, block in self.table().items():
                for child in dict.fromkeys((block.get("ch") or "").split()):
                    found.setdefault(child, []).append(name)
            return found

        # A table that is being edited changes in place, unnoticed by what is remembered.
        if self._store.is_changed(self.item):
            return by_child().get(text, [])
        return list(self._store.remember(("derived", self.item, "parents"), by_child).get(text, ()))

    def descendants(
        self, roots: list[str], changed: Mapping[str, list[str]] | None = None
    ) -> list[str]:
        """Return the roots and all texts below them, each once, as if `changed` were saved."""

        def children(text: str) -> list[str]:
            if not changed or text not in changed:
                return self.children(text)
            return [c if c == text else self.language.txt[c].id for c in changed[text]]

        def cycle(path: list[str]) -> None:
            block = self.table().get(path[0])
            line = block.line_of("ch") if block else None
            go_past(CycleError("ch", path, self._store.label(self.item), line))

        with self._store.reading():
            found = descend(roots, children, cycle)
            if len(found) > MAX_DEPTH:
                top, levels = max(heights(roots, children).items(), key=lambda pair: pair[1])
                line = self.table().get(top, Block()).line_of("ch")
                check_depth(levels, self._store.label(self.item), line)
            return found
