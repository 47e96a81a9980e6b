"""An ELAN document as trees: of tiers, and of the annotations on them."""

from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from slfcorpus.formats.eaf._languages import written_in

ASSOCIATION = "Symbolic_Association"
SUBDIVISION = "Symbolic_Subdivision"
TIME_SUBDIVISION = "Time_Subdivision"
INCLUSION = "Included_In"
# What CHAT and ACLEW write for a turn without words, or with none that can be made out
_WORDLESS = ("0", "0.", "xxx", "xxx.", "yyy", "yyy.", "www", "www.")


@dataclass(eq=False, slots=True)
class Annotation:
    """`start` and `end` are the seconds that the file gives; `extent` estimates missing ones.

    `filler` is what stood in place of a value, such as the mark for a pause.
    """

    tier: "Tier" = field(repr=False)
    id: str
    value: str
    line: int | None
    filler: str = ""
    aligned: bool = False
    start: float | None = None
    end: float | None = None
    extent: tuple[float, float] = (0, 0)
    parent: "Annotation | None" = field(default=None, repr=False)
    children: list["Annotation"] = field(default_factory=list, repr=False)

    def put_under(self, parent: "Annotation") -> None:
        if self.parent:
            self.parent.children.remove(self)
        self.parent = parent
        parent.children.append(self)

    def walk(self, stop: Container["Tier"] = ()) -> Iterator["Annotation"]:
        """Yield this annotation and its descendants, not going below those on a `stop` tier."""
        yield self
        for child in self.children:
            if child.tier in stop:
                yield child
            else:
                yield from child.walk(stop)

    def text_on(self, tier: "Tier") -> str:
        """Return the values that `tier` has at or below this annotation, joined by spaces."""
        return " ".join(each.value for each in self.walk() if each.tier is tier and each.value)


@dataclass(eq=False)
class Tier:
    """`twins` are the tiers with the same job for each speaker, this one among them, or none.

    Their `common_name` is given if they would not have one without their participants' names.
    """

    name: str
    type: str
    constraint: str
    participant: str
    lang: str
    has_vocabulary: bool
    line: int | None
    annotations: list[Annotation] = field(default_factory=list, repr=False)
    parent: "Tier | None" = field(default=None, repr=False)
    children: list["Tier"] = field(default_factory=list, repr=False)
    twins: list["Tier"] = field(default_factory=list, repr=False)
    common_name: str = ""

    @property
    def kind(self) -> list["Tier"]:
        """This tier and its twins."""
        return self.twins or [self]

    @property
    def evidence(self) -> list[str]:
        """The values by which the tier's role is judged: those of all speakers."""
        return [value for tier in self.kind for value in tier.values if value not in _WORDLESS]

    @property
    def sample(self) -> list[str]:
        """Values from all through the evidence."""
        values = self.evidence
        return values[:: len(values) // 100 + 1]

    @property
    def languages(self) -> list[str]:
        """The widely used languages that the values may be in."""
        return written_in(self.sample)

    @cached_property
    def values(self) -> list[str]:
        return [each.value for each in self.annotations if each.value]

    @cached_property
    def aligned(self) -> bool:
        return any(each.aligned for each in self.annotations)

    @property
    def is_plural(self) -> bool:
        """Whether some parent annotation has several children on this tier."""
        parents = [each.parent for each in self.annotations if each.parent]
        return len(set(parents)) < len(parents)

    @property
    def divides(self) -> bool:
        """Whether the annotations are parts of those above, rather than comments on them."""
        return self.aligned or self.constraint == SUBDIVISION or self.is_plural

    def walk(self, stop: Container["Tier"] = ()) -> Iterator["Tier"]:
        """Yield this tier and its descendants, skipping the `stop` tiers and all below them."""
        yield self
        for child in self.children:
            if child not in stop:
                yield from child.walk(stop)

    def associated(self) -> list["Tier"]:
        """This tier and those that annotate it one to one."""
        return list(self.walk({each for each in self.walk() if each.divides}))
