"""The samples are model-written, in a made-up language."""

import pytest

from slfcorpus.interlinear.leipzig import analyse, annotated, layout_from, segmented, word_gloss
from slfcorpus.interlinear.model import GLOSS, Morph, Word


def analysed(form, gloss=None):
    analysis = analyse(form, gloss, True)
    return Word(form, analysis.morphs(), layout=analysis.layout)


@pytest.mark.parametrize(
    ("form", "gloss", "forms", "glosses", "layout"),
    [
        ("mo-sel-a", "1SG-sing-IND", "mo sel a", "1SG sing IND", "1-2-3"),
        ("mo‐sel", "1SG‐sing", "mo sel", "1SG sing", "1‐2"),
        ("sel=ki", "sing=Q", "sel ki", "sing Q", "1=2"),
        ("dur-em", "go.out-3SG.PST", "dur em", "go.out 3SG.PST", "1-2"),
        ("dur-em", "go_out-PST;PL", "dur em", "go_out PST;PL", "1-2"),
        ("dür", "house\\PL", "dür", "house\\PL", "1"),
        ("ke-nal", "2DU>3SG-see", "ke nal", "2DU>3SG see", "1-2"),
        ("pim-Ø", "boy-NOM", "pim Ø", "boy NOM", "1-2"),
        ("ge-nal-t", "PTCP-see-PTCP", "ge…t nal", "PTCP see", "1-2-1"),
        ("s<um>el", "<FOC>sing", "sel um", "sing FOC", "1:1<2>1"),
        ("se<n>l-a", "sing<PRS>-INF", "sel n a", "sing PRS INF", "1:2<2>1-3 1<2>-3"),
        ("se~sel", "IPFV~sing", "se sel", "IPFV sing", "1~2"),
        ("do‑do-m", "drum-PL", "do‑do m", "drum PL", "1-2"),
        ("a--b", "x--Y", "a b", "x Y", "1--2"),
        ("-em", "-PST", "em", "PST", "-1"),
        ("~", "~", "~", "~", "1"),
    ],
)
def test_a_word_is_taken_apart_and_put_together_again(form, gloss, forms, glosses, layout):
    assert analyse(form, gloss, True) == (tuple(forms.split()), tuple(glosses.split()), layout)
    word = analysed(form, gloss)
    assert (segmented(word), annotated(word)) == (form, gloss)


def test_unequal_numbers_of_morphs_and_glosses_are_not_paired():
    assert analyse("mo-sel-a", "1SG-sing") is None


def test_equal_glosses_are_one_morph_only_on_request():
    assert analyse("ge-nal-t", "PTCP-see-PTCP").forms == ("ge", "nal", "t")


def test_a_missing_gloss_is_marked_only_beside_others():
    word = analysed("sel=ki")
    assert annotated(word) is None
    word.morphs[0].items.add(GLOSS, "sing")
    assert annotated(word) == "sing=??"


def test_a_corrected_gloss_shows_at_every_piece_of_its_morph():
    word = analysed("ge-nal-t", "PTCP-see-PTCP")
    word.morphs[0].items.clear()
    word.morphs[0].items.add(GLOSS, "RES")
    assert annotated(word) == "RES-see-RES"


def test_a_layout_that_does_not_fit_gives_way_to_hyphens():
    word = Word("selki", [Morph("sel"), Morph("ki")], layout=layout_from(["=", "~"]))
    assert (word.layout, segmented(word)) == ("1=2~3", "sel-ki")


def test_a_words_own_gloss_outranks_those_of_its_morphs():
    word = analysed("sel-a", "sing-IND")
    assert word_gloss(word) == "sing-IND"
    word.items.add(GLOSS, "sings")
    assert word_gloss(word) == "sings"
