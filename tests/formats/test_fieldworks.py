"""The exports that FieldWorks is to take, and what comes back. The texts are model-written."""

from collections import Counter
from xml.etree import ElementTree

import pytest
from lxml import etree

import slfcorpus
from slfcorpus import Corpus, FormatError, formats
from slfcorpus.corpus.media import Media
from tests.formats import fieldworks
from tests.formats.test_flextext import document, item, morph, phrase, text, word

STORY = (
    "---\ntitle: Goats\nplace: the ford\n---\n\n"
    "\\trs Bolu tamiki nerase\n\\m bolu tami-ki nera=se\n\\gl goat drink-PRS water=Q\n"
    "\\phon bolu tamigi nerase\n\\tln Does the goat drink water?\n\n"
    "\\trs Ki kisumepa.\n\\m ki ki-s<um>epa\n\\gl tree PRS-<AV>shine\n\\tln The tree shines.\n"
)


def exports(language, folder):
    texts = slfcorpus.export(language, f"{folder}/", "flextext").files
    lifts = slfcorpus.export(language, folder / "a.lift").files if language.lexicon else [None]
    return texts, lifts[0]


def category(items):
    msa = items.get("msa", (None, None))[1]
    return None if msa in ("<Not Sure>", "Attaches to any category") else msa


def taken(language, folder, has_dictionary=False):
    """Count the glossed morphs by what FieldWorks makes of them.

    A dictionary has the names of the categories, where a text has their abbreviations.
    """
    texts, lift = exports(language, folder)
    lexemes, counts = fieldworks.lexicon(lift), Counter()
    for each in (each for file in texts for each in fieldworks.accept(file).iter("word")):
        for part in each.iterfind("morphemes/morph"):
            items, found = fieldworks.last_items(part), fieldworks.sense_of(part, lexemes)
            if "gls" not in items or each.find("morphemes").get("analysisStatus") == "guess":
                continue
            if part not in fieldworks.morphs_taken(each) or not found or not found[1]:
                counts["lost", items["txt"][1], items["cf"][1]] += 1
            elif not (has_dictionary or found[2] == category(items)):
                counts["category", items["txt"][1]] += 1
            else:
                counts["taken"] += 1
    return counts


@pytest.fixture
def imported(tmp_path):
    def run(**files):
        for name, content in files.items():
            (tmp_path / name).write_text(content, encoding="utf-8")
        slfcorpus.import_files(tmp_path / "c", [tmp_path / name for name in files], lang="tak")
        return Corpus(tmp_path / "c")["tak"]

    return run


@pytest.fixture
def story(imported):
    language = imported(story=STORY)
    language.txt["1"].change(0, ref="G.001")
    return language


def test_every_glossed_morph_of_the_sample_finds_its_sense(sample, tmp_path):
    counts = Counter()
    for language in Corpus(sample).values():
        counts += taken(language, tmp_path / language.id)
    assert list(counts) == ["taken"]


REAL = {
    **{f"flextext/{name}": {} for name in ("apalai", "kalamang", "tuwari", "cofan")},
    "flextext/apalai lift/apalai": {},
    "flextext/tuwari lift/tuwari": {},
    "flextext/kalamang dictionaries/kalamang": {"lang": "kgv"},
    "toolbox/pemon": {"lang": "aoc"},
    "toolbox/poio": {},
    "eaf/arapaho": {},
    "scription/nuuchahnulth": {},
}


@pytest.mark.parametrize("names", REAL)
def test_real_exports_are_valid_and_every_glossed_morph_finds_its_sense(real, tmp_path, names):
    slfcorpus.import_files(tmp_path / "c", [real / name for name in names.split()], **REAL[names])
    counts = Counter()
    for language in Corpus(tmp_path / "c").values():
        counts += taken(language, tmp_path / "out" / language.id, " " in names)
    assert list(counts) == ["taken"]
    schemas = {
        ".flextext": etree.XMLSchema(file=str(real / "schemas/FlexInterlinear.xsd")),
        ".lift": etree.RelaxNG(file=str(real / "schemas/lift-0.13.rng")),
    }
    for file in tmp_path.glob("out/*/*"):
        schemas[file.suffix].assertValid(etree.parse(str(file)))


def test_morphs_without_types_get_them_from_their_places(story, tmp_path):
    [file], lift = exports(story, tmp_path / "out")
    root, lexemes = fieldworks.accept(file), fieldworks.lexicon(lift)
    morphs = [(m.get("type"), m.findtext("item[@type='cf']")) for m in root.iter("morph")]
    assert morphs == [
        *[("stem", "bolu"), ("stem", "tami"), ("suffix", "-ki"), ("stem", "nera")],
        *[("enclitic", "=se"), ("stem", "ki"), ("prefix", "-ki"), ("stem", "sepa")],
        ("infix", "-um-"),
    ]
    found = [fieldworks.sense_of(each, lexemes)[1]["en"] for each in root.iter("morph")]
    assert found == ["goat", "drink", "PRS", "water", "Q", "tree", "PRS", "shine", "AV"]
    variant = ElementTree.parse(lift).find("entry/variant")
    assert (variant.findtext("form/text"), variant.find("trait").get("value")) == ("ki-", "prefix")
    assert root.findtext(".//word[2]/item[@type='gls']") == "drink-PRS"
    assert root.findtext(".//phrase/item[@type='reference-label']") == "G.001"


def test_what_was_made_up_stays_out_of_another_corpus_and_the_rest_arrives(story, tmp_path):
    [file], lift = exports(story, tmp_path / "out")
    slfcorpus.import_files(tmp_path / "d", [file, lift])
    other = Corpus(tmp_path / "d")["tak"]
    keys = {key for block in other.lexicon.table().values() for key, _ in block}
    assert not keys & {"lemma", "hn", "ty", "cf"} and "annotation" not in str(keys)
    assert other.txt["1"].metadata["place-en"] == "the ford"
    assert dict(other.sentence("1.1").fields)["ref"] == "G.001"
    assert "tamigi" in str(other.sentence("1.1").fields)
    assert not any(word.items for word in other.sentence("1.2").analyses)


def test_an_allomorph_is_a_variant_of_the_entry_that_its_text_names(imported, tmp_path):
    def plural(stem, form, number):
        named = item("cf", "-ka") + item("hn", number)
        return word(
            stem + form, morph(stem, "dog", "stem"), morph("-" + form, "PL", "suffix", named)
        )

    words = plural("tak", "ka", "2"), plural("tan", "ga", "2")
    content = document(text(phrase(*words))).replace(' guid="w"', "")
    assert taken(imported(a=content), tmp_path / "out") == {"taken": 4}
    [entry] = ElementTree.parse(tmp_path / "out/a.lift").iterfind("entry[@order='2']")
    assert [each.text for each in entry.iter("text")] == ["-ka", "-ga", "PL"]


def test_morphs_of_one_lemma_keep_their_categories(imported, tmp_path):
    morphs = [morph("tak", "dog", "stem", item("cf", "tak") + item("msa", c)) for c in "nv"]
    content = document(text(phrase(*(word("tak", each) for each in morphs))))
    assert taken(imported(a=content.replace(' guid="w"', "")), tmp_path / "out") == {"taken": 2}


def test_a_subsense_a_definition_and_a_variant_reach_their_morphs(imported, tmp_path):
    def form(tag, value, lang="en"):
        return f'<{tag} lang="{lang}"><text>{value}</text></{tag}>'

    def entry(headword, inside):
        return (
            f"<entry><lexical-unit>{form('form', headword, 'tak')}</lexical-unit>{inside}</entry>"
        )

    senses = f"<sense>{form('gloss', 'dog')}<subsense>{form('gloss', 'pup')}</subsense></sense>"
    defined = f"<sense><definition>{form('form', 'sun')}</definition></sense>"
    variant = f"<variant>{form('form', 'tek', 'tak')}</variant>"
    language = imported(a=f"<lift>{entry('tak', variant + senses)}{entry('sepa', defined)}</lift>")
    (tmp_path / "c/tak/toc").write_text("id 1\n")
    (tmp_path / "c/tak/txt").mkdir(exist_ok=True)
    (tmp_path / "c/tak/txt/1").write_text("w tek tak.1 sepa\n")
    assert taken(language, tmp_path / "out") == {"taken": 3}
    slfcorpus.import_files(tmp_path / "d", tmp_path / "out/a.lift")
    assert list(Corpus(tmp_path / "d")["tak"].lexicon) == list(language.lexicon)


def test_homographs_that_no_gloss_tells_apart_are_numbered(imported, tmp_path):
    words = [word("tak", morph("tak", "dog", more=item("msa", each))) for each in "nv"]
    language = imported(a=document(text(phrase(*words))).replace(' guid="w"', ""))
    [file], lift = exports(language, tmp_path / "out")
    numbers = [each.text for each in fieldworks.accept(file).iterfind(".//item[@type='hn']")]
    lexemes = fieldworks.lexicon(lift)["tak", "tak"]
    assert numbers == [each.number for each in lexemes] == ["1", "2"]


def test_the_export_says_what_fieldworks_needs(slf, imported, tmp_path):
    imported(a="\\m ta-ka mi-na\n\\gl go-PST house-PL\n\n\\txn taki\n\\m ta-ki\n\\tln Go.\n")
    said = slf("export", tmp_path / "c", tmp_path / "a.flextext").err
    assert "import that file first" in said and "no gloss at all" in said


def stored(items, language):
    """A corpus's files, without what records an import or a sentence's GUID."""
    skipped = (b"import.", b"flex@guid", b"w#")
    return {
        name: [line for line in data.splitlines() if not line.startswith(skipped)]
        for name, data in items(language.corpus.path).items()
    }


@pytest.mark.parametrize("through_fieldworks", [False, True])
def test_an_export_that_comes_back_changes_only_what_was_edited(
    slf, story, items, tmp_path, through_fieldworks
):
    [file], lift = exports(story, tmp_path / "out")
    content = fieldworks.round_trip(file, lift) if through_fieldworks else file.read_text("utf-8")
    before = stored(items, story)
    file.write_text(content, encoding="utf-8")
    assert "warning" not in slf("import", story.corpus.path, file, "--replace").err
    assert stored(items, story) == before

    file.write_text(content.replace(">drink<", ">sip<"), encoding="utf-8")
    assert "warning" not in slf("import", story.corpus.path, file, "--replace").err
    before["tak/lexicon"] = [line.replace(b"drink", b"sip") for line in before["tak/lexicon"]]
    assert stored(items, story) == before


@pytest.mark.parametrize("through_fieldworks", [False, True])
def test_a_word_gloss_that_a_person_corrects_is_taken(story, tmp_path, through_fieldworks):
    [file], lift = exports(story, tmp_path / "out")
    content = fieldworks.round_trip(file, lift) if through_fieldworks else file.read_text("utf-8")
    file.write_text(content.replace(">drink-PRS<", ">drinks<"), encoding="utf-8")
    slfcorpus.import_files(story, file, replace=True)
    changed = story.sentence("1.1").analyses[1]
    assert (changed.gloss, changed.word_gloss) == ("drink-PRS", "drinks")


def test_a_text_with_its_own_guid_gains_no_word_glosses_in_fieldworks(imported, tmp_path):
    parts = [
        morph(f, g, t, item("cf", f)) for f, g, t in [("ta", "go", "stem"), ("-k", "Q", "suffix")]
    ]
    content = document(text(phrase(word("tak", *parts)))).replace(' guid="w"', "")
    guid = '<interlinear-text guid="11111111-2222-3333-4444-555555555555">'
    language = imported(a=content.replace("<interlinear-text>", guid))
    before = (tmp_path / "c/tak/lexicon").read_text()
    [file], lift = exports(language, tmp_path / "out")
    file.write_text(fieldworks.round_trip(file, lift), encoding="utf-8")
    [outcome] = slfcorpus.import_files(language, file, replace=True).outcomes
    assert (outcome.text, (tmp_path / "c/tak/lexicon").read_text()) == ("1", before)


def test_a_damaged_instruction_is_refused_with_its_line():
    with pytest.raises(FormatError, match="well-formed") as raised:
        formats.loads(document(text(phrase(items="<?slf <item>a?>"))))
    assert raised.value.line == 2


NAMES = ["a [1].wav", "take #2.wav", "100%.wav", "a%20b%5B.wav", "Sesión ə.wav", "a#t=1"]


@pytest.mark.parametrize("name", [*NAMES, "1:2?.wav", "C:\\a [1].wav", "https://a.org/a%20b.wav"])
def test_any_name_of_a_recording_is_a_valid_uri_and_is_read_back(name):
    [model] = formats.loads(STORY)
    model.media["audio"] = Media(name, 1.5)
    written = formats.dumps(model, "flextext")
    schema = '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a" type="anyURI"/>'
    location = etree.Element("a")
    location.text = ElementTree.fromstring(written).find(".//media").get("location")
    etree.XMLSchema(etree.fromstring(schema + "</schema>")).assertValid(location)
    assert formats.loads(written)[0].media == model.media


@pytest.mark.parametrize("name", NAMES)
def test_a_recording_at_hand_is_found_again(story, tmp_path, name):
    (tmp_path / name).touch()
    story.txt["1"].metadata["audio"] = name
    [file], _ = exports(story, tmp_path / "out")
    slfcorpus.import_files(tmp_path / "d", file)
    assert Corpus(tmp_path / "d")["tak"].txt["1"].media("audio").pathname == name


def test_a_dictionarys_suffix_leaves_the_other_morphs_their_places(imported, tmp_path):
    story = "\\m a-li-tami-ki\n\\gl 3SG-PST-drink-FV\n"
    language = imported(**{"s.txt": story, "d.sfm": "\\lx -ki\n\\ge FV\n\n\\lx bolu\n\\ge goat\n"})
    [file], _ = exports(language, tmp_path)
    types = [each.get("type") for each in ElementTree.parse(file).iter("morph")]
    assert types == ["prefix", "prefix", "stem", "suffix"]
