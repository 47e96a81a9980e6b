"""Dictionaries that depart from plain MDF. The samples are model-written, in a made-up language."""

import pytest

from slfcorpus import Corpus
from slfcorpus.formats import lift, mdf
from slfcorpus.formats.source import Source

EXPORT = r"""
\lx bolum \hm 2 \lx_Qaa bolum \lx_QaaIPA bɔlum \va bulum1 \vet sp. var. of
\et_Eng *bolo \esl &lt; Old Qaa \lf cf \lv -ka \le PL \co_Eng common
\sn 1 \ps_Mal nomina \ps_Eng Noun \g_Mal kambing \g_Eng goat \d_Eng a horned animal
\xv_Qaa Bolum tariu. \xv_QaaIPA bɔlum tariu \x_Eng The goat jumps. \x_Mal Kambing lompat. \z0 Ana
\xv_Qaa Bolum velu. \x_Eng The goat sees. \z0 Ben
\pc goat.jpg \pc_Eng a kid \is_Eng 1.6 \sd_Eng Animal \sd_Mal Binatang \z1 checked
\sn 1.1 \g_Eng kid \sn 2 \g_Eng fool \dt 01.Jan.2020 \se bolumka \cet der.
\lx bolumka \lx_Qaa bolumka \ct der. of \mn bolum2 1 \mn -ka \sn 1 \g_Eng herd
\lx bulum \hm 1 \lx_Qaa bulum \vt sp. var. \mn bolum2
\lx -ka \lx_Qaa ka \va -ga \vet \sn 1 \g_Eng PL \se bolumka \cet der.
\lx -ga \lx_Qaa ga \vt \mn -ka
\lx =at \lx_Qaa at \sn 1 \g_Eng OBJ
\lx *nar \lx_Qaa nar \sn 1 \g_Eng round
\lx \lc_Qaa tarivs \sn 1 \ps_Eng Verb \g_Eng jump
"""


def source(markers, **options):
    return Source(markers.replace(" \\", "\n\\"), **options)


@pytest.fixture
def imported(slf, tmp_path):
    """A function from markers to the lexicon that they give, with no warning."""

    def run(markers, *options):
        (tmp_path / "d.sfm").write_text(source(markers).text, encoding="utf-8")
        command = ["import", tmp_path / "c", tmp_path / "d.sfm", "--lang", "qaa", "--strict"]
        assert slf(*command, *options).code == 0
        return Corpus(tmp_path / "c")["qaa"].lexicon

    return run


def has(entry, expected):
    return {key: entry.get(key) for key in expected} == expected


def test_the_export_of_fieldworks_is_read_like_its_lift(imported):
    lexicon = imported(EXPORT)
    assert has(
        lexicon["bolum"],
        {
            "c": "Noun",
            "g": "goat",
            "g-x-mal": "kambing",
            "dict.sense/definition": "a horned animal",
            "dict.sense/field:ps@x-mal": "nomina",
            "dict.sense/example": "Bolum tariu.",
            "dict.sense/example@x-qaaipa": "bɔlum tariu",
            "dict.sense/example/translation@x-mal": "Kambing lompat.",
            "dict.sense/example/field:z0": "Ana",
            "dict.sense/example#2/translation": "The goat sees.",
            "dict.sense/example#2/field:z0": "Ben",
            "dict.sense/field:z1": "checked",
            "dict.sense/illustration/label": "a kid",
            "dict.sense/trait:semantic-domain-ddp4": "1.6 Animal",
            "dict.entry/lexical-unit@x-qaaipa": "bɔlum",
            "dict.entry/etymology:proto/source": "< Old Qaa",
            "dict.entry/relation:cf": "-ka",
            "dict.entry/note": "common",
        },
    )
    senses = [lexicon[name] for name in ("bolum.1", "bolum.2")]
    assert [(e["g"], e["dict.source"].split()[1]) for e in senses] == [
        ("kid", "1.1"),
        ("fool", "2"),
    ]
    assert has(lexicon["tarivs"], {"c": "Verb", "g": "jump"})
    types = [lexicon[name].get("ty") for name in ("ka", "ga", "at", "nar")]
    assert types == ["suffix", "suffix", "enclitic", None]


def test_its_subentries_and_variants_name_entries_that_have_records(imported):
    lexicon = imported(EXPORT)
    assert (lexicon["bolumka"]["g"], lexicon.parts("bolumka")) == ("herd", ["bolum", "ka"])
    assert (lexicon.variants("bolum"), lexicon.variants("ka")) == (["bulum"], ["ga"])
    assert {"bolumka.1", "bulum1"}.isdisjoint(lexicon.table())


def test_all_of_it_goes_on_to_lift():
    left_out = set()
    lift.write_dictionary(mdf.read_dictionary(source(EXPORT)), left_out)
    assert not left_out


def test_a_root_based_export_has_the_senses_under_the_subentry():
    markers = r"\lx a \sn 1 \g_en A \se ab \cet der. \se abc \cet der. \sn 1 \g_en C \sn 1 \g_en B"
    markers += r" \lx ab \ct der. of \mn a \lx abc \ct der. of \mn ab"
    entries = mdf.read_dictionary(source(markers)).entries
    found = [(e.form, [s.glosses.get("g") for s in e.senses], e.parts()) for e in entries]
    assert found == [("a", ["A"], []), ("ab", ["B"], ["a"]), ("abc", ["C"], ["ab"])]


def test_a_code_names_the_language_of_a_marker(imported):
    lexicon = imported(EXPORT, "--code", "ge-pmy=g_Mal")
    assert has(lexicon["bolum"], {"g": "goat", "g-pmy": "kambing", "g-x-mal": None})


@pytest.mark.parametrize(
    ("markers", "expected"),
    [
        (r"\gv بولوم \de goat", {"g": "goat", "g-x-vernacular": "بولوم"}),
        (r"\gn बोलुम \de goat", {"g": "goat", "g-x-national": "बोलुम"}),
        (r"\gv بولوم \ps n \sn 1 \de goat", {"g": "goat", "c": "n"}),
        (r"\gv بولوم \gn cabra", {"g": "cabra"}),
        (r"\gv بولوم \dn una cabra", {"g": "una cabra"}),
        (r"\gn cabra \dn una cabra", {"g": "cabra"}),
        (r"\ge goat \de a horned animal", {"g": "goat"}),
    ],
)
def test_the_gloss_is_english_if_the_entry_has_any(imported, markers, expected):
    assert has(imported(r"\lx bolum " + markers)["bolum"], expected)


@pytest.mark.parametrize("marker", ["lxid", "id", "ref"])
@pytest.mark.parametrize("between", ["\n", "\n\n"])
def test_a_marker_above_the_headword_belongs_to_the_entry_below(imported, marker, between):
    records = (rf"\{marker} Q{n} \lx {form} \ge x{n} \dt today" for n, form in enumerate("abc"))
    lexicon = imported(between.join(records))
    assert [lexicon[form][f"dict.entry/field:{marker}"] for form in "abc"] == ["Q0", "Q1", "Q2"]


def test_the_header_and_the_end_of_a_record_stay_where_they_are():
    dictionary = mdf.read_dictionary(source(r"\id Words \zz 0 \lx a \ge A \zz 1 \lx b \ge B \zz 2"))
    assert dictionary.header.get("description") == r"\id Words ; \zz 0"
    assert [e.senses[0].details.get("field", "zz") for e in dictionary.entries] == ["1", "2"]


def examples(markers):
    [sense] = mdf.read_dictionary(source(r"\lx a \ge A " + markers)).entries[0].senses
    found = sense.details.of_type("example")
    return [[each.value, *(part.value for part in each.details)] for each in found]


@pytest.mark.parametrize(
    ("markers", "expected"),
    [
        (
            r"\xv ab \xvm a -b \xeg A -B \xe One. \xv cd \xvm c -d \xeg C -D \xe Two.",
            [["ab", "a -b", "A -B", "One."], ["cd", "c -d", "C -D", "Two."]],
        ),
        (r"\xv a b \mo A B \xv cd. \mo C -D \xe One.", [["a b cd.", "A B C -D", "One."]]),
        (r"\xv a b \sf 1.wav \xv c \sf 2.wav \xe C", [["a b", "1.wav"], ["c", "2.wav", "C"]]),
        (
            r"\xv a b. \mo a -b \xv cd. \mo c -d \xe Two.",
            [["a b.", "a -b"], ["cd.", "c -d", "Two."]],
        ),
        (
            r"\xv a \xe A \sf 1.wav \xv b \xe B \sf 2.wav",
            [["a", "A", "1.wav"], ["b", "B", "2.wav"]],
        ),
        (r"\xv a \xe A \rf 1 \xv b \xe B \rf 2", [["a", "A", "1"], ["b", "B", "2"]]),
        (r"\rf 1 \xv a \xe A \rf 2 \xv b \xe B", [["a", "1", "A"], ["b", "2", "B"]]),
        (r"\no 1 \xv a \xe A \no 2 \xv b \xe B \zz end", [["a", "A"], ["b", "B"]]),
    ],
)
def test_an_example_keeps_its_own_lines(markers, expected):
    assert examples(markers) == expected


def test_a_category_may_follow_each_gloss():
    [entry] = mdf.read_dictionary(source(r"\lx a \ge A \ps n \ge B \ps v")).entries
    assert [(s.glosses.get("g"), s.category) for s in entry.senses] == [("A", "n"), ("B", "v")]


@pytest.mark.parametrize("reference", ["a2", "a 2", "a_2", "a₂"])
def test_a_minor_entry_finds_its_homograph(imported, reference):
    lexicon = imported(rf"\lx a \hm 1 \ge A \lx a \hm 2 \ge B \lx b \mn {reference}")
    assert lexicon.variants("a.1") == ["b"]


def test_a_minor_entry_that_leads_nowhere_is_named():
    given = source(r"\lx a \ge A \lx b \mn c")
    mdf.read_dictionary(given)
    assert [(each.code, each.line) for each in given.problems] == [("mdf-reference", 3)]


def test_a_file_in_two_encodings_is_imported_with_a_warning(slf, tmp_path):
    old = "\\lx bolúm\n\\ge chèvre\n".encode("cp1252")
    (tmp_path / "d.sfm").write_bytes(old + "\\lx dɔra\n\\ge pierre\n".encode())
    assert "mixes two" in slf("import", tmp_path / "c", tmp_path / "d.sfm", "--lang", "qaa").err
    for form, gloss in (("bolúm", "chèvre"), ("dɔra", "pierre")):
        assert slf("lookup", tmp_path / "c", form, "--format", "json").json[0]["gloss"] == gloss


@pytest.mark.parametrize(
    ("name", "counts", "pinned"),
    [
        ("palula", (2700, 2700, 0), {"aabaád": "dwelling", "áabru": "cloud"}),
        ("kalamang", (3832, 3163, 301), {"belen": "tongue", "=a": "FOC"}),
    ],
)
def test_real_dictionaries_have_english_glosses(real, name, counts, pinned):
    given = Source.open(real / "dictionaries" / name / "db.sfm", None, {}, (), [])
    entries = mdf.read_dictionary(given).entries
    senses = [sense for entry in entries for sense in entry.senses]
    assert (len(entries), len(senses), sum(bool(each.parts()) for each in entries)) == counts
    assert {e.form: e.senses[0].glosses.get("g") for e in entries if e.form in pinned} == pinned
    assert [each.severity for each in given.problems] == ["note"]


def test_a_no_break_space_is_a_space_as_in_texts():
    assert mdf.read_dictionary(source("\\lx bolum\xa0ka \\ge herd")).entries[0].form == "bolum ka"
