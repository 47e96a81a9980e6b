"""Giving back the ELAN file that a text came from. The made-up texts here are model-written."""

import random
import re
from collections import defaultdict
from itertools import count
from xml.etree import ElementTree
from xml.sax.saxutils import escape

import pympi
import pytest
from lxml import etree

from slfcorpus import Corpus
from slfcorpus.corpus.media import Media
from slfcorpus.formats import eaf
from slfcorpus.formats.importing import import_files
from slfcorpus.formats.source import Source
from slfcorpus.interlinear.extracting import Reader
from slfcorpus.interlinear.leipzig import gloss_line, morph_line
from slfcorpus.interlinear.model import Span
from slfcorpus.maintain.respelling import respell

ONE, PARTS = "Symbolic_Association", "Symbolic_Subdivision"
WITHIN, TILES = "Included_In", "Time_Subdivision"
WORD_TIMES = "the exact times of some words or their parts"


def document(*tiers, header="", tail=""):
    """Each tier is a name, a parent, a constraint and rows; a speaker may follow `@` in the name.

    Rows are (start, end, value) on an aligned tier, and else what stands under each parent.
    """
    ids, numbers, slots, body, types = defaultdict(list), count(1), {}, [], []
    for name, parent, kind, rows in tiers:
        above = f' PARENT_REF="{parent}"' if parent else ""
        body.append(f'<TIER TIER_ID="{name}" LINGUISTIC_TYPE_REF="type{len(types)}"{above}>')
        for index, row in enumerate(rows):
            values = [row] if isinstance(row, str) else row[2:] if isinstance(row, tuple) else row
            for place, value in enumerate(values):
                tag, links = (
                    "REF",
                    f'ANNOTATION_REF="{parent and ids[parent][index % len(ids[parent])]}"',
                )
                links += f' PREVIOUS_ANNOTATION="{ids[name][-1]}"' if place else ""
                if isinstance(row, tuple):
                    a, b = (slots.setdefault(t, f"ts{len(slots) + 1}") for t in row[:2])
                    tag, links = "ALIGNABLE", f'TIME_SLOT_REF1="{a}" TIME_SLOT_REF2="{b}"'
                links += ' CVE_REF="c1"' if value == "calm" else ""
                ids[name].append(f"a{next(numbers)}")
                body.append(
                    f'<ANNOTATION><{tag}_ANNOTATION ANNOTATION_ID="{ids[name][-1]}" {links}>'
                    f"<ANNOTATION_VALUE>{escape(value)}</ANNOTATION_VALUE></{tag}_ANNOTATION>"
                    "</ANNOTATION>"
                )
        body.append("</TIER>")
        types.append(
            f'<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="type{len(types)}"'
            f' TIME_ALIGNABLE="{str(kind not in (ONE, PARTS)).lower()}"'
            + (f' CONSTRAINTS="{kind}"' if kind else "")
            + (' CONTROLLED_VOCABULARY_REF="moods"/>' if name == "Mood" else "/>")
        )
    # A time given as a string is left unaligned.
    order = "".join(
        f'<TIME_SLOT TIME_SLOT_ID="{slots[t]}"'
        + ("/>" if isinstance(t, str) else f' TIME_VALUE="{round(t * 1000)}"/>')
        for t in sorted(slots, key=float)
    )
    return (
        '<ANNOTATION_DOCUMENT AUTHOR="" DATE="2020-01-01T00:00:00Z" FORMAT="3.0" VERSION="3.0">'
        f'<HEADER TIME_UNITS="milliseconds">{header}</HEADER><TIME_ORDER>{order}</TIME_ORDER>'
        + "".join(body + types)
        + '<LANGUAGE LANG_ID="und"/>'
        + "".join(
            f'<CONSTRAINT STEREOTYPE="{each}" DESCRIPTION=""/>'
            for each in (ONE, PARTS, WITHIN, TILES)
        )
        + '<CONTROLLED_VOCABULARY CV_ID="moods">'
        + "".join(
            f'<CV_ENTRY_ML CVE_ID="c{n}"><CVE_VALUE LANG_REF="und">{v}</CVE_VALUE></CV_ENTRY_ML>'
            for n, v in enumerate(("calm", "angry"), 1)
        )
        + f"</CONTROLLED_VOCABULARY>{tail}</ANNOTATION_DOCUMENT>"
    )


SAID = [(1, 3, "Watoto wanacheza."), (5, 8, "Mama anapika, sasa.")]
MEANT = ["The children are playing.", "Mother is cooking now."]
WORDS = [["Watoto", "wanacheza"], ["Mama", "anapika,", "sasa."]]
MORPHS = [["wa-", "toto"], ["wa-", "na-", "cheza"], "mama", ["a-", "na-", "pika"], "sasa"]
GLOSSES = ["2-", "child", "3PL-", "PRS-", "play", "mother", "3SG-", "PRS-", "cook", "now"]
TYPED = ["wa-toto", "wa-na-cheza", "mama", "a-na-pika", "sasa"]
TYPED_GLOSSES = ["2-child", "3PL-PRS-play", "mother", "3SG-PRS-cook", "now"]
BASE = ("tx@A", None, None, SAID), ("ft@A", "tx@A", ONE, MEANT)
TIMED = [(1, 2, "Watoto"), (2, 3, "wanacheza"), (5, 6, "Mama"), (6, 7, "anapika"), (7, 8, "sasa")]
UNALIGNED = [(1, "2", "Watoto"), ("2", 3, "wanacheza"), (5, "6", "Mama"), ("6", "7", "anapika")]
ANALYSIS = ("mb@A", "wd@A", PARTS, MORPHS), ("ge@A", "mb@A", ONE, GLOSSES)
LAYOUTS = {
    "side tiers": document(
        *BASE,
        ("Mood", "tx@A", ONE, ["calm", "calm"]),
        ("Notes", "tx@A", ONE, []),
        ("To do", "tx@A", ONE, []),
        ("Gesture", None, None, [(1.2, 1.6, "point"), (2, 2.5, "nod"), (5.3, 5.9, "wave")]),
    ),
    "glossed": document(*BASE, ("wd@A", "tx@A", PARTS, WORDS), *ANALYSIS),
    "timed words": document(*BASE, ("wd@A", "tx@A", WITHIN, TIMED), *ANALYSIS),
    "unaligned words": document(
        *BASE, ("wd@A", "tx@A", TILES, [*UNALIGNED, ("7", 8, "sasa")]), *ANALYSIS
    ),
    "template": document(
        *BASE, ("wd@A", "tx@A", PARTS, []), ("mb@A", "wd@A", PARTS, []), ("ge@A", "mb@A", ONE, [])
    ),
    "typed words": document(
        *BASE,
        ("wd@A", "tx@A", PARTS, WORDS),
        ("mb@A", "wd@A", ONE, TYPED),
        ("ge@A", "wd@A", ONE, TYPED_GLOSSES),
    ),
    "segmented words": document(
        *BASE, ("wd@A", "tx@A", PARTS, [TYPED[:2], TYPED[2:]]), ("ge@A", "wd@A", ONE, TYPED_GLOSSES)
    ).replace(">mama<", ">Mama<"),
    "lines": document(
        *BASE,
        ("mb@A", "tx@A", ONE, [" ".join(TYPED[:2]), " ".join(TYPED[2:])]),
        ("ge@A", "tx@A", ONE, [" ".join(TYPED_GLOSSES[:2]), " ".join(TYPED_GLOSSES[2:])]),
    ),
    "morphs only": document(
        *BASE,
        ("mb@A", "tx@A", PARTS, [[*MORPHS[0], *MORPHS[1]], ["mama", *MORPHS[3], "sasa"]]),
        ANALYSIS[1],
    ),
    "two speakers": document(
        ("ref@A", None, None, [(1, 3, "001"), (5, 8, "002")]),
        ("tx@A", "ref@A", ONE, [each[2] for each in SAID]),
        ("ft@A", "tx@A", ONE, MEANT),
        ("ref@B", None, None, [(9, 10, "003")]),
        ("tx@B", "ref@B", ONE, ["Ndiyo, kweli."]),
        ("ft@B", "tx@B", ONE, []),
    ),
    "paragraphs": document(
        ("paragraph", None, None, [(1, 8, "Opening"), (9, 12, "Close")]),
        ("tx@A", "paragraph", WITHIN, [*SAID, (9, 12, "Ndiyo, kweli.")]),
        ("ft@A", "tx@A", ONE, [*MEANT, "Yes, it is true."]),
    ),
}


def annotations(xml):
    """By tier, each annotation's ID, value and milliseconds or parent. Checks ELAN's rules."""
    root = ElementTree.fromstring(xml)
    slots = {e.get("TIME_SLOT_ID"): e.get("TIME_VALUE") for e in root.iter("TIME_SLOT")}
    kinds = {
        e.get("LINGUISTIC_TYPE_ID"): e.get("CONSTRAINTS") for e in root.iter("LINGUISTIC_TYPE")
    }
    tiers = {tier.get("TIER_ID"): tier for tier in root.iter("TIER")}
    every = [e.get("ANNOTATION_ID") for e in root.iterfind("TIER/ANNOTATION/*")]
    assert len(set(every)) == len(every)

    def ends(name):
        aligned = tiers[name].iter("ALIGNABLE_ANNOTATION")
        return [(e.get("TIME_SLOT_REF1"), e.get("TIME_SLOT_REF2")) for e in aligned]

    def times(name):
        return [[slots[s] and int(slots[s]) for s in pair] for pair in ends(name)]

    found = {}
    for name, tier in tiers.items():
        kind, parent = kinds[tier.get("LINGUISTIC_TYPE_REF")], tier.get("PARENT_REF")
        own, last = tier.findall("ANNOTATION/*"), {}
        known = [t for pair in sorted(p for p in times(name) if None not in p) for t in pair]
        assert known == sorted(known) and all(a is None or a != b for a, b in times(name)), name
        if kind == WITHIN:
            assert all(any(a <= c < d <= b for a, b in times(parent)) for c, d in times(name)), name
        if kind == TILES:
            following, runs = (
                dict(ends(name)),
                [e for e in ends(parent) if e[0] in dict(ends(name))],
            )
            for slot, end in runs:
                while slot != end:
                    slot = following.pop(slot)
            assert not following, name
        parents = {e.get("ANNOTATION_ID") for e in tiers[parent].iter()} if parent else ()
        for each in own if kind in (ONE, PARTS) else ():
            above = each.get("ANNOTATION_REF")
            assert above in parents and each.get("PREVIOUS_ANNOTATION") == last.get(above), name
            assert kind == PARTS or above not in last, name
            last[above] = each.get("ANNOTATION_ID")
        places = times(name) or [e.get("ANNOTATION_REF") for e in own]
        rows = zip(own, places, strict=True)
        found[name] = [(e.get("ANNOTATION_ID"), e[0].text or "", place) for e, place in rows]
    return found


def said(text, times=True):
    """What a text says, whichever level has the gloss of a word with one morph."""

    def word(w):
        gloss, category = (gloss_line(w, type) or "??" for type in "gc")
        return w.form, morph_line(w) or w.form, gloss, category, times and (w.start, w.end)

    return [
        (p.text, p.start, p.end, sorted(p.items), [*map(word, p.lexical_words)])
        for p in text.phrases
    ]


class Imported:
    """A file imported into a new corpus."""

    def __init__(self, folder, xml, **tiers):
        folder.mkdir(exist_ok=True)
        self.folder, self.xml, self.tiers = folder, xml, tiers
        (folder / "a.eaf").write_text(xml, encoding="utf-8")
        corpus = Corpus(folder / "corpus", create=True)
        import_files(corpus, [folder / "a.eaf"], lang="swh", tiers=tiers)
        self.language = corpus["swh"]
        self.text, self.lexicon = self.language.txt["1"], self.language.lexicon

    def model(self):
        return Reader(self.language).text(self.text)

    def restore(self, model=None):
        self.left_out = set()
        source = Source(self.xml, tiers=self.tiers)
        self.restored = eaf.restore(model or self.model(), source, self.left_out)
        return self.restored

    def changes(self, left_out=()):
        """Restore, check that an import gives the same, and return the tiers that changed."""
        before, after = annotations(self.xml), annotations(self.restore())
        assert self.left_out == set(left_out)
        again, times = Imported(self.folder / "again", self.restored), WORD_TIMES not in left_out
        assert said(again.model(), times) == said(self.model(), times)
        outside = pympi.Eaf(self.folder / "again/a.eaf")
        assert list(outside.get_tier_names())[: len(before)] == list(before)
        self.annotations = after
        return {n: [row[1] for row in rows] for n, rows in after.items() if rows != before.get(n)}


@pytest.fixture
def imported(tmp_path):
    return lambda layout, **tiers: Imported(tmp_path, LAYOUTS.get(layout, layout), **tiers)


def canonical(xml):
    schema = "{http://www.w3.org/2001/XMLSchema-instance}noNamespaceSchemaLocation"
    return ElementTree.canonicalize(xml, strip_text=True, exclude_attrs=[schema])


def edit_at_random(rng, language, text):
    """Make one edit through the corpus, as a user would."""
    index = rng.randrange(len(text))
    sentence, lexicon = text[index], language.lexicon
    tokens, (start, end) = list(sentence), (sentence.start, sentence.end)
    fresh = "".join(rng.choices(["ka", "li", "mu", "so", "te", "zi"], k=4))
    place, kind = rng.randrange(len(tokens) or 1), rng.randrange(13)
    is_word = tokens and not tokens[place].is_punctuation
    speaker = {"sp": sentence.fields["sp"]} if "sp" in sentence.fields else {}
    if kind == 0:
        text.change(index, **{rng.choice(["g", "n", "lit", "g-es", "genre"]): f"It is {fresh}."})
    elif kind == 1 and sentence.fields:
        key = rng.choice(sorted(sentence.fields))
        if key.isalpha() and key not in ("ws", "ug", "sp", "par"):
            text.change(index, **{key: rng.choice([None, fresh])})
    elif kind in (2, 3, 4) and tokens:
        new = [[fresh], [rng.choice([fresh, ",", *tokens]), tokens[place]], []][kind - 2]
        text.change(index, [*tokens[:place], *new, *tokens[place + 1 :]] or [fresh])
    elif kind in (5, 6) and is_word:
        form = (
            rng.choice(lexicon.parts(tokens[place]) or [tokens[place]])
            if tokens[place] in lexicon
            else tokens[place]
        )
        entry = lexicon[form] if form in lexicon else lexicon.add(form)
        entry[rng.choice("ggc")] = fresh.upper()
        text.change(index, ug=None)
    elif kind == 7 and is_word and fresh not in lexicon:
        parts = [fresh[:4], fresh[4:6], fresh[6:]][: rng.randint(2, 3)]
        for part in (each for each in dict.fromkeys(parts) if each not in lexicon):
            lexicon.add(part, g=part.upper())
        form = tokens[place]
        (lexicon[form] if form in lexicon else lexicon.add(form))["pp"] = " ".join(parts)
        text.change(index, ug=None)
    elif kind == 8 and None not in (start, end) and tokens and end - start > 0.5:
        text.change(
            index,
            times=[
                (0, round(start + 0.1, 3)),
                (len(tokens), round(end + rng.choice([-0.1, 0.2]), 3)),
            ],
        )
    elif kind == 9:
        text.change(index, sp=rng.choice("ABC"))
    elif kind == 10 and len(text) > 1:
        del text[index]
    elif kind == 11:
        last = max(each.end or 0 for each in text)
        if rng.random() < 0.5:
            text.append(f"{fresh} tena.", [(0, last + 1), (3, last + 2)], g="Again.", **speaker)
        else:
            text.insert(index + 1, f"{fresh} tena.", g="Again.", **speaker)
    elif kind == 12 and place and None not in (start, end) and end - start > 0.5:
        middle = round((start + end) / 2, 3)
        text.change(index, tokens[:place], [(0, start), (place, middle)])
        text.insert(index + 1, tokens[place:], [(0, middle), (len(tokens) - place, end)], **speaker)


@pytest.mark.filterwarnings("ignore:Parsing unknown version")
@pytest.mark.parametrize("folder", ["arapaho", "cofan", "turkish"])
def test_a_real_file_comes_back_as_it_was(real, imported, folder):
    (path,) = (real / "eaf" / folder).glob("*.eaf")
    case = imported(path.read_text(encoding="utf-8"))
    (case.folder / "out.eaf").write_text(case.restore(), encoding="utf-8")
    theirs, ours = pympi.Eaf(path), pympi.Eaf(case.folder / "out.eaf")
    assert list(ours.get_tier_names()) == list(theirs.get_tier_names())
    assert (ours.tiers, ours.timeslots) == (theirs.tiers, theirs.timeslots)
    assert (canonical(case.restored), case.left_out) == (canonical(case.xml), set())


@pytest.mark.parametrize("folder", ["arapaho", "cofan", "turkish"])
def test_respelling_a_real_file_changes_only_letters_and_padding(real, imported, folder):
    (path,) = (real / "eaf" / folder).glob("*.eaf")
    case = imported(path.read_text(encoding="utf-8"))
    respell(case.language, {"e": "ɘ"})
    assert "ɘ" in case.restore()
    before, after = (re.sub(" +", " ", xml).replace("ɘ", "e") for xml in (case.xml, case.restored))
    assert annotations(after) == annotations(before)
    assert case.left_out == set()


@pytest.mark.parametrize("layout", LAYOUTS)
def test_an_unedited_text_comes_back_as_it_was(imported, layout):
    case = imported(layout)
    assert (case.changes(), canonical(case.restored)) == ({}, canonical(case.xml))


def test_keys_go_to_their_own_tiers_even_empty_ones_or_else_to_new_ones(imported):
    case = imported("side tiers")
    case.text.change(0, g="Children play.", n="Said twice.", To_do="Ask again")
    case.text.change(1, g=None, **{"g-es": "Mamá cocina."})
    assert case.changes() == {
        "ft@A": ["Children play."],
        "Notes": ["Said twice."],
        "To do": ["Ask again"],
        "tln-es@A": ["Mamá cocina."],
    }
    assert case.annotations["ft@A"] == [("a3", "Children play.", "a1")]
    assert '"lastUsedAnnotationId">12<' in case.restored


def test_a_changed_value_refers_to_its_own_entry_in_the_vocabulary(imported):
    case = imported("side tiers")
    case.text.change(0, Mood="angry")
    case.text.change(1, Mood="weary")
    assert case.changes() == {"Mood": ["angry", "weary"]}
    found = ElementTree.fromstring(case.restored).iterfind("TIER[@TIER_ID='Mood']/*/*")
    assert [each.get("CVE_REF") for each in found] == ["c2", None]


def test_gestures_keep_their_times_or_take_new_ones(imported):
    case = imported("side tiers")
    case.text.change(0, Gesture="point nod twice", times=[(0, 0.5), (3, 3.5)])
    case.text.change(1, **{"Gesture.times": "5.5-6.0"})
    assert list(case.changes()) == ["tx@A", "Gesture"]
    assert case.annotations["Gesture"] == [
        ("a7", "point", [1200, 1600]),
        ("a8", "nod twice", [2000, 2500]),
        ("a9", "wave", [5500, 6000]),
    ]


def test_a_respelled_word_reaches_every_tier_and_keeps_its_punctuation(imported):
    case = imported("glossed")
    respell(case.language, {"pik": "pish"})
    assert case.changes() == {
        "tx@A": ["Watoto wanacheza.", "Mama anapisha, sasa."],
        "wd@A": ["Watoto", "wanacheza", "Mama", "anapisha,", "sasa."],
        "mb@A": ["wa-", "toto", "wa-", "na-", "cheza", "mama", "a-", "na-", "pisha", "sasa"],
    }
    before = annotations(case.xml)
    assert all([r[0] for r in before[n]] == [r[0] for r in case.annotations[n]] for n in before)


@pytest.mark.parametrize(
    ("layout", "glosses"),
    [
        ("glossed", [each.replace("PRS", "PROG") for each in GLOSSES]),
        ("morphs only", [each.replace("PRS", "PROG") for each in GLOSSES]),
        ("typed words", [each.replace("PRS", "PROG") for each in TYPED_GLOSSES]),
        ("segmented words", [each.replace("PRS", "PROG") for each in TYPED_GLOSSES]),
        ("lines", ["2-child 3PL-PROG-play", "mother 3SG-PROG-cook now"]),
    ],
)
def test_a_gloss_changed_in_the_lexicon_is_written_in_the_files_way(imported, layout, glosses):
    case = imported(layout)
    case.lexicon["na"]["g"] = "PROG"
    assert case.changes() == {"ge@A": glosses}


def test_glosses_that_subdivide_a_morph_stay_divided(imported):
    parts = [each.strip("-").replace("3SG", "3.SG").split(".") for each in GLOSSES]
    case = imported(
        document(*BASE, ("wd@A", "tx@A", PARTS, WORDS), ANALYSIS[0], ("ge@A", "mb@A", PARTS, parts))
    )
    case.lexicon["a"]["g"], case.lexicon["toto"]["g"] = "3.SG.SBJ", "small.child"
    assert (
        " ".join(case.changes()["ge@A"])
        == "2 small child 3PL PRS play mother 3 SG SBJ PRS cook now"
    )


@pytest.mark.parametrize("layout", ["glossed", "timed words", "unaligned words", "typed words"])
def test_words_are_inserted_corrected_and_removed(imported, layout):
    case = imported(layout)
    watoto, wanacheza, _ = case.text[0]
    case.text.change(0, [watoto, "wote", wanacheza, "."])
    case.text.change(1, ["Mamake", *case.text[1][3:]])
    changes = case.changes([WORD_TIMES] if layout == "timed words" else [])
    assert changes["tx@A"] == ["Watoto wote wanacheza.", "Mamake sasa."]
    words = [each.strip(".") for each in changes["wd@A"]]
    assert words == ["Watoto", "wote", "wanacheza", "Mamake", "sasa"]
    assert list(changes) == ["tx@A", "wd@A", "mb@A", "ge@A"]


@pytest.mark.parametrize(
    ("layout", "morphs", "glosses"),
    [
        ("glossed", ["chez", "-a"], ["play", "-FV"]),
        ("morphs only", ["chez", "-a"], ["play", "-FV"]),
        ("typed words", ["wa-na-chez-a"], ["3PL-PRS-play-FV"]),
        ("lines", ["wa-toto wa-na-chez-a"], ["2-child 3PL-PRS-play-FV"]),
    ],
)
def test_a_word_is_segmented_anew(imported, layout, morphs, glosses):
    case = imported(layout)
    case.lexicon.add("chez", g="play")
    ending = case.lexicon.add("a.9", of="a", g="FV", ty="suffix")
    entry = case.lexicon[case.text[0][1]]
    start = " ".join(each.stored for each in entry.parts[:2])
    entry.change({"pp": f"{start} chez {ending.form.stored}", "mb": None})
    changes = case.changes(["'ty' of morphs"] if len(morphs) == 1 else [])
    assert list(changes) == ["mb@A", "ge@A"]
    assert set(morphs) <= set(changes["mb@A"]) and set(glosses) <= set(changes["ge@A"])


@pytest.mark.parametrize(
    ("layout", "tiers"),
    [("template", ["wd@A", "mb@A", "ge@A"]), ("side tiers", ["w@A", "m@A", "m-gl@A"])],
)
def test_glosses_reach_a_file_that_had_no_words(imported, layout, tiers):
    case = imported(layout)
    case.lexicon.add("wa", g="2")
    case.lexicon.add("toto", g="child")
    case.lexicon.add("Watoto", pp="wa toto")
    case.text.change(0, ug=None)
    values = [["Watoto", "wanacheza"], ["wa", "toto"], ["2", "child"]]
    assert case.changes() == dict(zip(tiers, values, strict=True))


def test_a_gap_in_a_typed_line_is_filled_and_named(imported):
    case = imported("lines")
    case.text.change(0, [*case.text[0][:2], "nje", "."])
    changes = case.changes(["gaps in typed glosses (now ??)"])
    assert (changes["mb@A"][0], changes["ge@A"][0]) == (
        "wa-toto wa-na-cheza nje",
        "2-child 3PL-PRS-play ??",
    )


def test_phones_outlast_the_morphs_that_they_were_under(imported):
    morphs = [(1, 1.4, "wa-"), (1.4, 2, "toto"), (2, 3, "wanacheza"), *TIMED[2:]]
    phones = [(1, 1.2, "w"), (1.2, 1.4, "a"), (1.4, 1.7, "to"), (1.7, 2, "to")]
    case = imported(
        document(
            *BASE,
            ("wd@A", "tx@A", WITHIN, TIMED),
            ("mb@A", "wd@A", WITHIN, morphs),
            ("ph@A", "mb@A", WITHIN, phones),
        )
    )
    case.text.change(0, ["Watoti", *case.text[0][1:]])
    changes = case.changes([WORD_TIMES])
    assert (list(changes), changes["mb@A"][:2]) == (["tx@A", "wd@A", "mb@A"], ["", ""])


@pytest.mark.parametrize("layout", ["glossed", "timed words", "unaligned words", "paragraphs"])
def test_a_sentence_is_given_other_times(imported, layout):
    case = imported(layout)
    inner = [time for time in case.text[0].times if 0 < time[0] < 3]
    case.text.change(0, times=[(0, 0.5), *inner, (3, 3.25)])
    case.changes()
    assert case.annotations["tx@A"][0] == (
        annotations(case.xml)["tx@A"][0][0],
        SAID[0][2],
        [500, 3250],
    )


def test_a_sentence_moves_to_the_tiers_of_its_new_speaker(imported):
    case = imported("two speakers")
    case.text.change(0, sp="B")
    case.text.change(1, sp="C")
    assert case.changes() == {
        **{name: [] for name in ("ref@A", "tx@A", "ft@A")},
        "ref@B": ["001", "003"],
        "tx@B": [SAID[0][2], "Ndiyo, kweli."],
        "ft@B": MEANT[:1],
        "txn@C": [SAID[1][2]],
        "ref@C": ["002"],
        "tln@C": MEANT[1:],
    }


def test_an_independent_translation_stays_with_its_half_of_a_sentence(imported):
    case = imported(document(BASE[0], ("ft@A", None, None, [(1.1, 3, MEANT[0])])))
    case.text.change(0, "Watoto", [(0, 1), (1, 1.5)])
    case.text.insert(1, "wanacheza.", [(0, 1.5), (2, 3)], sp="A", g="They play.")
    case.changes()
    assert [row[2] for row in case.annotations["ft@A"]] == [[1100, 1500], [1500, 3000]]


def test_a_tier_without_a_speaker_stays_so(imported):
    case = imported(document(("tx", None, None, SAID), ("ft", "tx", ONE, MEANT)))
    case.text.change(0, sp="Asha")
    case.text.insert(1, "Kweli?", [(0, 2), (2, 4)])
    assert case.changes() == {"sp": ["Asha"], "txn": ["Kweli?"]}


@pytest.mark.parametrize("layout", ["glossed", "unaligned words", "lines", "morphs only"])
def test_sentences_are_split_joined_added_and_removed(imported, layout):
    case = imported(layout)
    first, second = map(list, case.text)
    case.text.change(1, second[:3], [(0, 5), (3, 7)])
    case.text.append(second[3:], [(0, 7), (2, 8)], g="Now.", sp="A")
    case.text.insert(1, first[:1], sp="A")
    changes = case.changes()
    assert changes["tx@A"] == ["Watoto wanacheza.", "Watoto", "Mama anapika,", "sasa."]
    assert (changes["ft@A"][-1], list(changes)[-1]) == ("Now.", "untimed@A")
    case.folder = case.folder / "joined"
    case.folder.mkdir()
    for _ in range(3):
        del case.text[1]
    case.text.change(0, first + second, [(0, 1), (8, 8)])
    assert case.changes()["tx@A"] == ["Watoto wanacheza. Mama anapika, sasa."]
    assert list(case.annotations) == list(annotations(case.xml))


def test_paragraphs_are_renamed_widened_and_added(imported):
    case = imported("paragraphs")
    case.text.change(0, par="Start")
    case.text.change(2, times=[(0, 9), (4, 13)])
    case.text.append("Basi.", [(0, 20), (2, 21)], sp="A", par="yes")
    assert list(case.changes())[:2] == ["paragraph", "tx@A"]
    found = [row[1:] for row in case.annotations["paragraph"]]
    assert found == [("Start", [1000, 8000]), ("Close", [9000, 13000]), ("", [20000, 21000])]


def test_the_roles_of_the_import_are_recorded_and_can_be_overridden(imported):
    case = imported("side tiers", **{"ft@A": "lit-en", "Gesture": "ignore"})
    assert case.changes() == {}
    (text,) = eaf.read(Source(case.restored, tiers={"ft@A": "tln"}))
    assert [item.type for item in text.phrases[0].items] == ["sp", "g", "Mood"]
    assert not text.items.of_type("eaf.properties")


def test_an_edit_does_not_change_what_a_tier_is_taken_for(imported):
    case = imported(document(("one", None, None, SAID), ("two", "one", ONE, MEANT)))
    for index, (*_, words) in enumerate(SAID):
        case.text.change(index, g=words)
    assert list(case.changes()) == ["two"]
    assert '"slf:roles">{"two": "tln"}<' in case.restored


def test_a_damaged_record_of_roles_is_reported():
    source = Source(document(*BASE, header='<PROPERTY NAME="slf:roles">[1]</PROPERTY>'))
    assert eaf.read(source)[0].phrases[0].translation == MEANT[0]
    assert "'slf:roles' is damaged" in source.problems[0].message


def test_removing_what_an_ignored_tier_depends_on_is_named(imported):
    links = '<REF_LINK_SET LINK_SET_ID="s"><CROSS_REF_LINK REF_LINK_ID="l" REF1="a1" REF2="a2"/>'
    case = imported(document(*BASE, tail=links + "</REF_LINK_SET>"), **{"ft@A": "ignore"})
    del case.text[0]
    assert "CROSS_REF_LINK REF" not in case.restore().partition("</HEADER>")[2]
    assert "what ignored tiers had under removed annotations" in case.left_out


def test_the_toc_comes_back_once_however_often_it_goes_out(imported):
    case = imported("glossed")
    for stamp in ("first", "second"):
        case.text.metadata.update(ti=f"The {stamp} title", au=stamp)
        model = case.model()
        model.items.add("slf.stamp", stamp)
        case.xml = case.restore(model)
        assert (sorted(eaf.read(Source(case.xml))[0].items), case.left_out) == (
            sorted(model.items),
            set(),
        )
    assert 'AUTHOR="second"' in case.xml


def test_a_recording_keeps_its_descriptor_unless_another_is_named(imported):
    audio = {"MEDIA_URL": "file:///old/a.wav", "MIME_TYPE": "audio/wav", "TIME_ORIGIN": "40"}
    audio |= {"EXTRACTED_FROM": "file:///old/a.mp4", "RELATIVE_MEDIA_URL": "./a.wav"}
    header = ElementTree.tostring(ElementTree.Element("MEDIA_DESCRIPTOR", audio), "unicode")
    case = imported(document(*BASE, header=header))

    def linked(**media):
        model = case.model()
        model.media = {key: Media(path) for key, path in media.items()}
        found = ElementTree.fromstring(case.restore(model)).iter("MEDIA_DESCRIPTOR")
        assert case.left_out == (set() if "audio" in media else {"'eaf.origin' of the text"})
        return [each.attrib for each in found]

    assert linked(audio="a.wav") == [audio]
    assert linked(audio="../wav/a.wav") == [audio | {"RELATIVE_MEDIA_URL": "../wav/a.wav"}]
    assert [each["MEDIA_URL"] for each in linked(audio="b.wav", video="b.mp4")] == [
        "b.wav",
        "b.mp4",
    ]
    assert linked() == []


def test_an_export_keeps_the_tiers_that_were_added_to_it(imported):
    exported = ElementTree.fromstring(eaf.write(eaf.read(Source(LAYOUTS["timed words"]))[0], set()))
    added = '<TIER TIER_ID="Remarks" LINGUISTIC_TYPE_REF="remark" PARENT_REF="txn@A"><ANNOTATION>'
    added += '<REF_ANNOTATION ANNOTATION_ID="a99" ANNOTATION_REF="a1"><ANNOTATION_VALUE>Loud'
    added += "</ANNOTATION_VALUE></REF_ANNOTATION></ANNOTATION></TIER>"
    place = list(exported).index(exported.find("LINGUISTIC_TYPE"))
    type = ElementTree.Element("LINGUISTIC_TYPE", LINGUISTIC_TYPE_ID="remark", CONSTRAINTS=ONE)
    exported[place:place] = [ElementTree.fromstring(added), type]
    case = imported(ElementTree.tostring(exported, "unicode"))
    assert case.changes() == {}
    case.folder = case.folder / "again"
    case.text.change(1, [*case.text[1][:2], "."], n="Softly")
    changes = case.changes()
    assert changes["Remarks"] == ["Loud", "Softly"]
    assert changes["aligned@A"] == changes["w@A"] == ["Watoto", "wanacheza", "Mama", "anapika"]


def test_what_a_file_cannot_hold_is_named(imported):
    case = imported("glossed")
    model = case.model()
    model.phrases[0].spans.append(Span("em", "", 0, 6))
    model.phrases[0].start = 1.0004
    model.phrases.reverse()
    case.restore(model)
    assert case.left_out == {
        "'em' spans",
        "fractions of milliseconds",
        "the order of sentences whose times are out of order",
    }


def test_generic_tiers_are_written_if_the_files_own_would_lose_a_gloss(imported):
    case = imported("morphs only")
    case.lexicon[case.text[0][0]]["g"] = "children"
    assert case.restore() == eaf.write(case.model(), set())
    assert case.left_out == {"the file's own tiers"}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("seed", range(6))
def test_random_edits_come_back_on_a_valid_file(imported, layout, seed):
    case, rng = imported(layout), random.Random(f"{layout}{seed}")
    with case.language.corpus.transaction():
        for _ in range(5):
            edit_at_random(rng, case.language, case.text)
    model = case.model()
    tiers = annotations(case.restore(model))
    if "the file's own tiers" not in case.left_out:
        assert list(tiers)[: len(annotations(case.xml))] == list(annotations(case.xml))
    else:
        assert layout == "morphs only"
    back, wanted = (
        said(t, WORD_TIMES not in case.left_out) for t in (*eaf.read(Source(case.restored)), model)
    )
    for phrase in (*back, *wanted):
        phrase[3][:] = [i for i in phrase[3] if f"'{i.type}' of sentences" not in case.left_out]
    assert back == wanted


@pytest.mark.parametrize("layout", LAYOUTS)
def test_an_edited_file_fits_the_schema(real, imported, layout):
    case, rng = imported(layout), random.Random(layout)
    case.text.metadata.update(ti="Play", audio="a.wav")
    for _ in range(10):
        edit_at_random(rng, case.language, case.text)
    schema = etree.XMLSchema(file=str(real / "schemas/EAFv3.0.xsd"))
    schema.assertValid(etree.fromstring(case.restore().encode()))
