"""Large networks that are put together from published models and small motifs.

A network here is a dict of name -> rule, in which an input is its own rule.
"""

import re
import sys
from itertools import product
from pathlib import Path
from random import Random

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
from tests import oracle

NAME = re.compile(r"v_\w+")


def published(corpus, model):
    lines = (corpus / "published" / f"{model}.bnet").read_text().splitlines()[1:]
    rules = {name.strip(): rule.strip() for name, rule in (s.split(",") for s in lines if s)}
    return {name: name for rule in rules.values() for name in NAME.findall(rule)} | rules


def copy_of(rules, i):
    return {f"{name}_{i}": NAME.sub(rf"\g<0>_{i}", rule) for name, rule in rules.items()}


def cascade(bladder, copies):
    """Copies of model 183. The EGFR stimulus of each follows RAS of the one before."""
    rules = {}
    for i in range(copies):
        rules |= copy_of(bladder, i)
        if i:
            rules[f"v_EGFR_stimulus_{i}"] = f"v_RAS_{i - 1}"
    return rules


def cascade_count(copies):
    """By matrix products, from AEON's attractors of one copy for each stimulus."""
    off, on, moving = 6, 14, 5
    for _ in range(copies - 1):
        off, on, moving = 6 * off, 7 * (off + on + moving), 5 * (on + moving)
    return off + on + moving


def tree(models, copies, wires, seed):
    """Some inputs of each copy follow any variables of one earlier copy. Lines are shuffled."""
    random, rules, earlier = Random(seed), {}, []
    for i in range(copies):
        own = copy_of(random.choice(models), i)
        inputs = [name for name, rule in own.items() if name == rule]
        if earlier:
            sources = random.sample(random.choice(earlier), wires)
            rules |= own | dict(zip(random.sample(inputs, wires), sources, strict=True))
        else:
            rules |= own
        earlier.append([name for name in own if name not in inputs])
    return dict(random.sample(list(rules.items()), len(rules)))


def relay_below(bladder, stages):
    return bladder | oracle.relay(stages) | {"s0": "t0 & !v_RAS"}


def relay_below_count(stages):
    return 6 * oracle.fibonacci(stages + 2) + 19 * oracle.fibonacci(stages + 1)


def negative_ring(size):
    return oracle.ring(size) | {"a0": f"!a{size - 1}"}


MOTIFS = {"copies": "{0}", "latches": "{0} | {1}", "self-inhibitors": "{0} & !{1}"}


def below_ring(motif, chained, size):
    """Each variable reads the one before it, or else one of a negative ring of 20."""
    rules = negative_ring(20)
    for i in range(size):
        rules[f"c{i}"] = MOTIFS[motif].format(
            f"c{i - 1}" if chained and i else f"a{i % 20}", f"c{i}"
        )
    return rules


def kauffman(size, regulators, bias, seed, dense=False):
    """An N-K network, in which each row of a rule's table is 1 with the chance ``bias``.

    In a dense one, every regulator matters.
    """
    random, rules = Random(seed), {}
    rows = list(product((0, 1), repeat=regulators))
    while len(rules) < size:
        names = [f"n{u}" for u in random.sample(range(size), regulators)]
        ones = {row for row in rows if random.random() < bias}
        flips = ({(*r[:i], 1 - r[i], *r[i + 1 :]) for r in ones} for i in range(regulators))
        if not (dense and ones in flips):
            terms = (zip(names, row, strict=True) for row in sorted(ones))
            rule = " | ".join(" & ".join("!" * (1 - b) + n for n, b in term) for term in terms)
            rules[f"n{len(rules)}"] = rule or "0"
    return rules


def write(rules, path):
    path.write_text("".join(["targets, factors\n", *(f"{n}, {r}\n" for n, r in rules.items())]))
    return path
