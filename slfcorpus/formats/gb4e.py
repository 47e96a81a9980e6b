"""Numbered examples for LaTeX's gb4e package."""

from slfcorpus.formats import latex
from slfcorpus.formats.papers import Example
from slfcorpus.interlinear.model import Text


def write(text: Text, left_out: set[str]) -> str:
    return latex.document(text, "gb4e", _example, left_out)


def _example(example: Example) -> str:
    # Justified, the language's words would be hyphenated as English or run into the margin.
    lines = [r"\begin{exe}", r"\ex\raggedright"]
    if example.text:
        lines.append(rf"\textit{{{latex.line(example.text)}}}")
    if example.columns:
        forms, glosses = zip(*example.columns, strict=True)
        lines += [rf"\gll {latex.aligned(forms)}\\", rf"     {latex.aligned(glosses)}\\"]
    if last := latex.last_line(example):
        lines.append(rf"\glt {last}" if example.text or example.columns else last)
    return "\n".join([*lines, r"\end{exe}"])
