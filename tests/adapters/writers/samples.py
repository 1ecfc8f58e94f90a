"""Small networks with all that a file can hold beside its rules."""

import colomoto_modules as cm
from colomoto_modules.network.model import Extras, Presets
from colomoto_modules.public.network import read_network

BOOLEAN = "a, u & !b\nb, a ^ c\nc, !(b | !u) | c & d | c & !d\nd, d\nk, 1\nz, 0"

STATES = {'at "rest" <&>': {"x": 2, "y": 0}, "wide": {"x": "1..2"}, "signal": {"u": 1}}
MUTANTS = {
    "x low": {"x": "0..1", "u": 0},
    "blind": {("x", "y"): 2, "u": 1},
    "wild type": {},
}

NODES = """
node A { logic = !B; rate_up = @logic ? (C ? $fast : B | U ? 0.5 : 1e-5) : 0; }
node B { logic = A | U; rate_down = @logic ? 0 : 0.25; }
node C { logic = !C & M; }
node U { logic = U; }
node M { rate_up = 1E308; rate_down = 0; }
"""
SETTINGS = "$fast = 6; A.istate = 0; U.istate = 0; [B].istate = 0.3 [0], 0.7 [1];"
SCHEDULE = "U.schedule = 2: 1, 4.5: 0.25;"


def with_presets(states=STATES, mutants=MUTANTS):
    network = cm.load("x:1 <- u\nx:2 <- u & !y\ny <- x:1 & !x:2", "mnet")
    network.extras = Extras(Presets(states), Presets(mutants))
    return network


def with_timing(folder, schedule=SCHEDULE):
    (folder / "timed.bnd").write_text(NODES)
    (folder / "timed.cfg").write_text(SETTINGS + schedule)
    return read_network(folder / "timed.bnd")
