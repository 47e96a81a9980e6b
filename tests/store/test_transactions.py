import errno
import itertools
import os
import shutil
import subprocess
import sys

import pytest

from slfcorpus import ConflictError, Corpus, StorageError

OPERATIONS = ("fsync", "replace", "mkdir", "unlink")


def change(corpus):
    with corpus.transaction():
        corpus.add("fra").txt.add(ti="Été").append("l'été")
        del corpus["deu"].txt["2"]
        corpus["deu"].lexicon.add("ging", g="went")


def fail_at(step, fail, patch):
    """Make the file operation with this number call `fail`; returns the counter."""
    counter = itertools.count()

    def failing(operation):
        return lambda *a, **k: fail() if next(counter) == step else operation(*a, **k)

    for name in OPERATIONS:
        patch(os, name, failing(getattr(os, name)))
    return counter


def full_disk():
    raise OSError(errno.ENOSPC, "No space left on device")


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.parametrize("fault", [lambda: os._exit(9), full_disk], ids=["crash", "full disk"])
def test_a_fault_at_any_step_leaves_all_or_nothing(story, tmp_path, items, fault):
    Corpus(story)["deu"].index.refresh()
    before, seen = items(story), set()
    change(Corpus(shutil.copytree(story, tmp_path / "after")))
    after = items(tmp_path / "after")
    for step in itertools.count():
        copy = shutil.copytree(story, tmp_path / str(step))
        if (child := os.fork()) == 0:
            code = 1
            try:
                counter = fail_at(step, fault, setattr)
                change(Corpus(copy))
                code = 0 if next(counter) <= step else 9
            except StorageError:
                code = 9
            finally:
                os._exit(code)
        code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        Corpus(copy)
        assert code in (0, 9)
        assert items(copy) in (before, after), f"step {step}"
        seen.add(items(copy) == after)
        if code == 0:
            break
    assert seen == {False, True}


def test_an_exception_undoes_the_transaction(story, deu, items):
    deu.index.refresh()
    before = items(story)
    with pytest.raises(ZeroDivisionError), deu.corpus.transaction():
        deu.txt["2"].append("schön")
        assert deu.index["schön"] == [("2", 3)]
        raise ZeroDivisionError
    assert "schön" not in deu.index
    assert len(deu.txt["2"]) == 2
    assert items(story) == before


def test_an_inner_transaction_is_undone_alone(deu):
    with deu.corpus.transaction():
        deu.txt["2"].append("eins")
        with pytest.raises(ZeroDivisionError), deu.corpus.transaction():
            deu.txt["2"].append("zwei")
            raise ZeroDivisionError
    assert [sentence.text for sentence in deu.txt["2"][2:]] == ["eins"]


def test_a_hand_edit_during_a_transaction_is_not_overwritten(story, deu):
    with pytest.raises(ConflictError, match="edited meanwhile"), deu.corpus.transaction():
        deu.txt["2"].append("eins")
        (story / "deu/txt/2").write_text("w typed\n")
    assert (story / "deu/txt/2").read_text() == "w typed\n"


WRITER = """
import sys, slfcorpus
for _ in range(8):
    corpus = slfcorpus.Corpus(sys.argv[1])
    with corpus.transaction():
        text = corpus["deu"].txt.add()
        text.append("neu")
        corpus["deu"].lexicon.add("neu" + text.id)
"""


def test_writers_take_turns_and_readers_see_whole_changes(story, deu):
    writers = [subprocess.Popen([sys.executable, "-c", WRITER, story]) for _ in range(3)]
    while any(writer.poll() is None for writer in writers):
        with deu.corpus.reading():
            assert len(deu.toc) - 4 == len(deu.lexicon) - 6 == len(deu.concordance("neu"))
    assert [writer.returncode for writer in writers] == [0, 0, 0]
    assert len(deu.index["neu"]) == 24


@pytest.mark.usefixtures("symbolic_links")
@pytest.mark.parametrize("link", ["deu", "deu/txt", "deu/txt/2"])
def test_a_link_out_of_the_corpus_is_neither_written_nor_exported(story, tmp_path, slf, link):
    shutil.move(story / link, tmp_path / "outside")
    (story / link).symlink_to(tmp_path / "outside")
    with pytest.raises(StorageError, match="symbolic link"):
        Corpus(story)["deu"].txt["2"].append("nein")
    assert slf("zip", story, tmp_path / "out.zip").code == 1
    assert not (tmp_path / "out.zip").exists()


def test_a_journal_cannot_name_a_file_outside(story, tmp_path):
    (tmp_path / "mine").write_text("mine")
    (story / ".slfcorpus/journal").mkdir(parents=True)
    (story / ".slfcorpus/journal/plan").write_text('[["../mine", false, null]]')
    with pytest.raises(StorageError, match="damaged"):
        Corpus(story)
    assert (tmp_path / "mine").exists()
