"""Where a sentence is."""

from typing import NamedTuple

from slfcorpus.corpus._arguments import expect
from slfcorpus.errors import UsageError


class Location(NamedTuple):
    """Where a sentence is: the ID of its `text`, and its number from 1. `str()` gives `2.1`."""

    text: str
    sentence: int

    def __str__(self) -> str:
        return f"{self.text}.{self.sentence}"

    @classmethod
    def parse(cls, written: str) -> "Location":
        """Return the location written `2.1`. A word's number, as in `2.1.4`, is ignored."""
        expect(written, "written", str)
        text, *numbers = written.split(".")
        if not 1 <= len(numbers) <= 2 or not all(n.isdecimal() and len(n) < 20 for n in numbers):
            raise UsageError(f"'{written}' is not a location", remedy="Write it like 2.1.")
        return cls(text, int(numbers[0]))
