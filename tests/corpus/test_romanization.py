import pytest

from slfcorpus.corpus.romanization import Romanization, clusters
from slfcorpus.errors import FormatError

RUSSIAN = Romanization({"s": "с", "h": "х", "sh": "ш", "shch": "щ", "a": "а"})


def test_the_longest_key_wins_and_other_characters_pass_through():
    assert RUSSIAN.decode("shchashsq!") == "щашсq!"


def test_the_longest_key_wins_among_thousands():
    table = {f"k{number}": chr(0x4E00 + number) for number in range(5000)} | {"k": "к"}
    assert Romanization(table).decode("k4999k5000k1k.") == "\u6187\u4ff40丁к."


def test_a_stop_keeps_two_keys_from_reading_as_one():
    assert RUSSIAN.encode("схаш") == r"s\:hash"
    assert RUSSIAN.decode(r"s\:hash") == "схаш"


def test_what_has_no_key_is_escaped_one_code_point_at_a_time():
    assert RUSSIAN.encode("жи a\\") == r"\(0436)\(0438)\(0020)\(0061)" + "\\\\"


def test_an_escape_is_not_romanized():
    assert RUSSIAN.decode(r"\(00aa)a") == "ªа"


def test_the_first_key_for_a_letter_is_the_one_written():
    assert Romanization({"s^": "š", "sh": "š"}).encode("š") == "s^"


def test_composed_letters_are_spelled_with_keys_for_their_parts():
    rom = Romanization({"/": "\u0301", "g": "\u1100", "A": "\u1161"})
    assert rom.spell("é가") == "e/gA"
    assert rom.encode("é") == r"\(00e9)"
    assert [rom.covers(letter) for letter in "éè/x"] == [True, False, False, True]


def test_a_letter_keeps_its_marks():
    assert clusters("\u0301ac\u0323\u030cʷ") == ["\u0301", "a", "c\u0323\u030c", "ʷ"]


@pytest.mark.parametrize("key", ["", "a b", "é", "#a"])
def test_a_key_that_a_file_could_not_hold_is_refused(key):
    with pytest.raises(FormatError, match="cannot be a key"):
        Romanization({key: "x"})
