"""What the DLx schemas ask of the values that are passed through unread."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

Json = dict[str, Any]

_LANGUAGE_TAG = re.compile(
    r"(?:[a-z]{2,3}(?:-[a-z]{3}){0,3}|[a-z]{4,8})(?:-[a-z]{4})?(?:-[a-z]{2}|-[0-9]{3})?"
    r"(?:-[a-z0-9]{5,8}|-[0-9][a-z0-9]{3})*(?:-[0-9a-wyz](?:-[a-z0-9]{2,8})+)*"
    r"(?:-(?-i:x)(?:-[a-z0-9]{1,8})+)?|(?-i:x)(?:-[a-z0-9]{1,8})+",
    re.IGNORECASE | re.ASCII,
)


class Shape(NamedTuple):
    """A test of a JSON value, and its name in a message."""

    name: str
    fits: Callable[[Any], bool]


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _at_least(least: float) -> Shape:
    return Shape(
        f"a number of seconds, at least {least}", lambda v: _is_number(v) and least <= v < 1e15
    )


def _either(first: Shape, second: Shape) -> Shape:
    return Shape(f"{first.name} or {second.name}", lambda v: first.fits(v) or second.fits(v))


def _choice(*values: str) -> Shape:
    return Shape(" or ".join(values), lambda v: v in values)


def _record(called: str, /, *required: str, **fields: Shape) -> Shape:
    def fits(value: Any) -> bool:
        return (
            isinstance(value, dict)
            and all(name in value for name in required)
            and all(fields[name].fits(value[name]) for name in value if name in fields)
        )

    return Shape(called, fits)


def list_of(shape: Shape, unique: bool = True) -> Shape:
    def fits(value: Any) -> bool:
        return (
            isinstance(value, list)
            and all(map(shape.fits, value))
            and not (unique and any(each in value[:i] for i, each in enumerate(value)))
        )

    return Shape(f"a list{' without repeats' * unique}, each {shape.name}", fits)


def key(example: str) -> Shape:
    pattern = re.compile(rf"\w+(?:[-_.][0-9]+){{{example.count('.')}}}", re.ASCII)
    return Shape(
        f"a key such as {example}", lambda v: isinstance(v, str) and bool(pattern.fullmatch(v))
    )


ANY = Shape("anything", lambda v: True)
STRING = Shape("a string", lambda v: isinstance(v, str))
NUMBER = Shape("a number", _is_number)
OBJECT = _record("an object")
START, END = _at_least(0), _at_least(0.001)
LANGUAGE_TAG = Shape(
    "a language tag", lambda v: isinstance(v, str) and bool(_LANGUAGE_TAG.fullmatch(v))
)
STRINGS = Shape(
    "an object whose values are strings",
    lambda v: isinstance(v, dict) and all(k and isinstance(s, str) for k, s in v.items()),
)
MULTILINGUAL = Shape(
    "a string, or an object of strings by language tag",
    lambda v: isinstance(v, str) or (STRINGS.fits(v) and all(map(LANGUAGE_TAG.fits, v))),
)
GENRES = _either(MULTILINGUAL, list_of(MULTILINGUAL))
TAGS = Shape(
    "an object whose values are not nested",
    lambda v: isinstance(v, dict) and not any(isinstance(t, dict | list) for t in v.values()),
)
NOTE = _record(
    "a Note",
    "text",
    text=STRING,
    language=LANGUAGE_TAG,
    citation=OBJECT,
    noteType=_record("a Category", abbreviation=MULTILINGUAL, name=MULTILINGUAL),
    tags=TAGS,
    type=_choice("Note"),
)
NOTES = list_of(NOTE)
ACCESS = _record(
    "an Access object",
    AILLA=_choice("depositor control", "public access", "password", "time limit"),
    ELAR=_choice("Community Member", "Researcher", "Subscriber", "User"),
    license=STRING,
    notes=NOTES,
)
PERSON = _record(
    "a Person",
    access=ACCESS,
    address=OBJECT,
    birthPlace=OBJECT,
    languages=list_of(OBJECT),
    notes=NOTES,
    tags=TAGS,
    type=_choice("Person"),
    **dict.fromkeys(("familyName", "givenName", "initials", "pseudonym", "gender"), STRING),
    **dict.fromkeys(("birthDate", "startDate", "endDate", "email", "phone", "link"), STRING),
)
PEOPLE = list_of(_record("a person with roles", person=PERSON, roles=list_of(STRING)))
LANGUAGE = _record("a Language with a name", "name", name=MULTILINGUAL, abbreviation=MULTILINGUAL)
PHONEMES = list_of(
    _record(
        "an object with a phoneme",
        "phoneme",
        phoneme=STRING,
        allophone=STRING,
        startTime=START,
        endTime=END,
        notes=NOTES,
        tags=TAGS,
    ),
    unique=False,
)
JUDGEMENTS = list_of(
    _record(
        "an object with a judgement",
        "judgement",
        judgement=_either(NUMBER, STRING),
        judgementType=_choice("acceptability", "grammaticality", "pragmatic", "semantic"),
        note=NOTE,
    )
)
_ANNOTATION = _record(
    "an Annotation",
    "annotationType",
    annotationType=_choice("timespan", "timestamp"),
    notes=NOTES,
    tags=TAGS,
    type=_choice("Annotation"),
)
_POINT = _record("a point", "ts", ts=START)
_STRETCH = _record("a stretch", "startTime", "endTime", startTime=START, endTime=END)
ANNOTATIONS = list_of(
    Shape(_ANNOTATION.name, lambda v: _ANNOTATION.fits(v) and _POINT.fits(v) != _STRETCH.fits(v))
)

# This package's own properties
ITEM_LIST = list_of(
    _record("an item", "type", "value", type=STRING, value=STRING, lang=STRING), unique=False
)
