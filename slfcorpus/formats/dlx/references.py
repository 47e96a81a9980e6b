"""Short names for the people, languages and orthographies that a text refers to."""

import re
from collections import Counter
from typing import Any

from slfcorpus.formats.dlx.levels import DEFAULT
from slfcorpus.formats.dlx.shapes import STRINGS, Json

_CODE = re.compile(r"[a-z]{2,3}(-[A-Za-z0-9]+)*")


def _first_string(value: Any, *names: str) -> str | None:
    for name in names if isinstance(value, dict) else ():
        found = value.get(name)
        if STRINGS.fits(found):
            found = found.get("eng") or found.get("en") or next(iter(found.values()), None)
        if found and isinstance(found, str):
            return found
    return None


def label(value: Any) -> str | None:
    """Return a short label for a Person or Citation, preferring a pseudonym to a name."""
    short = _first_string(value, "abbreviation", "pseudonym", "initials", "citationKey", "name")
    names = [_first_string(value, name) for name in ("givenName", "familyName")]
    return short or " ".join(filter(None, names)) or None


def language_of(languages: Any) -> tuple[str | None, str | None]:
    """The ID and name of a text's language, if it lists just one."""
    if not isinstance(languages, list) or len(languages) != 1:
        return None, None
    [language] = languages
    if isinstance(language, str):
        return language if _CODE.fullmatch(language) else None, None
    return _first_string(language, "iso", "abbreviation", "name"), _first_string(language, "name")


def language_list(id: str | None, name: str | None) -> list[Json] | None:
    if id in (None, "und"):
        return None
    return [{"abbreviation": id} | ({"name": name} if name and name != id else {})]


def main_orthography(utterances: list[Any]) -> str:
    """Return the orthography that most words use, or `""` if any word uses `default`."""
    counts = Counter[str]()
    for utterance in utterances:
        words = utterance.get("words") if isinstance(utterance, dict) else None
        for each in words if words and isinstance(words, list) else [utterance]:
            if isinstance(each, dict):
                forms: Any = each.get("transcription") or each.get("transcript")
                if isinstance(forms, str):
                    counts[DEFAULT] += 1
                elif STRINGS.fits(forms):
                    counts.update(list(forms))
    return "" if DEFAULT in counts else max(counts, key=counts.__getitem__, default="")
