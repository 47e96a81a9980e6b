import os
import subprocess
import sys
import unicodedata

import docx
import pytest


def matches(slf, corpus, *arguments):
    return [row["match"] for row in slf("conc", corpus, *arguments, "--format", "json").json]


def test_loose_ignores_case_diacritics_and_signs_and_offers_near_forms(story, deu, slf):
    deu.txt["2"].append("⁺màlla Malla mállah ma'lla")
    assert matches(slf, story, "malla", "--loose") == ["⁺màlla", "Malla", "ma'lla"]
    assert "mállah" in slf("conc", story, "malla", "--loose").err.split("Near forms:")[1]
    assert matches(slf, story, "malla", "--ignore-case") == ["Malla"]


def test_letters_of_the_alphabet_stay_distinct(story, deu, slf):
    deu.txt["2"].append("ano Año añó ánó")
    deu.metadata["alphabet"] = "a n ñ o"
    assert matches(slf, story, "ano", "--loose") == ["ano", "ánó"]
    decomposed = unicodedata.normalize("NFD", "AÑO")
    assert matches(slf, story, decomposed, "--loose") == ["Año", "añó"]
    assert matches(slf, story, decomposed, "-i") == ["Año"]


def test_a_regular_expression_matches_whole_forms(story, slf):
    assert matches(slf, story, "B.r|Ta", "--regex") == ["Bär"]
    assert matches(slf, story, "ta[gc].", "--regex", "-i", "--exact") == ["Tach"]


@pytest.mark.parametrize("typed", [["Tag", "Tag"], ["Tach, Tag!"], ["tach tag", "--loose"]])
def test_a_phrase_crosses_punctuation_and_includes_relatives(story, slf, typed):
    assert matches(slf, story, *typed) == ["Tach, Tag"]


def test_an_affixs_marks_say_where_it_stands(slf, tmp_path):
    (tmp_path / "t.txt").write_text("\\m r ri r-a i-r o=r\n\\gl x y IV-go he-LAT it=FOC\n\\tln z\n")
    slf("import", tmp_path / "c", tmp_path / "t.txt")
    for typed, word in {"r-": "ra", "-r": "ir", "=r": "or"}.items():
        for command in (["conc", "--", typed], ["query", f'[morph="{typed}"]']):
            rows = slf(command[0], tmp_path / "c", "--format", "json", *command[1:]).json
            assert [row["match"] for row in rows] == [word]
    assert "about r.2 alone" in slf("colloc", tmp_path / "c", "--by", "morph", "--", "-r").err


def test_a_tally_is_of_all_hits_whatever_the_limit(story, slf):
    rows = slf("query", story, "[]", "--count", "--limit", "1", "--format", "json").json
    assert rows == [{"match": "Bank", "count": 2}]


def test_an_unknown_speaker_is_refused_with_the_known_ones(story, deu, slf):
    deu.txt["2"].change(0, sp="Ä")
    assert "The speakers are: Ä." in slf("freq", story, "--speaker", "B").err


def test_punctuation_typed_on_to_a_word_is_pointed_out(story, slf):
    (story / "deu/txt/4").write_text("w Tag, (Tag) Tag,e\n")
    assert "typed on to them: (Tag) Tag,\n" in slf("conc", story, "Tag").err


def test_the_plot_shows_where_hits_fall(story, slf):
    assert (
        slf("conc", story, "Tag", "--plot", "--width", "11").out
        == "2  ·······│·│·  2\n3  ·│·········  1\n"
    )


def test_hits_become_examples_for_a_paper(story, slf, tmp_path):
    latex = slf("conc", story, "Tag", "--to", "gb4e").out
    assert (latex.count("\\begin{exe}"), "\\textbf{Tages}" in latex) == (2, True)
    assert slf("search", story, "bear", "--out", tmp_path / "hits.docx").code == 0
    assert "deu 2.1" in docx.Document(tmp_path / "hits.docx").element.xml


@pytest.mark.parametrize(("typed", "offered"), [("col", "colloc"), ("conc STORY --lang d", "deu")])
def test_the_shell_completes_commands_and_languages(story, typed, offered):
    words = f"slf {typed}".replace("STORY", story.as_posix())
    shell = {
        "_SLF_COMPLETE": "complete_bash",
        "COMP_WORDS": words,
        "COMP_CWORD": str(words.count(" ")),
    }
    command = [sys.executable, "-m", "slfcorpus"]
    run = subprocess.run(command, env=os.environ | shell, capture_output=True, text=True)
    assert run.stdout.split() == [offered]
