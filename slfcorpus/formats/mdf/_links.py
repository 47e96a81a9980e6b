r"""Tying entries to each other: subentries to their main entries, and `\mn` to what it names."""

import re
from collections.abc import Sequence

from slfcorpus.formats.source import Source
from slfcorpus.interlinear.dictionary import model
from slfcorpus.interlinear.dictionary.model import (
    COMPLEX_TYPE,
    COMPONENT,
    RELATION,
    TRAIT,
    VARIANT_TYPE,
    Detail,
    Dictionary,
    Entry,
)

_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


class _Names:
    """Entries by the ways in which a reference writes them."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        self._exact: dict[str, Entry] = {}
        self._loose: dict[str, list[Entry]] = {}
        for entry in entries:
            self._exact.setdefault(entry.usual_id, entry)
            self._loose.setdefault(entry.form, []).append(entry)
        for entry in entries:
            if citation := entry.details.get("citation"):
                self._exact.setdefault(citation + entry.details.get(model.HOMOGRAPH), entry)

    def find(self, reference: str) -> Entry | None:
        """Return the entry named `a2`, `a 2` or `a_2`, or that has the sense `a2 1`."""
        reference = reference.translate(_SUBSCRIPTS)
        homograph = re.sub(r"[ _](?=[0-9]+$)", "", reference)
        for name in (reference, homograph, re.sub(r" [0-9.]+$", "", reference)):
            if name in self._exact:
                return self._exact[name]
        alike = self._loose.get(reference, [])
        return alike[0] if len(alike) == 1 else None


def assemble(groups: Sequence[Sequence[Entry]], is_fieldworks: bool) -> Dictionary:
    """Return the dictionary of these records, each a main entry followed by its subentries."""
    names, dictionary = _Names([main for main, *_ in groups]), Dictionary()
    under: list[tuple[Entry, Entry, str]] = []
    for main, *subentries in groups:
        dictionary.entries.append(main)
        for subentry in subentries:
            kind = _take_field(subentry, "cet")
            record = names.find(subentry.form)
            # FieldWorks gives each subentry a record too, and lists it under all its components.
            is_listed = is_fieldworks and record and _links(record)
            is_bare = not (subentry.senses or subentry.details)
            if record and record is not main and (is_listed or is_bare):
                _fill(record, subentry)
                subentry = record
            else:
                dictionary.entries.append(subentry)
            under.append((subentry, main, kind))
    dictionary.subentries = len(dictionary.entries) - len(groups)
    dictionary.identify()
    _resolve(dictionary.entries, names, is_fieldworks)
    for subentry, main, kind in under:
        # Where FieldWorks names the components, a subentry's subentry is under no other.
        is_linked = main.id in subentry.parts() or (is_fieldworks and subentry.parts())
        if not is_linked or _bare_link(subentry, main):
            _put_under(subentry, main, kind)
    return dictionary


def _resolve(entries: Sequence[Entry], names: _Names, is_fieldworks: bool) -> None:
    """Make references name their entries by ID. `names` are those of the main entries."""
    with_subentries = _Names(entries)
    for entry in entries:
        for link in _links(entry):
            if target := names.find(link.value) or with_subentries.find(link.value):
                link.value = target.id
        for variant in entry.details.of_type(model.VARIANT) if is_fieldworks else ():
            # Here `\va` names an entry, with its homograph number.
            if target := names.find(variant.value):
                variant.value = target.form
                variant.details.add("ref", value=target.id)


def _links(entry: Entry) -> list[Detail]:
    return entry.details.of_type(RELATION, COMPONENT)


def _take_field(entry: Entry, marker: str) -> str:
    value = entry.details.get(model.FIELD, marker)
    entry.details[:] = [e for e in entry.details if (e.type, e.label) != (model.FIELD, marker)]
    return value


def _fill(record: Entry, subentry: Entry) -> None:
    """Give an entry what only its subentry says."""
    record.senses += [sense for sense in subentry.senses if sense not in record.senses]
    record.details += [detail for detail in subentry.details if detail not in record.details]


def _bare_link(subentry: Entry, main: Entry) -> Detail | None:
    r"""Return an `\mn` of no stated type, which was taken to lead from a variant."""
    bare = [Detail(TRAIT, VARIANT_TYPE)]
    return next((e for e in _links(subentry) if e.value == main.id and e.details == bare), None)


def _put_under(subentry: Entry, main: Entry, kind: str) -> None:
    link = _bare_link(subentry, main) or subentry.details.add(RELATION, COMPONENT, main.id)
    link.details[:] = [Detail(TRAIT, COMPLEX_TYPE, kind)]


def report_loose_ends(dictionary: Dictionary, source: Source) -> None:
    """Say which entries have neither a meaning nor a main entry that could give them one."""
    ids = {entry.id for entry in dictionary.entries}
    loose = [e for e in dictionary.entries if (main := e.main_entry()) and main not in ids]
    if loose:
        first = loose[0]
        message = f"'{first.form}' refers to '{first.main_entry()}', which is not one entry here"
        if len(loose) > 1:
            message += f"; there are {len(loose):,} such entries"
        remedy = "To link them, write the headword and its homograph number after \\mn."
        source.report("mdf-reference", message, first.line, remedy, "note")
