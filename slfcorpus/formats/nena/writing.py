"""Writing a text as NENA markup."""

import re

from slfcorpus.formats.nena.markup import ASIDE, FOOTNOTE, LANGUAGE, TAG, TURN, VERSE
from slfcorpus.formats.nena.reading import FEATURE, first_speaker
from slfcorpus.interlinear import model
from slfcorpus.interlinear.model import Phrase, Text

_TAGS = {
    model.FOREIGN: ("<{}>", "<{}>"),
    model.EMPHASIS: ("*", "*"),
    ASIDE: ("<<{}: ", ">>"),
    TURN: ("({}) ", ""),
    FOOTNOTE: ("[^{}]", ""),
    VERSE: (" / ", ""),
}
_KEPT = (model.REFERENCE, model.PARAGRAPH, model.SPEAKER)
# NENA has no escapes, so text that would be read as markup is written with characters like it.
_ALWAYS_MARKUP = str.maketrans("<>*+|", "＜＞＊＋｜")
_STARTS_MARKUP = {"(": "（", "[": "［", "«": "《", "/": "／"}


def write(text: Text, left_out: set[str]) -> str:
    dialect = text.items.get("dialect") or text.language or "und"
    lines = [
        f"dialect: {dialect}",
        f"title: {' '.join((text.title or '').split())}",
        "encoding: UTF8",
    ]
    implied = {(model.TITLE, text.title), (model.AUTHOR, text.items.get("informant"))}
    for type, value, lang in text.items:
        if type in ("dialect", "encoding", FOOTNOTE) or (type, value) in implied:
            continue
        line = f"{type}{'-' * bool(lang)}{lang}: {' '.join(value.split())}"
        if FEATURE.fullmatch(line):
            lines.append(line)
        else:
            left_out.add(f"the metadata '{type}'")
    left_out.update(text.media)
    body, speaker = "", first_speaker(text.items)
    for number, phrase in enumerate(text.phrases, 1):
        body += "\n\n" if phrase.items.get(model.PARAGRAPH) or not body else "\n"
        tag, speaker = _line_tag(phrase, number, speaker, left_out)
        body += f"{tag} {_marked(phrase, left_out)}".rstrip()
        speaker = next((s.value for s in reversed(phrase.spans) if s.type == TURN), speaker)
    notes = "".join(f"\n\n[^{i.lang or 1}]: {i.value}" for i in text.items.of_type(FOOTNOTE))
    return "\n".join(lines) + body + notes + "\n"


def _line_tag(
    phrase: Phrase, number: int, speaker: str | None, left_out: set[str]
) -> tuple[str, str | None]:
    reference = phrase.items.get(model.REFERENCE) or str(number)
    if not re.fullmatch(r"\d{1,6}[a-z]?", reference):
        left_out.add("labels that are not numbers")
        reference = str(number)
    time = ""
    if phrase.start is not None:
        minutes, seconds = divmod(round(phrase.start, 3), 60)
        time = f"{minutes:.0f}:{seconds:06.3f}".rstrip("0").removesuffix(".")
    own = phrase.items.get(model.SPEAKER)
    if own and not re.fullmatch(r"[A-Z]\w{0,9}", own):
        left_out.add("speakers that are not initials")
    elif own and own != speaker:
        return f"({reference}, {time}, {own})" if time else f"({reference} {own})", own
    elif speaker and not own:
        left_out.add("that some lines have no speaker")
    return _faulty_tag(phrase) or f"({reference}{'@' * bool(time)}{time})", speaker


def _faulty_tag(phrase: Phrase) -> str | None:
    """Return the unreadable line tag that an import kept under `tag`, or None.

    Other formats may use that key for something else.
    """
    tag = TAG.fullmatch(phrase.items.get("tag") or "")
    return tag[0] if tag and tag["bad"] else None


def _without_markup(text: str) -> str:
    """Replace characters that would be read as tags with look-alikes.

    The length is unchanged, so spans still fit.
    """
    text, position = text.translate(_ALWAYS_MARKUP), 0
    while tag := TAG.search(text, position):
        start, position = tag.start(), tag.start() + 1
        if text[start] in _STARTS_MARKUP:
            text = text[:start] + _STARTS_MARKUP[text[start]] + text[position:]
            # The character may have been all that kept an earlier bracket from opening a tag.
            position = max(0, start - 80)
    return text


def _marked(phrase: Phrase, left_out: set[str]) -> str:
    text = _without_markup(phrase.text)
    kept = (*_KEPT, "tag") if _faulty_tag(phrase) else _KEPT
    names = {model.GLOSS: "translations", model.NOTE: "notes"}
    left_out.update(names.get(i.type, f"'{i.type}'") for i in phrase.items if i.type not in kept)
    if any(w.items or w.local or any(m.items for m in w.morphs) for w in phrase.words):
        left_out.add("glosses")
    if phrase.end is not None or any(word.start is not None for word in phrase.words):
        left_out.add("end times and the times of words")
    if text != phrase.text:
        left_out.add("markup characters in the text (written as full-width ones)")
    inserts = []
    for order, span in enumerate(phrase.spans):
        if span.type not in _TAGS:
            left_out.add(f"'{span.type}' spans")
            continue
        if span.type == model.FOREIGN and not re.fullmatch(LANGUAGE, span.value):
            left_out.add("foreign tags whose language code is not letters")
            continue
        opener, closer = (tag.format(span.value) for tag in _TAGS[span.type])
        if span.start == span.end:
            inserts.append((span.start, 1, order, opener + closer))
        else:
            inserts += [(span.start, 2, order, opener), (span.end, 0, -order, closer)]
    for position, _, _, tag in sorted(inserts, reverse=True):
        text = text[:position] + tag + text[position:]
    return re.sub(" +", " ", text)
