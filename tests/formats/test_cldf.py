"""The small datasets here are model-written."""

import csv
import io
import json
import sys
import unicodedata
import zipfile
from contextlib import suppress

import pycldf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from slfcorpus import Corpus, formats
from slfcorpus.errors import SlfError
from slfcorpus.formats import cldf
from slfcorpus.formats.exporting import export_texts
from slfcorpus.formats.importing import import_files
from slfcorpus.interlinear.extracting import Reader
from slfcorpus.interlinear.leipzig import segmented, word_gloss
from slfcorpus.interlinear.model import Item, Items, Morph, Phrase, Text, Word

TERMS = "http://cldf.clld.org/v1.0/terms.rdf#"
HEADER = "ID,Language_ID,Primary_Text,Analyzed_Word,Gloss,Translated_Text\n"
TABLE = (
    HEADER + '1,deu,"Bären schlafen, oft.",Bär-en\tschlaf-en\toft,bear-PL\tsleep-3PL\toften,Zzz.\n'
)


def table(url, component=None, **columns):
    """A table's description, from its columns' names and CLDF properties."""
    described = [
        {"name": name}
        | ({"propertyUrl": TERMS + term} if term else {})
        | ({"separator": "|"} if term in ("analyzedWord", "gloss") else {})
        for name, term in columns.items()
    ]
    kind = {"dc:conformsTo": TERMS + component} if component else {}
    return {"url": url, "tableSchema": {"columns": described}} | kind


def dataset(folder, tables, files):
    for name, content in files.items():
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    metadata = {"dc:conformsTo": TERMS + "Generic", "dc:title": "Tales", "tables": tables}
    (folder / "metadata.json").write_text(json.dumps(metadata, indent=1))
    return folder / "metadata.json"


def one(text, words="", glosses=""):
    """The phrase of one row, and the codes of its faults."""
    file, problems = io.StringIO(), []
    csv.writer(file).writerow(["1", "und", text, words, glosses, ""])
    [read] = formats.loads(HEADER + file.getvalue(), problems=problems)
    return read.phrases[0], [problem.code for problem in problems]


def glossed(phrase):
    return [(w.form, segmented(w), word_gloss(w)) for w in phrase.lexical_words]


def analyses(phrase):
    def main(items):
        return items.get("g"), items.get("c")

    def morphs(word):
        return [(morph.form.strip("-"), main(morph.items)) for morph in word.morphs]

    words = [(w.form, w.is_punctuation, main(w.items), morphs(w)) for w in phrase.words]
    return phrase.text, words, glossed(phrase), sorted(phrase.items), phrase.start, phrase.end


def stored(corpus):
    return [Reader(each).text(text) for each in corpus.values() for text in each.txt.simple()]


def again(corpus, folder):
    """A new corpus from the export of this one, which pycldf must find valid."""
    texts = [text for language in corpus.values() for text in language.txt.simple()]
    export_texts(texts, folder / "out", "cldf")
    metadata = folder / "out" / "TextCorpus-metadata.json"
    assert pycldf.Dataset.from_metadata(metadata).validate()
    copy = Corpus(folder / "copy", create=True)
    import_files(copy, [metadata])
    return copy


@pytest.fixture(scope="module")
def qiang(real, tmp_path_factory):
    corpus = Corpus(tmp_path_factory.mktemp("qiang") / "corpus", create=True)
    imported = import_files(corpus, [real / "cldf/qiang/cldf-metadata.json"])
    return corpus, stored(corpus), imported.problems


def test_qiang_has_the_counts_of_its_table(qiang):
    corpus, texts, problems = qiang
    words = [word for text in texts for phrase in text.phrases for word in phrase.lexical_words]
    assert (list(corpus), corpus["qiang"].name) == (["qiang"], "Qiang")
    assert [len(text.phrases) for text in texts] == [24, 33, 211, 94, 425, 489]
    assert texts[3].title == "Uncle Snake"
    # The table has 3,954 and 8,256, of which four are `......`, which is punctuation.
    assert (len(words), sum(len(word.morphs) for word in words)) == (3950, 8252)
    assert [each.code for each in problems] == ["cldf-columns", "cldf-letters"] + [
        "cldf-morphs"
    ] * 13


def test_qiang_sentences_are_as_in_the_table(qiang, real):
    phrases = [phrase for text in qiang[1] for phrase in text.phrases]
    with open(real / "cldf/qiang/examples.csv", encoding="utf-8", newline="") as file:
        for phrase, row in zip(phrases, csv.DictReader(file), strict=True):
            assert phrase.text == unicodedata.normalize("NFC", row["Primary_Text"])
            glosses = [each for each in row["Gloss"].split("\\t") if each != "......"]
            # The brackets around an optional word are the sentence's.
            found = [word_gloss(word).strip("()") for word in phrase.lexical_words]
            assert found == [each.strip("()") for each in glosses]
    first, last = phrases[0].words[0], phrases[0].words[-2]
    assert [(m.form, m.gloss) for m in first.morphs] == [("zəp", "earth"), ("le:", "DEF:CL")]
    assert [(m.form, m.gloss) for m in last.morphs][-1] == ("ʁɑ", "LOC")
    assert ("ɑ-χtʂ", "ɑ-χtʂ", "one.row") in glossed(phrases[744])
    assert [phrases[3].items.get(key) for key in ("ref", "Sentence_Number")] == ["4", "2"]


def test_qiang_passes_the_check(slf, qiang):
    assert slf("check", qiang[0].path).code == 0


def test_qiang_comes_back_whole(qiang, tmp_path):
    assert stored(again(qiang[0], tmp_path)) == qiang[1]


def test_texts_of_other_formats_come_back(sample, story, tmp_path):
    for number, folder in enumerate([sample, story]):
        corpus = Corpus(folder)
        before, after = stored(corpus), stored(again(corpus, tmp_path / str(number)))
        assert [(t.language, t.title) for t in after] == [(t.language, t.title) for t in before]
        for old, new in zip(before, after, strict=True):
            assert list(map(analyses, new.phrases)) == list(map(analyses, old.phrases))


def test_export_names_what_it_leaves_out(slf, story, tmp_path):
    run = slf("export", story, tmp_path / "out", "--to", "cldf")
    assert "audio" in run.err and "the times of words" in run.err


def test_columns_are_found_by_their_properties(tmp_path):
    tables = [
        table(
            "lines.csv", "ExampleTable", Nr="id", Lect="languageReference", Satz="primaryText",
            Morphe="analyzedWord", Glosse="gloss", Frei="translatedText", Gloss=None,
            In="metaLanguageReference", Tale="contributionReference", At="position",
            Same="exampleReference", start=None, end=None,
        ),
        table("lects.csv", "LanguageTable", Key="id", Called="name", Code="iso639P3code"),
        table("tales.csv", "ContributionTable", Key="id", Called="name", By="contributor"),
        table("values.csv", "ValueTable", ID="id"),
    ]  # fmt: skip
    files = {
        "lines.csv": "Nr,Lect,Satz,Morphe,Glosse,Frei,Gloss,In,Tale,At,Same,start,end\n"
        "a,de,Es ging.,es|ging,it|go.PST,It went.,odd,e,t,10,,1.5,1:02.25\n"
        "b,nl,Ja.,,,Yes.,,e,,1,,,\n"
        "c,de,Nein.,,,No.,,e,t,9,,,\n"
        "d,de,Es ging.,,,Iba.,,es,t,10,a,,\n",
        "lects.csv": "Key,Called,Code\nde,German,deu\nnl,Dutch,\ne,English,eng\n",
        "tales.csv": "Key,Called,By\nt,The Bear,Ana\n",
    }
    problems = []
    german, dutch = formats.load(dataset(tmp_path, tables, files), problems=problems)
    assert (german.language, german.language_name, german.title) == ("de", "German", "The Bear")
    assert (german.items.get("au"), dutch.language, dutch.title) == ("Ana", "nl", "Tales")
    first, second = german.phrases
    assert (first.text, second.start, second.end) == ("Nein.", 1.5, 62.25)
    assert glossed(second) == [("Es", "es", "it"), ("ging", "ging", "go.PST")]
    assert second.items.of_type("g") == [("g", "It went.", "eng"), ("g", "Iba.", "es")]
    assert second.items.get("Gloss") == "odd"
    assert [each.severity for each in problems] == ["note"] * 3
    assert "values.csv" in problems[1].message


@pytest.mark.parametrize(
    ("text", "words", "glosses", "expected"),
    [
        ("Ja, da.", "ja\t,\tda\t.", "yes\t,\tat\t.", [("Ja", "ja", "yes"), ("da", "da", "at")]),
        ("„Ja!“", "„ja!“", "yes", [("Ja", "ja", "yes")]),
        ("Li Na aß", "Li Na\taß", "PN\tate", [("Li Na", "Li Na", "PN"), ("aß", "aß", "ate")]),
        ("我来。", "我\t来", "1SG\tcome", [("我", "我", "1SG"), ("来", "来", "come")]),
        ("Ana kam", "…\tkam", "…\tcame", [("Ana", None, None), ("kam", "kam", "came")]),
        ("Ana kam", "Ana\tkam", "\tcame", [("Ana", None, None), ("kam", "kam", "came")]),
        ("er kam", "", "he\tcame", [("er", "er", "he"), ("kam", "kam", "came")]),
        ("er kam", "er kam", "he came", [("er", "er", "he"), ("kam", "kam", "came")]),
        ("", "sag-te.", "say-PST", [("sagte", "sag-te", "say-PST")]),
        ("sagte", "sag-te", "", [("sagte", "sag-te", None)]),
        ("sumulat", "s<um>ulat", "<AV>write", [("sumulat", "s<um>ulat", "<AV>write")]),
        ("Ja.", "", "", [("Ja", None, None)]),
    ],
)  # fmt: skip
def test_analysed_words_find_their_place_in_the_text(text, words, glosses, expected):
    phrase, faults = one(text, words, glosses)
    assert (phrase.text, glossed(phrase), faults) == (text or "sagte.", expected, [])


def test_glosses_of_another_number_are_kept_whole():
    phrase, faults = one("er sagte", "er\tsag-te", "he\tsay\tPST")
    assert glossed(phrase) == [("er", None, None), ("sagte", "sag-te", None)]
    assert (phrase.items.get("gl"), faults) == ("he say PST", ["cldf-words"])


def test_a_gloss_with_other_morphs_is_the_whole_words():
    phrase, faults = one("sagte", "sag-te", "said")
    assert (glossed(phrase), faults) == ([("sagte", "sag-te", "said")], ["cldf-morphs"])


def test_a_text_with_other_words_is_kept_as_the_transcript():
    phrase, faults = one("zum Haus", "zu\tdem\tHaus", "to\tthe\thouse")
    assert (phrase.text, phrase.items.get("trs")) == ("zu dem Haus", "zum Haus")
    assert faults == ["cldf-text"]


@pytest.mark.parametrize(
    "saved",
    [
        TABLE.encode("utf-8-sig"),
        TABLE.replace("\n", "\r\n").encode("utf-16"),
        TABLE.encode("cp1252"),
        TABLE.replace(",", ";").replace("schlafen;", "schlafen,").encode(),
        ("My examples\n\n" + TABLE + ",,,,,\n").encode(),
        TABLE.replace("Primary_Text", " primary text ").replace("\t", "\\t").encode(),
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(tmp_path, saved):
    [expected] = formats.loads(TABLE)
    (tmp_path / "alone.csv").write_bytes(saved)
    metadata = dataset(tmp_path, [table("examples.csv", "ExampleTable")], {"examples.csv": saved})
    for path in (metadata, tmp_path / "alone.csv"):
        assert formats.load(path)[0].phrases == expected.phrases


def test_a_table_may_be_zipped(tmp_path):
    with zipfile.ZipFile(tmp_path / "examples.csv.zip", "w") as archive:
        archive.writestr("examples.csv", TABLE)
    assert formats.load(dataset(tmp_path, [table("examples.csv")], {}))[0].phrases


def test_a_table_is_read_with_the_metadata_beside_it(tmp_path):
    dataset(tmp_path, [table("examples.csv")], {"examples.csv": TABLE})
    assert formats.load(tmp_path / "examples.csv")[0].title == "Tales"


def test_faulty_rows_are_kept_and_reported_by_line():
    problems = []
    rows = '1,deu,"Ja\nnein",,,\n2,deu,"Nein,,,No\n3,deu,Gut,,,Good,really\n'
    [text] = formats.loads(HEADER + rows, problems=problems)
    assert [phrase.text for phrase in text.phrases] == ["Ja nein", '"Nein', "Gut"]
    assert text.phrases[2].items.get("cldf.extra") == "really"
    assert [(each.code, each.line) for each in problems] == [("cldf-quotes", 4), ("cldf-row", 5)]


def test_rows_without_a_proper_language_do_not_start_one():
    problems = []
    [text] = formats.loads(TABLE + "2,DEU,Ja,,,\n3,,Nein,,,\nTotal,,,,,\n", problems=problems)
    assert (text.language, len(text.phrases)) == ("deu", 3)
    assert [(each.code, each.line) for each in problems] == [("cldf-language", 4), ("cldf-row", 5)]


def test_columns_with_other_names_are_listed_and_can_be_named():
    content = "Satz;Frei\nJa.;Yes.\n"
    with pytest.raises(SlfError, match=r"Satz, Frei.*--code txn="):
        formats.loads(content, "cldf")
    [text] = formats.loads(content, "cldf", codes={"txn": "Satz", "tln": "Frei"})
    assert (text.phrases[0].text, text.phrases[0].translation) == ("Ja.", "Yes.")


@pytest.mark.parametrize(
    ("described", "message"),
    [
        (table("../outside.csv", "ExampleTable"), "outside the dataset's folder"),
        (table("x://examples.csv", "ExampleTable"), "outside the dataset's folder"),
        (table("examples.csv") | {"tableSchema": "../outside.csv"}, "outside the dataset's"),
        (table("examples.csv") | {"dialect": "x://dialect.json"}, "outside the dataset's"),
        (table("gone.csv", "ExampleTable"), r"json:\d+: the table 'gone.csv' is missing"),
        (table("forms.csv", "FormTable"), "no examples, only forms.csv"),
        (table("empty.csv", "ExampleTable"), "empty.csv:1: this table has no examples"),
        (table("examples.csv") | {"tableSchema": {"foreignKeys": [{}]}}, "is not valid"),
    ],
)
def test_a_dataset_that_cannot_be_read_says_why(tmp_path, described, message):
    (tmp_path / "outside.csv").write_text(TABLE, encoding="utf-8")
    (folder := tmp_path / "dataset").mkdir()
    with pytest.raises(SlfError, match=message):
        formats.load(dataset(folder, [described], {"examples.csv": TABLE, "empty.csv": HEADER}))


def test_an_edited_table_is_a_changed_source(slf, tmp_path):
    def status(saved):
        path = dataset(tmp_path, [table("examples.csv")], {"examples.csv": saved})
        return slf("import", tmp_path / "corpus", path, "--format", "json").json[0]["status"]

    saved = [TABLE, TABLE.encode("utf-16"), TABLE.replace("Z", "z")]
    assert list(map(status, saved)) == ["added", "unchanged", "differs"]


def test_a_missing_extra_gives_the_command_to_install_it(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "pycldf", None)
    assert formats.loads(TABLE)[0].phrases
    metadata = dataset(tmp_path, [table("examples.csv")], {"examples.csv": TABLE})
    for call in (lambda: formats.load(metadata), lambda: cldf.write_all([], set())):
        with pytest.raises(SlfError, match=r'pip install "slfcorpus\[cldf\]"'):
            call()


def test_an_edit_of_an_exported_row_outranks_its_exact_words():
    word = Word("ab", [Morph("ab", Items([Item("g", "well-being")]))])
    written = cldf.write_all([Text([Phrase([word])])], set())["examples.csv"].decode()
    assert formats.loads(written)[0].phrases[0].words[0].morphs == word.morphs
    problems = []
    [text] = formats.loads(written.replace(",well-being,", ",health,"), problems=problems)
    assert (word_gloss(text.phrases[0].words[0]), problems[0].code) == ("health", "cldf-exact")


FORMS = st.text('aß-=<>…,".:\\', min_size=1, max_size=4) | st.just("a b")
ITEMS = st.dictionaries(st.sampled_from("gc"), FORMS).map(
    lambda values: Items(Item(*pair) for pair in sorted(values.items()))
)
MORPHS = st.lists(st.builds(Morph, FORMS, ITEMS.filter(bool)), max_size=3)
WORDS = st.builds(Word, FORMS, MORPHS, ITEMS, space_before=st.booleans()) | st.builds(
    Word, st.sampled_from(".,…"), is_punctuation=st.just(True), space_before=st.booleans()
)
NAMES = st.sampled_from(["g", "n", "ref", "sp", "Gloss", "ID", "start", "Text_ID", "a b", "ж"])
NOTES = st.lists(st.builds(Item, NAMES, FORMS, st.sampled_from(["", "es", "x y"])), max_size=3)
PHRASES = st.builds(
    Phrase, st.lists(WORDS, max_size=4), NOTES.map(Items), end=st.sampled_from([None, 0.0, 1e-05])
)


@settings(max_examples=40)
@given(st.lists(PHRASES, min_size=1, max_size=4))
def test_any_sentences_are_valid_and_come_back(tmp_path_factory, phrases):
    folder = tmp_path_factory.mktemp("any")
    for name, data in cldf.write_all([Text(phrases)], set()).items():
        (folder / name).write_bytes(data)
    assert pycldf.Dataset.from_metadata(folder / "TextCorpus-metadata.json").validate()
    [text] = formats.load(folder / "TextCorpus-metadata.json")
    assert list(map(analyses, text.phrases)) == list(map(analyses, phrases))


CELLS = st.lists(st.sampled_from([*'aaß1 -=<>…,.:"\t\t\n', "[{}]", '[{"form": ""}]']), max_size=6)
ROWS = st.lists(st.lists(CELLS.map("".join), min_size=4, max_size=10), max_size=3)


@settings(max_examples=150)
@given(ROWS, st.booleans())
def test_any_table_gives_texts_or_our_error(rows, quoted):
    file = io.StringIO()
    file.write("Primary_Text,Analyzed_Word,Gloss,POS,ID,Example_ID,Position,End,Exact_Words\n")
    csv.writer(file).writerows(rows) if quoted else file.write("\n".join(map(",".join, rows)))
    with suppress(SlfError):
        words = [w for t in formats.loads(file.getvalue()) for p in t.phrases for w in p.words]
        assert all(part.form for word in words for part in (word, *word.morphs))


KEYS = "url dialect separator null delimiter quoteChar encoding header columns foreignKeys name"
JSON = st.recursive(
    st.sampled_from([None, False, 1, "", ",", '"', "\n", " ", "\0", "Gloss", "hex", "x" * 300]),
    lambda inner: (
        st.lists(inner, max_size=2)
        | st.dictionaries(st.sampled_from(KEYS.split()), inner, max_size=3)
    ),
    max_leaves=5,
)


@settings(max_examples=120)
@given(st.dictionaries(st.sampled_from(["url", "dialect", "tableSchema", "separator"]), JSON))
def test_any_metadata_gives_texts_or_our_error(tmp_path_factory, changes):
    described = table("examples.csv", "ExampleTable", Gloss="gloss") | changes
    with suppress(SlfError):
        formats.load(dataset(tmp_path_factory.getbasetemp(), [described], {"examples.csv": TABLE}))


WIDER = HEADER.strip() + ",Russisch,Empty\n1,deu,Ja.,,,Yes.,Да.,\n"


def test_a_note_lists_the_columns_that_have_no_meaning():
    problems = []
    formats.loads(WIDER, problems=problems)
    [note] = problems
    assert (note.severity, note.message) == ("note", "kept under their own names: Russisch")
    assert "--replace" in note.remedy


def test_a_code_may_name_the_language_of_a_translation():
    problems = []
    [text] = formats.loads(WIDER, codes={"tln-ru": "Russisch"}, problems=problems)
    assert text.phrases[0].items.of_type("g") == [("g", "Yes.", ""), ("g", "Да.", "ru")]
    assert problems == []


@pytest.mark.parametrize(
    ("codes", "message"),
    [
        ({"bogus": "Russisch"}, "'bogus' is no code"),
        ({"gl-ru": "Russisch"}, "'gl-ru' is no code"),
        ({"tln": "Nope"}, "no column 'Nope'"),
        ({"tln-ru": "Nope"}, "no column 'Nope'"),
        ({"n": "Russisch", "tln": "Russisch"}, "two codes"),
    ],
)
def test_a_code_that_cannot_take_effect_is_refused(codes, message):
    with pytest.raises(SlfError, match=message):
        formats.loads(WIDER, codes=codes)


@pytest.mark.parametrize("named", ["metadata.json", "examples.csv"])
@pytest.mark.parametrize("other", ["cp1251", "utf-8"])
def test_the_encoding_reaches_every_table_that_is_not_utf8(tmp_path, named, other):
    tables = [
        table("examples.csv", "ExampleTable", Lect="languageReference", Primary_Text="primaryText"),
        table("languages.csv", "LanguageTable", ID="id", Name="name"),
    ]
    files = {
        "examples.csv": "Lect,Primary_Text\nru,Дом стоит.\n".encode("cp1251"),
        "languages.csv": "ID,Name\nru,Русский\n".encode(other),
    }
    metadata = dataset(tmp_path, tables, files)
    metadata.write_bytes(metadata.read_bytes().replace(b"Tales", "Сказки".encode()))
    [text] = formats.load(tmp_path / named, encoding="cp1251")
    assert text.phrases[0].text == "Дом стоит."
    assert (text.language_name, text.title) == ("Русский", "Сказки")


@pytest.mark.parametrize(
    "lists", [("ka-mi -lo\ttu", "1SG- sing-FUT\tnow"), ("ka-mi -lo tu", "1SG-sing-FUT now")]
)
def test_a_space_beside_a_boundary_is_part_of_no_morph(lists):
    phrase, faults = one("kami lo tu", *lists)
    word, _ = phrase.words
    assert [(m.form, m.gloss) for m in word.morphs] == [
        ("ka", "1SG"),
        ("mi", "sing"),
        ("lo", "FUT"),
    ]
    assert (word.form, faults) == ("kami lo", [])


@pytest.mark.parametrize("words", ["ama ko-ne", "ama ko -ne"])
def test_among_lists_with_tabs_one_may_be_typed_with_spaces(words):
    rows = ["A b.,a\tb,x\ty", f"Ama kone.,{words},mother go-PRS", "kone,kone,go out"]
    [text] = formats.loads(HEADER + "".join(f"{n},und,{row},\n" for n, row in enumerate(rows)))
    assert list(map(glossed, text.phrases[1:])) == [
        [("Ama", "ama", "mother"), ("kone", "ko-ne", "go-PRS")],
        [("kone", "kone", "go out")],
    ]


@pytest.mark.parametrize(
    ("text", "words", "glosses", "expected"),
    [
        (
            "Bolúmka taríisu.", "bolum\t-ka\ttariv\t-s\t-u", "goat\t-PL\tjump\t-PST\t-3",
            [("Bolúmka", "bolum-ka", "goat-PL"), ("taríisu", "tariv-s-u", "jump-PST-3")],
        ),
        ("Bolumat.", "bolum\t=at\t.", "goat\tOBJ\t", [("Bolumat", "bolum=at", "goat=OBJ")]),
        ("Atari", "a-\ttari", "1-\tjump", [("Atari", "a-tari", "1-jump")]),
        ("tariu", "tari\t-\tu", "jump\t-\t3", [("tariu", "tari-u", "jump-3")]),
        ("", "tari\t-u", "jump\t-3", [("tariu", "tari-u", "jump-3")]),
        ("tariu", "tari\t-u", "jump-3", [("tariu", "tari-u", "jump-3")]),
        (
            "nemi at velo", "nemi\t=at\tvel\t-u", "child\t=OBJ\tsee\t-3",
            [("nemi", "nemi", "child"), ("at", "=at", "=OBJ"), ("velo", "vel-u", "see-3")],
        ),
        (
            "ta- tario", "ta-\ttari\t-u", "FS\tjump\t-3",
            [("ta-", "ta-", "FS"), ("tario", "tari-u", "jump-3")],
        ),
    ],
)  # fmt: skip
def test_cells_of_single_morphs_are_joined_into_the_words_of_the_text(
    text, words, glosses, expected
):
    phrase, faults = one(text, words, glosses)
    assert (glossed(phrase), faults) == (expected, [])


def test_rows_may_differ_in_how_they_write_a_tab():
    rows = ["a b,a\tb,x y\tz", "c d,c\\td,x\\tz", "ef,ef,PST\\take"]
    [text] = formats.loads(HEADER + "".join(f"{n},und,{row},\n" for n, row in enumerate(rows)))
    glosses = [[word_gloss(word) for word in phrase.words] for phrase in text.phrases]
    assert glosses == [["x y", "z"], ["x", "z"], ["PST\\take"]]


def test_a_language_with_a_number_or_a_misleading_code_is_named_from_its_table(tmp_path):
    listed = ["7,Bolumic,,qaa", "8,Hill,hill1234,qab", "9,Vale,,qab", "mnd,Mandarin,,cmn", "10,,,"]
    rows = [f"{n},{row.partition(',')[0]},Ta.,,,\n" for n, row in enumerate(listed)]
    files = {
        "examples.csv": HEADER + "".join(rows),
        "languages.csv": "\n".join(["ID,Name,Glottocode,ISO639P3code", *listed]),
    }
    path = dataset(tmp_path, [table("examples.csv"), table("languages.csv")], files)
    assert [text.language for text in formats.load(path)] == [
        "qaa",
        "hill1234",
        "Vale",
        "cmn",
        "10",
    ]
    corpus = Corpus(tmp_path / "corpus", create=True)
    import_files(corpus, [path], lang="abc")
    assert list(again(corpus, tmp_path)) == ["abc"]
