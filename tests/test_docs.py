import doctest
import re
import shlex
import sys
from pathlib import Path

import pytest
import typer

from scripts import reference
from slfcorpus.cli import COMMANDS, build_app
from slfcorpus.maintain.checks import CODES

ROOT = Path(__file__).parent.parent


@pytest.fixture(autouse=True)
def beside_the_sample(sample, monkeypatch):
    monkeypatch.chdir(sample.parent)


@pytest.mark.parametrize(
    "page", ["README.md", "docs/analyses.md", "docs/searching.md", "docs/maintenance.md"]
)
def test_commands_print_what_the_page_shows(slf, page):
    text = (ROOT / page).read_text(encoding="utf-8")
    examples = re.findall(r"^\$ slf (.*)\n((?:(?!\$ |```).*\n)*)", text, re.MULTILINE)
    assert examples
    for command, shown in examples:
        run = slf(*shlex.split(command))
        assert (run.code, run.out + run.err) == (0, shown), command


def test_the_library_page_runs():
    page = str(ROOT / "docs/library.md")
    result = doctest.testfile(page, module_relative=False, encoding="utf-8")
    assert (result.failed, result.attempted > 0) == (0, True)


def commands():
    """Each command and subcommand, in the order of the help."""
    for name, command in typer.main.get_command(build_app()).commands.items():
        yield (name,)
        yield from ((name, each) for each in getattr(command, "commands", ()))


def test_each_commands_help_has_an_example_that_works(slf, monkeypatch):
    monkeypatch.setenv("VISUAL", shlex.join([sys.executable, "-c", "pass"]))
    monkeypatch.setattr("werkzeug.serving.BaseWSGIServer.serve_forever", lambda server: None)
    order = {name: rank for rank, name in enumerate(COMMANDS)}
    for names in sorted(commands(), key=lambda names: order[names[0]]):
        example = re.search(r"Example: slf (.*(?:\n.+)*)", slf(*names, "--help").out)[1]
        run = slf(*shlex.split(example))
        assert run.code == 0, (example, run.err)


def test_the_sample_corpus_is_ascii_and_its_indexes_are_current(slf, sample, items):
    before = items(sample)
    slf("index", sample)
    assert items(sample) == before
    assert all(before[name].isascii() for name in before if "/txt/" in name or "lexicon" in name)


def test_every_check_code_is_documented():
    page = (ROOT / "docs/maintenance.md").read_text(encoding="utf-8")
    assert [code for code in CODES if f"`{code}`" not in page] == []


def test_the_command_reference_is_current():
    assert reference.PAGE.read_text(encoding="utf-8") == reference.page()


def test_links_between_pages_lead_somewhere():
    for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page.name, target)
