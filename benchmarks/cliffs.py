"""Looks for cliffs: networks on which the default is far slower than a forced route, or than AEON.

    python benchmarks/cliffs.py [--corpus CORPUS]

First come families on which one route stalls, at several sizes, and then seeded random networks.
The exit status is 1 if an answer is wrong, if a family takes over 2 s, or if a random network takes
over 5 s where another way takes under 0.5 s.
"""

import argparse
import sys
import tempfile
from pathlib import Path
from random import Random

import families
from capped import CONTEXT, run_capped
from report import machine
from tools import aeon_identify, ours_identify

import colomoto_modules as cm
from colomoto_modules.engines.native.tuning import Tuning

CONTEXT.set_forkserver_preload(["biodivine_aeon", "colomoto_modules", "pandas"])
FAMILY_SECONDS = 2
CLIFF_SECONDS = 5
RATIO = 10
NOISE_SECONDS = 0.2
"""A default that is quicker than this is not compared."""


def layered(seed):
    """20 to 200 variables in modules that read those above, with wide rules and some knockouts."""
    random = Random(seed)
    size, largest = random.randint(20, 200), random.choice([3, 5, 8, 14, 30])
    wide, reach = random.choice([0, 0.03, 0.1]), random.choice([1, 3, 1000])
    rules, modules = {}, []
    while len(rules) < size:
        width = min(random.choice([1, 1, random.randint(2, largest)]), size - len(rules))
        module = [f"x{len(rules) + i}" for i in range(width)]
        above = [name for module in modules[-reach:] for name in module]
        for i, name in enumerate(module):
            if width == 1 and (not above or random.random() < 0.25):
                rules[name] = name
                continue
            regulators = [module[i - 1]] if width > 1 or random.random() < 0.4 else []
            regulators += random.sample(module, width > 2 and random.random() < 0.4)
            outside = random.randint(6, 14) if random.random() < wide else random.randint(not i, 2)
            regulators += random.sample(above, min(outside, len(above)))
            rules[name] = _formula(random, list(dict.fromkeys(regulators)))
        modules.append(module)
    return rules | dict.fromkeys(random.sample(list(rules), random.choice([0, 0, 1, 3])), "false")


def _formula(random, names):
    if len(names) == 1:
        return random.choice(["", "", "!"]) + names[0]
    random.shuffle(names)
    cut = random.randrange(1, len(names))
    left, right = _formula(random, names[:cut]), _formula(random, names[cut:])
    form = random.choices(
        ["({0} & {1})", "({0} | {1})", "({0} & !({1}) | !({0}) & {1})"], [4, 4, 1]
    )
    return form[0].format(left, right)


def three_questions(path, route):
    """The count, the attractors in which the last variable oscillates, and one pattern."""
    network = cm.load(path)
    result = cm.solve(network, Tuning(route=route), progress=False)
    moving = result.where({network.variables[-1]: "*"}).count()
    return (result.count(), moving) if result[0].pattern else None


def two_rings(n, latch=False):
    """One rule reads all variables of two negative rings."""
    rules = {f"{r}{i}": f"{r}{i - 1}" if i else f"!{r}{n - 1}" for r in "ab" for i in range(n)}
    pairs = [f"a{i} & b{i}" for i in range(n)]
    return rules | {"out": " | ".join(["out"] * latch + pairs)}


def many_wires(n):
    """A ring whose wires can each have three patterns, of which only three occur together."""
    rules = {"u": "u", "v": "v"} | {f"s{i}": f"u & (v | !s{i})" for i in range(n)}
    for i in range(n):
        before = f"r{i - 1}" if i else f"!r{n - 1}"
        rules[f"r{i}"] = f"{before} & !s{i} | !({before}) & s{i}"
    return rules | {f"p{i}": f"p{i - 1}" if i else "r0" for i in range(20 * n)}


def units(n):
    """Independent units, each off in two attractors, on in one, and oscillating in one."""
    shape = {"u{0}": "u{0}", "v{0}": "v{0}", "x{0}": "u{0} & (v{0} | !x{0})"}
    return {name.format(i): rule.format(i) for i in range(n) for name, rule in shape.items()}


def out_and_size(path):
    first = cm.solve(path, progress=False)[0]
    return first["out"], first.size


def all_rest(path, n):
    return cm.solve(path, progress=False).where({f"x{i}": [0, 1] for i in range(n)}).count()


def all_rest_by_name(path, n):
    named = {"rest": {f"x{i}": [0, 1] for i in range(n)}}
    return list(cm.solve(path, progress=False).phenotypes(named)["count"])


def rows_by_inputs(path, n):
    return len(cm.solve(path, progress=False).phenotypes(["x0"], by=[f"u{i}" for i in range(n)]))


def family_cases(corpus):
    """A title, the rules or their file, a function with its further arguments, and the answer."""
    for n in (12, 24, 48):
        yield (
            f"Two rings of {n}, a pattern and a size",
            two_rings(n),
            [out_and_size],
            ("*", 8 * n * n),
        )
        yield f"Two rings of {n} above a latch", two_rings(n, latch=True), [ours_identify], 1
    for n in (13, 27, 55):
        # With all s on, the ring is positive and bistable. Otherwise it has one attractor.
        yield f"A ring with {n} wires", many_wires(n), [ours_identify], 5
    for n in (14, 100):
        yield f"{n} units, a list each", units(n), [all_rest, n], 3**n
        yield f"{n} units, as a phenotype", units(n), [all_rest_by_name, n], [3**n, 4**n - 3**n]
    for n, by in ((14, 14), (100, 15)):
        yield f"{n} units, by {by} inputs", units(n), [rows_by_inputs, by], 3 << by - 1
    if corpus:
        rows = [
            ("two-rings", [out_and_size], ("*", 1152)),
            ("two-rings-latch", [ours_identify], 1),
            ("many-wires", [ours_identify], 6),
            ("many-wires-random", [ours_identify], 30),
            ("merged-in-vain", [ours_identify], 83240),
            ("units", [all_rest, 14], 4782969),
            ("units", [all_rest_by_name, 14], [4782969, 263652487]),
            ("units", [rows_by_inputs, 14], 24576),
        ]
        for name, call, answer in rows:
            yield f"`{name}`, {call[0].__name__}", corpus / "cliffs" / f"{name}.bnet", call, answer


def run_families(corpus, path):
    faults = 0
    print("| Family | Seconds | Answer |\n|---|--:|---|")
    for title, rules, (function, *more), answer in family_cases(corpus):
        model = rules if isinstance(rules, Path) else families.write(rules, path)
        run = run_capped(function, [model, *more], 10 * FAMILY_SECONDS)
        verdict = "right" if run.answer == answer else f"WRONG: {run.answer} ({run.status})"
        print(f"| {title} | {run.seconds:.2f} | {verdict} |", flush=True)
        faults += run.answer != answer or run.seconds > FAMILY_SECONDS
    return faults


def run_random(seeds, path, cap):
    """The other ways get a tenth of the default's time, which is all that a cliff needs."""
    faults, listed, times = 0, 0, []
    for seed in seeds:
        families.write(layered(seed), path)
        default = run_capped(three_questions, [path, None], cap)
        times.append(default.seconds)
        if default.status not in ("solved", "timeout"):
            print(f"Seed {seed}: {default.status}", flush=True)
        if default.seconds < NOISE_SECONDS:
            continue
        ways = {
            route: (three_questions, [path, route]) for route in ("apart", "whole", "branching")
        }
        for way, call in (ways | {"AEON": (aeon_identify, [path])}).items():
            other = run_capped(*call, default.seconds / RATIO)
            if other.status != "solved":
                continue
            listed += 1
            ours = default.answer and (default.answer[0] if way == "AEON" else default.answer)
            is_wrong = default.status == "solved" and other.answer != ours
            is_cliff = default.seconds > CLIFF_SECONDS and other.seconds < CLIFF_SECONDS / RATIO
            faults += is_wrong or is_cliff
            verdict = ", WRONG" * is_wrong + ", A CLIFF" * is_cliff
            print(
                f"Seed {seed}: {default.seconds:.2f} s ({default.status}), "
                f"but {other.seconds:.2f} s by {way}{verdict}",
                flush=True,
            )
    within = ", ".join(
        f"{sum(t < s for t in times)} in {s} s" for s in (0.1, 1, CLIFF_SECONDS, cap)
    )
    print(f"\nOf {len(times)} networks: {within}. Ten times quicker another way: {listed}.")
    print(f"Cliffs and wrong answers: {faults}.")
    return faults


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--corpus", type=Path, help="also run the networks in its cliffs/")
    parser.add_argument("--networks", type=int, default=1000)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--seconds", type=float, default=6, help="the cap on the default")
    options = parser.parse_args()
    print(f"{machine()}.\n")
    seeds = range(options.first_seed, options.first_seed + options.networks)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "network.bnet"
        faults = run_families(options.corpus, path)
        print()
        faults += run_random(seeds, path, options.seconds)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
