import pytest
from hypothesis import given
from hypothesis import strategies as st

from slfcorpus.corpus.escapes import escape, unescape


@pytest.mark.parametrize(
    ("stored", "text"),
    [
        (r"Q\(0313 02b7)", "Q\u0313ʷ"),
        (r"\(E9)\(1F600)", "é😀"),
        (r"\( 00e9 \)", "é"),
        (r"a\:b", "ab"),
        (r"\\(0041)", r"\(0041)"),
        (r"C:\texts\new", r"C:\texts\new"),
    ],
)
def test_escapes_are_read(stored, text):
    assert unescape(stored) == text


@pytest.mark.parametrize("stored", [r"\(d800)", r"\(110000)", r"\(xyz)", r"\(41", r"\()", "\\"])
def test_what_is_no_escape_stays_as_typed(stored):
    assert unescape(stored) == stored


@pytest.mark.parametrize(
    ("text", "stored"),
    [
        ("Grüße", r"Gr\(00fc 00df)e"),
        ("", r"\:"),
        (" a b ", r"\(0020)a b\(0020)"),
        ("a\nb", r"a\(000a)b"),
        (r"a\b", r"a\b"),
        ("\\é", r"\\\(00e9)"),
    ],
)
def test_only_what_a_line_cannot_hold_is_escaped(text, stored):
    assert escape(text) == stored


@given(st.text() | st.text("\\():0a é\n"))
def test_any_text_survives_as_one_ascii_line(text):
    stored = escape(text)
    assert stored.isascii() and stored.isprintable()
    assert stored == stored.strip() != ""
    assert unescape(stored) == text
