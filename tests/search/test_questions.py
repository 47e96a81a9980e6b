"""The commands of docs/questions.md, on the sample corpus and on the corpora they are about."""

import re
import shlex
from pathlib import Path

import pytest

from slfcorpus import Corpus
from slfcorpus.formats.importing import import_files

PAGE = (Path(__file__).parents[2] / "docs/questions.md").read_text(encoding="utf-8")
COMMANDS = [shlex.split(line) for line in re.findall(r"^ +slf (.*)", PAGE, re.MULTILINE)]
# Each command's first row, or part of it, on the Swahili text, which has no ergative.
FIRST_ROWS = [
    None,
    {"match": "maembe matatu"},
    {"match": "maembe", "count": 3},
    {"form": "many", "count": 2},
    {"translation": "Some small children came."},
    {"form": "a.1", "gloss": "IND", "count": 10},
    {"tokens": 34, "coverage": 1.0},
    {"loc": "1.2", "match": "Aliona"},
    {"text": "1"},
    {"count": 1},
]


@pytest.mark.parametrize(("command", "first"), list(zip(COMMANDS, FIRST_ROWS, strict=True)))
def test_on_the_sample_corpus(slf, sample, command, first):
    rows = slf(command[0], sample, *command[2:], "--lang", "swh", "--format", "json").json
    assert ({key: rows[0][key] for key in first} if first else rows) == (first or [])


def test_on_the_real_corpora(slf, real, tmp_path):
    codes = {"txn": "t", "gl": "g", "tln": "l"}
    import_files(
        Corpus(tmp_path / "tsez", create=True), [real / "sigmorphon/tsez.txt"], codes=codes
    )
    import_files(Corpus(tmp_path / "nuu", create=True), [real / "scription/nuuchahnulth"])
    import_files(Corpus(tmp_path / "nena", create=True), [real / "nena/alpha"], lang="aii")
    for name, corpus, *rest in COMMANDS:
        assert len(slf(name, tmp_path / corpus, *rest, "--format", "json").json) >= 10, rest
