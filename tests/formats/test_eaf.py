"""ELAN files. The made-up texts here are model-written."""

import re
import shutil
from itertools import count, pairwise
from xml.etree import ElementTree
from xml.sax.saxutils import escape, quoteattr

import pympi
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from slfcorpus import Corpus, formats
from slfcorpus.errors import FormatError, SlfError, UsageError
from slfcorpus.formats import eaf as elan
from slfcorpus.formats.source import Source
from slfcorpus.interlinear.extracting import Reader
from slfcorpus.interlinear.leipzig import annotated, segmented
from slfcorpus.interlinear.model import Item, Items, Morph, Phrase, Text, Word

ONE, PARTS = "Symbolic_Association", "Symbolic_Subdivision"
WITHIN, TILES = "Included_In", "Time_Subdivision"


def tier(name, rows, parent=None, kind=None, type=None, **attributes):
    """Rows are (start, end, value) on an aligned tier, else what stands under each parent."""
    kind = kind or (ONE if parent else None)
    return name, rows, parent, kind, type or kind or "default-lt", attributes


def eaf(*tiers, header=""):
    """A document with one element to a line, and its time slots in no order of time."""
    ids, numbers, slots, body, types = {}, count(1), [], [], {}
    for name, rows, parent, kind, type, attributes in tiers:
        types[type], ids[name] = kind, []
        attributes = {"TIER_ID": name, "LINGUISTIC_TYPE_REF": type, **attributes}
        attributes |= {"PARENT_REF": parent} if parent else {}
        body.append(f"<TIER {' '.join(f'{k}={quoteattr(v)}' for k, v in attributes.items())}>")
        for index, row in enumerate(rows):
            if isinstance(row, tuple):
                slots += row[:2]
                refs = f'TIME_SLOT_REF1="t{len(slots) - 1}" TIME_SLOT_REF2="t{len(slots)}"'
                made = [("ALIGNABLE", refs, row[2])]
            else:
                values = [] if row is None else [row] if isinstance(row, str) else row
                made = [("REF", f'ANNOTATION_REF="{ids[parent][index]}"', v) for v in values]
            for position, (tag, links, value) in enumerate(made):
                links += f' PREVIOUS_ANNOTATION="{ids[name][-1]}"' if position else ""
                ids[name].append(f"a{next(numbers)}")
                body.append(
                    f'<ANNOTATION><{tag}_ANNOTATION ANNOTATION_ID="{ids[name][-1]}" {links}>'
                    f"<ANNOTATION_VALUE>{escape(value)}</ANNOTATION_VALUE></{tag}_ANNOTATION>"
                    "</ANNOTATION>"
                )
        body.append("</TIER>")
    order = [
        f'<TIME_SLOT TIME_SLOT_ID="t{number}" TIME_VALUE="{round(seconds * 1000)}"/>'
        for number, seconds in enumerate(slots, 1)
    ]
    body += [
        f'<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="{type}"'
        + f' CONSTRAINTS="{kind}"' * bool(kind)
        + "/>"
        for type, kind in types.items()
    ]
    lines = [f"<ANNOTATION_DOCUMENT><HEADER>{header}</HEADER>", f"<TIME_ORDER>{''.join(order)}"]
    return "\n".join([lines[0], lines[1] + "</TIME_ORDER>", *body, "</ANNOTATION_DOCUMENT>"])


def read(document, **tiers):
    source = Source(document, "a.eaf", tiers=tiers)
    (text,) = elan.read(source)
    return text, source.problems


def phrases(*tiers, **roles):
    text, problems = read(eaf(*tiers), **roles)
    assert [each for each in problems if each.severity != "note"] == []
    return text.phrases


def lines(found):
    return [(each.items.get("sp"), each.text, each.translation) for each in found]


def analysis(phrase):
    return [(segmented(word), annotated(word)) for word in phrase.lexical_words]


def content(text):
    """All that a text holds, whatever the order of its keys."""

    def word(w):
        morphs = [(m.form, sorted(m.items)) for m in w.morphs]
        return w.form, w.is_punctuation, w.start, w.end, w.layout, morphs, sorted(w.items + w.local)

    return sorted(text.items), [
        (p.text, p.start, p.end, sorted(p.items), list(map(word, p.words))) for p in text.phrases
    ]


def stored(folder):
    (language,) = Corpus(folder).values()
    return Reader(language).text(language.txt["1"])


def timed(*values, step=2):
    return [(step * n, step * (n + 1), value) for n, value in enumerate(values)]


SAID = ("Watoto wanacheza.", "Mama anapika, sasa.")
MEANT = ("The children are playing.", "Mother is cooking now.")
WORDS = [["Watoto", "wanacheza"], ["Mama", "anapika", "sasa"]]
MORPHS = [["wa-", "toto"], ["wa-", "na-", "cheza"], "mama", ["a-", "na-", "pika"], "sasa"]
GLOSSES = ["2-", "child", "3PL-", "PRS-", "play", "mother", "3SG-", "PRS-", "cook", "now"]
PLAIN = [(None, *pair) for pair in zip(SAID, MEANT, strict=True)]
ANALYSED = [("wa-toto", "2-child"), ("wa-na-cheza", "3PL-PRS-play")]
GLOSSED = [
    tier("one", timed(*SAID)),
    tier("two", WORDS, "one", PARTS),
    tier("three", MORPHS, "two", PARTS),
    tier("four", GLOSSES, "three"),
    tier("five", MEANT, "one"),
]


def test_roles_follow_from_structure_when_names_say_nothing():
    text, problems = read(eaf(*GLOSSED))
    assert lines(text.phrases) == PLAIN
    assert analysis(text.phrases[0]) == ANALYSED
    assert text.phrases[0].words[0].morphs[0].items.get("ty") == "prefix"
    assert "one=txn, two=w, three=m, four=gl, five=tln" in problems[0].message


def test_saymore_keeps_skipped_and_empty_segments_as_sentences_without_words():
    found = phrases(
        tier("Transcription", timed(*SAID, "%ignore%", "")),
        tier("Phrase Free Translation", [*MEANT, "", "Later."], "Transcription"),
    )
    assert lines(found) == [*PLAIN, (None, "", None), (None, "", "Later.")]
    assert (found[2].items.get("filler"), found[2].start, found[2].end) == ("%ignore%", 4, 6)


@pytest.mark.parametrize("names", [("speech", "translation"), ("x", "y"), ("Swahili", "English")])
@pytest.mark.parametrize("order", [1, -1])
def test_an_independent_translation_is_matched_by_time(names, order):
    shifted = [(start + 0.1, end + 0.15, value) for start, end, value in timed(*MEANT)]
    assert (
        lines(phrases(*[tier(names[0], timed(*SAID)), tier(names[1], shifted)][::order])) == PLAIN
    )


def test_one_independent_translation_serves_several_speakers():
    found = phrases(
        tier("Asha", timed(*SAID)[:1]),
        tier("Juma", timed(*SAID)[1:]),
        tier("Free translation", timed(*MEANT)),
    )
    assert lines(found) == [("Asha", SAID[0], MEANT[0]), ("Juma", SAID[1], MEANT[1])]


def test_a_translation_that_meets_no_sentence_is_kept_and_reported():
    text, problems = read(eaf(tier("tx", timed(*SAID)), tier("ft", [(9, 10, "The end.")])))
    assert (text.phrases[2].translation, text.phrases[2].start) == ("The end.", 9)
    assert (problems[-1].code, problems[-1].line) == ("eaf-unmatched", 8)


def test_independent_words_and_phones_are_matched_by_time():
    (phrase,) = phrases(
        tier("phones", [(0, 0.2, "n"), (0.2, 0.5, "i"), (1, 2, "m")]),
        tier("words", [(0, 0.5, "ni"), (1, 2, "mimi")]),
        tier("utterances", [(0, 2, "ni mimi!")]),
    )
    assert [(w.form, w.start, w.end) for w in phrase.words] == [
        ("ni", 0, 0.5),
        ("mimi", 1, 2),
        ("!", None, None),
    ]
    assert phrase.items.get("phones.times") == "0.0-0.2,0.2-0.5,1.0-2.0"


def test_overlapping_speakers_come_in_order_of_time():
    found = phrases(
        tier("K-Spch", [(5, 6, "Ndiyo, kweli."), (1, 3, "Habari gani?")]),
        tier("W-Spch", [(2, 2.5, "Nzuri."), (5.5, 8, "Asante sana.")]),
        tier("W-RGU", [(0, 9, "one")], type="gesture unit"),
    )
    assert [(p.items.get("sp"), p.start) for p in found] == [
        ("K", 1),
        ("W", 2),
        ("K", 5),
        ("W", 5.5),
    ]
    assert found[3].items.get("W_RGU") == "one"


def test_speakers_who_speak_together_stay_two():
    found = phrases(*(tier(n, timed(*SAID), PARTICIPANT=n) for n in ("MB", "Juma")))
    assert [each.items.get("sp") for each in found] == ["MB", "Juma", "MB", "Juma"]


def test_a_tree_from_toolbox_has_its_words_on_tx():
    found = phrases(
        tier("ref@A", timed("story.001", "story.002")),
        tier("tx@A", [each.split() for each in SAID], "ref@A", PARTS),
        tier("mb@A", MORPHS, "tx@A", PARTS),
        tier("ge@A", GLOSSES, "mb@A"),
        tier("ps@A", ["pfx-", "n"], "mb@A"),
        tier("ft@A", MEANT, "ref@A"),
        tier("nt@A", ["Said twice."], "ref@A"),
    )
    assert lines(found) == [("A", *row[1:]) for row in PLAIN]
    assert analysis(found[0]) == ANALYSED
    assert annotated(found[0].words[0], "c") == "pfx-n"
    assert (found[0].items.get("ref"), found[0].items.get("n")) == ("story.001", "Said twice.")


def test_a_word_list_with_morphs_has_words():
    found = phrases(
        tier("ref", timed("1", "2")),
        tier("tx", ["watoto", "mama"], "ref", PARTS),
        tier("mb", [["wa", "-", "toto"], "mama"], "tx", PARTS),
        tier("ge", ["2", "-", "child", "mother"], "mb"),
    )
    assert [analysis(each) for each in found] == [ANALYSED[:1], [("mama", "mother")]]


@pytest.mark.parametrize("kind", [ONE, WITHIN])
def test_the_transcription_under_a_ref_tier_is_told_from_the_translation(kind):
    rows = timed if kind == WITHIN else lambda *values: values
    found = phrases(
        tier("one", timed("s1", "s2")),
        tier("two", rows(*MEANT), "one", kind),
        tier("three", rows(*SAID), "one", kind),
    )
    assert lines(found) == PLAIN


def test_a_tree_from_fieldworks_has_a_title_paragraphs_and_writing_systems():
    title, paragraph, phrase = "interlinear-text-title-en", "A_paragraph", "A_phrase-segnum-en"
    words, morphs = "A_word-txt-swh-Latn", "A_morph-txt-swh-Latn"
    text, _ = read(
        eaf(
            tier(title, [(0, 6, "At home")], type="interlinear-text"),
            tier(paragraph, [(0, 4, ""), (4, 6, "")], title, WITHIN, "paragraph"),
            tier(phrase, timed("1.1", "1.2", "2"), paragraph, WITHIN, PARTICIPANT="Asha"),
            tier("A_phrase-gls-en", MEANT, phrase),
            tier("A_phrase-gls-fr", ["Les enfants jouent."], phrase),
            tier(words, [[*WORDS[0], "."], WORDS[1]], phrase, PARTS),
            tier("A_word-gls-en", ["children"], words),
            tier(morphs, [*MORPHS[:2], None, *MORPHS[2:]], words, PARTS),
            tier("A_morph-gls-en", GLOSSES, morphs),
            tier("A_morph-cf-swh-Latn", ["wa-", "toto"], morphs),
        )
    )
    first = text.phrases[0]
    assert (text.title, text.language, lines([first])) == (
        "At home",
        "swh",
        [("Asha", *PLAIN[0][1:])],
    )
    assert [each.items.get("par") for each in text.phrases] == ["yes", None, "yes"]
    assert (analysis(first), first.words[0].items) == (ANALYSED, [("g", "children", "en")])
    assert first.items.get("g", "fr") == "Les enfants jouent."
    assert first.words[0].morphs[1].items.get("lemma") == "toto"


@pytest.mark.parametrize("names", [("morphemes", "morphemeGloss"), ("second", "third")])
def test_lines_of_morphs_and_glosses_are_read_as_columns(names):
    (phrase,) = phrases(
        tier("speech", timed(SAID[0])),
        tier(names[0], ["wa–toto\twa-na-cheza"], "speech"),
        tier(names[1], ["2-child\t3PL-PRS-play"], names[0]),
        tier("english", MEANT[:1], "speech"),
    )
    assert (lines([phrase]), analysis(phrase)) == (PLAIN[:1], ANALYSED)


def test_a_word_may_be_segmented_in_one_annotation():
    tiers = [
        tier("morphs", ["wa-toto", "wa-na-cheza"], "two"),
        tier("gl", ["2-child", "play"], "two"),
    ]
    text, problems = read(eaf(*GLOSSED[:2], *tiers))
    assert analysis(text.phrases[0])[0] == ANALYSED[0]
    assert text.phrases[0].words[1].items.get("g") == "play"
    assert problems[-1].code == "eaf-morphs"


def test_morphs_without_a_word_tier_are_grouped_by_their_boundaries():
    (phrase,) = phrases(
        tier("tx", timed(SAID[0])),
        tier("mb", [MORPHS[0] + MORPHS[1]], "tx", PARTS),
        tier("ge", GLOSSES[:5], "mb"),
    )
    assert (phrase.text, analysis(phrase)) == (SAID[0], ANALYSED)


@pytest.mark.parametrize("kind", [PARTS, WITHIN])
def test_glosses_beside_the_words_are_paired_with_them(kind):
    def rows(*values):
        return timed(*values, step=1) if kind == WITHIN else [list(values)]

    (phrase,) = phrases(
        tier("tx", timed(SAID[0])),
        tier("words", rows(*WORDS[0]), "tx", kind),
        tier("gloss", rows("children", "they play"), "tx", kind),
    )
    assert [word.items.get("g") for word in phrase.lexical_words] == ["children", "they play"]


def test_a_speaker_whose_name_spells_a_role_is_a_speaker():
    tiers = [tier(n, [(2 * i, 2 * i + 2, SAID[0])]) for i, n in enumerate(["MOT", "CHI", "Cat"])]
    assert [each.items.get("sp") for each in phrases(*tiers)] == ["MOT", "CHI", "Cat"]


@pytest.mark.parametrize("name", ["morphemes", "words", "second"])
def test_words_that_are_typed_with_their_boundaries_are_segmented(name):
    (phrase,) = phrases(
        tier("utterance_id", timed("mc_0001")),
        tier("utterance", SAID[:1], "utterance_id"),
        tier(name, [["wa–toto", "wa-na-cheza"]], "utterance", PARTS),
        tier("gloss", ["2–child", "3PL-PRS-play"], name),
    )
    assert (phrase.text, analysis(phrase)) == (SAID[0], ANALYSED)
    assert phrase.items == [("ref", "mc_0001", "")]


def test_lemmas_are_no_morphs_and_tagged_punctuation_is_no_word():
    (phrase,) = phrases(
        tier("orth", timed(SAID[0])),
        tier("word", [[*WORDS[0], "."]], "orth", PARTS),
        tier("lemma", ["mtoto", "cheza", "."], "word", PARTS),
        tier("pos", ["N", "V", "CLB"], "lemma", PARTS),
    )
    first, _, mark = phrase.words
    assert (first.morphs, first.items.get("c"), first.local.get("lemma")) == ([], "N", "mtoto")
    assert (mark.is_punctuation, mark.local.get("c")) == (True, "CLB")


def test_a_transcription_that_differs_from_the_words_is_kept():
    found = phrases(GLOSSED[0], tier("words", [["watoto", "wacheza"]], "one", PARTS))
    assert (found[0].text, found[0].items.get("txn")) == ("watoto wacheza", SAID[0])
    assert (found[1].text, found[1].items) == (SAID[1], [])


def test_parts_are_ordered_by_their_links_and_not_by_the_file():
    rows = eaf(*GLOSSED).split("\n")
    first = next(n for n, row in enumerate(rows) if ">Mama<" in row)
    rows[first : first + 3] = rows[first : first + 3][::-1]
    assert lines(read("\n".join(rows))[0].phrases) == PLAIN


def test_slots_without_a_value_give_no_time_and_keep_their_words_in_order():
    words = [(2.7, 4, "sasa"), (2, 2.5, "Mama"), (0, 2, "Watoto"), (2.5, 2.7, "anapika")]
    document = eaf(tier("tx", timed("Watoto", SAID[1])), tier("words", words, "tx", TILES))
    document = re.sub(' TIME_VALUE="2[57]00"', "", document)
    document = document.replace('REF1="t11"', 'REF1="t8"').replace('REF2="t12"', 'REF2="t5"')
    phrase = read(document)[0].phrases[1]
    assert (phrase.text, phrase.items) == (SAID[1], [])
    assert {(word.start, word.end) for word in phrase.words} == {(None, None)}


def test_roles_can_be_given_by_name_or_pattern():
    found = phrases(
        *GLOSSED, **{"five": "n", "fo*": "pos", "t*": "ignore", "two": "w", "three": "m"}
    )
    assert (found[0].items, annotated(found[0].words[0], "c")) == ([("n", MEANT[0], "")], "2-child")
    swapped = phrases(GLOSSED[0], GLOSSED[4], one="tln-sw", five="txn")
    assert (swapped[0].text, swapped[0].items) == (MEANT[0], [("g", SAID[0], "sw")])


def test_ignoring_a_speakers_tier_leaves_out_what_depends_on_it():
    other = [tier("B", [(1, 3, "Ndiyo, kweli.")]), tier("ft@B", ["Yes."], "B")]
    assert lines(phrases(*GLOSSED, *other, B="ignore", five="tln")) == PLAIN


def test_a_wrong_role_or_name_lists_the_right_ones():
    with pytest.raises(UsageError, match="Choose from: txn, "):
        read(eaf(*GLOSSED), one="speech")
    assert "The tiers are 'one', 'two'" in read(eaf(*GLOSSED), six="tln")[1][0].remedy


def test_a_file_without_a_transcription_names_its_tiers_and_the_option():
    document = eaf(tier("Free translation", timed(*MEANT)), tier("notes", timed("Loud.")))
    with pytest.raises(
        FormatError, match=r"'Free translation', 'notes'.*--tier .Free translation="
    ):
        read(document)
    assert read(document, **{"Free translation": "txn"})[0].phrases[0].text == MEANT[0]
    with pytest.raises(FormatError, match="no annotations on 'default'"):
        read(eaf(tier("default", [])))
    text, problems = read(eaf(tier("default", timed("", ""))))
    assert (len(text.phrases), problems[0].code) == (2, "eaf-empty")


@pytest.mark.parametrize(
    ("old", "new", "code", "line"),
    [
        ('TIME_VALUE="4000"', 'TIME_VALUE="0:04"', "eaf-time", 2),
        ('TIME_VALUE="4000"', 'TIME_VALUE="1000"', "eaf-time", 5),
        ('REF2="t4"', 'REF2="t9"', "eaf-time", 5),
        ('ANNOTATION_REF="a2"', 'ANNOTATION_REF="a9"', "eaf-parent", 9),
        ('TIER_ID="one"', 'TIER_ID="one" PARENT_REF="none"', "eaf-parent", 3),
    ],
)
def test_a_fault_is_reported_by_line_and_loses_nothing(old, new, code, line):
    text, problems = read(eaf(GLOSSED[0], GLOSSED[4]).replace(old, new))
    assert (problems[0].code, problems[0].line, bool(problems[0].remedy)) == (code, line, True)
    assert all(value in repr(content(text)) for value in SAID + MEANT)


def test_the_command_prints_the_roles_and_links_the_recordings(slf, tmp_path):
    header = (
        '<MEDIA_DESCRIPTOR MEDIA_URL="file:///C:/Users/A/at%20home.wav" MIME_TYPE="audio/x-wav"'
        ' RELATIVE_MEDIA_URL="../lost/at%20home.wav" TIME_ORIGIN="250"/>'
        '<MEDIA_DESCRIPTOR MEDIA_URL="file:///D:/film.mp4" MIME_TYPE="unknown"/>'
    )
    (tmp_path / "in").mkdir()
    (tmp_path / "in/at home.wav").touch()
    (tmp_path / "in/a.eaf").write_text(eaf(*GLOSSED, header=header))
    run = slf("import", tmp_path / "c", tmp_path / "in/a.eaf", "--tier", "five=tln-en", "--strict")
    assert (run.code, "four=gl, five=tln-en" in run.err) == (0, True)
    media = {key: each.pathname for key, each in stored(tmp_path / "c").media.items()}
    assert media == {"audio": "in/at home.wav", "video": "D:/film.mp4"}
    for order in (-1, 1):
        slf("export", tmp_path / "c", tmp_path / "out/a.eaf", "--force")
        video, audio = pympi.Eaf(tmp_path / "out/a.eaf").media_descriptors[::order]
        assert video["MEDIA_URL"] == "file:///D:/film.mp4"
        assert (audio["RELATIVE_MEDIA_URL"], audio["TIME_ORIGIN"]) == ("../in/at home.wav", "250")
        # Without the original, the generic tiers are written, and the video comes first.
        shutil.rmtree(tmp_path / "c/.slfcorpus")


def assert_elan_would_open(document):
    """Unique IDs, sound references, ordered slots, and no overlap on any tier."""
    root = ElementTree.fromstring(document)
    ids = [v for e in root.iter() for k, v in e.items() if k in ("ANNOTATION_ID", "TIME_SLOT_ID")]
    assert len(ids) == len(set(ids))
    times = {e.get("TIME_SLOT_ID"): int(e.get("TIME_VALUE")) for e in root.iter("TIME_SLOT")}
    assert list(times.values()) == sorted(times.values())
    tiers = {each.get("TIER_ID"): each for each in root.iter("TIER")}
    types = {each.get("LINGUISTIC_TYPE_ID"): each for each in root.iter("LINGUISTIC_TYPE")}
    for each in tiers.values():
        type = types[each.get("LINGUISTIC_TYPE_REF")]
        aligned, referring = (
            each.findall("*/ALIGNABLE_ANNOTATION"),
            each.findall("*/REF_ANNOTATION"),
        )
        assert not (referring if type.get("TIME_ALIGNABLE") == "true" else aligned)
        edges = [times[a.get(f"TIME_SLOT_REF{side}")] for a in aligned for side in (1, 2)]
        assert all(a <= b for a, b in pairwise(edges))
        if referring:
            above = {a.get("ANNOTATION_ID") for a in tiers[each.get("PARENT_REF")].iterfind("*/*")}
            targets = [a.get("ANNOTATION_REF") for a in referring]
            assert set(targets) <= above
            assert type.get("CONSTRAINTS") == PARTS or len(set(targets)) == len(targets)


def there_and_back(slf, tmp_path, source, *options):
    """The text as imported, and as imported again from generic tiers; and what export said."""
    first, out, second = tmp_path / "first", tmp_path / "out.eaf", tmp_path / "second"
    assert slf("import", first, source, *options).code == 0
    shutil.rmtree(first / ".slfcorpus")
    said = slf("export", first, out, "--to", "eaf").err
    assert_elan_would_open(out.read_text(encoding="utf-8"))
    again = slf("import", second, out, "--strict")
    assert again.code == 0, again.err
    assert list(Corpus(first)) == list(Corpus(second))
    return stored(first), stored(second), said


def test_a_text_without_times_exports_and_comes_back_without_them(slf, sample, tmp_path):
    first, second, said = there_and_back(slf, tmp_path, sample / "sources/swahili.txt")
    assert (content(second), "Left out" in said) == (content(first), False)
    sentences = pympi.Eaf(tmp_path / "out.eaf").get_annotation_data_for_tier("txn")
    assert sentences[0] == (0, 3000, first.phrases[0].text)


def test_made_up_times_count_once_they_are_moved():
    text = Text([Phrase([Word("moja")]), Phrase([Word("mbili")])])
    moved = formats.dumps(text, "eaf").replace('TIME_VALUE="6000"', 'TIME_VALUE="5200"')
    assert [(p.start, p.end) for p in formats.loads(moved)[0].phrases] == [(None, None), (3, 5.2)]


def test_every_text_of_the_sample_corpus_exports(slf, sample, tmp_path):
    assert slf("export", sample, tmp_path / "out", "--to", "eaf").code == 0
    for path in (tmp_path / "out").iterdir():
        assert_elan_would_open(path.read_text(encoding="utf-8"))
        language, name = path.stem.split("-")
        before = Reader(Corpus(sample)[language]).text(Corpus(sample)[language].txt[name])
        (after,) = formats.load(path)
        assert [row[:4] for row in content(after)[1]] == [row[:4] for row in content(before)[1]]
        assert (after.language, after.title) == (language, before.title)


def test_export_names_what_it_leaves_out():
    left_out = set()
    text = Text([Phrase([Word("b\x01")], start=5, end=6.0004), Phrase([Word("a")], start=1, end=0)])
    formats.dumps(text, "eaf", left_out)
    assert left_out == {
        "control characters",
        "fractions of milliseconds",
        "impossible times",
        "the order of sentences whose times are out of order",
    }


_forms = st.sampled_from(["a", "ba", "a b", "c.", "<d&>", "12", "?", "é"])
_items = st.lists(
    st.builds(
        Item,
        st.sampled_from(["g", "c", "n", "sp", "txn", "ti", "m", "is", "a-b"]),
        st.sampled_from(["x", "y z", "-w", "1"]),
        st.sampled_from(["", "en", "a1", "x y"]),
    ),
    max_size=3,
).map(Items)
_times = st.sampled_from([None, None, 0.0, 0.5, 1.0, 2.0])
_words = st.builds(
    Word,
    _forms,
    st.lists(st.builds(Morph, _forms, _items), max_size=1),
    _items,
    _items,
    is_punctuation=st.booleans(),
    space_before=st.booleans(),
    start=_times,
    end=_times,
)


@settings(max_examples=100)
@given(st.lists(st.tuples(st.lists(_words, max_size=3), _items, _times), min_size=1, max_size=3))
def test_what_is_written_is_read_back(rows):
    starts = [row[2] for row in rows]
    ordered = iter(sorted(each for each in starts if each is not None))
    text = Text([Phrase(*row[:2], start=None if row[2] is None else next(ordered)) for row in rows])
    for phrase in text.phrases[::2]:
        phrase.end = None if phrase.start is None else 2.0
    document = formats.dumps(text, "eaf")
    assert_elan_would_open(document)
    assert content(elan.read(Source(document))[0]) == content(text)


_SEED = eaf(
    *GLOSSED,
    tier("notes", timed("Loud.", "")),
    tier("ref@B", timed("1", "2", step=3)),
    tier("wd@B", timed("a", "<p:>", "b-c", step=1), "ref@B", WITHIN),
    tier("gl@B", ["x", "", "y-z"], "wd@B"),
    header='<MEDIA_DESCRIPTOR MEDIA_URL="a.wav"/><PROPERTY NAME="a">b</PROPERTY>',
)
_PLACES = [
    m.span(m.lastindex) for m in re.finditer(r'"([^"]*)"|VALUE>([^<]*)</ANNOTATION_V', _SEED)
]
_VALUES = sorted({_SEED[a:b] for a, b in _PLACES} | {"-", "=", "a\tb", "9" * 400, "slf:w", "%00"})
_ROLES = ["txn", "w", "m", "gl", "tln", "par", "ti", "ref", "ignore", "w.a", "start", "aligned"]
_NAMES = ["one", "two", "three", "four", "five", "notes", "*@B", "wd@B"]


@settings(max_examples=200)
@given(
    st.dictionaries(st.sampled_from(_PLACES), st.sampled_from(_VALUES), max_size=12),
    st.sets(st.integers(2, _SEED.count("\n")), max_size=12),
    st.dictionaries(st.sampled_from(_NAMES), st.sampled_from(_ROLES), max_size=3),
)
def test_any_input_gives_a_text_or_our_own_error(changes, dropped, roles):
    document = _SEED
    for (start, end), value in sorted(changes.items(), reverse=True):
        document = document[:start] + value + document[end:]
    rows = enumerate(document.split("\n"))
    document = "\n".join(r for n, r in rows if n not in dropped or "<ANNOTATION>" not in r)
    try:
        text, _ = read(document, **roles)
    except SlfError:
        return
    assert text.phrases
    assert all(word.form.strip() for phrase in text.phrases for word in phrase.words)
    assert_elan_would_open(formats.dumps(text, "eaf"))


@pytest.mark.parametrize(
    ("folder", "counts"),
    [
        ("turkish", (9, 60, 126)),
        ("cofan", (161, 929, 1733)),
        # The file's 179 words and 264 morphs include 71 pauses, and 8 morphs are only `****`.
        ("arapaho", (69, 108, 185)),
    ],
)
def test_a_real_file_keeps_its_counts_there_and_back(slf, real, tmp_path, folder, counts):
    (source,) = (real / "eaf" / folder).glob("*.eaf")
    first, second, said = there_and_back(slf, tmp_path, source, "--strict")
    words = [word for phrase in first.phrases for word in phrase.lexical_words]
    assert (len(first.phrases), len(words), sum(len(word.morphs) for word in words)) == counts
    assert (content(second), second.media, "Left out" in said) == (
        content(first),
        first.media,
        False,
    )
    outside = pympi.Eaf(tmp_path / "out.eaf")
    (name,) = outside.get_tier_ids_for_linguistic_type("slf:txn")
    assert outside.get_annotation_data_for_tier(name) == [
        (round(p.start * 1000), round(p.end * 1000), p.text) for p in first.phrases
    ]
    assert all(map(outside.get_annotation_data_for_tier, outside.get_tier_names()))
    (name,) = outside.get_tier_ids_for_linguistic_type("slf:m")
    assert len(outside.get_annotation_data_for_tier(name)) == counts[2]
    assert slf("check", tmp_path / "first").code == 0


def real_text(real, folder):
    return formats.load(next((real / "eaf" / folder).glob("*.eaf")))[0]


def test_glosses_that_subdivide_a_morph_are_joined(real):
    text = real_text(real, "turkish")
    phrase = text.phrases[3]
    assert (phrase.start, phrase.end, text.media["audio"].pathname) == (13.32, 17.42, "turkish.wav")
    assert analysis(phrase)[4] == ("oda-m-a", "room-POSS.1SG-DIR")


def test_a_blank_root_and_words_without_times_are_read(real):
    phrase = real_text(real, "cofan").phrases[1]
    assert (phrase.start, phrase.end, phrase.items.get("ref")) == (7.955, 13.563, "2")
    assert [word.form for word in phrase.words[:2]] == ["tsunsi", "tayupite"]
    assert analysis(phrase)[:2] == [("tsun=si", "do=DS"), ("tayupi=te", "long ago=REP")]
    assert {item.lang for item in phrase.items.of_type("g")} == {"en", "es"}
    assert phrase.words[0].morphs[0].items.get("txn") == "tson"


def test_doreco_pauses_are_neither_words_nor_translations(real):
    text = real_text(real, "arapaho")
    pause, phrase = text.phrases[2:4]
    assert (pause.words, pause.translation, pause.items.get("filler")) == ([], None, "<p:>")
    assert [(word.start, word.end) for word in phrase.words[:2]] == [(3.57, 4.308), (5.523, 6.75)]
    assert analysis(phrase)[1] == ("nii-neyei-hi'-eeneti-'", "IMPERF-try-INSTR-speak-1PL")
    assert (text.language, phrase.items.get("sp")) == ("Arapaho", "55")


@pytest.mark.parametrize("pattern", ["nena/**/*.nena", "scription/nuuchahnulth/*.txt"])
def test_a_real_text_in_another_format_exports(slf, real, tmp_path, pattern):
    source = min(real.glob(pattern), key=lambda path: path.stat().st_size)
    first, second, _ = there_and_back(slf, tmp_path, source)
    assert content(second) == content(first)


CHAT = timed("selo wepa tu miru", "na kami selo tu", "see you later then", "miru wepa na kami")


@pytest.mark.parametrize("values", [["en", "jp", "en", "en"], ["ask", "tell", "tell", "ask"]])
def test_a_tier_of_labels_is_no_translation(values):
    found = phrases(tier("Ana", CHAT), tier("Kind", values, "Ana"))
    assert [each.translation for each in found] == [None] * 4
    assert [each.items.get("Kind") for each in found] == values


def test_language_codes_are_no_glosses():
    words = tier("words", [["selo", "okay", "tu", "miru"]], "Ana", PARTS)
    codes = tier("L", ["tok", "en", "tok", "tok"], "words")
    [found] = phrases(tier("Ana", timed("selo okay tu miru")), words, codes)
    assert [(w.items, w.local.get("L")) for w in found.words[:2]] == [([], "tok"), ([], "en")]


@pytest.mark.parametrize("order", [1, -1])
def test_a_tier_that_names_sections_is_no_speaker(order):
    sections = tier("marker", timed("first part", "last part", step=4), type="Utterance")
    found = phrases(*[tier("A1", CHAT, type="Utterance", PARTICIPANT="Ana"), sections][::order])
    assert lines(found) == [("Ana", value, None) for *_, value in CHAT]
    assert [each.items.get("marker") for each in found] == ["first part", None, "last part", None]


def test_long_turns_over_another_speakers_short_ones_are_speech():
    turns = tier("Bo", timed("selo wepa tu miru na kami", "na kami selo tu wepa", step=4))
    replies = tier("Ana", timed("oh yes", "is it", "I see", "oh no"), PARTICIPANT="Ana")
    assert len(phrases(replies, turns)) == 6


@pytest.mark.parametrize("morphs", [["*mi", "-ndi"], ["*mi-ndi"]])
def test_a_star_marks_a_bound_root(morphs):
    text, _ = read(
        eaf(
            tier("text", timed("mindi")),
            tier("words", [["mindi"]], "text", PARTS),
            tier("morphs", [morphs], "words", PARTS),
        )
    )
    [word] = text.phrases[0].words
    assert (segmented(word), word.morphs[0].items.get("ty")) == ("mi-ndi", "bound root")
    assert content(formats.loads(formats.dumps(text, "eaf"))[0]) == content(text)


NOTED = eaf(tier("Ana", timed("selo wepa")), tier("notes", ["a heron flies"], "Ana"))


def test_load_and_loads_take_the_roles_of_tiers(tmp_path):
    (tmp_path / "a.eaf").write_text(NOTED, encoding="utf-8")
    for load, what in ((formats.loads, NOTED), (formats.load, tmp_path / "a.eaf")):
        assert load(what)[0].phrases[0].translation is None
        [text] = load(what, tiers={"not*": "tln-en"})
        assert text.phrases[0].items.of_type("g") == [("g", "a heron flies", "en")]
        with pytest.raises(UsageError, match="no tier 'Notes'"):
            load(what, tiers={"Notes": "tln"})


def test_a_tier_name_must_fit_one_of_the_files(tmp_path, slf):
    files, corpus = [tmp_path / "a.eaf", tmp_path / "b.eaf"], tmp_path / "corpus"
    files[0].write_text(eaf(tier("Ana", CHAT)), encoding="utf-8")
    files[1].write_text(NOTED, encoding="utf-8")
    run = slf("import", corpus, *files, "--tier", "nots=tln")
    assert (run.code, "'notes'" in run.err, corpus.exists()) == (2, True, False)
    run = slf("import", corpus, *files, "--tier", "notes=tln")
    assert (run.code, "--replace" in run.err) == (0, True)
    assert "the file or the options" in slf("import", corpus, files[1]).err
