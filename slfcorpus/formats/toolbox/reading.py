"""Reading a Toolbox or Shoebox file of interlinear texts."""

import re
from collections.abc import Sequence
from pathlib import PurePath

from slfcorpus.errors import FormatError
from slfcorpus.formats.sfm import Field, fields
from slfcorpus.formats.source import Source
from slfcorpus.formats.toolbox.markers import Markers, listed, name_of
from slfcorpus.formats.toolbox.records import Division, divide
from slfcorpus.formats.toolbox.timing import link, read_times
from slfcorpus.formats.toolbox.words import WordReader
from slfcorpus.interlinear import model
from slfcorpus.interlinear._judgements import leading_mark
from slfcorpus.interlinear.leipzig import analyse
from slfcorpus.interlinear.model import Item, Items, Phrase, Text

HEADER = "toolbox"

_SAMPLE = 20_000
_TEXT_TYPES = {"ti": model.TITLE, "id": model.REFERENCE, "au": model.AUTHOR}
_SHARED_TYPES = {"n": model.NOTE, "sp": model.SPEAKER, "s": model.CITATION}
_PHRASE_TYPES = {"tln": model.GLOSS, "id": model.REFERENCE, "w": model.TRANSCRIPT}
_PHRASE_TYPES |= {code: code for code in ("ref", "txn", "trs", "phon", "lit", "m", "gl", "pos")}
_PHRASE_TYPES |= {"wlt": "wlt"}
# These wrap with the words, so that their repeats are one value.
_CONTINUED = ("tln", "txn", "trs", "w", "phon", "lit")
_TAKEN = {*_TEXT_TYPES.values(), *_SHARED_TYPES.values(), *_PHRASE_TYPES.values()}
_TAKEN |= {model.TYPE, model.PARAGRAPH, HEADER, "id", "w", "of", "cf", "pp"}


def recognizes(source: Source) -> bool:
    sample = source.text[:_SAMPLE]
    names = [name_of(marker) for marker in re.findall(r"(?m)^[ \t]*\\([^\s\\]+)", sample)]
    if not names or _is_dictionary(names):
        return False
    if names[0] == "_sh":
        return True
    found = {name.partition("-")[0] for name in names}
    if found & {"tln", "txn"} or sample.lstrip().startswith(("---", "<", "{", "[")):
        return False
    is_labelled = bool(found & {"ref", "id"})
    if not sample.lstrip().startswith("\\"):
        return is_labelled and "tx" in found
    if found & {"tx", "mb", "elanbegin"} or {"ft", "fg"} <= found:
        return True
    if "t" in found and found & {"f", "ft"} and not found & {"gl", "trs"}:
        return True
    is_short = "w" in found and found & {"g", "ge"}
    is_short = is_short or (found & {"w", "m"} and found & {"f", "ft"})
    if is_short and not found & {"t", "trs"}:
        return True
    return is_labelled and not found & {"trs", "w"} and (names[0] in ("ref", "id") or "t" in found)


def _is_dictionary(names: Sequence[str]) -> bool:
    """Whether records begin at a headword. A text may have `\\lx` too, but under its words."""
    openers = ("lx", "lex", "le", "hw", "ref", "tx", "t")
    return next((name for name in names if name in openers), "ref") in openers[:4]


def read(source: Source) -> list[Text]:
    """The file's text, or an aggregate of its texts."""
    found = fields(source.text)
    if "txn" not in source.codes and _is_dictionary([name_of(field.marker) for field in found]):
        message = f"this is a dictionary, not a text; found {listed(found)}"
        remedy = "If it does hold sentences, name their marker with --code txn=MARKER."
        raise FormatError(message, source.name, 1, remedy)
    reader = _Reader(found, source)
    texts = [reader.text(each) for each in divide(found, reader.markers)]
    reader.report_unknown(found)
    if len(texts) == 1:
        return texts
    title = Items([Item(model.TITLE, PurePath(source.name).stem)] if source.path else [])
    return [Text(items=title, children=texts, punctuation=source.punctuation)]


class _Reader:
    def __init__(self, found: Sequence[Field], source: Source) -> None:
        self.markers = Markers(found, source)
        self._source = source
        self._may_be_morphs = "m" not in map(self.markers.code, found)
        self._words = WordReader(found, self.markers, source)

    def text(self, division: Division) -> Text:
        text = Text(punctuation=self._source.punctuation)
        head = [field for field in division.head if field.value]
        types = _SHARED_TYPES | _TEXT_TYPES
        if not any(self.markers.code(field) == "ti" for field in head):
            types["id"] = model.TITLE
        for field in head:
            if field.marker == "_sh":
                text.items.add(HEADER, _value(field))
            elif not (self.markers.code(field) == "audio" and link(text, _value(field))):
                text.items.append(self._item(field, types))
        for record in division.records:
            text.phrases.append(self._phrase([field for field in record if field.value], text))
        return text

    def _phrase(self, record: list[Field], text: Text) -> Phrase:
        phrase, code = Phrase(), self.markers.code
        speakers = {field.marker.partition("@")[2] for field in record} - {""}
        if len(speakers) == 1 and "sp" not in map(code, record):
            phrase.items.add(model.SPEAKER, speakers.pop())
        translation = self._closing_translation(record)
        rest = read_times(
            [f for f in record if f is not translation], phrase, text, self.markers, self._source
        )
        phrase.words, rest = self._words.read(rest)
        self._check_words(record, phrase)
        places: dict[str, int] = {}
        for field in rest:
            item = self._item(field, _SHARED_TYPES | _PHRASE_TYPES)
            place = len(phrase.items)
            if code(field) in _CONTINUED:
                place = places.setdefault(name_of(field.marker), place)
            if place < len(phrase.items):
                phrase.items[place] = item._replace(
                    value=f"{phrase.items[place].value} {item.value}"
                )
            else:
                phrase.items.append(item)
        if translation:
            phrase.items.add(model.GLOSS, _value(translation))
        return phrase

    def _check_words(self, record: list[Field], phrase: Phrase) -> None:
        """Warn of lines of words that seem to be morphs, or several examples."""
        lines = [field for field in record if self.markers.code(field) == "txn"]
        if judged := next((each for each in lines[1:] if leading_mark(each.value)), None):
            message = f"'{_value(judged)[:60]}' was read as more of the sentence above it"
            remedy = "If it is an example with a judgement, give it a \\ref of its own."
            self._source.report("toolbox-example", message, judged.line, remedy)
        whole = (word for word in phrase.lexical_words if word.items and not word.morphs)
        glossed = (analyse(word.form, word.items.get(model.GLOSS) or "") for word in whole)
        if lines and self._may_be_morphs and any(each and each.forms[1:] for each in glossed):
            self._may_be_morphs, marker = False, lines[0].marker
            message = f"\\{marker} is divided like its glosses, but was read as whole words"
            remedy = f"If these are morphs, import again with --replace --code m={marker}."
            self._source.report("toolbox-morphs", message, lines[0].line, remedy)

    def _closing_translation(self, record: Sequence[Field]) -> Field | None:
        r"""Return the last `\ft` if it is a translation, in a file whose `\ft` holds the words.

        It is one if no gloss line follows it.
        """
        lines = [field for field in record if self.markers.code(field) in ("txn", "gl", "tln")]
        codes = [self.markers.code(field) for field in lines]
        is_there = self.markers.words_are_ft and codes[-2:] == ["gl", "txn"] and "tln" not in codes
        return lines[-1] if is_there else None

    def _item(self, field: Field, types: dict[str, str]) -> Item:
        role = self.markers.role(field)
        if role.code in types:
            return Item(types[role.code], _value(field), role.lang)
        own = field.marker or model.NOTE
        return Item("code." * (field.marker in _TAKEN) + own, _value(field))

    def report_unknown(self, found: Sequence[Field]) -> None:
        unknown = [f for f in found if f.value and self.markers.code(f) in ("", "column")]
        unknown = [field for field in unknown if name_of(field.marker) not in self.markers.tags]
        if names := listed(unknown):
            self._source.report(
                "toolbox-markers",
                f"kept under their own names: {names}",
                next(field.line for field in unknown if listed([field])),
                "If one holds morphs, glosses or a translation, import again with --replace and "
                "say so, as in --code tln=MARKER.",
                "note",
            )


def _value(field: Field) -> str:
    return " ".join(field.value.split())
