"""Reading a Toolbox or Shoebox dictionary."""

import re
from collections.abc import Iterable

from slfcorpus.errors import FormatError
from slfcorpus.formats import sfm
from slfcorpus.formats.mdf import _fieldworks, _links
from slfcorpus.formats.mdf._lines import Examples, Line, divide
from slfcorpus.formats.mdf.markers import KNOWN, KNOWN_TO_FIELDWORKS
from slfcorpus.formats.mdf.records import _Record
from slfcorpus.formats.source import Source
from slfcorpus.interlinear.dictionary.keys import NO_HEADWORD
from slfcorpus.interlinear.dictionary.model import Dictionary, Entry

_HEAD = 20_000
_LEXICAL_TYPE = re.compile(r"(?i)\bMDF|dict|lexi")
_HEADWORDS = ("lx", "lex", "le", "hw")
_WORDS = ("w", "word", "form", "lemma", "entry", "head", "headword")
# What a dictionary that is not in MDF calls its category, gloss and definition
_SHORT = {"p": "ps", "pos": "ps", "g": "ge", "gloss": "ge", "d": "de", "def": "de"}
_OF_A_TEXT = frozenset(["ref", "tx", "t", "mb", "m", "trs", "txn", "tln", "w", "wlt", "ft"])
_OF_A_DICTIONARY = frozenset(["ps", "ge", "gn", "de", "dn", "hm", "sn", "se"])
_INDENTED = re.compile(r"(?m)^[ \t\xa0]+(?=\\[A-Za-z0-9_]+(?:\s|$))")


def recognizes(source: Source) -> bool:
    fields = _fields(source.text[:_HEAD], source)
    start = _record_marker(fields)
    if start is None or source.text.lstrip().startswith(("<", "{", "---")):
        return False
    names = [field.marker for field in fields]
    first = names.index(start)
    if start not in _HEADWORDS:
        own = {"w", "t"} if start == "t" and _has_single_words(fields, start) else {"w"}
        return start != "id" and _OF_A_TEXT.isdisjoint(set(names) - own)
    if _OF_A_TEXT.intersection(names) == {"ref"} and names[first - 1] == "ref":
        # Entries may be numbered as sentences are.
        return _has_single_words(fields, start)
    if not _OF_A_TEXT.isdisjoint(names[:first]):
        return False
    # A text may have a line of lexemes, but then it has no dictionary's marker before its own.
    telling = (name for name in names[first:] if name in _OF_A_TEXT | _OF_A_DICTIONARY)
    return next(telling, "ps") in _OF_A_DICTIONARY or _is_declared(fields)


def read_dictionary(source: Source) -> Dictionary:
    _check_codes(source)
    fields = _fields(source.text, source)
    start = _record_marker(fields)
    if start is None:
        raise FormatError(
            f"no entry begins with \\lx; the markers are: {_listed(fields) or 'none'}",
            source.name,
            1,
            "Name the headword's marker, as in --code lx=lex.",
        )
    known = KNOWN
    if is_fieldworks := _fieldworks.is_export(fields):
        fields, known = _fieldworks.standardized(fields), KNOWN_TO_FIELDWORKS
    header, records = divide([each for each in fields if not _is_toolbox_own(each)], start)
    records = [record for record in records if any(each.value for each in record)]
    examples = Examples(records, known)
    groups = [_Record(record, examples, is_fieldworks).entries() for record in records]
    dictionary = _links.assemble(groups, is_fieldworks)
    for field in header:
        if field.value:
            line = f"\\{field.written} {field.value}" if field.marker else field.value
            dictionary.header.one("description").say(line)
    _check(dictionary.entries, fields, source)
    _links.report_loose_ends(dictionary, source)
    _report_short(fields, source)
    _report_unknown([f for record in records for f in record[1:] if f.marker not in known], source)
    return dictionary


def _is_toolbox_own(field: Line) -> bool:
    return field.marker.lower() in ("_sh", "_datestamphasfourdigityear")


def _fields(text: str, source: Source) -> list[Line]:
    """The fields under their standard markers, each on one line."""
    standard = {own: name for name, own in source.codes.items()}
    found = sfm.fields(_INDENTED.sub("", text))
    used = {standard.get(field.marker, field.marker) for field in found}
    if not any(field.marker.lower() in _HEADWORDS for field in found):
        standard = {own: name for own, name in _SHORT.items() if name not in used} | standard
    shouted = any(field.marker == "LX" for field in found)
    lines = []
    for above, field in zip([None, *found], found, strict=False):
        marker, lang = field.marker.lower() if shouted else field.marker, ""
        if field.marker in standard:
            marker, _, lang = standard[field.marker].partition("-")
        value = " ".join(line.strip() for line in field.value.split("\n") if line.strip())
        value = value.replace("\xa0", " ")
        follows_blank = above is not None and sfm.is_blank_between(above, field)
        lines.append(Line(marker, value, field.line, field.marker, follows_blank, lang))
    return lines


def _check_codes(source: Source) -> None:
    for standard, own in source.codes.items():
        setting = f"--code {standard}={own}"
        if not re.search(rf"(?m)^[ \t\xa0]*\\{re.escape(own)}(?![^\s\\])", source.text):
            message = f"{setting}: there is no \\{own} in this file"
            source.report("mdf-code", message, None, "Write the standard marker first.")
        elif standard.partition("-")[0] not in KNOWN:
            message = f"{setting}: \\{standard} has no meaning in a dictionary, so it only renames"
            remedy = "Write an MDF marker first, such as lx, se, ps, ge, gn, de or xv."
            source.report("mdf-code", message, None, remedy)


def _report_short(fields: list[Line], source: Source) -> None:
    own = [each for each in fields if each.written not in source.codes.values()]
    if short := [each for each in own if _SHORT.get(each.written) == each.marker]:
        pairs = ", ".join(dict.fromkeys(f"\\{f.written} as \\{f.marker}" for f in short))
        remedy = "To change any, import again with --replace and an option such as --code nt=d."
        source.report("mdf-markers", f"read {pairs}", short[0].number, remedy, "note")


def _report_unknown(fields: list[Line], source: Source) -> None:
    unknown = [field for field in fields if field.value]
    if names := _listed(unknown):
        remedy = (
            "If one holds glosses, definitions or examples, import again with --replace and say "
            "so, as in --code ge=MARKER."
        )
        message = f"kept as fields of their own names: {names}"
        source.report("mdf-markers", message, unknown[0].number, remedy, "note")


def _is_declared(fields: list[Line]) -> bool:
    """Whether Toolbox's first line names a type of database that is a dictionary."""
    return any(each.marker == "_sh" and _LEXICAL_TYPE.search(each.value) for each in fields[:2])


def _record_marker(fields: list[Line]) -> str | None:
    names = [field.marker for field in fields if field.marker[:1] not in ("", "_")]
    if "lx" in names:
        return "lx"
    if names and (names[0] in _HEADWORDS or _is_declared(fields) or _is_word_list(fields, names)):
        return names[0]
    return None


def _is_word_list(fields: list[Line], names: list[str]) -> bool:
    """Whether records begin at a single word, and go on with a dictionary's markers only."""
    others = set(names) - {names[0]}
    if names[0] not in _WORDS or others & {*_OF_A_TEXT, "f", "gl"}:
        return False
    return bool(others & {"ge", "gn", "de", "dn"}) and _has_single_words(fields, names[0])


def _has_single_words(fields: list[Line], marker: str) -> bool:
    sizes = [len(field.value.split()) for field in fields if field.marker == marker]
    return sizes.count(1) > len(sizes) / 2


def _listed(fields: Iterable[Line]) -> str:
    return sfm.listed(field.written for field in fields)


def _check(entries: list[Entry], fields: list[Line], source: Source) -> None:
    if not entries:
        raise FormatError("this file has no entries", source.name, 1, "Fill one in, after \\lx.")
    for entry in entries:
        if not entry.form:
            message = f"this entry has no headword; stored under {NO_HEADWORD}"
            source.report("no-headword", message, entry.line, "Write it after \\lx.")
    if not any(sense.has_meaning for entry in entries for sense in entry.senses):
        message = f"no entry has a gloss or a definition; the markers are: {_listed(fields)}"
        remedy = "Name the gloss's marker, as in --code ge=gl, and import with --replace."
        source.report("no-glosses", message, entries[0].line, remedy)
