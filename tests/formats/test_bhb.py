"""The samples are model-written, in a made-up language."""

import io
import re

import pytest
from lxml import etree

from slfcorpus import Corpus, formats
from slfcorpus.corpus.media import Media
from slfcorpus.formats.exporting import export_texts
from slfcorpus.formats.importing import import_files
from slfcorpus.interlinear.extracting import Reader
from slfcorpus.interlinear.leipzig import annotated, segmented

PHRASES = """
  <phrases>
    <phrase>
      <item type="gls1">Is it my dog?</item>
      <item type="gls2">Dok bilong mi?</item>
      <words>
        <word>
          <item type="txt">Mitakse?</item>
          <morphemes>
            <morph type="prefix"><item type="txt">mi</item><item type="gls">1SG</item></morph>
            <morph>
              <item type="txt">tak</item><item type="gls">dog</item><item type="pos">n</item>
            </morph>
            <morph type="enclitic"><item type="txt">se</item><item type="gls">Q</item></morph>
          </morphemes>
        </word>
      </words>
    </phrase>
    <phrase><item type="gls">(laughter)</item><words/></phrase>
  </phrases>
"""
ITEMS = """
  <item type="title">Dogs</item>
  <item type="media">dogs.mov</item>
  <item type="comment">Told twice,
     on one day.</item>
"""
OLAC = """
  <olac>
    <dc:title>Dogs</dc:title>
    <dc:language xsi:type="language" code="x-sil-TAK"/>
    <dc:author>Lun, Ana</dc:author>
    <dc:description xml:lang="es">Perros</dc:description>
  </olac>
"""


def read(head):
    problems = []
    [text] = formats.loads(
        f"<interlinear-text>{head}{PHRASES}</interlinear-text>", problems=problems
    )
    assert problems == []
    return text


def summary(text):
    """All that is known of the sentences, but for what only FLEx needs."""

    def known(items):
        return [item for item in items if not item.type.startswith(("flex.", "flex@"))]

    def word(each):
        morphs = [(morph.form, known(morph.items)) for morph in each.morphs]
        items = sorted(known(each.items + each.local))
        return each.form, each.is_punctuation, each.layout, morphs, items

    return [(p.text, p.start, p.end, known(p.items), [*map(word, p.words)]) for p in text.phrases]


@pytest.fixture(scope="module")
def validate(real):
    """Check a document against the DTD in the model's description, with its two extensions."""
    page = real.parent / "specs/interlinear-xml.md"
    if not page.is_file():
        pytest.skip("the model's description is not beside the real data")
    declarations = re.findall(r"<!(?:ELEMENT|ATTLIST)[^>]*>", page.read_text(encoding="utf-8"))
    # The description requires a morph's type, but its roots have none, and none would fit them.
    dtd = etree.DTD(io.StringIO("\n".join(declarations).replace("#REQUIRED", "#IMPLIED")))

    def check(data):
        root = etree.fromstring(data)
        # It shows <olac> only by example.
        etree.strip_elements(root, "olac")
        dtd.assertValid(root)

    return check


def test_the_four_levels():
    text = read(ITEMS)
    first, second = text.phrases
    word = first.words[0]
    assert (text.title, text.items.get("n")) == ("Dogs", "Told twice, on one day.")
    assert text.media == {"video": Media("dogs.mov")}
    assert (first.text, first.translation) == ("Mitakse?", "Is it my dog?")
    assert (word.form, segmented(word), annotated(word)) == ("Mitakse", "mi-tak=se", "1SG-dog=Q")
    assert word.morphs[1].items.get("c") == "n"
    assert (len(first.items.of_type("g")), second.words, second.translation) == (
        2,
        [],
        "(laughter)",
    )


@pytest.mark.parametrize("doctype", ['SYSTEM "absent.dtd"', "[<!ELEMENT document ANY>]"])
def test_a_document_type_is_passed_over(doctype):
    body = f"<document><interlinear-text>{PHRASES}</interlinear-text></document>"
    assert len(formats.loads(f"<!DOCTYPE document {doctype}>{body}")[0].phrases) == 2


def test_olac_metadata_needs_no_declared_namespaces():
    text = read(OLAC)
    assert (text.title, text.items.get("au"), text.language) == ("Dogs", "Lun, Ana", "x-sil-TAK")
    root = etree.fromstring(formats.dumps(text, "bhb").encode())
    fields = [(etree.QName(each).localname, each.text) for each in root.find(".//olac")]
    assert fields == [
        ("title", "Dogs"),
        ("language", None),
        ("author", "Lun, Ana"),
        ("description", "Perros"),
    ]


def test_the_language_described_outranks_the_language_of_description():
    subject = '<dc:subject xsi:type="olac:language" olac:code="tak"/>'
    assert read(f"<olac><dc:language>English</dc:language>{subject}</olac>").language == "tak"


@pytest.mark.parametrize("head", [ITEMS, OLAC, ITEMS + OLAC])
def test_export_and_import_change_nothing(head):
    text, left_out = read(head), set()
    [back] = formats.loads(formats.dumps(text, "bhb", left_out))
    assert (summary(back), back.items, back.media) == (summary(text), text.items, text.media)
    assert (back.language, left_out) == (text.language, set())


def test_morph_types_stand_for_their_marks():
    root = etree.fromstring(formats.dumps(read(ITEMS), "bhb").encode())
    morphs = [(each.get("type"), each[0].text) for each in root.iter("morph")]
    assert morphs == [("prefix", "mi"), (None, "tak"), ("enclitic", "se")]


def test_languages_and_times_go_into_items():
    [text] = formats.loads("\\txn mi\n\\tln-es yo\n\\tln-en I\n\\t 1.000-2.500", "scription")
    written = formats.dumps(text, "bhb")
    items = [(i.get("type"), i.text) for i in etree.fromstring(written.encode()).find(".//phrase")]
    assert {("gls", "I"), ("gls[es]", "yo"), ("start", "1.0"), ("end", "2.5")} <= set(items)
    assert summary(formats.loads(written)[0]) == summary(text)


def test_the_sample_corpus_is_valid(sample, tmp_path, validate):
    texts = [text for language in Corpus(sample).values() for text in language.txt.simple()]
    for file in export_texts(texts, tmp_path / "out", "bhb", gloss=True).files:
        validate(file.read_bytes())
    validate(formats.dumps(read(ITEMS + OLAC), "bhb").encode())


@pytest.mark.parametrize(
    "pattern",
    [
        "flextext/apalai/*.flextext",
        "flextext/cofan/*.flextext",
        "flextext/kalamang/*.flextext",
        "flextext/tuwari/*.xml",
        "nena/alpha/*/*",
        "scription/nuuchahnulth/*.txt",
    ],
)
def test_real_texts_are_valid_and_come_back_through_a_corpus(real, tmp_path, validate, pattern):
    def through(name, files):
        corpus = Corpus(tmp_path / name, create=True)
        import_files(corpus, files)
        texts = [text for language in corpus.values() for text in language.txt.simple()]
        with corpus.reading():
            return texts, [summary(Reader(text.language).text(text)) for text in texts]

    texts, first = through("first", sorted(real.glob(pattern))[: 2 if "cofan" in pattern else 1])
    files, _ = export_texts(texts, tmp_path / "out", "bhb", folder=True)
    for file in files:
        validate(file.read_bytes())
    assert through("second", files)[1] == first
