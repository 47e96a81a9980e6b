"""Selkie's `.cld` file. The samples are model-written."""

import re

import pytest

import slfcorpus
from slfcorpus import Corpus, formats
from slfcorpus.errors import FormatError
from slfcorpus.maintain.checks import check

STORY = """lang.swh
  name Swahili

  text.1
    ti Story

    sent.1
      w mtoto alipanda
      tr a child climbed

    sent.2
      w mti
      tr a tree
"""
WHOLE = """rom.umlauts
u.a" \\(e4)
lang.deu
userom umlauts
text.1
ti Buch
ch 2 3
text.2
audio a.wav
sent.1
w Ba"r eines Tages .
tr A bear, one day.
times
t.0 1.5
t.1 2
t.4 3.25
text.3
sent.1
w Bank.1 Bank Tages
lexicon
form.Bank.1
of Bank
g bank
form.Bank
g bench
form.Ba"r
g bear
c n
form.Tag
g day
form.-es
g GEN
form.Tages
pp Tag -es
form.Tach
cf Tag
trans.fra
xtext.2
sg.1 Un ours.
lang.nld
text.1
sent.1
w dag
"""


def imported(tmp_path, content):
    (tmp_path / "a.cld").write_text(content, encoding="utf-8")
    done = slfcorpus.import_files(tmp_path / "c", tmp_path / "a.cld")
    return Corpus(tmp_path / "c"), done


@pytest.mark.parametrize("content", [STORY, re.sub(r"(?m)^\s+", "", STORY)])
def test_a_file_reads_the_same_with_and_without_indentation(content):
    problems = []
    [text] = formats.loads(content, problems=problems)
    assert (text.language, text.language_name, text.title) == ("swh", "Swahili", "Story")
    assert [(each.text, each.translation) for each in text.phrases] == [
        ("mtoto alipanda", "a child climbed"),
        ("mti", "a tree"),
    ]
    assert problems == []


def test_parts_times_keystrokes_and_further_translations():
    book, other = formats.loads(WHOLE)
    [phrase] = book.children[0].phrases
    assert (len(book.children), other.language) == (2, "nld")
    assert (phrase.text, phrase.start, phrase.words[1].start, phrase.end) == (
        "Bär eines Tages.", 1.5, 2, 3.25,
    )  # fmt: skip
    assert phrase.items.of_type("g") == [("g", "A bear, one day.", ""), ("g", "Un ours.", "fra")]
    assert book.children[0].media["audio"].pathname == "a.wav"


def test_the_lexicon_glosses_the_texts_with_their_senses(tmp_path):
    corpus, done = imported(tmp_path, WHOLE)
    deu = corpus["deu"]
    glosses = [[each.gloss for each in sentence.analyses] for sentence in deu.sentences()]
    assert glosses == [["bear", None, "day-GEN"], ["bank", "bench", "day-GEN"]]
    assert sorted(deu.lexicon) == ["Bank", "Bank.1", "Bär", "Tach", "Tag", "Tages", "es"]
    assert deu.lexicon["Tach"]["cf"] == "Tag"
    assert (done.problems, {each.code for each in check(corpus)}) == ([], {"missing-media"})
    assert {each.status for each in imported(tmp_path, WHOLE)[1].outcomes} == {"unchanged"}


def test_faulty_lines_are_reported_and_kept():
    problems = []
    content = STORY.replace("ti Story", "ch 1") + "mood odd\ntimes\nt.9 1\n"
    [text] = formats.loads(content, problems=problems)
    assert text.phrases[1].items[-2:] == [("mood", "odd", ""), ("time.9", "1", "")]
    assert [(each.code, each.line) for each in problems] == [
        ("selkie-key", 14),
        ("selkie-time", 16),
        ("selkie-part", 4),
    ]


def test_a_sentence_outside_any_text_is_refused():
    with pytest.raises(FormatError, match=r":3: 'sent\.1' belongs to nothing"):
        formats.loads("lang.swh\nname Swahili\nsent.1\nw mti\n")
