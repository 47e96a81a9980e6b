"""What a token means, as every command sees it. The texts are model-written."""

import lxml.html
import pytest

import slfcorpus
from slfcorpus import Corpus, CycleError, LimitError
from slfcorpus.web.server import create_app


def flextext(*words):
    """A phrase of words, each `(form, own gloss, morphs)`, with morphs `(type, form, items)`."""

    def items(**values):
        pairs = ((k, v) for k, v in values.items() if v)
        return "".join(
            f'<item type="{k}" lang="{"swh" if k in ("txt", "cf") else "en"}">{v}</item>'
            for k, v in pairs
        )

    body = "".join(
        f"<word>{items(txt=form, gls=gloss)}<morphemes>"
        + "".join(f'<morph type="{t}">{items(txt=f, **own)}</morph>' for t, f, own in morphs)
        + "</morphemes></word>"
        for form, gloss, morphs in words
    )
    return (
        "<document><interlinear-text><paragraphs><paragraph><phrases><phrase>"
        f"<words>{body}</words></phrase></phrases></paragraph></paragraphs>"
        "</interlinear-text></document>"
    )


@pytest.fixture
def path(tmp_path):
    return tmp_path / "c"


@pytest.fixture
def imported(tmp_path, path):
    def run(content, name="source.txt"):
        (tmp_path / name).write_text(content, encoding="utf-8")
        slfcorpus.import_files(path, tmp_path / name, lang="x")
        return Corpus(path)["x"]

    return run


@pytest.fixture
def written(path):
    def run(lexicon, text, toc=""):
        language = Corpus.init(path, "x")["x"]
        (path / "x/txt").mkdir()
        for name, content in {"lexicon": lexicon, "txt/1": text, "toc": f"id 1\n{toc}"}.items():
            (path / "x" / name).write_text(content, encoding="utf-8")
        return language

    return run


@pytest.fixture
def found(slf, path):
    def run(command, *arguments):
        return [row["match"] for row in slf(command, path, "--format", "json", *arguments).json]

    return run


@pytest.fixture
def lines(slf, path):
    def run(rows="m,gl"):
        return [
            " ".join(x[5:].split())
            for x in slf("show", path, "1.1", "--lines", rows).out.splitlines()
        ]

    return run


@pytest.fixture
def today(imported):
    child = [("prefix", "wa-", {"gls": "PL"}), ("stem", "toto", {"gls": "child"})]
    words = [
        ("watoto", "children", child),
        ("sana", "very", [("stem", "sana", {"gls": "INTENS"})]),
        ("leo", "today", [("stem", "leo", {"msa": "adv"})]),
    ]
    return imported(flextext(*words), "a.flextext")


def test_a_words_own_gloss_is_found(slf, path, today, found, lines):
    assert lines("gl,wgl") == ["PL-child INTENS today", "children very today"]
    for gloss, word in {"today": "leo", "very": "sana", "children": "watoto"}.items():
        assert found("conc", "--gloss", gloss) == found("query", f'[gloss="{gloss}"]') == [word]
        assert len(slf("search", path, f"gloss:{gloss}", "--format", "json").json) == 1
    assert found("query", '[morph(form="leo" & gloss="today" & cat="adv")]') == ["leo"]
    assert slf("lex", "unglossed", path, "--format", "json").json == []
    assert slfcorpus.lookup(today, "leo")[0].gloss == "today"
    [listed] = slf("lex", "list", path, "today", "--format", "json").json
    assert (listed["form"], listed["gloss"]) == ("leo", "today")
    assert ("leo", "today") in [(r.form, r.gloss) for r in slfcorpus.frequencies(today, "morph")]


def test_a_hand_edit_of_a_words_own_gloss_shows_in_the_next_search(path, today, found):
    assert found("conc", "--gloss", "today") == ["leo"]
    text = path / "x/txt/1"
    text.write_text(text.read_text().replace("today", "now"))
    assert (found("conc", "--gloss", "today"), found("query", '[gloss="now"]')) == ([], ["leo"])


def test_a_whole_gloss_line_is_found_as_show_prints_it(slf, sample):
    def hits(*arguments):
        return slf(arguments[0], sample, *arguments[1:], "--format", "json").json

    assert hits("conc", "--gloss", "SG-child") == hits("query", '[gloss="SG-child"]') != []
    assert [row["match"] for row in hits("conc", "--gloss", "PST-climb")] == ["alipanda"]
    assert [row["loc"] for row in hits("conc", "Mtoto", "--gloss", "child")] == ["1.1", "1.5"]


@pytest.mark.parametrize(("typed", "count"), [("wa-", 9), ("Mtoto alipanda", 1), ("embe", 4)])
def test_the_languages_concordance_is_the_commands(slf, sample, typed, count):
    rows = slf("conc", sample, typed, "--lang", "swh", "--format", "json").json
    hits = Corpus(sample)["swh"].concordance(typed)
    assert [(str(h.loc), h.match) for h in hits] == [(r["loc"], r["match"]) for r in rows]
    assert len(hits) == count


@pytest.mark.parametrize(
    ("keys", "toc", "main"),
    [
        ("g One.\ng#2 Two.", "import.bare phrase.g=en", "One."),
        ("g Uno.\ng-en One.", "import.bare phrase.g=es", "Uno."),
        ("g-es Uno.\ng-en One.\ng-en#2 Two.", "", "One."),
        ("g One,\ng two.", "", "One, two."),
    ],
)
def test_a_sentence_has_one_main_translation(slf, path, written, tmp_path, keys, toc, main):
    language = written("", f"w a\n{keys}\n", toc)
    [file] = slfcorpus.export(language, tmp_path / "a.tex").files
    assert slf("show", path).out.splitlines()[1].strip() == main
    assert slf("conc", path, "a", "--format", "json").json[0]["translation"] == main
    assert f"‘{main}’" in file.read_text(encoding="utf-8")


def test_tuwari_has_its_english_translation_everywhere(slf, real, path, tmp_path):
    slfcorpus.import_files(path, real / "flextext/tuwari")
    [sentence] = slfcorpus.sentences(path, "4.3")
    [file] = slfcorpus.export(sentence, tmp_path / "a.tex").files
    printed = [slf("show", path, "4.3").out, slf("conc", path, sentence[0]).out, file.read_text()]
    assert all("I saw a crocodile" in each and "pukpuk" not in each for each in printed)


def test_giving_a_suffix_two_parts_divides_it_in_every_word(slf, path, imported, found, lines):
    language = imported("\\m tok-an sel-an\n\\gl run-PST.3SG go-PST.3SG\n\\tln It ran and went.\n")
    language.lexicon.add("a", gloss="PST")
    language.lexicon.add("n", gloss="3SG")
    language.lexicon["an"]["parts"] = "a n"
    assert lines() == ["tok-a-n sel-a-n", "run-PST-3SG go-PST-3SG"]
    both = ["tokan", "selan"]
    for typed in ("n", "-n", "-a", "-an", "an"):
        assert found("conc", "--", typed) == found("query", f'[morph="{typed}"]') == both, typed
    assert found("query", '[morph(form="a" & gloss="3SG")]') == found("conc", "n-") == []
    counted = {row.form: row.tokens for row in slfcorpus.frequencies(language, "morph")}
    assert counted == {"a": 2, "n": 2, "tok": 1, "sel": 1}


def test_the_gloss_of_a_divided_part_is_not_dropped_in_silence(slf, path, imported, tmp_path):
    imported("\\m tok-an\n\\gl run-PST\n\\tln It ran.\n")
    assert "no gloss yet: a n" in slf("lex", "set", path, "an", "parts=a n").err
    assert "parts that have parts" in slf("export", path, tmp_path / "a.flextext").err


MORPHS = "".join(f"id {m}\ng {m.upper()}\n\n" for m in ["a", "b", "c", "bi", "li", "um", "ge", "t"])


@pytest.mark.parametrize(
    ("entries", "shown"),
    [
        ("id w\npp x x\n\nid x\npp a b\nmb 1=2", ["a=b-a=b", "A=B-A=B"]),
        ("id w\npp c x\nmb 1=2\n\nid x\npp a y\n\nid y\npp b c", ["c=a-b-c", "C=A-B-C"]),
        ("id w\npp x um\nmb 1:1<2>1\n\nid x\npp bi li", ["b<um>i-li", "<UM>BI-LI"]),
        ("id w\npp x c\n\nid x\npp bi um\nmb 1:1<2>1", ["b<um>i-c", "<UM>BI-C"]),
        ("id w\npp x a\nmb 1-2-1\n\nid x\npp ge t", ["ge-a-t", "GE-A-T"]),
        ("id w\npp v a\n\nid v\ncf w", ["v-a", "??-A"]),
        ("id w\npp a k\n\nid k\ng K\nty enclitic", ["a=k", "A=K"]),
        ("id w\npp k a b\nmb 1-2-3\n\nid k\ng K\nty proclitic", ["k=a-b", "K=A-B"]),
        ("id w\npp a k\n\nid k\ng K\nty clitic", ["a=k", "A=K"]),
        ("id w\npp a =k\n\nid =k\ng K", ["a=k", "A=K"]),
        ("id w\npp a k\nmb 1=2\n\nid k\ng K\nty suffix", ["a=k", "A=K"]),
    ],
)
def test_boundaries_follow_layouts_at_every_depth_and_types(written, lines, entries, shown):
    written(MORPHS + entries + "\n", "w w\n")
    assert lines() == shown


def test_a_cycle_or_an_endless_word_is_an_error_with_its_line(written, path):
    language = written("id w\npp a x\n\nid x\npp w\n", "w w\n")
    with pytest.raises(CycleError, match="lexicon:2"):
        language.sentence("1.1").analyses.pop()
    doubling = "".join(
        f"id w{'x' * n}\npp w{'x' * (n + 1)} w{'x' * (n + 1)}\n\n" for n in range(40)
    )
    (path / "x/lexicon").write_text(doubling)
    with pytest.raises(LimitError, match=r"lexicon:\d+: a word has more than 10,000 parts"):
        language.sentence("1.1").analyses.pop()


@pytest.mark.parametrize(
    ("lexicon", "cells"),
    [
        ("id na\ng x\nty prefix\n\nid bika\ng SEE", ["na-", "bika"]),
        ("id na\ng 3SG\n\nid bika\ng see", ["na-", "bika"]),
        ("id na\ng x\n\nid bika\ng see\nty enclitic", ["na", "=bika"]),
        ("id na\ng go\n\nid bika\ng PST", ["na", "-bika"]),
        ("id na\ng hit\n\nid bika\ng on.the.side", ["na", "-bika"]),
        ("id na\ng Name\n\nid bika\ng and", ["na", "-bika"]),
        ("id na\ng 3sg\n\nid bika\ng see", ["na-", "bika"]),
    ],
)
def test_a_page_puts_the_boundary_on_the_affix(written, path, lexicon, cells):
    written(lexicon + "\n\nid nabika\npp na bika\n", "w nabika\n")
    page = lxml.html.fromstring(create_app(path).test_client().get("/text/x/1").text)
    assert [each.text for each in page.find_class("m")] == cells


def test_a_divided_suffix_is_divided_in_texts_that_are_imported_later(slf, path, imported, found):
    language = imported("\\m tul-an\n\\gl come-PST.3SG\n\\tln x\n")
    with language.corpus.transaction():
        language.lexicon.add("a", g="PST")
        language.lexicon.add("n", g="3SG")
        language.lexicon["an"]["pp"] = "a n"
    imported("\\m pok-an lan-an\n\\gl sit-PST.3SG go-GEN\n\\tln x\n", "other.txt")
    source = path.with_name("source.txt")
    source.write_text(source.read_text().replace("tln x", "tln y"))
    slf("import", path, source, "--lang", "x", "--replace")
    assert language.sentence("1.1").translation == "y"
    assert found("conc", "--", "-n") == ["tulan", "pokan"]


def test_a_command_takes_gloss_for_g_even_if_the_entry_has_that_key(slf, path, written, lines):
    language = written("id ti\ngloss wood\n", "w ti\n")
    slf("lex", "set", path, "ti", "gloss=tree")
    assert dict(language.lexicon["ti"]) == {"id": "ti", "gloss": "wood", "g": "tree"}
    assert lines("gl") == ["tree"]


def test_a_headword_finds_its_allomorphs(imported, found, slf, path):
    def word(stem, prefix, lemma):
        return prefix + stem, "", [("prefix", prefix + "-", {"cf": lemma}), ("stem", stem, {})]

    root = ("mu", "", [("stem", "mu", {"cf": "mw", "gls": "root"})])
    words = word("tu", "m", "mw-"), word("ana", "mw", "mw-"), word("bu", "m", "n-"), root
    imported(flextext(*words), "a.flextext")
    assert found("conc", "mw-") == found("query", '[lemma="mw-"]') == ["mtu", "mwana"]
    assert found("conc", "mw") == ["mtu", "mwana", "mu"]
    assert (found("conc", "n-"), found("conc", "mw", "--exact")) == (["mbu"], [])
    assert "Included allomorphs: mu" in slf("conc", path, "mw").err


def test_a_marked_headword_finds_its_clitic_where_that_is_a_word_of_its_own(written, found):
    lexicon = "id teba\ng PROG\nty enclitic\nlemma =teba\n\nid reba\ng PROG\nlemma =teba\n\n"
    language = written(lexicon + "id teba.1\nof teba\ng tree\nlemma teba\n", "w teba reba teba.1\n")
    assert found("conc", "=teba") == found("query", '[lemma=="=teba"]') == ["teba", "reba"]
    assert slfcorpus.lookup(language, "=teba")[0].gloss == "PROG"


def test_a_marked_form_finds_the_affix_and_not_a_root_spelled_like_it(written, found):
    lexicon = (
        "id de\ng echo\nty root\nlemma de\n\nid de.1\nof de\ng RPRT\nty enclitic\nlemma =te\n\n"
    )
    lexicon += "id de.2\nof de\ng VBZ\nty suffix\n\nid a\ng x\n\n"
    language = written(lexicon + "id ade\npp a de\n\nid aade\npp a a de.2\n", "w de.1 ade aade\n")
    assert (found("conc", "=de"), found("conc", "--", "-de")) == (["de"], ["aade"])
    clitic, suffix = (slfcorpus.lookup(language, typed)[0] for typed in ("=de", "-de"))
    assert (clitic.gloss, clitic.tokens, clitic.wholes) == ("RPRT", 1, [])
    assert (suffix.gloss, [whole.form for whole in suffix.wholes]) == ("VBZ", ["aade"])


def test_a_discontinuous_morph_with_its_mark_is_one_form(imported, found):
    imported("\\m r-xin-j-a\n\\gl POSS-dog-POSS-PL\n\\tln x\n")
    assert found("conc", "r…j-") == ["rxinja"]


def test_a_circumfixs_headword_is_one_form(written, found):
    lexicon = "id t\nty prefix\nlemma t-...-se\n\nid se\nty suffix\nlemma t-...-se\n\n"
    written(lexicon + "id ka\ng say\n\nid tkase\npp t ka se\n", "w tkase ka\n")
    assert found("conc", "t-...-se") == ["tkase"]


def test_an_entrys_page_has_the_allomorph_that_is_glossed_a_little_otherwise(written, path):
    lexicon = "id ema\ng aunt\nlemma ema\nhn 1\n\nid emumur\ng aunt.pl\nlemma ema\nhn 1\n\n"
    written(lexicon + "id em\ng fish\nlemma ema\nhn 2\n", "w ema emumur em\n")
    page = lxml.html.fromstring(create_app(path).test_client().get("/entry/x?form=ema").text)
    assert [each.text_content() for each in page.find_class("match")] == ["ema", "emumur"]


@pytest.mark.parametrize("code", ["m", "m-swh"])
def test_an_analysis_takes_the_place_of_unpaired_lines(slf, path, imported, lines, tmp_path, code):
    imported(f"\\{code} a-me-kula\n\\gl 3SG-eat\n\\tln x\n")
    assert "slf gloss" not in slf("lex", "set", path, "amekula", "g=eaten").err
    slf("lex", "split", path, "amekula", "--at", "1.1", "g=devoured")
    run = slf("export", path, tmp_path / "a.txt", "--to", "scription")
    assert lines() == ["amekula", "devoured"]
    assert f"\\{code} amekula \\gl devoured" in " ".join((tmp_path / "a.txt").read_text().split())
    assert "the glosses of whole words" in run.err


def test_one_sense_finds_its_own_allomorphs_and_no_other_sense(written, found):
    senses = [("a", "go"), ("a.1", "be"), ("a.2", "say"), ("ah", "be"), ("aa", "say")]
    lexicon = "".join(f"id {name}\ng {gloss}\nlemma a\nhn 2\n\n" for name, gloss in senses)
    written(lexicon.replace("id a.", "of a\nid a.") + "id a.3\nof a\n", "w a a.1 a.2 a.3 ah aa\n")
    assert [found("conc", name) for name in ("a.1", "a.2", "a.3")] == [
        ["a", "ah"],
        ["a", "aa"],
        ["a"],
    ]
    assert len(found("conc", "a")) == 6


VERIDICAL = "".join(
    f"\\m {m}\n\\gl {gl}\n\\tln x\n\n"
    for m, gl in [("sû=ya", "say=VER"), ("an=ña", "eat=VER"), ("ña", "1SG"), ("ya", "water")]
)


def test_a_variant_link_brings_no_homograph_of_the_other_form(slf, path, imported, found):
    imported(VERIDICAL)
    slf("lex", "variant", path, "ña", "ya")
    assert found("conc", "ya") == ["sûya", "anña", "ya"]
    assert found("conc", "ña") == ["sûya", "anña", "ña"]


def test_a_variant_of_a_bare_form_brings_its_senses(written, found):
    written("id ban\n\nid ban.1\nof ban\ng fish\n\nid bann\ncf ban\n", "w ban.1 bann\n")
    assert found("conc", "bann") == ["ban", "bann"]


def test_an_analysed_word_becomes_a_variant_and_its_analysis_is_kept(slf, path, imported):
    lexicon = imported(VERIDICAL).lexicon
    assert "anña.1 keeps its own" in slf("lex", "variant", path, "anña", "sûya").err
    assert (lexicon["anña"].canonical, lexicon["anña.1"].gloss) == ("sûya", "eat=VER")
    assert slfcorpus.check(path) == []


def test_a_word_that_its_source_left_unglossed_has_no_parts(written, found, slf, path):
    language = written(MORPHS + "id ab\npp a b\n", "w ab ab\nug 2 / 2\n")
    for search in (
        ["conc", "a"],
        ["conc", "a-"],
        ["conc", "--gloss", "A"],
        ["query", '[morph="a"]'],
    ):
        assert len(found(*search)) == 1
    assert (len(found("conc", "ab")), slfcorpus.lookup(language, "a")[0].total) == (2, 1)
    assert slf("lex", "unglossed", path, "--format", "json").json[0]["count"] == 1


def test_morphs_and_glosses_that_could_not_be_paired_are_shown_and_found(imported, found, lines):
    imported("\\m iš~uti-n ~\n\\gl eat-PFV ~\n\\txn išutin ha\n\\tln x\n")
    assert lines() == ["iš~uti-n", "eat-PFV"]
    searches = [["uti"], ["--", "-n"], ["UTI", "-i"], ["u.i", "--regex"], ["--gloss", "PFV"]]
    assert [found("conc", *each) for each in searches] == [["išutin"]] * 5
    assert found("query", '[morph="-n" & gloss="PFV"]') == ["išutin"]


def test_a_guess_is_beside_the_analysis_and_is_not_searched(written, found, lines):
    language = written(MORPHS, "w A\nguess a\n")
    [word] = language.sentence("1.1").analyses
    assert (word.gloss, word.guess.gloss, lines("gl")) == (None, "A", ["A?"])
    assert found("conc", "--gloss", "A") == []


def test_what_is_marked_as_a_word_or_as_punctuation_is_counted_so(written):
    language = written("", "w ? xxx a\nw.is word mark _\n")
    assert [each.form for each in language.sentence("1.1").analyses] == ["?", "a"]
    assert {row.form for row in slfcorpus.frequencies(language)} == {"?", "a"}
    assert [hit.match for hit in slfcorpus.query(language, "[]")] == ["?", "a"]


def test_glosses_are_given_by_language(written):
    lexicon = "id a\ng ir\ng-en go\n\nid b\ng PL\ng-en PL\n\nid ab\npp a b\n"
    [word] = written(lexicon, "w ab\n", "import.bare morph.g=es").sentence("1.1").analyses
    assert [word.gloss, word.gloss_in("es"), word.gloss_in("en")] == ["ir-PL", "ir-PL", "go-PL"]


def test_a_new_sense_takes_no_number_that_a_text_or_a_link_has(written, imported):
    language = written("id v\ng one\n\nid w\npp v.2\n", "w v.1\n")
    imported("\\m v\n\\gl two\n\\tln x\n")
    assert language.lexicon["v"].senses == ["v.3"]
