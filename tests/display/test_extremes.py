"""What a heat map keeps of a large table, and how it names, merges and sorts its rows."""

from random import Random

import pandas as pd
import pytest

import colomoto_modules as cm
from tests.cases import inputs
from tests.display.reading import drawn, grid_of, notes_on

COLUMNS = ["mutant", "phenotype", "count", "share", "probability", "low", "high", "status", "error"]


def screen_of(chances, status="ok"):
    """The table of a screen with a start, from each mutant's probability of each name."""
    return pd.DataFrame(
        [
            (mutant, name, 1, 1 / len(own), chance, chance, chance, status, "")
            for mutant, own in chances.items()
            for name, chance in own.items()
        ],
        columns=COLUMNS,
    )


def labels(table, **options):
    return [row[0] for row in grid_of(cm.heatmap(table, **options))[1:]]


@pytest.mark.parametrize("options", [{}, {"merge": False, "sort": False}])
def test_the_extremes_of_every_phenotype_are_kept(options):
    random = Random(0)
    chances = {"wild type": {"death": 0.9, "growth": 0.1}}
    for k in range(200):  # All of these are far from the wild type.
        chance = random.uniform(0.1, 0.9)
        chances[f"g{k}=0"] = {"growth": chance, "arrest": 1 - chance}
    chances |= {"killer=1": {"death": 1}, "rare=1": {"death": 0.9, "growth": 0.099, "EMT": 0.001}}
    picture = cm.heatmap(screen_of(chances), **options)
    names, rows = drawn(picture)
    assert len(rows) == 64 and {"wild type", "killer=1", "rare=1"} < rows.keys()
    for name, shown in zip(names, zip(*rows.values(), strict=True), strict=True):
        every = [own.get(name, 0) for own in chances.values()]
        assert (min(shown), max(shown)) == (min(every), max(every))
    assert "Not shown: 139 more mutants" in notes_on(picture)


def test_a_phenotype_that_one_mutant_always_has_keeps_its_column():
    common = {f"p{k}": 1 / 30 for k in range(30)}
    chances = {f"g{k}=0": common for k in range(40)} | {"killer=1": {"death": 1}}
    picture = cm.heatmap(screen_of(chances), merge=False)
    names, rows = drawn(picture)
    assert rows["killer=1"][names.index("death")] == 1 and names[-1] == "7 more"
    assert "The last column is for 7 phenotypes: p23 reaches 3%;" in notes_on(picture)


def test_a_rare_value_of_a_marker_keeps_a_column():
    rules = inputs(8) | {"rare": " & ".join(inputs(8))}
    table = cm.solve(rules).phenotypes([*list(inputs(8))[:5], "rare"])
    assert ("1",) * 6 in drawn(cm.heatmap(table))[0]


def test_the_last_environment_is_kept_if_it_alone_has_a_phenotype():
    names = list(inputs(7))
    result = cm.solve(inputs(7) | {"out": " & ".join(names)})
    picture = cm.heatmap(result.phenotypes(["out"], by=names))
    assert drawn(picture)[1][("1",) * 7] == [0, 1]
    assert "64 of 128 attractors (50% not shown)" in repr(picture)


def test_many_failures_leave_room_for_the_answers():
    solved = screen_of({f"g{k}=0": {"a": k / 99, "b": 1 - k / 99} for k in range(100)})
    failed = screen_of({f"f{k}=0": {"a": 0} for k in range(100)}, "timeout")
    picture = cm.heatmap(pd.concat([failed, solved]), merge=False)
    assert {"g0=0", "g99=0"} < drawn(picture)[1].keys()
    assert sum("timeout" in row for row in grid_of(picture)) == 4
    assert "200 mutants (136 not shown)" in repr(picture)


def test_a_merged_row_is_named_after_its_simplest_mutants():
    chances = {f"AKT=0, g{k}=0": {"a": 1} for k in range(9)} | {"AKT=0": {"a": 1}}
    chances |= {"x=0, y=1": {"b": 1}, "x=1, z=0": {"b": 1 - 1e-15}, "x=0, z=0": {"c": 1}}
    assert labels(screen_of(chances)) == [
        "AKT=0 and 9 more",
        "(x=0, y=1) or (x=1, z=0)",
        "x=0, z=0",
    ]


def test_merging_and_sorting_can_be_turned_off():
    near, far = {"none": 0.4, "a": 0.6}, {"none": 1}
    table = screen_of({"n=0": near, "f=0": far, "wild type": {"a": 1}, "n=1": near})
    assert labels(table) == ["wild type", "f=0", "n=0 or n=1"]
    assert labels(table, merge=False) == ["wild type", "f=0", "n=0", "n=1"]
    assert labels(table, sort=False) == ["n=0 or n=1", "f=0", "wild type"]
    names, rows = drawn(cm.heatmap(table, merge=False, sort=False))
    assert (names, list(rows)) == (["none", "a"], ["n=0", "f=0", "wild type", "n=1"])


def test_a_table_of_phenotypes_keeps_its_order_without_sorting():
    table = cm.solve("a, a\nb, a").phenotypes(["b"], by=["a"])[::-1]
    assert drawn(cm.heatmap(table))[0] == [("0",), ("1",)]
    names, rows = drawn(cm.heatmap(table, merge=False, sort=False))
    assert names == list(rows) == [("1",), ("0",)]


def test_double_mutants_of_a_tumour_show_certain_apoptosis(corpus):
    network = cm.load(corpus / "formats/maboss/metastasis.bnd")
    mutants = [{}, *cm.mutants(network, network.variables[8:], double=True)]
    table = cm.screen(network, mutants, ["Apoptosis", "CellCycleArrest", "EMT", "Metastasis"])
    names, rows = drawn(cm.heatmap(table))
    highest = table.groupby(list(table.columns[1:5]), sort=False)["share"].max()
    for values, share in highest.items():
        column = names.index(tuple(map(str, values)))
        assert max(row[column] for row in rows.values()) == share
