"""The tools to compare with. Each has a file here, whose ``ask`` takes a Question."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from colomoto_modules.validation.claims import Claim, Question
from colomoto_modules.validation.tools import aeon, biobalm, ganak, mpbn, pyboolnet, state_graph


class Tool(NamedTuple):
    """A tool, and what it can take.

    Attributes:
        library: What must be installed.
        lists: Whether it goes through the attractors one by one.
    """

    name: str
    library: str
    ask: Callable[[Question], Claim]
    lists: bool = True
    max_variables: int | None = None


TOOLS = (
    Tool("exhaustive", "networkx", state_graph.ask, max_variables=state_graph.MAX_VARIABLES),
    Tool("pyboolnet", "pyboolnet", pyboolnet.ask),
    Tool("mpbn", "mpbn", mpbn.ask),
    Tool("aeon", "biodivine_aeon", aeon.ask, lists=False),
    Tool("biobalm", "biobalm", biobalm.ask),
    Tool("ganak", "pyganak", ganak.ask, lists=False),
)


def tools_named(names: str | Iterable[str] | None) -> list[Tool]:
    """The tools with these names, in any letter case, or all of them."""
    if names is None:
        return list(TOOLS)
    known = {tool.name: tool for tool in TOOLS}
    wanted = [str(name).lower() for name in ([names] if isinstance(names, str) else names)]
    for name in wanted:
        if name not in known:
            raise ValueError(f"{name!r} is not a tool: choose from {', '.join(known)}")
    return [known[name] for name in dict.fromkeys(wanted)]
