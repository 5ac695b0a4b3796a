import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import isotov
import psutil
import pytest
from conftest import ENVIRONMENT

ENDLESS = {"sample": 10**7}


def heaviest(solver, constant):
    """The bag model's maximum mass goes as 1/sqrt(B)."""
    return float(solver.ensemble("bag", params={"B": [constant]})["max_mass_msun"][0]) * (constant / 57) ** 0.5


def solvers_of(process):
    return [child for child in process.children() if child.status() != "zombie" and "bridge.js" in child.cmdline()[-1]]


def test_ctrl_c_stops_a_call_and_the_solver_goes_on(solver):
    threading.Timer(1, signal.pthread_kill, [threading.main_thread().ident, signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        solver.ensemble("bag", **ENDLESS)
    assert solvers_of(psutil.Process()) == []
    assert heaviest(solver, 57) == pytest.approx(2.0147, 1e-4)


def test_a_process_that_dies_is_a_machine_error(solver):
    assert solver.adapter["kind"] != "cpu"
    (child,) = solvers_of(psutil.Process())
    threading.Timer(0.5, child.kill).start()
    with pytest.raises(isotov.MachineError, match="died"):
        solver.ensemble("bag", **ENDLESS)
    assert heaviest(solver, 57) == pytest.approx(2.0147, 1e-4)


def test_threads_take_turns(solver):
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(heaviest, [solver] * 12, range(50, 62))) == pytest.approx([2.0147] * 12, 1e-4)
    assert len(solvers_of(psutil.Process())) == 1


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_pool_gets_one_process_for_each_worker(solver, method):
    with multiprocessing.get_context(method).Pool(2) as pool:
        masses = pool.starmap(heaviest, [(solver, constant) for constant in range(50, 62)], 1)
        assert max(len(solvers_of(worker)) for worker in psutil.Process().children()) == 1
    assert [*masses, heaviest(solver, 70)] == pytest.approx([2.0147] * 13, 1e-4)


@pytest.mark.parametrize("ending", ["input()", "solver.ensemble('bag', sample=10**7)"])
def test_no_process_outlives_python(solver, ending):
    program = f"import isotov; solver = isotov.Solver(); print(flush=True); {ending}"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", program], env=ENVIRONMENT, **pipes) as python:
        python.stdout.readline()
        (child,) = solvers_of(psutil.Process(python.pid))
        time.sleep(0.5)
        python.communicate(b"\n") if ending == "input()" else python.kill()
    for _ in range(300):
        if not child.is_running() or child.status() == "zombie":
            return
        time.sleep(0.1)
    pytest.fail("the solver process is still there")


def test_a_closed_solver_says_so():
    with isotov.Solver(backend="cpu") as solver:
        assert solver.adapter["kind"] == "cpu"
    with pytest.raises(isotov.MachineError, match="closed"):
        solver.grid("sly")


def test_deno_is_found_where_another_prefix_has_it(monkeypatch):
    def elsewhere():
        raise FileNotFoundError

    expected = isotov._runtime.find_deno()
    monkeypatch.setattr(isotov._runtime, "find_deno_bin", elsewhere)
    monkeypatch.setenv("PATH", "")
    assert os.path.samefile(isotov._runtime.find_deno(), expected)


def test_a_process_that_died_between_calls_is_replaced(solver):
    heaviest(solver, 57)
    (child,) = solvers_of(psutil.Process())
    child.kill()
    os.waitid(os.P_PID, child.pid, os.WEXITED | os.WNOWAIT)
    assert heaviest(solver, 57) == pytest.approx(2.0147, 1e-4)
