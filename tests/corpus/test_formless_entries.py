"""Every key of a lexicon's entry is optional, and so is `id`."""

import shutil

import pytest

from slfcorpus import Corpus

FIRST, BETWEEN = "c\tN\ng\tdusk\n", "g\ta word not yet heard\nn\task again\n"


@pytest.fixture
def lexicon(story):
    file = story / "deu/lexicon"
    file.write_text(f"{FIRST}\n" + file.read_text().replace("id\tTages", f"{BETWEEN}\nid\tTages"))
    return file


def test_the_corpus_opens_whole_and_check_finds_no_fault_in_them(slf, story, lexicon):
    assert len(Corpus(story)["deu"].lexicon) == 6
    assert "warning" not in slf("conc", story, "Tag").err
    found = slf("check", story, "--format", "json").json
    assert not {each["code"] for each in found} & {"missing-id", "detached-keys"}


@pytest.mark.parametrize(
    "change",
    [
        ("lex", "add", "Nacht", "g=night"),
        ("lex", "set", "Tag", "c=N"),
        ("respell", "Tag", "Taag"),
        ("check", "--fix"),
    ],
)
def test_they_are_kept_through_a_change(slf, story, lexicon, change):
    words = 2 if change[0] == "lex" else 1
    assert slf(*change[:words], story, *change[words:]).code == 0
    content = lexicon.read_text()
    assert content.startswith(FIRST + "\n") and f"\n\n{BETWEEN}" in content


def test_one_keeps_its_place(story, lexicon):
    before = lexicon.read_text()
    Corpus(story)["deu"].lexicon.add("Nacht")
    assert lexicon.read_text() == before + "\nid\tNacht\n"


@pytest.mark.parametrize("has_base", [False, True])
def test_a_merge_brings_them_once(slf, story, tmp_path, has_base):
    base, theirs = (shutil.copytree(story, tmp_path / name) for name in ("base", "theirs"))
    with open(theirs / "deu/lexicon", "a") as file:
        file.write("\n" + BETWEEN)
    for _ in range(2):
        assert slf("merge", story, theirs, *(["--base", base] if has_base else [])).code == 0
    assert (story / "deu/lexicon").read_text().count(BETWEEN) == 1


def test_a_lift_export_says_that_it_leaves_them_out(slf, story, lexicon, tmp_path):
    assert "entries without an 'id'" in slf("export", story, tmp_path / "a.lift").err
