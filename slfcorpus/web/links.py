"""Where pages are, on the server and in a static site."""

from collections.abc import Mapping
from pathlib import PurePath
from urllib.parse import quote, urlencode

SENTENCES_A_PAGE = 100
ENTRIES_A_FILE = 100
# The number of the page that has all of a text.
WHOLE = 0


def page_of(sentence: int) -> int:
    return (sentence - 1) // SENTENCES_A_PAGE + 1


class Links:
    """The server's addresses."""

    is_static = False

    def home(self) -> str:
        return "/"

    def asset(self, name: str) -> str:
        return f"/static/{name}"

    def text(self, lang: str, text: str, page: int = 1) -> str:
        return f"/text/{lang}/{text}" + f"?page={page}" * (page != 1)

    def sentence(self, lang: str, text: str, number: int) -> str:
        return f"{self.text(lang, text, page_of(number))}#s{number}"

    def latex(self, lang: str, text: str, number: int) -> str:
        return f"/latex/{lang}/{text}/{number}"

    def entry(self, lang: str, stored: str, **options: str | int) -> str:
        return f"/entry/{lang}?form={quote(stored, safe='')}" + _query(options, "&")

    def lexicon(self, lang: str, **options: str | int) -> str:
        return f"/lexicon/{lang}" + _query(options)

    def search(self, lang: str, **options: str | int) -> str:
        return f"/search/{lang}" + _query(options)

    def media(self, lang: str, text: str, key: str, file: PurePath) -> str:
        return f"/media/{lang}/{text}/{key}"


def _query(options: Mapping[str, str | int], sign: str = "?") -> str:
    given = {key: value for key, value in options.items() if value}
    return sign + urlencode(given) if given else ""


class FileLinks(Links):
    """Relative addresses. Every page but the first is in its language's folder."""

    is_static = True

    def __init__(self, root: str, numbers: Mapping[str, int]) -> None:
        """`numbers` has each stored form's place among the entries that are written."""
        self._root, self._numbers = root, numbers
        self.recordings: dict[PurePath, str] = {}

    def home(self) -> str:
        return self._root + "index.html"

    def asset(self, name: str) -> str:
        return self._root + name

    def text(self, lang: str, text: str, page: int = 1) -> str:
        return f"{self._root}{lang}/text-{text}" + f".{page}" * (page != 1) + ".html"

    def entry(self, lang: str, stored: str, **options: str | int) -> str:
        number = self._numbers.get(stored)
        return "" if number is None else f"entries-{number // ENTRIES_A_FILE}.html#e{number}"

    def lexicon(self, lang: str, **options: str | int) -> str:
        return f"{self._root}{lang}/lexicon.html"

    def search(self, lang: str, **options: str | int) -> str:
        return f"{self._root}{lang}/search.html"

    def media(self, lang: str, text: str, key: str, file: PurePath) -> str:
        return self.recordings.setdefault(file, f"{key}-{text}{file.suffix.lower()}")
