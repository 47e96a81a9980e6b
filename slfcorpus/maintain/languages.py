"""Changing languages and romanizations without losing how their forms read."""

from collections.abc import Mapping
from pathlib import Path

from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.forms import Orthography
from slfcorpus.corpus.language import Language
from slfcorpus.corpus.romanization import Romanization
from slfcorpus.corpus.roms import parse_romanization
from slfcorpus.corpus.spelling import stored_forms
from slfcorpus.errors import ConflictError, Problem
from slfcorpus.maintain._remarks import mark_remarks
from slfcorpus.store.decoding import read_file

_MOST_NAMED = 3


def _check_readings(language: Language, romanization: Romanization) -> None:
    old = language.orthography
    new = Orthography(romanization, old.punctuation)
    changed = [
        f"{old.read_sense(form)} as {new.read_sense(form)}"
        for form in dict.fromkeys(stored_forms(language))
        if old.read_sense(form) != new.read_sense(form)
    ]
    if changed:
        raise ConflictError(
            f"{len(changed):,} of the forms of {language.id} would read differently: "
            + ", ".join(changed[:_MOST_NAMED]),
            remedy="If that is what you want, use --force.",
        )


def set_language(language: Language, fields: Mapping[str, str | None], force: bool = False) -> None:
    """Set the language's keys in `langs`; a value of None removes its key.

    A new `rom` under which stored forms would read differently raises `ConflictError`, unless
    `force` is given.
    """
    corpus = language.corpus
    with corpus.transaction():
        if "rom" in fields:
            romanization = corpus.roms[name] if (name := fields["rom"]) else Romanization()
            if not force:
                _check_readings(language, romanization)
        language.metadata.change(fields)
        if fields.get("remarks"):
            mark_remarks(language.txt.simple())


def remove_language(language: Language, force: bool = False) -> None:
    """Remove a language.

    If it has texts or entries, raise `ConflictError` unless `force` is given.
    """
    with language.corpus.transaction():
        if not force and (len(language.txt) or len(language.lexicon)):
            raise ConflictError(
                f"{language.id} has texts or entries", remedy="Use --force to remove them with it."
            )
        del language.corpus[language.id]


def add_keys(corpus: Corpus, name: str, keys: Mapping[str, str], force: bool = False) -> int:
    """Add keys to the romanization `name`, creating it if needed, and return how many are new.

    Raise `ConflictError` if a key already stands for something else or, without `force`, if stored
    forms would read differently.
    """
    with corpus.transaction():
        if name not in corpus.roms:
            corpus.roms[name] = keys
            return len(keys)
        old = corpus.roms[name]
        if taken := [key for key in keys if old.get(key, keys[key]) != keys[key]]:
            file = corpus.store.label(corpus.roms.item(name) or "")
            message = f"'{taken[0]}' already stands for '{old[taken[0]]}'"
            raise ConflictError(message, file, remedy="Choose another key, or use `slf respell`.")
        for language in [] if force else corpus.values():
            if language.romanization is old:
                _check_readings(language, Romanization({**old, **keys}))
        if new := {key: value for key, value in keys.items() if key not in old}:
            corpus.roms.extend(name, new)
        return len(new)


def read_keys(path: Path, encoding: str | None = None) -> tuple[dict[str, str], list[Problem]]:
    """Return the keys in a romanization file, and any warnings about its encoding.

    Its values may be in Unicode.
    """
    problems: list[Problem] = []
    text = read_file(path, encoding, problems.append)
    return dict(parse_romanization(text.encode(), str(path))), problems
