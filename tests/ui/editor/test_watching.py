import pytest
from streamlit.testing.v1 import AppTest

from netflow.model.instance import Problem
from netflow.samples import APP_FOLDER, samples, samples_for
from netflow.solving.methods import Method
from netflow.ui.editor import watching


@pytest.mark.parametrize("method", [method for method in Method if "record" in method.spec.options])
def test_each_method_is_offered_for_a_sample_of_its_page_and_leads_to_its_steps(method):
    app = AppTest.from_file(APP_FOLDER / "app.py", default_timeout=120)
    app.query_params["sample"] = samples_for(watching.lesson_of(method)[1])[-1 if method == "hungarian" else 0].name
    app.switch_page("pages/draw.py").run().button(key=f"watch_{method}").click().run()
    assert not app.exception
    assert any("Download this run" in button.proto.label for button in app.get("download_button"))
    assert all(box.value == method for box in app.selectbox if box.label == "Method")
    assert "Showing the sample" not in "".join(element.proto.body for element in app.get("html"))


def test_a_method_that_cannot_take_the_network_is_not_offered():
    offered = watching.fitting(samples()["dairy_all_four_rules"].network, Problem.MAX_FLOW)
    assert offered == {Method.AUGMENTING: Problem.MAX_FLOW}
