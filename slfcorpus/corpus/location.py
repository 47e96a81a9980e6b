"""Where a sentence is."""

from typing import NamedTuple

from slfcorpus.errors import UsageError


class Location(NamedTuple):
    """A text's ID and a sentence's number from 1, written `2.1`."""

    text: str
    sentence: int

    def __str__(self) -> str:
        return f"{self.text}.{self.sentence}"

    @classmethod
    def parse(cls, written: str) -> "Location":
        """Read `text.sentence`, or `text.sentence.word` without its word."""
        text, *numbers = written.split(".")
        if not 1 <= len(numbers) <= 2 or not all(n.isdecimal() and len(n) < 20 for n in numbers):
            raise UsageError(f"'{written}' is not a location", remedy="Write it like 2.1.")
        return cls(text, int(numbers[0]))
