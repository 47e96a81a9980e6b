import json
import tempfile
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from slfcorpus import Corpus, SlfError, UsageError, formats
from slfcorpus.formats import lift
from slfcorpus.formats.exporting import export_lexicons, export_texts
from slfcorpus.formats.importing import import_files
from slfcorpus.formats.source import Source
from slfcorpus.interlinear.dictionary.extracting import extract_dictionary

# Model-written, in an invented language.
SAMPLE = """<?xml version="1.0" encoding="UTF-8"?>
<lift version="0.13">
<header><fields><field tag="Plural"><form lang="en"><text>Custom</text></form></field></fields>
</header>
<entry id="šun2" guid="g2" order="2">
  <lexical-unit><form lang="xyz"><text>šun</text></form></lexical-unit>
  <sense><gloss lang="es"><text>lavar</text></gloss></sense>
</entry>
<entry id="šun1" guid="g1" order="1" dateCreated="2020-01-02">
  <lexical-unit>
    <form lang="xyz-fonipa"><text>ʃun</text></form>
    <form lang="xyz"><text>šun</text><annotation name="flag" value="1"/></form>
  </lexical-unit>
  <trait name="morph-type" value="stem"/>
  <pronunciation><media href="šun.wav"/></pronunciation>
  <variant><form lang="xyz"><text>šum</text></form></variant>
  <etymology type="proto" source="Old Xyz"><form lang="xyz"><text>*sun</text></form>
    <gloss lang="en"><text>hound</text></gloss></etymology>
  <field type="Plural"><form lang="xyz"><text>šunak</text></form></field>
  <sense id="dog">
    <grammatical-info value="Noun"><trait name="class" value="2"/></grammatical-info>
    <gloss lang="es"><text>perro</text></gloss>
    <gloss lang="en"><text>dog</text></gloss>
    <definition><form lang="en"><text>a <span lang="la">Canis</span> &amp; pet</text></form>
    </definition>
    <example source="2.1"><form lang="xyz"><text>Šun ta.</text></form>
      <translation type="free"><form lang="es"><text>Un perro.</text></form></translation></example>
    <example><form lang="xyz"><text>Šunak.</text></form></example>
    <subsense id="pup"><gloss lang="en"><text>puppy</text></gloss></subsense>
  </sense>
  <sense><definition><form lang="en"><text>a lazy person</text></form></definition></sense>
</entry>
<entry id="ak"><lexical-unit><form lang="xyz"><text>-ak</text></form></lexical-unit>
  <trait name="morph-type" value="suffix"/>
  <sense><grammatical-info value="Affix"/><gloss lang="en"><text>PL</text></gloss></sense>
</entry>
<entry id="litter"><lexical-unit><form lang="xyz"><text>šun ak</text></form></lexical-unit>
  <relation type="_component-lexeme" ref="pup"/><relation type="_component-lexeme" ref="ak"/>
  <sense><gloss lang="en"><text>litter</text></gloss></sense>
</entry>
<entry id="sun"><lexical-unit><form lang="xyz"><text>sun</text></form></lexical-unit>
  <relation type="_component-lexeme" ref="šun1"><trait name="variant-type" value="Dialectal"/>
  </relation>
</entry>
</lift>
"""
TEXT = "\\trs šunak\n\\m šun-ak\n\\gl dog-PL\n\\tln Dogs.\n"


def write(path, content):
    path.write_text(content, encoding="utf-8")
    return path


def entries(path):
    """What a file's entries say, whatever the order of their elements."""

    def tree(element):
        if element.tag == "text":
            element.tail = None
            return ElementTree.tostring(element, encoding="unicode")
        return repr((element.tag, sorted(element.items()), sorted(map(tree, element))))

    return sorted(map(tree, ElementTree.parse(path).getroot()))


@pytest.fixture
def source(tmp_path):
    return write(tmp_path / "xyz.lift", SAMPLE)


@pytest.fixture
def xyz(source, tmp_path):
    corpus = Corpus(tmp_path / "c", create=True)
    assert import_files(corpus, [source]).problems == []
    return corpus["xyz"]


def test_senses_and_homographs_are_numbered_in_the_dictionarys_order(xyz):
    forms = ["šun", "šun.1", "šun.2", "šun.3"]
    assert [xyz.lexicon[form]["g"] for form in forms] == ["dog", "puppy", "a lazy person", "lavar"]
    assert xyz.lexicon.senses("šun") == forms[1:]
    assert (xyz.lexicon["šun"]["c"], xyz.lexicon["šun"]["g-es"]) == ("Noun", "perro")
    assert xyz.lexicon["šun"]["dict.sense/example/translation:free@es"] == "Un perro."


def test_variants_and_components_become_links(xyz):
    assert dict(xyz.lexicon["šum"]) == {"id": "šum", "cf": "šun"}
    assert dict(xyz.lexicon["sun"]) == {"id": "sun", "cf": "šun"}
    assert xyz.lexicon.parts("šun ak") == ["šun.1", "ak"]


def test_an_export_says_all_that_was_imported(xyz, source, tmp_path):
    assert export_lexicons([xyz], tmp_path / "out.lift").left_out == set()
    assert entries(tmp_path / "out.lift") == entries(source)


def test_importing_again_adds_nothing_even_after_a_correction(slf, xyz, source, items, tmp_path):
    xyz.lexicon["šun"]["g"] = "hound"
    slf("export", tmp_path / "c", tmp_path / "out.lift", "--to", "lift")
    assert "<text>hound</text></gloss>" in (tmp_path / "out.lift").read_text(encoding="utf-8")
    before = items(tmp_path / "c")
    for file in (source, tmp_path / "out.lift"):
        assert "0 added, 5 already there." in slf("import", tmp_path / "c", file).err
    assert items(tmp_path / "c") == before


def test_a_changed_entry_waits_for_replace(slf, xyz, source, tmp_path):
    xyz.lexicon["šun"]["n"] = "mine"
    size = len(xyz.lexicon)
    write(source, SAMPLE.replace(">dog<", ">cur<"))
    run = slf("import", tmp_path / "c", source)
    assert "xyz.lift:9: 'šun' differs" in run.err
    assert xyz.lexicon["šun"]["g"] == "dog"
    assert "1 replaced, 4 already" in slf("import", tmp_path / "c", source, "--replace").err
    assert (xyz.lexicon["šun"]["g"], xyz.lexicon["šun"]["n"]) == ("cur", "mine")
    assert len(xyz.lexicon) == size
    write(source, SAMPLE.replace(">lavar<", ">secar<").replace(">dog<", ">cur<"))
    assert "1 added" in slf("import", tmp_path / "c", source, "--as-new").err
    assert [xyz.lexicon[form]["g"] for form in ("šun.3", "šun.4")] == ["lavar", "secar"]


def test_entries_meet_the_morphs_of_texts_named_with_them(slf, source, tmp_path):
    text = write(tmp_path / "text.txt", TEXT)
    run = slf("import", tmp_path / "c", source, text, "--lang", "xyz", "--format", "json")
    assert [(row["sentences"], row["entries"]) for row in run.json] == [(1, 0), (0, 5)]
    assert "Read 5 entries from xyz.lift: 5 added, 2 of them joined" in run.err
    lexicon = Corpus(tmp_path / "c")["xyz"].lexicon
    assert lexicon.parts("šunak") == ["šun", "ak"]
    assert (lexicon["ak"]["c"], lexicon.senses("ak")) == ("Affix", [])


def test_a_dictionary_changes_neither_glosses_nor_later_imports(slf, source, tmp_path):
    corpus, text = tmp_path / "c", write(tmp_path / "text.txt", TEXT)
    slf("import", corpus, text, "--lang", "xyz")
    before = slf("show", corpus).out
    slf("import", corpus, source)
    assert slf("show", corpus).out == before
    size = len(Corpus(corpus)["xyz"].lexicon)
    slf("import", corpus, write(tmp_path / "more.txt", TEXT.replace("Dogs", "Hounds")))
    assert len(Corpus(corpus)["xyz"].lexicon) == size


def test_a_persons_entries_keep_their_keys(slf, source, tmp_path):
    lexicon = Corpus(tmp_path / "c", create=True).add("xyz").lexicon
    mine = {"šun": {"g": "moon"}, "šum": {"g": "rain"}, "-ak": {"g": "pl", "c": "sfx"}}
    for form, keys in mine.items():
        lexicon.add(form, **keys)
    slf("import", tmp_path / "c", source)
    for form, keys in mine.items():
        assert keys.items() <= dict(lexicon[form]).items()
    assert (lexicon["šun.1"]["g"], lexicon["-ak"]["dict.g"]) == ("dog", "PL")


def test_a_broken_dictionary_fails_the_whole_import(slf, tmp_path):
    broken = write(tmp_path / "x.lift", SAMPLE.replace("</variant>", ""))
    run = slf("import", tmp_path / "c", write(tmp_path / "text.txt", TEXT), broken)
    assert (run.code, "x.lift:32: not well-formed" in run.err) == (1, True)
    assert not (tmp_path / "c").exists()


def test_wesay_and_early_files_are_read(slf, tmp_path):
    early = """<lift version="0.9.1">
    <entry id="gone" dateDeleted="2009-01-01"/>
    <entry id="a" rank="7"><lexical-unit><form lang="qaa-x-abc">ka</form></lexical-unit>
      <relation name="_component-lexeme" ref="a"/><sense><gloss lang="en">go</gloss></sense></entry>
    <entry><sense><definition><form lang="en">to ask for</form></definition></sense></entry>
    </lift>"""
    run = slf("import", tmp_path / "c", write(tmp_path / "x.lift", early))
    assert "x.lift:2: left out the entries that are marked as deleted: 1" in run.err
    assert "x.lift:5: this entry has no headword" in run.err
    lexicon = Corpus(tmp_path / "c")["qaa-x-abc"].lexicon
    assert (lexicon["ka"]["g"], lexicon.parts("ka")) == ("go", [])
    assert lexicon["(none)"]["g"] == "to ask for"
    slf("export", tmp_path / "c", tmp_path / "out.lift", "--to", "lift")
    assert ElementTree.parse(tmp_path / "out.lift").findtext("*/field[@type='rank']/*/text") == "7"


@pytest.mark.parametrize("lang", ["swh", "cym", "deu", "rus"])
def test_a_lexicon_from_texts_or_a_person_exports(slf, sample, tmp_path, lang):
    out = tmp_path / "out.lift"
    assert slf("export", sample, out, "--to", "lift", "--lang", lang).code == 0
    assert ": 0 added" in slf("import", sample, out).err
    slf("import", tmp_path / "c", out)
    old, new = Corpus(sample)[lang], Corpus(tmp_path / "c")[lang]

    def said(language):
        def links(entry):
            forms = [entry.form, entry.canonical, *map(language.lexicon.canonical, entry.parts)]
            return tuple(form.text.strip("-") for form in forms)

        return {(entry.gloss, links(entry)) for entry in language.lexicon.values()}

    assert said(old) <= said(new)


def test_lift_is_for_whole_lexicons(slf, sample, tmp_path):
    assert slf("export", sample, tmp_path / "x.lift", "--to", "lift", "--text", "1").code == 2
    assert "Wrote 4 files" in slf("export", sample, tmp_path / "out", "--to", "lift").err
    with pytest.raises(UsageError, match="lexicon"):
        formats.loads(SAMPLE)


@pytest.mark.parametrize(
    ("file", "count", "pinned"),
    [
        (
            "apalai/apalai.lift",
            136,
            {"taky": "bow", "ota": "hear", "topo": "NMLZ", "a": "ERG", "t-...-ke": "ADVZ"},
        ),
        (
            "tuwari/tuwariDictionary.lift",
            10,
            {"u": "fire", "ia.2": "word", "totlu": "island", "heneli.1": "sun"},
        ),
    ],
)
def test_real_dictionaries_come_in_and_go_out_whole(slf, real, tmp_path, file, count, pinned):
    one, two, out = tmp_path / "one", tmp_path / "two", tmp_path / "out.lift"
    [row] = slf("import", one, real / "lift" / file, "--strict", "--format", "json").json
    assert (row["entries"], row["added"]) == (count, count)
    for form, gloss in pinned.items():
        assert slf("lookup", one, form, "--format", "json").json[0]["gloss"] == gloss
    assert "Left out" not in slf("export", one, out, "--to", "lift").err
    source = tmp_path / "source.lift"
    source.write_bytes((real / "lift" / file).read_bytes().replace(b"file://E:", b"file:///E:"))
    assert entries(out) == entries(source)
    slf("import", two, out)
    lexicon = Path(row["lang"], "lexicon")
    assert (one / lexicon).read_bytes() == (two / lexicon).read_bytes()


_WORDS = st.sampled_from(["a", "-a", "a.1", "é b", "?", "=", "", "_", "x", "morph-type", "a\\"])
_LABELS = st.sampled_from(["_component-lexeme", "variant-type", "morph-type", "en", "x", ""])
_TAGS = "lexical-unit sense subsense gloss form text span variant relation trait field note odd"
_ATTRIBUTES = st.fixed_dictionaries(
    {},
    optional={
        **dict.fromkeys(["id", "ref", "value", "order", "guid"], _WORDS),
        **dict.fromkeys(["type", "name", "lang"], _LABELS),
    },
)


def _element(tag, attributes, text, children):
    element = ElementTree.Element(tag, attributes)
    element.text = text
    element.extend(children)
    return element


def _elements(tags, children):
    return st.builds(_element, st.sampled_from(tags.split()), _ATTRIBUTES, _WORDS, children)


_TREES = st.recursive(
    _elements(_TAGS, st.just([])), lambda below: _elements(_TAGS, st.lists(below)), max_leaves=6
)


@settings(max_examples=40)
@given(st.lists(_elements("entry entry header", st.lists(_TREES, max_size=4)), max_size=4))
def test_any_tree_is_stored_or_refused(elements):
    content = ElementTree.tostring(_element("lift", {}, "", elements), encoding="unicode")
    with tempfile.TemporaryDirectory() as folder:
        corpus, lexicons = Corpus(Path(folder, "c"), create=True), []
        file = write(Path(folder, "x.lift"), content)
        try:
            import_files(corpus, [file], lang="xyz", lexicons=lexicons)
        except SlfError:
            assert all(element.tag != "entry" for element in elements)
            return
        import_files(corpus, [file], lang="xyz", lexicons=lexicons)
        assert lexicons[0].added == lexicons[1].unchanged == lexicons[0].entries
        written = lift.write_dictionary(extract_dictionary(corpus["xyz"], set()), set())
        assert len(lift.read_dictionary(Source(written)).entries) == lexicons[0].entries


def test_export_takes_locations_and_ranges(slf, sample, tmp_path):
    out = tmp_path / "x.json"
    command = ["export", sample, out, "--to", "dlx", "--lang", "deu", "--force", "--text"]
    texts = [each.text for each in Corpus(sample)["deu"].txt["3"]]
    for names, wanted in [(["3.2"], [1]), (["3.2-3"], [1, 2]), (["3.3", "--text", "3.1"], [2, 0])]:
        assert slf(*command, *names).code == 0
        assert [each.text for each in formats.load(out)[0].phrases] == [texts[i] for i in wanted]
    assert "is not a range" in slf(*command, "3.3-2").err
    assert "has no sentence" in slf(*command, "3.2-999999").err


def test_export_names_lost_links_and_grouping_only_where_used(deu, tmp_path):
    lost = {"the grouping of texts", "links from variants to canonical forms"}

    def left_out(*texts):
        return export_texts(texts, tmp_path / "out", "dlx", force=True, folder=True).left_out & lost

    assert left_out(deu.txt["1"]) == lost
    assert left_out(deu.txt["2"]) == {"links from variants to canonical forms"}
    assert left_out(deu.txt["3"], deu.sentence("2.1")) == set()


def test_a_cldf_folder_is_imported_by_its_metadata_alone(slf, sample, tmp_path):
    pytest.importorskip("pycldf")
    slf("export", sample, tmp_path / "cldf", "--to", "cldf", "--lang", "swh")
    run = slf("import", tmp_path / "c", tmp_path / "cldf", "--format", "json")
    assert "skipped" not in run.err
    assert all(row["file"].endswith("-metadata.json") for row in json.loads(run.out))


def test_the_morph_type_of_an_early_fieldworks_export_is_read():
    unit = '<lexical-unit><form lang="tak"><text>ka</text></form></lexical-unit>'
    content = f'<lift><entry>{unit}<trait name="MorphType" value="suffix"/></entry></lift>'
    assert lift.read_dictionary(Source(content)).entries[0].type == "suffix"
