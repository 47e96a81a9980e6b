"""Turning the properties of a DLx object into items."""

import json
from collections import Counter
from typing import Any

from slfcorpus.formats.dlx import shapes
from slfcorpus.formats.dlx.levels import DEFAULT, OTHER_ITEMS, VERBATIM, Field, Level
from slfcorpus.formats.dlx.places import Path, Places
from slfcorpus.interlinear.model import NOTE, Item, Items
from slfcorpus.interlinear.nested import pack


def by_type(items: list[Item]) -> Items:
    """Return items sorted by type, since neither JSON nor a corpus keeps that order."""
    return Items(sorted(items, key=lambda item: item.type))


class Node:
    """A DLx object being read. Each property is taken once; `rest` keeps all that were not."""

    def __init__(self, value: Any, level: Level, path: Path, places: Places) -> None:
        if not isinstance(value, dict):
            places.misfit(path, f"a DLx {level.name} object")
            value = (
                {"transcription": {DEFAULT: value}} if isinstance(value, str) else {"value": value}
            )
        self.properties = dict(value)
        self._level, self._path, self._places = level, path, places
        self._misfits = Items()

    def take(self, name: str, shape: shapes.Shape) -> Any:
        """Remove and return a property's value, or None if it is missing or has the wrong shape.

        A value of the wrong shape is reported, and kept for `rest`.
        """
        if name not in self.properties:
            return None
        value = self.properties.pop(name)
        if shape.fits(value):
            return value
        self._places.misfit((*self._path, name), shape.name)
        self._misfits.add(VERBATIM + name, json.dumps(value))
        return None

    def expand(self, name: str, key: str) -> None:
        """Replace a property that is a bare string with the object `{key: string}`."""
        if isinstance(self.properties.get(name), str):
            self._places.shorthand((*self._path, name))
            self.properties[name] = {key: self.properties[name]}

    def children(self, name: str, level: Level) -> list["Node"]:
        values = self.take(name, shapes.list_of(shapes.ANY, unique=False)._replace(name="a list"))
        return [
            Node(value, level, (*self._path, name, index), self._places)
            for index, value in enumerate(values or ())
        ]

    def times(self) -> tuple[float | None, float | None]:
        start, end = self.take("startTime", shapes.START), self.take("endTime", shapes.END)
        return None if start is None else float(start), None if end is None else float(end)

    def strings(self, field: Field) -> dict[str, str]:
        """The field's strings by language or orthography, as the model tags them."""
        if field.untagged == DEFAULT:
            self.expand(field.name, DEFAULT)
        elif isinstance(self.properties.get(field.name), str):
            return {"": self.properties.pop(field.name)}
        strings = self.take(field.name, shapes.STRINGS) or {}
        for tag in strings if field.untagged != DEFAULT else ():
            if not shapes.LANGUAGE_TAG.fits(tag):
                self._places.misfit((*self._path, field.name, tag), "named by a language tag")
        return {"" if tag == field.untagged else tag: value for tag, value in strings.items()}

    def listed(self, name: str) -> list[Item]:
        """Take and return the items that an export listed under `name`, for lack of a property."""
        listed = self.take(name, shapes.ITEM_LIST) or ()
        return [Item(each["type"], each["value"], each.get("lang", "")) for each in listed]

    def missing(self, name: str, outcome: str) -> None:
        if self._misfits.get(VERBATIM + name) is None:
            self._places.misfit((*self._path, name), "given", outcome)

    def rest(self) -> Items:
        """The level's fields, the notes, and every property that has not been taken."""
        level, items = self._level, Items()
        self.take("type", shapes.Shape(f'"{level.name}"', lambda value: value == level.name))
        for field in level.fields:
            items += [Item(field.type, value, tag) for tag, value in self.strings(field).items()]
        items += self._notes()
        others = self.listed(OTHER_ITEMS)
        for name, value in list(self.properties.items()):
            shape = level.shapes.get(name, shapes.ANY)
            if not shape.fits(value):
                self.take(name, shape)
            elif name == "tags" and not value:
                continue
            elif level.is_plain(name) and isinstance(value, str | list | dict):
                items.add(name, pack(value))
            else:
                items.add(VERBATIM + name, json.dumps(value))
        return Items([*items, *self._misfits, *others])

    def _notes(self) -> Items:
        """Return the notes as items.

        The other fields of a language's second note go under `n.2`, and so on.
        """
        notes = self.properties.get("notes")
        if isinstance(notes, list) and any(isinstance(note, str) for note in notes):
            self._places.shorthand((*self._path, "notes"))
            self.properties["notes"] = [{"text": n} if isinstance(n, str) else n for n in notes]
        items, counts = Items(), Counter[str]()
        for note in self.take("notes", shapes.list_of(shapes.NOTE, unique=False)) or ():
            details = dict(note)
            lang = details.pop("language", "")
            items.add(NOTE, details.pop("text"), lang)
            counts[lang] += 1
            if details:
                items.add(f"{NOTE}.{counts[lang]}", pack(details), lang)
        return items
