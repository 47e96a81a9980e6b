"""Numbered examples for LaTeX's expex package."""

from slfcorpus.formats import latex
from slfcorpus.formats.papers import Example
from slfcorpus.interlinear.model import Text

# Ragged, since otherwise long words are hyphenated as English or run into the margin.
_EX = r"\ex[glrightskip=0pt plus 1fil]\rightskip=0pt plus 1fil\relax"


def write(text: Text, left_out: set[str]) -> str:
    return latex.document(text, "expex", _example, left_out)


def _example(example: Example) -> str:
    text = rf"\textit{{{latex.line(example.text)}}}" if example.text else ""
    last = latex.last_line(example)
    if not example.columns:
        return "\n".join([_EX, "\\par\\nobreak\n".join(filter(None, [text, last])), r"\xe"])
    forms, glosses = zip(*example.columns, strict=True)
    rows = {
        "glpreamble": text,
        "gla": latex.aligned(forms),
        "glb": latex.aligned(glosses),
        "glft": last,
    }
    lines = [rf"\{name} {row} //" for name, row in rows.items() if row]
    return "\n".join([_EX, r"\begingl", *lines, r"\endgl", r"\xe"])
