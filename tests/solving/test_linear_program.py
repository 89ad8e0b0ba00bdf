import highspy
import numpy as np
import pytest

from netflow.model.options import Watch
from netflow.solving.engines import linear_program
from netflow.solving.engines.linear_program import Entries, LinearProgram


def random_program(rows, progress):
    random, columns = np.random.default_rng(0), 3 * rows
    places = random.integers(0, rows, 6 * columns), np.repeat(np.arange(columns), 6)
    matrix = Entries(*places, random.random(6 * columns) - 0.5)
    program = LinearProgram(matrix, np.zeros(rows), np.zeros(columns), np.ones(columns), Watch(600, progress))
    return program, lambda: program.minimise(random.random(columns) - 0.7)


def test_the_listener_can_stop_a_long_solve_midway():
    heard = []

    def listen(text, _):
        heard.append(text)
        if heard[1:]:
            raise KeyboardInterrupt

    program, solve = random_program(3_000, listen)
    with pytest.raises(KeyboardInterrupt):
        solve()
    assert program.highs.getModelStatus() == highspy.HighsModelStatus.kTimeLimit


def test_a_solve_in_a_thread_finds_the_same_optimum(monkeypatch):
    monkeypatch.setattr(linear_program, "APART_FROM_ENTRIES", 0)
    apart, alone = (random_program(40, progress)[1]() for progress in (lambda *_: None, None))
    assert apart.values.any() and apart.values == pytest.approx(alone.values)
