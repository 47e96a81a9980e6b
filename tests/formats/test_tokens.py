import pytest

from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.formats._tokens import fit
from slfcorpus.interlinear.model import Phrase, Word


@pytest.mark.parametrize(
    "text", ["go home,’” he", "(go home.’) he", "go home?'... he", "go home.’—he", "go, home he!"]
)
def test_words_take_the_punctuation_of_their_running_text(text):
    fitted = fit([Word(form) for form in ("go", "home", "he")], text, Punctuation())
    assert Phrase(fitted).text == text
    assert [word.form for word in Phrase(fitted).lexical_words] == ["go", "home", "he"]


def test_a_text_with_another_word_does_not_fit():
    assert fit([Word("go"), Word("he")], "go home he", Punctuation()) is None


def test_case_is_ignored_only_on_request():
    words = [Word("οδος"), Word("iki")]
    assert fit(words, "ΟΔΟΣ, İki!", Punctuation()) is None
    assert Phrase(fit(words, "ΟΔΟΣ, İki!", Punctuation(), any_case=True)).text == "οδος, iki!"
