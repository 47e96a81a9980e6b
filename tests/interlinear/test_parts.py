"""A source of several texts, imported again. The texts are model-written."""

import pytest

from slfcorpus import Corpus
from slfcorpus.interlinear.model import Item, Items, Phrase, Text, Word
from slfcorpus.interlinear.storing import Writer

A, B, C = ("A", "ana", "ana ri", "ana tu"), ("B", "bo", "bo ri"), ("C", "ce", "ce ri")


@pytest.fixture
def corpus(tmp_path):
    return tmp_path / "c"


@pytest.fixture
def bring(slf, corpus, tmp_path):
    """Import a Toolbox file of these texts. A, B and C are there as 2, 3 and 4, within 1."""

    def run(*texts, option="--replace"):
        records = (
            f"\\id {title}\n" + "".join(f"\\ref {n}\n\\tx {s}\n" for n, s in enumerate(sentences))
            for title, *sentences in texts
        )
        (tmp_path / "all.txt").write_text("".join(records))
        done = slf("import", corpus, tmp_path / "all.txt", "--lang", "x", option)
        assert done.code == 0, done.err
        return done

    run(A, B, C)
    return run


def stored(corpus):
    """Each text's children, or its title and sentences."""
    return {
        name: text.metadata.get("ch") or (text.title, *(each.text for each in text))
        for name, text in Corpus(corpus)["x"].txt.items()
    }


def test_a_text_added_to_the_source_shifts_no_other(slf, corpus, bring):
    slf("text", "set", corpus, "3", "au=Bo")
    bring(("Z", "zu"), A, B, C)
    assert stored(corpus) == {"1": "5 2 3 4", "2": A, "3": B, "4": C, "5": ("Z", "zu")}
    assert Corpus(corpus)["x"].toc["3"]["au"] == "Bo"


def test_a_text_that_the_source_lost_is_kept_and_named(corpus, bring):
    assert "text 3 of x is no longer in this file" in bring(A, (*C, "ce tu")).err
    assert stored(corpus) == {"1": "2 3 4", "2": A, "3": B, "4": (*C, "ce tu")}


def test_a_persons_own_texts_and_arrangement_stay(slf, corpus, bring, tmp_path):
    (tmp_path / "mine.txt").write_text("mi\n")
    slf("text", "add", corpus, tmp_path / "mine.txt", "--title", "A")
    slf("text", "move", corpus, "5", "--into", "1", "--position", "1")
    slf("text", "move", corpus, "4", "--top")
    slf("text", "group", corpus, "2", "3", "--title", "Mine")
    before = stored(corpus)
    assert (before["1"], before["5"], before["6"]) == ("5 6", ("A", "mi"), "2 3")
    bring(("A", "new"), B, ("C", "newer"))
    assert stored(corpus) == before | {"2": ("A", "new"), "4": ("C", "newer")}


def test_a_text_that_is_unchanged_in_the_source_keeps_its_hand_edits(slf, corpus, bring):
    (corpus / "x/txt/2").write_text("w\tedited\n")
    slf("text", "set", corpus, "2", "ti=Mine")
    assert "Imported 1 text, 1 sentence." in bring(A, ("B", "new"), C).err
    assert stored(corpus) == {"1": "2 3 4", "2": ("Mine", "edited"), "3": ("B", "new"), "4": C}


def test_a_retitled_text_is_known_by_its_sentences(corpus, bring):
    bring(C, B, ("Anna", "ana", "ana ri", "more"))
    assert stored(corpus)["2"] == ("Anna", "ana", "ana ri", "more")
    assert len(stored(corpus)) == 4


def test_a_source_that_shrinks_to_one_text_updates_that_one(corpus, bring):
    bring(("B", "new"))
    assert stored(corpus) == {"1": "2 3 4", "2": A, "3": ("B", "new"), "4": C}


def test_a_removed_text_comes_back_with_its_file(slf, corpus, bring, items):
    slf("text", "remove", corpus, "3")
    slf("text", "set", corpus, "1", "ti=Mine")
    assert "Imported 1 text, 2 sentences" in bring(A, B, C, option="--verbose").err
    assert stored(corpus) == {"1": "2 5 4", "2": A, "4": C, "5": B}
    assert Corpus(corpus)["x"].txt["1"].title == "Mine"
    before = items(corpus)
    assert "Imported 0 texts" in bring(A, B, C, option="--verbose").err
    assert items(corpus) == before


def test_a_removed_aggregate_comes_back_around_its_texts(slf, corpus, bring):
    slf("text", "remove", corpus, "1")
    bring(A, B, C, option="--verbose")
    assert stored(corpus) == {"2": A, "3": B, "4": C, "5": "2 3 4"}


def test_children_with_no_record_of_their_source_are_known_by_their_sentences(corpus):
    def aggregate(*texts):
        return Text(
            children=[
                Text([Phrase([Word(s)]) for s in rest], Items([Item("ti", title)]))
                for title, *rest in texts
            ]
        )

    language = Corpus.init(corpus).add("x")
    for text, replacing in [
        (aggregate(("A", "ana"), ("B", "bo")), None),
        (aggregate(("B", "bo", "bu"), ("A", "ana")), "1"),
    ]:
        with language.corpus.transaction():
            Writer(language, [text]).store(text, replacing)
    assert stored(corpus) == {"1": "2 3", "2": ("A", "ana"), "3": ("B", "bo", "bu")}


def test_an_emptied_aggregate_is_filled_again(slf, corpus, bring):
    for name in "234":
        slf("text", "remove", corpus, name)
    bring(A, B, C, option="--verbose")
    assert stored(corpus) == {"1": "5 6 7", "5": A, "6": B, "7": C}
