"""The tags of a text block, turned into phrases and spans."""

import re
from bisect import bisect_left
from collections.abc import Callable

from slfcorpus.corpus.punctuation import Punctuation
from slfcorpus.formats.source import Source
from slfcorpus.interlinear import model
from slfcorpus.interlinear.leipzig import analyse
from slfcorpus.interlinear.model import Phrase, Span, split_words

ASIDE = "aside"
TURN = "turn"
FOOTNOTE = "footnote"
VERSE = "verse"

TIME = r"\d{1,4}(?::\d\d){1,2}(?:\.\d{1,3})?"
INITIALS = r"[A-Z][A-Z0-9]{0,4}"
LANGUAGE = r"[A-Za-z?]{1,12}"
TAG = re.compile(
    rf"\((?P<line>\d{{1,6}}[a-z]?)(?P<about>(?:[\s,@]+(?:{TIME}|[A-Z]\w{{0,9}}))*)\s*\)"
    rf"|\((?P<bad>\d+)\s*[@,][^()\n]*\)"
    rf"|\((?P<turn>{INITIALS})\)"
    r"|(?P<opener><<|«|\[(?!\^))\s*(?P<aside>[^:<>«»\[\]()]{1,60}):"
    rf"|<(?P<foreign>{LANGUAGE})(?P<style>[:>])"
    r"|\[\^(?P<footnote>\w+)\]"
    r"|(?P<paragraph>\n\s*\n)|(?P<verse>(?<!\S)/(?!\S))|(?P<closer>[>»\]*])"
)
_CLOSERS = {"<<": ">>", "«": "»", "[": "]"}


class Block:
    """Reads a text block. `letters` turns the text between tags into Unicode."""

    def __init__(
        self, source: Source, punctuation: Punctuation, letters: Callable[[str], str]
    ) -> None:
        self._source, self._punctuation, self._letters = source, punctuation, letters
        self.phrases: list[Phrase] = []
        self.native: list[tuple[int, str]] = []
        self._phrase: Phrase | None = None
        self._text = ""
        self._open: list[tuple[str, Span, int]] = []
        self._speaker: str | None = None
        self._paragraph = True

    def read(self, body: str, first_line: int, speaker: str | None) -> None:
        breaks, position = [match.start() for match in re.finditer("\n", body)], 0
        self._speaker = speaker
        while True:
            tag = TAG.search(body, position)
            self._add(
                body[position : tag.start() if tag else None],
                first_line + bisect_left(breaks, position),
            )
            if tag is None:
                break
            position = self._apply(tag, first_line + bisect_left(breaks, tag.start()))
        self._close_all()
        self._finish()

    def _current(self, line: int) -> Phrase:
        if self._phrase is None:
            remedy = "Put a number such as (1) before it."
            self._source.report("nena-unnumbered", "text outside a numbered line", line, remedy)
            return self._begin()
        return self._phrase

    def _begin(self) -> Phrase:
        self._finish()
        self._phrase = Phrase()
        if self._paragraph:
            self._phrase.items.add(model.PARAGRAPH, "yes")
        self._paragraph = False
        return self._phrase

    def _add(self, piece: str, line: int) -> None:
        piece = self._letters(piece)
        if piece.strip():
            self._current(line)
            if not any(span.type in (model.FOREIGN, model.EMPHASIS) for _, span, _ in self._open):
                self.native.append((line, piece))
        piece = re.sub(r"\s+", " ", piece)
        self._text += piece.lstrip() if self._text[-1:] in ("", " ") else piece

    def _apply(self, tag: re.Match[str], line: int) -> int:
        here = len(self._text)
        if tag["line"] or tag["bad"]:
            self._number(tag, line)
        elif tag["paragraph"]:
            self._close_all()
            self._finish()
            self._paragraph = True
        elif tag["turn"] or tag["footnote"] or tag["verse"]:
            type = TURN if tag["turn"] else FOOTNOTE if tag["footnote"] else VERSE
            self._speaker = tag["turn"] or self._speaker
            self._current(line).spans.append(Span(type, tag[type], here, here))
        elif not (closed := self._close(tag)):
            if tag["aside"]:
                name = " ".join(tag["aside"].split())
                self._open.append((_CLOSERS[tag["opener"]], Span(ASIDE, name, here, 0), line))
            elif tag["foreign"]:
                closer = ">" if tag["style"] == ":" else tag[0]
                self._open.append((closer, Span(model.FOREIGN, tag["foreign"], here, 0), line))
            elif tag[0] == "*":
                self._open.append(("*", Span(model.EMPHASIS, "*", here, 0), line))
            else:
                if tag[0] == ">":
                    self._source.report("nena-tag", "'>' closes no tag", line, "Open or remove it.")
                self._add(" > " if tag[0] == ">" else tag[0], line)
        else:
            return tag.start() + closed
        return tag.end()

    def _number(self, tag: re.Match[str], line: int) -> None:
        phrase = self._begin()
        phrase.items.add(model.REFERENCE, tag["line"] or tag["bad"])
        if tag["bad"]:
            self._source.report(
                "nena-time", f"cannot read {tag[0]}", line, "Write it like (2@0:13)."
            )
            phrase.items.add("tag", tag[0])
        for field in re.findall(r"[^\s,@]+", tag["about"] or ""):
            if field[0].isdigit():
                phrase.start = sum(float(n) * 60**i for i, n in enumerate(field.split(":")[::-1]))
            else:
                self._speaker = field
        if self._speaker:
            phrase.items.add(model.SPEAKER, self._speaker)

    def _close(self, tag: re.Match[str]) -> int:
        """Close the innermost span that this tag ends, and return the closer's length."""
        for index in reversed(range(len(self._open))):
            closer, span, _ = self._open[index]
            if tag.string.startswith(closer, tag.start()):
                del self._open[index]
                if self._phrase:
                    self._phrase.spans.append(span._replace(end=len(self._text)))
                return len(closer)
        return 0

    def _close_all(self) -> None:
        for closer, span, line in self._open:
            self._source.report(
                "nena-tag", "this tag is never closed", line, f"End it with {closer}."
            )
            if self._phrase:
                self._phrase.spans.append(span._replace(end=len(self._text)))
        self._open = []

    def _finish(self) -> None:
        phrase, text = self._phrase, self._text.rstrip()
        if phrase is not None:
            phrase.spans += [span._replace(end=len(text)) for _, span, _ in self._open]
            phrase.spans = sorted(
                (_trimmed(s, text) for s in phrase.spans),
                key=lambda s: (s.start, -s.end, s.type == model.EMPHASIS, s.type),
            )
            phrase.words = split_words(text, self._punctuation)
            for word in phrase.lexical_words:
                analysis = analyse(word.form)
                if analysis and analysis.forms != (word.form,):
                    word.morphs, word.layout = analysis.morphs(), analysis.layout
            self.phrases.append(phrase)
        self._open = [(closer, span._replace(start=0), line) for closer, span, line in self._open]
        self._phrase, self._text = None, ""


def _trimmed(span: Span, text: str) -> Span:
    start, end = min(span.start, len(text)), min(span.end, len(text))
    start += start < end and text[start] == " "
    end -= start < end and text[end - 1] == " "
    return span._replace(start=start, end=end)
