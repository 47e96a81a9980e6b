import pytest

from slfcorpus import ConflictError, Corpus, FormatError
from slfcorpus.formats import loads
from slfcorpus.formats.importing import import_files
from slfcorpus.interlinear.extracting import Reader
from slfcorpus.interlinear.leipzig import segmented
from slfcorpus.interlinear.model import Span
from slfcorpus.interlinear.storing import store_texts
from slfcorpus.maintain.checks import check
from slfcorpus.maintain.respelling import read_rules, respell, respell_form


def test_a_form_changes_in_texts_entries_links_and_the_index(story, deu):
    respell_form(deu, "Tag", "Tåg")
    respell_form(deu, "Bank", "Banq")
    assert deu.lexicon.parts("Tages")[0] == deu.lexicon.canonical("Tach") == "Tåg"
    assert dict(deu.lexicon["Banq.1"]) == {"id": "Banq.1", "of": "Banq", "g": "bank"}
    assert deu.txt["3"][0].text == "Eines Tages ging er zur Banq."
    index = (story / "deu/index").read_text()
    assert "Banq.1 3.1" in index and "Bank" not in index and "\\(" not in index


def test_rules_apply_at_once_to_whole_letters(deu):
    deu.txt["2"].append("sch sa ša Ša ṣ̌a é á")
    done = respell(deu, {"s": "š", "š": "s", "sch": "x", "\u0301": "\u0300", "ʔ": "q"})
    assert deu.txt["2"][2].text == "x ša sa Ša ṣ̌a è à"
    assert {p.code for p in done.problems} >= {"unused-rule", "near-letter"}


def test_infixes_spans_and_guesses_follow_their_letters(deu):
    [text] = loads("\\m š<um>ulat\n\\gl <FOC>write\n\\tln wrote", "scription")
    text.phrases[0].spans.append(Span("em", "x", 1, 3))
    [name] = store_texts(deu, [text])
    deu.txt["2"].append("Šumulat", guess=deu.txt[name][0][0].stored)
    respell(deu, {"š": "sh"})
    phrase = Reader(deu).phrase(deu.txt[name][0])
    assert (segmented(phrase.words[0]), phrase.spans[0][2:]) == ("sh<um>ulat", (2, 4))
    assert deu.txt["2"][2].block.get("guess") == "shumulat"


def test_two_entries_are_never_merged_silently(story, deu, items):
    deu.index.refresh()
    before = items(story)
    with pytest.raises(ConflictError, match="'Bank' and 'Tag'"):
        respell_form(deu, "Bank", "Tag")
    assert items(story) == before
    respell_form(deu, "Bank", "Tag", "merge")
    glosses = [deu.lexicon[hit.form].gloss for hit in deu.concordance("Tag") if hit.match == "Tag"]
    assert glosses == ["bench", "day", "bank"]
    assert not [p for p in check(deu.corpus) if p.severity == "error"]


def test_entries_that_agree_are_merged_on_request(deu):
    deu.lexicon.add("Dag", c="N")
    respell_form(deu, "Dag", "Tag", "merge")
    respell_form(deu, "Tagg", "Tag", "merge")
    assert dict(deu.lexicon["Tag"]) == {"id": "Tag", "g": "day", "c": "N"}
    assert deu.lexicon.variants("Tag") == ["Tach"]


def test_a_variant_respelled_as_its_canonical_form_loses_no_link(deu):
    deu.lexicon["Tagg"]["ty"] = "misspelling"
    respell_form(deu, "Tach", "Tagg", "merge")
    assert dict(deu.lexicon["Tagg"]) == {"id": "Tagg", "cf": "Tag", "ty": "misspelling"}


def test_the_difference_is_shown(story, slf):
    run = slf("respell", story, "--rule", 'a"=ae')
    assert run.out.splitlines() == [
        "deu sentence 2.1: changed",
        "  - w  Der Bär saß auf der Bank .",
        "  + w  Der Baer saß auf der Bank .",
        "Bär -> Baer",
    ]


@pytest.mark.parametrize(
    "content",
    [
        "# notes\nš sh\nʔ \\:\n",
        "Rules;\nNew letter;Old letter\nsh;š\n\n\\:;ʔ\n",
        "š -> sh\r\nʔ → \\:\r\n",
    ],
)
def test_a_table_of_rules_is_read(tmp_path, content):
    (tmp_path / "rules").write_bytes(content.encode())
    assert read_rules(tmp_path / "rules")[0] == {"š": "sh", "ʔ": "\\:"}


def test_respelling_nena_and_undoing_it_gives_the_same_bytes(real, tmp_path, slf, items):
    corpus = Corpus(tmp_path / "nena", create=True)
    import_files(corpus, [real / "nena/alpha"], lang="aii")
    before, texts = items(corpus.path), [s.text for s in corpus["aii"].sentences()]
    assert slf("respell", corpus.path, "--rule", "š=sh").code == 0
    assert [s.text for s in corpus["aii"].sentences()] == [t.replace("š", "sh") for t in texts]
    assert not [p for p in check(corpus) if p.severity == "error"]
    assert slf("undo", corpus.path).code == 0
    assert items(corpus.path) == before


@pytest.mark.parametrize("content", ["a,\n", "a b c\n", "old,new\na,\n"])
def test_an_unfinished_rule_is_refused(tmp_path, content):
    (tmp_path / "rules").write_text(content)
    with pytest.raises(FormatError, match="not a rule"):
        read_rules(tmp_path / "rules")


def test_new_letters_are_keystrokes_and_syllables_are_whole(deu):
    deu.txt["2"].append("Bür 하 한 saß")
    done = respell(deu, {"ü": 'a"', "하": "가", "ß": "s$"})
    assert deu.txt["2"][2].text == "Bär 가 한 sas$"
    assert "alike: Bär" in done.problems[0].message


def test_headwords_that_an_entry_names_are_respelled_and_examples_are_not(deu):
    named = {"lemma": "Tag", "dict.entry/citation": "Tag", "dict.entry/variant#2": "Tach"}
    kept = {"lemma-fonipa": "Tak", "dict.sense/example": "Guten Tag"}
    deu.lexicon["Tag"].change(named | kept)
    done = respell(deu, {"T": "D"})
    expected = {key: value.replace("T", "D") for key, value in named.items()} | kept
    assert {key: deu.lexicon["Dag"][key] for key in expected} == expected
    assert "the lexicon's examples keep their spelling" in [each.message for each in done.problems]
