"""The roles of ELAN tiers in the layouts that projects use. The texts here are model-written."""

import re
import shlex
from xml.etree import ElementTree

import pytest

from slfcorpus import formats
from slfcorpus.formats import eaf as elan
from slfcorpus.formats.source import Source
from slfcorpus.interlinear.leipzig import gloss_line, segmented
from slfcorpus.interlinear.model import Item
from tests.formats.test_eaf import PARTS, WITHIN, content, eaf, read, tier

SAID = ["bolu tamiki nera", "sepa kuvoti lam", "nera bolu dashiki", "lam sepa tamiti"]
CUT = ["bolu tami-ki nera", "sepa kuvo-ti lam", "nera bolu dashi-ki", "lam sepa tami-ti"]
GLOSSED = ["goat drink-PRS water", "child see-PST house", "water goat carry-PRS"]
GLOSSED += ["house child drink-PST"]
ENGLISH = ["The goat drinks water.", "The child saw a house.", "The water carried the goat."]
ENGLISH += ["A child drank in the house."]
SPANISH = ["La cabra bebe agua.", "El niño vio una casa.", "El agua llevó la cabra."]
SPANISH += ["Un niño bebió en la casa."]
RUSSIAN = ["Коза пьёт из реки.", "Он увидел дом и ушёл.", "Она не плывёт.", "Он пил в доме."]
INDONESIAN = ["Kambing itu minum.", "Dia melihat rumah.", "Air yang deras.", "Anak di rumah ini."]
UNKNOWN = ["Mbuzi anakunywa maji.", "Mtoto aliona nyumba.", "Maji yalibeba.", "Mtoto alikunywa."]
CODES = "codes"


def at(values, first=0, step=2):
    return [(first + step * n, first + step * n + 1.5, value) for n, value in enumerate(values)]


def within(lines, first=0):
    """Each line's words, sharing the time that `at` gives the line."""
    return [
        (start + n * 1.5 / len(words), start + (n + 1) * 1.5 / len(words), word)
        for start, _, words in at(split(lines), first)
        for n, word in enumerate(words)
    ]


def split(lines):
    return [line.split() for line in lines]


def flat(lines):
    return " ".join(lines).split()


def pieces(lines):
    return [re.findall(r"-?[^-]+", word) for word in flat(lines)]


def document(*tiers):
    """A document in which the type `codes` has a controlled vocabulary."""
    return eaf(*tiers).replace(f'ID="{CODES}"', f'ID="{CODES}" CONTROLLED_VOCABULARY_REF="c"')


def speaker(name, first, *below, root="tx@{}"):
    top = root.format(name)
    own = [tier(each.format(name), rows, top) for each, rows in below]
    return [tier(top, at(SAID, first)), *own]


TX = tier("tx", at(SAID))
WORDS = tier("words", split(SAID), "tx", PARTS)
SEGMENTED = tier("words", split(CUT), "tx", PARTS)
MORPHS = tier("mb", pieces(CUT), "words", PARTS)
GLOSSES = [each for word in pieces(GLOSSED) for each in word]
SIGNS = ["GOAT DRINK WATER", "CHILD SEE HOUSE", "WATER GOAT CARRY", "HOUSE CHILD DRINK"]
JOINED = [(0, 3.5, " ".join(SAID[:2])), (4, 7.5, " ".join(SAID[2:]))]

# Each layout: its tiers, the roles that they must get, and the number of sentences.
LAYOUTS = {
    "judgements": ([TX, tier("Judgment", ["*", "", "?", "#"], "tx")], "Judgment=x.judgement", 4),
    "tiers about the translation": (
        [
            TX,
            tier("Translation", ENGLISH, "tx"),
            tier("Translator", ["Speaker One"] * 4, "tx"),
            tier("Translation status", ["checked", "draft"] * 2, "tx"),
        ],
        "Translation=tln Translator=x.Translator 'Translation status=x.Translation_status'",
        4,
    ),
    "an independent line of morphs": (
        [TX, tier("segmentation", at(CUT)), tier("gloss", at(GLOSSED))],
        "tx=txn segmentation=m gloss=gl",
        4,
    ),
    "a copied tier": (
        [*speaker("A", 0, ("ft@{}", ENGLISH)), tier("tx@A-cp", at(SAID))],
        "tx@A=txn ft@A=tln",
        4,
    ),
    "context beside a translation": (
        [TX, tier("Context", ENGLISH, "tx"), tier("Traducción", SPANISH, "tx")],
        "Context=x.Context",
        4,
    ),
    "coding with dependents": (
        [
            tier("A-qaa", at(SAID), PARTICIPANT="A"),
            tier("A-task", [(0, 3.6, "COOK"), (3.9, 7.6, "REST")], type=CODES, PARTICIPANT="A"),
            tier(
                "A-posture", [(0.1, 0.9, "SIT"), (4.1, 5, "UP")], "A-task", WITHIN, PARTICIPANT="A"
            ),
        ],
        "A-qaa=txn A-task=x.task A-posture=x.posture",
        4,
    ),
    "coding without a vocabulary": (
        [
            tier("A", at(SAID), PARTICIPANT="A"),
            tier("task", within(["stir rest"] * 4), type="task", PARTICIPANT="A"),
            tier("hand", ["left", "right"] * 4, "task"),
        ],
        "A=txn task=x.task hand=x.hand",
        4,
    ),
    "child language": (
        [
            tier("code_num", [(0, 20, "1"), (60, 80, "2")]),
            tier("on_off", [(0, 20, "0_20000"), (60, 80, "60000_80000")]),
            tier("CHI", at(["0."] * 4), PARTICIPANT="CHI"),
            tier("vcm@CHI", [*"CNCC"], "CHI", type=CODES),
            tier("lex@CHI", [*"W0W0"], "CHI"),
            tier("FA1", at(SAID, 10), PARTICIPANT="FA1"),
            tier("xds@FA1", [*"CCAC"], "FA1", type=CODES),
        ],
        "CHI=txn vcm@CHI=x.vcm lex@CHI=x.lex FA1=txn xds@FA1=x.xds on_off=x.on_off",
        8,
    ),
    "a preposition in a name": (
        [TX, tier("frase en Español", SPANISH, "tx"), tier("notas de campo", ["ruido"], "tx")],
        "'frase en Español=tln-es' 'notas de campo=n'",
        4,
    ),
    "translations in another order": (
        speaker("A", 0, ("fn@{}", SPANISH), ("fe@{}", ENGLISH))
        + speaker("B", 10, ("fe@{}", ENGLISH), ("fn@{}", SPANISH))
        + speaker("C", 20, ("fn@{}", ["Sí."])),
        "fn@A=tln-es fn@B=tln-es fn@C=tln-es fe@A=tln-en fe@B=tln-en",
        12,
    ),
    "a speaker whose translation repeats the speech": (
        speaker("A", 0, ("{}-rnd", SPANISH), root="{}-qaa")
        + speaker("GL", 10, ("{}-rnd", SPANISH), root="{}-qaa")
        + speaker("C", 20, ("{}-rnd", SAID), root="{}-qaa"),
        "A-rnd=tln GL-rnd=tln C-rnd=tln",
        12,
    ),
    "speakers with the type of translations": (
        [
            TX,
            tier("translation", ENGLISH[:1], "tx", type="translation"),
            tier("Speaker Code", ["AB", "CD"] * 2, "tx", type="translation"),
        ],
        "translation=tln 'Speaker Code=sp'",
        4,
    ),
    "an independent tier of speakers": (
        [tier("Hablante", at(["Ana", "Luz"] * 2)), tier("Texto", at(SAID))],
        "Hablante=sp Texto=txn",
        4,
    ),
    "tiers called speaker": (
        [tier("Speaker 1", at(SAID)), tier("Speaker 2", at(["ee"] * 4, 10))],
        "'Speaker 1=txn' 'Speaker 2=txn'",
        8,
    ),
    "glosses called morphs": (
        [TX, SEGMENTED, tier("mb", pieces(GLOSSED), "words", PARTS)],
        "mb=gl",
        4,
    ),
    "tags called morphs": (
        [
            TX,
            WORDS,
            tier("pos", [*"NVN"] * 4, "words", PARTS),
            tier("morph", [["Sg+Nom", "Sg+Acc"], "Prs+Sg3", "Sg+Acc"] * 4, "pos", PARTS),
        ],
        "pos=pos morph=w.morph",
        4,
    ),
    "bare morphs": (
        [
            tier("text", at(["bolu=n tami-ki nera.", "sepan kuvoti lam"])),
            tier("morph", split(["bolu n tami ki nera", "sepa n kuvo ti Ø lam"]), "text", PARTS),
            tier("gloss", flat(["goat DEF drink PRS water child DEF see PST 3 house"]), "morph"),
        ],
        "morph=m gloss=gl",
        2,
    ),
    "bare morphs without a name": (
        [
            tier("text", at(CUT)),
            tier("units", [re.split("[ -]", line) for line in CUT], "text", PARTS),
            tier("gloss", re.split("[ -]", " ".join(GLOSSED)), "units"),
        ],
        "units=m gloss=gl",
        4,
    ),
    "two segmentations": (
        [
            tier("Unit", at(SAID), type="text"),
            tier("Words", split(SAID), "Unit", PARTS),
            tier("Gloss", flat(GLOSSED), "Words"),
            tier("Sentence", JOINED, type="text"),
            tier("Free", [" ".join(ENGLISH[:2]), " ".join(ENGLISH[2:])], "Sentence"),
        ],
        "Sentence=txn Unit=x.Unit Words=w Gloss=gl Free=tln",
        2,
    ),
    "turns beside translated sentences": (
        [tier("turn", JOINED), tier("clause", at(SAID)), tier("ft", ENGLISH, "clause")],
        "clause=txn turn=x.turn ft=tln",
        4,
    ),
    "a header record": (
        [
            tier("ref@A", at(["g-001", "g-002", "g-003", "g-004"])),
            tier("tx@A", SAID, "ref@A"),
            tier("ref@unknown", [(0, 0.01, "goat")]),
            tier("status@unknown", ["first draft"], "ref@unknown"),
            tier("place@unknown", ["Upper Village"], "ref@unknown"),
        ],
        "status@unknown=x.status place@unknown=x.place",
        4,
    ),
    "a speaker who is only translated": (
        [
            tier("ref@A", at(["g-001", "g-002", "g-003", "g-004"])),
            tier("tx@A", SAID, "ref@A"),
            tier("ft@A", ENGLISH, "ref@A"),
            tier("ref@B", [(9, 10, "g-005")]),
            tier("ft@B", ["Is that so?"], "ref@B"),
        ],
        "ft@B=tln",
        5,
    ),
    "glosses under a second word tier": (
        [TX, WORDS, tier("units", split(CUT), "tx", PARTS), tier("gloss", flat(GLOSSED), "units")],
        "units=w gloss=gl words=x.words",
        4,
    ),
    "a word's translation beside its glosses": (
        [
            TX,
            WORDS,
            tier("word translation", ["a goat", "it is drinking", "some water"] * 4, "words"),
            tier("morpheme break", flat(CUT), "words"),
            tier("morpheme gloss", flat(GLOSSED), "words"),
        ],
        "'word translation=wlt' 'morpheme break=m' 'morpheme gloss=gl'",
        4,
    ),
    "one type for all": (
        [TX, tier("pos", GLOSSED, "tx", PARTS, "pos"), tier("en", ENGLISH, "tx", PARTS, "pos")],
        "pos=gl en=tln-en",
        4,
    ),
    "lines with the type of translations": (
        [
            TX,
            *(tier(n, v, "tx", type="translation") for n, v in (("2", CUT), ("3", GLOSSED))),
            tier("4", ENGLISH, "tx", type="translation"),
        ],
        "2=m 3=gl 4=tln",
        4,
    ),
    "a line of categories": ([TX, tier("ps", ["n v-TAM n"] * 4, "tx")], "ps=pos", 4),
    "a translation called text": (
        [
            tier("ref", at(["1", "2", "3", "4"])),
            tier("English text", ENGLISH, "ref"),
            tier("Qaa", SAID, "ref"),
        ],
        "Qaa=txn 'English text=tln-en'",
        4,
    ),
    "an unnamed Spanish translation first": (
        [tier("uno", at(SPANISH)), tier("dos", at(SAID))],
        "uno=tln dos=txn",
        4,
    ),
    "Toolbox with a national language": (
        [
            *(TX, WORDS, MORPHS),
            *(tier(name, GLOSSES, "mb") for name in ("gn", "ge")),
            *(tier("fn", INDONESIAN, "tx"), tier("ft", ENGLISH, "tx")),
        ],
        "ge=gl gn=gl-id fn=tln-id ft=tln-en",
        4,
    ),
    "Russian names": (
        [
            tier("Расшифровка", at(SAID)),
            tier("Слова", split(SAID), "Расшифровка", PARTS),
            tier("Часть речи", ["сущ", "гл", "сущ"] * 4, "Слова"),
            tier("Глоссы", flat(GLOSSED), "Слова"),
            tier("Перевод на русском", RUSSIAN, "Расшифровка"),
        ],
        "Слова=w 'Часть речи=pos' Глоссы=gl 'Перевод на русском=tln-ru'",
        4,
    ),
    "Indonesian names": (
        [
            TX,
            tier("Kata", split(SAID), "tx", PARTS),
            tier("Kelas kata", ["kb", "kk", "kb"] * 4, "Kata"),
            tier("Terjemahan bebas", INDONESIAN, "tx"),
            tier("Terjemahan Inggris", ENGLISH, "tx"),
        ],
        "Kata=w 'Kelas kata=pos' 'Terjemahan bebas=tln' 'Terjemahan Inggris=tln-en'",
        4,
    ),
    "a translator as participant": (
        [tier("A", at(SAID), PARTICIPANT="A"), tier("tr", at(ENGLISH), PARTICIPANT="B")],
        "A=txn tr=tln",
        4,
    ),
    "an interviewer who speaks English": (
        [tier("A", at(SAID)), tier("B", at(ENGLISH, 10))],
        "A=txn B=txn",
        8,
    ),
    "a translation of whole passages": (
        [*speaker("A", 0, ("ft@{}", ENGLISH)), tier("Mft@A", [(0, 7.5, " ".join(ENGLISH))])],
        "ft@A=tln Mft@A=x.Mft",
        4,
    ),
    "Chinese beside English": (
        [
            TX,
            tier("中文", ["山羊正在喝水", "孩子看见房子", "水冲走了山羊"], "tx"),
            tier("英文", ENGLISH, "tx"),
        ],
        "中文=tln-zh 英文=tln-en",
        4,
    ),
    "a second orthography": ([TX, tier("old", SAID, "tx")], "tx=txn old=x.old", 4),
    "syllables": (
        [TX, tier("beats", within(["bo lu ta mi ki"] * 3 + ["a b c d e f g"]))],
        "tx=txn",
        4,
    ),
}


def roles_of(problems):
    said = problems[0].message.removeprefix("tiers read as ")
    return {each.strip('"') for each in said.split(", ")}


def warnings(problems):
    return [each for each in problems if each.severity != "note"]


def words(phrase):
    return [(w.form, segmented(w) or w.form, gloss_line(w)) for w in phrase.lexical_words]


def text_of(layout):
    return read(document(*LAYOUTS[layout][0]))[0]


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("order", [1, -1])
def test_roles_rest_on_content_and_need_no_warning(layout, order):
    tiers, roles, sentences = LAYOUTS[layout]
    xml = ElementTree.fromstring(document(*tiers))
    xml[2 : 2 + len(tiers)] = xml[2 : 2 + len(tiers)][::order]
    text, problems = read(ElementTree.tostring(xml, "unicode"))
    assert set(shlex.split(roles)) <= roles_of(problems)
    assert (len(text.phrases), warnings(problems)) == (sentences, [])


@pytest.mark.parametrize("layout", LAYOUTS)
def test_an_edited_text_goes_back_into_its_own_tiers(layout):
    xml, text, left_out = document(*LAYOUTS[layout][0]), text_of(layout), set()

    def values(xml):
        tiers = ElementTree.fromstring(xml).iter("TIER")
        return {t.get("TIER_ID"): [v.text for v in t.iter("ANNOTATION_VALUE")] for t in tiers}

    assert values(elan.restore(text, Source(xml), left_out)) == values(xml)
    for phrase in text.phrases:
        owners = [phrase, *phrase.words, *(m for word in phrase.words for m in word.morphs)]
        for items in (owner.items for owner in owners):
            items[:] = [i._replace(value=i.value + "x") if i.type == "g" else i for i in items]
    restored = elan.restore(text, Source(xml), left_out)
    assert (list(values(restored)), left_out) == (list(values(xml)), set())
    assert content(read(restored)[0]) == content(text)


def test_a_turn_without_words_is_speech_and_its_code_a_key():
    first = text_of("child language").phrases[0]
    assert (first.text, first.items.get("sp"), first.items.get("vcm")) == ("0.", "CHI", "C")


def test_a_tier_of_speakers_names_the_speaker():
    second = text_of("speakers with the type of translations").phrases[1]
    assert second.items == [Item("sp", "CD")]


@pytest.mark.parametrize("layout", ["glosses called morphs", "glosses under a second word tier"])
def test_glosses_meet_the_morphs_of_a_segmented_word(layout):
    assert words(text_of(layout).phrases[0])[1] == ("tamiki", "tami-ki", "drink-PRS")


def test_tags_stay_on_the_word():
    word = text_of("tags called morphs").phrases[0].words[0]
    assert (word.morphs, word.local.get("morph")) == ([], "Sg+Nom Sg+Acc")


def test_bare_morphs_are_joined_into_the_words_of_the_transcription():
    first, second = text_of("bare morphs").phrases
    assert words(first)[:2] == [
        ("bolu=n", "bolu=n", "goat=DEF"),
        ("tami-ki", "tami-ki", "drink-PRS"),
    ]
    assert [gloss for *_, gloss in words(second)] == ["child-DEF", "see-PST-3", "house"]
    assert (first.text, second.text) == ("bolu=n tami-ki nera.", "sepan kuvoti lam")


def test_two_segmentations_are_one_text():
    first = text_of("two segmentations").phrases[0]
    assert [gloss for *_, gloss in words(first)] == flat(GLOSSED[:2])
    assert first.translation == " ".join(ENGLISH[:2])


def test_a_header_record_describes_the_text():
    items = text_of("a header record").items
    assert (items.get("status"), items.get("place")) == ("first draft", "Upper Village")


def test_only_language_tags_are_exported_as_such():
    for layout in LAYOUTS:
        tags = re.findall(r'LANG_ID="([^"]*)"', formats.dumps(text_of(layout), "eaf"))
        assert set(tags) <= {"en", "es", "ru", "id", "zh"}


def test_signs_are_the_words_of_their_translation():
    tiers = [
        tier("LH-IDgloss", within(SIGNS)[1:3]),
        tier("RH-IDgloss", within(SIGNS)),
        tier("Mouthing", within(["goat", "child", "water", "house"])),
        tier("Head", at(["nod", "tilt"])),
        tier("FreeTransl", at(ENGLISH)),
    ]
    text, problems = read(eaf(*tiers))
    assert [(p.text, p.translation) for p in text.phrases] == list(zip(SIGNS, ENGLISH, strict=True))
    assert text.phrases[0].items.get("LH_IDgloss") == "DRINK WATER"
    assert ["signs" in each.message for each in warnings(problems)] == [True]
    assert warnings(read(eaf(*tiers), **{"RH-IDgloss": "w"})[1]) == []


DOUBTS = {
    "back translation": (
        [TX, tier("Translation", ENGLISH, "tx"), tier("Back translation", UNKNOWN, "tx")],
        UNKNOWN,
        '--tier "Back translation=tln-xyz"',
    ),
    "remarks in English": ([TX, tier("Grammar", ENGLISH, "tx")], ENGLISH, "--tier Grammar=n"),
    "unknown language": (
        speaker("A", 0, ("x@{}", UNKNOWN)) + speaker("B", 10, ("x@{}", UNKNOWN)),
        UNKNOWN,
        "--tier x@A=n --tier x@B=n",
    ),
    "further translation": (
        [TX, tier("ft", ENGLISH, "tx"), tier("trans", ENGLISH, "tx")],
        ENGLISH,
        "--tier trans=tln-xyz",
    ),
    "further gloss": (
        [TX, WORDS, MORPHS, tier("ge", GLOSSES, "mb"), tier("gr", GLOSSES, "mb")],
        GLOSSES,
        "--tier gr=gl-xyz",
    ),
    "initials": ([TX, tier("who", ["AB", "CD"] * 2, "tx")], ["AB", "CD"], "--tier who=sp"),
    "codes alone": ([tier("act", at([*"PQPP"]), type=CODES)], "PQ", "--tier act=x.act"),
    "translation on top": (
        [tier("one", at(ENGLISH)), tier("two", SAID, "one")],
        ENGLISH,
        "--tier one=tln",
    ),
    "words that are none": (
        [TX, tier("words", split(["zzz yyy xxxx"] * 4), "tx", PARTS)],
        ["zzz", "xxxx"],
        "--tier words=x.words",
    ),
    "morphs that are none": (
        [TX, WORDS, tier("mb", ["goat", "drink", "water"] * 4, "words", PARTS)],
        ["goat", "drink", "water"],
        "--tier mb=w.mb",
    ),
    "lines that do not line up": (
        [TX, tier("ft", ENGLISH, "tx"), tier("gloss", ["it drinks"] * 4, "tx")],
        ["it drinks"],
        "--tier gloss=x.gloss",
    ),
    "glosses without hyphens": (
        [TX, WORDS, tier("mb", ["a-bolu"] * 12, "words"), tier("gloss", ["goat"] * 12, "words")],
        ["goat"],
        "--tier gloss=wlt",
    ),
}


@pytest.mark.parametrize("layout", DOUBTS)
def test_a_doubt_is_reported_with_a_value_and_the_option(layout):
    tiers, values, option = DOUBTS[layout]
    xml = document(*tiers)
    (doubt,) = (each for each in warnings(read(xml)[1]) if option in each.remedy)
    assert doubt.code == "eaf-doubt"
    assert any(f"'{v}'" in doubt.message and v in xml.split("\n")[doubt.line - 1] for v in values)


@pytest.mark.parametrize("layout", DOUBTS)
def test_a_stated_role_is_not_doubted(layout):
    xml = document(*DOUBTS[layout][0])
    stated = dict(each.split("=") for each in roles_of(read(xml)[1]))
    assert "eaf-doubt" not in [each.code for each in read(xml, **stated)[1]]


def test_a_few_misalignments_are_reported_one_by_one():
    problems = read(eaf(TX, tier("gloss", [*GLOSSED[:3], "house drink-PST"], "tx")))[1]
    assert [(each.code, each.line) for each in warnings(problems)] == [("eaf-words", 13)]


def test_a_gloss_line_inside_the_transcription_is_reported():
    typed = [f"{said}\n{gloss}" for said, gloss in zip(CUT, GLOSSED, strict=True)]
    (warning,) = warnings(read(eaf(tier("trs", at(typed))))[1])
    assert (warning.code, GLOSSED[0] in warning.message) == ("eaf-lines", True)
    assert warnings(read(eaf(tier("trs", at([*SAID, "bolu\ntamiki"]))))[1]) == []


IPA = [line.replace("o", "ɔ").replace("sh", "ʃ") for line in SAID]


def roles_and_doubts(columns, is_dependent):
    (top, values), *others = columns.items()
    below = [tier(n, own, top) if is_dependent else tier(n, at(own)) for n, own in others]
    problems = []
    formats.loads(eaf(tier(top, at(values)), *below), problems=problems)
    [roles] = [each.message for each in problems if each.code == "eaf-roles"]
    doubts = " ".join(each.remedy for each in problems if each.severity == "warning")
    return roles.removeprefix("tiers read as "), doubts


@pytest.mark.parametrize("is_dependent", [False, True])
@pytest.mark.parametrize(
    ("columns", "roles"),
    [
        ({"IPA": IPA, "English": ENGLISH}, "IPA=txn, English=tln-en"),
        ({"Spanish": SPANISH, "Phonetic": IPA}, "Spanish=tln-es, Phonetic=txn"),
        ({"English": ["goat", "child"], "IPA": ["bɔlu", "sɛpa"]}, "English=tln-en, IPA=txn"),
        ({"gloss": ["goat", "child"], "phonetic": ["bɔlu", "sɛpa"]}, "gloss=gl, phonetic=txn"),
        ({"English": ENGLISH, "IPA": IPA, "morphs": CUT}, "English=tln-en, IPA=txn, morphs=m"),
        ({"English": ENGLISH, "Transcription": SAID}, "English=tln-en, Transcription=txn"),
        ({"Swahili": SAID, "IPA": IPA}, "Swahili=txn, IPA=phon"),
        ({"English": ["goat", "water"], "IPA": ["goʊt", "wɔtər"]}, "English=txn, IPA=phon"),
        ({"Ara": SAID, "Ara_translation": ENGLISH}, "Ara=txn, Ara_translation=tln"),
        ({"Rus_tx": SAID, "Rus_gloss": GLOSSED}, "Rus_tx=txn, Rus_gloss=gl"),
        ({"Rus": SAID, "Rus_translation": RUSSIAN}, "Rus=txn, Rus_translation=tln-ru"),
        ({"tx": SAID, "ft_tür": ENGLISH}, "tx=txn, ft_tür=tln"),
        ({"tx": SAID, "ft_tur": UNKNOWN}, "tx=txn, ft_tur=tln-tr"),
    ],
)
def test_speech_and_languages_are_told_from_names_that_resemble_them(columns, roles, is_dependent):
    assert roles_and_doubts(columns, is_dependent) == (roles, "")


@pytest.mark.parametrize(
    ("columns", "option"),
    [
        ({"Prompt": ENGLISH, "Response": SAID}, "Response=txn"),
        ({"Sentence": ENGLISH, "Translation": SAID}, "Sentence=tln"),
        ({"item": ["goat", "child"], "IPA": ["bɔlu", "sɛpa"]}, "IPA=txn"),
    ],
)
def test_prompts_that_were_read_as_speech_get_the_option_to_use(columns, option):
    assert f"--tier {option}" in roles_and_doubts(columns, True)[1]


def test_the_letter_of_numbered_tiers_names_no_role():
    tiers = tier("T1", at(SAID)), tier("T2", GLOSSED, "T1")
    [text] = formats.loads(eaf(*tiers))
    assert gloss_line(text.phrases[0].words[0]) == "goat"


def test_a_transcription_that_is_divided_like_its_glosses_gives_morphs():
    xml = document(tier("tx", at([f"“{each}.”" for each in CUT])), tier("ge", GLOSSED, "tx"))
    text, problems = read(xml)
    morph = text.phrases[0].lexical_words[1].morphs[1]
    assert [each.text for each in text.phrases] == [f"“{each}.”" for each in SAID]
    assert (morph.form, morph.gloss, warnings(problems)) == ("ki", "PRS", [])
    morph.items[:] = [Item("g", "NPST")]
    restored = elan.restore(text, Source(xml), set())
    assert restored.count("<TIER ") == 2
    assert "goat drink-NPST water" in restored and "“bolu tami-ki nera.”" in restored
