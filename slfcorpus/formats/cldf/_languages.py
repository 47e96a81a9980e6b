"""The IDs that a dataset's languages get in a corpus."""

import re
from collections import Counter
from collections.abc import Mapping

from slfcorpus.formats.cldf import terms
from slfcorpus.formats.cldf.dataset import Dataset

_ISO = "iso639P3code"
_ENGLISH_GLOTTOCODE = "stan1293"

Listed = Mapping[str, Mapping[str, str]]


def translation_tags(listed: Listed) -> dict[str, str]:
    """Return the tags for translations, by the IDs of their languages."""
    tags = {_ENGLISH_GLOTTOCODE: "eng"}
    for name, row in listed.items():
        if _ISO in row:
            tags[name] = row[_ISO]
        elif name.isdigit() and "glottocode" in row:
            tags[name] = tags.get(row["glottocode"], row["glottocode"])
    return tags


def corpus_ids(dataset: Dataset, listed: Listed, used: list[str]) -> dict[str, str]:
    """Return better IDs for languages whose own is a number, or looks like another's ISO code.

    That is the ISO code, Glottocode or name: the first that no other language here shares.
    """
    # The IDs in an export are a corpus's already.
    if dataset.languages and terms.LETTERS in dataset.languages.columns:
        return {}
    choices = {
        name: [listed.get(name, {}).get(role, "") for role in (_ISO, "glottocode", "name")]
        for name in used
    }
    claims = Counter(
        each for name in used for each in {choice.lower() for choice in [name, *choices[name]]}
    )
    source, ids = dataset.examples.source, {}
    for name in used:
        iso = choices[name][0]
        if not (name.isdigit() or (re.fullmatch("[a-z]{3}", name) and iso not in ("", name))):
            continue
        if better := next((c for c in choices[name] if c and claims[c.lower()] == 1), None):
            ids[name] = better
            message = f"the language '{name}' is named '{better}', from the table of languages"
            source.report("cldf-renamed", message, severity="note")
        elif name.isdigit():
            message = f"the language is known only by its number, '{name}'"
            source.report("cldf-number", message, None, "Give --lang to name it.", "note")
    return ids
