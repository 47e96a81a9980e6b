"""Files that a person or a sync program has changed. The texts are model-written."""

import subprocess
import sys

import pytest

from slfcorpus import Corpus, FormatError
from slfcorpus.interlinear.extracting import Reader
from slfcorpus.maintain.drafts import store_draft, write_draft

STORY = "\\m mila toku sena\n\\gl dog run far\n\\wlt the.dog it.runs far.off\n\\tln It runs far.\n"
NENA = "dialect: qaa\ntitle: Two\nencoding: UTF-8\n\n(1) bala <E>okay<E> tama.ˈ\n"


@pytest.fixture
def c(slf, tmp_path):
    (tmp_path / "s.txt").write_text(STORY)
    (tmp_path / "n.nena").write_text(NENA, encoding="utf-8")
    slf("import", tmp_path / "c", tmp_path / "s.txt", tmp_path / "n.nena", "--lang", "qaa")
    return tmp_path / "c"


def retype(file, old, new):
    assert old in file.read_text()
    file.write_text(file.read_text().replace(old, new, 1))


def literals(c):
    return [(word.form, word.local.get("lit")) for word in Corpus(c)["qaa"].txt["1"][0].analyses]


@pytest.mark.parametrize(
    ("typed", "lost"),
    [
        ("sena toku mila", None),
        ("bala mila toku sena", None),
        ("mila nera sena", "it.runs"),
        ("toku sena bala", "the.dog"),
    ],
)
def test_what_is_recorded_of_a_token_follows_its_word_or_is_set_aside(slf, c, typed, lost):
    own = dict(literals(c))
    retype(c / "qaa/txt/1", "mila toku sena", typed)
    wanted = [(word, own.get(word)) for word in typed.split()]
    assert literals(c) == wanted
    assert f"{c / 'qaa/txt/1'}:" in slf("check", c).out
    slf("check", c, "--fix")
    assert literals(c) == wanted
    assert Corpus(c)["qaa"].txt["1"][0].block.get("unplaced") == (lost and f"w.lit {lost}")
    assert ("[unplaced]" in slf("check", c).out) == bool(lost)


def test_a_span_follows_its_word(slf, c, tmp_path):
    retype(c / "qaa/txt/2", "bala okay", "okay bala")
    slf("export", c, tmp_path / "o.nena", "--text", "2")
    assert "<E>okay<E> bala" in (tmp_path / "o.nena").read_text(encoding="utf-8")


def test_edit_and_change_fit_the_lines_to_a_hand_edit_too(slf, c, monkeypatch):
    retype(c / "qaa/txt/1", "mila", "bala mila")
    script = "import sys,pathlib;p=pathlib.Path(sys.argv[1]);"
    script += "p.write_text(p.read_text().replace(' sena',''))"
    monkeypatch.setenv("VISUAL", f'"{sys.executable}" -c "{script}"')
    assert "'sena' no longer has: w.lit far.off" in slf("edit", c, "1").err
    assert literals(c) == [("bala", None), ("mila", "the.dog"), ("toku", "it.runs")]
    Corpus(c)["qaa"].txt["1"].change(0, "toku mila")
    assert literals(c) == [("toku", "it.runs"), ("mila", "the.dog")]


def test_a_typed_question_mark_is_no_glottal_stop(tmp_path):
    text = Corpus.init(tmp_path / "c", "xyz")["xyz"].txt.add()
    text.append("tumaʔi aː.")
    with open(tmp_path / "c/xyz/txt/1", "a") as file:
        file.write("\nw\tkisu : nalipa ?\n")
    assert [each.text for each in text] == ["tumaʔi aː.", "kisu: nalipa?"]


def test_a_comment_is_no_sentence_and_survives_a_change(slf, c):
    retype(c / "qaa/txt/1", "w\t", "# checked with SP1\n\nw\t")
    assert slf("conc", c, "toku", "--format", "json").json[0]["loc"] == "1.1"
    Corpus(c)["qaa"].txt["1"].append("nera")
    assert "checked with SP1" in (c / "qaa/txt/1").read_text()


def test_a_removed_texts_id_is_not_given_again(slf, c, tmp_path):
    slf("text", "remove", c, "2")
    assert "Added text 3" in slf("text", "add", c, tmp_path / "s.txt").err


@pytest.mark.parametrize(
    ("item", "line"),
    [("txt/1", "t\t0:01"), ("txt/1", "stray"), ("lexicon", "stray\n"), ("toc", "<<<<<<< HEAD")],
)
def test_one_bad_line_stops_no_search_and_no_backup(slf, c, tmp_path, items, item, line):
    file = c / "qaa" / item
    file.write_text(line + "\n" + file.read_text())
    for command in (["conc", c, "bala"], ["info", c], ["show", c]):
        assert (done := slf(*command)).code == 0 and done.out
    assert f"{item}:1:" in done.err.replace("\\", "/")
    for pack, unpack, name in (("zip", "unzip", "b.zip"), ("itemize", "deitemize", "b.json")):
        assert (
            slf(pack, c, tmp_path / name).code
            == slf(unpack, tmp_path / name, tmp_path / pack).code
            == 0
        )
        assert items(tmp_path / pack)[f"qaa/{item}"] == file.read_bytes()


def test_a_file_with_a_bad_line_is_never_rewritten_without_it(c):
    retype(c / "qaa/txt/1", "w\t", "t\t0:01\nw\t")
    corpus = Corpus(c)
    with corpus.tolerant([]), pytest.raises(FormatError):
        assert len(corpus["qaa"].txt["1"]) == 1
        corpus["qaa"].txt["1"].append("nera")


def test_conflict_copies_are_not_read_and_are_all_named(slf, c):
    copies = [
        "txt/1 (SP1's conflicted copy 2026-01-05)",
        "txt/1-LAPTOP",
        "txt/1.sync-conflict-20260105-101500-ABCDEFG",
        "lexicon-DESKTOP-4K2",
    ]
    for name in copies:
        (c / "qaa" / name).write_text("w\ttoku\n")
    assert "1 hit" in slf("conc", c, "toku").err
    assert slf("check", c).out.count("[conflict-copy]") == len(copies)


def test_unzip_with_force_removes_only_the_corpus_own_items_and_names_them(slf, c, tmp_path):
    slf("zip", c, tmp_path / "c.zip")
    for name in ("notes/txt/diary", "book/index"):
        (c / name).parent.mkdir(parents=True)
        (c / name).write_text("mine\n")
    Corpus(c)["qaa"].txt.add().append("nera")
    assert "txt/3" in slf("unzip", tmp_path / "c.zip", c, "--force").err.replace("\\", "/")
    assert (c / "notes/txt/diary").exists() and (c / "book/index").exists()
    assert not (c / "qaa/txt/3").exists()


def test_a_failed_unzip_leaves_nothing(slf, c, tmp_path):
    (tmp_path / "a.wav").write_bytes(bytes(range(256)) * 40)
    slf("text", "set", c, "1", "audio=a.wav")
    slf("zip", c, tmp_path / "c.zip", "--with-media")
    data = bytearray((tmp_path / "c.zip").read_bytes())
    data[data.index(b"a.wav") + 100] ^= 255
    (tmp_path / "c.zip").write_bytes(data)
    (tmp_path / "far").mkdir()
    assert slf("unzip", tmp_path / "c.zip", tmp_path / "far/x", "--with-media").code == 1
    assert not list((tmp_path / "far").iterdir())


def test_a_change_that_a_closed_pipe_cuts_short_says_that_it_was_not_made(slf, c, tmp_path, items):
    (tmp_path / "p.txt").write_text("mila toku.\n" * 4000)
    slf("text", "add", c, tmp_path / "p.txt")
    before = items(c)
    command = [sys.executable, "-m", "slfcorpus", "respell", c, "--rule", "m=n", "--limit", "4000"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        child.stdout.readline()
        child.stdout.close()
        assert b"nothing was changed" in child.stderr.read()
    assert items(c) == before


def test_fix_anchors_the_sentences_of_an_older_corpus(slf, c):
    file, own = c / "qaa/txt/1", dict(literals(c))
    file.write_text(file.read_text().partition("w#")[0])
    assert "in 1 text, notes on words cannot follow" in slf("check", c).err
    slf("check", c, "--fix")
    retype(file, "mila toku", "toku mila")
    assert dict(literals(c)) == own


def test_cycles_stop_no_listing_and_no_export(slf, c, tmp_path):
    with open(c / "qaa/toc", "a") as toc, open(c / "qaa/lexicon", "a") as lexicon:
        toc.write("\nid\t3\nch\t4 1\n\nid\t4\nch\t3\n")
        lexicon.write("\nid\tko\ncf\tku\n\nid\tku\ncf\tko\n")
    for command in (
        ["toc"],
        ["export", tmp_path / "o.lift"],
        ["export", tmp_path / "o", "--to", "html"],
    ):
        done = slf(command[0], c, *command[1:])
        assert done.code == 0 and "cycle" in done.err


@pytest.mark.parametrize("by_hand", [True, False])
@pytest.mark.parametrize(
    ("before", "after"), [("a ka ka c", "ka ka a c"), ("a ka b ka c", "ka ka e c")]
)
def test_equal_words_side_by_side_keep_their_order(slf, tmp_path, before, after, by_hand):
    notes = before.replace("ka", "first", 1).replace("ka", "second")
    (tmp_path / "s.txt").write_text(f"\\m {before}\n\\gl {before.upper()}\n\\wlt {notes}\n")
    slf("import", tmp_path / "c", tmp_path / "s.txt", "--lang", "qaa")
    if by_hand:
        retype(tmp_path / "c/qaa/txt/1", before, after)
    else:
        Corpus(tmp_path / "c")["qaa"].txt["1"].change(0, after)
    assert literals(tmp_path / "c")[:2] == [("ka", "first"), ("ka", "second")]


def test_a_line_that_was_edited_along_with_the_words_is_named(slf, c):
    retype(c / "qaa/txt/1", "mila toku sena", "toku mila sena")
    retype(c / "qaa/txt/1", "far.off", "away")
    assert "'w.lit' was edited too" in slf("check", c).out
    assert "'w.lit' was edited too" in slf("check", c, "--fix").err


def test_words_that_are_swapped_in_a_draft_keep_their_times(c, tmp_path):
    (c / "qaa/txt/1").write_text(
        "t\t0\nw\tbala\nt\t1\nw\tnera\nt\t2\nw\ttama\nt\t3\nw.start\t0 _ _\nw.end\t1 2 3\n"
    )
    text, draft = Corpus(c)["qaa"].txt["1"], tmp_path / "draft"
    write_draft(text, draft)
    retype(draft, "nera\nt\t2\nw\ttama", "tama\nt\t2\nw\tnera")
    store_draft(text, draft)
    words = Reader(text.language).phrase(text[0]).words
    assert [(w.form, w.start, w.end) for w in words[1:]] == [("tama", 2, 3), ("nera", 1, 2)]
