"""One block of a table as a live mapping in Unicode."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping, MutableMapping

from slfcorpus.corpus._arguments import expect
from slfcorpus.corpus.documents import Table
from slfcorpus.corpus.escapes import escape, unescape
from slfcorpus.errors import FormatError, NotFoundError
from slfcorpus.store.blocks import Block
from slfcorpus.store.store import Store

_ALIASES = {"gloss": "g", "category": "c", "pos": "c", "parts": "pp", "note": "n"}
_ALIASES |= {"title": "ti", "author": "au", "type": "ty"}


def _key_meant(key: str, block: Block) -> str:
    """Return `g` for `gloss` and `g-es` for `gloss-es`, unless the block has that very key."""
    name, hyphen, lang = str(key).partition("-")
    return _ALIASES[name] + hyphen + lang if name in _ALIASES and not block.get(key) else key


def check_key(key: str, known: frozenset[str]) -> None:
    expect(key, "key", str)
    if not re.fullmatch(r"[A-Za-z0-9%][!-~]*", key) or (key not in known and key.lower() in known):
        remedy = "Use ASCII without spaces, and lower case for the keys of the format."
        raise FormatError(f"'{key}' cannot be a key", remedy=remedy)


def stored_value(value: str | None) -> str | None:
    return escape(unicodedata.normalize("NFC", value)) if value else None


def read_value(stored: str) -> str:
    return unicodedata.normalize("NFC", unescape(stored)) if "\\" in stored else stored


class Record(MutableMapping[str, str]):
    """The keys and values of one entry, text or language, in Unicode.

    Reads show the file as it is now. Each change is saved at once, or with its transaction.
    """

    _known: frozenset[str]

    def __init__(
        self, store: Store, item: str, parse: Callable[[bytes, str], Table], name: str
    ) -> None:
        self._store, self._item, self._parse, self._name = store, item, parse, name

    @property
    def block(self) -> Block:
        """The keys and values as stored. Do not change it."""
        block = self._store.load(self._item, self._parse).get(self._name)
        return Block([("id", self._name)]) if block is None else block

    def _read(self, key: str, stored: str) -> str:
        return read_value(stored)

    def _write(self, key: str, value: str) -> str | None:
        return stored_value(value)

    def _meant(self, key: str, block: Block) -> str:
        return _key_meant(key, block)

    def _check(self, block: Block) -> None:
        """Raise if the record may not become `block`."""

    def __getitem__(self, key: str) -> str:
        block = self.block
        stored = block.get(key := self._meant(key, block))
        if stored is None:
            raise NotFoundError(f"'{self._name}' has no '{key}'", self._store.label(self._item))
        return self._read(key, stored)

    def __iter__(self) -> Iterator[str]:
        return iter([key for key, value in self.block if value])

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __setitem__(self, key: str, value: str) -> None:
        self.change({key: value})

    def __delitem__(self, key: str) -> None:
        self[key]
        self.change({key: None})

    def __repr__(self) -> str:
        return f"{type(self).__name__}({dict(self)})"

    def change(self, fields: Mapping[str, str | None]) -> None:
        """Set several keys at once. None or an empty value removes a key."""
        expect(fields, "fields", Mapping)
        with self._store.transaction():
            block = Block(self.block)
            for key, value in fields.items():
                key = key if (meant := self._meant(key, self.block)) in fields else meant
                check_key(key, self._known)
                if key == "id":
                    raise FormatError("an ID cannot be changed", remedy="Add a new one instead.")
                if value is not None and not isinstance(value, str):
                    raise FormatError(f"the value of '{key}' is not text", remedy="Give a string.")
                block.put(key, self._write(key, value) if value else None)
            self._check(block)
            self._store.edit(self._item, self._parse)[self._name] = block
