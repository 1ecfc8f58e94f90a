"""Seeded chains of calls on one model, each checked against the exhaustive state graph.

Faults hide where two features meet, so every new call belongs here, as a method of ``History``
whose name starts with ``step_``. The variable HISTORIES sets the number of chains.
"""

import os
import pickle
from collections import Counter
from random import Random

import networkx as nx
import numpy as np
import pytest
from scipy.linalg import expm

import colomoto_modules as cm
from tests.histories.truth import MOST_STATES, NAMES, Mutant, Truth, random_truth
from tests.network.stepwise import as_levels
from tests.questions.fates.truth import absorbed, on_levels, rows, true_basins, within

HISTORIES = int(os.environ.get("HISTORIES", "60"))
STEPS = 14


class History:
    """A network and its latest result, beside the truth about both.

    Attributes:
        solved: The truth when ``result`` was made. An edit since then leaves the result alone.
        expected: The attractors of the result, as sets of states.
    """

    def __init__(self, seed, folder):
        self.random, self.folder = Random(seed), folder
        self.truth = random_truth(self.random)
        self.network = cm.load({name: self.truth.text(name) for name in self.truth.tops})
        self.expected = set()
        self.step_solve()

    def some_names(self, least, most, truth=None):
        return self.random.sample(
            list((truth or self.truth).tops), self.random.randint(least, most)
        )

    def some_range(self, name):
        top = self.truth.tops[name]
        low = self.random.randint(0, top)
        return low, low if top == 1 else self.random.randint(low, top)

    def mutant(self):
        ranges = {name: self.some_range(name) for name in self.some_names(0, 1)}
        rules = self.truth.rules.items()
        edges = [(u, name) for name, rule in rules for u in rule.regulators if rule.depends_on(u)]
        cut = self.random.sample(edges, min(len(edges), self.random.choice([0, 0, 1])))
        return Mutant(ranges, {(u, v): self.random.randint(0, self.truth.tops[u]) for u, v in cut})

    def start(self):
        """A start as a user gives it, and the weight of each of its states."""
        random, truth = self.random, self.truth
        if self.expected and self.solved.tops == truth.tops and random.random() < 0.2:
            attractor = self.result[random.randrange(len(self.expected))]
            return attractor, dict.fromkeys(self.states_of(attractor, truth), 1)
        given = {name: random.randint(0, truth.tops[name]) for name in self.some_names(1, 3)}
        others = [name for name in truth.tops if name not in given]
        group = tuple(name for name in others if truth.tops[name] == 1)[:2]
        joint = {(0, 1): 1, (1, 0): 2} | ({(1, 1): 4} if random.random() < 0.5 else {})
        is_joint, are_off = len(group) == 2 and random.random() < 0.3, random.random() < 0.3
        levels = {
            name: 0 for name in others if are_off and not (is_joint and name in group)
        } | given
        weights = {}
        for state in truth.states():
            named = truth.named(state)
            weight = joint.get(tuple(named[name] for name in group), 0) if is_joint else 1
            if weight and named.items() >= levels.items():
                weights[state] = weight
        return given | ({group: joint} if is_joint else {}) | ({"*": 0} if are_off else {}), weights

    def spelt(self, settings):
        """A mutant or a start as it is, or as text."""
        if not isinstance(settings, dict) or any(isinstance(x, dict) for x in settings.values()):
            return settings
        if self.random.random() < 0.6:
            return settings
        keys = (key if isinstance(key, tuple) else [key] for key in settings)
        quoted = ("->".join(n if n == "*" else f'"{n}"' for n in key) for key in keys)
        return ", ".join(map("{}={}".format, quoted, settings.values()))

    def held_start(self):
        """A start, a mutant of single levels, and the chance of each state once that is held."""
        start, weights = self.start()
        ranges, edges = self.mutant()
        mutant = Mutant({name: (low, low) for name, (low, _) in ranges.items()}, edges)
        chances = Counter()
        for state, weight in weights.items():
            chances[self.truth.held(state, mutant)] += weight / sum(weights.values())
        return start, mutant, chances

    def condition(self, truth):
        """A formula, and whether it holds throughout some states."""
        a, b = self.some_names(2, 2, truth)
        low, least = (self.random.randint(1, truth.tops[name]) for name in (a, b))
        high = self.random.randint(low, truth.tops[a])
        sign, combined = self.random.choice([("&", all), ("|", any)])

        def holds(states):
            named = map(truth.named, states)
            return all(combined([low <= s[a] <= high, s[b] < least]) for s in named)

        return f"{a} >= {low} & {a} <= {high} {sign} !({b} >= {least})", holds

    @staticmethod
    def states_of(attractor, truth):
        return frozenset(as_levels(state, truth.tops) for state in attractor.states())

    def assert_result(self):
        assert self.result.count() == len(self.expected)
        assert {self.states_of(found, self.solved) for found in self.result} == self.expected

    def step_solve(self):
        mutant = self.mutant()
        start, states = (None, None)
        if self.random.random() < 0.8:
            start, states = self.start()
        only_fixed = self.random.random() < 0.1
        fix, start = self.spelt(mutant.as_fix()), self.spelt(start)
        self.result = cm.solve(
            self.network, fix=fix, reachable_from=start, only_fixed_points=only_fixed
        )
        every = self.truth.attractors(mutant, states and list(states))
        self.expected = {states for states in every if len(states) == 1 or not only_fixed}
        self.solved = self.truth
        # A result is lazy, so the order of the first questions matters.
        for ask in self.random.sample([self.assert_result, self.step_phenotypes], 2):
            ask()

    def step_narrow(self):
        if self.random.random() < 0.2:
            self.result, holds = self.result.fixed_points(), lambda states: len(states) == 1
        else:
            text, holds = self.condition(self.solved)
            self.result = self.result.where(text)
        self.expected = set(filter(holds, self.expected))
        self.assert_result()

    def step_phenotypes(self):
        markers = self.some_names(1, len(self.solved.tops), self.solved)
        counts = Counter(map(on_levels(self.solved.tops, markers), self.expected))
        assert rows(self.result.phenotypes(markers), markers, "count") == counts

    def step_store(self):
        def stored(thing):
            if self.random.random() < 0.5:
                return pickle.loads(pickle.dumps(thing))
            cm.save(thing, self.folder / "thing.json")
            return cm.restore(self.folder / "thing.json")

        self.network, self.result = stored(self.network), stored(self.result)
        self.assert_result()

    def step_edit(self):
        """A new rule, which may have a further level, or read an input that the edit adds."""
        random = self.random
        truth = Truth(dict(self.truth.tops), dict(self.truth.rules))
        [name], regulators, changes = self.some_names(1, 1), self.some_names(0, 2), {}
        has_room = 2 * truth.size() <= MOST_STATES
        is_read = any(name in rule.regulators for rule in truth.rules.values())
        if has_room and random.random() < 0.4:
            new = random.choice([n for n in NAMES if n not in truth.tops and n.isalnum()])
            truth.tops[new], changes[new] = 1, None
            regulators.append(new)
        elif has_room and not is_read:
            truth.tops[name] += 1
        truth.rules[name] = truth.random_rule(random, name, regulators)
        if changes and not any(truth.rules[name].table.values()):
            return  # The text of this rule is "0", so nothing would read the new input.
        self.network, self.truth = self.network.edit(changes | {name: truth.text(name)}), truth
        self.assert_network(self.network)

    def assert_network(self, network):
        """By position, since a format may rename variables or spell their levels in bits."""
        found = {
            frozenset(self.levels_in(list(state.values())) for state in attractor.states())
            for attractor in cm.solve(network)
        }
        assert found == self.truth.attractors()

    def levels_in(self, bits):
        return tuple(sum(bits.pop(0) for _ in range(top)) for top in self.truth.tops.values())

    def step_export(self):
        extension = self.random.choice(["sbml", "ginml", "zginml", "mnet", "bnet", "bnd", None])
        if extension:
            self.network.export(self.folder / f"model.{extension}")
        loaded = cm.load(self.folder / f"model.{extension}" if extension else self.network.rules)
        self.assert_network(loaded)
        if extension not in ("mnet", "bnet", "bnd"):  # The others keep names and levels.
            self.network = loaded

    def step_check(self):
        start, mutant, chances = self.held_start()
        text, holds = self.condition(self.truth)
        table = cm.check(self.network, [{"fix": mutant.as_fix(), "start": start, "expect": text}])
        reached = self.truth.attractors(mutant, list(chances))
        assert rows(table, ["error"], "met", "attractors") == {
            ("",): (sum(map(holds, reached)), len(reached))
        }

    def step_screen(self):
        mutant, markers = self.mutant(), self.some_names(1, 2)
        start, states = self.start() if self.random.random() < 0.5 else (None, None)
        fix = self.spelt(mutant.as_fix())
        mutants = self.random.choice([[fix], {"mine": fix}])
        table = cm.screen(self.network, mutants, markers, reachable_from=self.spelt(start))
        attractors = self.truth.attractors(mutant, states and list(states))
        assert rows(table, markers, "count") == Counter(
            map(on_levels(self.truth.tops, markers), attractors)
        )
        assert cm.mutant_of(table.iloc[0]) == mutant.as_fix()

    def step_fates(self):
        (start, mutant, chances), markers = self.held_start(), self.some_names(1, 2)
        start, fix = self.spelt(start), self.spelt(mutant.as_fix())
        table = cm.fates(self.network, start, markers, fix=fix, method="exact")
        expected = absorbed(self.truth.graph(mutant), chances, on_levels(self.truth.tops, markers))
        assert rows(table, markers, "probability") == pytest.approx(expected, abs=1e-8)

    def step_basins(self):
        mutant, markers, tops = self.mutant(), self.some_names(1, 2), self.truth.tops
        table = cm.basins(self.network, markers, fix=mutant.as_fix())
        graph = within(self.truth.graph(mutant), tops, mutant.ranges)
        assert rows(table, markers, "weak", "strong") == true_basins(
            graph, on_levels(tops, markers)
        )

    def step_timecourse(self):
        (start, mutant, chances), [marker] = self.held_start(), self.some_names(1, 1)
        table = cm.timecourse(self.network, start, [marker], 1, fix=mutant.as_fix(), method="exact")
        graph = self.truth.graph(mutant)
        states = [state for layer in nx.bfs_layers(graph, list(chances)) for state in layer]
        moves = nx.to_numpy_array(graph.subgraph(states), states)
        mass = np.array([chances[s] for s in states]) @ expm(moves - np.diag(moves.sum(axis=1)))
        levels = np.array([self.truth.named(state)[marker] for state in states])
        expected = [mass[levels == k].sum() for k in range(1, self.truth.tops[marker] + 1)]
        assert table["probability"].tolist() == pytest.approx(expected, abs=1e-7)

    def step_interventions(self):
        (text, holds), names = self.condition(self.truth), self.some_names(1, 2)

        def works(fix):
            mutant = Mutant({name: (k, k) for name, k in fix.items()}, {})
            return all(map(holds, self.truth.attractors(mutant)))

        singles = [{name: k} for name in names for k in range(self.truth.tops[name] + 1)]
        expected = [{}] if works({}) else list(filter(works, singles))
        found = cm.interventions(self.network, text, 1, variables=names)
        assert sorted(map(str, found)) == sorted(map(str, expected))


@pytest.mark.many_solves
@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("seed", range(HISTORIES))
def test_a_history(seed, tmp_path):
    history = History(seed, tmp_path)
    steps = [name for name in vars(History) if name.startswith("step_")] + ["step_solve"] * 3
    for name in history.random.choices(steps, k=STEPS):
        print(name)  # A failure then shows the steps that led to it.
        getattr(history, name)()
