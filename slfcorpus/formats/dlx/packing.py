"""Turning items into the properties of a DLx object."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from slfcorpus.errors import FormatError
from slfcorpus.formats.dlx import shapes
from slfcorpus.formats.dlx.levels import DEFAULT, OTHER_ITEMS, VERBATIM, Field, Level
from slfcorpus.formats.dlx.shapes import Json
from slfcorpus.formats.dlx.unpacking import by_type
from slfcorpus.interlinear.model import NOTE, Item
from slfcorpus.interlinear.nested import unpack
from slfcorpus.store.decoding import parse_json


def _parsed(value: str) -> Any:
    """Return `value` parsed as JSON, or unchanged if an edit made it invalid, as NaN is."""
    try:
        return parse_json(value, "")
    except FormatError:
        return value


def nested_value(value: str) -> Any:
    return value if unpack(value) == value else _parsed(value)


class Pending:
    """Items waiting to be written. Each is taken once, and none is dropped."""

    def __init__(self, items: Iterable[Item]) -> None:
        self.items = by_type(list(items))

    def take(self, type: str, lang: str = "") -> str | None:
        value = self.items.get(type, lang)
        if value is not None:
            self.items.remove(Item(type, value, lang))
        return value

    def take_prefixed(self, prefix: str) -> "Pending":
        found = [item for item in self.items if item.type.startswith(prefix)]
        self.items[:] = [item for item in self.items if not item.type.startswith(prefix)]
        return Pending(item._replace(type=item.type.removeprefix(prefix)) for item in found)

    def strings(self, field: Field, without: str | None = None) -> dict[str, str]:
        """Take and return the field's first value in each language or orthography DLx allows."""
        strings: dict[str, str] = {}
        for item in self.items.of_type(field.type):
            tag = item.lang or field.untagged
            allowed = field.untagged == DEFAULT or shapes.LANGUAGE_TAG.fits(tag)
            if allowed and tag not in strings and tag != without:
                strings[tag] = item.value
                self.items.remove(item)
        return strings

    def listed(self, name: str) -> Json:
        """Return the remaining items as `{name: [...]}`, or `{}` if there are none."""
        listed = [
            {"type": type, "value": value} | ({"lang": lang} if lang else {})
            for type, value, lang in self.items
        ]
        return {name: listed} if listed else {}

    def complete(self, level: Level, given: Json) -> Json:
        """Return a DLx object of this level, with the `given` properties and remaining items."""
        properties = {"type": level.name, **given}
        for field in level.fields:
            if field.name not in given and (strings := self.strings(field)):
                properties[field.name] = strings
        if notes := self._notes():
            properties["notes"] = notes
        for item in list(self.items):
            name = item.type.removeprefix(VERBATIM)
            if item.lang or name in properties or (name == item.type and not level.is_plain(name)):
                continue
            value = nested_value(item.value) if name == item.type else _parsed(item.value)
            if level.accepts(name, value):
                properties[name] = value
                self.items.remove(item)
        return properties | self.listed(OTHER_ITEMS)

    def _notes(self) -> list[Json]:
        notes: list[Json] = []
        counts = Counter[str]()
        for item in self.items.of_type(NOTE):
            note = {"text": item.value} | ({"language": item.lang} if item.lang else {})
            counts[item.lang] += 1
            type = f"{NOTE}.{counts[item.lang]}"
            details = nested_value(self.items.get(type, item.lang) or "")
            detailed = isinstance(details, dict) and not {"text", "language"} & details.keys()
            if detailed := detailed and shapes.NOTE.fits(note | details):
                note |= details
            if shapes.NOTE.fits(note) and note not in notes:
                notes.append(note)
                self.items.remove(item)
                if detailed:
                    self.take(type, item.lang)
        return notes
