"""What LIFT 0.13 allows in each element, and where a detail's label and value go."""

from typing import NamedTuple

from slfcorpus.interlinear.dictionary.model import DEFAULT_LANGUAGE, Details

MARKUP = "markup"  # a detail of a text: the text again, with its spans
# The name of an annotation on what an export made up for FieldWorks, and an import leaves out
SUPPLIED = "supplied-by-slfcorpus"


class Shape(NamedTuple):
    """The children and attributes that an element allows.

    `label` and `value` name the attributes that hold a detail's label and value. Without `value`,
    the value goes in a `<form>`.
    """

    children: str = ""
    attributes: str = ""
    label: str = ""
    value: str = ""
    required: str = ""


_DATES = "dateCreated dateModified"
_OPEN = "annotation trait field"
_NAMED = "description label abbrev"
_SENSE = Shape(
    f"{_OPEN} grammatical-info gloss definition relation note example reversal illustration",
    f"id order {_DATES}",
)
_LINK = Shape("label", value="href", required="href")
_REVERSAL = "form main grammatical-info"

SHAPES = {
    "entry": Shape(
        f"{_OPEN} lexical-unit citation pronunciation variant note relation etymology",
        f"guid order dateDeleted {_DATES}",
    ),
    "sense": _SENSE,
    "subsense": _SENSE,
    "form": Shape("annotation"),
    "annotation": Shape("form", "value who when", "name", required="name"),
    "trait": Shape("annotation", "", "name", "value", "name value"),
    "field": Shape("form annotation trait", _DATES, "type", required="type"),
    "note": Shape(f"form {_OPEN}", _DATES, "type"),
    "pronunciation": Shape(f"form media {_OPEN}", _DATES),
    "etymology": Shape(f"form gloss {_OPEN}", f"source {_DATES}", "type", required="type source"),
    "grammatical-info": Shape("trait", value="value", required="value"),
    "reversal": Shape(_REVERSAL, label="type"),
    "main": Shape(_REVERSAL),
    "translation": Shape("form", label="type"),
    "example": Shape(f"form translation note {_OPEN}", f"source {_DATES}"),
    "relation": Shape(f"usage {_OPEN}", f"order {_DATES}", "type", "ref", "type ref"),
    "variant": Shape(f"form pronunciation relation {_OPEN}", f"ref {_DATES}"),
    "media": _LINK,
    "illustration": _LINK,
    "header": Shape("description ranges fields"),
    "ranges": Shape("range"),
    "range": Shape(f"range-element {_NAMED}", "href guid", "id", required="id"),
    "range-element": Shape(_NAMED, "parent guid", "id", required="id"),
    "fields": Shape("field"),
}
_MULTITEXT = Shape("form")
_FIELD_DEFINITION = Shape("form", label="tag", required="tag")
_IN_THE_VERNACULAR = ("lexical-unit", "citation", "pronunciation", "variant", "example")


def supplied(details: Details) -> None:
    """Mark the owner of these details as made up."""
    details.add("annotation", SUPPLIED)


def shape_of(tag: str, parent: str = "") -> Shape:
    if (parent, tag) == ("fields", "field"):
        return _FIELD_DEFINITION
    return SHAPES.get(tag, _MULTITEXT)


def usual_language(tag: str, ws: str) -> str:
    """The language of a detail's own value, in an entry whose headword is in `ws`."""
    return ws if tag in _IN_THE_VERNACULAR else DEFAULT_LANGUAGE
