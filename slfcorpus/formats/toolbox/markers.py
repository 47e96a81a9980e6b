"""What each marker of a file stands for: by `--code`, by its name, or by its place."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from slfcorpus.errors import FormatError, UsageError
from slfcorpus.formats import sfm
from slfcorpus.formats.eaf.evidence import is_glossed
from slfcorpus.formats.sfm import Field
from slfcorpus.formats.source import Source

# The lines that can give a sentence its words, best first.
SURFACE = ("w", "txn", "trs")
# The lines under the words. `column` is one that has no known meaning.
ALIGNED = ("m", "gl", "pos", "wlt", "column")
TIMING = ("t", "start", "end", "audio")

# Of these, the first that a file uses has the code.
_ONE_OF = {
    "w": "wd wrd word words gw",
    "txn": "tx txt text t utterance utt tv w",
    "trs": "trs",
    "m": "mb mr m mph mo mor morph morphemes gramm_units",
    "gl": "ge gl g mg mgl gls gloss rp_gloss gn",
    "pos": "ps p pos",
    "tln": "ft f fte fe fg fft tln eng trans translation tf te tr l",
    "ref": "ref utterance_id block rf segnum",
    "id": "id itm",
    "ti": "ti title name",
    "sp": "elanparticipant eudicop sp spk spkr speaker participant",
    "start": "elanbegin eudicot0 as audbegin begin start",
    "end": "elanend eudicot1 ae audend end",
    "phon": "ph phon",
    "lit": "lit lt",
    "s": "src source",
    "au": "au author",
    "wlt": "wlt",
}
# All of these have it.
_ANY_OF = {
    "n": "nt n note notes nb com comm comment cmt",
    "audio": "aud audio sound snd wav video media elanmediaurl",
}
_CODES = (*_ONE_OF, *_ANY_OF, "t")
_MORE_GLOSSES = re.compile(r"g[a-z]{0,3}|gl?[-_]\w+")
_MORE_TRANSLATIONS = re.compile(r"f[tg][a-z]{1,3}|f[gt]?[-_]\w+|fft|fe")
# A dictionary's glosses under these markers get the same tags.
_AS_IN_MDF = {"gn": sfm.NATIONAL, "gr": sfm.REGIONAL}
_MOST_TAGS = 0.6


class Role(NamedTuple):
    """A standard code, or '' for a marker that is only kept, and the language to tag it with."""

    code: str
    lang: str = ""


def name_of(marker: str) -> str:
    """A marker without the speaker that ELAN appends, as in `tx@Ana`."""
    return marker.partition("@")[0].lower() or marker


def _language(name: str) -> str:
    r"""Return the language tag of a further gloss or translation. `\gn` is not Guarani."""
    _, *suffix = re.split("[-_]", name, maxsplit=1)
    return sfm.suffix_tag(suffix[0]) if suffix else _AS_IN_MDF.get(name, sfm.private_tag(name))


def _first_tag(name: str, fields: Sequence[Field]) -> Field | None:
    """Return a line of tags, such as `NOUN-PL` or `n|goat`, if the marker mostly has such lines.

    Morphs may be in capitals too, but then they spell the words above them.
    """
    surface = {each for code in SURFACE for each in _ONE_OF[code].split()}
    words, lines, count = "", [], 0
    for field in fields:
        if name_of(field.marker) in surface:
            words = field.value
        elif name_of(field.marker) == name and words and field.value:
            count += 1
            cells = [cell for cell in field.value.split() if any(map(str.isalpha, cell))]
            if sum(_is_tag(cell, words) for cell in cells) > len(cells) / 2:
                lines.append(field)
    return lines[0] if len(lines) > count * _MOST_TAGS else None


def _is_tag(cell: str, words: str) -> bool:
    if re.match(r"[\w:]+\|\w", cell):
        return True
    start = re.search("[A-Z]{1,3}", cell)
    return bool(start and cell.isupper() and (len(start[0]) == 1 or start[0] not in words.upper()))


class Markers:
    """The roles of one file's markers."""

    def __init__(self, fields: Sequence[Field], source: Source) -> None:
        filled = [field for field in fields if field.value]
        self._used = {name_of(field.marker) for field in filled}
        self._roles = _given(source, {name_of(field.marker) for field in fields})
        self.words_are_ft = False
        self.tags: set[str] = set()  # markers that are named like morphs, and hold tags
        self._set_tags_apart(filled, source)
        self._by_name(fields)
        if not any(role.code in (*SURFACE, "m") for role in self._roles.values()):
            raise _no_words(filled, source)
        self._by_place(filled)
        for name in self._used - self._roles.keys():
            if _MORE_TRANSLATIONS.fullmatch(name):
                self._roles[name] = Role("tln", _language(name))
        self._doubt_glosses(filled, source)

    def role(self, field: Field) -> Role:
        return self._roles.get(name_of(field.marker), Role(""))

    def code(self, field: Field) -> str:
        return self.role(field).code

    def _has(self, *codes: str) -> bool:
        return any(Role(code) in self._roles.values() for code in codes)

    def _set_tags_apart(self, fields: Sequence[Field], source: Source) -> None:
        for name in _ONE_OF["m"].split():
            if name in self._used - self._roles.keys() and (tags := _first_tag(name, fields)):
                self._roles[name] = Role("column")
                self.tags.add(name)
                source.report(
                    "toolbox-tags",
                    f"\\{tags.marker} holds tags such as '{tags.value.split()[0]}', not morphs; "
                    f"kept with each word as w.{name}",
                    tags.line,
                    f"To read it otherwise, give --code gl={name}, pos={name} or m={name}.",
                    "note",
                )

    def _doubt_glosses(self, fields: Sequence[Field], source: Source) -> None:
        """Warn of a marker of glosses whose lines are mostly free translations."""
        is_translated = any(self.code(field) == "tln" for field in fields)
        given = {name_of(own) for own in source.codes.values()}
        lines: dict[str, list[tuple[Field, bool]]] = {}
        words = 0
        for field in fields:
            size = len(field.value.split())
            if self.code(field) in (*SURFACE, "m"):
                words = size if self.code(field) in SURFACE else 0
            elif self.code(field) == "gl" and name_of(field.marker) not in given:
                is_sentence = not is_translated and field.value.rstrip("\"'”’»")[-1:] in ".?!"
                # Glosses have labels, or stand in columns.
                is_prose = size > 1 and "  " not in field.value and not is_glossed(field.value)
                is_free = is_prose and (is_sentence or size > words > 0)
                lines.setdefault(name_of(field.marker), []).append((field, is_free))
        for name, found in lines.items():
            free = [field for field, is_free in found if is_free]
            if len(free) > len(found) / 2:
                marker, value, line = free[0]
                message = (
                    f"\\{marker} was read as glosses, but looks like a translation: '{value[:60]}'"
                )
                into, code = (" into xyz", "tln-xyz") if is_translated else ("", "tln")
                remedy = f"If it is one{into}, import again with --replace --code {code}={name}."
                source.report("toolbox-doubt", message, line, remedy)

    def _by_name(self, fields: Sequence[Field]) -> None:
        names = [name_of(field.marker) for field in fields]
        usual = {code: own.split() for code, own in _ONE_OF.items()}
        surface = {name for code in (*SURFACE, "m") for name in usual[code]}
        if {"ft", "fg"} <= self._used and not (self._used & surface or self._has(*SURFACE)):
            # Here `f` is for fieldnotes: their text and their gloss.
            usual["txn"], usual["gl"], self.words_are_ft = ["ft"], ["fg"], True
        for code, own in _ANY_OF.items():
            for name in own.split():
                self._roles.setdefault(name, Role(code))
        for code, choices in usual.items():
            if self._has(code) or (code == "w" and self._has(*SURFACE)):
                continue
            # An empty `\ref` or `\id` still begins something.
            free = [n for n in choices if n in self._used or (n in ("ref", "id") and n in names)]
            if code in ("ref", "id", "ti"):
                free = [n for n in free if n == "ref" or self._leads(n, fields)]
            if chosen := next((name for name in free if name not in self._roles), None):
                self._roles[chosen] = Role(code)

    def _leads(self, name: str, fields: Sequence[Field]) -> bool:
        """Whether the marker stands above the words, and not among the lines under them."""
        above = ""
        for field in fields:
            if name_of(field.marker) == name:
                return not above or (name == "id" and above not in (*SURFACE, *ALIGNED))
            if self.code(field) in (*SURFACE, *ALIGNED, "tln"):
                above = self.code(field)
        return False

    def _by_place(self, fields: Sequence[Field]) -> None:
        """Find the other lines that mostly have a cell for each word or morph above them."""
        seen: Counter[str] = Counter()
        aligned: Counter[str] = Counter()
        sizes: set[int] = set()
        for field in fields:
            name, size = name_of(field.marker), len(field.value.split())
            if self.code(field) in SURFACE:
                sizes = {size}
            elif self.code(field) in ALIGNED:
                sizes.add(size)
            elif name in self._roles:
                sizes = set()
            elif size > 1 or not sizes or _MORE_GLOSSES.fullmatch(name):
                seen[name] += 1
                aligned[name] += size in sizes
        for name, count in seen.items():
            if _MORE_GLOSSES.fullmatch(name) and aligned[name] > count / 3:
                self._roles[name] = Role("gl", _language(name))
            elif aligned[name] > count * 0.6 and not _MORE_TRANSLATIONS.fullmatch(name):
                self._roles[name] = Role("column")


def _given(source: Source, present: set[str]) -> dict[str, Role]:
    roles = {}
    for standard, own in source.codes.items():
        code, _, lang = standard.partition("-")
        if code not in _CODES:
            remedy = f"Choose from: {', '.join(sorted(_CODES))}."
            raise UsageError(f"--code {standard}={own}: '{code}' is no code", remedy=remedy)
        if name_of(own) in present:
            roles[name_of(own)] = Role(code, lang)
        else:
            message = f"--code {standard}={own}: there is no \\{own} in this file"
            source.report("toolbox-code", message, None, "Write the standard code first.")
    return roles


def listed(fields: Sequence[Field]) -> str:
    """The fields' markers, each once, for a message."""
    return sfm.listed(field.marker for field in fields)


def _no_words(fields: Sequence[Field], source: Source) -> FormatError:
    if not (found := listed(fields)):
        remedy = "A Toolbox text has lines that begin with markers such as \\ref and \\tx."
        return FormatError("there is no field with any content", source.name, 1, remedy)
    return FormatError(
        f"no marker is known to hold the words; found {found}",
        source.name,
        next(field.line for field in fields if listed([field])),
        "Name it with --code txn=MARKER, and likewise m (morphs), gl (glosses) and tln "
        "(translation).",
    )
