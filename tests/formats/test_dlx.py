"""DLx in and out. The sample texts are model-written."""

import json
from copy import deepcopy

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from jsonschema import Draft7Validator
from referencing import Registry
from referencing.jsonschema import DRAFT7

from slfcorpus import Corpus
from slfcorpus.corpus.media import Media
from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.errors import FormatError, SlfError
from slfcorpus.formats import dlx, load
from slfcorpus.formats.importing import import_files
from slfcorpus.formats.source import Source
from slfcorpus.interlinear.extracting import Reader
from slfcorpus.interlinear.model import Item, Items, Morph, Phrase, Span, Text, Word, split_words
from slfcorpus.interlinear.storing import store_texts


def morpheme(form, gloss, **more):
    return {"type": "Morpheme", "transcription": {"default": form}, "gloss": gloss, **more}


def word(form, **more):
    return {"type": "Word", "transcription": {"default": form}, **more}


FULL = {
    "type": "Text",
    "title": {"eng": "The dogs", "spa": "Los perros"},
    "abbreviation": "P",
    "id": 7,
    "ti": "no title",
    "access": {"license": "CC0-1.0"},
    "languages": [{"abbreviation": "spa", "name": "Spanish"}],
    "utterances": [
        {
            "type": "Utterance",
            "key": "P.1",
            "metadata": "001",
            "startTime": 1.5,
            "endTime": 3.0,
            "transcript": {"default": "¡perros, dámelo!"},
            "transcription": {"default": "perros dámelo"},
            "translation": {"eng": "Dogs, give it to me!", "fra": "Chiens, donne-le-moi !"},
            "literal": {"eng": "dogs give me it"},
            "phonetic": "peros damelo",
            "speaker": {"abbreviation": "A"},
            "source": {"citationKey": "notebook", "locator": "4"},
            "tags": {"loud": True},
            "notes": [{"text": "Shouted."}, {"text": "Twice.", "source": {"abbreviation": "B"}}],
            "checked": None,
            "g": "[1]",
            "words": [
                word(
                    "perros",
                    key="P.1.1",
                    startTime=1.6,
                    endTime=2.0,
                    analysis={"default": "perro-s"},
                    gloss={"eng": "dog-PL"},
                    literal={"eng": "dogs"},
                    translation={"eng": "the dogs"},
                    phonemes=[{"phoneme": "p", "startTime": 1.6}],
                    pitch=[110, 95.5],
                    morphemes=[
                        morpheme("perro", "dog", key="P.1.1.1", lexicalItem=12),
                        morpheme("s", "PL", notes=[{"text": "débil", "language": "spa"}], x=""),
                    ],
                ),
                word(
                    "dámelo",
                    analysis={"default": "da=me=lo"},
                    gloss={"eng": "give=1SG=3SG"},
                    morphemes=[
                        morpheme("da", "give"),
                        morpheme("me", "1SG"),
                        morpheme("lo", "3SG"),
                    ],
                ),
            ],
        }
    ],
}


def read(value, problems=None):
    text = json.dumps(value, indent=1)
    return dlx.read(Source(text, "in.json", problems=[] if problems is None else problems))


def written(text, left_out=None):
    return json.loads(dlx.write(text, set() if left_out is None else left_out))


def only_word(value):
    [text] = read(value)
    assert read(written(text)) == [text]
    [found] = text.phrases[0].words
    return found


def items(*each):
    return Items(Item(*item) for item in each)


@pytest.fixture(scope="module")
def faults(real):
    """A function from a document to its violations of the Text schema."""
    files = sorted((real / "dlx/schemas").glob("*.yml"))
    schemas = {path.stem: yaml.safe_load(path.read_text(encoding="utf-8")) for path in files}
    resources = [(each["$id"], DRAFT7.create_resource(each)) for each in schemas.values()]
    validator = Draft7Validator(schemas["Text"], registry=Registry().with_resources(resources))
    return lambda document: [(e.json_path, e.message) for e in validator.iter_errors(document)]


def test_properties_become_the_shared_items():
    problems = []
    [text] = read(FULL, problems)
    [phrase] = text.phrases
    assert problems == []
    assert (text.title, text.language, text.language_name) == ("The dogs", "spa", "Spanish")
    assert (phrase.text, phrase.start, phrase.end) == ("¡perros, dámelo!", 1.5, 3.0)
    assert [w.is_punctuation for w in phrase.words] == [True, False, True, False, True]
    assert {type: phrase.items.get(type) for type in ("g", "sp", "meta", "cite", "trs", "txn")} == {
        "g": "Dogs, give it to me!",
        "sp": "A",
        "meta": "001",
        "cite": "notebook",
        "trs": None,
        "txn": None,
    }
    dogs, give = phrase.lexical_words
    assert dogs.morphs == [Morph("perro", items(("g", "dog"))), Morph("s", items(("g", "PL")))]
    assert (dogs.items, dogs.start, dogs.end, give.layout) == ([], 1.6, 2.0, "1=2=3")
    assert [dogs.local.get(type) for type in ("lit", "m1.key", "m2.n")] == [
        "dogs",
        "P.1.1.1",
        "débil",
    ]


def test_every_property_survives_a_corpus(tmp_path):
    [text] = read(FULL)
    assert written(text) == FULL
    (tmp_path / "in.json").write_text(json.dumps(FULL))

    corpus = Corpus(tmp_path / "corpus", create=True)
    import_files(corpus, [tmp_path / "in.json"])
    assert written(Reader(corpus["spa"]).text(corpus["spa"].txt["1"])) == FULL


def test_a_corrected_morph_changes_the_word_gloss():
    [text] = read(FULL)
    text.phrases[0].lexical_words[0].morphs[0].items = items(("g", "hound"))
    assert written(text)["utterances"][0]["words"][0]["gloss"] == {"eng": "hound-PL"}


@pytest.mark.parametrize(
    ("value", "shape"),
    [
        ([{"utterances": []}, {"utterances": [{"transcription": "a"}]}], [[], ["a"]]),
        ([{"transcription": "a b"}, {"transcript": {"default": "C."}}], [["a b", "C."]]),
        ({"transcription": {"default": "a b"}, "translation": {}}, [["a b"]]),
        (word("a"), [["a"]]),
        ([word("a"), word("b")], [["a b"]]),
    ],
)
def test_what_a_file_may_hold(value, shape):
    assert dlx.recognizes(Source(json.dumps(value)))
    assert [[phrase.text for phrase in text.phrases] for text in read(value)] == shape


@pytest.mark.parametrize("text", ["", '{"format": "slf"}', '[a b] c\n"words": x', "[1]"])
def test_other_files_are_not_recognized(text):
    assert not dlx.recognizes(Source(text))


@pytest.mark.parametrize(
    ("analysis", "gloss", "morphs", "forms", "layout"),
    [
        ("s<um>ulat", "<AV>write", [("sulat", "write"), ("um", "AV")], "sulat um", "1:1<2>1"),
        ("ge-sag-t", "PTCP-say-PTCP", [("sag", "say"), ("ge…t", "PTCP")], "ge…t sag", "1-2-1"),
        ("ge-sag-t", "??-say-??", [("sag", "say"), ("ge…t", "??")], "ge…t sag", "1-2-1"),
        ("su~sulat", "IPFV~write", [], "su sulat", "1~2"),
    ],
)
def test_boundaries_come_from_the_analysis(analysis, gloss, morphs, forms, layout):
    morphemes = [morpheme(*each) for each in morphs]
    found = only_word(word("x", analysis={"default": analysis}, gloss=gloss, morphemes=morphemes))
    assert [morph.form for morph in found.morphs] == forms.split()
    assert (found.layout, found.items) == (layout, [])


@pytest.mark.parametrize(("analysis", "gloss"), [("~", "~"), ("ca-sa", "house")])
def test_an_analysis_that_gives_no_morphs_is_kept(analysis, gloss):
    found = only_word(word("casa", analysis={"default": analysis}, gloss=gloss))
    assert (found.morphs, found.items) == ([], items(("analysis", analysis), ("g", gloss)))


def test_the_commonest_orthography_gives_the_forms():
    spellings = [{"IPA": "ʧiko", "Mod": "chico"}, {"Mod": "y"}, {"Mod": "la"}, {"IPA": "ʝo"}]
    [text] = read({"words": [{"transcription": each} for each in spellings]})
    assert text.phrases[0].text == "chico y la ʝo"
    assert text.phrases[0].words[0].items == items(("txn", "ʧiko", "IPA"))
    assert [w["transcription"] for w in written(text)["utterances"][0]["words"]] == spellings
    assert read(written(text)) == [text]


@pytest.mark.parametrize(
    ("transcript", "shown"), [("Sí, señor.", "sí, señor."), ("Pues no.", "sí señor")]
)
def test_a_transcript_that_differs_from_the_words_is_kept(transcript, shown):
    [text] = read({"transcript": {"default": transcript}, "words": [word("sí"), word("señor")]})
    assert (text.phrases[0].text, text.phrases[0].items) == (shown, items(("trs", transcript)))


def test_empty_forms_come_from_the_utterance_or_the_morphs():
    words = [word("", morphemes=[morpheme("v", "go"), morpheme("oy", "1SG")]), word("")]
    [text] = read([{"transcription": "boy [ice cream]", "words": words}, {"words": words[:1]}])
    assert [[w.form for w in p.words] for p in text.phrases] == [["boy", "ice cream"], ["voy"]]


def test_escaped_letters_are_composed():
    assert only_word(word("si\u0301")).form == "s\u00ed"


def test_a_wrong_shape_is_reported_by_path_and_line_and_kept():
    source = Source(
        '{"utterances": [\n{"transcription": {"default": "a"}},\n{"words": [\n'
        '{"transcription": {"default": "b"},\n"startTime": "soon"}]}]}',
        "in.json",
    )
    [text] = dlx.read(source)
    [problem] = source.problems
    assert str(problem).startswith("in.json:5: $.utterances[1].words[0].startTime should be a num")
    kept = written(text)["utterances"][1]["words"][0]
    assert kept["slfItems"] == [{"type": "dlx:startTime", "value": '"soon"'}]
    assert read(written(text)) == [text]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{\n"utterances": 3}', r"in.json:2: \$.utterances should be a list"),
        ('[{"utterances": []},\n\n4]', r"in.json:3: \$\[1\] should be a DLx Text"),
        ("[]", r"in.json:1: \$ should be a DLx Text, Utterance or Word"),
        ('{"words":\n[,]}', "in.json:2: not valid JSON"),
    ],
)
def test_what_cannot_be_read_is_refused(text, message):
    with pytest.raises(FormatError, match=message):
        dlx.read(Source(text, "in.json"))


def by_hand():
    rules = Punctuation(marks="ˈ")
    odd = items(("n", "x"), ("n", "x"), ("n", "y", "my notes"), ("key", "1"), ("words", "[NaN]"))
    timed = Word("b", [Morph("b", items(("c", "N"), ("g", "bee", "not a tag")))], guessed=True)
    return Text(
        [
            Phrase(),
            Phrase(split_words("aˈ (b).", rules), odd, [Span("em", "", 0, 1)], 0.0, 0.0),
            Phrase([timed], items(("sp", "A"), ("cite", "p. 4"), ("g", "one"), ("g", "two"))),
        ],
        items(("location", "upriver"), ("access", "open"), ("ty", "story"), ("au", "A", "es")),
        media={"audio": Media("a.wav")},
        punctuation=rules,
    )


def test_items_without_a_property_return_and_the_rest_is_named():
    text, left_out = by_hand(), set()
    [again] = read(written(text, left_out))
    assert sorted(again.items) == sorted(text.items)
    assert [sorted(p.items) for p in again.phrases] == [sorted(p.items) for p in text.phrases]
    assert again.phrases[1].words == text.phrases[1].words
    assert again.phrases[2].words[0].morphs == text.phrases[2].words[0].morphs
    assert left_out == {
        "links to media files",
        "marked stretches of text, such as emphasis",
        "times that DLx does not allow, such as an end at 0",
    }


def test_a_word_without_a_form_survives_a_corpus(deu):
    [text] = read({"words": [word("", gloss="what"), word("")]})
    [name] = store_texts(deu, [text])
    assert written(Reader(deu).text(deu.txt[name]))["utterances"] == written(text)["utterances"]


def test_texts_written_by_hand_validate(faults, deu):
    texts = [Text(), by_hand(), *read(FULL), Reader(deu).text(deu.txt["1"])]
    assert [faults(written(text)) for text in texts] == [[]] * 4
    assert faults({"utterances": [{"words": [{}]}]})


def test_real_files_return_equal_and_validate(real, faults):
    phrases = []
    for path in sorted((real / "dlx/nuuchahnulth").glob("*.json")):
        problems = []
        [text] = load(path, problems=problems)
        document = written(text)
        assert (problems, faults(document)) == ([], []), path.name
        assert read(document) == [text], path.name
        phrases += text.phrases
    assert len(phrases) == 947
    assert sum(len(word.morphs) for phrase in phrases for word in phrase.words) == 8601
    assert all(word.form for phrase in phrases for word in phrase.words)


@pytest.mark.parametrize(
    ("format", "folder"),
    [
        ("nena", "nena/alpha"),
        ("scription", "scription/old-latin"),
        ("scription", "scription/nuuchahnulth"),
    ],
)
def test_texts_from_other_formats_validate(real, faults, format, folder):
    paths = sorted(p for p in (real / folder).rglob("*") if p.suffix in (".nena", ".txt"))
    assert paths
    for path in paths[:4]:
        [text] = load(path, format)
        document = written(text)
        assert faults(document) == [], path.name
        [again] = read(document)
        forms = [[[w.form for w in p.lexical_words] for p in t.phrases] for t in (text, again)]
        assert all(before in ([], after) for before, after in zip(*forms, strict=True)), path.name


def places(value):
    if isinstance(value, dict | list):
        for name in value if isinstance(value, dict) else range(len(value)):
            yield value, name
            yield from places(value[name])


OWN_NAMES = ["", "n", "n.1", "orth", "slfItems", "slfLexicon", "language", "mainOrthography"]
NAMES = st.sampled_from(sorted({n for _, n in places(FULL) if isinstance(n, str)}) + OWN_NAMES)
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers(-1, 9) | st.text('aé-=~<>… ,[{"1', max_size=6) | NAMES,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(NAMES, inner, max_size=3),
    max_leaves=6,
)


@st.composite
def damaged(draw):
    document = deepcopy(FULL)
    for _ in range(draw(st.integers(1, 4))):
        spots = list(places(document))
        parent, name = spots[draw(st.integers(0, len(spots) - 1))]
        if draw(st.booleans()) and isinstance(parent, dict):
            name = draw(NAMES)
        parent[name] = draw(VALUES)
    return document


def exports(document):
    try:
        return [written(text) for text in read(document)]
    except SlfError:
        return []


@settings(max_examples=400)
@given(damaged() | VALUES)
def test_damaged_files_raise_only_our_errors_and_their_exports_are_read_cleanly(document):
    for export in exports(document):
        problems = []
        assert len(read(export, problems)[0].phrases) == len(export["utterances"])
        assert problems == []


@settings(max_examples=150)
@given(document=damaged())
def test_exports_of_damaged_files_validate(faults, document):
    assert [fault for export in exports(document) for fault in faults(export)] == []
