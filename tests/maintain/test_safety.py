"""Crashes, full disks and other processes, against whole commands."""

import builtins
import errno
import itertools
import os
import random
import shutil
import signal
import subprocess
import sys
import time

import pytest

from slfcorpus import Corpus, SlfError
from slfcorpus.formats.importing import import_files
from slfcorpus.maintain.checks import check
from slfcorpus.maintain.merging import merge, merge_git
from slfcorpus.maintain.respelling import respell
from slfcorpus.maintain.undo import undo

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")

OPERATIONS = ("fsync", "replace", "mkdir", "unlink", "rmdir", "chmod", "open")


@pytest.fixture(params=["import", "replace", "respell", "merge", "base", "git", "undo"])
def change(request, story, tmp_path):
    source, words = tmp_path / "new.txt", tmp_path / "words.sfm"
    source.write_text("\\m Tag-e schön\n\\gl day-PL fine\n\\tln fine days\n", encoding="utf-8")
    import_files(Corpus(tmp_path / "other", create=True), [source], lang="deu")
    if request.param == "replace":
        words.write_text("\\lx Nacht\n\\ge night\n")
        import_files(Corpus(story), [source, words])
        source.write_text("\\m Tag-e gut\n\\gl day-DU good\n\\tln fine days\n")
        words.write_text("\\lx Nacht\n\\ps n\n\\ge night\n")
    base, theirs = (shutil.copytree(story, tmp_path / name) for name in ("base", "theirs"))
    Corpus(theirs)["deu"].txt.add().append("ŋaba")
    Corpus(story)["deu"].txt["2"].append("zuletzt")
    if request.param == "git":
        stop_in_a_git_merge(story, base, theirs)
    return {
        "import": lambda corpus: import_files(corpus, [source], lang="deu"),
        "replace": lambda corpus: import_files(corpus, [source, words], replace=True),
        "respell": lambda corpus: respell(corpus["deu"], {"a": "å"}),
        "merge": lambda corpus: merge(corpus, Corpus(tmp_path / "other")),
        "base": lambda corpus: merge(corpus, Corpus(theirs), base=Corpus(base)),
        "git": merge_git,
        "undo": undo,
    }[request.param]


def stop_in_a_git_merge(ours, base, theirs):
    """Leave `ours` as git does when it has merged the two, but not committed them."""
    if not shutil.which("git"):
        pytest.skip("needs git")

    def git(tree, *arguments):
        settings = ["-c", "user.name=A", "-c", "user.email=a@example.org"]
        places = ["-C", tree, "--git-dir", ours / ".git", "--work-tree", tree]
        subprocess.run(["git", *settings, *places, *arguments], check=True, capture_output=True)

    subprocess.run(["git", "init", "-q", "--template=", ours], check=True)
    for tree, branch in ((base, "base"), (theirs, "theirs"), (ours, "ours")):
        if tree != base:
            git(tree, "branch", branch, "base")
        git(tree, "symbolic-ref", "HEAD", f"refs/heads/{branch}")
        git(tree, "add", "--all", "--", ".", ":!*/index")
        git(tree, "commit", "-m", branch)
    git(ours, "merge", "--no-commit", "--strategy=ours", "theirs")


def in_child(work):
    if (child := os.fork()) == 0:
        code = 1
        try:
            code = work()
        except SlfError:
            code = 9
        finally:
            os._exit(code)
    return child


def status(child):
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


class Outcomes:
    """The two states that a change may leave, each with the history that goes with it."""

    def __init__(self, story, change, items):
        self._items, self.seen = items, set()
        after = shutil.copytree(story, story.with_name("after"))
        change(Corpus(after))
        self._states = [self._state(story), self._state(after)]

    def _state(self, folder):
        own = {k: v for k, v in self._items(folder).items() if not k.startswith(".git/")}
        return own, sorted(os.listdir(folder / ".slfcorpus/history"))

    def verify(self, folder):
        assert not [p for p in check(Corpus(folder)) if p.severity == "error" or "index" in p.code]
        self.seen.add(self._states.index(self._state(folder)))
        shutil.rmtree(folder)


class Torn:
    """A file whose writes count as operations, and fail half way."""

    def __init__(self, file, step):
        self._file, self._step = file, step

    def write(self, data):
        self._file.write(data[: len(data) // 2])
        self._file.flush()
        self._step()
        return self._file.write(data[len(data) // 2 :])

    def writelines(self, pieces):
        self.write(b"".join(pieces))

    def __getattr__(self, name):
        return getattr(self._file, name)

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self._file.close()


def inject(is_due, fault):
    """Make file operations call `fault` when their number is due; returns the counter."""
    counter, real_open = itertools.count(), builtins.open

    def step():
        if is_due(next(counter)):
            fault()

    def failing(operation):
        return lambda *a, **k: step() or operation(*a, **k)

    def opening(path, mode="r", *a, **k):
        step()
        file = real_open(path, mode, *a, **k)
        return Torn(file, step) if mode in ("xb", "wb") else file

    for name in OPERATIONS:
        setattr(os, name, failing(getattr(os, name)))
    builtins.open = opening
    return counter


def raising(error):
    def fault():
        raise error

    return fault


FULL = raising(OSError(errno.ENOSPC, "No space left on device"))
FAULTS = {
    "crash": (int.__eq__, lambda: os._exit(9)),
    "one failure": (int.__eq__, FULL),
    "disk stays full": (int.__le__, FULL),
    "Ctrl-C": (int.__eq__, raising(KeyboardInterrupt())),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_at_every_file_operation(story, change, items, fault):
    outcomes, (is_due, fail) = Outcomes(story, change, items), FAULTS[fault]
    for step in itertools.count():
        copy = shutil.copytree(story, story.with_name("copy"))

        def work(step=step, copy=copy):
            counter = inject(lambda number: is_due(step, number), fail)
            try:
                change(Corpus(copy))
            except KeyboardInterrupt:
                return 9
            return 0 if next(counter) <= step else 9

        code = status(in_child(work))
        assert code in (0, 9), f"step {step}"
        outcomes.verify(copy)
        if code == 0:
            break
    assert (outcomes.seen, step > 20) == ({0, 1}, True)


def test_a_hundred_kills_at_random_moments(story, change, items):
    outcomes, moments = Outcomes(story, change, items), random.Random(4)
    kills, longest = 0, 0.05
    while kills < 100:
        copy = shutil.copytree(story, story.with_name("copy"))
        child = in_child(lambda copy=copy: change(Corpus(copy)) and 0)
        time.sleep(moments.uniform(0, longest))
        os.kill(child, signal.SIGKILL)
        killed = status(child) == -signal.SIGKILL
        # The moments stretch to cover the whole change, however fast this machine is.
        longest *= 1.03 if killed else 0.9
        kills += killed
        outcomes.verify(copy)
    assert outcomes.seen == {0, 1}


READER = """
import pathlib, sys, slfcorpus
while not pathlib.Path(sys.argv[2]).exists():
    corpus = slfcorpus.Corpus(sys.argv[1])
    with corpus.reading():
        deu = corpus["deu"]
        texts = len(deu.toc) - 4
        assert len(deu.concordance("neu", exact=True)) == 2 * texts, "half a change"
        assert len(deu.lexicon) == 6 + texts + bool(texts), "half a change"
        assert len(list(deu.sentences())) == 3 + 2 * texts, "half a change"
"""


def test_eight_processes_import_while_others_read(story, deu, tmp_path):
    done = tmp_path / "done"
    readers = [subprocess.Popen([sys.executable, "-c", READER, story, done]) for _ in range(2)]
    writers = []
    for letter in "ąčęğłňřž":
        file = tmp_path / f"{ord(letter)}.txt"
        file.write_text(f"\\m neu\n\\gl new\n\n\\m neu {letter}\n\\gl new x\n", encoding="utf-8")
        writers.append(subprocess.Popen([sys.executable, "-m", "slfcorpus", "import", story, file]))
    codes = [writer.wait() for writer in writers]
    done.touch()
    assert codes + [reader.wait() for reader in readers] == [0] * 10
    assert {deu.txt[str(number)][1][1] for number in range(5, 13)} == set("ąčęğłňřž")
    assert not [p for p in check(deu.corpus) if p.severity == "error" or "index" in p.code]
