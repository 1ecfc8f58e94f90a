"""Our .mnet and .bnet files, as the real minibn reads them."""

import colomoto_modules as cm
from tests.adapters.writers.comparing import assert_same_rules, export, with_levels
from tests.adapters.writers.samples import BOOLEAN, with_presets
from tests.display.odd_names import odd_network
from tests.validation.peers import peer


def test_minibn_reads_the_same_rules(tmp_path):
    minibn = peer("colomoto.minibn")
    readers = {"m.mnet": minibn.MultiValuedNetwork, "m.bnet": minibn.BooleanNetwork}
    for network in cm.load(BOOLEAN), odd_network(), *map(with_levels, range(4)):
        for name, reader in readers.items():
            export(network, tmp_path / name)
            assert_same_rules(network, cm.load(reader.load(str(tmp_path / name))))


def test_mnet_is_written_in_levels(tmp_path):
    export(with_presets(), tmp_path / "m.mnet")
    lines = (tmp_path / "m.mnet").read_text().splitlines()
    assert lines[1:] == ["x:2 <- u & !y", "y <- x:1 & !x:2", "u <- u"]


def test_bnet_is_the_text_of_to_bnet(tmp_path):
    export(odd_network(), tmp_path / "m.bnet")
    assert (tmp_path / "m.bnet").read_text() == odd_network().to_bnet(rename=True)
