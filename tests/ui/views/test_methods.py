import json

from streamlit.testing.v1 import AppTest

from netflow.samples import APP_FOLDER


def opened(page, sample, **settings):
    app = AppTest.from_file(APP_FOLDER / "app.py", default_timeout=120)
    app.query_params.update({"sample": sample, "with": json.dumps(settings)})
    app.run().switch_page(f"pages/{page}.py").run()
    assert not app.exception
    return app


def text_of(app):
    return "".join(element.proto.body for element in (*app.get("html"), *app.markdown))


def test_a_network_without_shares_opens_on_plain_paths():
    app = opened("maximum_flow", "plants_to_shops")
    assert next(box.value for box in app.selectbox if box.label == "Method") == "edmonds-karp"
    assert "Edmonds and Karp take one with the fewest arcs" in text_of(app)


def test_augmenting_subgraphs_stand_in_for_a_method_that_cannot_take_shares():
    text = text_of(opened("maximum_flow", "cut_is_not_enough", flow_method="dinic"))
    assert "take split or assembly nodes, so this is by augmenting subgraphs" in text
    assert "Wang and J.-C. Lin" in text


def test_a_textbook_method_solves_the_compact_network_too():
    assert "Maximum flow: 11." in text_of(
        opened("maximum_flow", "taking_flow_back", flow_method="dinic", compact_first=True)
    )


def test_the_simplex_is_compared_with_another_method_on_the_same_problem():
    app = opened("network_simplex", "cheapest_first", compare_with="network-simplex")
    counts = app.dataframe[0].value
    assert list(counts["method"]) == ["Successive shortest paths", "Network simplex"]
    assert (counts["steps"][0], list(counts["answer"])) == (4, [25, 25])
