"""Importing files into a corpus: all of them, or none, unless unreadable ones are skipped."""

import dataclasses
import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, count
from pathlib import Path
from typing import NamedTuple

from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.errors import Problem, StrictError, UsageError
from slfcorpus.formats._homes import Homes
from slfcorpus.formats._opening import open_source
from slfcorpus.formats._returning import ELAN, keep_original
from slfcorpus.formats._unreadable import UNREADABLE, Unreadable
from slfcorpus.formats.finding import find_files
from slfcorpus.formats.intake import Incoming, Intake, Outcome, Status, origin_name
from slfcorpus.formats.language_tags import folder_name
from slfcorpus.formats.media_links import rebase_media
from slfcorpus.formats.registry import FORMATS, Format, _format_of, find_format
from slfcorpus.formats.source import Source
from slfcorpus.formats.tier_names import check_tiers
from slfcorpus.interlinear._typed import tidy_dictionary
from slfcorpus.interlinear.dictionary.model import Dictionary
from slfcorpus.interlinear.dictionary.storing import store_dictionary
from slfcorpus.interlinear.model import Text
from slfcorpus.store._kept import Kept
from slfcorpus.store.journal import digest
from slfcorpus.store.names import is_language_id

UNDETERMINED = "und"

# Files are read until they come to this many characters, and then stored.
_BATCH_SIZE = 1_000_000

__all__ = ["UNDETERMINED", "Imported", "LexiconOutcome", "Outcome", "Status", "import_files"]


class LexiconOutcome(NamedTuple):
    """What became of the `entries` and `subentries` of a dictionary `file` in the language `lang`.

    Of those `added`, `joined` counts the ones that met an entry which the lexicon had. The
    `differing` have changed since they were imported, and were left out.
    """

    file: str
    lang: str
    entries: int
    subentries: int
    added: int
    joined: int
    replaced: int
    unchanged: int
    differing: int


class Imported(NamedTuple):
    """The `outcomes` of an import, one for each text, and its warnings and notes, `problems`."""

    outcomes: list[Outcome]
    problems: list[Problem]


class _Contents(NamedTuple):
    """What a file holds: its texts, each with its origin, and its dictionaries."""

    path: Path
    source: Source
    format: Format
    texts: list[tuple[Text, dict[str, str]]]
    dictionaries: list[Dictionary]


def import_files(
    corpus: Corpus,
    paths: Iterable[str | os.PathLike[str]],
    format: str | None = None,
    lang: str | None = None,
    *,
    encoding: str | None = None,
    codes: Mapping[str, str] | None = None,
    schema: Sequence[str] = (),
    strict: bool = False,
    replace: bool = False,
    as_new: bool = False,
    progress: Callable[[list[Path]], Iterable[Path]] = iter,
    tiers: Mapping[str, str] | None = None,
    lexicons: list[LexiconOutcome] | None = None,
    skip_bad: bool = False,
) -> Imported:
    """Import files and folders, recognizing each file's format unless `format` names it.

    A source that has changed since it was imported is reported and left out, unless `replace`
    updates its text or `as_new` adds another. `strict` refuses the import on any warning.
    What became of each LIFT or MDF file is added to `lexicons`. The error for files that cannot
    be read names them all; with `skip_bad`, each is a warning, and the others are imported.
    """
    chosen = find_format(format) if format else None
    problems: list[Problem] = []
    dictionaries: list[tuple[str, Dictionary, Source, Path]] = []
    tiers_met: set[str] = set()
    formats_met: set[Format] = set()
    known, homes = list(corpus), Homes(corpus)
    default = lang or (known[0] if len(known) == 1 else None)
    files = list(find_files(map(Path, paths), problems))
    to_come = {origin_name(path) for path in files}
    unreadable = Unreadable(len(files), skip_bad, problems)
    punctuation = (
        corpus[default].orthography.punctuation if default and default in known else Punctuation()
    )

    def read(path: Path) -> Iterator[_Contents]:
        """Yield what a file holds, unless it cannot be read."""
        contents = None
        with unreadable.reading(path):
            source = dataclasses.replace(
                open_source(path, encoding, codes or {}, schema, problems),
                tiers=tiers or {},
                tiers_met=tiers_met,
                punctuation=punctuation,
            )
            contents = _contents(source, path, _format_of(source, chosen))
        if contents and not unreadable.is_fatal:
            yield contents

    def batches() -> Iterator[dict[str, list[Incoming]]]:
        batch: dict[str, list[Incoming]] = {}
        size = 0
        for path, source, found, texts, own in chain.from_iterable(map(read, progress(files))):
            to_come.discard(origin_name(path))
            formats_met.add(found)
            for dictionary in own:
                named = next((each.ws for each in dictionary.entries[:1] if each.ws in known), None)
                language = lang or named or homes.of_dictionary(dictionary) or ""
                dictionaries.append((language, dictionary, source, path))
            home = lang or (homes.of_texts([t for t, _ in texts], texts[0][1]) if texts else None)
            for text, origin in texts:
                if found.links_media:
                    rebase_media(text, path.parent, corpus.path.parent)
                language = home or _language_of(text, source, known, default)
                if found.name == ELAN:
                    keep_original(Kept(corpus.store, language), source, origin["digest"])
                batch.setdefault(language, []).append(Incoming(text, path, origin))
            size += len(source.text)
            if size > _BATCH_SIZE:
                yield batch
                batch.clear()
                size = 0
        unreadable.check()
        check_tiers(tiers or {}, tiers_met)
        given = {"--code": codes, "--schema": schema, "--tier": tiers}
        problems.extend(_unheeded(filter(given.get, given), formats_met))
        yield batch

    outcomes: list[Outcome] = []
    with corpus.transaction():
        intakes: dict[str, Intake] = {}
        for batch in batches():
            for name, incoming in batch.items():
                if name not in corpus:
                    corpus.add(name, incoming[0].text.language_name)
                if name not in intakes:
                    intakes[name] = Intake(corpus[name], replace, as_new, problems)
                outcomes += intakes[name].store(incoming, to_come)
        for name in intakes:
            intakes[name]._finish()
        # A dictionary that names no language is that of the texts that come with it.
        beside = next(iter(intakes)) if len(intakes) == 1 else None
        # Their tables of analyses are large, and the index is yet to be built.
        intakes.clear()
        # After the texts, so that the entries meet their morphs.
        stored = []
        for name, dictionary, source, path in dictionaries:
            name = name or _language_of(dictionary, source, known, beside or default)
            stored.append(_store_lexicon(corpus, name, dictionary, path, replace, as_new, problems))
        for outcome in outcomes:
            if outcome.status == "differs":
                message = (
                    "the file or the options for reading it have changed since it became text "
                    f"{outcome.text} of {outcome.lang}; left out"
                )
                remedy = "Use --replace to update that text, or --as-new to add another."
                problems.append(
                    Problem("changed-source", "warning", message, outcome.file, None, remedy)
                )
        faults = [each for each in problems if each.severity != "note" and each.code != UNREADABLE]
        if strict and faults:
            raise StrictError(faults)
    if lexicons is not None:
        lexicons += stored
    return Imported(outcomes, problems)


def _contents(source: Source, path: Path, format: Format) -> _Contents:
    module = format.module
    if format.lexicon:
        dictionary = module.read_dictionary(source)
        source.problems.extend(tidy_dictionary(dictionary, source.name))
        return _Contents(path, source, format, [], [dictionary])
    texts = list(zip(format._texts(source), _origins(source, path, format), strict=False))
    dictionaries = module.read_dictionaries(source) if hasattr(module, "read_dictionaries") else []
    return _Contents(path, source, format, texts, dictionaries)


def _unheeded(options: Iterable[str], met: set[Format]) -> Iterator[Problem]:
    for option in options:
        if met and not any(option in each.options for each in met):
            message = f"{option} has no effect on {' or '.join(sorted(f.name for f in met))}"
            remedy = f"It is for {', '.join(f.name for f in FORMATS if option in f.options)}."
            yield Problem("unused-option", "note", message, None, None, remedy)


def _language_of(
    text: Text | Dictionary, source: Source, known: list[str], default: str | None
) -> str:
    if text.language:
        name = text.language
        if not is_language_id(name):
            from anyascii import anyascii

            name = re.sub(r"[^A-Za-z0-9-]+", "_", anyascii(name)).strip("_-")
            text.language_name = text.language_name or text.language
        name = folder_name(name)
        return next((each for each in known if each.lower() == name.lower()), name)
    if default is None and known:
        remedy = f"Give --lang: one of {', '.join(known)}, or a new ID."
        raise UsageError("the file does not name its language", source.name, remedy=remedy)
    if not any(each.code == "no-language" for each in source.problems):
        message = f"no language is named, so it goes into '{default or UNDETERMINED}'"
        source.report("no-language", message, None, "Give --lang to name it.", "note")
    return default or UNDETERMINED


def _origins(source: Source, path: Path, format: Format) -> Iterator[dict[str, str]]:
    """Yield the toc keys by which each of a file's texts is known again at the next import.

    Corpora store the digest, so what goes into it must never change: the format, the options and
    the text's number as a Python literal, then the lines without their trailing spaces.
    """
    whole = format.module.content(source) if hasattr(format.module, "content") else source.text
    lines = "\n".join(line.rstrip() for line in whole.strip().split("\n"))
    codes = sorted(source.codes.items()) + sorted(source.tiers.items())
    file = origin_name(path)
    for number in count(1):
        content = repr((format.name, codes, list(source.schema), number)) + lines
        yield {
            "format": format.name,
            "file": file + (f" #{number}" if number > 1 else ""),
            "digest": (digest(content.encode()) or "")[:20],
        }


def _store_lexicon(
    corpus: Corpus,
    lang: str,
    dictionary: Dictionary,
    path: Path,
    replace: bool,
    as_new: bool,
    problems: list[Problem],
) -> LexiconOutcome:
    language = corpus[lang] if lang in corpus else corpus.add(lang, dictionary.language_name)
    said: list[Problem] = []
    stored = store_dictionary(
        language, dictionary, path.name, replace=replace, as_new=as_new, problems=said
    )
    problems += [each._replace(file=str(path)) for each in said]
    for entry in stored.differing:
        message = (
            f"'{entry.form}' differs from the entry imported before, since the file or the options "
            "for reading it have changed; left out"
        )
        remedy = "Use --replace to update that entry, or --as-new to add another."
        problems.append(Problem("changed-entry", "warning", message, str(path), entry.line, remedy))
    read = len(dictionary.entries) - dictionary.subentries, dictionary.subentries
    return LexiconOutcome(str(path), lang, *read, *stored[:4], len(stored.differing))
