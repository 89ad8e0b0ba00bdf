"""LEMON, kept from one solve to the next, and in a process of its own when a large solve has a time limit.

pylmcf holds Python's global lock and can't be interrupted. In the server's own process a long solve would
freeze every visitor's page, and no time limit could end it. The same holds for SciPy's maximum flow.
"""

import contextlib
import os
import pickle
import subprocess
import sys
import weakref
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait

from netflow.algorithms.kit.standard_form import FlowProblem, FlowSolution
from netflow.model.errors import SolverError
from netflow.model.options import Watch
from netflow.solving.engines import lemon, refining

APART_FROM_ARCS = 30_000
"""Below this, a solve ends sooner than a process starts."""

_TICK_SECONDS = 0.1

Engine = Callable[[FlowProblem], FlowSolution | None]


class Lemon:
    def __init__(self) -> None:
        self._solver = lemon.Solver()
        self._process: subprocess.Popen[bytes] | None = None

    def solve(self, problem: FlowProblem, watch: Watch, other: Engine | None = None) -> FlowSolution | None:
        """As ``refining.solve``, or by the ``other`` function, which must be one that a module names."""
        watch.tick(doing := "Solving with LEMON" if other is None else "Solving")
        if watch.time_limit is not None and len(problem.tail) >= APART_FROM_ARCS:
            return self._solve_apart(problem, other, watch, doing)
        return refining.solve(problem, self._solver) if other is None else other(problem)

    def _solve_apart(self, problem: FlowProblem, other: Engine | None, watch: Watch, doing: str) -> FlowSolution | None:
        if self._process is None or self._process.poll() is not None:
            # Imports use only the entries that are text, so the child is given the same ones.
            folders = [entry for entry in sys.path if isinstance(entry, str) and entry]
            environment = os.environ | {"PYTHONPATH": os.pathsep.join(folders)}
            command = [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"]
            self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)
            weakref.finalize(self, _end, self._process)
        with ThreadPoolExecutor(1) as waiter:
            reply = waiter.submit(_ask, self._process, problem, other)
            try:
                while not wait([reply], _TICK_SECONDS).done:
                    watch.tick(doing)
            except BaseException:
                self._process.kill()
                self._process.wait()
                raise
        return reply.result()


def _ask(process: "subprocess.Popen[bytes]", problem: FlowProblem, other: Engine | None) -> FlowSolution | None:
    assert process.stdin and process.stdout
    try:
        pickle.dump((problem, other), process.stdin)
        process.stdin.flush()
        solution: FlowSolution | None = pickle.load(process.stdout)
    except (EOFError, OSError, pickle.UnpicklingError):
        raise SolverError("LEMON's process ended early, perhaps for lack of memory") from None
    return solution


def _end(process: "subprocess.Popen[bytes]") -> None:
    process.kill()
    with contextlib.suppress(OSError, ValueError):
        process.communicate()


def serve() -> None:
    """The other process: answers each problem on standard input, until that closes."""
    engine = Lemon()
    with contextlib.suppress(EOFError, KeyboardInterrupt, BrokenPipeError):
        while True:
            problem, other = pickle.load(sys.stdin.buffer)
            pickle.dump(engine.solve(problem, Watch(), other), sys.stdout.buffer)
            sys.stdout.buffer.flush()
