"""Telling what a file is, and skipping those that cannot be read. Samples are model-written."""

import zipfile

import pytest

import slfcorpus
from slfcorpus import Corpus, formats
from slfcorpus.errors import FormatError
from slfcorpus.formats.registry import recognize
from slfcorpus.formats.source import Source

GLOSSED = "bolum tari-u\ngoat jump-3\nThe goat jumps.\n"
STORY = "Bolumka tarisu nemi dake,\nsorumka velisu ana.\n\nNemi bolumat velu,\nbolum sorum ta.\n"
PAPER = "\\begin{exe}\n\\ex\n\\gll Bolum tari-u.\\\\\ngoat go-3\\\\\n\\glt `Jumps.'\n\\end{exe}\n"
CONLLU = "# text = Bolum tariu\n1\tBolum\tbolum\tNOUN\t_\t_\t2\tnsubj\t_\t_\n"
CONLLU += "2\ttariu\ttari\tVERB\t_\t_\t0\troot\t_\t_\n"
LIFT = (
    '<lift version="0.13"><entry id="b"><lexical-unit><form lang="qaa"><text>bolúm</text></form>'
    '</lexical-unit><sense><gloss lang="en"><text>goat</text></gloss></sense></entry></lift>'
)
UNTRANSCRIBED = (
    '<ANNOTATION_DOCUMENT FORMAT="3.0" VERSION="3.0"><HEADER/><TIME_ORDER/>'
    '<TIER LINGUISTIC_TYPE_REF="default-lt" TIER_ID="default"/></ANNOTATION_DOCUMENT>'
)


def write(folder, files):
    folder.mkdir(exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


def zipped(path, files):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (STORY, "slf text add"),
        ("Bolum tariu.\nNemi velu.\nAna dake.\nSorum ta.\nVelu nemi.\nTa.\n", "slf text add"),
        ("Bolum tariu.\n\nNemi velu.\n", "slf text add"),
        ("Bolum tariu.\tThe goat jumps.\nNemi velu.\tThe child sees.\n", "slf text add"),
        ("a,b,c\nbolum,tari-u,1\n", "name its columns"),
        ("title: Goat\ntype:  object\n", "not recognized"),
        (PAPER, "LaTeX.*export only"),
        ("\\pex\n\\begingl\n\\gla a//\n\\endgl\n\\xe\n\\pex\n\\xe\n", "LaTeX"),
        (CONLLU, "CoNLL-U.*text add"),
        ("A_TX\tAna\t00:00:01.000\t1.0\tbolum\nA_FT\tAna\t00:00:01.000\t1.0\tgoat\n", "ELAN's tab"),
        ("tx\t\t1000\t2000\tbolum tariu\nft\t\t1000\t2000\tgoat jumps\n", "ELAN's tab"),
        ("Begin Time - ss.msec\tText\tTranslation\n1.0\tbolum\tgoat\n", "ELAN's tab"),
        ("{\n  title: 'Goat',\n  lines: []\n}\n", r":2: not valid JSON"),
        ('[\n"bolum",\n"nemi"\n', "not valid JSON"),
        ('{"title": "Goat"}', "JSON, but neither"),
        ("@UTF8\n@Begin\n*CHI:\tbolum .\n@End\n", "CHAT.*Import > CHAT File"),
        ('<?xml version="1.0"?>\n<languageproject/>', r"FLEx.*\.flextext.*LIFT"),
        ("<basic-transcription><head/></basic-transcription>", r"EXMARaLDA.*\.eaf"),
        ('<!DOCTYPE Trans SYSTEM "trans-14.dtd">\n<Trans/>', "Transcriber.*ELAN"),
        ('<TEXT id="a" xml:lang="qaa"><S id="s1"/></TEXT>', "Pangloss"),
        ("<xigt-corpus><igt/></xigt-corpus>", "Xigt"),
        ('{"igts": [{"id": "i1", "tiers": [{"type": "words"}]}]}', "Xigt"),
        ("{\\rtf1\\ansi\nbolum\\par\n}", "Word.*text add"),
        ("1\n00:00:01,000 --> 00:00:02,000\nbolum\n", "subtitles"),
        ("<html><body>bolum</body></html>", "root <html>"),
        (b"%PDF-1.4\n\xe2\xe3\0", "PDF"),
    ],
)
def test_a_file_of_another_kind_is_refused_with_the_way_in(tmp_path, content, said):
    with pytest.raises(FormatError, match=said):
        formats.load(write(tmp_path, {"file.txt": content}) / "file.txt")


@pytest.mark.parametrize(
    ("name", "members", "said"),
    [
        ("p.fwbackup", ["p.fwdata", "p.lift"], r"FLEx.*Restore.*\.flextext.*LIFT"),
        ("p.docx", ["word/document.xml"], "Word"),
        ("p.ods", ["content.xml"], r"save it as \.xlsx"),
        ("p.zip", ["c/langs"], "slf merge"),
        ("p.zip", ["a.eaf"], "no LIFT file.*Unpack"),
        ("p.zip", ["a.lift", "b.lift"], r"several LIFT files \(a.lift, b.lift\)"),
    ],
)
def test_a_zip_of_another_kind_is_named(tmp_path, name, members, said):
    with pytest.raises(FormatError, match=said):
        formats.load(zipped(tmp_path / name, dict.fromkeys(members, "x")))


def test_a_zipped_lift_folder_is_the_dictionary_in_it(tmp_path):
    files = {"d/d.lift": LIFT, "d/d.lift-ranges": "", "d/audio/a.wav": "", "__MACOSX/._d.lift": ""}
    done = slfcorpus.import_files(tmp_path / "c", zipped(tmp_path / "d.zip", files))
    assert [each.code for each in done.problems] == ["zip-media"]
    assert Corpus(tmp_path / "c")["qaa"].lexicon["bolúm"].gloss == "goat"
    again = slfcorpus.import_files(tmp_path / "c", write(tmp_path / "d", {"d.lift": LIFT}))
    assert (again.lexicons[0].added, again.lexicons[0].unchanged) == (0, 1)


@pytest.mark.parametrize(
    "content",
    [
        GLOSSED,
        "wo lai\n1SG come\nI come\n",
        "bolum  ta\ngoat   here\nHere is a goat.\n",
        "bolum\ttari-u\ngoat\tjump-3\nThe goat jumps.\n",
        "[bolum ta] tari-u\n[this goat] jump-3\nThis goat jumps.\n",
        "bolum ta\ngoat here\nHere is a goat.\n\n" * 3,
        "---\ntitle: Goat\n---\nBolum tariu.\nThe goat jumps.\n",
        "# 1\n\\txn Bolum tariu.\n\\tln The goat jumps.\n",
        "\\txn Bolum tariu.\n\\tln The goat jumps.\n\\n set with\n\\begin{exe}\n",
    ],
)
def test_scription_that_shows_what_it_is_is_no_guess(content):
    problems = []
    [text] = formats.loads(content, problems=problems)
    assert text.phrases[0].translation
    assert "guessed-format" not in [each.code for each in problems]


def test_scription_without_evidence_is_called_a_guess():
    content, problems = "Bolum tariu.\nThe goat jumps.\n\nNemi velu,\nThe child sees,\n", []
    [text] = formats.loads(content, problems=problems)
    assert [phrase.translation for phrase in text.phrases] == ["The goat jumps.", "The child sees,"]
    [guess] = problems
    assert (guess.severity, guess.code) == ("warning", "guessed-format")
    assert "The goat jumps." in guess.message and "slf text add" in guess.remedy


@pytest.mark.parametrize("content", [STORY, "Text,Gloss\nbolum,goat\n", "@Begin\n@End\n"])
def test_any_text_is_scription_if_the_user_says_so(content):
    problems = []
    assert formats.loads(content, "scription", problems=problems)[0].phrases
    assert problems == []


@pytest.fixture
def mixed(tmp_path):
    bad = {f"empty{number}.eaf": UNTRANSCRIBED for number in range(12)}
    return write(tmp_path / "in", {"a.txt": GLOSSED, "story.txt": STORY, "z.lift": LIFT, **bad})


def test_all_unreadable_files_are_named_at_once(slf, mixed, tmp_path):
    run = slf("import", tmp_path / "c", mixed, "--lang", "qaa")
    assert run.code == 1 and not (tmp_path / "c" / "qaa").exists()
    assert "13 of 15 files" in run.err and "--skip-bad" in run.err
    assert all(name in run.err for name in ["story.txt", *(f"empty{n}.eaf" for n in range(12))])


def test_skip_bad_imports_the_rest_and_names_each_file(slf, mixed, tmp_path):
    run = slf("import", tmp_path / "c", mixed, "--lang", "qaa", "--skip-bad", "--strict")
    assert (run.code, run.err.count("skipped, since")) == (0, 13)
    assert "Skipped 13 files" in run.err
    language = Corpus(tmp_path / "c")["qaa"]
    assert (len(language.txt), language.lexicon["bolúm"].gloss) == (1, "goat")


def test_the_library_skips_bad_files_but_not_all(tmp_path):
    folder = write(tmp_path / "in", {"a.txt": GLOSSED, "b.eaf": UNTRANSCRIBED})
    with pytest.raises(FormatError, match=r"b\.eaf.*--skip-bad"):
        slfcorpus.import_files(tmp_path / "c", folder, lang="qaa")
    with pytest.raises(FormatError, match=r"b\.eaf"):
        slfcorpus.import_files(tmp_path / "c", folder / "b.eaf", lang="qaa", skip_bad=True)
    done = slfcorpus.import_files(tmp_path / "c", folder, lang="qaa", skip_bad=True)
    assert [each.status for each in done.outcomes] == ["added"]
    assert [(p.code, p.file) for p in done.problems] == [("unreadable", str(folder / "b.eaf"))]


def test_a_folder_names_its_neighbours_and_takes_only_sheets_of_examples(slf, tmp_path):
    folder = write(tmp_path / "in", {"a.cha": "@Begin", "speakers.csv": "Name,Age\nAna,40\n"})
    run = slf("import", tmp_path / "c", folder, "--lang", "qaa")
    assert run.code == 1 and "Import > CHAT File" in run.err
    write(folder, {"b.csv": "Sentence,Translation\nBolum tariu.,The goat jumps.\n"})
    run = slf("import", tmp_path / "c", folder, "--lang", "qaa")
    assert "Imported 1 text" in run.err and "speakers.csv: skipped" in run.err
    assert "skipped a CHAT transcript" in run.err


@pytest.mark.parametrize("start", ["\\ref 1\n\\w bolum tariu\n", "\\w bolum tariu\n", ""])
def test_toolbox_is_known_by_its_short_markers(start):
    problems = []
    lines = "\\m bolum tari -u\n\\g goat  jump -3\n\\f The goat jumps.\n"
    [phrase] = formats.loads(start + lines, problems=problems)[0].phrases
    assert (phrase.text, phrase.translation, problems) == ("bolum tariu", "The goat jumps.", [])


@pytest.mark.parametrize(
    "entry", ["\\w {}\n\\p n\n\\g {}\n\\d a being\n", "\\word {}\n\\gloss {}\n"]
)
def test_a_dictionary_is_known_by_its_short_markers(entry):
    source = Source(entry.format("bolum", "goat") + entry.format("nemi", "child"))
    entries = recognize(source).module.read_dictionary(source).entries
    assert [(e.form, e.senses[0].has_meaning) for e in entries] == [("bolum", True), ("nemi", True)]
    assert [each.severity for each in source.problems] == ["note"]


@pytest.mark.parametrize("line", ["Goats jump.", "the goat jumps"])
def test_a_translation_under_a_marker_of_glosses_gets_the_option_to_use(line):
    content, problems = f"\\ref 1\n\\tx Bolum tariu.\n\\ge {line}\n", []
    formats.loads(content, problems=problems)
    assert "--code tln=ge" in problems[0].remedy
    problems.clear()
    [text] = formats.loads(content, problems=problems, codes={"tln": "ge"})
    assert (text.phrases[0].translation, problems) == (line, [])


@pytest.mark.parametrize(("name", "body"), [("notes.md", "We met.\nHe spoke.\n"), ("a.txt", STORY)])
def test_front_matter_alone_makes_scription_a_guess(name, body):
    source = Source("---\ntitle: Notes\n---\n\n" + body, name)
    assert recognize(source).name == "scription"
    assert [each.code for each in source.problems] == ["guessed-format"]


@pytest.mark.parametrize("number", ["(1) ", "(1)\n"])
def test_the_number_of_a_handouts_example_is_its_reference(number):
    problems = []
    [phrase] = formats.loads(number + GLOSSED, problems=problems)[0].phrases
    assert (phrase.text, phrase.items.get("ref"), problems) == ("bolum tariu", "(1)", [])
