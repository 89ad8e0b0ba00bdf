"""A method's steps are taken on a lowered network, and drawn on the user's own nodes."""

import json
import re
from dataclasses import replace

import pytest

import netflow
from netflow import Amount, Arc, Network, Node
from netflow.model.instance import Problem
from netflow.model.options import Options, Watch
from netflow.solve import solve_with
from netflow.solving.bottleneck_prices import bottlenecks
from netflow.teaching.comparison import compare
from netflow.teaching.games.augmenting import AugmentingGame
from netflow.teaching.games.game import Match
from netflow.teaching.games.simplex import SimplexGame
from netflow.ui.classroom import augmenting, simplex
from netflow.ui.scenes import over_time, time_grid
from netflow.ui.scenes.runs import scene_of_run
from tests.chains import LINEAR, Model, random_chain

pytestmark = pytest.mark.filterwarnings("ignore::netflow.NetflowWarning")

OURS = re.compile(r"\((in|unmet|amount|recipe)\)|@")
ADDED = {"root", "unused supply", "outside", "all sources", "all sinks", "s*", "t*", "surplus", "lack"}
NORTH = Network.build(
    [Arc("Plant", "North", cost=1), Arc("North", "Ash", cost=2)],
    [Node("Plant", 50), Node("North", capacity=35, cost=3), Node("Ash", -40, penalty=20)],
)


def last_looks(scene, kind="node"):
    """By index: the look in the first view after the last frame."""
    sent = json.loads(scene.to_json())
    looks = [dict(sent["defaults"][kind]) for _ in sent[f"{kind}s"]]
    for frame in sent["frames"]:
        for channel, *changes in frame["set"]:
            if (name := sent["channels"][channel]).startswith(f"{kind}.0."):
                for index, value in zip(changes[::2], changes[1::2], strict=True):
                    looks[index][name.split(".")[2]] = value
    return looks


def lowered_runs(method, problem, seeds):
    """The recorded runs on those random chains that the method takes, and that have a node of ours."""
    features = [
        f for f in LINEAR if (f != "commodities" or method == "gub") and (f != "shares" or method == "augmenting")
    ]
    for seed in range(seeds):
        network, options = random_chain(seed, features)
        try:
            result = netflow.solve(network, problem, method=method, record=True, **options)
        except netflow.InputError:
            continue
        if result.trace is not None and (result.chain.before_time or network.last_dated_period is not None):
            yield result


@pytest.mark.parametrize(
    ("method", "problem"),
    [
        ("network-simplex", "min-cost"),
        ("network-simplex", "min-cost-max-flow"),
        ("bit-scaling", "min-cost"),
        ("successive-shortest-paths", "min-cost"),
        ("cycle-cancelling", "min-cost-max-flow"),
        ("dinic", "max-flow"),
        ("push-relabel", "max-flow"),
        ("augmenting", "max-flow"),
        ("bins", "frontier"),
        ("gub", "multicommodity-min-cost"),
        ("gub", "multicommodity-max-flow"),
    ],
)
def test_no_scene_has_a_node_or_a_name_of_ours(method, problem):
    runs = list(lowered_runs(method, problem, 30))
    assert len(runs) >= 8
    for result in runs:
        scene = scene_of_run(result)
        assert not OURS.search(scene.to_json())
        drawn = [look["name"] for look in last_looks(scene) if look["name"] not in ADDED]
        assert {name.split(" in ")[0] for name in drawn} <= set(result.network.nodes.names)
        assert result.horizon is not None or drawn == list(result.network.nodes.names)


def test_the_grid_and_the_shipments_have_only_the_users_nodes():
    chains = (random_chain(seed) for seed in range(40))
    runs = [
        solve_with(network, Problem.MIN_COST, Options(**options, advise=False))
        for network, options in chains
        if not network.commodities
    ]
    timed = [result for result in runs if result.horizon is not None and result.checked_plan]
    assert len(timed) >= 3
    for result in timed:
        grid, shipments = time_grid.grid(result.chain, result.static.flows), over_time.shipments(result.checked_plan)
        assert not OURS.search(grid.to_json() + shipments.to_json())
        copies = [look for look in last_looks(grid) if look["shape"] != "auxiliary"]
        assert len(copies) == len(result.network.nodes) * (result.horizon + 1)


@pytest.mark.parametrize("method", ["network-simplex", "bit-scaling"])
def test_a_site_shows_how_full_it_is_and_a_shortage_shows_on_its_node(method):
    scene = scene_of_run(netflow.solve(NORTH, method=method, record=True))
    plant, north, ash, *_ = last_looks(scene)
    assert (plant["fullness"], north["fullness"], north["note"].split(";")[0]) == (-1, 1, "35/35, cost 3")
    assert (ash["badges"], ash["note"].split(";")[0]) == (["short"], "unmet 5")
    assert "“through North”" in scene.to_json()
    assert "“unmet at Ash”" in scene.to_json()


def test_a_step_that_marks_a_sites_arc_rings_the_site():
    frames = json.loads(scene_of_run(netflow.solve(NORTH, method="network-simplex", record=True)).to_json())["frames"]
    entering = next(frame for frame in frames if re.match("“through North” .*enters", frame["say"]))
    assert entering["marks"] == [["entering", [], [], [1]]]


def test_a_loop_at_a_site_stays_a_loop():
    network = replace(NORTH, arcs=NORTH.with_arcs([Arc("North", "North", 2)]).arcs)
    sent = json.loads(scene_of_run(netflow.solve(network, "max-flow", method="augmenting", record=True)).to_json())
    assert sum(arc["tail"] == arc["head"] for arc in sent["arcs"]) == 3  # The flow, and both residual directions.


def test_periods_have_the_users_names():
    amounts = [Amount("Plant", 50), Amount("Ash", -20, period=0), Amount("Ash", -40, period=1, penalty=20)]
    network = Network.build(NORTH.arcs, [NORTH.nodes[1]], amounts=amounts, period_names=("March", "April"))
    result = netflow.solve(network, method="network-simplex", record=True)
    by_name = {look["name"]: look for look in last_looks(scene_of_run(result))}
    assert [by_name[f"North in {month}"]["fullness"] for month in ("March", "April")] == [20 / 35, 1]
    grid = last_looks(time_grid.grid(result.chain, result.static.flows))
    assert [(look["name"], look["fullness"]) for look in grid[:2]] == [("March", 20 / 35), ("April", 1)]
    frames = json.loads(over_time.shipments(result.checked_plan).to_json())["frames"]
    assert [frame["phase"] for frame in frames] == ["March", "April"]
    assert frames[1]["say"].endswith("Unmet: 5 at Ash.")


def test_the_bottlenecks_name_sites_and_add_up_to_the_flow():
    assert [(found.place, found.limit) for found in bottlenecks(netflow.solve(NORTH, "max-flow"))] == [
        ("through North", 35)
    ]
    for result in lowered_runs("augmenting", "max-flow", 20):
        found = bottlenecks(result)
        assert sum(limit.worth for limit in found) == (result.flow_value or 0)
        assert not OURS.search(" ".join(limit.place for limit in found))


def test_the_compared_methods_all_reach_the_optimum_of_the_independent_model():
    for result in lowered_runs("bit-scaling", "min-cost", 15):
        model = Model(result.network, result.horizon)
        least = model.minimise(model.cost)
        assert [run.result.cost for run in compare(result.instance, Watch())] == pytest.approx([least] * 4)


@pytest.mark.parametrize(
    ("method", "problem", "game", "draw"),
    [
        ("network-simplex", "min-cost", SimplexGame, simplex.board),
        ("augmenting", "max-flow", AugmentingGame, augmenting.board),
    ],
)
def test_your_turn_is_played_on_the_users_nodes_and_ends_on_the_answer(method, problem, game, draw):
    for result in lowered_runs(method, problem, 12):
        match = Match(lambda result=result: game(result.trace.form, chain=result.chain))
        assert not OURS.search(draw(match).scene.to_json() + " ".join(match.game.places().values()))
        if not match.game.is_over:
            match.let_algorithm(True)
        assert not OURS.search(draw(match).scene.to_json())
        assert (match.game.result.network, match.game.result.objective) == (result.network, result.objective)


def test_a_click_on_a_site_means_the_arc_through_it():
    result = netflow.solve(NORTH, method="network-simplex", record=True)
    match = Match(lambda: SimplexGame(result.trace.form, chain=result.chain))
    assert match.game.places()[simplex.board(match).move_at(("node", 1))] == "“through North”"
