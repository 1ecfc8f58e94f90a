"""A network whose names no other tool reads can still go to each of them."""

import pytest

import colomoto_modules as cm
from tests.adapters.formats.samples import tables
from tests.validation.peers import peer

ODD = ["A/B,2 x", "A_B_2_x", "A+B+2+x", "None", "12", 'β"\\é', "4-E"]
TEXT = "# Created with CaSQ\n" + "".join(
    f"{a}, !{b}\n" for a, b in zip(ODD, ODD[1:] + ODD[-2:-1], strict=True)
)


@pytest.fixture
def network():
    return cm.load(TEXT)


def test_the_renaming_changes_only_what_it_must_and_merges_nothing(network):
    assert network.renaming() == {
        "A/B,2 x": "A_B_2_x_2",
        "A+B+2+x": "A_B_2_x_3",
        "None": "x_None",
        "12": "x_12",
        'β"\\é': "beta__e",
        "4-E": "x_4_E",
    }


def test_every_peer_reads_the_renamed_text(network):
    with pytest.warns(UserWarning, match="'A/B,2 x' is written as 'A_B_2_x_2'"):
        text = network.to_bnet()
    assert text == network.to_bnet(rename=True)
    assert "# x_None stands for 'None'\n" in text
    expected = tables(cm.load(text))
    assert tables(cm.load(peer("colomoto.minibn").BooleanNetwork(text))) == expected
    assert tables(cm.load(peer("pyboolnet.file_exchange").bnet2primes(text))) == expected
    assert tables(cm.load(peer("biodivine_aeon").BooleanNetwork.from_bnet(text))) == expected
    with pytest.raises(cm.ModelError, match="rename=True"):
        network.to_bnet(rename=False)


def test_another_tools_answer_reads_back(network):
    old = {new: name for name, new in network.renaming().items()}
    ours = [dict(state) for state in cm.attractors(network)]
    for exported in network.to_bnet(rename=True), network.to_minibn(rename=True).source():
        spaces = peer("mpbn").MPBooleanNetwork(exported).attractors()
        theirs = [{old.get(name, name): bit for name, bit in space.items()} for space in spaces]
        assert len(ours) == 2 and theirs in (ours, ours[::-1])


def test_minibn_keeps_the_names_unless_asked(network):
    with pytest.warns(UserWarning, match=r"to_minibn\(rename=True\)"):
        assert list(network.to_minibn()) == ODD


def test_cross_validation_needs_no_renaming(network):
    report = cm.cross_validate(network, ["exhaustive", "pyboolnet"])
    assert [check.verdict for check in report.checks.values()] == ["agrees", "agrees"]
