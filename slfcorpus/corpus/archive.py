"""A whole corpus to and from one file: a zip or itemized JSON."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PureWindowsPath

from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.language import Language, parse_langs
from slfcorpus.corpus.media import MEDIA_KEYS
from slfcorpus.corpus.text import _LAST_ID
from slfcorpus.errors import ConflictError, FormatError, Problem, SlfError, UsageError
from slfcorpus.progress import tracked
from slfcorpus.store import itemized, zipped
from slfcorpus.store._faults import go_past, tolerating
from slfcorpus.store.files import check_free, output
from slfcorpus.store.names import PRIVATE, is_item
from slfcorpus.store.shelves import Directory
from slfcorpus.store.store import Store

StrPath = str | os.PathLike[str]


def _items(corpus: Corpus) -> Iterator[tuple[str, bytes]]:
    """Yield each item's name and bytes. An index is up to date, if its language can be read."""
    current = {}
    for language in _readable(corpus):
        if corpus.store.stamp(f"{language.id}/index"):
            current[f"{language.id}/index"] = language.index.dump()
    for name in tracked(corpus.store.names(), "Packing"):
        yield name, current[name] if name in current else corpus.store.read(name) or b""


def _readable(corpus: Corpus) -> Iterator[Language]:
    for language in corpus.values():
        try:
            language.check_readable()
        except FormatError as error:
            go_past(error)
        else:
            yield language


@contextmanager
def _whatever_its_faults(problems: list[Problem]) -> Iterator[None]:
    """A backup is made and restored as it is, since a faulty corpus needs one most."""
    faults: list[Problem] = []
    with tolerating(faults):
        yield
    remedy = "It is copied as it is; `slf check` says how to mend it."
    problems += dict.fromkeys(fault._replace(remedy=remedy) for fault in faults)


def check_outside(corpus: Corpus, out: Path) -> None:
    """Refuse an output file that would take the place of the corpus or one of its items."""
    root, target = corpus.path.resolve(), out.resolve()
    if target == root or (
        target.is_relative_to(root) and is_item(target.relative_to(root).as_posix())
    ):
        raise UsageError(
            "this would be a part of the corpus itself", str(out), None, "Write elsewhere."
        )


def itemize(corpus: Corpus, out: StrPath, force: bool = False) -> list[Problem]:
    """Write the corpus to `out` as one JSON file, and return warnings about faults in it.

    Replacing an existing file needs `force`.
    """
    check_outside(corpus, Path(out))
    problems: list[Problem] = []
    with _whatever_its_faults(problems), corpus.reading(), output(Path(out), force) as file:
        problems += _stray_texts(corpus)
        itemized.dump(_items(corpus), file, corpus.path)
    return problems


def write_zip(
    corpus: Corpus, out: StrPath, force: bool = False, with_media: bool = False
) -> list[Problem]:
    """Write the corpus to `out` as a zip, and return notes on files added or left out.

    `with_media` adds the recordings and PDFs that the texts name, if they are within the folder
    that holds the corpus. Replacing an existing file needs `force`.
    """
    check_outside(corpus, Path(out))
    whole = Path(os.path.abspath(corpus.path))
    top = whole.name if corpus.store.directory else whole.stem
    problems: list[Problem] = []
    media = {}
    with _whatever_its_faults(problems), corpus.reading(), output(Path(out), force) as file:
        for name, toc, line in _named_media(corpus) if with_media else ():
            path = _media_path(whole.parent, name)
            if path and path.is_file():
                member = os.path.normpath(name).replace("\\", "/")
                if member not in media and not is_item(member.removeprefix(top + "/")):
                    media[member] = path
                    problems.append(Problem("media", "note", f"added {member}"))
            else:
                reason = "is missing" if path else "is not within the folder that holds the corpus"
                message = f"left out {name}, which {reason}"
                problems.append(
                    Problem("media", "warning", message, toc, line, "Correct its path.")
                )
        problems += _stray_texts(corpus)
        zipped.dump(_items(corpus), file, top or "corpus", media)
    return problems


def _stray_texts(corpus: Corpus) -> Iterator[Problem]:
    for language in corpus:
        texts = set(corpus.store.ids(f"{language}/txt"))
        for path in sorted((corpus.path / language / "txt").glob("[0-9]*[ .-]*")):
            message, remedy = "left out: this is not a text's name", "See `slf check`."
            if path.name not in texts:
                yield Problem("stray", "warning", message, str(path), remedy=remedy)


def _named_media(corpus: Corpus) -> Iterator[tuple[str, str, int | None]]:
    for language in corpus.values():
        for text in language.txt.values():
            for key in MEDIA_KEYS:
                if media := text.media(key):
                    line = text.metadata.block.line_of(key)
                    yield (
                        media.pathname.replace("\\", "/"),
                        corpus.store.label(language.toc.item),
                        line,
                    )


def _media_path(folder: Path, name: str) -> Path | None:
    """Return a media file's path, or None if it is hidden or lies outside `folder`."""
    if "\0" in name or PureWindowsPath(name).anchor or os.path.normpath(name).startswith("."):
        return None
    path, folder = (folder / name).resolve(), folder.resolve()
    if not path.is_relative_to(folder) or any(p[0] == "." for p in path.relative_to(folder).parts):
        return None
    return path


def unpack(
    source: StrPath,
    target: StrPath,
    force: bool = False,
    with_media: bool = False,
    dry_run: bool = False,
) -> list[Problem]:
    """Make the corpus folder `target` from a zip or itemized JSON, and return notes and warnings.

    A `target` that is not empty needs `force`, which replaces the corpus in it and leaves other
    files alone. `with_media` also unpacks a zip's media files beside the corpus. With `dry_run`
    nothing is changed, and the notes say which items would be written or removed.
    """
    packed, path, problems = Corpus(source), Path(target), list[Problem]()
    store = Store(Directory(path), path)
    with _whatever_its_faults(problems), packed.reading():
        list(_readable(packed))
        media = _media_members(packed)
    if os.path.lexists(path) and (not path.is_dir() or set(os.listdir(path)) - {PRIVATE}):
        check_free(path, force)
        if not path.is_dir():
            raise ConflictError("this is not a folder", str(path), remedy="Choose another name.")
    whole, used, restored = Path(os.path.abspath(path)), _last_ids(path), _last_ids(packed)
    with _all_or_none(whole) as made, store.rehearsal() if dry_run else store.transaction():
        for name in _own_items(store):
            store.write(name, None)
        for name in packed.store.names():
            store.write(name, packed.store.read(name))
        for lang in (each for each in restored if used.get(each, 0) > restored[each]):
            # Papers may cite the texts that came after the backup.
            with suppress(FormatError):
                store.edit("langs", parse_langs)[lang].put(_LAST_ID, str(used[lang]))
        changes = store.changes().items()
        if dry_run:
            verbs = ((name, "remove" if data is None else "write") for name, data in changes)
            return [Problem("dry-run", "note", f"would {v}", store.label(n)) for n, v in verbs]
        message, remedy = f"removed, since {source} lacks it", "`slf undo` brings it back."
        gone = (store.label(name) for name, data in changes if data is None)
        problems += [Problem("removed", "note", message, file, None, remedy) for file in gone]
        if with_media:
            problems += _unpack_media(Path(source), media, whole.parent, made)
    if media and not with_media:
        message = f"{len(media)} media file{'s were' if len(media) > 1 else ' was'} not unpacked"
        remedy = "Use --with-media to put them beside the corpus, where the toc expects them."
        problems.append(Problem("media", "warning", message, str(source), remedy=remedy))
    return problems


def _last_ids(corpus: Corpus | Path) -> dict[str, int]:
    """Return the highest text ID that each language has used, as far as that can be read."""
    found = {}
    with suppress(SlfError), tolerating([]):
        for language in (corpus if isinstance(corpus, Corpus) else Corpus(corpus)).values():
            found[language.id] = int(language.txt.next_id()) - 1
    return found


def _own_items(store: Store) -> list[str]:
    """Return a folder's romanizations and listed languages' items. Other files may look alike."""
    with tolerating([]):
        langs = parse_langs(store.read("langs") or b"", "langs")
    folders = {*langs, "roms"} if store.stamp("langs") else set()
    return [name for name in store.names() if name.partition("/")[0] in folders]


@contextmanager
def _all_or_none(target: Path) -> Iterator[list[Path]]:
    """Yield a list for the files and folders that are made. After an error they are removed."""
    made = [folder for folder in reversed(target.parents) if not os.path.lexists(folder)]
    try:
        yield made
    except BaseException:
        for path in reversed(made):
            with suppress(OSError):
                path.rmdir() if path.is_dir() else path.unlink()
        raise


def _media_members(packed: Corpus) -> dict[str, str]:
    """Map each media path in the tocs to the zip member that holds the file, if there is one."""
    if not packed.path.is_file() or not zipped.is_zip(packed.path):
        return {}
    with zipped.opened(packed.path) as (_, top, members):
        above = top.rstrip("/").rpartition("/")[0]
        names = {os.path.normpath(n).replace("\\", "/") for n, _, _ in _named_media(packed)}
        paths = {name: f"{above}/{name}".lstrip("/") for name in sorted(names)}
        return {name: member for name, member in paths.items() if member in members}


def _unpack_media(
    source: Path, media: dict[str, str], folder: Path, made: list[Path]
) -> Iterator[Problem]:
    if not media:
        return
    with zipped.opened(source) as (archive, _, members):
        for name, member in media.items():
            path = _media_path(folder, name)
            if path is None or os.path.lexists(path):
                reason = "already exists" if path else "would be hidden or outside the folder"
                yield Problem("media", "warning", f"did not unpack {name}, which {reason}")
                continue
            made += [each for each in [*reversed(path.parents), path] if not os.path.lexists(each)]
            with archive.open(members[member]) as data, output(path, force=False) as file:
                shutil.copyfileobj(data, file)
            yield Problem("media", "note", f"unpacked {path}")
