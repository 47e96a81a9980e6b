"""What a release stored opens whole in every later one. The sources are model-written.

If a test here fails, change the code: the stored files are never written again (see README.md).
"""

import json
import shutil
from pathlib import Path

import pytest

from slfcorpus import Corpus
from slfcorpus.interlinear.extracting import Reader

RELEASE = Path(__file__).parent / "9b728da"
CONTAINERS = ["corpus", "corpus.zip", "corpus.json"]
SOURCES = {
    "flextext": ["sources/herons.flextext"],
    "bhb": ["sources/nets.xml", "--lang", "qaa"],
    "eaf": ["sources/talk.eaf", "--lang", "qaa"],
    "lift": ["sources/words.lift"],
    "cldf": ["sources/cldf/cldf-metadata.json"],
    "toolbox": ["sources/hearth.tbt", "--lang", "qab"],
    "dlx": ["sources/salt.json", "--lang", "qab"],
    "mdf": ["sources/words.db", "--lang", "qab"],
    "nena": ["sources/well.nena"],
    "scription": ["sources/drum.txt", "--lang", "qad"],
}


def snapshot(path):
    """What the library reads in a corpus, as JSON would give it back."""
    corpus = Corpus(path)
    with corpus.reading():
        read = {name: _language(language) for name, language in corpus.items()}
    return json.loads(json.dumps(read))


def _language(language):
    reader = Reader(language)
    return {
        "metadata": dict(language.metadata),
        "toc": [dict(entry) for entry in language.toc.values()],
        "lexicon": [dict(entry) for entry in language.lexicon.values()],
        "sentences": [_sentence(sentence, reader) for sentence in language.sentences()],
    }


def _sentence(sentence, reader):
    return {
        "location": str(sentence.location),
        "text": sentence.text,
        "times": sentence.times,
        "fields": dict(sentence.fields),
        "words": [
            {"form": word.form, "morphs": [(morph.form, morph.gloss) for morph in word.morphs]}
            for word in reader.phrase(sentence).words
        ],
    }


@pytest.fixture
def released(tmp_path, monkeypatch):
    """A copy of the release's files, as the working folder."""
    folder = shutil.copytree(RELEASE, tmp_path / "released")
    monkeypatch.chdir(folder)
    return folder


def rewrite(file, old, new):
    content = Path(file).read_bytes()
    assert content.count(old.encode()) == 1
    Path(file).write_bytes(content.replace(old.encode(), new.encode()))


def translations(lang, text):
    return [sentence.translation for sentence in Corpus("corpus")[lang].txt[text]]


def outcomes(slf, format, *options):
    rows = slf("import", "corpus", *SOURCES[format], *options, "--format", "json").json
    return {row["text"]: row["status"] for row in rows}


@pytest.mark.parametrize("container", CONTAINERS)
def test_a_stored_corpus_reads_as_it_did_in_its_release(released, container):
    assert snapshot(container) == json.loads((released / "snapshot.json").read_bytes())


@pytest.mark.parametrize("container", CONTAINERS)
def test_check_finds_no_error_in_a_stored_corpus(released, slf, container):
    problems = slf("check", container, "--format", "json").json
    assert [each for each in problems if each["severity"] == "error"] == []


@pytest.mark.parametrize("command, file", [("unzip", "corpus.zip"), ("deitemize", "corpus.json")])
def test_unpacking_gives_the_bytes_of_the_folder(released, slf, items, command, file):
    assert slf(command, file, "unpacked").code == 0
    assert items(released / "unpacked") == items(RELEASE / "corpus")


@pytest.mark.parametrize("container", CONTAINERS)
def test_reading_commands_change_no_byte(released, tmp_path, slf, items, container):
    for command, arguments, expected in [
        ("info", [], "Wóɗi"),
        ("toc", ["--lang", "qaa"], "By the ŋavi"),
        ("show", ["1", "--lang", "qad"], "t<um>akil"),
        ("conc", ["Šulo", "--lang", "qaa"], "Šulu"),
        ("query", ['[gloss="pour"]', "--lang", "qaa"], "kebaš"),
        ("search", ["howled"], "Fuɗe"),
        ("lookup", ["žumba", "--lang", "qaa"], "žomba"),
        ("freq", ["--by", "gloss", "--lang", "qab"], "PST"),
        ("stats", [], "qac"),
        ("check", [], "talk.wav"),
        ("export", [tmp_path / "out", "--to", "flextext", "--lang", "qaa"], ""),
    ]:
        run = slf(command, container, *arguments)
        assert run.code == 0, run.err
        assert expected in run.out, command
        assert items(released) == items(RELEASE), command


@pytest.mark.parametrize("options", [[], ["--replace"]], ids=["plain", "replace"])
@pytest.mark.parametrize("format", SOURCES)
def test_a_source_imported_again_is_unchanged(released, slf, items, format, options):
    assert set(outcomes(slf, format, *options).values()) == {"unchanged"}
    assert items(released) == items(RELEASE)


@pytest.mark.parametrize(
    "format, lang, changed, translation, edited, edit",
    [
        ("flextext", "qaa", "2", "The heron saw the stream.", "3", "Drizzle fell."),
        ("toolbox", "qab", "4", "The fire burned.", "5", "The pot bubbled."),
    ],
    ids=["flextext", "toolbox"],
)
def test_replacing_one_text_of_a_source_keeps_a_hand_edit_in_another(
    released, slf, format, lang, changed, translation, edited, edit
):
    texts = list(Corpus("corpus")[lang].toc)
    # The first round meets the release's digests, the second those that the first has left.
    for old, new in [(translation, "Changed once."), ("Changed once.", "Changed twice.")]:
        rewrite(SOURCES[format][0], old, new)
        reported = outcomes(slf, format, "--replace")
        assert translations(lang, changed)[0] == new
        assert translations(lang, edited)[0] == edit
        assert reported == {changed: "replaced"}
        assert list(Corpus("corpus")[lang].toc) == texts


def test_replacing_a_text_of_a_dataset_updates_it_under_its_id(released, slf):
    """The release stored no `import.content` for CLDF, and so could not keep a hand edit there."""
    texts = list(Corpus("corpus")["qab"].toc)
    for old, new in [("The goat climbed.", "Changed once."), ("Changed once.", "Changed twice.")]:
        rewrite("sources/cldf/examples.csv", old, new)
        assert outcomes(slf, "cldf", "--replace")["1"] == "replaced"
        assert translations("qab", "1") == [new, "The goats followed."]
        assert list(Corpus("corpus")["qab"].toc) == texts
