from fractions import Fraction

import pandas as pd
import pytest

import netflow
from netflow import Arc, Network
from tests.examples import load


@pytest.mark.parametrize("method", ["auto", "network-simplex"])
@pytest.mark.parametrize(
    ("name", "problem", "status", "objective"),
    [
        ("tlas_table1", "min-cost-max-flow", "optimal", 1475),
        ("tlas_table1_tight", "min-cost-max-flow", "infeasible", None),
        ("bit_scaling_dear_cycle", "min-cost-max-flow", "optimal", 27),
        ("unlimited_arc_on_forced_cycle", "min-cost-max-flow", "optimal", 13),
        ("decimals", "min-cost", "optimal", Fraction(127, 100)),
        ("surplus", "min-cost", "optimal", 150),
        ("negative_cycle", "min-cost", "unbounded", None),
    ],
)
def test_known_answers_with_the_problem_chosen_from_the_data(method, name, problem, status, objective):
    result = netflow.solve(load(name), method=method)
    assert (result.problem, result.method, result.status, result.objective) == (problem, method, status, objective)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("d_group", {"method": "network-simplex"}, "2 is a split node .* Give method=.auto"),
        ("surplus", {"problem": "max-flow", "method": "network-simplex"}, "not max-flow"),
        ("surplus", {"problem": "cheapest"}, 'no problem "cheapest"'),
        ("surplus", {"record": True}, "records no steps"),
        ("surplus", {"entering_rule": "block-search"}, "for the method network-simplex"),
    ],
)
def test_a_method_that_cannot_take_the_question_says_why(name, options, message):
    with pytest.raises(netflow.InputError, match=message):
        netflow.solve(load(name), **options)


def test_columns_that_the_problem_does_not_use_get_a_notice():
    notices = " ".join(netflow.solve(load("parpalea"), "min-cost").notices)
    assert "Transit times" in notices
    assert "second cost" in notices


def test_an_undirected_arc_used_backwards_has_a_negative_flow_and_a_positive_cost():
    result = netflow.solve(Network.build([Arc("s", "a"), Arc("b", "a", 4, cost=2, undirected=True), Arc("b", "t")]))
    assert (list(result.flows), result.cost) == ([4, -4, 4], 8)


def test_the_time_limit_stops_the_simplex():
    with pytest.raises(netflow.TimeLimitError, match="time limit"):
        netflow.solve(load("tlas_table1"), method="network-simplex", time_limit=0)


def test_results_come_as_dataframes_in_input_order():
    result = netflow.solve(load("surplus"))
    assert result.to_pandas()[["from", "to", "flow"]].to_numpy().tolist() == [
        ["p", "x", 15],
        ["p", "y", 5],
        ["q", "x", 0],
        ["q", "y", 20],
    ]
    assert result.to_pandas("nodes").set_index("node")["net_outflow"].to_dict() == {
        "p": 20,
        "q": 20,
        "x": -15,
        "y": -25,
    }


@pytest.mark.parametrize("spur", [[], [Arc("spring", "pool", 5, cost=1)]])
def test_a_network_with_no_sink_and_a_lower_bound_is_a_circulation(spur):
    arcs = [Arc("pool", "town", 30, cost=4), Arc("pool", "town", 30, cost=7), Arc("town", "pool", 40, lower=40), *spur]
    result = netflow.solve(Network.build(arcs))
    assert (result.problem, result.objective) == ("min-cost", 190)
    assert result.summary == "Cheapest circulation: cost 190."


def test_a_guess_reaches_the_result_and_warns_at_the_callers_line():
    network = netflow.from_pandas(pd.DataFrame({"from": ["a"], "to": ["b"], "capacity": [10], "gain": [0.8]}))
    for ask in (netflow.solve, netflow.bottlenecks, netflow.losses, netflow.mend, netflow.compare):
        with pytest.warns(netflow.NetflowWarning, match="gain") as raised:
            notices = ask(network).notices
        assert ([str(warning.message) for warning in raised], raised[0].filename) == (list(notices), __file__)
