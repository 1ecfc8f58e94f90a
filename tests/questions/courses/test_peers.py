"""Courses and fates with rates, beside the real cMaBoSS and the outputs that MaBoSS stored."""

import numpy as np
import pytest

import colomoto_modules as cm
from tests.cli.running import written
from tests.questions.courses.truth import Case

RUNS = 4000


def window_means(network, markers, tick, windows, **settings):
    """What MaBoSS gives: the mean over each window."""
    start = next(iter(network.initial_states.values()), {})
    times = (np.arange(10 * windows) + 0.5) * tick / 10
    table = cm.timecourse(network, start, markers, times, **settings)
    return table.probability.to_numpy().reshape(windows, 10, -1).mean(axis=1)


def assert_agrees_with_cmaboss(network, settings, markers, runs=RUNS):
    maboss = pytest.importorskip("maboss")
    simulation = maboss.load(str(network), str(settings), cmaboss=True)
    simulation.update_parameters(sample_count=runs, max_time=12, time_tick=1, thread_count=1)
    simulation.network.set_output(markers)
    theirs = simulation.run().get_nodes_probtraj().reindex(columns=markers, fill_value=0)
    ours = window_means(cm.load(network, cfg=settings), markers, 1, len(theirs))
    assert np.ptp(ours) > 0.1
    assert ours == pytest.approx(theirs.to_numpy(), abs=2.5 / runs**0.5)


@pytest.mark.parametrize("seed", [0, 4, 8])
def test_rates_that_read_the_state(seed, tmp_path):
    case = Case(seed)
    paths = written(tmp_path, case.model, "m.bnd"), written(tmp_path, "max_time = 1;", "m.cfg")
    assert_agrees_with_cmaboss(*paths, case.names)


def test_published_models(corpus):
    p53 = [corpus / "formats/maboss" / name for name in ("p53_Mdm2.bnd", "p53_Mdm2_runcfg.cfg")]
    assert_agrees_with_cmaboss(*p53, ["p53", "p53_h", "Mdm2C", "Mdm2N"])
    prostate = corpus / "time/LNCaP.bnd", corpus / "time/LNCaP.cfg"
    assert_agrees_with_cmaboss(*prostate, ["Apoptosis", "Proliferation", "Quiescence"], 1000)


@pytest.mark.filterwarnings("ignore:.*schedule")
@pytest.mark.parametrize(("name", "marker"), [("cellfate", "mROS"), ("cellfate_schedule", "TNF")])
def test_stored_outputs(corpus, name, marker):
    theirs = []
    for line in (corpus / f"time/{name}_probtraj.csv").read_text().splitlines()[1:]:
        cells = line.split("\t")[5:]
        states = zip(cells[::3], cells[1::3], strict=True)
        theirs.append(sum(float(p) for state, p in states if marker in state.split(" -- ")))
    ours = window_means(cm.load(corpus / f"time/{name}.cfg"), [marker], 0.1, len(theirs))
    assert ours.ravel() == pytest.approx(theirs, abs=0.005)


def test_the_rates_of_the_cell_fate_model_favour_apoptosis(corpus):
    network = cm.load(corpus / "time/cellfate.cfg")
    start = network.initial_states["cellfate"] | {"TNF": 1}
    for rates, chance in ("model", 0.97), ("equal", 0.54):
        table = cm.fates(network, start, ["Apoptosis"], rates=rates)
        assert table.probability[table.Apoptosis == 1].item() == pytest.approx(chance, abs=0.02)
