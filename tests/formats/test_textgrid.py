"""Praat's TextGrids. The made-up texts here are model-written."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from praatio import textgrid

from slfcorpus import formats
from slfcorpus.errors import FormatError, NotFoundError, SlfError
from slfcorpus.interlinear.leipzig import gloss_line, segmented
from slfcorpus.interlinear.model import Item, Items, Morph, Phrase, Span, Text, Word
from tests.formats.test_eaf import content, stored


def grid(*tiers, short=False):
    """Each tier is a name and its rows: (start, end, text), or (time, text) for points."""
    rows = ["xmin = 0", "xmax = 20", "tiers? <exists>", f"size = {len(tiers)}", "item []:"]
    for number, (name, labels) in enumerate(tiers, 1):
        is_points = labels and len(labels[0]) == 2
        kind, keys = ("intervals", ("xmin", "xmax", "text"))
        kind, keys = ("points", ("number", "mark")) if is_points else (kind, keys)
        rows += [f"item [{number}]:", f'class = "{"Text" if is_points else "Interval"}Tier"']
        rows += [f'name = "{name}"', "xmin = 0", "xmax = 20", f"{kind}: size = {len(labels)}"]
        for place, (*times, text) in enumerate(labels, 1):
            values = [*times, '"' + text.replace('"', '""') + '"']
            rows.append(f"{kind} [{place}]:")
            rows += [f"{key} = {value}" for key, value in zip(keys, values, strict=True)]
    if short:
        rows = [re.sub(r"^(.*? = |tiers\? )", "", row) for row in rows if not row.endswith(":")]
    return "\n".join(['File type = "ooTextFile"', 'Object class = "TextGrid"', "", *rows])


def read(*tiers, **roles):
    problems = []
    (text,) = formats.loads(grid(*tiers), problems=problems, tiers=roles)
    assert [each for each in problems if each.severity != "note"] == []
    return text.phrases


def lines(phrases):
    return [(p.items.get("sp"), p.text, p.translation, p.start, p.end) for p in phrases]


def later(rows, seconds=10):
    return [(start + seconds, end + seconds, text) for start, end, text in rows]


def relabelled(rows, *texts):
    return [(*row[:2], text) for row, text in zip(rows, texts, strict=True)]


SAID = [(1, 2, "Mira toka."), (3, 5, "Sepa kuvoti lam.")]
MEANT = relabelled(SAID, "The bird is singing.", "The child saw a house.")
WORDS = [
    (1, 1.5, "Mira"),
    (1.5, 2, "toka"),
    (3, 3.5, "Sepa"),
    (3.5, 4.5, "kuvoti"),
    (4.5, 5, "lam"),
]
PHONES = [
    (round(a + n * (b - a) / len(word), 3), round(a + (n + 1) * (b - a) / len(word), 3), phone)
    for a, b, word in WORDS
    for n, phone in enumerate(word.lower())
]
GLOSSES = relabelled(WORDS, "bird", "sing.PRS", "child", "see.PST", "house")
PLAIN = [(None, said[2], meant[2], *said[:2]) for said, meant in zip(SAID, MEANT, strict=True)]
FULL = [("phones", PHONES), ("words", WORDS), ("gloss", GLOSSES), ("text", SAID), ("en", MEANT)]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("short", [False, True])
def test_both_text_forms_are_read_in_any_unicode(slf, tmp_path, encoding, short):
    said = 'ŋa "item [1]:" ! toka'
    written = grid(("speech", [(-0.5, 0, ""), (1e-05, 2, said)]), short=short)
    (tmp_path / "in").mkdir()
    (tmp_path / "in/a.TextGrid").write_bytes(written.replace("\n", "\r\n").encode(encoding))
    (tmp_path / "in/a.wav").touch()
    assert slf("import", tmp_path / "c", tmp_path / "in", "--strict").code == 0
    text = stored(tmp_path / "c")
    assert lines(text.phrases) == [(None, said, None, 0.00001, 2)]
    assert text.media["audio"].pathname == "in/a.wav"


def test_a_time_before_zero_keeps_its_sign():
    assert read(("speech", [(-0.5, 2, "mira toka")]))[0].start == -0.5


@pytest.mark.parametrize("order", [1, -1])
def test_words_phones_and_glosses_are_nested_by_time(order):
    phrases = read(*FULL[::order])
    word = phrases[0].words[1]
    assert lines(phrases) == PLAIN
    assert (word.form, word.start, word.end, gloss_line(word)) == ("toka", 1.5, 2, "sing.PRS")
    assert word.local.get("phones") == "t,o,k,a"
    assert word.local.get("phones.times") == "1.5-1.625,1.625-1.75,1.75-1.875,1.875-2.0"


def test_tiers_without_telling_names_are_known_by_content():
    phrases = read(("1", MEANT), ("2", PHONES), ("3", WORDS), ("4", SAID))
    assert lines(phrases) == PLAIN
    assert (phrases[0].words[0].end, phrases[0].words[0].local.get("2")) == (1.5, "m,i,r,a")


def test_lines_of_morphs_and_glosses_go_with_the_sentence():
    morphs = relabelled(SAID, "mira to-ka", "sepa kuvo-ti lam")
    glosses = relabelled(SAID, "bird sing-PRS", "child see-PST house")
    word = read(("text", SAID), ("words", WORDS), ("morphs", morphs), ("gloss", glosses))[0].words[
        1
    ]
    assert (segmented(word), gloss_line(word), word.start) == ("to-ka", "sing-PRS", 1.5)


def test_points_are_kept_with_their_times():
    phrases = read(("bell", [(1.2, "H*"), (1.9, "L%")]), ("Ana", SAID))
    assert phrases[0].items == [("bell", "H* L%", ""), ("bell.times", "1.2-1.2,1.9-1.9", "")]


@pytest.mark.parametrize("name", ["{}", "text@{}", "{} text", "{} - utterances"])
def test_each_speaker_has_their_own_words_and_translations(name):
    def of(speaker, seconds):
        own = "{1}@{0}" if "@" in name else "{0} - {1}" if "-" in name else "{0} {1}"
        rows = {"words": WORDS, "translation": MEANT}
        others = [(own.format(speaker, key), later(each, seconds)) for key, each in rows.items()]
        return [(name.format(speaker), later(SAID, seconds)), *others]

    phrases = read(*of("Ana", 0), *of("Bo", 0.25))
    assert [row[:3] for row in lines(phrases)] == [
        (s, *r[1:3]) for r in PLAIN for s in ("Ana", "Bo")
    ]
    assert [each.words[0].start for each in phrases] == [1, 1.25, 3, 3.25]


def test_a_second_speaker_is_no_translation():
    phrases = read(("Ana", SAID), ("Bo", [(1.2, 1.5, "ee"), (6, 7, "tami lam")]))
    assert [each.items.get("sp") for each in phrases] == ["Ana", "Bo", "Ana", "Bo"]
    problems = []
    formats.loads(grid(("Ana", SAID), ("Bo", [(1.2, 1.5, "ee"), (4, 4.5, "m")])), problems=problems)
    assert "--tier Bo=txn" in problems[-1].remedy


def test_an_aligners_words_are_divided_at_pauses():
    pause = [(2, 3, "sil")]
    tiers = [("Ana - words", WORDS + pause), ("Ana - phones", PHONES + pause)]
    phrases = read(*tiers, ("Bo - words", later(WORDS[:2])), ("Bo - phones", later(PHONES[:8])))
    assert lines(phrases) == [
        ("Ana", "Mira toka", None, 1, 2),
        ("Ana", "Sepa kuvoti lam", None, 3, 5),
        ("Bo", "Mira toka", None, 11, 12),
    ]
    assert [each.words[0].local.get("phones") for each in phrases] == [
        "m,i,r,a",
        "s,e,p,a",
        "m,i,r,a",
    ]


def test_a_word_that_looks_like_a_pause_is_kept():
    assert [p.text for p in read(("words", [(1, 2, "sil"), (2, 3, "<p:>"), (3, 4, "sp")]))] == [
        "sil",
        "sp",
    ]


def test_a_word_list_with_glosses_has_a_sentence_for_each_word():
    words = [(1, 2, "mira"), (3, 4, "toka"), (5, 6, "lam")]
    phrases = read(("word", words), ("gloss", relabelled(words, "bird", "sing", "house")))
    assert [(p.text, gloss_line(p.words[0])) for p in phrases][::2] == [
        ("mira", "bird"),
        ("lam", "house"),
    ]


def test_roles_can_be_given_and_tiers_of_one_name_told_apart():
    (first, _) = read(("a", SAID), ("a", MEANT), **{"a#2": "txn", "a": "tln-qaa"})
    assert (first.text, first.items) == (MEANT[0][2], [("g", SAID[0][2], "qaa")])


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("xmax = 2\n", "xmax = 2,5\n", 17, "expected a time of interval 1"),
        ("intervals: size = 2", "intervals: size = 3", 22, "ends before a time of interval 3"),
        ("intervals: size = 2", "intervals: size = 1", 20, "goes on after"),
        ('lam."', "lam.", 22, "expected the text of interval 2"),
        ("IntervalTier", "PitchTier", 10, "expected the class of tier 1"),
        ('File type = "ooTextFile"', '"Praat chronological TextGrid text file"', 1, "short text"),
    ],
)
def test_a_damaged_file_is_refused_by_line(old, new, line, cause):
    with pytest.raises(FormatError, match=cause) as caught:
        formats.loads(grid(("text", SAID)).replace(old, new))
    assert f":{line}:" in str(caught.value)


def test_backslash_codes_are_reported():
    problems = []
    formats.loads(grid(("text", [(0, 1, r"mir\sw toka")])), problems=problems)
    assert (problems[0].code, problems[0].line) == ("textgrid-codes", 18)


_SEED = grid(*FULL, ("tones", [(1.2, "H")]), short=True).split("\n")


@settings(max_examples=150)
@given(st.dictionaries(st.integers(3, len(_SEED) - 1), st.sampled_from(_SEED), max_size=3))
def test_any_input_gives_a_text_or_our_own_error(changes):
    try:
        (text,) = formats.loads("\n".join(changes.get(n, row) for n, row in enumerate(_SEED)))
    except SlfError:
        return
    assert len(formats.loads(formats.dumps(text, "textgrid"))[0].phrases) == len(text.phrases)


def test_an_export_opens_in_praatio_and_comes_back_the_same(slf, tmp_path):
    tiers = [(f"{name}@Ana", rows) for name, rows in FULL]
    tiers += [("text@Bo", later(SAID, 0.5)), ("tones", [(1.2, "H*")])]
    (tmp_path / "a.TextGrid").write_text(grid(*tiers), encoding="utf-8")
    assert slf("import", tmp_path / "c", tmp_path / "a.TextGrid", "--strict").code == 0
    run = slf("export", tmp_path / "c", tmp_path / "out.TextGrid")
    assert (run.code, "Left out" in run.err) == (0, False)
    outside = textgrid.openTextgrid(str(tmp_path / "out.TextGrid"), False, "error")
    assert [tuple(each) for each in outside.getTier("w@Ana").entries] == WORDS
    assert [tuple(each) for each in outside.getTier("w.phones@Ana").entries] == PHONES
    assert [tuple(each) for each in outside.getTier("x.tones@Ana").entries] == [(1.2, "H*")]
    assert slf("import", tmp_path / "d", tmp_path / "out.TextGrid", "--strict").code == 0
    assert content(stored(tmp_path / "d")) == content(stored(tmp_path / "c"))


def test_sentences_that_overlap_get_further_tiers():
    rows = [("", 0, 4), ("", 1, 2), ("A", 1, 2)]
    phrases = [
        Phrase([Word(f"mira{n}")], Items([Item("g", f"bird {n}")]), start=start, end=end)
        for n, (_, start, end) in enumerate(rows)
    ]
    phrases[2].items.add("sp", "A")
    (back,) = formats.loads(formats.dumps(Text(phrases), "textgrid"))
    assert content(back) == content(Text(phrases))


def test_a_word_without_a_gloss_and_a_clitic_come_back_as_they_were():
    clitic = Word("n", [Morph("n", Items([Item("g", "DEF")]))], layout="=1")
    bare = Word("toka", [Morph("to"), Morph("ka")], layout="1-2")
    text = Text([Phrase([bare, clitic], Items([Item("a@b", "c")]), start=0, end=1)])
    assert content(formats.loads(formats.dumps(text, "textgrid"))[0]) == content(text)


def test_export_names_what_it_leaves_out():
    word = Word("mira", items=Items([Item("lemma", "mir")]), local=Items([Item("n", "loud")]))
    timed = Phrase([word], spans=[Span("em", "", 0, 2)], start=1)
    left_out = set()
    formats.dumps(Text([timed, Phrase([word])], Items([Item("ti", "Birds")])), "textgrid", left_out)
    assert left_out == {
        "'em' spans",
        "'lemma' of words",
        "'n' of single words",
        "open ends of sentences (they now end at the next, or after 3 s)",
        "sentences without times",
        "the metadata of texts",
    }
    with pytest.raises(NotFoundError, match="no sentences with times"):
        formats.dumps(Text([Phrase([word])]), "textgrid")


@pytest.mark.parametrize("folder", ["turkish", "cofan", "arapaho"])
def test_a_real_text_keeps_its_words_glosses_and_times(real, folder):
    def said(text):
        def word(w):
            return w.form, w.start, w.end, segmented(w) or w.form, gloss_line(w) or "??"

        spoken = [each for each in text.phrases if each.words]
        return lines(spoken), [list(map(word, each.lexical_words)) for each in spoken]

    (text,) = formats.load(next((real / "eaf" / folder).glob("*.eaf")))
    assert said(formats.loads(formats.dumps(text, "textgrid"))[0]) == said(text)


def test_a_word_list_in_ipa_is_the_speech():
    english = ("English", [(0, 0.6, "goat"), (2, 2.6, "child")])
    phrases = read(english, ("IPA", [(0, 0.6, "bɔlu"), (2, 2.6, "sɛpa")]))
    assert [(p.text, p.translation) for p in phrases] == [("bɔlu", "goat"), ("sɛpa", "child")]


def test_words_that_end_just_after_their_sentence_are_exported():
    words = [(1.02, 1.5, "bolu"), (1.5, 2.02, "tami")]
    phrases = read(("sentence", [(1, 2, "bolu tami")]), ("word", words))
    [back] = formats.loads(formats.dumps(Text(phrases=phrases), "textgrid"))
    assert [(w.start, w.end, w.form) for w in back.phrases[0].words] == words
