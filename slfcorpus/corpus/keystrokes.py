"""What a person would type for a letter: the keys worth trying, best first."""

import re
import unicodedata

# Goes before an ASCII character whose own key now stands for something else.
LITERAL = "`"
# Goes after the nearest ASCII letters: `n$` is a kind of n.
KIND_OF = "$"

# These mark senses, escapes, comments and morph boundaries, or would end the form.
_RESERVED = re.compile(r"[^!-~]|[.\\#=-]")


def _table(text: str) -> dict[str, list[str]]:
    """Read rows, divided by two spaces or a line end, of characters followed by their keys."""
    rows = (row.split() for row in re.split(r"  +|\n", text) if row)
    return {char: keys for chars, *keys in rows for char in chars}


_SIGNS_FOR_MARKS = {
    "\u0300": "`<",  # grave
    "\u0301": "/'",  # acute
    "\u0302": ">^",  # circumflex
    "\u0303": "~*",  # tilde
    "\u0304": ":_",  # macron
    "\u0306": ")(",  # breve
    "\u0307": "*!",  # dot above
    "\u0308": '"%',  # diaeresis
    "\u0309": "?&",  # hook above
    "\u030a": "*%",  # ring above
    "\u030b": '%"',  # double acute
    "\u030c": "^<",  # caron
    "\u0313": "'`",  # comma above, the glottal mark
    "\u0314": "(`",  # reversed comma above
    "\u0315": "'`",  # comma above right, the same
    "\u031b": "+*",  # horn
    "\u0323": "!*",  # dot below
    "\u0325": "%*",  # ring below
    "\u0326": ",;",  # comma below
    "\u0327": ",;",  # cedilla
    "\u0328": ";,",  # ogonek
    "\u032d": ">^",  # circumflex below
    "\u0331": "_|",  # macron below
    "\u0332": "_|",  # low line
    "\u0342": "~>",  # perispomeni
    "\u0345": "|;",  # iota below
    "\u0361": "&+",  # tie
    "\u05bc": "*!",  # dagesh
    "\u3099": '"%',  # kana voicing
    "\u309a": "*%",  # kana semi-voicing
}

_SIGNED = {
    " ": ["_", "__"],
    **_table(
        """
əǝ @ e$  ʔɂ ?^ ?$  ʕ & ?&  ˤˁ % +&  ˀ ' +?  ʼ’ ' '}  ‘ʻ {' '$  ʾ )$ )^  ʿ ($ (^
ː :^ :$  ˑ ;$  · * *$  ˈ '| |$  ˌ ,|  ⁺ + +$  ∅ 0/
ß s$  ŋ n$  ɲ ny$  ɛ e$  ɔ o$  ɪı i$  ʊ u$  ɑ a$  æ ae$  œ oe$  ð dh$  þθ th$  ʃ sh$  ʒ zh$
ɣγ gh$  χ x$  ɬ l$  ƛ tl$  λ dl$  ł l|  ø o|  đ d|  ħ h|  ɨ i|  ʉ u|  ŧ t|  ɟ j|
« <<  » >>  ‹ <$  › >$  “ {"  ” "}  „ {,,  ‚ {,  ¿ {?  ¡ {!
— {emdash}  – {endash}  ‐ {hyphen}  ‑ ~ {nbhyphen}  … {dots}  。।۔։። {stop}  、 {comma}
"""
    ),
}

# Whole alphabets in which few sequences of keys spell another key.
ALPHABETS = {
    "CYRILLIC": _table(
        """
а a  б b  в v  г g  д d  е e  ё yo  ж zh  з z  и i  й j  к k  л l  м m  н n  о o  п p
р r  с s  т t  у u  ф f  х x  ц c  ч ch  ш sh  щ shh  ъ '' q  ы y  ь ' j^  э eh  ю yu  я ya
"""
    ),
    "GREEK": _table(
        """
α a  β b  γ g  δ d  ε e  ζ z  η eh  θ th  ι i  κ k  λ l  μ m  ν n  ξ x  ο o  π p  ρ r
σ s  ς c  τ t  υ u  φ f  χ kh  ψ psh  ω w
"""
    ),
}

_PLAIN = {
    **ALPHABETS["CYRILLIC"],
    **ALPHABETS["GREEK"],
    # Where anyascii gives nothing, or the same for several common letters.
    **_table(
        """
ә @  ӏ I  ا A  ع E  ح H  ص S  ض D  ط T  ظ Z  ة h^  ى Y  ء '  א A  ע E  ח H  ט T  ס S
ך k$  ם m$  ן n$  ף p$  ץ c$  צ c  ק q  ש sh  ב b  ー :^
"""
    ),
}


def _looks_like_punctuation(key: str) -> bool:
    return not key.strip('.,;:!?"()[]')


def is_key(key: str) -> bool:
    """Return whether a key may be derived. One who types `?` in a text means a question mark."""
    return not _looks_like_punctuation(key) and not _RESERVED.search(key)


def script_of(char: str) -> str | None:
    """Return the script of a letter or vowel sign, such as `GREEK`; None for Latin or no letter."""
    if char.isascii() or unicodedata.category(char) not in ("Lu", "Ll", "Lt", "Lo", "Mn", "Mc"):
        return None
    script = unicodedata.name(char, "UNNAMED").partition(" ")[0]
    return None if script in ("LATIN", "COMBINING") else script


def name_of(char: str) -> str:
    """Return a mnemonic for a character in ASCII letters and digits, such as `zh` for `ж`."""
    from anyascii import anyascii

    described = unicodedata.name(char, f"U{ord(char):04X}").split()[-1].lower()
    return re.sub(r"[\W_]", "", anyascii(char)) or described.replace("-", "")


def for_letter(char: str, plain: bool) -> list[str]:
    """Return the keys to try for one character, best first.

    With `plain`, a letter of a non-Latin script may get ASCII letters alone, without a sign such as
    `$`.
    """
    from anyascii import anyascii

    if "!" <= char <= "~":
        return [LITERAL + char]
    small = char.lower()
    if small != char and len(small) == 1:
        return [_capital(key) for key in for_letter(small, plain)]
    if plain and (char in _PLAIN or script_of(char)):
        names = _PLAIN.get(char) or [name_of(char)]
        if unicodedata.name(char, "").startswith("KATAKANA"):
            names = [name.upper() for name in names]
        return names if is_ideograph(char) else [*names, names[0] + KIND_OF, names[0] + "^"]
    if char in _SIGNED:
        return _SIGNED[char]
    if unicodedata.decomposition(char).startswith("<super>"):
        return ["+" + anyascii(char), "^" + anyascii(char)]
    near = _PLAIN[char][0] if char in _PLAIN else anyascii(char)
    return [near + KIND_OF] if near and len(near) < 4 and not is_ideograph(char) else []


def for_marks(marks: str) -> list[str]:
    """Return the signs to try after a letter's key for its combining marks, best first."""
    choices = [_SIGNS_FOR_MARKS.get(mark) or _for_rare_mark(mark) for mark in marks]
    return ["".join(signs) for signs in zip(*choices, strict=True)]


def is_ideograph(char: str) -> bool:
    return unicodedata.name(char, "").startswith("CJK")


def _for_rare_mark(mark: str) -> list[str]:
    name = name_of(mark)
    if name == "virama":
        return ["*", "|"]
    return [name if script_of(mark) and len(name) < 3 else f"{{{name}}}", "+" + name]


def _capital(key: str) -> str:
    return key.capitalize() if key[0].isalpha() else key + "^"
