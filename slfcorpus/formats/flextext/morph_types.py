"""FLEx's morph types: the marks that it writes around a form, and the GUID that names each."""

from typing import NamedTuple


class Marks(NamedTuple):
    """What stands before and after a form."""

    left: str = ""
    right: str = ""

    @classmethod
    def parse(cls, pattern: str) -> "Marks":
        left, _, right = pattern.partition("_")
        return cls(left, right)

    def around(self, form: str = "_") -> str:
        return self.left + form + self.right


def _numbered(number: str) -> str:
    return f"d7f713{number}-e8cf-11d3-9764-00c04f186933"


_TYPES = {
    "infix": ("-_-", _numbered("da")),
    "prefix": ("_-", _numbered("db")),
    "simulfix": ("=_=", _numbered("dc")),
    "suffix": ("-_", _numbered("dd")),
    "suprafix": ("~_~", _numbered("de")),
    "circumfix": ("_", _numbered("df")),
    "enclitic": ("=_", _numbered("e1")),
    "proclitic": ("_=", _numbered("e2")),
    "bound root": ("*_", _numbered("e4")),
    "root": ("_", _numbered("e5")),
    "bound stem": ("*_", _numbered("e7")),
    "stem": ("_", _numbered("e8")),
    "clitic": ("_", "c2d140e5-7ca9-41f4-a69a-22fc7049dd2c"),
    "particle": ("_", "56db04bf-3d58-44cc-b292-4c8aa68538f4"),
    "infixing interfix": ("-_-", "18d9b1c3-b5b6-4c07-b92c-2fe1d2281bd4"),
    "prefixing interfix": ("_-", "af6537b0-7175-4387-ba6a-36547d37fb13"),
    "suffixing interfix": ("-_", "3433683d-08a9-4bae-ae53-2a7798f64068"),
    "phrase": ("_", "a23b6faa-1052-4f4d-984b-4b338bdaf95f"),
    "discontiguous phrase": ("_", "0cc8c35a-cee9-434d-be58-5d29130fba5b"),
}
MARKS = {type: Marks.parse(pattern) for type, (pattern, _) in _TYPES.items()}
GUIDS = {type: guid for type, (_, guid) in _TYPES.items()}
BY_GUID = {guid: type for type, guid in GUIDS.items()}
