"""Texts, dictionaries and people share one lexicon. The small inputs are model-written."""

from collections import Counter

import pytest

import slfcorpus
from slfcorpus import Corpus

DICTIONARY = (
    "\\lx -ka\n\\va -ga\n\\va -a\n\\ps suffix\n\\ge PL\n\n\\lx bolum\n\\ps Noun\n\\ge goat; kid\n\n"
    "\\lx a\n\\ps Particle\n\\ge oh\n\n\\lx nemi\n\\va lo\n\\ge child\n"
)
TEXT = "\\m bolum-ga nemi-ka lo\n\\gl goat-PL child-PL and\n\\pos n-sfx n-sfx conj\n\n"
TEXT += "\\m bolum-a\n\\gl goat-PL\n"


@pytest.fixture
def bring(tmp_path):
    def run(*contents, corpus="c"):
        for content in contents:
            file = tmp_path / f"{len(list(tmp_path.iterdir()))}.txt"
            file.write_text(content, encoding="utf-8")
            slfcorpus.import_files(tmp_path / corpus, file, lang="qaa")
        return Corpus(tmp_path / corpus)["qaa"]

    return run


def entries(language):
    """Return the lexicon without the sense numbers, which depend on what came first."""
    table = language.lexicon.table()

    def said(name):
        block = table.get(name, [])
        pairs = ((k, tuple(map(said, v.split())) if k in ("pp", "cf") else v) for k, v in block)
        own = frozenset(pair for pair in pairs if pair[0] not in ("id", "of", "dict.source"))
        return language.form(name).text, own

    return Counter(map(said, table))


def glosses(language):
    return [[(w.segmentation, w.gloss) for w in each.analyses] for each in language.sentences()]


def test_both_orders_give_one_lexicon_and_the_texts_own_glosses(bring):
    one, other = bring(TEXT, DICTIONARY), bring(DICTIONARY, TEXT, corpus="d")
    assert entries(one) == entries(other)
    assert glosses(one) == glosses(other) == glosses(bring(TEXT, corpus="e"))
    for language in (one, other):
        bolum = language.lexicon["bolum"]
        assert [bolum[key] for key in ("g", "c", "dict.g", "dict.c")] == [
            *("goat", "n"),
            *("goat; kid", "Noun"),
        ]
        assert language.lexicon.canonical("ga") == "ka"
        assert [hit.match for hit in language.concordance("ka")] == ["bolumga", "nemika", "boluma"]
        # The conjunction is not the dictionary's variant of 'child'.
        assert [hit.match for hit in language.concordance("nemi")] == ["nemika"]


@pytest.mark.parametrize("order", [slice(None), slice(None, None, -1)])
def test_what_only_the_dictionary_says_stays_its_own_to_correct(bring, tmp_path, order):
    bring(*["\\m bolum\n\\gl goat\n", DICTIONARY][order])
    [file] = [each for each in tmp_path.glob("*.txt") if "\\lx" in each.read_text()]
    assert Corpus(tmp_path / "c")["qaa"].lexicon["bolum"]["c"] == "Noun"
    file.write_text(DICTIONARY.replace("Noun", "Common noun"))
    slfcorpus.import_files(tmp_path / "c", file, replace=True)
    bolum = bring("\\m bolum\n\\gl goat\n\\tln Goat.\n").lexicon["bolum"]
    assert (bolum["c"], bolum.senses) == ("Common noun", [])


@pytest.mark.parametrize(
    ("own", "lines", "result"),
    [
        ({"g": "cat", "c": "N"}, "\\gl cat", [("cat", "N")]),
        ({"g": "cat"}, "\\gl cat\n\\pos N", [("cat", "N")]),
        ({"c": "N"}, "\\gl cat", [("cat", "N")]),
        ({"g": "cat", "c": "N"}, "\\gl cat\n\\pos V", [("cat", "N"), ("cat", "V")]),
        ({"g": "cat"}, "\\gl knife", [("cat", None), ("knife", None)]),
        ({"g": "cat"}, "\\gl\n\\pos N", [("cat", None), (None, "N")]),
    ],
)
def test_a_key_that_one_side_lacks_is_no_conflict(bring, tmp_path, own, lines, result):
    Corpus(tmp_path / "c", create=True).add("qaa").lexicon.add("kisu", **own)
    lexicon = bring(f"\\m kisu\n{lines}\n").lexicon
    assert [(entry.get("g"), entry.get("c")) for entry in lexicon.values()] == result


def test_a_morph_that_could_be_either_of_two_entries_is_not_given_one(bring):
    both = "\\m ban ban\n\\gl fish fish\n\\pos N V\n"
    language = bring(both, "\\m ban\n\\gl fish\n", "\\m ban\n\\gl fish\n\\pos A\n")
    assert [w.category for s in language.sentences() for w in s.analyses] == ["N", "V", None, "A"]


def toolbox(*records):
    lines = (
        f"\\ref {n}\n\\tx {tx}\n\\mb {mb}\n\\ge {ge}\n" for n, (tx, mb, ge) in enumerate(records)
    )
    return "\\id t\n" + "\n".join(lines)


@pytest.mark.parametrize("order", [slice(None), slice(None, None, -1)])
def test_a_suffix_is_one_entry_however_its_hyphen_is_spaced_but_no_clitic(bring, order):
    same = [("bolumka", "bolum-ka", "goat-PL"), ("bolumka", "bolum -ka", "goat  -PL")]
    assert list(bring(toolbox(*same[order])).lexicon) == ["bolum", "ka", "bolumka"]
    other = [same[0], ("nemika", "nemi  =ka", "child =PL")]
    words = [
        w.segmentation
        for s in bring(toolbox(*other[order]), corpus="d").sentences()
        for w in s.analyses
    ]
    assert words == ["bolum-ka", "nemi=ka"][order]


def test_a_dictionary_that_names_no_language_joins_the_texts_that_come_with_it(tmp_path):
    slfcorpus.import_files(tmp_path / "a", write(tmp_path / "t.txt", TEXT), lang="swh")
    slfcorpus.export(tmp_path / "a", tmp_path / "t.flextext")
    slfcorpus.import_files(
        tmp_path / "c", [write(tmp_path / "d.sfm", DICTIONARY), tmp_path / "t.flextext"]
    )
    assert list(Corpus(tmp_path / "c")) == ["swh"]


def write(path, content):
    path.write_text(content, encoding="utf-8")
    return path


@pytest.mark.parametrize(
    ("text", "dictionary", "found"),
    [
        ("flextext/apalai/apalai.flextext", "lift/apalai/apalai.lift", 0.95),
        ("flextext/kalamang/glosses.flextext", "dictionaries/kalamang/db.sfm", 0.9),
    ],
)
def test_real_texts_and_their_dictionary_agree_in_both_orders(
    real, tmp_path, text, dictionary, found
):
    languages = []
    for name, files in (("c", [text, dictionary]), ("d", [dictionary, text])):
        for file in files:
            slfcorpus.import_files(tmp_path / name, real / file, lang="qaa")
        languages.append(Corpus(tmp_path / name)["qaa"])
    assert entries(languages[0]) == entries(languages[1])
    table = languages[0].lexicon.table()
    morphs = [m for s in languages[0].sentences() for w in s.analyses for m in w.morphs if m.gloss]
    headwords = {
        languages[0].form(n).text for n, block in table.items() if block.get("dict.source")
    }
    led = [
        morph
        for morph in morphs
        if table[morph.entry.stored].get("dict.source")
        or (morph.items.get("lemma") or "").strip("-=") in headwords
    ]
    assert len(led) > found * len(morphs)


def test_the_category_of_a_whole_word_does_not_pass_to_its_other_uses(bring):
    record = "\\ref 1\n\\tx kala\n\\mb ka -la\n\\ge fish -PL\n\\ps {}\n\n".format
    language = bring("\\id t\n" + record("n -sfx"))
    language.lexicon["kala"]["c"] = "odd"
    language = bring("\\id u\n" + record("n -sfx"))
    assert [each.analyses[0].category for each in language.sentences()] == ["odd", "n-sfx"]


@pytest.mark.parametrize("order", [slice(None), slice(None, None, -1)])
def test_an_allomorph_leads_to_the_sense_that_has_its_gloss(bring, order):
    dictionary = "\\lx ban\n\\va pan\n\\ge fish; trout\n\n\\lx ban\n\\va pan\n\\ge river\n"
    text = "\\m ban-a pan-a pan-u\n\\gl trout-PL fish-PL river-LOC\n"
    language = bring(*[text, dictionary][order])
    assert [hit.match for hit in language.concordance("ban")] == ["bana", "pana", "panu"]
    assert [hit.match for hit in language.concordance("ban.1")] == ["panu"]


HOMOGRAPHS = ["-ni", "=ni", "ni", "ni=", "ni-"]


@pytest.mark.parametrize("turn", [1, -1])
@pytest.mark.parametrize(
    ("morphs", "gloss", "headword"),
    [
        ("ni-kari", "1SG-see", "ni-"),
        ("ni=kari", "1SG=see", "ni="),
        ("a-ni-kari", "PST-1SG-see", "ni-"),
        ("kari-ni", "see-1SG", "-ni"),
        ("kari=ni", "see=1SG", "=ni"),
        ("ni", "1SG", "ni"),
    ],
)
def test_a_morphs_place_chooses_among_homographs(bring, turn, morphs, gloss, headword):
    listed = "".join(f"\\lx {each}\n\\ps c{each}c\n\\ge 1SG\n\n" for each in HOMOGRAPHS[::turn])
    text = f"\\m {morphs}\n\\gl {gloss}\n"
    one, other = bring(text, listed), bring(listed, text, corpus="d")
    assert entries(one) == entries(other)
    [[word]] = [each.analyses for each in one.sentences()]
    assert word.segmentation == morphs
    assert [m.items.get("c") for m in word.morphs if m.form == "ni"] == [f"c{headword}c"]


@pytest.mark.parametrize("order", [slice(None), slice(None, None, -1)])
def test_a_prefix_is_not_the_dictionarys_suffix(bring, order):
    listed = "\\lx -ni\n\\ge 1SG\n\n\\lx -kari\n\\ps v\n\\ge see\n"
    language = bring(*["\\m ni-tok kari-ni\n\\gl 1SG-run see-1SG\n", listed][order])
    assert [hit.match for hit in language.concordance("ni-")] == ["nitok"]
    assert [hit.match for hit in language.concordance("-ni")] == ["karini"]
    assert language.lexicon["kari"]["c"] == "v"
