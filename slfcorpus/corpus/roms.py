"""The romanizations of a corpus."""

from collections.abc import Iterator, Mapping, MutableMapping

from slfcorpus.corpus.documents import Fault, refuse
from slfcorpus.corpus.escapes import escape, unescape
from slfcorpus.corpus.romanization import Romanization
from slfcorpus.errors import NotFoundError
from slfcorpus.store import blocks
from slfcorpus.store.blocks import Block
from slfcorpus.store.names import check_new_id, is_id
from slfcorpus.store.store import Store


def _keys(parsed: list[Block], file: str, fault: Fault = refuse) -> dict[str, str]:
    table: dict[str, str] = {}
    for line, key, stored in (each for block in parsed for each in block.lines()):
        if key.startswith("#"):
            continue
        if not stored or not key.isascii() or not key.isprintable():
            remedy = "Write ASCII keystrokes, a tab, and what they stand for."
            fault("malformed-key", f"'{key}' is not a key with a value", file, line, remedy)
        elif table.setdefault(key, unescape(stored)) != unescape(stored):
            fault("ambiguous-romanization", f"'{key}' has two values", file, line, "Remove one.")
    return table


class _File:
    def __init__(self, data: bytes, file: str) -> None:
        self.blocks = blocks.parse(blocks.read_text(data, file))
        name = file.replace("\\", "/").rpartition("/")[2].removesuffix(".rom")
        self.romanization = Romanization(_keys(self.blocks, file), name)

    def dump(self) -> bytes:
        return blocks.dump(
            [(key, value if value.isascii() else escape(unescape(value))) for key, value in block]
            for block in self.blocks
        )


def parse_romanization(data: bytes, file: str) -> Romanization:
    return _File(data, file).romanization


def _lines(table: Mapping[str, str]) -> bytes:
    return blocks.dump([[(key, escape(value)) for key, value in Romanization(table).items()]])


class Romanizations(MutableMapping[str, Romanization]):
    """A corpus's romanizations, as a mutable mapping from name to `Romanization`.

    Assigning a mapping of keys adds or replaces a romanization, and `del` removes one. Replacing
    one changes how stored forms read. An unknown name raises `NotFoundError`. Each is stored as
    `roms/NAME` or `roms/NAME.rom`.
    """

    def __init__(self, store: Store) -> None:
        self._store = store

    def item(self, name: str) -> str | None:
        """Return the name of the romanization's item, such as `roms/NAME`, or None if missing."""
        for item in (f"roms/{name}", f"roms/{name}.rom", f"roms/{name.removesuffix('.rom')}"):
            if is_id(name) and self._store.stamp(item):
                return item
        return None

    def _existing(self, name: str) -> str:
        item = self.item(name)
        if item is None:
            remedy = f"The corpus has: {', '.join(self) or 'none'}."
            folder = self._store.label("roms")
            raise NotFoundError(f"there is no romanization '{name}'", folder, remedy=remedy)
        return item

    def __repr__(self) -> str:
        return f"<Romanizations: {', '.join(self)}>"

    def __getitem__(self, name: str) -> Romanization:
        with self._store.reading():
            return self._store.load(self._existing(name), _File).romanization

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and self.item(name) is not None

    def __iter__(self) -> Iterator[str]:
        return iter(dict.fromkeys(name.removesuffix(".rom") for name in self._store.ids("roms")))

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __setitem__(self, name: str, table: Mapping[str, str]) -> None:
        """Add or replace a romanization. Replacing one changes how stored forms read."""
        with self._store.transaction():
            if name not in self:
                check_new_id(name, "romanization", self)
            self._store.write(self.item(name) or f"roms/{name}", _lines(table))

    def __delitem__(self, name: str) -> None:
        with self._store.transaction():
            self._store.write(self._existing(name), None)

    def extend(self, name: str, keys: Mapping[str, str]) -> None:
        """Append `keys` to the file of the existing romanization `name`, keeping its comments."""
        with self._store.transaction():
            item = self._existing(name)
            self._store.write(item, self._store.load(item, _File).dump() + _lines(keys))
