"""Keeping a language's full-text index current."""

import os
import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import orjson

from slfcorpus.corpus.documents import Sentences
from slfcorpus.corpus.language import Language
from slfcorpus.progress import tracked
from slfcorpus.search.fulltext import engine
from slfcorpus.search.fulltext.documents import Documents, Value
from slfcorpus.search.fulltext.vocabulary import Vocabulary
from slfcorpus.search.fulltext.words import words
from slfcorpus.store.derived import Fingerprints, differing, fingerprints, unless_faulty
from slfcorpus.store.files import replacing
from slfcorpus.store.journal import digest
from slfcorpus.store.locks import locked

_VERSION = 4
_MANIFEST, _VOCABULARY = "manifest.json", "vocabulary"


@contextmanager
def current_index(language: Language) -> Iterator[tuple[Path, Vocabulary]]:
    """Update and yield the index, locked for this process. A read-only corpus's is temporary."""
    private = language.store.private()
    with ExitStack() as held:
        if private and os.access(private, os.W_OK) and not language.store.changed:
            folder = private / f"{language.id}.search"
            held.enter_context(locked(private / "search.lock", exclusive=True))
        else:
            import tempfile

            folder = Path(held.enter_context(tempfile.TemporaryDirectory())) / "search"
        _update(language, folder)
        yield folder, Vocabulary((folder / _VOCABULARY).read_bytes())


def _own_files(folder: Path) -> dict[str, list[int]]:
    """Whoosh's files hold pickles. Their inodes and change times cannot come along with a copy,
    so an index that somebody else made is never opened, but built anew."""
    files = {entry.name: os.lstat(entry) for entry in os.scandir(folder) if entry.name != _MANIFEST}
    return {
        n: [s.st_size, s.st_mtime_ns, s.st_ctime_ns, s.st_ino % (1 << 63)] for n, s in files.items()
    }


def _recall(folder: Path) -> tuple[Fingerprints, dict[str, str]] | None:
    with suppress(OSError, ValueError, TypeError):
        version, files, sources, contents = orjson.loads((folder / _MANIFEST).read_bytes())
        if version == _VERSION and not folder.is_symlink() and files == _own_files(folder):
            return dict(sources), dict(contents)
    return None


def _update(language: Language, folder: Path) -> None:
    store, recalled = language.store, _recall(folder)
    known, contents = recalled or ({}, {})
    shared = {item: store.stamp(item) for item in (language.toc.item, language.lexicon.item)}
    stamps = {**store.stamps(f"{language.id}/txt"), **shared, **language.orthography_stamps()}
    sources = fingerprints(store, stamps, known)
    if recalled and sources == known:
        return
    changed = differing(sources, known)
    if changed or not recalled:
        if not recalled:
            with suppress(OSError):
                folder.unlink()
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
        (folder / _MANIFEST).unlink(missing_ok=True)
        _reindex(language, folder, changed, contents, not recalled)
    recorded = unless_faulty(store, sources)
    with replacing(folder / _MANIFEST, sync=False, staging=folder.parent) as file:
        file.write(orjson.dumps([_VERSION, _own_files(folder), recorded, contents]))


def _reindex(
    language: Language,
    folder: Path,
    changed: set[str],
    contents: dict[str, str],
    is_new: bool,
) -> None:
    """Index the texts that have changed, and update `contents`.

    `contents` has two digests for each text: of its toc entry, and of all that is indexed.
    """
    store, documents, toc = language.store, Documents(language), language.toc.table()
    entries = {name: digest(orjson.dumps(list(toc.get(name, ())))) or "" for name in language.txt}
    glosses_changed = any("/txt/" not in item and item != language.toc.item for item in changed)
    suspects = [
        name
        for name, entry in entries.items()
        if glosses_changed
        or f"{language.id}/txt/{name}" in changed
        or not contents.get(name, "").startswith(entry)
    ]
    if len(suspects) > 20:
        language.lexicon.table()
    vocabulary = Vocabulary(b"" if is_new else (folder / _VOCABULARY).read_bytes())
    terms: set[str] = set()
    with engine.Writer(folder, is_new) as writer:
        for name in contents.keys() - entries.keys():
            writer.remove(name)
            del contents[name]
        for name in tracked(suspects, "Indexing"):
            item = f"{language.id}/txt/{name}"
            sentences = Sentences(store.read(item) or b"", store.label(item))
            values = [documents.title(name), *(documents.sentence(name, b) for b in sentences)]
            content = digest(orjson.dumps(values, default=tuple)) or ""
            if not contents.get(name, "").endswith(content):
                if name in contents:
                    writer.remove(name)
                for number, own in enumerate(values):
                    if own:
                        writer.add(f"{name}.{number}" if number else name, _terms(own, terms))
            contents[name] = entries[name] + content
    (folder / _VOCABULARY).write_bytes(vocabulary.extended(terms))


def _terms(values: list[Value], seen: set[str]) -> dict[str, list[str]]:
    fields: dict[str, list[str]] = {}
    for field, language, text in values:
        terms = [f"{language}:{word}" for word in words(text)]
        seen.update(terms)
        fields[field] = fields.get(field, []) + terms
    return fields
