"""Comments, links and positions, through a load, an edit and an export."""

import json
import pickle
import zipfile
from xml.etree import ElementTree

import pytest

import colomoto_modules as cm
from colomoto_modules.adapters.formats.ginml import read_extras
from tests.adapters.writers.comparing import export, round_trip
from tests.adapters.writers.test_sbml import checked

COMMENT = "Binds <DNA> & ]]> more.\n  Second line.\n\nNF-κB"
LINKS = ["pubmed:1", "https://example.org/?a=1&b=2", "Smith et al. 2009"]
HREF = "{http://www.w3.org/1999/xlink}href"

GINML = """<gxl xmlns:xlink="http://www.w3.org/1999/xlink">
<graph class="regulatory" id="g" nodeorder="A-1 B C">
<nodestyle background="#ccccff" width="95" height="30"/><nodestyle name="Wide" width="120"/>
<node id="A-1" name="Kinase A" maxvalue="2" input="true"><annotation><linklist>
  <link xlink:href="pubmed:1"/><link xlink:href="https://example.org/?a=1&amp;b=2"/>
  <link xlink:href="Smith et al. 2009"/></linklist>
  <comment>Binds &lt;DNA> &amp; ]]&gt; more.\n  Second line.\n\nNF-κB</comment></annotation>
  <nodevisualsetting x="10" y="20" style="Wide"/></node>
<node id="B" maxvalue="1"><value val="1"><exp str="A-1:1"/></value>
  <nodevisualsetting><ellipse x="200" y="300" width="60" height="40"/></nodevisualsetting></node>
<node id="C" maxvalue="1"><value val="1"><exp str="B"/></value>
  <annotation><comment>A readout.</comment></annotation></node>
<edge id="low" from="A-1" to="B"><annotation><comment>Low.</comment></annotation></edge>
<edge id="high" from="A-1" to="B" minvalue="2"><annotation><comment>High.</comment></annotation>
  <edgevisualsetting points="5,6 7,8" style=""/></edge>
<edge id="B:C" from="B" to="C"><annotation><comment>Direct.</comment></annotation></edge>
<annotation><comment>The whole.</comment></annotation>
</graph></gxl>"""

SBML = """<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1"
 xmlns:q="http://www.sbml.org/sbml/level3/version1/qual/version1" q:required="true"
 xmlns:l="http://www.sbml.org/sbml/level3/version1/layout/version1" l:required="false"
 xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:h="http://www.w3.org/1999/xhtml"
 xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
<model id="toy" name="A toy"><notes><h:p>The whôle.</h:p></notes>
<listOfCompartments><compartment id="c" constant="true"/></listOfCompartments>
<q:listOfQualitativeSpecies>
<q:qualitativeSpecies metaid="m1" q:id="S_1" q:name="IL-2" q:compartment="c" q:constant="true">
  <notes><body xmlns="http://www.w3.org/1999/xhtml"><p><b>Very</b> <i>active</i> &lt;here&gt;</p>
    <p>See <a href="https://example.org/a">this</a>.<br/>And more.</p></body></notes>
  <annotation><rdf:RDF><rdf:Description rdf:about="#m1"><bqbiol:is><rdf:Bag>
    <rdf:li rdf:resource="urn:miriam:uniprot:P1"/></rdf:Bag></bqbiol:is></rdf:Description></rdf:RDF>
    <mine xmlns="urn:mine" says="a > b"/></annotation></q:qualitativeSpecies>
<q:qualitativeSpecies q:id="S_2" q:name="B" q:compartment="c" q:constant="false"/>
</q:listOfQualitativeSpecies>
<q:listOfTransitions><q:transition><notes><h:p>The rule.</h:p></notes>
<q:listOfInputs><q:input q:qualitativeSpecies="S_1" q:transitionEffect="none" sboTerm="SBO:0000459">
  <notes><h:p>The edge.</h:p></notes></q:input></q:listOfInputs>
<q:listOfOutputs><q:output q:qualitativeSpecies="S_2" q:transitionEffect="assignmentLevel"/>
</q:listOfOutputs><q:listOfFunctionTerms><q:defaultTerm q:resultLevel="0"/>
<q:functionTerm q:resultLevel="1"><math xmlns="http://www.w3.org/1998/Math/MathML">
  <apply><eq/><ci>S_1</ci><cn>1</cn></apply></math></q:functionTerm>
</q:listOfFunctionTerms></q:transition></q:listOfTransitions>
<l:listOfLayouts><l:layout l:id="drawing"><l:dimensions l:width="90" l:height="90"/>
<l:listOfAdditionalGraphicalObjects><l:generalGlyph l:id="g" l:reference="S_1"><l:boundingBox>
  <l:position l:x="-10" l:y="20.25"/><l:dimensions l:width="30" l:height="15"/>
</l:boundingBox></l:generalGlyph></l:listOfAdditionalGraphicalObjects></l:layout></l:listOfLayouts>
</model></sbml>"""


def as_graph(network, folder):
    export(network, folder / "m.ginml")
    return ElementTree.parse(folder / "m.ginml").find("graph")


def said(graph, key=None):
    """The comment and the links of a node, an edge or the whole graph."""
    element = graph.find(f"*[@id='{key}']") if key else graph
    links = element.findall("annotation/linklist/link")
    return element.findtext("annotation/comment"), [link.get(HREF) for link in links]


def corner(graph, key):
    placed = graph.find(f"node[@id='{key}']//*[@x]")
    return int(placed.get("x")), int(placed.get("y"))


def boxes(document):
    glyphs = document.getModel().getPlugin("layout").getLayout(0)
    found = {
        g.getReferenceId(): g.getBoundingBox() for g in glyphs.getListOfAdditionalGraphicalObjects()
    }
    return {key: (box.x, box.y, box.width, box.height) for key, box in found.items()}


def test_ginml_keeps_all_through_an_edit(tmp_path):
    network = cm.load(GINML).edit({"C": {2: "!B"}, "D": "C"})
    graph = as_graph(network, tmp_path)
    assert (said(graph, "A_1"), said(graph)) == ((COMMENT, LINKS), ("The whole.", []))
    comments = [said(graph, key)[0] for key in ("A_1:B", "B:C", "C", "D")]
    assert comments == ["Low.\n\nHigh.", "Direct.", "A readout.", None]
    assert graph.find("node").get("name") == "Kinase A"
    assert (corner(graph, "A_1"), corner(graph, "B")) == ((10, 20), (200, 300))
    assert 340 < corner(graph, "C")[1] < corner(graph, "D")[1]
    assert graph.find("edge/edgevisualsetting").get("points") == "5,6 7,8"
    assert [style.get("width") for style in graph.iter("nodestyle")] == ["95", "120"]
    assert cm.load(tmp_path / "m.ginml").rules == network.rules


def test_sbml_keeps_all_through_an_edit(tmp_path):
    network = cm.load(SBML).edit({"B": "!IL-2", "toy2": "B"})
    document, model = checked(network, tmp_path)
    species, transition = model.getQualitativeSpecies("IL_2"), model.getTransition(0)
    assert species.getCVTerm(0).getResourceURI(0) == "urn:miriam:uniprot:P1"
    assert "urn:mine" in species.getAnnotationString()
    assert "<b>Very</b> <i>active</i> &lt;here&gt;" in (tmp_path / "m.sbml").read_text("utf-8")
    assert "The rule." in transition.getNotesString()
    assert "The edge." in transition.getInput(0).getNotesString()
    assert transition.getInput(0).getSBOTerm() == 459
    whole = document.getModel()
    assert (whole.getId(), whole.getName()) == ("toy", "A toy")
    assert "whôle" in whole.getNotesString()
    assert boxes(document) == {"IL_2": (-10, 20.25, 30, 15)}
    assert cm.load(tmp_path / "m.sbml").extras.curation == network.extras.curation


def test_a_new_variable_may_take_the_id_of_the_model(tmp_path):
    checked(cm.load(SBML).edit({"toy": "B", "tr_layout": "B"}), tmp_path)


def test_ginml_goes_to_sbml_and_back(tmp_path):
    document, model = checked(cm.load(GINML), tmp_path)
    assert boxes(document) == {"A_1": (10, 20, 120, 30), "B": (200, 300, 60, 40)}
    assert model.getQualitativeSpecies("A_1").getName() == "Kinase A"
    graph = as_graph(cm.load(tmp_path / "m.sbml"), tmp_path)
    assert said(graph, "A_1") == (COMMENT.replace("  ", ""), LINKS)
    assert (said(graph, "B:C")[0], corner(graph, "B")) == ("Direct.", (200, 300))


def test_sbml_goes_to_ginml(tmp_path):
    graph = as_graph(cm.load(SBML), tmp_path)
    links = ["https://example.org/a", "urn:miriam:uniprot:P1"]
    assert said(graph, "IL_2") == ("Very active <here>\n\nSee this.\nAnd more.", links)
    comments = [said(graph, key)[0] for key in (None, "B", "IL_2:B")]
    assert comments == ["A toy\n\nThe whôle.", "The rule.", "The edge."]
    assert corner(graph, "IL_2") == (0, 20)


def test_full_names_do_not_rename_variables_that_look_like_mere_ids(tmp_path):
    network = cm.load(GINML.replace("A-1", "x1").replace("B", "x2"))
    assert round_trip(network, tmp_path / "m.sbml").rules == network.rules


def losses(network, path):
    return [
        text for text in export(network, path) if "rewritten" not in text and "level" not in text
    ]


@pytest.mark.parametrize(
    ("text", "extension", "words"),
    [
        (GINML, ".zginml", []),
        (SBML, ".sbml", []),
        (GINML, ".sbml", ["but not GINsim's colours"]),
        (SBML, ".ginml", ["but not SBML's formatting"]),
        (GINML, ".bnet", ["full names, comments, links and positions are dropped"]),
        (GINML, ".mnet", ["full names, comments, links and positions are dropped"]),
        (SBML, ".bnd", ["comments, links, annotations and positions are dropped"]),
        (SBML.replace("<q:output ", "<notes>x</notes><q:output "), ".sbml", ["<listOfOutputs>"]),
        (SBML.replace('reference="S_1"', 'reference="c"'), ".sbml", ["file's layout"]),
        (SBML.replace('"20.25"', '"nan"'), ".sbml", ["file's layout"]),
        (SBML.replace("h:p>The rule.</h:", "z:p>The rule.</z:"), ".sbml", ["'rule of B' are not"]),
    ],
    ids=lambda value: str(value)[:6],
)
def test_each_loss_gets_a_warning(text, extension, words, tmp_path):
    found = losses(cm.load(text), path := tmp_path / f"m{extension}")
    assert all(part in warning for part, warning in zip(words, found, strict=True)), found
    if extension == ".sbml":
        assert ElementTree.parse(path).find(".//{*}notes") is not None


def test_what_an_edit_removes_is_named_and_not_written(tmp_path):
    (warning,) = losses(cm.load(GINML).edit({"C": None}), tmp_path / "m.ginml")
    assert warning.endswith("are dropped: 'C', 'B->C'")
    assert "Direct" not in (tmp_path / "m.ginml").read_text("utf-8")


def test_the_unread_parts_of_a_zip_get_a_warning(tmp_path):
    with zipfile.ZipFile(tmp_path / "old.zginml", "w") as archive:
        archive.writestr("GINsim-data/regulatoryGraph.ginml", GINML)
        archive.writestr("GINsim-data/modelSimplifier", "<modelModifiers/>")
    found = losses(cm.load(tmp_path / "old.zginml"), tmp_path / "m.zginml")
    assert found == ["no export keeps the original file's reductions"]


def test_the_zip_that_a_live_graph_saves_gives_its_comments(tmp_path):
    export(cm.load(GINML), tmp_path / "copy.zginml")
    extras = read_extras((tmp_path / "copy.zginml").read_bytes(), {"A_1": 2, "B": 1, "C": 1})
    assert extras.curation.remarks["variable", "A_1"].comment == COMMENT


@pytest.mark.parametrize("text", [GINML, SBML], ids=["ginml", "sbml"])
def test_pickles_and_saved_files_keep_it(text, tmp_path):
    network = cm.load(text)
    cm.save(network, tmp_path / "m.json")
    for copy in cm.restore(tmp_path / "m.json"), pickle.loads(pickle.dumps(network)):
        assert copy.extras.curation == network.extras.curation


@pytest.mark.parametrize("change", [{"box": [1]}, {"of": []}, {"links": [1]}, {"xml": None}])
def test_a_damaged_saved_file_is_refused(change, tmp_path):
    cm.save(cm.load(GINML), path := tmp_path / "m.json")
    saved = json.loads(path.read_text())
    saved["network"]["curation"]["remarks"][0] |= change
    path.write_text(json.dumps(saved))
    with pytest.raises(cm.ModelError, match=rf"curation\.remarks\[0\]\.{next(iter(change))}"):
        cm.restore(path)


def test_a_published_model_keeps_every_link_and_comment(corpus, tmp_path):
    path = corpus / "formats/ginml/Selvaggio_etal_2019.zginml"
    with zipfile.ZipFile(path) as archive:
        text = archive.read("GINsim-data/regulatoryGraph.ginml").decode()
    old = ElementTree.fromstring(text.replace("\ufeff", ""))  # No reader keeps zero-width spaces.
    new = as_graph(cm.load(path), tmp_path)
    for tag, read in ("link", lambda each: each.get(HREF)), ("comment", lambda each: each.text):
        before, after = (sorted(filter(None, map(read, own.iter(tag)))) for own in (old, new))
        assert before == after and len(after) > 100
