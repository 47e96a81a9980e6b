"""The digest by which an import tells whether one text of a source has changed.

Corpora store it, so the way it is computed must never change: a text that seemed changed would be
replaced, and its hand edits with it. It therefore covers the fields listed here, and no field
that the model gains later.
"""

import json
from typing import Any

from slfcorpus.corpus.media import Media
from slfcorpus.interlinear.model import Item, Morph, Phrase, Span, Text, Word
from slfcorpus.store.journal import digest

_FIELDS: dict[type, str] = {
    Text: "phrases items children media language language_name glossable",
    Phrase: "words items spans start end",
    Word: "form morphs items local layout is_punctuation space_before start end guessed",
    Morph: "form items",
    Item: "type value lang",
    Span: "type value start end",
    Media: "pathname start end",
}


def text_digest(text: Text) -> str:
    """Return the digest to store: of the text as compact ASCII JSON, with objects as arrays."""
    written = json.dumps(_as_arrays(text), separators=(",", ":"), sort_keys=True)
    return "2:" + (digest(written.encode()) or "")[:20]


def unprefixed_digest(text: Text) -> str:
    """Return the digest that older corpora hold: of calls such as `Morph(form='a', items=[])`."""
    return (digest(_as_calls(text).encode(errors="replace")) or "")[:20]


def _as_arrays(value: Any) -> Any:
    if fields := _FIELDS.get(type(value)):
        return [_as_arrays(getattr(value, name)) for name in fields.split()]
    if isinstance(value, dict):
        return {key: _as_arrays(each) for key, each in value.items()}
    return list(map(_as_arrays, value)) if isinstance(value, list) else value


def _as_calls(value: Any) -> str:
    if fields := _FIELDS.get(type(value)):
        pairs = (f"{name}={_as_calls(getattr(value, name))}" for name in fields.split())
        return f"{type(value).__name__}({', '.join(pairs)})"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{k!r}: {_as_calls(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_as_calls, value))}]"
    return repr(value)
