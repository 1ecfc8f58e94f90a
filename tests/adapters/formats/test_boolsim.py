import pytest

from colomoto_modules.adapters.formats.registry import read
from colomoto_modules.errors import ModelError
from tests.adapters.formats.samples import assert_means


def test_activators_inhibitors_and_unregulated_nodes():
    model = read("a&^b -> x\nNF-kB->x\nx -| x\nx -| a\nb&x -| a\n")
    assert model.inputs == ()
    rules = {"x": "(a & !b | NF-kB) & !x", "a": "!x", "b": 0, "NF-kB": 0}
    assert_means(model, **rules)


def test_a_misspelt_node_gets_a_warning():
    with pytest.warns(UserWarning, match="'stat1' has no rule"):
        read("a -> STAT1\nstat1 -> a\n")


@pytest.mark.parametrize("line", ["a -> b -> c", "a -> b & c", "a | b -> c", "a ^ b -> c", "a b"])
def test_refusals(line):
    with pytest.raises(ModelError, match="line 2"):
        read(f"a -> a\n{line}\n")


def test_a_sif_file_is_only_a_graph(tmp_path):
    path = tmp_path / "graph.sif"
    path.write_text("a\t->\tb\nb\t-|\ta\n")
    with pytest.warns(UserWarning, match="holds no rules, so it is read as boolSim"):
        assert_means(read(path), a="!b", b="a")
    path.write_text("a POSITIVE b\n")
    with pytest.raises(ModelError, match=r"line 1: .*a graph with no rules: export"):
        read(path)
