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


FRENCH = "\\lx bolúm\n\\ge chèvre\n\\ge bébé, forêt\n"
RUSSIAN = "\\ge мальчик поел, а потом они все вместе отправились на реку ловить рыбу\n"
ADDED = "\\lx dɔra\n"


@pytest.mark.parametrize(
    ("old", "saved", "named"),
    [
        (FRENCH, "cp1252", None),
        (FRENCH * 40, "cp1252", None),
        (FRENCH, "cp1252", "cp1252"),
        (FRENCH, "mac-roman", "mac-roman"),
        (RUSSIAN, "cp1251", "cp1251"),
        ("\\ge 山羊，孩子\n", "gbk", "gbk"),
    ],
)
def test_lines_in_utf8_among_others_are_read_as_utf8(old, saved, named):
    problems = []
    assert decode(old.encode(saved) + ADDED.encode(), "f", named, problems.append) == old + ADDED
    assert [(problem.code, problem.severity) for problem in problems] == [
        ("mixed-encoding", "warning")
    ]


def test_a_word_in_utf8_may_stand_in_an_old_line():
    data = FRENCH.encode("cp1252") * 2 + ADDED.encode() + "sɛka ".encode() + "été".encode("cp1252")
    assert decode(data, "f") == FRENCH * 2 + ADDED + "sɛka été"


@pytest.mark.parametrize("mark", [b"", b"\xef\xbb\xbf"])
def test_the_named_code_page_reads_the_old_lines_of_a_utf8_file(mark):
    data = mark + ADDED.encode() * 9 + "коза".encode("cp1251")
    assert decode(data, "f", "cp1251") == ADDED * 9 + "коза"


def test_a_named_code_page_does_not_garble_a_file_in_utf8():
    problems = []
    assert decode(FRENCH.encode(), "f", "cp1252", problems.append) == FRENCH
    assert "is UTF-8" in problems[0].message


@pytest.mark.parametrize(
    ("text", "encoding"),
    [(FRENCH + "CAFÉ”\n", "cp1252"), (RUSSIAN + "Её\n", "cp1251"), ("山羊\n联通\n", "gbk")],
)
def test_a_line_that_is_valid_utf8_by_chance_stays_in_its_code_page(text, encoding):
    problems = []
    assert decode(text.encode(encoding), "f", encoding, problems.append) == text
    assert not problems


@pytest.mark.parametrize("encoding", ["cp1251", "koi8-r", "cp866"])
@pytest.mark.parametrize("added", ["", ADDED])
def test_the_code_page_that_is_recommended_reads_the_file(encoding, added):
    data = RUSSIAN.encode(encoding) + added.encode()
    with pytest.raises(FormatError, match=rf"'мальчик поел, а' .* --encoding {encoding}\.$"):
        decode(data, "f")
    assert decode(data, "f", encoding) == RUSSIAN + added


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("żółć gęślą jaźń łąka", "cp1250"),
        (FRENCH, "cp850"),
        ("коза", "cp1251"),
        (RUSSIAN + "қазақ өлең", "kz1048"),
    ],
)
def test_no_code_page_is_recommended_without_evidence(text, encoding):
    with pytest.raises(FormatError, match=r"with --encoding\.$"):
        decode(text.encode(encoding), "f")
