r"""One record as an entry and its subentries.

The standard hierarchy is \lx > \se > \ps > \sn, and the alternate one \lx > \sn > \se > \ps. Files
mix them, so each marker is placed by what came before it.
"""

from collections.abc import Sequence

from slfcorpus.formats.mdf import markers
from slfcorpus.formats.mdf._lines import EXAMPLE, Examples, Line
from slfcorpus.formats.sfm import Field
from slfcorpus.interlinear.dictionary import model
from slfcorpus.interlinear.dictionary.model import Detail, Entry, Sense, split_marks

_FIRST_NUMBERS = ("", "1", "a", "i", "1a")
_KINDS_OF_LINK = {"vt": model.VARIANT_TYPE, "ct": model.COMPLEX_TYPE}
_DOMAIN = "semantic-domain-ddp4"
_ENDS_OF_SENTENCES = tuple('.?!…”"')


class _Draft:
    """An entry whose last sense is still being read."""

    def __init__(self, headword: Line) -> None:
        self.entry = Entry(headword.value, line=headword.number)
        self.number: str | None = None  # of the latest numbered sense
        self._sense: Sense | None = None
        self._by_number: dict[str, Sense] = {}
        self._is_numbered = False
        self._has_own_category = False
        self._heading = ""  # the part of speech that stands over numbered senses
        self._is_category_below = False  # it came after this sense's meaning

    @property
    def sense(self) -> Sense:
        return self._sense or self._begin()

    def _begin(self, parent: Sense | None = None) -> Sense:
        self._sense = Sense()
        (parent.subsenses if parent else self.entry.senses).append(self._sense)
        self._is_numbered = self._has_own_category = self._is_category_below = False
        return self._sense

    def add_category(self, category: str) -> None:
        sense = self.sense
        if sense.category and _is_explained(sense):
            sense = self._begin()
        if self._has_own_category and sense.category:
            category = " ; ".join(filter(None, [sense.category, category]))
        sense.category, self._has_own_category = category, True
        self._is_category_below = _is_explained(sense)
        if not self._is_numbered:
            self._heading = category

    def before_gloss(self, rest: Sequence[Line]) -> None:
        r"""Begin a sense in a record that goes `\ge`, `\ps`, `\ge`, `\ps`."""
        following = (line.marker for line in rest if line.marker in ("ps", "sn", "se"))
        is_glossed = self.sense.glosses.get("g", model.DEFAULT_LANGUAGE)
        if self._is_category_below and is_glossed and next(following, "") == "ps":
            self._begin()

    def add_number(self, number: str) -> None:
        self.number = number.rstrip(".)").lower()
        above = self.number.rpartition(".")[0]
        if parent := self._by_number.get(above) if above else None:
            self._begin(parent).category = parent.category
        elif self._is_numbered or _is_explained(self.sense):
            self._begin().category = self._heading
        self._by_number[self.number] = self.sense
        self._is_numbered, self._has_own_category = True, False
        usual = f"{above}.{len(parent.subsenses)}" if parent else str(len(self.entry.senses))
        if self.number not in ("", usual):
            markers.add_field(self.sense.details, "sn", number)

    def is_next(self, number: str) -> bool:
        last = self.number or ""
        return last.isdecimal() and len(last) < 9 and number == str(int(last) + 1)


def _is_explained(sense: Sense) -> bool:
    r"""Whether it has a meaning yet. A `\gv` above the senses is the headword in another script."""
    return bool(sense.definitions) or any(g.lang != model.VERNACULAR for g in sense.glosses)


def read_record(record: Sequence[Field]) -> list[Entry]:
    """The main entry, then its subentries."""
    lines = [Line(each.marker, each.value, each.line, each.marker, False) for each in record]
    return _Record(lines, Examples([lines], markers.KNOWN), False).entries()


class _Record:
    def __init__(self, lines: Sequence[Line], examples: Examples, is_fieldworks: bool) -> None:
        self._lines, self._examples, self._is_fieldworks = lines, examples, is_fieldworks
        self._drafts = [_Draft(lines[0])]
        self._current = self._drafts[0]
        self._example: Detail | None = None  # the one that the last lines were part of

    def entries(self) -> list[Entry]:
        """Return the main entry, then its subentries."""
        main = self._drafts[0]
        for index, line in enumerate(self._lines[1:], 1):
            if self._add_to_example(line):
                continue
            if self._is_fieldworks:
                self._leave_inner_subentry(line)
            if line.marker == "sn":
                if _resumes(main, self._current, line.value.rstrip(".)").lower()):
                    self._current = main
                self._current.add_number(line.value)
            elif line.marker == "ps":
                self._current.add_category(line.value)
            elif line.marker == "se" and line.value:
                self._current = _Draft(line)
                self._drafts.append(self._current)
            elif line.value and not (self._is_fieldworks and self._add_exported(index)):
                self._add(index)
        return [_finished(draft.entry) for draft in self._drafts]

    def _leave_inner_subentry(self, line: Line) -> None:
        """FieldWorks writes a subentry's own subentries first, and then the rest of it."""
        begins = line.marker in ("va", "ph", "co") or (line.marker, line.value) == ("sn", "1")
        if begins and self._current.entry.senses:
            above = self._drafts[1 : self._drafts.index(self._current)]
            waiting = [draft for draft in above if not draft.entry.senses]
            self._current = waiting[-1] if waiting else self._current

    def _add(self, index: int) -> None:
        line, draft = self._lines[index], self._current
        if line.marker == "ge":
            draft.before_gloss(self._lines[index:])
        if line.marker in markers.OF_AN_ENTRY:
            owner = self._drafts[0] if line.marker == "dt" else draft
            markers.add_to_entry(owner.entry.details, line.marker, line.value, line.lang)
        elif line.marker in markers.OF_A_SENSE or draft.entry.senses:
            markers.add_to_sense(draft.sense, line.marker, line.value, line.lang)
        else:
            markers.add_field(draft.entry.details, line.marker, line.value, line.lang)

    def _add_to_example(self, line: Line) -> bool:
        """Add the line if it is part of an example, and return whether it is."""
        example = self._example
        if line.marker not in EXAMPLE and not (example and line.marker in self._examples.own):
            if line.marker in markers.KNOWN:
                self._example = None
            return False
        if not line.value:
            return True
        if example and line.marker in self._examples.aligned:
            _continue(example.details.one(model.FIELD, line.marker), line.value)
        elif example and line.marker not in EXAMPLE:
            markers.add_field(example.details, line.marker, line.value, line.lang)
        elif example and line.marker == "xv" and not line.lang and self._is_wrapped(example):
            _continue(example, line.value)
        elif example and line.marker == "rf" and self._examples.is_cited_below:
            example.details.one("source").say(line.value)
        else:
            markers.add_to_sense(self._current.sense, line.marker, line.value, line.lang)
            self._example = self._current.sense.details.one("example")
        return True

    def _is_wrapped(self, example: Detail) -> bool:
        """Whether a glossed example goes on in another bundle of lines, as in Toolbox's texts."""
        parts, words = example.details, len(example.value.split())
        aligned = (e for e in parts.of_type(model.FIELD) if e.label in self._examples.aligned)
        is_glossed = words > 1 and any(len(each.value.split()) > words / 2 for each in aligned)
        is_open = parts.of_type("source") or not example.value.endswith(_ENDS_OF_SENTENCES)
        return bool(is_glossed and is_open and not parts.of_type("translation"))

    def _add_exported(self, index: int) -> bool:
        """Add a line that FieldWorks means otherwise than MDF, and return whether it is one."""
        line, entry = self._lines[index], self._current.entry
        after = self._lines[index + 1 : index + 2]
        if line.marker == "lx_":
            _add_spelling(entry, line)
        elif line.marker == "va":
            markers.add_variant(entry.details, line.value)
        elif line.marker == "mn":
            above = (each for each in reversed(self._lines[:index]) if each.marker != "mn")
            kind = next(above)
            if trait := _KINDS_OF_LINK.get(kind.marker):
                markers.add_component(entry.details, line.value, trait, kind.value)
            return bool(trait)
        elif line.marker in _KINDS_OF_LINK and after and after[0].marker == "mn":
            pass
        elif line.marker in markers.OF_A_FIELDWORKS_ENTRY:
            markers.add_to_entry(entry.details, line.marker, line.value, line.lang)
        elif line.marker in ("lf", "lv", "le") and not entry.senses:
            markers.add_to_sense(Sense(details=entry.details), line.marker, line.value)
        elif line.marker in ("is", "sd") and entry.senses:
            _add_domain(self._current.sense, line, self._lines[index - 1])
        else:
            return False
        return True


def _add_domain(sense: Sense, line: Line, above: Line) -> None:
    """Join a semantic domain's number and its first name, as LIFT has them: `1.2 World`."""
    details = sense.details
    domains = details.of_type(model.TRAIT, _DOMAIN)
    if domains and (above.marker, line.marker) == ("is", "sd"):
        _continue(domains[-1], line.value)
    elif domains and above.marker == line.marker and above.lang != line.lang:
        if not domains[-1].value.startswith(line.value):
            markers.add_field(details, line.marker, line.value, line.lang)
    else:
        # Some validators of LIFT want a sense's traits together.
        place = details.index(domains[0]) + len(domains) if domains else len(details)
        details.insert(place, Detail(model.TRAIT, _DOMAIN, line.value))


def _continue(detail: Detail, value: str) -> None:
    detail.value = f"{detail.value} {value}".lstrip()


def _add_spelling(entry: Entry, line: Line) -> None:
    """Add the headword in one writing system, unless the line only repeats it without its marks."""
    bare = split_marks(line.value)[1]
    if not entry.form:
        entry.form = line.value
    elif bare not in (split_marks(entry.form)[1], split_marks(entry.form)[1].rstrip("0123456789")):
        unit = entry.details.one("lexical-unit")
        unit.details.add(model.TEXT, line.lang or model.VERNACULAR, line.value)


def _finished(entry: Entry) -> Entry:
    citations = (text for each in entry.details.of_type("citation") for _, text in each.texts)
    entry.form = entry.form or next(citations, "")
    entry.type = markers.morph_type(entry.form)
    entry.senses = [sense for sense in entry.senses if sense != Sense()]
    for _, sense in entry.numbered_senses():
        markers.choose_gloss(sense)
    return entry


def _resumes(main: _Draft, subentry: _Draft, number: str) -> bool:
    """Whether a sense number after a subentry goes on counting the main entry's senses."""
    if number in _FIRST_NUMBERS or subentry.is_next(number):
        return False
    if subentry.number is None and main.number is not None:
        return True
    return main.is_next(number)
