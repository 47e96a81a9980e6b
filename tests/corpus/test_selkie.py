"""Selkie, the format's first implementation, as a peer."""

import shutil
from pathlib import Path

import pytest

from slfcorpus import Corpus

REASON = "needs the packages selkie==0.25.2 and tornado"
core = pytest.importorskip("selkie.corpus.core", reason=REASON)
rom = pytest.importorskip("selkie.corpus.rom", reason=REASON)
DATA = Path(core.__file__).parent.parent / "data"
ROMS = ["gothic", "gothic-student", "korean", "otw-jones", "otw-webkamigad", "salish"]


def test_its_example_corpus_is_read(tmp_path, slf):
    path = shutil.copytree(DATA / "examples/corp25.slf", tmp_path / "c")
    rows = slf("conc", path, "Tag", "--format", "json").json
    assert [(row["match"], row["loc"]) for row in rows] == [("Tages", "3.1")]
    sentence = Corpus(path)["deu"].sentence("3.1")
    assert (len(sentence.words), len(sentence.times)) == (7, 4)


@pytest.mark.parametrize("name", ROMS)
def test_its_romanizations_decode_alike(tmp_path, name):
    corpus = Corpus.init(tmp_path)
    shutil.copytree(DATA / "roms", tmp_path / "roms")
    ours, theirs = corpus.roms[name], rom.load_rom(name)
    strokes = [*ours, "z", " ", "9", "\\:", "\\\\", "\\(41 142)"]
    for typed in (first + second for first in strokes for second in strokes):
        assert ours.decode(typed) == theirs.decode(typed.encode()), typed


def test_it_finds_the_same_tokens_in_our_index(sample, slf):
    slf("index", sample, "--word-locations")
    for language in Corpus(sample).values():
        theirs = core.Corpus(str(sample))[language.id]
        for form in language.index:
            hits = language.concordance(form, exact=True)
            ours = {f"{hit.loc}.{hit.position + 1}" for hit in hits}
            assert {str(location) for location in theirs.index[form.stored]} == ours
            assert {str(token) for token in theirs.deref(theirs.index[form.stored])} == {
                form.stored
            }
