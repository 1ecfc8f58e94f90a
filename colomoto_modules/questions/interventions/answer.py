"""What a search has found. It is apart from the search, which imports NumPy."""

from typing import NamedTuple


class Answer(NamedTuple):
    """Plain data, which outlives the model and the solver.

    Attributes:
        target: The condition, in the user's words.
        fixed: The variables that were held throughout.
        candidates: The variables that an intervention could hold, in the model's order.
        values: 0 if it could knock them out, and 1 if it could hold them above 0.
        max_size: Up to this size, no minimal intervention is missing.
        found: Each as pairs of a name and a level: smallest first, then in the model's order.
    """

    target: str
    fixed: dict[str, int]
    candidates: tuple[str, ...]
    values: tuple[int, ...]
    max_size: int
    found: tuple[tuple[tuple[str, int], ...], ...]

    def question(self) -> dict[str, object]:
        """What was asked, under the names that files give it."""
        return {
            "target": self.target,
            "fix": self.fixed,
            "candidates": self.candidates,
            "values": self.values,
            "max_size": self.max_size,
        }
