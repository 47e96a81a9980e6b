from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from slfcorpus import Corpus, SlfError
from slfcorpus.formats import lift, mdf
from slfcorpus.formats.source import Source

# Model-written, in an invented language.
SAMPLE = r"""\_sh v3.0  400  MDF 4.0

\lx tök
\hm 2
\va tük ; töök
\ve coastal
\et *tok
\eg hit
\ps n
\sn 1
\ge drum
\gn tambor
\de a drum of
hollowed wood
\rf 3.1
\xv Tök mi.
\xe My drum.
\xv Tök su.
\xn Tu tambor.
\zz one
\zz two
\sn 2
\ge beat
\lf Syn = bam
\ps v
\de to knock
\nt
\se töktök
\ps v
\ge hammer
\dt 01/Jan/2020

\lx tük
\mn tök2

\lx -mi
\ge 1SG
"""


def outline(markers):
    dictionary = mdf.read_dictionary(Source(markers.replace(" \\", "\n\\")))
    return {
        entry.form: [f"{sense.category}:{sense.glosses.get('g')}" for sense in entry.senses]
        for entry in dictionary.entries
    }


@pytest.fixture
def source(tmp_path):
    (tmp_path / "xyz.db").write_text(SAMPLE, encoding="utf-8")
    return tmp_path / "xyz.db"


def test_markers_find_their_places(slf, source, tmp_path):
    run = slf("import", tmp_path / "c", source, "--lang", "xyz", "--strict")
    assert run.err.splitlines()[1:] == ["Read 3 entries and 1 subentry from xyz.db: 4 added."]
    lexicon = Corpus(tmp_path / "c")["xyz"].lexicon
    assert {
        "c": "n",
        "g": "drum",
        "g-x-national": "tambor",
        "dict.sense/definition": "a drum of hollowed wood",
        "dict.sense/example": "Tök mi.",
        "dict.sense/example/source": "3.1",
        "dict.sense/example#2/translation@x-national": "Tu tambor.",
        "dict.sense/field:zz": "one ; two",
        "dict.entry/variant#2/field:ve": "coastal",
        "dict.entry/etymology:proto/gloss@en": "hit",
        "dict.entry/field:dt": "01/Jan/2020",
    }.items() <= dict(lexicon["tök"]).items()
    assert lexicon["tök.1"]["dict.sense/relation:Syn"] == "bam"
    assert (lexicon["tök.2"]["c"], lexicon["tök.2"]["g"]) == ("v", "to knock")
    assert (lexicon.variants("tök"), lexicon.parts("töktök")) == (["tük", "töök"], ["tök"])
    assert (lexicon["mi"]["g"], lexicon["mi"]["ty"]) == ("1SG", "suffix")


def test_a_dictionary_goes_on_to_lift(slf, source, tmp_path):
    slf("import", tmp_path / "c", source, "--lang", "xyz")
    assert "Left out" not in slf("export", tmp_path / "c", tmp_path / "x.lift", "--to", "lift").err
    assert "0 added, 4 already there" in slf("import", tmp_path / "c", tmp_path / "x.lift").err


@pytest.mark.parametrize(
    ("markers", "expected"),
    [
        (r"\ps n \sn 1 \ge A \sn 2 \ge B \ps v \sn 1 \ge C", {"a": ["n:A", "n:B", "v:C"]}),
        (r"\sn 1 \ps n \ge A \sn 2 \ps v \ge B", {"a": ["n:A", "v:B"]}),
        (r"\sn 1 \ge A \ps n \sn 2 \ge B \ps v", {"a": ["n:A", "v:B"]}),
        (r"\ps n \sn 1 \ge A \sn 2 \ps v \ge B", {"a": ["n:A", "v:B"]}),
        (r"\ps n \ge A \ps v \ge B \ps \sn \ge \se", {"a": ["n:A", "v:B"]}),
        (r"\sn 1 \ge A \se b \ps v \sn 1 \ge B \sn 2 \ge C", {"a": [":A"], "b": ["v:B", "v:C"]}),
        (r"\sn 1 \ge A \se b \ps v \ge B \sn 2 \ge C", {"a": [":A", ":C"], "b": ["v:B"]}),
    ],
)
def test_both_hierarchies_are_read(markers, expected):
    assert outline(r"\lx a " + markers) == expected


@pytest.mark.parametrize(
    ("text", "is_mdf"),
    [
        ("\\lx a\n\\ge b\n\\tx an example\n\\mb an example", True),
        ("My word list\n\n\\id words\n\\lx a\n\\de b", True),
        ("\\_sh v3.0 400 Dictionary\n\\w a\n\\ge b", True),
        ("\\_sh v3.0 400 Text\n\\ref 1\n\\tx a\n\\lx a\n\\ge b", False),
        ("\\_sh v3.0 400 MDF 4.0\n\\id story\n\\ref 1\n\\tx a\n\\ge b", False),
        ("\\lx a\n\\m a\n\\gl b\n\\tln c", False),
        ("---\ntitle: x\n---\n\\lx a", False),
        ("a b\nc d\ne", False),
    ],
)
def test_texts_are_not_taken_for_dictionaries(text, is_mdf):
    assert mdf.recognizes(Source(text)) == is_mdf


def test_other_markers_are_named_and_can_be_mapped(slf, source, tmp_path):
    source.write_text("\\head ka\n\\eng go\n")
    command = ["import", tmp_path / "c", source, "--lang", "xyz"]
    run = slf(*command, "--from", "mdf")
    assert (run.code, "\\head \\eng. Name the headword's marker" in run.err) == (1, True)
    assert "--code ge=" in slf(*command, "--code", "lx=head").err
    slf(*command, "--code", "lx=head,ge=eng", "--replace")
    assert Corpus(tmp_path / "c")["xyz"].lexicon["ka"]["g"] == "go"


@pytest.mark.parametrize(
    ("file", "count", "pinned"),
    [
        (
            "daakaka/db.sfm",
            2167,
            {"a.2": "and", "aa.1": "nettle", "abwilyep": "(black) magician; sorcerer"},
        ),
        ("pemon/pem_lex_tb.txt", 31, {"chinoro": "at first", "echi": "be", "kon": "PL"}),
    ],
)
def test_real_dictionaries_import(slf, real, tmp_path, file, count, pinned):
    [row] = slf("import", tmp_path, real / "toolbox" / file, "--strict", "--format", "json").json
    assert (row["entries"], row["added"]) == (count, count)
    for form, gloss in pinned.items():
        assert slf("lookup", tmp_path, form, "--format", "json").json[0]["gloss"] == gloss


_MARKERS = "lx lx se sn ps hm ge gv de xv xe rf lf lv le va ve mn et eg es bw cf re pc lc _sh zz"
_FIELDS = st.builds(
    "\\{} {}".format,
    st.sampled_from(_MARKERS.split()),
    st.sampled_from(["", "1", "2", "²", "a", "-", "a = b", ";", "a,(b"]) | st.text(max_size=4),
)


@settings(max_examples=200)
@given(st.lists(_FIELDS | st.text(max_size=6), max_size=14).map("\n".join))
def test_any_input_is_read_or_refused(text):
    assert mdf.recognizes(Source(text)) in (True, False)
    assert lift.recognizes(Source(text)) in (True, False)
    with suppress(SlfError):
        left_out = set()
        lift.write_dictionary(mdf.read_dictionary(Source(text)), left_out)
        assert left_out <= {"control characters"}


SUBENTRY = "\\lx tök\n\\ge drum\n\\se tök mi\n\\sge drummer\n\\zz\n"


def test_a_note_lists_unknown_markers():
    source = Source(SUBENTRY)
    mdf.read_dictionary(source)
    [note] = source.problems
    assert (note.severity, note.line, note.message.rpartition(": ")[2]) == ("note", 4, "\\sge")


def test_a_code_adds_to_the_standard_marker(tmp_path, slf):
    file, corpus = tmp_path / "words.sfm", tmp_path / "corpus"
    file.write_text(SUBENTRY, encoding="utf-8")
    slf("import", corpus, file, "--lang", "tok")
    assert "or the options" in slf("import", corpus, file, "--code", "ge=sge").err
    slf("import", corpus, file, "--code", "ge=sge", "--replace")
    glosses = [entry.get("g") for entry in Corpus(corpus)["tok"].lexicon.table().values()]
    assert glosses == ["drum", "drummer"]


@pytest.mark.parametrize("codes", [{"sge": "gx"}, {"gloss": "sge"}])
def test_a_code_that_maps_nothing_is_reported(codes):
    source = Source(SUBENTRY, codes=codes)
    mdf.read_dictionary(source)
    assert [each.code for each in source.problems if each.severity == "warning"] == ["mdf-code"]
