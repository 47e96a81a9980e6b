import os

import pytest

from slfcorpus import Corpus
from slfcorpus.errors import ConflictError, FormatError
from slfcorpus.formats import exporting
from slfcorpus.formats.exporting import export_texts


def test_a_text_is_on_disk_before_the_next_is_read_and_in_place_only_at_the_end(
    deu, tmp_path, monkeypatch
):
    out, seen, dump = tmp_path / "out", [], exporting.dump_bytes
    out.mkdir()

    def watched(*arguments):
        seen.append([(path.suffix, path.stat().st_size > 0) for path in out.iterdir()])
        return dump(*arguments)

    monkeypatch.setattr(exporting, "dump_bytes", watched)
    export_texts([deu.txt["1"]], out, "scription")
    assert seen == [[], [(".tmp", True)]]
    assert sorted(os.listdir(out)) == ["2.txt", "3.txt"]


def test_one_file_in_the_way_stops_them_all(deu, tmp_path, items):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/3.txt").write_text("mine")
    with pytest.raises(ConflictError, match=r"3\.txt"):
        export_texts([deu.txt["1"]], tmp_path / "out", "scription")
    assert items(tmp_path / "out") == {"3.txt": b"mine"}


def test_a_fault_in_a_later_text_leaves_no_file_or_folder(story, tmp_path):
    (story / "deu/toc").write_text("id\t2\n\nid\t3\naudio\t{broken\n")
    with pytest.raises(FormatError, match="audio"):
        export_texts(Corpus(story)["deu"].txt.simple(), tmp_path / "new/out", "scription")
    assert os.listdir(tmp_path) == ["story"]


def test_a_folder_or_file_of_the_wrong_kind_is_named_before_anything_is_replaced(deu, tmp_path):
    (tmp_path / "out/3.txt").mkdir(parents=True)
    (tmp_path / "out/2.txt").write_text("mine")
    with pytest.raises(ConflictError, match=r"3\.txt: this is a folder"):
        export_texts([deu.txt["1"]], tmp_path / "out", "scription", force=True)
    with pytest.raises(ConflictError, match=r"2\.txt: this is not a folder"):
        export_texts([deu.txt["1"]], tmp_path / "out/2.txt", "scription", force=True)
    assert (tmp_path / "out/2.txt").read_text() == "mine"
