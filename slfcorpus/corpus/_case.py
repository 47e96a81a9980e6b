"""Small letters as each language has them."""

import re
from collections.abc import Callable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from slfcorpus.corpus.language import Language

# Turkish, and the languages that have taken over its I and İ
_DOTLESS = re.compile(r"(?i)(tr|tur|az|aze|azj|crh|gag|zza|diq|kiu|nucl1301)([-_].*)?")
_DOTTED = str.maketrans({"İ": "i"})
_TURKISH = str.maketrans({"İ": "i", "I": "ı"})


def has_dotless_i(language: "Language") -> bool:
    return bool(_DOTLESS.fullmatch(language.id)) or "ı" in language.metadata.get("alphabet", "")


def matching_i(language: "Language") -> Callable[[str], str]:
    """Return a function that lowers I and İ, as Unicode's own rules would not in this language."""
    table = _TURKISH if has_dotless_i(language) else _DOTTED
    return lambda text: text.translate(table) if "I" in text or "İ" in text else text


def lowering(language: "Language") -> Callable[[str], str]:
    small_i = matching_i(language)
    return lambda text: small_i(text).lower()
