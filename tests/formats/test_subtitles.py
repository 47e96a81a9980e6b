"""WebVTT and SRT. The texts here are model-written."""

import html
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from slfcorpus import formats
from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.errors import NotFoundError
from slfcorpus.interlinear.model import Item, Items, Phrase, Text, split_words


def phrase(words, start, end, **items):
    pairs = Items(Item(*pair) for pair in items.items())
    return Phrase(split_words(words, Punctuation()), pairs, start=start, end=end)


DIALOGUE = Text(
    [
        phrase("Nzuri.", 3725.5, 3727.0009, sp="Juma"),
        phrase("Habari gani?", 1, 2.25, sp="Asha", g="How are\n\nyou?", n="Loud."),
        phrase("", 3, 4),
        phrase("Karibu.", None, None),
    ]
)


def test_webvtt_has_voices_and_cues_in_order_of_time():
    left_out = set()
    assert formats.dumps(DIALOGUE, "vtt", left_out) == (
        "WEBVTT\n\n00:00:01.000 --> 00:00:02.250\n<v Asha>Habari gani?\nHow are you?\n\n"
        "01:02:05.500 --> 01:02:07.001\n<v Juma>Nzuri.\n"
    )
    assert left_out == {"'n'", "sentences without times"}


def test_srt_numbers_its_cues_and_names_the_speakers_of_a_dialogue():
    assert formats.dumps(DIALOGUE, "srt") == (
        "1\n00:00:01,000 --> 00:00:02,250\nAsha: Habari gani?\nHow are you?\n\n"
        "2\n01:02:05,500 --> 01:02:07,001\nJuma: Nzuri.\n\n"
    )


def test_a_sentence_without_an_end_lasts_until_the_next():
    text = Text([phrase("moja", 1, None), phrase("mbili", 3, 3)])
    times = re.findall(r"(\d\d)\.000", formats.dumps(text, "vtt"))
    assert times == ["01", "03", "03", "10"]


def test_a_text_without_times_is_refused_with_a_remedy():
    with pytest.raises(NotFoundError, match=r"no sentences with times.*--text"):
        formats.dumps(Text([phrase("moja", None, None)]), "srt")


_PIECES = ["<i>", "</v>", "b<um>ili", "&amp;", "-->", "{\\an8}", "\\N", "\n\n", "\u2028", " ", "1"]
_typed = st.lists(st.sampled_from(_PIECES), max_size=5).map(lambda pieces: "a" + "".join(pieces))


@given(_typed, _typed)
def test_text_that_looks_like_markup_stays_text(translation, speaker):
    text = Text([phrase("moja", 1, 2, g=translation, sp=speaker)])
    shown = " ".join(translation.split())
    _, _, _, voiced, line = formats.dumps(text, "vtt").splitlines()
    assert re.fullmatch("<v [^<>]+>moja", voiced)
    assert (html.unescape(line), re.search("[<>]", line)) == (shown, None)
    _, _, _, line, _ = formats.dumps(text, "srt").splitlines()
    assert line.replace("\u2060", "") == shown
    assert not re.search(r"</?\w|&amp|-->|\{\\|\\N", line)


def test_the_command_writes_a_timed_text(slf, story, tmp_path):
    run = slf("export", story, tmp_path / "3.vtt", "--to", "vtt", "--text", "3")
    assert "the times of words" in run.err
    assert (tmp_path / "3.vtt").read_text() == (
        "WEBVTT\n\n00:00:01.500 --> 00:00:04.000\nEines Tages ging er zur Bank.\n"
        "One day he went to the bank.\n"
    )


def test_pauses_are_no_cues(real):
    (text,) = formats.load(next((real / "eaf/arapaho").glob("*.eaf")))
    written = formats.dumps(text, "srt")
    assert written.count(" --> ") == 35
    assert written.startswith("1\n00:00:00,142 --> 00:00:02,101\nNeeyeiwoowo3onkuu3ei'een.\nYou ")
