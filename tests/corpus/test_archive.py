import json
import os
import zipfile

import pytest


@pytest.mark.parametrize(
    ("pack", "unpack", "name"), [("zip", "unzip", "c.zip"), ("itemize", "deitemize", "c.json")]
)
def test_packing_and_unpacking_keeps_every_byte(story, tmp_path, slf, items, pack, unpack, name):
    (story / "deu/txt/4").write_bytes("\ufeffw  Tag  schön \r\n\r\n\r\nw x".encode())
    slf("index", story)
    packed = tmp_path / name
    assert slf(pack, story, packed).code == slf(unpack, packed, tmp_path / "copy").code == 0
    assert items(tmp_path / "copy") == items(story)
    assert slf("conc", packed, "Tag") == slf("conc", story, "Tag")
    assert slf(pack, story, packed).code == slf(unpack, packed, story).code == 1
    assert "read-only" in slf("index", packed).err


def test_itemized_blocks_are_as_stored_and_have_the_last_word(story, tmp_path, slf):
    (story / "deu/txt/2").write_text('w Ba"r\n')
    slf("itemize", story, tmp_path / "c.json")
    whole = json.loads((tmp_path / "c.json").read_text())
    assert (whole["format"], whole["version"]) == ("slf", 1)
    assert whole["items"]["/deu/txt/2"] == [[["w", 'Ba"r']]]
    whole["items"]["/deu/txt/2"] = [[["w", "neu"]]]
    (tmp_path / "c.json").write_text(json.dumps(whole))
    assert slf("show", tmp_path / "c.json", "2").out == "2.1  neu\n"


def test_the_same_corpus_gives_the_same_zip(story, tmp_path, slf):
    slf("zip", story, tmp_path / "a.zip")
    os.utime(story / "langs", (1e9, 1e9))
    (story / "notes.txt").write_text("stray")
    slf("zip", story, tmp_path / "b.zip")
    assert (tmp_path / "a.zip").read_bytes() == (tmp_path / "b.zip").read_bytes()


@pytest.mark.usefixtures("symbolic_links")
def test_media_travel_only_when_asked(story, tmp_path, slf, tmp_path_factory):
    (tmp_path / "media").mkdir()
    (tmp_path / "media/3.wav").write_text("sound")
    elsewhere = tmp_path_factory.mktemp("elsewhere")
    (elsewhere / "secret").write_text("secret")
    (tmp_path / "media/4.pdf").symlink_to(elsewhere / "secret")
    assert "left out media/4.pdf" in slf("zip", story, tmp_path / "c.zip", "--with-media").err
    names = zipfile.ZipFile(tmp_path / "c.zip").namelist()
    assert [name for name in names if not name.startswith("story/")] == ["media/3.wav"]
    assert "--with-media" in slf("unzip", tmp_path / "c.zip", elsewhere / "a").err
    assert not (elsewhere / "media").exists()
    slf("unzip", tmp_path / "c.zip", elsewhere / "b", "--with-media")
    assert (elsewhere / "media/3.wav").read_text() == "sound"


@pytest.mark.parametrize(
    "content",
    [
        "[]",
        "{",
        '{"format": "slf", "version": 2, "items": {"/langs": []}}',
        '{"format": "slf", "version": 1, "items": {"/langs": [], "/../x": []}}',
        '{"format": "slf", "version": 1, "items": {"/langs": [[["id"]]]}}',
        '{"format": "slf", "version": 1, "items": {"/langs": [[["id", "a\\nb c"]]]}}',
    ],
)
def test_a_wrong_json_shape_makes_nothing(tmp_path, slf, content):
    (tmp_path / "c.json").write_text(content)
    run = slf("deitemize", tmp_path / "c.json", tmp_path / "out")
    assert run.code == 1
    assert "c.json:1: " in run.err
    assert os.listdir(tmp_path) == ["c.json"]


@pytest.mark.parametrize(
    ("member", "size", "kept", "message"),
    [
        ("c/../../x", 1, None, "outside"),
        ("/x", 1, None, "outside"),
        ("c/x/toc", 1, 60, "cannot read this zip"),
        ("c/x/toc", 40 << 20, None, "expands past the limit"),
    ],
)
def test_a_bad_zip_makes_nothing(tmp_path, slf, member, size, kept, message):
    path = tmp_path / "c.zip"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("c/langs", "id x\n")
        archive.writestr(member, b"\n" * size)
    path.write_bytes(path.read_bytes()[:kept])
    run = slf("unzip", path, tmp_path / "out")
    assert run.code == 1
    assert message in run.err
    assert os.listdir(tmp_path) == ["c.zip"]


def test_a_misnamed_text_is_not_left_out_in_silence(story, tmp_path, slf):
    (story / "deu/txt/9.txt").write_text("w neu\n")
    assert "9.txt: left out" in slf("zip", story, tmp_path / "c.zip").err
