"""Growth with the size of a modular network, and the time to start.

python benchmarks/scaling.py
"""

import argparse
import subprocess
import sys
import time
from itertools import islice, product
from pathlib import Path
from random import Random
from statistics import median

from capped import run_capped
from report import machine
from tools import aeon_identify, biobalm_identify, ours_identify

import colomoto_modules as cm

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT))
from tests import oracle  # noqa: E402

ERBB = ROOT / "examples" / "erbb.bnet"


def relay(variables):
    return (f"{name}, {rule}" for name, rule in oracle.relay(variables // 4).items())


def chain(variables):
    return _random_modules(variables, lambda random, modules: modules[-1])


def tree(variables):
    return _random_modules(variables, lambda random, modules: random.choice(modules))


def _random_modules(variables, parent_of):
    """Rings of 2 to 6 variables with random signs, chords, and edges from one parent module.

    A variable that has one regulator in its ring and one in the parent takes any function of both.
    Exclusive ors among those keep constants from spreading, so the network stays connected.
    """
    random, modules, count = Random(1), [], 0
    while count < variables:
        ring = [f"x{count + i}" for i in range(random.randint(2, 6))]
        parent = parent_of(random, modules) if modules else []
        for i, name in enumerate(ring):
            regulators = [ring[i - 1]]
            if parent and (i == 0 or random.random() < 0.2):
                regulators.append(random.choice(parent))
            elif random.random() < 0.3:
                regulators.append(random.choice([v for v in ring if v != ring[i - 1]]))
            yield f"{name}, {_random_rule(random, regulators)}"
        modules.append(ring)
        count += len(ring)


def _random_rule(random, regulators):
    literals = [random.choice([name, f"!{name}"]) for name in regulators]
    if len(literals) == 2 and random.random() < 0.2:
        return "{0} & !{1} | !{0} & {1}".format(*literals).replace("!!", "")
    return random.choice([" & ", " | "]).join(literals)


def count_and_list(path):
    """Count, then list the first 100 attractors with their patterns and sizes."""
    result = cm.solve(path, progress=False)
    return result.count(), [(len(a.pattern), a.size) for a in islice(result, 100)]


def command_seconds(starts, *arguments):
    times = []
    for _ in range(starts):
        started = time.perf_counter()
        subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
        times.append(time.perf_counter() - started)
    return median(times)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--variables", type=int, default=10_000, help="the smaller size")
    parser.add_argument("--output", type=Path, default=Path("benchmark-results"))
    parser.add_argument("--peer-seconds", type=float, default=10, help="the cap on a peer")
    parser.add_argument("--starts", type=int, default=7, help="how often to time the start")
    options = parser.parse_args()
    options.output.mkdir(parents=True, exist_ok=True)
    small, large = options.variables, 10 * options.variables

    def measure(function, family, variables, seconds=120):
        """The median run of three."""
        path = options.output / f"{family.__name__}-{variables}.bnet"
        path.write_text("\n".join(["targets, factors", *family(variables), ""]))
        runs = [run_capped(function, [path], seconds) for _ in range(3)]
        return sorted(runs, key=lambda run: run.seconds)[1]

    def shown(outcome):
        return f"{outcome.seconds:.3g} s" if outcome.status == "solved" else outcome.status

    print(f"{machine()}.\n")
    print(
        f"| Network | Count, {small:,} variables | And list 100 | Count, {large:,} | Ratio | Peak |"
    )
    print("|---|--:|--:|--:|--:|--:|")
    for family in (relay, chain, tree):
        first, second = (measure(ours_identify, family, size) for size in (small, large))
        listed = measure(count_and_list, family, small)
        cells = [*map(shown, (first, listed, second)), f"{second.seconds / first.seconds:.1f}"]
        print(f"| {family.__name__} | {' | '.join(cells)} | {second.mebibytes} MiB |")
    peers = {"colomoto_modules": ours_identify, "AEON": aeon_identify, "biobalm": biobalm_identify}
    cap = options.peer_seconds
    print(f"\n| Relay, {cap:g} s cap | {' | '.join(peers)} |\n|---|--:|--:|--:|")
    cells = [shown(measure(tool, relay, n, cap)) for n, tool in product((40, 60), peers.values())]
    print(f"| 40 variables | {' | '.join(cells[:3])} |\n| 60 variables | {' | '.join(cells[3:])} |")
    print(f"\n| Start, with the interpreter | Median of {options.starts} |\n|---|--:|")
    importing = command_seconds(options.starts, "-c", "import colomoto_modules")
    print(f"| `import colomoto_modules` | {importing:.2f} s |")
    erbb = command_seconds(options.starts, "-m", "colomoto_modules", "attractors", ERBB)
    print(f"| `colomoto-modules attractors examples/erbb.bnet` | {erbb:.2f} s |")


if __name__ == "__main__":
    main()
