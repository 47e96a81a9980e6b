r"""One record as an entry and its subentries.

The standard hierarchy is \lx > \se > \ps > \sn, and the alternate one \lx > \sn > \se > \ps. Files
mix them, so each marker is placed by what came before it.
"""

from collections.abc import Sequence

from slfcorpus.formats.mdf import markers
from slfcorpus.formats.sfm import Field
from slfcorpus.interlinear.dictionary.model import MARKS_BY_TYPE, Entry, Sense, split_marks

_FIRST_NUMBERS = ("", "1", "a", "i", "1a")
_TYPES = {marks: type for type, marks in MARKS_BY_TYPE.items()}


class _Draft:
    """An entry whose last sense is still being read."""

    def __init__(self, headword: Field) -> None:
        self.entry = Entry(headword.value, line=headword.line)
        self.entry.type = _TYPES.get(split_marks(headword.value)[::2], "")
        self.number: str | None = None  # of the latest numbered sense
        self._is_numbered = False
        self._has_own_category = False
        self._heading = ""  # the part of speech that stands over numbered senses

    @property
    def sense(self) -> Sense:
        return self.entry.senses[-1] if self.entry.senses else self._begin()

    def _begin(self) -> Sense:
        self.entry.senses.append(Sense())
        self._is_numbered = self._has_own_category = False
        return self.entry.senses[-1]

    def add_category(self, category: str) -> None:
        sense = self.sense
        if sense.category and sense.has_meaning:
            sense = self._begin()
        if self._has_own_category and sense.category:
            category = " ; ".join(filter(None, [sense.category, category]))
        sense.category, self._has_own_category = category, True
        if not self._is_numbered:
            self._heading = category

    def add_number(self, number: str) -> None:
        if self._is_numbered or self.sense.has_meaning:
            self._begin().category = self._heading
        self.number, self._is_numbered = number.rstrip(".)").lower(), True
        self._has_own_category = False
        if self.number not in ("", str(len(self.entry.senses))):
            markers.add_field(self.sense.details, "sn", number)

    def is_next(self, number: str) -> bool:
        last = self.number or ""
        return last.isdecimal() and len(last) < 9 and number == str(int(last) + 1)


def read_record(record: Sequence[Field]) -> list[Entry]:
    """The main entry, then its subentries."""
    main = current = _Draft(record[0])
    drafts = [main]
    for field in record[1:]:
        marker, value = field.marker, field.value
        if marker == "sn":
            current = main if _resumes(main, current, value.rstrip(".)").lower()) else current
            current.add_number(value)
        elif marker == "ps":
            current.add_category(value)
        elif not value:
            continue
        elif marker == "se":
            current = _Draft(field)
            drafts.append(current)
        elif marker in markers.OF_AN_ENTRY:
            markers.add_to_entry((main if marker == "dt" else current).entry.details, marker, value)
        elif marker in markers.OF_A_SENSE or current.entry.senses:
            markers.add_to_sense(current.sense, marker, value)
        else:
            markers.add_field(current.entry.details, marker, value)
    main.entry.form = main.entry.form or main.entry.details.get("citation")
    for draft in drafts:
        draft.entry.senses = [sense for sense in draft.entry.senses if sense != Sense()]
    return [draft.entry for draft in drafts]


def _resumes(main: _Draft, subentry: _Draft, number: str) -> bool:
    """Whether a sense number after a subentry goes on counting the main entry's senses."""
    if number in _FIRST_NUMBERS or subentry.is_next(number):
        return False
    if subentry.number is None and main.number is not None:
        return True
    return main.is_next(number)
