"""The outcome of a cross-validation, as data and as a table."""

import textwrap
from dataclasses import dataclass
from typing import Literal

from ..display.tables import markup
from ..display.tables.terminal import WIDTH
from ..wording import counted, printable

Verdict = Literal["agrees", "disagrees", "skipped", "timed out"]

_TINTS = {"agrees": "rgba(0, 158, 115, 0.25)", "disagrees": "rgba(213, 94, 0, 0.35)"}
_HEADER = ("tool", "verdict", "time", "detail")


@dataclass(frozen=True)
class Check:
    """How one tool's answer compares with ours.

    Attributes:
        detail: What was compared, how the answers differ, or why there is no answer.
        seconds: The tool's time, or None if it was not started.
        state: With a disagreement, a state that shows it.
        findings: Attractors that the tool's method cannot show. They are no disagreement.
        slices: The valuations of the inputs that the verdict is about, if it is not about all.
    """

    verdict: Verdict
    detail: str
    seconds: float | None = None
    state: dict[str, int] | None = None
    findings: tuple[str, ...] = ()
    slices: tuple[dict[str, int], ...] = ()


@dataclass(frozen=True, repr=False)
class Report:
    """A check for each tool, by name, with our own count of attractors and time."""

    checks: dict[str, Check]
    count: int
    seconds: float

    @property
    def ok(self) -> bool:
        """Whether at least one tool agrees, and none disagrees."""
        verdicts = {check.verdict for check in self.checks.values()}
        return "agrees" in verdicts and "disagrees" not in verdicts

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        rows = [_HEADER, *self._rows()]
        tool_width, verdict_width, time_width = (max(len(r[i]) for r in rows) for i in range(3))
        lines = [self._summary(), ""]
        for tool, verdict, time, *notes in rows:
            lead = f"{tool:{tool_width}}  {verdict:{verdict_width}}  {time:>{time_width}}  "
            for note in notes:
                for line in textwrap.wrap(note, WIDTH - len(lead), break_on_hyphens=False):
                    lines.append(lead + line)
                    lead = " " * len(lead)
        return "\n".join(lines if self.checks else lines[:1])

    def _repr_html_(self) -> str:
        rows = []
        for tool, verdict, time, *notes in self._rows():
            remarks = "<br>".join(map(markup.text, notes))
            cells = markup.text(tool), _badge(verdict), _badge(time), remarks
            rows.append(list(map(markup.cell, cells)))
        return markup.block(self._summary(), markup.table([*map(markup.heading, _HEADER)], rows))

    def _summary(self) -> str:
        verdicts = [check.verdict for check in self.checks.values()]
        if against := verdicts.count("disagrees"):
            outcome = f"NOT OK: disagreement with {counted(against, 'tool')}"
        elif self.ok:
            outcome = f"OK: agreement with {counted(verdicts.count('agrees'), 'tool')}"
            if sliced := sum(bool(check.slices) for check in self.checks.values()):
                outcome += f", {sliced} on slices of the inputs only"
        else:
            outcome = "NOT OK: nothing was compared"
        return f"{outcome}. We found {counted(self.count, 'attractor')} in {self.seconds:.2f} s."

    def _rows(self) -> list[tuple[str, ...]]:
        rows = []
        for tool, check in self.checks.items():
            notes = [printable(check.detail), *(f"finding: {text}" for text in check.findings)]
            if check.state is not None:
                notes.append(" ".join(f"{printable(n)}={bit}" for n, bit in check.state.items()))
            time = "" if check.seconds is None else f"{check.seconds:.2f} s"
            rows.append((tool, check.verdict, time, *notes))
        return rows


def _badge(words: str) -> str:
    """Text keeps the theme's colour and a tint is translucent, so any background will do."""
    style = f"white-space:nowrap;padding:0.1em 0.4em;background:{_TINTS.get(words, 'none')}"
    return f'<span style="{style}">{markup.text(words)}</span>'
