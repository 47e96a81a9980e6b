r"""The SFM that FieldWorks exports, whose markers end in a writing system, as in `\g_Eng`."""

import re
from collections import Counter
from collections.abc import Sequence
from xml.sax.saxutils import unescape

from slfcorpus.formats import sfm
from slfcorpus.formats.mdf._lines import Line
from slfcorpus.interlinear.dictionary.model import DEFAULT_LANGUAGE, VERNACULAR

_WITH_SYSTEM = re.compile(r"([a-z]+[0-9]*)_(\S+)")
_TELLING = re.compile(r"[gdx]_\S+")
# Its own markers, under the names that have their meaning here
_RENAMED = {"g": "ge", "d": "de", "x": "xe", "v": "ve", "lx": "lx_", "pc": "pc_", "es": "es_"}
_FORMS = ("lx", "lc", "xv", "ph")


def is_export(lines: Sequence[Line]) -> bool:
    return any(_TELLING.fullmatch(line.written) for line in lines)


def standardized(lines: Sequence[Line]) -> list[Line]:
    """Return the lines under MDF's markers, with each writing system as a language."""
    named = [match for line in lines if (match := _WITH_SYSTEM.fullmatch(line.marker))]
    vernacular = _commonest([m[2] for m in named if m[1] == "lx"] or _of_forms(named))
    of_categories = [match[2] for match in named if match[1] == "ps"]
    english = [each for each in of_categories if sfm.suffix_tag(each) == DEFAULT_LANGUAGE]
    categories = _commonest(english or of_categories)
    found = []
    for line in lines:
        # FieldWorks leaves the escapes of XML in some fields.
        line = line._replace(value=unescape(line.value))
        if match := _WITH_SYSTEM.fullmatch(line.marker):
            base, system = match.groups()
            lang = sfm.suffix_tag(system)
            if system == vernacular:
                lang = "" if base in _FORMS else VERNACULAR
            if base == "ps" and system != categories:
                base = "ps_"
            line = line._replace(marker=_RENAMED.get(base, base), lang=line.lang or lang)
        found.append(line)
    return found


def _of_forms(named: Sequence[re.Match[str]]) -> list[str]:
    return [match[2] for match in named if match[1] in ("lc", "xv")]


def _commonest(systems: Sequence[str]) -> str | None:
    return next((system for system, _ in Counter(systems).most_common(1)), None)
