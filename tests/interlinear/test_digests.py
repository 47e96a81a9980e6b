"""Corpora store these digests, so their values are pinned. The text is model-written."""

import dataclasses

from slfcorpus import Media
from slfcorpus.interlinear._digests import _FIELDS, text_digest, unprefixed_digest
from slfcorpus.interlinear.model import Item, Items, Morph, Phrase, Span, Text, Word


def sample():
    morphs = [Morph("ša", Items([Item("g", "go", "en")])), Morph("ku")]
    word = Word("šaku", morphs, local=Items([Item("lit", 'it\'s "so"')]), layout="1=2", start=0.5)
    phrase = Phrase([word], Items([Item("g", "Go.")]), [Span("em", "", 0, 2)], 0, 1.25)
    return Text([phrase], Items([Item("ti", "T")]), media={"audio": Media("a.wav", 1.0)})


def test_the_digest_of_a_text_is_pinned():
    assert text_digest(sample()) == "2:b1ede23d0492d0d4eb7f"


def test_the_digest_that_the_first_release_stored_is_pinned():
    assert unprefixed_digest(sample()) == "aa6d21d7281b394af303"


def test_a_field_that_the_model_gains_changes_neither_digest(monkeypatch):
    grown = dataclasses.make_dataclass("Word", [("novel", str, "x")], bases=(Word,))
    monkeypatch.setitem(_FIELDS, grown, _FIELDS[Word])
    text = sample()
    text.phrases[0].words[0] = grown(
        *(getattr(text.phrases[0].words[0], name) for name in _FIELDS[Word].split())
    )
    assert "novel" in repr(text)
    assert text_digest(text) == text_digest(sample())
    assert unprefixed_digest(text) == unprefixed_digest(sample())
