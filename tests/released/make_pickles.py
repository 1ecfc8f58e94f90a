"""Pickles all that a user can, with whichever release Python imports. Run it once a release:

python tests/released/make_pickles.py tests/released/pickles/VERSION
"""

import pickle
import sys
from functools import partial
from pathlib import Path

import colomoto_modules as cm

MODEL = "on, !off & cue\noff, !on\ntick, on & !tock\ntock, tick\nread, tock | off"
LEVELS = "E:1 <- E:1\nX:1 <- E & Y\nX:2 <- E & !Y\nY <- X:2\n"
INPUTS = 14_400
"""So many that a count has more digits than ``str`` takes."""


def error_of(call):
    try:
        call()
    except (cm.ModelError, cm.LimitError) as error:
        return error
    raise AssertionError("the call did not fail")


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
    for name, thing in things().items():
        Path(sys.argv[1], f"{name}.pickle").write_bytes(pickle.dumps(thing, protocol=4))
