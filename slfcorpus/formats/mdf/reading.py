"""Reading a Toolbox or Shoebox dictionary."""

import re
from collections.abc import Iterable

from slfcorpus.errors import FormatError
from slfcorpus.formats import sfm
from slfcorpus.formats.mdf.markers import KNOWN
from slfcorpus.formats.mdf.records import read_record
from slfcorpus.formats.sfm import Field
from slfcorpus.formats.source import Source
from slfcorpus.interlinear.dictionary import model
from slfcorpus.interlinear.dictionary.keys import NO_HEADWORD
from slfcorpus.interlinear.dictionary.model import Dictionary, Entry

_HEAD = 20_000
_LEXICAL_TYPE = re.compile(r"(?i)\bMDF|dict|lexi")
_HEADWORDS = ("lx", "lex", "le", "hw")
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
        return start != "id" and _OF_A_TEXT.isdisjoint(set(names) - {"w"})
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
    dictionary, records = Dictionary(), list[list[Field]]()
    for field in fields:
        if field.marker == start:
            records.append([field])
        elif field.marker.lower() in ("_sh", "_datestamphasfourdigityear"):
            continue
        elif records:
            records[-1].append(field)
        elif field.value:
            line = f"\\{field.marker} {field.value}" if field.marker else field.value
            dictionary.header.one("description").say(line)
    groups = [read_record(record) for record in records if any(each.value for each in record)]
    dictionary.entries = [entry for group in groups for entry in group]
    dictionary.subentries = len(dictionary.entries) - len(groups)
    dictionary.identify()
    for main, *subentries in groups:
        for subentry in subentries:
            relation = subentry.details.add(model.RELATION, model.COMPONENT, main.id)
            relation.details.add(model.TRAIT, model.COMPLEX_TYPE)
    _check(dictionary.entries, fields, source)
    _report_unknown([field for record in records for field in record[1:]], source)
    return dictionary


def _fields(text: str, source: Source) -> list[Field]:
    """The fields under their standard markers, each on one line."""
    standard = {own: name for name, own in source.codes.items()}
    found = sfm.fields(_INDENTED.sub("", text))
    shouted = any(field.marker == "LX" for field in found)
    return [
        Field(
            standard.get(marker, marker.lower() if shouted else marker),
            " ".join(line.strip() for line in value.split("\n") if line.strip()),
            line_number,
        )
        for marker, value, line_number in found
    ]


def _check_codes(source: Source) -> None:
    for standard, own in source.codes.items():
        setting = f"--code {standard}={own}"
        if not re.search(rf"(?m)^[ \t\xa0]*\\{re.escape(own)}(?![^\s\\])", source.text):
            message = f"{setting}: there is no \\{own} in this file"
            source.report("mdf-code", message, None, "Write the standard marker first.")
        elif standard not in KNOWN:
            message = f"{setting}: \\{standard} has no meaning in a dictionary, so it only renames"
            remedy = "Write an MDF marker first, such as lx, se, ps, ge, gn, de or xv."
            source.report("mdf-code", message, None, remedy)


def _report_unknown(fields: list[Field], source: Source) -> None:
    unknown = [field for field in fields if field.value and field.marker not in KNOWN]
    if names := _listed(unknown):
        remedy = (
            "If one holds glosses, definitions or examples, import again with --replace and say "
            "so, as in --code ge=MARKER."
        )
        message = f"kept as fields of their own names: {names}"
        source.report("mdf-markers", message, unknown[0].line, remedy, "note")


def _is_declared(fields: list[Field]) -> bool:
    """Whether Toolbox's first line names a type of database that is a dictionary."""
    return any(each.marker == "_sh" and _LEXICAL_TYPE.search(each.value) for each in fields[:2])


def _record_marker(fields: list[Field]) -> str | None:
    names = [field.marker for field in fields if field.marker[:1] not in ("", "_")]
    if "lx" in names:
        return "lx"
    return names[0] if names and (names[0] in _HEADWORDS or _is_declared(fields)) else None


def _listed(fields: Iterable[Field]) -> str:
    names = dict.fromkeys(field.marker for field in fields if field.marker[:1] not in ("", "_"))
    return " ".join("\\" + name for name in list(names)[:30]) + " …" * (len(names) > 30)


def _check(entries: list[Entry], fields: list[Field], source: Source) -> None:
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
