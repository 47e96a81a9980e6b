import os
import time
import zipfile

import pytest

from slfcorpus.store import shelves
from tests.conftest import STORY


def zipped(path, added):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in (STORY | added).items():
            archive.writestr(f"story/{name}", content)
    return path


@pytest.fixture
def one_case(tmp_path):
    (tmp_path / "probe").touch()
    if not (tmp_path / "PROBE").exists():
        pytest.skip("this disk tells upper from lower case")


def test_two_texts_that_differ_in_case_are_not_unpacked_as_one(one_case, slf, tmp_path):
    both = zipped(tmp_path / "c.zip", {"deu/txt/a": "w\teins\n", "deu/txt/A": "w\tzwei\n"})
    run = slf("unzip", both, tmp_path / "new")
    assert (run.code, (tmp_path / "new").exists()) == (1, False)
    assert "'deu/txt/a' and 'deu/txt/A' as the same name" in run.err


def test_a_text_is_not_lost_to_its_name_in_another_case(one_case, story, slf, tmp_path):
    (story / "deu/txt/A").write_bytes(b"w\teins\n")
    renamed = zipped(tmp_path / "c.zip", {"deu/txt/a": "w\teins\n"})
    assert slf("unzip", renamed, story, "--force").code == 1
    assert (story / "deu/txt/A").read_bytes() == b"w\teins\n"


def test_a_text_is_not_found_under_another_case(story, slf):
    (story / "deu/txt/A").write_bytes(b"w\teins\n")
    assert slf("show", story, "A").out == "A.1  eins\n"
    assert "has no text 'a'" in slf("text", "set", story, "a", "ti=Eins").err


@pytest.mark.skipif(os.name != "nt", reason="only Windows reserves names")
def test_a_text_named_like_a_device_is_refused(slf, tmp_path):
    run = slf("unzip", zipped(tmp_path / "c.zip", {"deu/txt/nul": "w\teins\n"}), tmp_path / "new")
    assert (run.code, (tmp_path / "new").exists()) == (1, False)
    assert "Windows reserves the name of 'deu/txt/nul'" in run.err


@pytest.mark.parametrize("keeps_change_times", [True, False])
def test_an_old_edit_that_kept_size_and_time_is_seen(story, deu, monkeypatch, keeps_change_times):
    monkeypatch.setattr(time, "time_ns", lambda: 1 << 62)
    if not keeps_change_times:
        monkeypatch.setattr(shelves, "change_time", lambda path, status: None)
    path = story / "deu/txt/3"
    assert "ging" in deu.index
    status = path.stat()
    time.sleep(0.05)
    path.write_bytes(path.read_bytes().replace(b"ging", b"lief"))
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert ("ging" in deu.index, "lief" in deu.index) == (False, True)
