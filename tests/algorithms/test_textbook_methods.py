from fractions import Fraction
from itertools import pairwise

import networkx as nx
import pytest

import netflow
from netflow import Arc, Network, Node
from netflow.algorithms.dinic.method import Blocked, Levelled
from netflow.algorithms.ford_fulkerson import method as ford_fulkerson
from netflow.algorithms.kit import flow_steps as steps
from netflow.algorithms.push_relabel import method as push_relabel
from netflow.algorithms.successive_shortest_paths.method import NegativeArcsFilled, Repriced
from netflow.model.numbers import UNLIMITED
from tests.examples import random_network
from tests.oracle import assert_agrees

LARGEST = ["ford-fulkerson", "edmonds-karp", "dinic", "push-relabel"]
CHEAPEST = ["successive-shortest-paths", "cycle-cancelling"]
POSED = [(m, "max-flow") for m in LARGEST] + [(m, p) for m in CHEAPEST for p in ("min-cost", "min-cost-max-flow")]
SEEDS = range(40)


def run(network, method, problem=None):
    return netflow.solve(network, problem, method=method, record=True)


def of_kind(result, kind):
    return [step for step in result.trace if isinstance(step, kind)]


class Replay:
    """The state after each step, worked out from the recorded flows alone."""

    def __init__(self, trace):
        self.form, problem = trace.form, trace.form.problem
        self.arcs = list(
            zip(problem.tail.tolist(), problem.head.tolist(), problem.lower, problem.upper, problem.cost, strict=True)
        )
        self.flow, self.labels = [0] * len(self.arcs), dict.fromkeys(range(len(problem.supply)), 0)
        self.ends = () if self.form.return_arc is None else self.arcs[self.form.return_arc][1::-1]
        self.is_main_stage = not self.ends or not problem.excess(problem.lower).any()

    def apply(self, step):
        for arc, flow in step.flows.items():
            assert self.arcs[arc][2] <= flow <= self.arcs[arc][3]
            self.flow[arc] = flow
        self.is_main_stage |= isinstance(step, steps.MadeFeasible)

    def residual(self):
        """Without the return arc."""
        graph = nx.MultiDiGraph()
        graph.add_nodes_from(self.labels)
        for arc, ((tail, head, lower, upper, cost), flow) in enumerate(zip(self.arcs, self.flow, strict=True)):
            if arc != self.form.return_arc:
                graph.add_weighted_edges_from(
                    [(tail, head, cost)] * (flow < upper) + [(head, tail, -cost)] * (flow > lower)
                )
        return graph

    def inner_excess(self):
        excess = list(self.form.problem.supply)
        for (tail, head, *_), flow in zip(self.arcs, self.flow, strict=True):
            excess[tail] -= flow
            excess[head] += flow
        return [amount for node, amount in enumerate(excess) if node not in self.ends]

    def cost(self):
        own = (arc for arc in range(len(self.arcs)) if arc != self.form.return_arc)
        return sum(self.flow[arc] * self.arcs[arc][4] for arc in own)


def replays(method, problem):
    for seed in SEEDS:
        result = run(random_network(seed, problem), method, problem)
        if result.status == "optimal":
            state = Replay(result.trace)
            for step in result.trace:
                state.apply(step)
                yield state, step


@pytest.mark.parametrize(("method", "problem"), POSED)
def test_random_networks_agree_with_a_linear_program_and_their_steps_replay(method, problem):
    statuses = set()
    for seed in SEEDS:
        result = run(random_network(seed, problem), method, problem)
        assert_agrees(result)
        assert result.tolerance == 0
        assert result.status != "optimal" or result.trace.replay() == result.flows
        statuses.add(result.status)
    assert statuses == {"optimal", "infeasible", "unbounded"}


@pytest.mark.parametrize("method", LARGEST[:3])
def test_each_path_keeps_the_balance_and_the_last_leaves_the_sink_out_of_reach(method):
    for state, step in replays(method, "max-flow"):
        assert not (state.is_main_stage and any(state.inner_excess()))
        if isinstance(step, steps.Finished):
            assert not nx.has_path(state.residual(), *state.ends)
        elif isinstance(step, steps.PathFound) and state.is_main_stage and method != "ford-fulkerson":
            assert len(step.path) == nx.shortest_path_length(state.residual(), *state.ends)


def test_each_blocking_flow_moves_the_sink_further_away():
    level = None
    for state, step in replays("dinic", "max-flow"):
        if isinstance(step, Levelled):
            level = max(step.levels.values())
        elif isinstance(step, Blocked) and state.is_main_stage:
            assert state.ends[1] not in nx.single_source_shortest_path_length(state.residual(), state.ends[0], level)


@pytest.mark.parametrize("relabels", [UNLIMITED, 0], ids=["plain", "with resets"])
def test_push_relabel_keeps_a_preflow_and_no_residual_arc_drops_two_levels(relabels, monkeypatch):
    monkeypatch.setattr(push_relabel, "LEAST_RELABELS_BEFORE_RESET", relabels)
    resets = 0
    for state, step in replays("push-relabel", "max-flow"):
        state.labels |= (
            {step.node: step.height} if isinstance(step, push_relabel.Relabelled) else getattr(step, "heights", {})
        )
        resets += isinstance(step, push_relabel.HeightsReset)
        if state.is_main_stage and not isinstance(step, steps.Started | steps.MadeFeasible):
            never_full = {
                (tail, head) for tail, head, _, upper, _ in state.arcs if upper == UNLIMITED and tail == state.ends[0]
            }
            assert all(amount >= 0 for amount in state.inner_excess())
            assert all(state.labels[u] <= state.labels[v] + 1 for u, v in set(state.residual().edges()) - never_full)
    assert bool(resets) == (not relabels)


@pytest.mark.parametrize("problem", ["min-cost", "min-cost-max-flow"])
def test_successive_shortest_paths_leave_no_residual_arc_a_negative_reduced_cost(problem):
    for state, step in replays("successive-shortest-paths", problem):
        if isinstance(step, NegativeArcsFilled | Repriced):
            state.labels |= step.potentials
        if not isinstance(step, steps.Started):
            assert all(
                cost - state.labels[u] + state.labels[v] >= 0 for u, v, cost in state.residual().edges(data="weight")
            )


@pytest.mark.parametrize("problem", ["min-cost", "min-cost-max-flow"])
def test_each_cancelled_cycle_keeps_the_flow_feasible_and_lowers_its_cost(problem):
    before = None
    for state, step in replays("cycle-cancelling", problem):
        if isinstance(step, steps.Augmented):
            assert not any(state.inner_excess())
            assert state.cost() < before
        before = state.cost()


def zigzag(wide):
    return Network.build(Arc(*ends, 1 if ends == "ab" else wide) for ends in ("sa", "sb", "ab", "at", "bt"))


def test_the_zigzag_takes_ford_fulkerson_a_path_for_each_unit_and_edmonds_karp_two():
    assert [len(of_kind(run(zigzag(20), method), steps.Augmented)) for method in LARGEST[:2]] == [40, 2]


@pytest.mark.parametrize("method", LARGEST)
def test_an_unlimited_path_is_found_although_a_zigzag_could_go_on_for_ever(method):
    result = run(zigzag(UNLIMITED), method)
    assert (result.status, result.proof_arcs) == ("unbounded", (0, 3))


@pytest.mark.parametrize("method", LARGEST)
def test_a_maximum_flow_ends_on_the_minimum_cut(method):
    capacities = ("0.5", "1/3", UNLIMITED)
    result = run(
        Network.build(Arc(*ends, limit) for ends, limit in zip(pairwise("sabt"), capacities, strict=True)), method
    )
    assert (result.flow_value, result.proof_arcs) == (Fraction(1, 3), (1,))


@pytest.mark.parametrize("method", CHEAPEST)
@pytest.mark.parametrize(("capacity", "status"), [(4, "unbounded"), (3, "infeasible")])
def test_an_unlimited_negative_cycle_is_unbounded_only_if_the_demand_can_be_met(method, capacity, status):
    arcs = [Arc("a", "b", cost=-2), Arc("b", "a", cost=1), Arc("a", "c", capacity, cost=9)]
    assert run(Network.build(arcs, [Node("a", 4), Node("c", -4)]), method).status == status


@pytest.mark.parametrize("method", LARGEST + CHEAPEST)
def test_shares_are_refused_with_a_method_that_takes_them(method):
    network = Network.build([Arc("s", "a", 4), Arc("a", "t", ratio="1/2"), Arc("a", "u", ratio="1/2")])
    with pytest.raises(netflow.InputError, match=f"(?s)split node.*{method} can't take.*auto"):
        run(network, method)


def test_a_long_run_of_ford_fulkerson_goes_on_with_wide_arcs_first(monkeypatch):
    assert len(of_kind(run(zigzag(10**30), "ford-fulkerson"), steps.Augmented)) == ford_fulkerson.PLAIN_ROUNDS + 2
    monkeypatch.setattr(ford_fulkerson, "PLAIN_ROUNDS", 0)
    for seed in SEEDS:
        assert_agrees(run(random_network(seed, "max-flow"), "ford-fulkerson", "max-flow"))


@pytest.mark.parametrize("method", LARGEST + CHEAPEST)
def test_the_time_limit_stops_the_run(method):
    with pytest.raises(netflow.TimeLimitError):
        netflow.solve(zigzag(20), method=method, time_limit=1e-9)
