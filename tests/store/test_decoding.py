import unicodedata

import pytest

from slfcorpus import FormatError, LimitError
from slfcorpus.store.decoding import decode, parse_json

TEXT = "w el niño comió\ng the boy ate\n"


@pytest.mark.parametrize(
    "data",
    [
        *(
            TEXT.encode(name)
            for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\n", "\r").encode(),
        unicodedata.normalize("NFD", TEXT).encode(),
    ],
)
def test_however_it_was_saved_the_text_is_the_same(data):
    assert decode(data, "f") == TEXT


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (TEXT.encode("cp1252"), "guessed-encoding"),
        (TEXT.encode().replace("ó".encode(), b"\xf3"), "stray-bytes"),
    ],
)
def test_a_guess_is_reported(data, code):
    problems = []
    assert decode(data, "f", report=problems.append) == TEXT
    assert [(problem.code, problem.line) for problem in problems] == [(code, 1)]


def test_an_unsafe_guess_asks_for_the_encoding():
    data = "\nмальчик поел".encode("cp1251")
    with pytest.raises(FormatError, match=r"f:2: .*--encoding"):
        decode(data, "f")
    assert decode(data, "f", "cp1251") == "\nмальчик поел"


@pytest.mark.parametrize("depth", [200, 100_000])
def test_deep_json_is_refused(depth):
    with pytest.raises(LimitError):
        parse_json("[" * depth + "]" * depth, "f")
