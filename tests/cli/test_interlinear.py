import os

import pytest

GLOSSED = """---
title: Model-written
---
\\txn taku šapa.
\\m   ta-ku ša-pa
\\gl  go-3.PL house-PLACE
\\tln They go home.

taku
ta-ku
go-3.PL
They go.

taku
ta-ku
to.be-SG
It is.
"""


@pytest.fixture
def source(tmp_path):
    (tmp_path / "story.txt").write_text(GLOSSED, encoding="utf-8")
    return tmp_path / "story.txt"


@pytest.fixture
def corpus(tmp_path, slf, source):
    assert slf("import", tmp_path / "c", source, "--lang", "x").code == 0
    return tmp_path / "c"


def test_words_stand_over_morphs_over_glosses(slf, corpus):
    assert slf("show", corpus, "1.1").out.splitlines() == [
        "1.1  taku     šapa.",
        "     ta-ku    ša-pa",
        "     go-3.PL  house-PLACE",
        "     They go home.",
    ]


def test_rows_are_picked_and_columns_wrap_whole(slf, corpus):
    lines = slf("show", corpus, "1.1", "--lines", "tln,gl,w", "--width", "20").out.splitlines()
    assert [line[5:] for line in lines] == [
        *["They go home.", "go-3.PL", "taku"],
        *["", "house-PLACE", "šapa."],
    ]


@pytest.mark.parametrize(
    ("gloss", "found"),
    [("PL", ["1.1", "1.2"]), ("be", ["1.3"]), ("to.be", ["1.3"]), ("PLACE", ["1.1"]), ("LA", [])],
)
def test_a_gloss_is_found_only_whole(slf, corpus, gloss, found):
    rows = slf("conc", corpus, "--gloss", gloss, "--format", "json").json
    assert [row["loc"] for row in rows] == found


def test_a_morph_leads_to_its_words(slf, corpus):
    assert "1.1  taku     [šapa]." in slf("conc", corpus, "pa", "--interlinear").out
    [row] = slf("lookup", corpus, "ku", "--format", "json").json
    assert [(each["form"], each["count"]) for each in row["wholes"]] == [("taku", 2), ("taku.1", 1)]


def test_guesses_are_marked_and_exported_only_when_asked(slf, corpus, tmp_path):
    (tmp_path / "plain.txt").write_text("taku nono\nThey go somewhere.\n")
    assert "goes into 'x'" in slf("import", corpus, tmp_path / "plain.txt").err
    assert "PL" not in slf("show", corpus, "2").out
    assert "50.0% of 2 words: 0 glossed, 1 guessed, 1 unknown" in slf("gloss", corpus, "2").err
    assert "go-3.PL?" in slf("show", corpus, "2").out
    for name, options in (("a.txt", []), ("b.txt", ["--gloss"])):
        slf("export", corpus, tmp_path / name, "--to", "scription", "--text", "2", *options)
        assert ("go-3.PL" in (tmp_path / name).read_text()) == bool(options)


def test_the_same_content_adds_nothing(slf, corpus, source, items):
    before = items(corpus)
    source.write_bytes(GLOSSED.replace("\n", " \r\n").encode("utf-16"))
    assert "1 already there" in slf("import", corpus, source).err
    assert items(corpus) == before


def test_a_changed_source_is_reported_and_replaced_only_when_asked(slf, corpus, source, items):
    before = items(corpus)
    source.write_text(GLOSSED.replace("home", "back"), encoding="utf-8")
    assert "--replace" in slf("import", corpus, source).err
    assert items(corpus) == before
    slf("import", corpus, source, "--replace")
    rows = slf("show", corpus, "--format", "json").json
    assert (len(rows), rows[0]["loc"], rows[0]["translation"]) == (3, "1.1", "They go back.")


def test_a_fault_is_kept_and_reported_unless_strict(slf, source, tmp_path):
    source.write_text(GLOSSED.replace("to.be-SG", "to.be"), encoding="utf-8")
    refused = slf("import", tmp_path / "c", source, "--strict")
    assert refused.code == 1
    assert "story.txt:1" in refused.err
    assert os.listdir(tmp_path) == ["story.txt"]
    assert "3 sentences" in slf("import", tmp_path / "c", source).err


def test_one_unreadable_file_fails_the_whole_import(slf, source, tmp_path):
    (tmp_path / "z.txt").write_bytes(b"\x89PNG\0\0\0\x01\xff")
    run = slf("import", tmp_path / "c", tmp_path)
    assert run.code == 1
    assert "z.txt:1: this is not a text file" in run.err
    assert not (tmp_path / "c").exists()


def test_hand_written_entries_return_from_dlx_without_new_senses(slf, sample, tmp_path):
    run = slf("export", sample, tmp_path / "out", "--to", "dlx", "--lang", "deu")
    assert "links from variants to canonical forms" in run.err
    assert "the grouping of texts" in run.err
    slf("import", tmp_path / "c", tmp_path / "out")
    assert len(slf("conc", tmp_path / "c", "Tag", "--exact", "--format", "json").json) == 2


def test_an_import_in_batches_stores_what_one_batch_does(slf, tmp_path, monkeypatch):
    for name, word in enumerate(["ta-ku", "ša-ku", "ta-ku", "ŋa-ku"]):
        content = f"\\m {word} ta\n\\gl go-PL x{name}\n\\tln y\n"
        (tmp_path / "in").mkdir(exist_ok=True)
        (tmp_path / f"in/{name}.txt").write_text(content, encoding="utf-8")
    slf("import", tmp_path / "whole", tmp_path / "in")
    monkeypatch.setattr("slfcorpus.formats.importing._BATCH_SIZE", 1)
    assert "Imported 4 texts" in slf("import", tmp_path / "parts", tmp_path / "in").err
    assert "No differences" in slf("diff", tmp_path / "whole", tmp_path / "parts").err
    assert "4 already there" in slf("import", tmp_path / "parts", tmp_path / "in").err


def test_an_option_that_no_file_has_a_use_for_is_named(slf, source, sample, tmp_path):
    run = slf("import", tmp_path / "c", source, "--tier", "a=tln", "--code", "n=note", "--strict")
    assert run.code == 0
    assert "note: --tier has no effect on scription. It is for eaf, textgrid." in run.err
    assert "--code has" not in run.err
    slf("export", sample, tmp_path / "in.json", "--to", "dlx", "--lang", "swh")
    run = slf("import", tmp_path / "d", tmp_path / "in.json", "--code", "gl=g")
    assert "--code has no effect on dlx" in run.err
