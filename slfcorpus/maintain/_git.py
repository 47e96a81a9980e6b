"""The three versions of a corpus that git is in the middle of merging."""

import os
import subprocess
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from slfcorpus.corpus.corpus import Corpus
from slfcorpus.errors import ConflictError, StorageError, UsageError, _listed
from slfcorpus.store.blocks import _MARKER
from slfcorpus.store.names import is_item

# A rebase and a cherry-pick bring in one commit, so their base is that commit's parent.
_MERGE, _ONE_COMMIT = "MERGE_HEAD", ("REBASE_HEAD", "CHERRY_PICK_HEAD")


class Commits(NamedTuple):
    """The items of each version by name, and the command that goes on once they are merged.

    `names` has every item that a version or the folder has, and `edited` those with changes that
    are neither in a commit nor git's own, staged or not.
    """

    base: dict[str, bytes]
    ours: dict[str, bytes]
    theirs: dict[str, bytes]
    names: list[str]
    edited: set[str]
    next_step: str


def _git(folder: Path, *arguments: str, given: bytes = b"", must: bool = True) -> bytes:
    command = ["git", "--literal-pathspecs", "-C", str(folder), *arguments]
    try:
        done = subprocess.run(command, input=given, capture_output=True, check=False)
    except OSError:
        raise StorageError("git cannot be run", remedy="Install it, or give --base.") from None
    if must and done.returncode:
        said = done.stderr.decode(errors="replace").strip().partition("\n")[0]
        raise StorageError(f"git {arguments[0]} failed: {said}", str(folder))
    return b"" if done.returncode else done.stdout


def _names(listing: bytes) -> list[str]:
    return [name for name in listing.decode(errors="replace").split("\0") if is_item(name)]


def _commit(folder: Path, name: str) -> str:
    return _git(folder, "rev-parse", "-q", "--verify", name, must=False).decode().strip()


def _items(folder: Path, commit: str) -> dict[str, bytes]:
    """Return the items that a commit has in the corpus's folder; none for no commit."""
    rows = _git(folder, "ls-tree", "-r", "-z", commit).split(b"\0") if commit else []
    named = ((row.partition(b"\t")[2], row.split()) for row in rows if row.startswith(b"100"))
    objects = {_names(name)[0]: fields[2] for name, fields in named if _names(name)}
    data, position = (
        _git(folder, "cat-file", "--batch", given=b"".join(o + b"\n" for o in objects.values())),
        0,
    )
    items = {}
    for name in objects:
        start = data.index(b"\n", position) + 1
        position = start + int(data[position:start].split()[2]) + 1
        items[name] = data[start : position - 1]
    languages = {"langs", "roms", *Corpus._of_items(items, folder)}
    return {name: data for name, data in items.items() if name.partition("/")[0] in languages}


def read_commits(corpus: Corpus) -> Commits:
    """Return what git is merging."""
    folder = corpus.path
    if theirs := _commit(folder, _MERGE):
        base = _git(folder, "merge-base", "HEAD", theirs, must=False).decode().strip()
        next_step = "git commit"
    elif head := next((name for name in _ONE_COMMIT if _is_under_way(folder, name)), None):
        if _steps_to_come(folder):
            # Git would apply them as they are, with the numbers and keystrokes that they had.
            message = "more commits are to follow this one, and could come to read wrongly"
            remedy = "Abort, and bring the branch in with `git merge` or `git pull --no-rebase`."
            raise ConflictError(message, str(folder), remedy=remedy)
        theirs, base = _commit(folder, head), _commit(folder, head + "^")
        next_step = f"git {'rebase' if head == 'REBASE_HEAD' else 'cherry-pick'} --continue"
    else:
        remedy = "Run this after `git merge` or `git pull` reports conflicts; not after a squash."
        raise UsageError("git is not merging anything here", str(folder), remedy=remedy)
    was, ours, other = versions = [_items(folder, each) for each in (base, "HEAD", theirs)]
    folders = {name.partition("/")[0] for items in versions for name in items}
    own = (name for name in corpus.store.names() if name.partition("/")[0] in folders)
    names = sorted({*own, *(name for items in versions for name in items)})
    merged = _items(folder, _commit(folder, "AUTO_MERGE"))
    edited = {n for n in names if _is_edited(corpus.store.read(n), n, versions, merged)}
    return Commits(was, ours, other, names, edited, next_step)


def _is_edited(
    data: bytes | None, name: str, versions: list[dict[str, bytes]], merged: dict[str, bytes]
) -> bool:
    """Return whether an item is neither as a commit has it, nor as git has `merged` it."""
    lines, own = (data or b"").splitlines(), [each.get(name, b"").splitlines() for each in versions]
    if data is None or lines in own:
        return False
    # Git keeps what it merged only since version 2.38. Without that, a deletion goes unseen.
    known = {line for each in own for line in each}
    found, made = (
        [line for line in each if not _MARKER.match(line.decode(errors="replace"))]
        for each in (lines, merged.get(name, b"").splitlines())
    )
    return found != made if merged else not known.issuperset(found)


def _steps_to_come(folder: Path) -> bool:
    """Return whether the rebase or cherry-pick that has stopped has more commits to apply."""

    def lines(name: str) -> list[bytes]:
        path = folder / os.fsdecode(_git(folder, "rev-parse", "--git-path", name).strip())
        found = path.read_bytes().splitlines() if path.is_file() else []
        return [line for line in found if line.strip() and not line.startswith(b"#")]

    is_applying = lines("rebase-apply/next") != lines("rebase-apply/last")
    return is_applying or bool(lines("rebase-merge/git-rebase-todo") or lines("sequencer/todo")[1:])


def check_nothing_is_lost(corpus: Corpus, commits: Commits) -> None:
    """Refuse a merge that would write over an edit which no commit has."""
    lost = [n for n in corpus.store.changes() if n in commits.edited and not n.endswith("/index")]
    if lost:
        message = f"no commit has the changes in {_listed(lost, 5)}, and they would be lost"
        remedy = (
            "If the conflicts are settled, commit. Or else copy those files aside, abort git's "
            "merge, merge again, and make the changes afterwards."
        )
        raise ConflictError(message, str(corpus.path), remedy=remedy)


def _is_under_way(folder: Path, head: str) -> bool:
    """Return whether a rebase or cherry-pick has stopped. REBASE_HEAD outlives its rebase."""
    places = ("rebase-merge", "rebase-apply") if head == "REBASE_HEAD" else (head,)
    paths = (_git(folder, "rev-parse", "--git-path", each, must=False) for each in places)
    is_open = any(path and (folder / path.decode().strip()).exists() for path in paths)
    return is_open and bool(_commit(folder, head))


def stage(corpus: Corpus, names: Iterable[str]) -> None:
    """Tell git that these items are merged, whether they are there or gone."""
    ignored = _git(corpus.path, "ls-files", "-z", "--others", "--ignored", "--exclude-standard")
    listed = "".join(name + "\0" for name in sorted(set(names) - set(_names(ignored))))
    _git(corpus.path, "update-index", "--add", "--remove", "-z", "--stdin", given=listed.encode())
