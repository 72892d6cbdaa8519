"""A help desk for one day of 200 calls. Monro asks for costs on standard input, one JSON line each."""

import heapq
import json
import random
import sys

ARRIVAL_RATE = 10.0


def daily_cost(rate: float, servers: int, rng: random.Random) -> float:
    """Wages that rise with speed, plus a charge for the callers' mean time at the desk."""
    free_at = [0.0] * servers
    now = waited = 0.0
    for _ in range(200):
        # Two draws a call at any parameters, so the same seed means the same calls.
        now += rng.expovariate(ARRIVAL_RATE)
        done = max(now, heapq.heappop(free_at)) + rng.expovariate(1.0) / rate
        heapq.heappush(free_at, done)
        waited += done - now
    return servers * (2 + 0.2 * rate**2) + 60 * waited / 200


for line in sys.stdin:
    request = json.loads(line)
    stream = random.Random(request["seed"])
    values = [daily_cost(**request["parameters"], rng=stream) for _ in range(request["samples"])]
    print(json.dumps({"values": values}), flush=True)
