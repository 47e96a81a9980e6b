"""Making a language's romanization cover new forms, without changing how old ones read."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import count
from typing import TYPE_CHECKING

from slfcorpus.corpus.lexicon import LINKS

if TYPE_CHECKING:
    from slfcorpus.corpus.language import Language


def cover(
    language: "Language",
    forms: Mapping[str, int],
    preferred: tuple[str, Mapping[str, str]] | None = None,
) -> dict[str, str]:
    """Add keys for the letters of these forms (with their counts), and return the new keys.

    A language with no romanization and nothing stored takes the `preferred` name and table.
    """
    roms = language.corpus.roms
    if preferred and "rom" not in language.metadata and not any(stored_forms(language)):
        name, table = preferred
        if name not in roms or not table.items() <= roms[name].items():
            name = free_name(roms, name)
            roms[name] = table
        language.metadata["rom"] = name
    orthography = language.orthography
    if not any("\\(" in orthography.spell(form) for form in forms):
        return {}
    from slfcorpus.corpus.derivation import derive_keys

    current = language.metadata.get("rom")
    sharing = [language] + [
        other
        for other in language.corpus.values()
        if current and other is not language and other.romanization is language.romanization
    ]
    stored = (form for each in sharing for form in stored_forms(each))
    keys = derive_keys(orthography.romanization, forms, stored)
    if keys and current:
        roms.extend(current, keys)
    elif keys:
        name = free_name(roms, language.id)
        roms[name] = keys
        language.metadata["rom"] = name
    return keys


def free_name(names_in_use: Iterable[str], wanted: str) -> str:
    taken = {name.lower() for name in names_in_use}
    names = (wanted if number == 1 else f"{wanted}-{number}" for number in count(1))
    return next(name for name in names if name.lower() not in taken)


def stored_forms(language: "Language") -> Iterator[str]:
    """Yield every stored form of the texts, the entries and their links; some more than once."""
    yield from language.index.stored_forms()
    for name, block in language.lexicon.table().items():
        yield name
        yield from (form for key, value in block if key in LINKS for form in value.split())
