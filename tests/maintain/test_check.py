import os
import shutil

import pytest

from slfcorpus import Corpus
from slfcorpus.maintain.checks import CODES, check
from slfcorpus.maintain.fixing import fix

CLEAN = {
    "langs": "id\tdeu\nname\tGerman\nrom\tgerman\n",
    "roms/german": 'a"\t\\(e4)\n',
    "deu/toc": "id\t1\n",
    "deu/lexicon": "id\tTag\ng\tday\n",
    "deu/txt/1": "w\tTag\n",
    "deu/index": "Tag 1.1\n",
}
DEEP = "".join(f"\nid\t{n}\nch\t{n - 1}\n" for n in range(2, 102))

# For each code: the item, what is appended to it, and the line that must be named.
FIXTURES = {
    "unreadable": ("deu/txt/1", 1 << 31, 1),
    "encoding": ("deu/txt/1", b"g\tcaf\xe9\n", 2),
    "non-ascii": ("deu/txt/1", "g\tcafé\n", 2),
    "conflict-marker": ("deu/lexicon", "<<<<<<< HEAD\nc\tN\n=======\nc\tV\n>>>>>>> x\n", 3),
    "malformed-key": ("deu/txt/1", "g: day\n", 2),
    "key-case": ("deu/txt/1", "G\tday\n", 2),
    "empty-value": ("deu/lexicon", "c\n", 3),
    "repeated-key": ("deu/lexicon", "g\tdaytime\n", 3),
    "bad-escape": ("deu/txt/1", "g\tcaf\\(e9\n", 2),
    "missing-id": ("deu/toc", "\nti\tNacht\n", 3),
    "detached-keys": ("deu/lexicon", "\nc\tN\n", 4),
    "bad-id": ("deu/toc", "\nid\ta/b\n", 3),
    "duplicate-id": ("deu/toc", "\nid\t1\n", 3),
    "unportable-id": ("roms/aux", "x\ty\n", 1),
    "missing-name": ("langs", "\nid\tfra\n", 5),
    "missing-language": ("langs", "\nid\tita\nname\tItalian\n", 5),
    "unlisted-language": ("fra/toc", "id\t1\n", 1),
    "missing-romanization": ("langs", "\nid\tfra\nname\tFrench\nrom\tfrench\n", 7),
    "ambiguous-romanization": ("roms/german", 'a"\t\\(f6)\n', 2),
    "text-id": ("deu/toc", "\nid\tstory\n", 3),
    "unlisted-text": ("deu/txt/2", "g\tnothing\n", 1),
    "stray-file": ("deu/txt/2.txt", "w\tTag\n", 1),
    "children-and-file": ("deu/toc", "ch\t2\n\nid\t2\n", 2),
    "dangling-ch": ("deu/toc", "\nid\t2\nch\t1 9\n", 4),
    "cyclic-ch": ("deu/toc", "\nid\t2\nch\t3\n\nid\t3\nch\t2\n", 4),
    "too-deep": ("deu/toc", DEEP, 301),
    "bad-media": ("deu/toc", "audio\t{oops}\n", 2),
    "missing-media": ("deu/toc", "audio\t1.wav\n", 2),
    "variant-with-keys": ("deu/lexicon", "\nid\tTach\ncf\tTag\ng\tday\n", 6),
    "dangling-cf": ("deu/lexicon", "\nid\tTach\ncf\tTagg\n", 5),
    "dangling-of": ("deu/lexicon", "\nid\tBank.1\nof\tBank\n", 5),
    "dangling-pp": ("deu/lexicon", "\nid\tTages\npp\tTag -es\n", 5),
    "link-without-entry": ("deu/lexicon", "id\tTach\ncf\tTag\n", 2),
    "cyclic-cf": ("deu/lexicon", "\nid\ta\ncf\tb\n\nid\tb\ncf\ta\n", 5),
    "cyclic-of": ("deu/lexicon", "\nid\ta.1\nof\ta.1\n", 5),
    "cyclic-pp": ("deu/lexicon", "pp\tTag\n", 3),
    "unknown-sense": ("deu/txt/1", "\nw\tTag.1\n", 3),
    "same-reading": ("deu/lexicon", '\nid\tBa"r\n\nid\tB\\(e4)r\n', 6),
    "attached-punctuation": ("deu/txt/1", "\nw\tTag,\n", 3),
    "invisible": ("deu/txt/1", "w\tTa\\(ad)ge\n", 2),
    "bad-time": ("deu/txt/1", "t\t1,5\n", 2),
    "backward-time": ("deu/txt/1", "t\t2\nt\t1\n", 3),
    "sentence-order": ("deu/txt/1", "t\t2\n\nt\t1\n", 4),
    "token-count": ("deu/txt/1", "w.lit\tone two\n", 2),
    "moved-words": ("deu/txt/1", "w.lit\tday\nw#\tabc / def\n", 1),
    "unplaced": ("deu/txt/1", "unplaced\tw.lit night\n", 2),
    "conflict": ("deu/lexicon", "conflict:g\tdaytime\n", 3),
    "conflict-copy": ("deu/txt/1-LAPTOP", "w\tTag\n", 1),
    "punctuation-key": ("deu/txt/1", "w\t?\n", 2),
    "stale-index": ("deu/index", "Nacht 1.1\n", 2),
}


def append(folder, name, content):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(path, "ab") as file:
        file.write(content if isinstance(content, bytes) else content.encode())


@pytest.fixture
def clean(tmp_path):
    for name, content in CLEAN.items():
        append(tmp_path / "c", name, content)
    return tmp_path / "c"


@pytest.mark.parametrize("code", CODES)
def test_each_code_has_a_fixture_that_triggers_it_alone(clean, code):
    assert check(Corpus(clean)) == []
    item, content, line = FIXTURES[code]
    if code in ("missing-name", "missing-romanization"):
        append(clean, "fra/toc", "")
    if code == "punctuation-key":
        append(clean, "roms/german", "?\t\\(294)\n")
    if code == "link-without-entry":
        (clean / item).write_text("")
    if isinstance(content, int):
        os.truncate(clean / item, content)
    else:
        append(clean, item, content)
    found = [p for p in check(Corpus(clean)) if p.code != "stale-index" or code == p.code]
    file = clean / ("langs" if code == "unlisted-language" else item)
    assert [(p.code, p.file, p.line) for p in found] == [(code, str(file), line)]
    assert found[0].remedy


def test_all_problems_come_in_one_run_that_changes_nothing(clean, slf, items):
    wanted = ["repeated-key", "dangling-cf", "bad-time", "non-ascii", "duplicate-id", "stale-index"]
    for code in wanted:
        append(clean, *FIXTURES[code][:2])
    before = items(clean)
    run = slf("check", clean, "--format", "jsonl")
    assert run.code == 1
    assert all(f'"code":"{code}"' in run.out for code in wanted)
    assert items(clean) == before


def test_warnings_alone_exit_with_0_also_in_a_zip(story, slf, tmp_path):
    slf("zip", story, tmp_path / "s.zip")
    for corpus in (story, tmp_path / "s.zip"):
        found = slf("check", corpus, "--format", "json").json
        assert {"dangling-pp", "missing-media"} <= {each["code"] for each in found}
        assert {each["severity"] for each in found} == {"warning"}


def test_the_sample_corpus_has_no_problem(sample):
    assert check(Corpus(sample)) == []


def test_litter_is_no_text_and_no_language(clean):
    for name in (".DS_Store", "Thumbs.db", "1~", "__MACOSX/x", ".1.swp"):
        append(clean, f"deu/txt/{name}", b"\0\xff")
    for name in ("__MACOSX/toc", ".git/index", "Thumbs.db", "roms/.DS_Store"):
        append(clean, name, b"\0\xff")
    assert check(Corpus(clean)) == []


def test_fix_turns_typed_unicode_into_keystrokes_everywhere(clean, slf):
    append(clean, "deu/txt/1", "\nW\tDer Bär, „Bär.1“ schön\ng\tcafé\nw.lit\t_ bear _ fine\n")
    append(clean, "deu/lexicon", "\nid\tBär\n\nid\tBär.1\nof\tBär\npp\tschön\n\nid\tschön\n")
    append(clean, "deu/txt/2", '\ufeffw\tBa"r\r\n')
    run = slf("check", clean, "--fix")
    assert (run.code, run.out) == (0, "")
    assert "fixed: " in run.err
    deu = Corpus(clean)["deu"]
    sentence = deu.txt["1"][1]
    assert (sentence.text, sentence.translation) == ("Der Bär, „Bär“ schön", "café")
    assert [word.stored for word in sentence.words[:3]] == ["Der", 'Ba"r', 'Ba"r.1']
    assert sentence.block.get("w.lit") == "_ bear _ _ _ _ fine"
    assert "\\(" not in (clean / "deu/lexicon").read_text() + sentence.block.get("w")
    assert [str(each) for each in deu.index["Bär"]] == ["1.2", "2.1"]


@pytest.mark.parametrize(
    ("saved_as", "named"), [("cp1252", None), ("utf-16", None), ("cp1251", "cp1251")]
)
def test_fix_reads_a_code_page_and_asks_where_a_guess_is_unsafe(clean, saved_as, named):
    word = "привет" if named else "café"
    (clean / "deu/txt/1").write_bytes(f"w\t{word}\n".encode(saved_as))
    if named:
        assert "--encoding" in str(fix(Corpus(clean))[0])
    done = fix(Corpus(clean), encoding=named)
    assert any("guessed" in each.message for each in done) == (saved_as == "cp1252")
    assert check(Corpus(clean)) == []
    assert Corpus(clean)["deu"].txt["1"][0].text == word


def test_fix_lists_what_is_unlisted_and_leaves_what_needs_a_person(clean, items):
    shutil.copytree(clean / "deu", clean / "nld")
    append(clean, "nld/txt/2", "w\tdag\n")
    append(clean, "deu/lexicon", FIXTURES["conflict-marker"][1] + "n\tcafé\n")
    before = items(clean)["deu/lexicon"]
    fix(Corpus(clean))
    assert {p.code for p in check(Corpus(clean))} == {"conflict-marker", "non-ascii"}
    assert items(clean)["deu/lexicon"] == before


def test_fix_never_merges_two_entries(clean):
    append(clean, "deu/lexicon", '\nid\tBa"r\ng\tbear\n\nid\tBär\ng\tbar\n')
    fix(Corpus(clean))
    assert [p.code for p in check(Corpus(clean))] == ["same-reading"]
    assert len(Corpus(clean)["deu"].lexicon.table()) == 3


def test_fix_leaves_what_may_be_a_glottal_stop_and_what_may_be_clutter(clean):
    append(clean, "deu/txt/1", "\nw\t?aba ba? ja!\n")
    for name in ("backup/txt/1", "deu/txt/README", "deu/lexicon.txt"):
        append(clean, name, "w\tTag\n")
    fix(Corpus(clean))
    assert list(Corpus(clean)["deu"].txt["1"][1]) == ["?aba", "ba?", "ja", "!"]
    codes = {problem.code for problem in check(Corpus(clean))}
    assert codes >= {"unlisted-language", "unlisted-text", "stray-file"}


def test_a_named_encoding_spares_the_lines_that_are_utf8(clean):
    (clean / "deu/txt/1").write_bytes("w кот\n\n".encode() + "w спит\n".encode("cp1251"))
    fix(Corpus(clean), encoding="cp1251")
    assert [sentence.text for sentence in Corpus(clean)["deu"].txt["1"]] == ["кот", "спит"]
