"""The problems that `check` knows. A code never changes its meaning."""

from typing import NamedTuple

from slfcorpus.errors import Problem, Severity, SlfError
from slfcorpus.store.blocks import GIT_REMEDY
from slfcorpus.store.store import Store

_FIX = "Run `slf check --fix`."


class Rule(NamedTuple):
    severity: Severity
    remedy: str


CODES = {
    "unreadable": Rule("error", "Check the file's size, its permissions, and where it links to."),
    "encoding": Rule("error", "Run `slf check --fix`, if need be with --encoding."),
    "non-ascii": Rule("error", "Run `slf check --fix` to turn it into keystrokes or escapes."),
    "conflict-marker": Rule("error", GIT_REMEDY),
    "malformed-key": Rule("error", "Write an ASCII key, a tab and a value on one line."),
    "key-case": Rule("warning", _FIX),
    "empty-value": Rule("warning", "Give it a value, or remove the line."),
    "repeated-key": Rule("error", "Remove one, or put a blank line between two blocks."),
    "bad-escape": Rule(
        "error", r"Write \(0161), one for each letter of a form; \\ is a backslash."
    ),
    "missing-id": Rule("error", "Add an 'id' line, or remove the blank line above."),
    "detached-keys": Rule("warning", "If they belong to that entry, remove the blank line above."),
    "bad-id": Rule("error", "Rename it."),
    "duplicate-id": Rule("error", "Merge or rename them."),
    "unportable-id": Rule("error", "Rename it, or the corpus will not open on Windows or macOS."),
    "missing-name": Rule("warning", "Add a 'name' line."),
    "missing-language": Rule("error", "Restore its folder, or use `slf lang remove`."),
    "unlisted-language": Rule("error", "Run `slf check --fix` to list it, or move it away."),
    "missing-romanization": Rule("error", "Restore that file, or correct the name."),
    "ambiguous-romanization": Rule("error", "Remove one."),
    "text-id": Rule("warning", "Give it a number with `slf text move --to`."),
    "unlisted-text": Rule(
        "error", "Run `slf check --fix` if its name is a number, or move it away."
    ),
    "stray-file": Rule("warning", "Give it the exact name, with no extension, or move it away."),
    "children-and-file": Rule("error", "Give the sentences or the children a text of their own."),
    "dangling-ch": Rule("error", "Add that text, or take it out of 'ch'."),
    "cyclic-ch": Rule("error", "Remove one of these links."),
    "too-deep": Rule("error", "Flatten it."),
    "bad-media": Rule("error", 'Give a path, or {"pathname": "a.wav", "start": 0, "end": 9.5}.'),
    "missing-media": Rule("warning", "Its path starts from the folder that holds the corpus."),
    "variant-with-keys": Rule("error", "Put that on its canonical form."),
    "dangling-cf": Rule("error", "Add that entry, or correct the link."),
    "dangling-of": Rule("error", "Add that entry, or correct the link."),
    "dangling-pp": Rule("warning", "Add that entry, or correct the link."),
    "link-without-entry": Rule("warning", "Add an entry for it."),
    "cyclic-cf": Rule("error", "Remove one of these links."),
    "cyclic-of": Rule("error", "Remove one of these links."),
    "cyclic-pp": Rule("error", "Remove one of these links."),
    "unknown-sense": Rule("warning", r"Add its entry with 'of'; write a real word like v.\:2."),
    "same-reading": Rule("warning", "Run `slf check --fix`, or for two entries `slf lex merge`."),
    "attached-punctuation": Rule(
        "warning",
        "Run `slf check --fix`; or if that is a letter, list it under 'letters' in langs.",
    ),
    "invisible": Rule("warning", "Remove it with `slf respell`, so that searches find the word."),
    "bad-time": Rule("error", "Give seconds from the start, such as 12.5."),
    "backward-time": Rule("error", "Correct one of the two."),
    "sentence-order": Rule("warning", "Correct the time, unless the sentences are meant so."),
    "token-count": Rule(
        "warning", "Run `slf check --fix`. If the sentence has no 'w#' line, adjust it by hand."
    ),
    "moved-words": Rule("warning", "Run `slf check --fix`, and look at the sentence."),
    "unplaced": Rule("warning", "Put back what still holds, and delete this line."),
    "conflict": Rule("warning", "Keep the value that is right, and delete this line."),
    "conflict-copy": Rule(
        "warning", "Copy from it what you need and delete it; if it is a text, list it in the toc."
    ),
    "punctuation-key": Rule(
        "warning", r"Type punctuation as an escape, such as \(3f) for ?; give a word an entry."
    ),
    "stale-index": Rule("warning", "Any lookup mends it, as does `slf check --fix`."),
}


class Findings:
    """Collects the problems of one run."""

    def __init__(self, store: Store) -> None:
        self.store = store
        self.problems: list[Problem] = []
        self._listings: dict[str, list[str]] = {}

    def add(self, code: str, message: str, item: str, line: int | None = None) -> None:
        severity, remedy = CODES[code]
        self.problems.append(
            Problem(code, severity, message, self.store.label(item), line or 1, remedy)
        )

    def fault(self, code: str, message: str, item: str, line: int | None, remedy: str) -> None:
        self.add(code, message, item, line)

    def listing(self, folder: str) -> list[str]:
        """Return the IDs of a folder's items.

        An unreadable folder is reported and counts as empty.
        """
        if folder not in self._listings:
            try:
                self._listings[folder] = self.store.ids(folder)
            except SlfError as error:
                self._listings[folder] = []
                self.add("unreadable", error.message, folder)
        return self._listings[folder]
