import os
import shutil
import tempfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from slfcorpus import Corpus, FormatError
from slfcorpus.corpus.documents import Sentences, excerpts, tokens_of
from slfcorpus.corpus.postings import word_lines


def places(language, form):
    return [str(location) for location in language.index.get(form, [])]


def test_the_file_is_sorted_and_lists_each_sentence_once(story, deu):
    (story / "deu/txt/10").write_text("w b a b\n")
    (story / "deu/txt/2").write_text("w b\n\ng no words\n\nw B a\n")
    (story / "deu/txt/3").unlink()
    deu.index.rebuild()
    assert (story / "deu/index").read_text() == "B 2.3\na 2.3 10.1\nb 2.1 10.1\n"


def test_forms_are_found_in_unicode_or_keystrokes(deu):
    assert places(deu, "Bär") == places(deu, "Ba\u0308r") == places(deu, 'Ba"r') == ["2.1"]


def test_a_word_typed_into_a_file_in_unicode_is_found(story, deu):
    (story / "deu/txt/5").write_bytes("\ufeffW Bär\u00a0kam\r\n".encode())
    assert places(deu, "Bär") == ["2.1", "5.1"]
    assert (story / "deu/index").read_bytes().isascii()


def test_an_edit_that_keeps_size_and_time_is_seen(story, deu):
    path = story / "deu/txt/3"
    assert places(deu, "ging") == ["3.1"]
    status = path.stat()
    path.write_bytes(path.read_bytes().replace(b"ging", b"lief"))
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert (places(deu, "ging"), places(deu, "lief")) == ([], ["3.1"])


def test_litter_is_no_text(story, deu):
    for name in ("3~", ".DS_Store", "Thumbs.db", "3.orig"):
        (story / "deu/txt" / name).write_bytes(b"w ging\n\xff")
    assert places(deu, "ging") == ["3.1"]


@pytest.mark.parametrize("damage", [b"", b"\xff\0junk", b"[1, 2, 3]", b"ging 9.9\n"])
def test_a_damaged_index_or_cache_is_rebuilt(story, deu, damage):
    expected = [hit.loc for hit in deu.concordance("Tag")]
    for path in [story / "deu/index", *(story / ".slfcorpus").iterdir()]:
        path.write_bytes(damage)
        assert [hit.loc for hit in Corpus(story)["deu"].concordance("Tag")] == expected
    assert places(deu, "ging") == ["3.1"]


def test_a_corpus_without_a_cache_folder_gives_the_same_answers(story, items):
    (story / ".slfcorpus").write_text("in the way")
    before = items(story)
    assert places(Corpus(story)["deu"], "Bär") == ["2.1"]
    assert items(story) == before


def test_a_refresh_keeps_word_locations(story, deu):
    deu.index.rebuild(word_locations=True)
    shutil.rmtree(story / ".slfcorpus")
    deu.txt["2"].append("ging ging")
    assert "\nging 2.3.1 2.3.2 3.1.3\n" in (story / "deu/index").read_text()
    assert places(deu, "ging") == ["2.3", "3.1"]


SENTENCES = st.lists(
    st.lists(st.sampled_from(["a", "ab", "b", "1.1", "!"]), min_size=1), max_size=3
)


@settings(max_examples=60)
@given(st.lists(st.tuples(st.sampled_from([1, 2, 10, 11]), SENTENCES), max_size=8), st.booleans())
def test_the_index_follows_hand_edits(edits, word_locations):
    with tempfile.TemporaryDirectory() as folder:
        language = Corpus.init(folder).add("x")
        language.txt.add("12").append("b")
        language.index.rebuild(word_locations)
        texts = {12: [["b"]]}
        for text, sentences in edits:
            texts[text] = sentences
            path = Path(folder, "x/txt", str(text))
            path.write_text("\n".join(f"w\t{' '.join(words)}\n" for words in sentences))
            if not sentences:
                path.unlink()
            for form in ("a", "1.1"):
                assert language.index.get(form, []) == [
                    (str(t), n)
                    for t in sorted(texts)
                    for n, s in enumerate(texts[t], 1)
                    if form in s
                ]
        patched = Path(folder, "x/index").read_bytes()
        language.index.rebuild(word_locations)
        assert Path(folder, "x/index").read_bytes() == patched


LINES = ["w\ta b", "w c", "w\t d ", "w", "W e", "ws\t1", "t\t1.5", "t x", "g\tw", "", " ", "é", "x"]


@settings(max_examples=1000)
@given(st.lists(st.sampled_from(LINES + [""] * 3), max_size=7), st.sampled_from(["", "\n"]))
def test_the_fast_scan_agrees_with_the_parser(lines, end):
    data = ("\n".join(lines) + end).encode()
    try:
        expected = [tokens_of(block) for block in Sentences(data, "f")]
    except FormatError:
        with pytest.raises(FormatError):
            word_lines(data, "f")
    else:
        assert [line.decode().split() for line in word_lines(data, "f")] == expected
        blocks = list(enumerate(Sentences(data, "f"), 1))
        for number in range(1, len(blocks) + 2):
            assert excerpts(data, "f", [number]) == blocks[number - 1 : number]


@pytest.mark.parametrize("word_locations", [False, True])
def test_two_processes_build_the_index_that_one_does(story, deu, monkeypatch, word_locations):
    deu.index.rebuild(word_locations)
    alone = (story / "deu/index").read_bytes()
    monkeypatch.setattr("slfcorpus.corpus.index._FEWEST_TEXTS_TO_SHARE", 2)
    monkeypatch.setattr("slfcorpus.corpus.index.can_fork", lambda: hasattr(os, "fork"))
    (story / "deu/index").unlink()
    deu.index.rebuild(word_locations)
    assert (story / "deu/index").read_bytes() == alone
    (story / "deu/txt/3").write_text("t soon\n")
    with pytest.raises(FormatError, match="3:1: 'soon' is not a time"):
        deu.index.rebuild()
