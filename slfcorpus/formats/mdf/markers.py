"""What each MDF marker adds to an entry or a sense. An unknown one becomes a field of its name."""

import re

from slfcorpus.interlinear.dictionary import model
from slfcorpus.interlinear.dictionary.model import FIELD, NOTE, RELATION, Detail, Details, Sense
from slfcorpus.interlinear.model import GLOSS

# A marker's second letter often names a language. Which two of them are, MDF does not record.
_LANGUAGES = {
    "e": model.DEFAULT_LANGUAGE,
    "n": "x-national",
    "r": "x-regional",
    "v": model.VERNACULAR,
}


def _in_each_language(letter: str, type: str, label: str = "") -> dict[str, tuple[str, str, str]]:
    return {letter + code: (type, label, lang) for code, lang in _LANGUAGES.items()}


_GLOSSES = {"g" + code: lang for code, lang in _LANGUAGES.items()}
_PARADIGM = "sg pl rd pdv 1s 2s 3s 4s 1d 2d 3d 4d 1p 1e 1i 2p 3p 4p"
# The type, label and language of each marker whose repeats are joined
_PROSE = {
    **_in_each_language("d", model.DEFINITION),
    **_in_each_language("e", NOTE, "encyclopedic"),
    **_in_each_language("u", NOTE, "usage"),
    **_in_each_language("o", NOTE, "restrictions"),
    **{marker: (FIELD, marker, model.VERNACULAR) for marker in _PARADIGM.split()},
    "nt": (NOTE, "", ""),
    "na": (NOTE, "anthropology", ""),
    "nd": (NOTE, "discourse", ""),
    "ng": (NOTE, "grammar", ""),
    "np": (NOTE, "phonology", ""),
    "nq": (NOTE, "questions", ""),
    "ns": (NOTE, "sociolinguistics", ""),
    "bb": (NOTE, "bibliography", ""),
    "so": (NOTE, "source", ""),
    "sc": (FIELD, "scientific-name", ""),
}
# The type and label of each marker whose repeats stay apart
_LISTED = {
    "sd": (model.TRAIT, "semantic-domain"),
    "pc": ("illustration", ""),
    "sy": (RELATION, "Synonyms"),
    "an": (RELATION, "Antonym"),
    "cf": (RELATION, "Compare"),
}
_EXAMPLE = ("rf", "xv", "xe", "xn", "xr")
_ON_A_RELATION = ("ce", "cn", "cr", "le", "ln", "lr")
_REVERSALS = ("re", "rn", "rr")
_ON_A_VARIANT = ("ve", "vn", "vr", "u")
_ETYMOLOGY = ("et", "eg", "es", "ec", "bw")

OF_A_SENSE = frozenset([*_GLOSSES, *_PROSE, *_LISTED, *_EXAMPLE, *_REVERSALS, "lf", "lv", "pn"])
OF_AN_ENTRY = frozenset(
    [*_ETYMOLOGY, *_ON_A_VARIANT, "hm", "lc", "ph", "va", "a", "mn", "lt", "mr", "dt", "st"]
)
KNOWN = OF_A_SENSE | OF_AN_ENTRY | {*_ON_A_RELATION, "lx", "se", "sn", "ps"}


def add_field(details: Details, marker: str, value: str) -> None:
    details.one(FIELD, marker).say(value)


def add_to_entry(details: Details, marker: str, value: str) -> None:
    variants = details.of_type(model.VARIANT)
    if marker == "hm" and re.fullmatch(r"[0-9]+", value) and not details.get(model.HOMOGRAPH):
        details.add(model.HOMOGRAPH, value=value)
    elif marker == "lc":
        details.one("citation").say(value)
    elif marker == "ph":
        details.add("pronunciation", value=value)
    elif marker in ("va", "a"):
        for form in _listed(value):
            details.add(model.VARIANT, value=form)
    elif marker in _ON_A_VARIANT and variants:
        add_field(variants[-1].details, marker, value)
    elif marker == "mn":
        relation = details.add(RELATION, model.COMPONENT, value)
        relation.details.add(model.TRAIT, model.VARIANT_TYPE)
    elif marker in _ETYMOLOGY:
        _add_etymology(details, marker, value)
    else:
        add_field(details, "literal-meaning" if marker == "lt" else marker, value)


def _listed(value: str) -> list[str]:
    """The forms in `a, b ; c`. A comma within brackets belongs to a remark."""
    return [form.strip() for form in re.findall(r"(?:\([^()]*\)|[^,;])+", value) if form.strip()]


def _add_etymology(details: Details, marker: str, value: str) -> None:
    if marker == "bw":
        details.add("etymology", "borrowed").details.add("source", value=value)
        return
    etymology = details.one("etymology", "proto")
    if marker == "et":
        etymology = details.add("etymology", "proto") if etymology.texts else etymology
        etymology.say(value, model.VERNACULAR)
    elif marker == "eg":
        etymology.details.one("gloss").details.add(model.TEXT, model.DEFAULT_LANGUAGE, value)
    elif marker == "es":
        etymology.details.one("source").say(value)
    else:
        add_field(etymology.details, "comment", value)


def add_to_sense(sense: Sense, marker: str, value: str) -> None:
    details = sense.details
    relations = details.of_type(RELATION)
    if marker in _GLOSSES:
        sense.glosses.add(GLOSS, value, _GLOSSES[marker])
    elif marker in _PROSE:
        type, label, lang = _PROSE[marker]
        details.one(type, label).say(value, lang)
    elif marker in _LISTED:
        type, label = _LISTED[marker]
        for each in _listed(value) if type == RELATION else [value]:
            details.add(type, label, each)
    elif marker in _EXAMPLE:
        _add_example(details, marker, value)
    elif marker in _REVERSALS:
        lang = _LANGUAGES[marker[1]]
        details.add("reversal", lang).say(value, lang)
    elif marker == "lf":
        function, _, target = value.partition("=")
        details.add(RELATION, function.strip(), target.strip())
    elif marker == "lv" and relations:
        last = relations[-1]
        (details.add(RELATION, last.label) if last.value else last).value = value
    elif marker in _ON_A_RELATION and relations:
        add_field(relations[-1].details, marker, value)
    else:
        add_field(details, marker, value)


def _add_example(details: Details, marker: str, value: str) -> None:
    """Add a field to the current example, or start a new example.

    A reference comes before its example, and the translations after it.
    """
    example = details.one("example")
    if marker == "rf":
        example = example if example == Detail("example") else details.add("example")
        example.details.add("source", value=value)
    elif marker == "xv":
        is_full = example.value or example.details.of_type("translation")
        (details.add("example") if is_full else example).value = value
    else:
        example.details.one("translation").say(value, _LANGUAGES[marker[1]])
