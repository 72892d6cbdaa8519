"""The NumPy and SciPy baselines of scripts/benchmark. Each prints its time and its answer as JSON."""

import json
import math
import sys
import time
from collections.abc import Callable

import numpy as np
import numpy.typing as npt
from scipy import sparse, special

Array = npt.NDArray[np.float64]
RNG = np.random.Generator(np.random.SFC64(1))
TERMINAL = -3.0


def best(work: Callable[[], object]) -> float:
    """The seconds of one call, in the quickest of five half-second rounds."""
    least = math.inf
    for _ in range(5):
        begun, calls = time.perf_counter(), 0
        while time.perf_counter() - begun < 0.5:
            work()
            calls += 1
        least = min(least, (time.perf_counter() - begun) / calls)
    return least


def step(x: Array, drift: float) -> Array:
    w = RNG.standard_normal(x.shape) + drift
    return np.maximum(x + w, 0.5 * (w + np.sqrt(w * w + 2 * RNG.standard_exponential(x.shape))))


def weights(steps: int) -> Array:
    weight = np.ones(steps)
    weight[-1] += TERMINAL
    return weight


def paths(drifts: Array, count: int) -> Array:
    x, cost = np.zeros(count), np.zeros(count)
    for drift, weight in zip(drifts, weights(len(drifts))):
        x = step(x, drift)
        cost += weight * x
    return cost[None, :]


def single(drifts: Array, count: int) -> Array:
    """The same paths in float32."""
    x, cost = np.zeros(count, np.float32), np.zeros(count, np.float32)
    for drift, weight in zip(drifts.tolist(), weights(len(drifts)).tolist()):
        w = RNG.standard_normal(count, np.float32) + drift
        x = np.maximum(x + w, 0.5 * (w + np.sqrt(w * w + 2 * RNG.standard_exponential(count, np.float32))))
        cost += weight * x
    return cost.astype(np.float64)[None, :]


def pathwise(drifts: Array, count: int) -> Array:
    steps = len(drifts)
    x, slopes, carried = np.zeros(count), np.empty((steps, count)), np.empty((steps, count), bool)
    for i, drift in enumerate(drifts):
        w = RNG.standard_normal(count) + drift
        root = np.sqrt(w * w + 2 * RNG.standard_exponential(count))
        reflected, free = 0.5 * (w + root), x + w
        carried[i] = free >= reflected
        slopes[i] = np.where(carried[i], 1.0, reflected / root)
        x = np.maximum(free, reflected)
    adjoint = np.zeros(count)
    for i, weight in reversed(list(enumerate(weights(steps)))):
        adjoint += weight
        slopes[i] *= adjoint
        adjoint *= carried[i]
    return slopes


def score(before: Array, after: Array, drift: float) -> Array:
    a, b, tilt = after - before - drift, after + before + drift, np.exp(2 * drift * after)
    at_a, at_b, tail = np.exp(-a * a / 2), np.exp(-b * b / 2), special.ndtr(-b) * math.sqrt(2 * math.pi)
    mirror = tilt * (at_b - 2 * drift * tail)
    return (a * at_a + 2 * after * mirror + tilt * ((2 * drift - b) * at_b - 2 * tail)) / (at_a + mirror)


def nested(drifts: Array, count: int) -> Array:
    """The published estimator, with as many branches as trunks."""
    weight, rows = weights(len(drifts)), np.empty((len(drifts), count))
    for i, drift in enumerate(drifts):
        before = np.zeros(count)
        for earlier in drifts[:i]:
            before = step(before, earlier)
        after = step(before, drift)
        x, cost = np.broadcast_to(after[:, None], (count, count)), weight[i] * after
        for k in range(i + 1, len(drifts)):
            x = step(x, drifts[k])
            cost += weight[k] * x.mean(axis=1)
        rows[i] = score(before, after, drift) * cost
    return rows


def simulate(name: str, steps: int, count: int) -> dict[str, object]:
    estimator = {"paths": paths, "single": single, "pathwise": pathwise, "nested": nested}[name]
    drifts = np.sin(np.arange(steps))
    rows = estimator(drifts, count)
    return {
        "seconds": best(lambda: estimator(drifts, count).mean(axis=1)),
        "mean": rows.mean(axis=1).tolist(),
        "error": (rows.std(axis=1, ddof=1) / math.sqrt(count)).tolist(),
    }


def modified_policy_iteration(law: sparse.csr_array, reward: Array, discount: float, tolerance: float, sweeps: int) -> Array:
    """Puterman's algorithm, stopped by the span rule."""
    states, actions = reward.shape
    first, value, factor = np.arange(states) * actions, np.zeros(states), discount / (1 - discount)
    while True:
        worth = reward.ravel() + discount * (law @ value)
        chosen = first + worth.reshape(states, actions).argmax(axis=1)
        change = worth[chosen] - value
        value = worth[chosen]
        if factor * (change.max() - change.min()) / 2 <= tolerance:
            return value + factor * (change.max() + change.min()) / 2
        chain, earned = discount * law[chosen], reward.ravel()[chosen]
        for _ in range(sweeps):
            value = earned + chain @ value


def solve(file: str, states: int, actions: int, outcomes: int, discount: float, tolerance: float) -> dict[str, object]:
    data = np.fromfile(file, ">f8").astype(np.float64).reshape(-1, 3)
    starts = np.arange(0, len(data) + 1, outcomes, dtype=np.int32)
    law = sparse.csr_array((data[:, 1].copy(), data[:, 0].astype(np.int32), starts), shape=(states * actions, states))
    reward = (data[:, 1] * data[:, 2]).reshape(states, actions, outcomes).sum(axis=2)
    timed = []
    for sweeps in (2, 2, 5, 5, 20, 20, 100):  # The peer gets the best of these.
        begun = time.perf_counter()
        value = modified_policy_iteration(law, reward, discount, tolerance, sweeps)
        timed.append(time.perf_counter() - begun)
    return {"seconds": min(timed), "values": value[:1000].tolist()}


if __name__ == "__main__":
    if sys.argv[1] == "solve":
        print(json.dumps(solve(sys.argv[2], *map(json.loads, sys.argv[3:]))))
    else:
        print(json.dumps(simulate(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))))
