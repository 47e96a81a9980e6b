"""How the properties of DLx objects map to items, for both reading and writing."""

from collections.abc import Mapping
from typing import NamedTuple

from slfcorpus.formats.dlx import shapes
from slfcorpus.formats.dlx.shapes import Shape
from slfcorpus.interlinear import model

# The language and the orthography that the model leaves untagged
ENGLISH = "eng"
DEFAULT = "default"

# Item types
META = "meta"
ANALYSIS = "analysis"
TRANSLATION = "translation"
ORTHOGRAPHY = "orth"  # of a form, where it is not the text's main one
VERBATIM = "dlx:"  # before the name of a property, whose value is kept as JSON

# Properties that DLx does not define
MAIN_ORTHOGRAPHY = "mainOrthography"
OTHER_ITEMS = "slfItems"
LEXICON_ITEMS = "slfLexicon"
PUNCTUATION = "slfPunctuation"


class Field(NamedTuple):
    """A property with one string per language, or per orthography if `untagged` is `DEFAULT`."""

    name: str
    type: str
    untagged: str = ENGLISH


class Level(NamedTuple):
    """One kind of DLx object.

    `fields` and the properties in `structure` are interpreted; those in `shapes` are passed
    through. `types` are the other item types with a meaning here.
    """

    name: str
    fields: tuple[Field, ...]
    structure: frozenset[str]
    types: frozenset[str]
    shapes: Mapping[str, Shape]

    def interprets(self, name: str) -> bool:
        common = name in ("type", "notes", OTHER_ITEMS)
        return common or name in self.structure or any(name == f.name for f in self.fields)

    def accepts(self, name: str, value: object) -> bool:
        """Whether the value can be written under this name as it is."""
        return not self.interprets(name) and self.shapes.get(name, shapes.ANY).fits(value)

    def is_plain(self, name: str) -> bool:
        """Whether a property's name can serve as an item type without meaning something else."""
        taken = name in self.types or any(name == field.type for field in self.fields)
        return name not in ("", model.NOTE) and not taken and "." not in name and ":" not in name


def morph_prefix(number: int) -> str:
    """Return the prefix under which a word's local items hold those of its morph `number`."""
    return f"m{number}."


_LINKS = {"link": shapes.STRING, "url": shapes.STRING, "tags": shapes.TAGS}
_TOKEN = {"language": shapes.LANGUAGE, "tags": shapes.TAGS}

TEXT = Level(
    "Text",
    (Field("title", model.TITLE),),
    frozenset(["utterances", MAIN_ORTHOGRAPHY, PUNCTUATION]),
    frozenset(),
    {
        "abbreviation": shapes.MULTILINGUAL,
        "access": shapes.ACCESS,
        "annotations": shapes.ANNOTATIONS,
        "bibliography": shapes.list_of(shapes.OBJECT, unique=False),
        "discourseType": shapes.GENRES,
        "genre": shapes.GENRES,
        "languages": shapes.list_of(shapes.ANY, unique=False),
        "location": shapes.OBJECT,
        "media": shapes.list_of(shapes.ANY),
        "people": shapes.PEOPLE,
        **_LINKS,
    },
)
UTTERANCE = Level(
    "Utterance",
    (
        Field("transcript", model.TRANSCRIPT, DEFAULT),
        Field("transcription", model.TRANSCRIPTION, DEFAULT),
        Field("translation", model.GLOSS),
        Field("literal", model.LITERAL),
    ),
    frozenset(["words", "startTime", "endTime"]),
    frozenset([model.SPEAKER, model.CITATION, model.PHONETIC, META]),
    {
        "judgements": shapes.JUDGEMENTS,
        "key": shapes.key("A.3"),
        "phonetic": shapes.STRING,
        "source": shapes.OBJECT,
        "speaker": shapes.PERSON,
        **_LINKS,
    },
)
WORD = Level(
    "Word",
    (Field("literal", model.LITERAL), Field("translation", TRANSLATION)),
    frozenset(
        ["transcription", "analysis", "gloss", "morphemes", "startTime", "endTime", LEXICON_ITEMS]
    ),
    frozenset([ORTHOGRAPHY]),
    {"key": shapes.key("A.3.4"), "phonemes": shapes.PHONEMES, **_TOKEN},
)
MORPHEME = Level(
    "Morpheme",
    (),
    frozenset(["transcription", "gloss", LEXICON_ITEMS]),
    frozenset([ORTHOGRAPHY]),
    {"key": shapes.key("A.3.4.1"), **_TOKEN},
)

# Of a word or morph, and bound for the lexicon
FORMS = Field("transcription", model.TRANSCRIPTION, DEFAULT)
GLOSSES = Field("gloss", model.GLOSS)
ANALYSES = Field("analysis", ANALYSIS, DEFAULT)

# Plain strings of an utterance, by property
LABELS = {"phonetic": model.PHONETIC, "metadata": META}
# Strings that DLx wraps in an object: property, item type, and the key inside
WRAPPED = (("speaker", model.SPEAKER, "abbreviation"), ("source", model.CITATION, "text"))
