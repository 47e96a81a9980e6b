"""The canonical letters, and the keystrokes that stand for them."""

import unicodedata

STRESS_END = "ˈ"
EMPHATIC = "⁺"

_LOWER = unicodedata.normalize(
    "NFC",
    "b c č c̭ č̣ č̭ d ḍ f g ġ h ḥ j k k̭ l ḷ m ṃ n p p̣ p̭ q r ṛ s š ṣ t ṭ ṱ v w x y z ž ẓ ð ð̣ ɟ ʾ ʿ θ "
    "a à á ā ă ā̀ ā́ ằ ắ e è é ē ḕ ḗ i ì í ī ī̀ ī́ o ò ó ō ṑ ṓ u ù ú ū ŭ ū̀ ū́ ŭ̀ ŭ́ ə ə̀ ə́ ɛ ɛ̀ ɛ́ ɛ̄",
).split()
_LETTERS = _LOWER + [unicodedata.normalize("NFC", letter.upper()) for letter in _LOWER]
CANONICAL = frozenset(_LETTERS)

_BASES = {"ə": "@", "Ə": "@$", "ʾ": "}", "ʿ": "{", EMPHATIC: "+", STRESS_END: "|"}
_BASES |= {"ɛ": "e$", "Ɛ": "E$", "θ": "t$", "Θ": "T$", "ð": "d$", "Ð": "D$", "ɟ": "j$"}
_MARKS = {"\u0301": "'", "\u0300": "`", "\u0304": "_", "\u0306": "~", "\u030c": "^"}
_MARKS |= {"\u0323": "%", "\u032d": "&", "\u0307": "$"}
# Not canonical, but found in foreign words.
_MARKS |= {"\u0308": "%%", "\u0303": "~~", "\u0302": "^^"}


def _keystrokes(letter: str) -> str:
    base, *marks = list(unicodedata.normalize("NFD", letter))
    return _BASES.get(base, base) + "".join(_MARKS[mark] for mark in marks)


KEYSTROKES = {_keystrokes(x): x for x in [*_LETTERS, EMPHATIC, STRESS_END] if not x.isascii()}
KEYSTROKES |= {key: mark for mark, key in _MARKS.items() if key != "$"}
# Not canonical, but found in the oldest version of the corpus.
KEYSTROKES |= {"a$": "ɑ", "i$": "ı", "y$": "ʸ"}
