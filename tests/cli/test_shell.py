"""What a shell hands to the program: wildcards, streams and the editor."""

import os
import shutil
import subprocess
import sys

import pytest

from slfcorpus import Corpus
from slfcorpus.cli import _editor
from tests.conftest import ROOT

on_windows = pytest.mark.skipif(os.name != "nt", reason="this is how Windows writes it")


@pytest.fixture(autouse=True)
def beside_the_story(story, monkeypatch):
    monkeypatch.chdir(story.parent)


def write_texts(folder, *names):
    for name in names:
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"\\trs {path.stem}\n\\tln a word\n", encoding="utf-8")


def imported(slf, *patterns):
    run = slf("import", "new", *patterns, "--lang", "qaa")
    assert run.code == 0, run.err
    return [text[0].text for text in Corpus("new")["qaa"].txt.values()]


def test_wildcards_name_files_in_the_order_of_their_numbers(slf, tmp_path):
    write_texts(tmp_path, "t10.txt", "t2.txt", "~$t2.txt", "u1.text", "u22.text")
    assert imported(slf, "*.txt", "u?.text") == ["t2", "t10", "u1"]


def test_square_brackets_are_part_of_a_name(slf, tmp_path):
    write_texts(tmp_path, "trip [2]/a.txt", "trip 2/b.txt", "trip [2]/more/c.txt")
    assert imported(slf, os.path.join("trip [2]", "**", "*.txt")) == ["a", "c"]


def test_a_pattern_that_matches_nothing_is_named(slf):
    run = slf("import", "new", "*.eaf")
    assert (run.code, "*.eaf: there is no such file" in run.err) == (1, True)


def test_a_pattern_for_one_file_must_match_one(slf, tmp_path):
    (tmp_path / "a.csv").write_text("form,gloss\nHund,dog\n")
    assert slf("lex", "import", "sto*", "*.csv").code == 0
    assert Corpus("story")["deu"].lexicon["Hund"]["g"] == "dog"
    shutil.copy("a.csv", "b.csv")
    run = slf("lex", "import", "story", "*.csv")
    assert (run.code, "*.csv matches a.csv, b.csv" in run.err) == (2, True)


def test_a_pattern_never_chooses_a_file_to_overwrite(slf, tmp_path):
    (tmp_path / "backup.zip").write_bytes(b"mine")
    slf("zip", "story", "*.zip", "--force")
    assert (tmp_path / "backup.zip").read_bytes() == b"mine"


def test_a_missing_argument_is_named(slf):
    run = slf("zip", "story")
    assert (run.code, "OUT.zip" in run.err) == (2, True)


def program(*arguments, **streams):
    # Whatever these say, the program writes UTF-8.
    environment = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONIOENCODING": "cp1252"}
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    command = [sys.executable, "-m", "slfcorpus", *arguments]
    return subprocess.Popen(command, env=environment, **pipes | streams)


def test_a_search_pattern_is_not_matched_against_files(tmp_path):
    (tmp_path / "benchmark").touch()
    out, err = program("search", "story", "ben*").communicate()
    assert "Der Bär saß" in out.decode(), err


def test_pipes_carry_utf8():
    out, err = program("rom", "encode", "story", "deu").communicate("\ufeffBär\r\n".encode())
    assert out.splitlines() == [b'Ba"r'], err


def test_output_can_be_thrown_away():
    process = program("show", "story", "2", stdout=subprocess.DEVNULL)
    assert (process.communicate()[1], process.returncode) == (b"", 0)


def test_a_reader_that_leaves_early_is_no_error_to_report(story):
    (story / "deu/txt/2").write_bytes(b"w\tTag\n\n" * 2000)
    with program("show", "story", "2") as process:
        process.stdout.close()
        assert process.stderr.read() == b""


@pytest.mark.parametrize("form", ["{} -w", '"{}" -w', "'{}' -w"])
def test_the_editor_may_lie_in_a_folder_with_spaces(tmp_path, monkeypatch, form):
    editor = tmp_path / "Program Files" / "Note pad++" / "note.exe"
    editor.parent.mkdir(parents=True)
    editor.touch(0o755)
    monkeypatch.setenv("VISUAL", form.format(editor) + ' "a b"')
    assert _editor.find_editor() == [str(editor), "-w", "a b"]


@on_windows
def test_a_batch_file_is_an_editor_even_with_an_ampersand_in_the_path(slf, tmp_path, monkeypatch):
    shutil.move("story", "R&D")
    (tmp_path / "code").write_text("#!/bin/sh\n")
    (tmp_path / "code.cmd").write_text("@echo w neu>> %2\n")
    monkeypatch.setenv("VISUAL", f"{tmp_path}\\code --wait")
    run = slf("edit", "R&D", "2")
    assert "neu" in Corpus("R&D")["deu"].index, run.err


def test_an_editor_that_returns_at_once_is_waited_for(story, slf, monkeypatch):
    class Person:
        def readline(self):
            with open(story / ".slfcorpus/drafts/deu-2.txt", "ab") as draft:
                draft.write("\r\nw\tspät\r\n".encode())

    monkeypatch.setenv("VISUAL", f'"{sys.executable}" -c pass')
    monkeypatch.setattr(_editor, "_AT_ONCE", float("inf"))
    monkeypatch.setattr(_editor, "is_interactive", lambda: True)
    monkeypatch.setattr(sys, "stdin", Person())
    assert "press Enter" in slf("edit", story, "2").err
    assert Corpus(story)["deu"].txt["2"][2].text == "spät"


@on_windows
def test_a_path_may_begin_with_a_tilde_or_end_in_a_stray_quote(slf, tmp_path, monkeypatch):
    monkeypatch.setenv("USERPROFILE", str(tmp_path))
    assert "Bär" in slf("show", '~\\story"', "2").out
