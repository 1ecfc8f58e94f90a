"""Pickles all that a user can, with whichever release Python imports. Run it once a release:

python -m tests.released.make_pickles tests/released/pickles/VERSION
"""

import pickle
import sys
from functools import partial
from pathlib import Path

import colomoto_modules as cm

MODEL = "on, !off & cue\noff, !on\ntick, on & !tock\ntock, tick\nread, tock | off"
LEVELS = "E:1 <- E:1\nX:1 <- E & Y\nX:2 <- E & !Y\nY <- X:2\n"
RATED = "node a { rate_up = 3; rate_down = 1; }\nnode b { logic = a; }"
INPUTS = 14_400
"""So many that a count has more digits than ``str`` takes."""


def error_of(call):
    try:
        call()
    except (cm.ModelError, cm.LimitError) as error:
        return error
    raise AssertionError("the call did not fail")


class Tiny:
    """A user's engine for modules of one variable that reads itself."""

    def attractors(self, module):
        [name] = module.variables
        moves = [bool(module.successors({name: bit})) for bit in (0, 1)]
        if all(moves):
            return [[{name: 0}, {name: 1}]]
        return [[{name: bit}] for bit in (0, 1) if not moves[bit]]


def results():
    """What can be pickled from version 0.2.0 on."""
    whole, levels = cm.solve(MODEL), cm.load(LEVELS, "mnet")
    cyclic = whole.where({"tick": "*"})[0]
    assert cyclic.pattern and whole.count_fixed_points()
    named = {"rests": {"tick": [0, 1]}, "on": "on | read"}
    return {
        "result": whole,
        "large-result": cm.solve({f"i{k}": f"i{k}" for k in range(16)}),
        "narrowed-result": whole.where("on | off").where({"tick": [0, "*"]}),
        "level-result": cm.solve(levels).where({"X": [0, "*"]}),
        "fixed-points": cm.solve(MODEL, fix={"cue": 1}, only_fixed_points=True),
        "reached-result": cm.solve(MODEL, reachable_from={"on": 1, "off": 0, "cue": 1}),
        "pyboolnet-result": cm.solve(MODEL, "pyboolnet", timeout=600, progress=False),
        "own-engine-result": cm.solve("a, a\nb, a & !b", Tiny()),
        "attractor": cyclic,
        "factors": cyclic.factors,
        "explanation": cyclic.explain(named),
        "interventions": cm.interventions(MODEL, "!tick"),
        "bar-chart": cm.barchart(cm.fates(MODEL, {}, ["on"])),
        "heat-map": cm.heatmap(cm.screen(levels, cm.mutants(levels), ["X"])),
        "sum-picture": cm.solve(levels).draw_sum(),
    }


def additions():
    """What can be pickled from version 0.3.0 on."""
    rated = cm.load(RATED, "maboss")
    course = cm.timecourse(rated, {"*": 0}, ["a", "b"], [0, 1, 2], schedule={1: {"a": 0}})
    cyclic = cm.solve(MODEL).where({"tick": "*"})[0]
    return {
        "rated-network": rated,
        "rules": cm.load(LEVELS, "mnet").edit({"Z": "X >= 2 & E"}).rules,
        "edge-mutant": cm.solve(MODEL, fix={("on", "tick"): 0}),
        "result-from-an-attractor": cm.solve(MODEL, fix={"on": 0}, reachable_from=cyclic),
        "check": cm.check(MODEL, [{"fix": "cue=0", "expect": "off"}, {"expect": "on"}]),
        "line-chart": cm.linechart(course),
        "network-picture": cm.load(MODEL).draw(cyclic),
    }


def things():
    network = cm.load(MODEL)
    with_graph = cm.decompose(network, {"cue": 1})
    assert with_graph.graph
    many = {f"i{k}": f"i{k}" for k in range(INPUTS)}
    phenotypes = cm.solve(many).phenotypes(["i0"])
    return {
        "network": network,
        "multivalued-network": cm.load(LEVELS, "mnet"),
        "step-network": cm.solve(network, fix={"on": 1, "cue": 1})[0].explain()["tick"].network,
        "decomposition": cm.decompose(network),
        "decomposition-with-graph": with_graph,
        "picture": cm.decompose(network).draw(),
        "report": cm.cross_validate(network, ["exhaustive"]),
        "errors": [error_of(lambda: cm.load("a, b\nb, (a")), error_of(lambda: cm.attractors(many))],
        "attractors": cm.attractors(network),
        "counts": list(phenotypes["count"]),
        "phenotypes": phenotypes,
        "screen": cm.screen(many, [{}, {"i0": 1}], ["i0"]),
        "public-names": {name: getattr(cm, name) for name in cm.__all__},
        "calls": [partial(cm.solve, network, fix={"cue": 0}), network.to_bnet],
    }


if __name__ == "__main__":
    from tests.released import make_pickles as named  # A pickle must not name __main__.

    for name, thing in (named.things() | named.results() | named.additions()).items():
        Path(sys.argv[1], f"{name}.pickle").write_bytes(pickle.dumps(thing, protocol=4))
