import sys

import pytest


@pytest.mark.parametrize(
    "command",
    ["check", "index", "freq", "search day", "zip out", "itemize out", "export out --to dlx"],
)
def test_long_work_shows_a_bar_on_a_terminal_only(story, slf, monkeypatch, command):
    name, *rest = command.split()
    monkeypatch.setattr("slfcorpus.cli.output._PATIENCE", 0)
    monkeypatch.chdir(story.parent)
    monkeypatch.setenv("TERM", "xterm")
    assert "%" not in slf("stats", story).err
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    run = slf(name, story, *rest)
    assert (run.code, "%" in run.err, "\x1b" in run.out) == (0, True, False)
