"""`toc`."""

from collections.abc import Iterator

from slfcorpus.cli import options
from slfcorpus.cli.output import Format, print_rows, shown
from slfcorpus.corpus.corpus import Corpus
from slfcorpus.corpus.language import Language
from slfcorpus.interlinear.keys import IMPORT

_COLUMNS = ["lang", "id", "kind", "type", "title", "children"]


def toc(
    path: options.CorpusPath,
    lang: options.Lang = None,
    format: options.FormatOption = Format.table,
    limit: options.Limit = None,
    ascii: options.Ascii = False,
) -> None:
    """List the texts as a tree.

    Example: slf toc sample-corpus --lang deu
    """
    corpus = Corpus(path)
    with corpus.reading():
        languages = options.languages(corpus, lang)
        lines = [line for language in languages for line in _tree(language, limit, ascii)]
        rows = [
            {
                "lang": language.id,
                "id": text.id,
                "kind": text.kind,
                "type": shown(text.metadata.get("ty"), ascii),
                "title": shown(text.title, ascii),
                "children": [child.id for child in text.children],
            }
            for language in languages
            for text in language.txt.values()
        ]
    print_rows(rows[:limit], _COLUMNS, format, lambda: lines)


def _tree(language: Language, limit: int | None, ascii: bool) -> Iterator[str]:
    yield shown(language.id + f"  {language.name}" * (language.name != language.id), ascii) or ""
    branch, last, stem = ("|- ", "`- ", "|  ") if ascii else ("├─ ", "└─ ", "│  ")
    stack = [(text, "", not i) for i, text in enumerate(reversed(language.txt.roots()))]
    seen: set[str] = set()
    while stack and (limit is None or len(seen) < limit):
        text, indent, is_last = stack.pop()
        title = text.title or text.metadata.get(IMPORT + "file", "").rpartition("/")[2]
        notes = [
            text.metadata.get("ty"),
            "empty" * (text.kind == "empty"),
            "see above" * (text.id in seen),
        ]
        label = f"{text.id}  {title}".rstrip() + f"  ({', '.join(filter(None, notes))})" * any(
            notes
        )
        yield f"{indent}{last if is_last else branch}{shown(' '.join(label.splitlines()), ascii)}"
        if text.id not in seen:
            below = indent + ("   " if is_last else stem)
            stack += [(child, below, not i) for i, child in enumerate(reversed(text.children))]
        seen.add(text.id)
