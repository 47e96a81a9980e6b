"""Escaping and laying out text as LaTeX source, so that none of it runs as a command."""

import re
from collections.abc import Callable, Iterable

from slfcorpus.formats.papers import Example, Run, Runs, sections
from slfcorpus.interlinear.model import Text

_ESCAPES = str.maketrans(
    {char: "\\" + char for char in "{}$&#%_"}
    | {
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\textquotedbl{}",
        "`": r"\textasciigrave{}",
    }
)
# Doubled, these would print as a dash or a quotation mark, or end a line of expex.
_DOUBLED = re.compile(r"([-',/])(?=\1)")

# Taken for an option or a star by the command before, or for one of its own marks by expex.
_MISTAKABLE = re.compile(r"[\[\]*+@]|\\(.|[a-z]+\{\})$")


def escape(text: str) -> str:
    return _DOUBLED.sub(r"\1{}", text.translate(_ESCAPES))


def _styled(run: Run) -> str:
    source = escape(run.text)
    if run.small_caps:
        source = rf"\textsc{{{source}}}"
    return rf"\textbf{{{source}}}" if run.bold else source


def line(runs: Runs) -> str:
    source = _DOUBLED.sub(r"\1{}", "".join(map(_styled, runs)))
    return "{}" + source if _MISTAKABLE.match(source) else source


def aligned(cells: Iterable[Runs]) -> str:
    """Return cells as one line of LaTeX, separated by spaces, with inner spaces as `~`."""
    return " ".join(line(cell).replace(" ", "~") or "{}" for cell in cells)


def last_line(example: Example) -> str:
    """The translation and the source."""
    return " ".join(escape(part) for part in (example.translation, example.source) if part)


def document(
    text: Text, package: str, typeset: Callable[[Example], str], left_out: set[str]
) -> str:
    """The examples, after a comment that says what the paper's preamble needs."""
    comment = [
        f"% Examples for {package}, to paste or \\input. Compile with XeLaTeX, after:",
        r"%   \usepackage{fontspec}",
        r"%   \setmainfont{Charis SIL}  % or another font with these letters and small capitals",
        rf"%   \usepackage{{{package}}}",
    ]
    parts = ["\n".join(comment)]
    for index, (title, examples) in enumerate(sections(text, left_out)):
        if title and index:
            parts.append(f"% {title}")
        elif title:
            parts[0] += f"\n% {title}"
        parts += map(typeset, examples)
    return "\n\n".join(parts) + "\n"
