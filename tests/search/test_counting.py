import math
import random

import pytest
from nltk.metrics import BigramAssocMeasures as Nltk

from slfcorpus import Corpus
from slfcorpus.search.counting import collocations, frequencies
from slfcorpus.search.statistics import statistics


@pytest.fixture
def language(tmp_path):
    return Corpus.init(tmp_path / "c", "x")["x"]


def write(language, *texts):
    with language.corpus.transaction():
        for text in texts:
            added = language.txt.add()
            for sentence in text.split("/"):
                added.append(sentence)


def test_range_and_dispersion_follow_gries(language):
    write(language, "a a b, c", "a b d d", "b b e e e e e e")
    by_form = {each.form: each[1:] for each in frequencies(language)}
    assert by_form["a"] == (3, 2, pytest.approx(1 - (5 / 12 + 1 / 12 + 1 / 2) / 2))
    assert (by_form["b"], by_form["e"], "," in by_form) == ((4, 3, 1.0), (6, 1, 0.5), False)


def test_ngrams_skip_punctuation_and_stay_within_sentences(language):
    write(language, "a, b c/a b")
    assert [each[:2] for each in frequencies(language, ngram=2)] == [("a b", 2), ("b c", 1)]


def test_the_alphabet_orders_multigraphs(language):
    write(language, "da ddu du cho cu")
    language.metadata["alphabet"] = "a c ch d dd o u"
    found = frequencies(language, alphabetical=True)
    assert [each.form for each in found] == ["cu", "cho", "da", "du", "ddu"]


def test_senses_are_apart_and_variants_together_by_lemma(deu):
    def counts(by):
        return {each.form: each.tokens for each in frequencies(deu, by)}

    assert (counts("form")["Bank"], counts("form")["Bank.1"], counts("lemma")["Tag"]) == (1, 1, 2)
    assert (counts("morph")["Tag"], counts("morph")["-es"]) == (2, 1)
    assert counts("gloss") == {"day": 3, "bank": 1, "bench": 1}
    deu.txt["2"].change(1, ug="all")
    assert counts("gloss")["day"] == 1


@pytest.mark.parametrize(("left", "right"), [(0, 1), (2, 2), (4, 0)])
def test_collocation_scores_equal_nltks(language, left, right):
    draw = random.Random(5).choices
    sentences = [draw("abcdefgh", [20, 9, 7, 5, 3, 2, 1, 1], k=7) for _ in range(80)]
    write(language, "/".join(map(" ".join, sentences)))
    tokens = [word for words in sentences for word in words]
    near = [
        word
        for words in sentences
        for j, word in enumerate(words)
        if any(other == "c" and i != j and -left <= j - i <= right for i, other in enumerate(words))
    ]
    found = collocations(language, "c", left=left, right=right)
    assert {each.form for each in found.collocates} == set(near)
    for each in found.collocates:
        both, own = near.count(each.form), tokens.count(each.form)
        assert each.mi == pytest.approx(Nltk.pmi(both, (len(near), own), len(tokens)))
        assert each.ll == pytest.approx(Nltk.likelihood_ratio(both, (len(near), own), len(tokens)))
        dice = Nltk.dice(both, (tokens.count("c"), own), len(tokens))
        assert each.logdice == pytest.approx(14 + math.log2(dice))


def test_statistics_by_language_text_and_speaker(deu):
    deu.txt["2"].append("Tag Tag", sp="A", ug="1 / 2")
    assert statistics(deu) == [("deu", 2, 4, 16, 14, 13, 6)]
    assert [each[:4] for each in statistics(deu, "text")] == [("2", 1, 3, 10), ("3", 1, 1, 6)]
    assert statistics(deu, "speaker")[1] == ("A", 1, 1, 2, 1, 0, 1)


def test_spellings_are_counted_together_on_request_but_not_senses(deu):
    deu.txt["2"].append("bär bar")
    for match, wanted in [("any_case", {"bär": 2, "der": 2}), ("loose", {"bar": 3, "bank.1": 1})]:
        counts = {each.form: each.tokens for each in frequencies(deu, match=match)}
        assert wanted.items() <= counts.items()


def test_entries_are_found_by_meaning(story, slf):
    rows = slf("lex", "list", story, "BEN", "--format", "json").json
    assert rows == [{"form": "Bank", "gloss": "bench", "category": None}]
