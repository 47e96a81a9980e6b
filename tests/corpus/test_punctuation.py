import pytest
from hypothesis import given
from hypothesis import strategies as st

from slfcorpus.corpus.punctuation import Punctuation


def split(text, **rules):
    return [token.text for token in Punctuation(**rules).tokenize(text)]


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ("the house, then?!", "the house , then ?!"),
        ("¿Qué?", "¿ Qué ?"),
        ("'aa' ʔaː a· q’", "'aa' ʔaː a· q’"),
        ("-ka =ni xá-ga v.2", "-ka =ni xá-ga v.2"),
        ("walk(s), (so) (q)ḥ", "walk(s) , ( so ) (q)ḥ"),
        ("yes—no...well", "yes — no ... well"),
        ("go.' Then", "go .' Then"),
        ("你好，世界。", "你好 ， 世界 。"),
    ],
)
def test_punctuation_at_a_words_edge_is_a_token(text, tokens):
    assert split(text) == tokens.split()


def test_a_language_says_which_marks_are_letters():
    assert split("?a? b!", letters="?") == ["?a?", "b", "!"]
    assert split("baxtaˈ", marks="ˈ") == ["baxta", "ˈ"]


def test_a_boundary_sign_alone_is_no_word():
    tokens = ["-", "~", "?!", "-a", "'", "7", ""]
    assert list(filter(Punctuation().is_punctuation, tokens)) == ["-", "~", "?!"]


@pytest.mark.parametrize(
    "text",
    [
        'He said, "Go (now)!" and "stay" too.',
        "Er rief: „Halt!“ und ging.",
        "»Halt«, rief er.",
        "Он сказал: «Стой» — и ушёл.",
        "She said “no” twice.",
        "It ends here.” Then more.",
        "Dijo: ¿qué?",
    ],
)
def test_ordinary_spacing_is_regenerated(text):
    tokens = Punctuation().tokenize(text)
    usual = Punctuation().usual_spacing([token.text for token in tokens])
    assert usual == [token.space_before for token in tokens]


@given(st.text() | st.text("a'’.,()[]-—… \"«"))
def test_tokens_and_their_spacing_give_back_the_text(text):
    tokens = Punctuation().tokenize(text)
    assert "".join(" " * t.space_before + t.text for t in tokens) == " ".join(text.split())
    assert all(token.text for token in tokens)
