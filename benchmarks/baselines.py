"""What slf's speed is measured against. Nothing is imported that a baseline does not need.

baselines.py floor CORPUS OUT   the least work that yields a token index: no checks, no toc
baselines.py hello              a one-command Typer program: what starting any CLI costs
"""

import gc
import os
import sys
from collections import defaultdict
from collections.abc import Iterator


def sentences(corpus: str) -> Iterator[tuple[bytes, bytes]]:
    """Yield each sentence's location and its words."""
    folder = os.path.join(corpus, "xxx", "txt")
    for text_id in sorted(os.listdir(folder), key=int):
        with open(os.path.join(folder, text_id), "rb") as file:
            lines = [line for line in file.read().split(b"\n") if line[:2] == b"w\t"]
        prefix = text_id.encode()
        for number, line in enumerate(lines, 1):
            yield b"%s.%d " % (prefix, number), line[2:]


def floor(corpus: str, out: str) -> None:
    gc.disable()
    index: defaultdict[bytes, bytearray] = defaultdict(bytearray)
    for location, words in sentences(corpus):
        for form in set(words.split()):
            index[form] += location
    with open(out, "wb") as file:
        for form in sorted(index):
            file.write(form + b" " + index[form][:-1] + b"\n")


def hello() -> None:
    import typer

    app = typer.Typer()
    app.command("hello")(lambda: print("hello"))
    app([])


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["floor", corpus, out]:
            floor(corpus, out)
        case ["hello"]:
            hello()
        case _:
            sys.exit(__doc__)
