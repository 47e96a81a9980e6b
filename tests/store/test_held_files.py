"""Files that another program holds. Windows really holds them; elsewhere that is imitated."""

import builtins
import errno
import io
import os
import shutil
import stat
import time
from contextlib import ExitStack, contextmanager

import pytest

from slfcorpus import Corpus, StorageError
from slfcorpus.store import _held, derived
from slfcorpus.store.journal import Journal

on_windows = pytest.mark.skipif(os.name != "nt", reason="only Windows holds files in this way")


@pytest.fixture(autouse=True)
def short_wait(monkeypatch):
    monkeypatch.setattr(_held, "WAIT_SECONDS", 0.05)


@contextmanager
def held(path, readable=True):
    if os.name == "nt":
        import _winapi

        sharing = 1 if readable else 0
        handle = _winapi.CreateFile(
            str(path), _winapi.GENERIC_READ, sharing, 0, _winapi.OPEN_EXISTING, 0, 0
        )
        try:
            yield
        finally:
            _winapi.CloseHandle(handle)
        return

    def denying(operation):
        def call(*arguments, **named):
            if str(path) in map(str, arguments[:2]):
                raise PermissionError(errno.EACCES, "Permission denied", str(path))
            return operation(*arguments, **named)

        return call

    operations = [(os, "replace"), (os, "rename"), (os, "unlink")]
    if not readable:
        operations += [(builtins, "open"), (io, "open")]
    with pytest.MonkeyPatch.context() as patch:
        for module, name in operations:
            patch.setattr(module, name, denying(getattr(module, name)))
        yield


def change(corpus):
    with corpus.transaction():
        corpus["deu"].lexicon.add("ging", g="went")
        corpus["deu"].txt["2"].append("neu")
        corpus["deu"].txt.add(ti="Mehr").append("neu")
        del corpus["deu"].txt["3"]
        corpus.add("fra").txt.add().append("été")


@pytest.fixture
def after(story, deu, tmp_path, items):
    deu.index.refresh()
    change(Corpus(shutil.copytree(story, tmp_path / "after")))
    return items(tmp_path / "after")


@pytest.mark.parametrize("readable", [True, False])
@pytest.mark.parametrize("name", ["deu/txt/2", "deu/txt/3", "deu/index", "langs"])
def test_a_file_that_is_let_go_is_waited_for(story, after, items, monkeypatch, name, readable):
    with ExitStack() as holder:
        holder.enter_context(held(story / name, readable))
        monkeypatch.setattr(time, "sleep", lambda seconds: holder.close())
        change(Corpus(story))
    assert items(story) == after


@pytest.mark.parametrize("name", ["deu/txt/2", "deu/txt/3", "deu/index"])
def test_a_file_that_stays_held_is_named_and_nothing_changes(story, after, items, name):
    before = items(story)
    with held(story / name):
        with pytest.raises(StorageError, match=r"holding this file\. Nothing was changed") as fault:
            change(Corpus(story))
        assert fault.value.file == str(story / name)
        assert len(Corpus(story)["deu"].concordance("Bär")) == 1
    assert items(story) == before


@contextmanager
def changed_while_held(story, name):
    """Make the change, with the file seized at the last moment."""
    commit = Journal.commit
    with ExitStack() as holder:

        def late(journal, changes):
            holder.enter_context(held(story / name))
            commit(journal, changes)

        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(Journal, "commit", late)
            with pytest.raises(StorageError, match="The change is recorded") as fault:
                change(Corpus(story))
        assert fault.value.file == str(story / name)
        yield


@pytest.mark.parametrize("name", ["deu/lexicon", "deu/txt/2", "deu/txt/3", "deu/index"])
def test_a_change_that_is_held_up_halfway_is_read_whole(story, after, items, slf, tmp_path, name):
    with changed_while_held(story, name):
        corpus = Corpus(story)
        assert corpus["deu"].index["neu"] == [("2", 3), ("5", 1)]
        assert "Tages" not in corpus["deu"].index
        assert slf("diff", story, tmp_path / "after")[:2] == (0, "")
        assert slf("conc", story, "été", "--lang", "fra").out.count("été") == 1
        refused = slf("lex", "add", story, "x", "--lang", "deu")
        assert (refused.code, str(story / name) in refused.err) == (1, True)
    assert len(corpus["deu"].txt["2"]) == 3
    assert items(story) == after
    assert slf("undo", story).code == 0


def test_what_the_holder_saves_meanwhile_is_kept(story, after):
    with changed_while_held(story, "deu/txt/2"):
        pass
    (story / "deu/txt/2").write_bytes(b"w\ttyped\n")
    assert len(Corpus(story)["deu"].txt["2"]) == 3
    assert (story / "deu/txt/2.edited~").read_bytes() == b"w\ttyped\n"


@pytest.mark.parametrize("readable", [True, False])
def test_a_search_does_without_a_held_index(story, deu, slf, readable):
    deu.index.refresh()
    (story / "deu/txt/2").write_bytes(b"w\tgetippt\n")
    with held(story / "deu/index", readable):
        hits = slf("conc", story, "getippt", "--format", "json").json
    assert [hit["loc"] for hit in hits] == ["2.1"]


def test_a_held_output_is_named_and_stays(story, slf, tmp_path):
    out = tmp_path / "words.csv"
    out.write_bytes(b"old")
    with held(out):
        run = slf("lex", "export", story, out, "--force")
    assert (run.code, out.read_bytes()) == (1, b"old")
    assert f"{out}: another program is holding this file" in run.err
    assert sorted(os.listdir(tmp_path)) == ["story", "words.csv"]


def test_a_held_source_is_named(story, slf, tmp_path):
    (source := tmp_path / "plain.txt").write_bytes(b"Guten Tag.")
    with held(source, readable=False):
        assert f"{source}: another program is holding" in slf("text", "add", story, source).err


def test_a_held_undo_record_is_not_called_damaged(story, deu, slf):
    deu.txt["2"].append("neu")
    with held(story / ".slfcorpus/history/undo-1", readable=False):
        assert "undo-1: another program is holding" in slf("undo", story).err


@on_windows
@pytest.mark.parametrize("readable", [True, False])
@pytest.mark.parametrize("name", ["read.lock", "write.lock"])
def test_a_held_lock_file_is_named_and_stops_no_reader(story, deu, name, readable):
    deu.txt["2"].append("eins")
    with held(story / ".slfcorpus" / name, readable):
        with pytest.raises(StorageError, match=f"{name}: another program is holding"):
            deu.txt["2"].append("zwei")
        assert len(deu.txt["2"]) == 3


def test_a_reader_does_not_hold_a_large_index(story, deu, monkeypatch):
    monkeypatch.setattr(derived, "_MAPPED_FROM", 1)
    monkeypatch.setattr(time, "time_ns", lambda: 1 << 62)
    deu.index.refresh()
    assert len(deu.index["Tag"]) == 1
    walking = iter(deu.index)
    next(walking)
    deu.txt["2"].append("Tag")
    assert len(deu.index["Tag"]) == 2


@pytest.mark.parametrize("number", [errno.EINVAL, errno.ENOTSUP, errno.EACCES])
def test_a_disk_that_cannot_sync_a_folder_is_no_error(story, after, items, monkeypatch, number):
    def fsync(descriptor):
        if stat.S_ISDIR(os.fstat(descriptor).st_mode):
            raise OSError(number, os.strerror(number))

    monkeypatch.setattr(os, "fsync", fsync)
    change(Corpus(story))
    assert items(story) == after
