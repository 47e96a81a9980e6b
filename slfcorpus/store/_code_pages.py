"""Files that are in an old code page, in whole or in part.

Toolbox and some editors save the lines that were touched in UTF-8, and leave the others alone.
"""

import codecs
import re
import unicodedata
from contextlib import suppress
from typing import NamedTuple

# Windows-1252, with its five unassigned bytes read as Windows reads them.
WESTERN = "windows-1252 as a guess"

_STRAYS = re.compile("[\udc80-\udcff]+")
_CHUNK = re.compile(rb"\S+")
_WESTERN_TABLE = "".join(
    bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256)
)
_WESTERN_LETTERS = "àáâãäåæçèéêëìíîïñòóôõöøùúûüÿßœšžðþý"
_WESTERN_SIGNS = "‘’‚“”„«»–—…¡¿°§·´€£©\xa0"
_BETWEEN_WORDS = re.compile(r"[\x00-@\[-`{-\x7f\s‘’´·–—\u200c\u3001-\u3011・\uff01-\uff1f]+")
_NO_SCRIPTS = {"MODIFIER", "MASCULINE", "FEMININE", "MICRO"}
_MOST_WORDS = 3000

# The code pages that a file can betray, and the commonest letters of their main languages.
# Those that stand together have most of their letters in the same places.
_TELLING = {
    ("cp1251", "mac-cyrillic"): "оеаинтсрвля",
    ("koi8-r",): "оеаинтсрвля",
    ("cp866",): "оеаинтсрвля",
    ("cp1253", "iso8859-7"): "αοιετνσηράί",
    ("cp1255",): "יוהלמראתבש",
    ("cp1256", "iso8859-6"): "اليمونرتبه",
}
_LEAST_COMMON_SHARE = 0.55
_LEAST_LEAD = 0.1
_LEAST_READ_WELL = 0.95
_FEWEST_LETTERS = 40
_FEWEST_WORDS = 20


class Mixed(NamedTuple):
    """A file's `text`, the numbers of its lines in `utf8` and of the `others` beyond ASCII."""

    text: str
    utf8: list[int]
    others: list[int]


def read(data: bytes, encoding: str) -> str:
    """Decode with one code page, which may be `WESTERN`."""
    if encoding == WESTERN:
        return codecs.charmap_decode(data, "strict", _WESTERN_TABLE)[0]
    return data.decode(encoding)


def read_strays(text: str, encoding: str) -> str:
    """Decode the bytes that `surrogateescape` has left in a text."""
    return _STRAYS.sub(lambda run: read(run[0].encode(errors="surrogateescape"), encoding), text)


def is_code_page(encoding: str) -> bool:
    """Return whether lines in this encoding can stand beside lines in UTF-8."""
    with suppress(LookupError, UnicodeError):
        return b"\\a \n".decode(encoding) == "\\a \n" and "utf" not in codecs.lookup(encoding).name
    return False


def by_line(data: bytes, encoding: str) -> Mixed | None:
    """Decode each line as UTF-8 or else with the code page. Return None if none is surely UTF-8.

    An old line can be valid UTF-8 by chance, so to be sure it must read badly in the code page.
    """
    lines = data.splitlines(keepends=True)
    beyond = {number: line for number, line in enumerate(lines, 1) if not line.isascii()}
    valid = {number: line for number, line in beyond.items() if _is_utf8(line)}
    sure = b"".join(line for line in valid.values() if not _reads_well(line, encoding))
    if not sure or _is_font(data, encoding):
        return None
    scripts = _scripts(sure.decode()) | {"LATIN"}
    utf8 = {n: line.decode() for n, line in valid.items() if _scripts(line.decode()) <= scripts}
    others = [number for number in beyond if number not in utf8]
    try:
        texts = [utf8.get(n) or _by_word(line, encoding) for n, line in enumerate(lines, 1)]
    except UnicodeError:
        return None
    return Mixed("".join(texts), list(utf8), others)


def _scripts(text: str) -> set[str]:
    letters = (char for char in set(text) if char.isalpha())
    return {unicodedata.name(char, "").partition(" ")[0] for char in letters} - _NO_SCRIPTS


def _is_utf8(data: bytes) -> bool:
    return not _STRAYS.search(data.decode(errors="surrogateescape"))


def _by_word(line: bytes, encoding: str) -> str:
    """Decode a line that is not UTF-8, though a word that was added to it may be."""
    return "".join(_word(word, encoding) for word in re.split(rb"(\s+)", line))


def _word(word: bytes, encoding: str) -> str:
    if not _reads_well(word, encoding):
        with suppress(UnicodeError):
            text = read_strays(word.decode(errors="surrogateescape"), encoding)
            if _are_words(text):
                return text
    return read(word, encoding)


def _old_words(data: bytes) -> list[bytes]:
    """Return the first distinct words that cannot be UTF-8."""
    words = dict.fromkeys(word for word in _CHUNK.findall(data) if not word.isascii())
    return [word for word in words if not _is_utf8(word)][:_MOST_WORDS]


def _is_font(data: bytes, encoding: str) -> bool:
    """Whether the code page only carries a font's own letters, so that most words read badly."""
    words = _old_words(data)
    badly = sum(not _reads_well(word, encoding) for word in words)
    return len(words) >= _FEWEST_WORDS and badly > len(words) / 3


def _reads_well(data: bytes, encoding: str) -> bool:
    try:
        return _are_words(read(data, encoding))
    except UnicodeError:
        return False


def _are_words(text: str) -> bool:
    """Whether no word has a sign, a capital or another script inside it, as `dÉ”ra` has."""
    for word in _BETWEEN_WORDS.split(text):
        if word.isascii():
            continue
        kinds, scripts = "".join(unicodedata.category(char)[0] for char in word), _scripts(word)
        if not re.fullmatch(r"[PSN]*[LM]*[PSN]*", kinds) or scripts > {"LATIN"}:
            return False
        if word not in (word.lower(), word.upper()) and not word.istitle():
            return False
    return True


def looks_western(text: str) -> bool:
    """Return whether text decoded as Windows-1252 looks right.

    Other code pages, decoded that way, give runs of accents or signs inside words.
    """
    high = re.findall(r"[^\x00-\x7f]", text)
    odd = sum(char.lower() not in _WESTERN_LETTERS + _WESTERN_SIGNS for char in high)
    odd += sum(map(len, re.findall(r"[À-ÿ]{3,}", text)))
    odd += len(re.findall(r"[a-z][À-ÞŠŽŒ‚„«»¡¿°§€£©][a-z]|[a-z][À-ÞŠŽŒ]\b", text))
    return odd <= len(high) // 20


def old_part(data: bytes) -> bytes:
    """Return the words that cannot be UTF-8, by which to judge a code page."""
    return b" ".join(_old_words(data))


def likely(data: bytes) -> str | None:
    """Return the one code page in which the words are plainly words of its script, or None.

    Those for Latin letters are never named: each of them turns the others' words into words.
    """
    words = _old_words(data)
    scores = []
    for alike, common in _TELLING.items():
        shares = {encoding: _share_of(common, words, encoding) for encoding in alike}
        best = max(shares, key=shares.__getitem__)
        scores.append((shares[best], best))
    (share, encoding), (second, _), *_ = sorted(scores, reverse=True)
    return encoding if share >= max(_LEAST_COMMON_SHARE, second + _LEAST_LEAD) else None


def _share_of(common: str, words: list[bytes], encoding: str) -> float:
    """Return the share of the common letters in the words, or 0 if they read badly."""
    size = sum(byte > 0x7F for word in words for byte in word)
    good = sum(_reads_well(word, encoding) for word in words)
    if size < _FEWEST_LETTERS or good < len(words) * _LEAST_READ_WELL:
        return 0
    text = b"".join(words).decode(encoding, "replace").lower()
    # Code pages for other Cyrillic alphabets have their own letters where the Serbian ones are.
    if re.search("[ђѓљњќћџјѕ]", text) and re.search("[йщыьэюя]", text):
        return 0
    return sum(char in common for char in text) / size
