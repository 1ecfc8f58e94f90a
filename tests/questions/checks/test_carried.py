"""A column that is not read must not let a row pass in silence."""

import io

import pandas as pd
import pytest

import colomoto_modules as cm

MODEL = cm.load("EGF, EGF\nRAS, EGF\nGrowth, RAS\nDeath, !RAS\nN, N")

FORMS = {
    "file": io.StringIO,
    "DataFrame": lambda text: pd.read_csv(io.StringIO(text)),
    "dicts": lambda text: pd.read_csv(io.StringIO(text)).to_dict("records"),
}
TELLING = {
    "'EGF', 'death'": "fix,EGF,death,expect\n,1,0,Growth",
    "'fix.1'": "fix,fix.1,expect\nEGF=1,x=0,Growth",
    "'Expect 2'": "fix,expect,Expect 2\nEGF=1,Growth,dead",
    "'EGF (ng/ml)', 'RAS_KO', 'TR:RASi'": "fix,expect,EGF (ng/ml),RAS_KO,TR:RASi\n,N,0.5,+,1",
    "'note' is only": "fix,expect,note\nEGF=1,Growth,fine\nEGF=1,RAS=1,Death",
    "'drug' is only": "fix,expect,drug\nEGF=1,Growth,RAS KO",
    "'from' is only": 'fix,expect,from\nEGF=1,Growth,"*=0, RAS=1"',
    "'also' is only": "fix,expect,also\nEGF=1,Growth,!Death & N",
    "'RASi', 'RAS inhibitor'": "fix,expect,RASi,RAS inhibitor\nEGF=1,Growth,1,x",
    "'RAS'": "mutant,RAS,fix,expect,count\nm1,0,EGF=1,Growth,3",
    "'genotype' is only": "fix,expect,genotype\nEGF=1,Growth,RAS-/-",
    "'remark' is only": "fix,expect,remark\nEGF=1,Growth,ras=0 (dominant negative)",
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("words", TELLING)
def test_a_column_that_looks_like_settings_or_a_readout_is_named(form, words):
    with pytest.warns(UserWarning) as caught:
        cm.check(MODEL, FORMS[form](TELLING[words]))
    assert len(caught) == 1 and words in str(caught[0].message)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.filterwarnings("error")
def test_notes_and_cells_that_repeat_their_row_get_no_warning(form):
    text = (
        "id,fix,expect,n,name,gene,observed,RAS,Death,RAS antibody,note\n"
        "1,RAS=0,!Growth,3,RAS KO,RAS,Growth OFF,0,,ab1,RAS is needed for Growth\n"
        '2,EGF=1,Growth,4,control,EGF,Growth=1,,,ab2,"n=3, p=0.05"\n'
    )
    assert not cm.check(MODEL, FORMS[form](text))["failed"].any()


def test_settings_in_a_dict_or_in_the_index():
    with pytest.warns(UserWarning, match="'mutations' is only carried along"):
        cm.check(MODEL, [{"fix": "EGF=1", "mutations": {"RAS": 0}, "expect": "Growth"}])
    with pytest.warns(UserWarning, match="'index' is only carried along, but row EGF=1"):
        cm.check(MODEL, pd.read_csv(io.StringIO("fix,expect\nEGF=1,RAS=1,Growth")))
    table = pd.DataFrame({"id": [1], "EGF": [0], "fix": ["RAS=1"], "expect": ["Growth"]})
    with pytest.warns(UserWarning, match="carried along: 'EGF'"):
        cm.check(MODEL, table.set_index(["id", "EGF"]))


def test_a_shift_that_pushes_out_only_an_empty_cell():
    with pytest.warns(UserWarning, match="line 2: it has more cells.*may have shifted"):
        cm.check(MODEL, io.StringIO("fix,expect,start\nEGF=1,RAS=1,Death=1,\n"))
