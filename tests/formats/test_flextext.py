"""The samples are model-written, in a made-up language."""

import contextlib
import re
from collections import Counter
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from slfcorpus import Corpus, FormatError, SlfError, formats
from slfcorpus.corpus.media import Media
from slfcorpus.formats.exporting import export_texts
from slfcorpus.formats.importing import import_files
from slfcorpus.interlinear.extracting import Reader
from slfcorpus.interlinear.leipzig import annotated, segmented
from slfcorpus.interlinear.storing import store_texts


def item(type, value, lang=None, more=""):
    lang = lang or ("tak" if type in ("txt", "punct", "cf") else "en")
    return f'<item type="{type}" lang="{lang}" {more}>{value}</item>'


def morph(form, gloss=None, type=None, more=""):
    items = item("txt", form) + (item("gls", gloss) if gloss else "") + more
    return f'<morph type="{type}">{items}</morph>' if type else f"<morph>{items}</morph>"


def word(form, *morphs, more=""):
    inside = f"<morphemes>{''.join(morphs)}</morphemes>" if morphs else ""
    return f'<word guid="w">{item("txt", form)}{inside}{more}</word>'


def mark(form):
    return f"<word>{item('punct', form)}</word>"


def phrase(*words, items="", attributes=""):
    return f"<phrase {attributes}>{items}<words>{''.join(words)}</words></phrase>"


def text(*phrases, more=""):
    paragraph = f"<paragraph><phrases>\n{chr(10).join(phrases)}</phrases></paragraph>"
    return f"<interlinear-text><paragraphs>{paragraph}</paragraphs>{more}</interlinear-text>"


def document(*texts):
    return f'<document version="2">{"".join(texts)}</document>'


def spaced(each):
    for sentence in each.phrases:
        for token, space in zip(sentence.words, sentence.spacing, strict=True):
            token.space_before = space
    return each.phrases


def read(*phrases, more="", faults=()):
    """Parse, check what was reported, and check that export and import change no phrase."""
    problems = []
    [first] = formats.loads(document(text(*phrases, more=more)), problems=problems)
    assert [(p.code.removeprefix("interlinear-"), p.line) for p in problems] == list(faults)
    assert all(p.remedy for p in problems)
    [second] = formats.loads(formats.dumps(first, "flextext"))
    assert spaced(second) == spaced(first)
    return first


def only(*words, faults=(), **parts):
    return read(phrase(*words, **parts), faults=faults).phrases[0]


def glossed(sentence):
    return [(segmented(each), annotated(each)) for each in sentence.lexical_words]


def exported(model, left_out=None):
    return ElementTree.fromstring(formats.dumps(model, "flextext", left_out).encode())


@pytest.mark.parametrize(
    ("form", "morphs", "expected"),
    [
        ("mitako", ["mi-,1,prefix", "tak,dog,stem", "-o,-PL,suffix"], ("mi-tak-o", "1-dog-PL")),
        ("atakse", ["a=,in=,proclitic", "tak,dog,root", "=se,=Q,"], ("a=tak=se", "in=dog=Q")),
        ("takse", ["tak,dog,root", "se,Q,enclitic"], ("tak=se", "dog=Q")),
        ("takse", ["tak,dog,root", "se,Q,clitic"], ("tak=se", "dog=Q")),
        ("takse", ["tak,dog,root", "=-se,=Q,enclitic"], ("tak=se", "dog=Q")),
        ("taklun", ["*tak,dog,bound root", "lun,house,stem"], ("tak-lun", "dog-house")),
        ("tatak", ["ta~,PL,prefix", "tak,dog,stem"], ("ta~tak", "PL~dog")),
        ("ták", ["tak,dog,stem", "~H~,VOC,suprafix"], ("tak~H", "dog~VOC")),
        ("Tumak", ["-um-,AV,infix", "tak,bark,stem"], ("t<um>ak", "<AV>bark")),
        ("tumako", ["tak,bark,", "-um-,AV,infix", "-o,PL,"], ("t<um>ak-o", "<AV>bark-PL")),
        ("tumak", ["tak,bark,", "&lt;um>,&lt;AV>,"], ("t<um>ak", "<AV>bark")),
        ("tumak", ["t,bark,", "-um-,AV,infix", "ak,bark,"], ("t<um>ak", "bark<AV>bark")),
        ("umo", ["-um-,LNK,infix", "-o,PL,suffix"], ("um-o", "LNK-PL")),
        ("tak", ["tak,-,stem", "-,-,suffix"], ("tak--", "---")),
    ],
)
def test_marks_and_morph_types_give_the_boundaries(form, morphs, expected):
    assert glossed(only(word(form, *(morph(*each.split(",")) for each in morphs)))) == [expected]


def test_a_morph_type_is_known_by_its_guid_in_any_language():
    guid = 'type="enclitique" guid="D7F713E1-E8CF-11D3-9764-00C04F186933"'
    sentence = only(word("takse", morph("tak"), f"<morph {guid}>{item('txt', 'se')}</morph>"))
    assert segmented(sentence.words[0]) == "tak=se"
    assert sentence.words[0].morphs[1].items.get("ty") == "enclitic"


def test_what_belongs_to_one_occurrence_stays_out_of_the_lexicon(tmp_path):
    def dog(number, homograph):
        items = item("txt", "tak") + item("hn", homograph) + item("gls", "dog")
        return word("tak", f'<morph guid="m{number}">{items}</morph>', more=item("note", number))

    model = read(phrase(dog("a", "1"), dog("b", "1"), dog("c", "2")))
    language = Corpus(tmp_path, create=True).add("tak")
    store_texts(language, [model])
    assert [token.stored for token in language.sentence("1.1")] == ["tak", "tak", "tak.1"]
    kept = exported(Reader(language).text(language.txt["1"]))
    assert [each.get("guid") for each in kept.iter("morph")] == ["ma", "mb", "mc"]
    [back] = formats.loads(formats.dumps(Reader(language).text(language.txt["1"]), "flextext"))
    assert [each.local.get("n") for each in back.phrases[0].words] == ["a", "b", "c"]


def test_a_variants_gloss_is_whole_and_is_taken_apart_again():
    model = read(phrase(word("tek", morph("tek", "dog", more=item("glsAppend", ".pl")))))
    [inflected] = model.phrases[0].words[0].morphs
    assert inflected.gloss == "dog.pl"
    assert [each.text for each in exported(model).find(".//morph")] == ["tek", "dog", ".pl", "tek"]
    inflected.items[0] = inflected.items[0]._replace(value="dogs")
    assert [each.text for each in exported(model).find(".//morph")] == ["tek", "dogs", "tek"]


def test_the_commonest_writing_system_is_the_baseline():
    both = word("tak", more=item("txt", "так", "tak-Cyrl") + item("gls", "perro", "es"))
    borrowed = f'<word guid="w">{item("txt", "radio", "es")}</word>'
    model = read(phrase(both, borrowed, word("mi"), items=item("txt", "так", "tak-Cyrl")))
    [sentence] = model.phrases
    assert (model.language, sentence.text) == ("tak", "tak radio mi")
    assert sentence.items.get("txn", "tak-Cyrl") == sentence.words[0].items.get("txn") == "так"
    languages = {
        each.get("lang"): each.get("vernacular") for each in exported(model).iter("language")
    }
    assert languages["tak"] == languages["tak-Cyrl"] == "true"


@pytest.mark.parametrize(
    ("tag", "language"),
    [("tak-Latn-PG-x-old", "tak"), ("qaa-Latn-x-tako-etic", "qaa-x-tako"), ("aux", "aux_")],
)
def test_the_language_is_that_of_the_writing_system(tmp_path, tag, language):
    file = tmp_path / "a.flextext"
    file.write_text(document(text(phrase(items=item("txt", "mi", tag)))))
    outcomes, _ = import_files(Corpus(tmp_path / "corpus", create=True), [file])
    assert outcomes[0].lang == language


@pytest.mark.parametrize(
    ("words", "line", "expected"),
    [
        ([mark("«"), word("mi"), mark(","), word("tak"), mark(". »")], "", "«|mi|,|tak|.|»"),
        ([], "Mi, tak!", "Mi|,|tak|!"),
        ([f"<word>{item('txt', 'Mi, tak!')}</word>"], "", "Mi|,|tak|!"),
        ([word("Mi"), word("tak")], "Mi, tak!", "Mi|,|tak|!"),
        ([word("Mi,"), word("tak!")], "Mi, tak!", "Mi|,|tak|!"),
        ([word("ta?", morph("ta?"))], "", "ta?"),
        ([word("ta?"), mark(".")], "", "ta?|."),
        ([word("mi tak")], "", "mi tak"),
        ([mark("…")], "", "…"),
        (["<word/>"], "", ""),
    ],
)
def test_words_and_punctuation_as_each_program_writes_them(words, line, expected):
    sentence = only(*words, items=item("txt", line))
    assert "|".join(each.form for each in sentence.words) == expected


def test_punctuation_may_be_in_several_writing_systems():
    model = read(
        phrase(word("mi"), f"<word>{item('punct', '؟', 'tak-Arab')}{item('punct', '?')}</word>")
    )
    assert model.phrases[0].text == "mi?"
    assert [each.text for each in exported(model).iterfind(".//*[@type='punct']")] == ["?", "؟"]


def test_the_phrases_own_text_gives_the_spacing():
    assert only(word("mi"), word("tak"), mark("!"), items=item("txt", "mitak !")).text == "mitak !"


def test_a_text_that_differs_from_its_words_is_kept_beside_them():
    sentence = only(word("mi"), items=item("txt", "mi tak"), faults=[("baseline", 2)])
    assert (sentence.text, sentence.items.get("flex.txt")) == ("mi", "mi tak")


def test_missing_forms_are_made_good_or_reported():
    gloss = f"<morph>{item('gls', 'dog')}</morph>"
    joined = f"<word><morphemes>{morph('tak')}{morph('-o')}</morphemes></word>"
    lemma = f"<morph>{item('cf', '-o')}</morph>"
    assert only(joined, word("tak", gloss)).text == "tako tak"
    sentence = only(word("tako", gloss, lemma), faults=[("form", 2)])
    assert segmented(sentence.words[0]) == "***-o"
    assert only(f"<word>{item('gls', 'dog')}</word>", faults=[("form", 2)]).text == "***"


def test_levels_and_their_wrappers_may_be_missing():
    line = item("txt", "mi tak")
    inner = f"<phrase><word>tako{morph('tak')}{morph('-o')}</word></phrase>"
    content = f"<paragraph>{inner}</paragraph><paragraph>{line}</paragraph><phrase>{line}</phrase>"
    [model] = formats.loads(f'<interlinear-text xmlns="urn:a">{content}</interlinear-text>')
    assert [each.text for each in model.phrases] == ["tako", "mi tak", "mi tak"]
    assert segmented(model.phrases[0].words[0]) == "tak-o"


@pytest.mark.parametrize(
    ("begin", "end", "expected", "faults"),
    [
        ("1500", "2750", (1.5, 2.75), []),
        ("1500.0", "2750.0", (1.5, 2.75), []),
        ("1.5", "2.75", (1.5, 2.75), [("seconds", 2)]),
        ("00:01:01.500", "01:02.750", (61.5, 62.75), []),
        ("", "", (None, None), []),
        ("soon", "2750", (None, 2.75), [("time", 2)]),
        ("2750", "1500", (2.75, None), [("time", 2)]),
    ],
)
def test_offsets(begin, end, expected, faults):
    attributes = f'begin-time-offset="{begin}" end-time-offset="{end}" media-file="m"'
    files = '<media-files><media guid="m" location=""/></media-files>'
    [sentence] = read(phrase(word("mi"), attributes=attributes), more=files, faults=faults).phrases
    assert (sentence.start, sentence.end) == expected


@pytest.mark.parametrize(
    ("location", "kind", "expected"),
    [
        ("C:\\Users\\Ana\\a b.wav", "audio", Media("in/a b.wav")),
        ("file:///C:/Users/Ana/a%20b.wav#t=1.5,9", "audio", Media("in/a b.wav", 1.5, 9)),
        ("file:///C:/Users/Ana/gone.MP4", "video", Media("C:/Users/Ana/gone.MP4")),
        ("file:///home/ana/gone.wav", "audio", Media("/home/ana/gone.wav")),
    ],
)
def test_a_recording_beside_the_file_is_preferred(tmp_path, location, kind, expected):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/a b.wav").touch()
    files = f'<media-files><media guid="m" location="{location}"/></media-files>'
    (tmp_path / "in/a.flextext").write_text(document(text(phrase(word("mi")), more=files)))
    corpus = Corpus(tmp_path / "corpus", create=True)
    import_files(corpus, [tmp_path / "in/a.flextext"])
    assert corpus["tak"].txt["1"].media(kind) == expected
    [file], _ = export_texts([corpus["tak"].txt["1"]], tmp_path / "b.flextext", "flextext")
    assert [each.get("guid") for each in ElementTree.parse(file).iter("media")] == ["m"]
    assert formats.load(file)[0].media == {kind: expected}


def test_runs_guesses_milestones_and_objects_come_back():
    runs = '\n  <run lang="en">the </run>\n  <run lang="tak" style="Emphasis">tak</run>\n'
    guess = word("tak", morph("tak"), more=item("gls", "dog", more='analysisStatus="guess"'))
    guess = guess.replace("<morphemes>", '<morphemes analysisStatus="guess">')
    items = item("gls", runs) + item("note", "a", more='groupid="1"') + item("c", "custom")
    objects = f'<objects><object guid="o" type="Person">{item("name", "Ana")}</object></objects>'
    sentence = phrase('<scrMilestone chapter="1" verse="2"/>', guess, items=items)
    model = read(sentence, more=objects, faults=[("guess", 5)])
    assert (model.phrases[0].translation, model.phrases[0].items.get("n")) == ("the tak", "a")
    root = exported(model)
    assert [each.tag for each in root[0]] == ["objects", "paragraphs", "languages"]
    assert [each.tag for each in root.find(".//words")] == ["scrMilestone", "word"]
    assert len(root.findall(".//*[@analysisStatus='guess']")) == len(root.findall(".//run")) == 2
    assert root.findtext(".//item[@groupid='1']") == "a"
    model.phrases[0].items[0] = model.phrases[0].items[0]._replace(value="the dog")
    assert exported(model).findtext(".//phrase/item[@type='gls']") == "the dog"


def test_an_unknown_element_is_reported_once_and_kept():
    problems = []
    content = document(text(phrase(word("mi")), "<phrse>tak</phrse>", "<phrse/>", phrase()))
    [model] = formats.loads(content, problems=problems)
    [problem] = problems
    assert (problem.line, "<phrse>" in problem.message, "1 more" in problem.message) == (3, 1, 1)
    assert exported(model).findtext(".//phrases/phrse") == "tak"


def test_texts_are_grouped_by_language():
    other = text(phrase(items=item("txt", "hola", "es")))
    problems = []
    content = document(text(phrase(word("mi"))), other, "<interlinear-text/>")
    group, single = formats.loads(content, problems=problems)
    assert (group.language, len(group.children), single.language) == ("tak", 2, "es")
    assert [problem.code for problem in problems] == ["interlinear-empty"]
    assert len(exported(group)) == 2


@pytest.mark.parametrize(
    ("content", "message", "line"),
    [
        ("<document>\n<interlinear-text>\n</document>", "not well-formed", 3),
        ("\n<lift/>", "holds no <interlinear-text>", 2),
        ('<!DOCTYPE d [<!ENTITY e SYSTEM "a.txt">]><document>&e;</document>', "entities", 1),
    ],
)
def test_a_file_that_cannot_be_read_is_refused_with_its_line(content, message, line):
    with pytest.raises(FormatError, match=message) as raised:
        formats.loads(content, "flextext")
    assert (raised.value.line, bool(raised.value.remedy)) == (line, True)


def test_another_formats_text_gets_what_flex_needs():
    source = "\\sp AB\n\\txn mitako tumak.\n\\m mi=tak-o t<um>ak\n\\gl 1=dog-PL <AV>bark\n"
    [model] = formats.loads(source + "\\tln My dogs bark.\n\\t 1.000-2.500", "scription")
    model.media["pdf"], left_out = Media("a.pdf"), set()
    root = exported(model, left_out)
    assert left_out == {"pdf"}
    assert all(each.get("lang") for each in root.iter("item"))
    assert root.find(".//phrase").get("media-file") == root.find(".//media").get("guid")
    assert [each[0].text for each in root.iter("morph")] == ["mi=", "tak", "-o", "tak", "um"]
    [back] = formats.loads(formats.dumps(model, "flextext"))[0].phrases
    assert glossed(back) == glossed(model.phrases[0])
    assert (back.start, back.end, back.items.get("sp")) == (1, 2.5, "AB")


def models(corpus):
    with corpus.reading():
        return [Reader(each).text(t) for each in corpus.values() for t in each.txt.simple()]


def imported(path, files):
    corpus = Corpus(path, create=True)
    _, problems = import_files(corpus, files)
    return corpus, problems


def export(corpus, folder):
    texts = [each for language in corpus.values() for each in language.txt.simple()]
    return export_texts(texts, folder, "flextext", folder=True)


def tally(files):
    """Every item and attribute, but for runs of spaces and the language of a number."""
    found = Counter()
    contents = (re.sub(rb"<\?slf (<item.*?)\?>", rb"\1", file.read_bytes()) for file in files)
    for element in (each for xml in contents for each in ElementTree.fromstring(xml).iter()):
        type, value = element.get("type"), " ".join((element.text or "").split())
        if element.tag == "item" and value:
            found[type, value, type in ("hn", "segnum") or element.get("lang")] += 1
        elif element.tag not in ("item", "document"):
            found.update(pair for pair in element.attrib.items() if pair[1])
    return found


REAL = {
    "apalai/apalai.flextext": (2, 61, 311, 533),
    "kalamang/glosses.flextext": (1, 108, 459, 667),
    "tuwari/tuwariInterlinear.xml": (9, 15, 107, 212),
    "cofan/Kuke chiste.flextext": (1, 239, 1007, 1763),
    # The file has no words: these are split from the text of its phrases.
    "cofan/Kunsi.elan-export.flextext": (1, 150, 588, 0),
}


@pytest.mark.parametrize("name", REAL)
def test_a_real_file_goes_through_a_corpus_whole(real, tmp_path, name):
    file = real / "flextext" / name
    corpus, problems = imported(tmp_path / "first", [file])
    first = models(corpus)
    sentences = [each for model in first for each in model.phrases]
    words = [each for sentence in sentences for each in sentence.lexical_words]
    assert (len(first), len(sentences), len(words), sum(len(w.morphs) for w in words)) == REAL[name]
    assert problems == []

    files, left_out = export(corpus, tmp_path / "out")
    assert left_out <= {"the grouping of texts"}
    assert tally([file]) - tally(files) == Counter()
    second = models(imported(tmp_path / "second", files)[0])
    assert [each.phrases for each in second] == [each.phrases for each in first]


@pytest.mark.parametrize(
    ("name", "sentence", "position", "expected"),
    [
        ("apalai", 1, 3, ("toytose", "t-o-yto-se", "PST.CPL-Sa-go-PST.CPL")),
        ("apalai", 7, 5, ("ehmatao", "ehma=tao", "fork=on large place")),
        ("kalamang", 0, 0, ("Kara", "ka=at=a", "2SG=OBJ=FOC")),
        ("kalamang", 2, 3, ("daruar", "daruar", "pull out.pl")),
        ("kalamang", 4, 2, ("don konkonin", "don konkon=nin", "anything=NEG")),
        ("tuwari", 0, 2, ("nahamwelo", "naham-we-lo", "Naham-MASC.SING-COMITATIVE")),
        ("Kuke", 3, 7, ("an'jeña", "an-'je=ña", "eat-IMPV=VER")),
        ("Kunsi", 3, 1, ("sûya", None, None)),
    ],
)
def test_real_words(real, name, sentence, position, expected):
    [model] = formats.load(real / "flextext" / next(each for each in REAL if name in each))
    found = [p for each in model.walk() for p in each.phrases][sentence].lexical_words[position]
    assert (found.form, segmented(found), annotated(found)) == expected


def test_real_times_speakers_and_translations(real):
    [model] = formats.load(real / "flextext/cofan/Kuke chiste.flextext")
    sentence = model.phrases[8]
    assert (sentence.start, sentence.end, sentence.text) == (31.535, 31.815, "jûn")
    assert [sentence.items.get(*key) for key in [("sp",), ("g", "es"), ("ref",)]] == [
        "Jorge Mendua",
        "si",
        "9",
    ]


@pytest.mark.parametrize("format", ["flextext", "bhb"])
@pytest.mark.parametrize("pattern", ["nena/alpha/*/*", "scription/nuuchahnulth/*.txt"])
def test_real_texts_of_other_formats_come_back(real, pattern, format):
    def summary(each):
        return [(p.text, glossed(p), p.translation, p.start) for p in each.phrases]

    files = sorted(real.glob(pattern))[:3]
    assert files
    for file in files:
        [model] = formats.load(file)
        [back] = formats.loads(formats.dumps(model, format))
        assert summary(back) == summary(model)


TAGS = "paragraphs paragraph phrases phrase words word morphemes morph item run media-files media"
TYPES = "txt txt txt punct gls cf glsAppend morph-layout morph-type start end flex.xml media infix"
VALUES = st.sampled_from(
    ["", "a", "-a", "a b", "a,", "=", "&lt;a>", "1:9&lt;2>1", "1.5", "_", "\\"]
)
ATTRIBUTES = st.dictionaries(
    st.sampled_from(["lang", "guid", "location", "begin-time-offset", "end-time-offset"]), VALUES
).map(lambda pairs: "".join(f' {name}="{value}"' for name, value in pairs.items()))
ITEMS = st.builds(item, st.sampled_from(TYPES.split()), VALUES, st.sampled_from([None, "es"]))


def wrapped(tags, inside):
    return st.builds(
        lambda tag, attributes, content: f"<{tag}{attributes}>{''.join(content)}</{tag}>",
        st.sampled_from(tags.split()),
        ATTRIBUTES,
        st.lists(inside, min_size=1, max_size=3),
    )


ANY = st.recursive(ITEMS | VALUES, lambda inside: wrapped(TAGS, inside), max_leaves=3)
PHRASES = wrapped("phrase", wrapped("word", wrapped("morph", ITEMS) | ITEMS | ANY) | ITEMS) | ANY


@settings(max_examples=60)
@given(st.lists(PHRASES, max_size=3), st.sampled_from(["flextext", "bhb"]), st.integers(0, 3000))
def test_any_input_gives_a_result_or_our_own_error(tmp_path_factory, phrases, format, cut):
    content = document(text(*phrases))
    with contextlib.suppress(SlfError):
        formats.loads(content[:cut] + content[cut + 7 :], format)
    [model] = formats.loads(content, format)
    language = Corpus(tmp_path_factory.mktemp("any"), create=True).add("tak")
    store_texts(language, [model])
    stored = Reader(language).text(language.txt["1"])
    [back] = formats.loads(formats.dumps(stored, format))
    assert [each.text for each in back.phrases] == [each.text for each in model.phrases]


@pytest.mark.parametrize("format", ["flextext", "bhb"])
def test_the_gloss_of_one_occurrence_does_not_become_an_analysis(format):
    lines = "\\txn taka okay mina\n\\m ta-ka ~ mi-na\n\\gl go-PST ~ house\n"
    [original] = formats.loads(lines, "scription")
    written = formats.dumps(original, format)
    [again] = formats.loads(written)
    glosses = [(word.items.get("g"), word.local.get("g")) for word in again.phrases[0].words]
    assert glosses == [(None, None), (None, "~"), (None, "house")]
    shown = [e.text for e in ElementTree.fromstring(written).iterfind(".//word/item[@type='gls']")]
    assert shown == (["go-PST", "house"] if format == "flextext" else ["house"])


def test_an_empty_paragraph_is_written_as_the_schema_requires():
    content = text(phrase(word("taka"))).replace(
        "</paragraphs>", '<paragraph guid="p"/></paragraphs>'
    )
    [read] = formats.loads(f"<document>{content}</document>")
    root = ElementTree.fromstring(formats.dumps(read, "flextext"))
    assert [[child.tag for child in each] for each in root.iter("paragraph")] == [["phrases"]] * 2


@pytest.mark.parametrize("category", ["&lt;Not Sure>", "&lt;Pas sûr>", "Attaches to any category"])
def test_what_flex_writes_for_no_category_is_no_category(category):
    model = read(phrase(word("tak", morph("tak", "dog", more=item("msa", category)))))
    assert model.phrases[0].words[0].morphs[0].items.get("c") is None
    assert exported(model).findtext(".//item[@type='msa']") == category.replace("&lt;", "<")


@pytest.mark.parametrize(("named", "faults"), [("bbb", []), ("bba", [("recordings", 4)])])
def test_the_recording_is_the_one_that_the_phrases_name(named, faults):
    files = "".join(f'<media guid="{each}" location="{each}.wav"/>' for each in "ab")
    timed = 'begin-time-offset="0" end-time-offset="900" media-file="{}"'
    phrases = [phrase(word("mi"), attributes=timed.format(each)) for each in named]
    model = read(*phrases, more=f"<media-files>{files}</media-files>", faults=faults)
    assert model.media == {"audio": Media("b.wav")}


def test_a_reference_label_is_the_reference_of_a_phrase_without_a_number():
    assert only(word("mi"), items=item("reference-label", "G.001")).items.get("ref") == "G.001"
