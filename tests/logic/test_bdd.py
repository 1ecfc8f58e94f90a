from collections import Counter
from random import Random

from colomoto_modules.logic.bdd import Space


def test_every_valuation_is_sampled_as_often():
    space, random = Space([2, 0, 3, 1]), Random(0)
    a, b, c, _ = map(space.choice, range(4))
    region = c | a & b  # A coin at each node would give half of the samples to a fifth of the ten.
    counts = Counter(space.sample(region, range(4), random) for _ in range(5000))
    assert all(sample.imp(region).valid() for sample in counts)
    assert len(counts) == 10
    assert all(400 < count < 600 for count in counts.values())
