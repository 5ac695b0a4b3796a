"""Prints the cost of one warm call, for python.ts: python_trials.py KIND COUNT TABLES ADAPTER"""

import json
import sys
import threading
import time
import warnings

import isotov
import numpy as np
import psutil

CALL_DRAWS = 256
PARAMETERS = ("logp1", "gamma1", "gamma2", "gamma3")
WATCH_SECONDS = 0.02
MEGABYTE = 2**20


def work_of(solver, kind, count, tables):
    if kind == "stars":
        return lambda: solver.grid("sly", stars=count)
    if kind == "draws":
        return lambda: solver.ensemble("piecewise", sample=count)
    if kind == "tables":
        p, eps = np.fromfile(tables).reshape(2, count, -1)
        return lambda: solver.ensemble(isotov.Table(p, eps))
    drawn = solver.ensemble("piecewise", sample=count)
    calls = [{name: drawn[name][i : i + CALL_DRAWS] for name in PARAMETERS} for i in range(0, count, CALL_DRAWS)]
    return lambda: [solver.ensemble("piecewise", params=params) for params in calls][-1]


def cost_of(work):
    processes = [psutil.Process(), *psutil.Process().children(recursive=True)]

    def memory():
        return sum(process.memory_info().rss for process in processes)

    def cpu_seconds():
        return sum(sum(process.cpu_times()[:2]) for process in processes)

    def watch():
        while not done.wait(WATCH_SECONDS):
            sizes.append(memory())

    sizes, done = [memory()], threading.Event()
    threading.Thread(target=watch).start()
    cpu, began = cpu_seconds(), time.perf_counter()
    try:
        result = work()
    finally:
        done.set()
    return {
        "seconds": time.perf_counter() - began,
        "cpuSeconds": cpu_seconds() - cpu,
        "megabytes": (max(*sizes, memory()) - sizes[0]) / MEGABYTE,
        "result": sum(column.nbytes for column in result.values()) / MEGABYTE,
    }


warnings.simplefilter("ignore", isotov.IsotovWarning)
kind, count, tables, adapter = sys.argv[1:]
with isotov.Solver(backend="gpu", adapter=adapter or None) as solver:
    solver.summary("sly")
    work = work_of(solver, kind, int(count), tables)
    first = cost_of(work)
    print(json.dumps({**cost_of(work), "first": first["megabytes"]}))
