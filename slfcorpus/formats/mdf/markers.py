"""What each MDF marker adds to an entry or a sense. An unknown one becomes a field of its name."""

import re

from slfcorpus.formats import sfm
from slfcorpus.formats.mdf._lines import EXAMPLE
from slfcorpus.interlinear.dictionary import model
from slfcorpus.interlinear.dictionary.model import FIELD, NOTE, RELATION, Detail, Details, Sense
from slfcorpus.interlinear.leipzig import _TYPE_BY_MARKS
from slfcorpus.interlinear.model import GLOSS, Item

# A marker's second letter often names a language. Which two of them are, MDF does not record.
_LANGUAGES = {
    "e": model.DEFAULT_LANGUAGE,
    "n": sfm.NATIONAL,
    "r": sfm.REGIONAL,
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
_ON_A_RELATION = ("ce", "cn", "cr", "le", "ln", "lr")
_REVERSALS = ("re", "rn", "rr")
_ON_A_VARIANT = ("ve", "vn", "vr", "u")
_ETYMOLOGY = ("et", "eg", "es", "ec", "bw")

OF_A_SENSE = frozenset([*_GLOSSES, *_PROSE, *_LISTED, *EXAMPLE, *_REVERSALS, "lf", "lv", "pn"])
OF_AN_ENTRY = frozenset(
    [*_ETYMOLOGY, *_ON_A_VARIANT, "hm", "lc", "ph", "va", "a", "mn", "lt", "mr", "dt", "st"]
)
KNOWN = OF_A_SENSE | OF_AN_ENTRY | {*_ON_A_RELATION, "lx", "se", "sn", "ps"}

# What FieldWorks adds. A final `_` marks one that has another meaning without a writing system.
_MORE_ETYMOLOGY = {"ea": "preccomment", "efc": "comment", "es_": "languagenotes"}
OF_A_FIELDWORKS_ENTRY = frozenset(
    [*_MORE_ETYMOLOGY, "esl", "lx_", "vt", "vet", "ct", "cet", "co", "su"]
)
KNOWN_TO_FIELDWORKS = KNOWN | OF_A_FIELDWORKS_ENTRY | {"is", "pc_", "ps_"}

_MORPH_TYPES = _TYPE_BY_MARKS | {("=", "="): "simulfix", ("~", "~"): "suprafix"}


def morph_type(headword: str) -> str:
    """Return the type that a headword's marks show, or ''. A `*` may be a bound root or stem."""
    return _MORPH_TYPES.get(model.split_marks(headword)[::2], "")


def add_field(details: Details, marker: str, value: str, lang: str = "") -> None:
    details.one(FIELD, marker).say(value, lang)


def _say_form(detail: Detail, value: str, lang: str) -> None:
    """Add a text to a detail whose own value is in the vernacular, and not in English."""
    (detail.details.one(model.TEXT, lang) if lang else detail).say(value)


def _with_room(details: Details, type: str, lang: str, label: str = "") -> Detail:
    """Return the last such detail, or a new one if that has a text in this language already."""
    last = details.one(type, label)
    return details.add(type, label) if lang in dict(last.texts) else last


def add_to_entry(details: Details, marker: str, value: str, lang: str = "") -> None:
    variants = details.of_type(model.VARIANT)
    if marker == "hm" and re.fullmatch(r"[0-9]+", value) and not details.get(model.HOMOGRAPH):
        details.add(model.HOMOGRAPH, value=value)
    elif marker == "lc":
        _say_form(details.one("citation"), value, lang)
    elif marker == "ph":
        _say_form(_with_room(details, "pronunciation", lang), value, lang)
    elif marker in ("va", "a"):
        for form in _listed(value):
            add_variant(details, form)
    elif marker == "vet" and variants:
        variants[-1].details.add(model.TRAIT, model.VARIANT_TYPE, value)
    elif marker in _ON_A_VARIANT and variants:
        add_field(variants[-1].details, marker, value, lang)
    elif marker == "mn":
        add_component(details, value, model.VARIANT_TYPE)
    elif marker == "co":
        details.one(NOTE).say(value, lang)
    elif marker in (*_ETYMOLOGY, *_MORE_ETYMOLOGY, "esl"):
        _add_etymology(details, marker, value, lang)
    else:
        label = {"lt": "literal-meaning", "su": "summary-definition"}.get(marker, marker)
        add_field(details, label, value, lang)


def add_variant(details: Details, form: str) -> None:
    variant = details.add(model.VARIANT, value=form)
    if type := morph_type(form):
        variant.details.add(model.TRAIT, model.MORPH_TYPE, type)


def add_component(details: Details, target: str, trait: str, kind: str = "") -> None:
    """Relate an entry to its main entry or a part, as `trait` says."""
    details.add(RELATION, model.COMPONENT, target).details.add(model.TRAIT, trait, kind)


def _listed(value: str) -> list[str]:
    """The forms in `a, b ; c`. A comma within brackets belongs to a remark."""
    return [form.strip() for form in re.findall(r"(?:\([^()]*\)|[^,;])+", value) if form.strip()]


def _add_etymology(details: Details, marker: str, value: str, lang: str) -> None:
    if marker == "bw":
        details.add("etymology", "borrowed").details.add("source", value=value)
        return
    etymology = details.one("etymology", "proto")
    if marker == "et":
        lang = lang or model.VERNACULAR
        _say_form(_with_room(details, "etymology", lang, "proto"), value, lang)
    elif marker == "eg":
        gloss = etymology.details.one("gloss")
        gloss.details.add(model.TEXT, lang or model.DEFAULT_LANGUAGE, value)
    elif marker in ("es", "esl"):
        etymology.details.one("source").say(value)
    else:
        add_field(etymology.details, _MORE_ETYMOLOGY.get(marker, "comment"), value, lang)


def add_to_sense(sense: Sense, marker: str, value: str, lang: str = "") -> None:
    details = sense.details
    relations, pictures = details.of_type(RELATION), details.of_type("illustration")
    if marker in _GLOSSES:
        sense.glosses.add(GLOSS, value, lang or _GLOSSES[marker])
    elif marker in _PROSE:
        type, label, usual = _PROSE[marker]
        details.one(type, label).say(value, lang or usual)
    elif marker in _LISTED:
        type, label = _LISTED[marker]
        for each in _listed(value) if type == RELATION else [value]:
            details.add(type, label, each)
    elif marker == "pc_" and pictures:
        pictures[-1].details.one("label").say(value, lang)
    elif marker in EXAMPLE:
        _add_example(details, marker, value, lang)
    elif marker in _REVERSALS:
        lang = lang or _LANGUAGES[marker[1]]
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
        add_field(details, marker.removesuffix("_") or marker, value, lang)


def _add_example(details: Details, marker: str, value: str, lang: str) -> None:
    """Add a field to the current example, or start a new example.

    A reference comes before its example, and the translations after it.
    """
    example = details.one("example")
    if marker == "rf":
        example = example if example == Detail("example") else details.add("example")
        example.details.add("source", value=value)
    elif marker == "xv":
        is_full = lang in dict(example.texts) or example.details.of_type("translation")
        _say_form(details.add("example") if is_full else example, value, lang)
    else:
        example.details.one("translation").say(value, lang or _LANGUAGES[marker[1]])


def choose_gloss(sense: Sense) -> None:
    r"""Make the definition the first gloss where it serves better than those that there are.

    English comes first and the vernacular last, since `\gv` often holds another spelling.
    """

    def rank(lang: str) -> tuple[bool, bool]:
        return lang != model.DEFAULT_LANGUAGE, lang == model.VERNACULAR

    sense.glosses.sort(key=lambda gloss: gloss.lang == model.VERNACULAR)
    if sense.glosses and sense.definitions:
        lang, text = min(sense.definitions, key=lambda pair: rank(pair[0]))
        if rank(lang) < min(rank(gloss.lang) for gloss in sense.glosses):
            sense.glosses.insert(0, Item(GLOSS, text, lang))
