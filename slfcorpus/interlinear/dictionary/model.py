"""The dictionary model that lexicon formats are read into and written from.

Headwords, glosses and categories have places of their own, since SLF has keys for them. All else
is a tree of details, whose types are named as in LIFT.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count

from slfcorpus.interlinear.leipzig import MARKS_BY_TYPE as MARKS_BY_TYPE
from slfcorpus.interlinear.model import Items

# Types of detail
TEXT = ""  # its parent's text in another language, which is its label
DEFINITION = "definition"
FIELD = "field"
GUID = "guid"
HOMOGRAPH = "order"
ID = "id"
NOTE = "note"
RELATION = "relation"
TRAIT = "trait"
VARIANT = "variant"
# Labels
COMPONENT = "_component-lexeme"  # of a relation to a part, or from a minor entry to its main one
COMPLEX_TYPE = "complex-form-type"
MORPH_TYPE = "morph-type"
VARIANT_TYPE = "variant-type"
# Languages
DEFAULT_LANGUAGE = "en"
VERNACULAR = "x-vernacular"  # the headword's, where the source does not name it

_MARKED = re.compile(r"(?s)([-=~*]*)([^-=~*](?:.*[^-=~])?)([-=~]*)")


@dataclass(slots=True)
class Detail:
    """A piece of an entry, such as an example. `label` tells kinds of one type apart.

    A `value` that is prose is in English; one that is a form is written like the headword.
    """

    type: str
    label: str = ""
    value: str = ""
    details: "Details" = field(default_factory=lambda: Details())

    @property
    def texts(self) -> list[tuple[str, str]]:
        """Its languages and texts; the language of its own value is ''."""
        others = [(each.label, each.value) for each in self.details.of_type(TEXT)]
        return [(lang, text) for lang, text in [("", self.value), *others] if text]

    def say(self, text: str, lang: str = "") -> None:
        """Add text in a language. If there is some in that language, it is joined on with `;`."""
        holder = self if lang in ("", DEFAULT_LANGUAGE) else self.details.one(TEXT, lang)
        holder.value = f"{holder.value} ; {text}" if holder.value else text


class Details(list[Detail]):
    """Details in the source's order."""

    __slots__ = ()

    def add(self, type: str, label: str = "", value: str = "") -> Detail:
        self.append(Detail(type, label, value))
        return self[-1]

    def of_type(self, type: str, label: str | None = None) -> list[Detail]:
        return [each for each in self if each.type == type and label in (None, each.label)]

    def one(self, type: str, label: str = "") -> Detail:
        """Return the last detail of this type and label, adding one if there is none."""
        found = self.of_type(type, label)
        return found[-1] if found else self.add(type, label)

    def get(self, type: str, label: str = "") -> str:
        return next((each.value for each in self.of_type(type, label)), "")


@dataclass(slots=True)
class Sense:
    glosses: Items = field(default_factory=Items)
    category: str = ""
    details: Details = field(default_factory=Details)
    subsenses: list["Sense"] = field(default_factory=list)

    @property
    def definitions(self) -> list[tuple[str, str]]:
        found = (pair for each in self.details.of_type(DEFINITION) for pair in each.texts)
        return [(lang or DEFAULT_LANGUAGE, text) for lang, text in found]

    @property
    def has_meaning(self) -> bool:
        return bool(self.glosses or self.definitions)


@dataclass(slots=True)
class Entry:
    """A headword with its boundary marks (`-ry`), and its senses.

    `ws` is the headword's writing system and `type` its morph type. Relations name an entry by
    its `id`, or a sense by its detail of that type.
    """

    form: str
    id: str = ""
    ws: str = ""
    type: str = ""
    senses: list[Sense] = field(default_factory=list)
    details: Details = field(default_factory=Details)
    line: int | None = field(default=None, compare=False, repr=False)

    @property
    def usual_id(self) -> str:
        """The headword and its homograph number, as a cross-reference writes them."""
        return self.form + self.details.get(HOMOGRAPH)

    def numbered_senses(self) -> list[tuple[str, Sense]]:
        """All senses in order, with numbers such as 2 and 2.1."""
        return list(_numbered(self.senses, ""))

    def variants(self) -> list[tuple[str, str]]:
        """The variants' forms, in the headword's writing system if possible, and their types."""
        found = []
        for variant in self.details.of_type(VARIANT):
            if texts := sorted(variant.texts, key=lambda pair: pair[0] not in ("", self.ws)):
                found.append((texts[0][1], variant.details.get(TRAIT, MORPH_TYPE)))
        return found

    def parts(self) -> list[str]:
        """The IDs of its components."""
        return self._components(False)

    def main_entry(self) -> str | None:
        """Return the ID of the entry that this one is a variant of, if it has no meaning itself."""
        if any(sense.has_meaning for _, sense in self.numbered_senses()):
            return None
        return next(iter(self._components(True)), None)

    def _components(self, as_variant: bool) -> list[str]:
        return [
            each.value
            for each in self.details.of_type(RELATION, COMPONENT)
            if each.value and bool(each.details.of_type(TRAIT, VARIANT_TYPE)) == as_variant
        ]


@dataclass(slots=True)
class Dictionary:
    """A dictionary's entries, of which `subentries` were subentries in the source.

    `language` is the ID of its language, if the source names one.
    """

    entries: list[Entry] = field(default_factory=list)
    header: Details = field(default_factory=Details)
    language: str | None = None
    language_name: str | None = None
    subentries: int = 0

    def identify(self) -> None:
        """Give each entry an ID that no other has."""
        given = {entry.id for entry in self.entries}
        taken = {""}
        numbers: dict[str, Iterator[int]] = {}
        for entry in self.entries:
            name = base = entry.id or entry.usual_id
            while name in taken or (name != entry.id and name in given):
                name = f"{base}_{next(numbers.setdefault(base, count(2)))}"
            entry.id = name
            taken.add(name)


def _numbered(senses: list[Sense], prefix: str) -> Iterator[tuple[str, Sense]]:
    for number, sense in enumerate(senses, 1):
        yield f"{prefix}{number}", sense
        yield from _numbered(sense.subsenses, f"{prefix}{number}.")


def split_marks(headword: str) -> tuple[str, str, str]:
    """The boundary marks before a form, the form as texts have it, and the marks after it."""
    match = _MARKED.fullmatch(headword)
    return (match[1], match[2], match[3]) if match else ("", headword, "")
