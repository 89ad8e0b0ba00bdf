import sys

import pytest

import netflow
from netflow.algorithms.kit.standard_form import standard_form
from netflow.model.instance import Problem
from netflow.model.options import Watch
from netflow.solving.engines import lemon_process
from netflow.solving.posing import pose
from tests.examples import load


@pytest.fixture(autouse=True)
def every_solve_is_large(monkeypatch):
    monkeypatch.setattr(lemon_process, "APART_FROM_ARCS", 0)


def test_a_solve_with_a_time_limit_runs_in_another_process(monkeypatch):
    monkeypatch.delattr(lemon_process.lemon.Solver, "solve")
    result = netflow.solve(load("tlas_table1"), time_limit=120)
    assert (result.objective, result.engine) == (1475, "LEMON")


def test_a_path_object_on_the_import_path_does_no_harm(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "path", [*sys.path, tmp_path])
    result = netflow.solve(load("tlas_table1"), time_limit=120)
    assert (result.objective, result.engine) == (1475, "LEMON")


def test_a_solve_that_is_stopped_ends_its_process_and_the_next_one_works():
    problem, engine = standard_form(pose(load("surplus"), Problem.MIN_COST)).problem, lemon_process.Lemon()

    def stop_once_started(text, fraction):
        if engine._process:
            raise netflow.TimeLimitError

    with pytest.MonkeyPatch.context() as patch, pytest.raises(netflow.TimeLimitError):
        patch.setattr(lemon_process, "_TICK_SECONDS", 0)
        engine.solve(problem, Watch(120, stop_once_started))
    assert engine._process.poll() is not None
    assert engine.solve(problem, Watch(120)).flows.dot(problem.cost) == 150
