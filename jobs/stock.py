"""A week of one item that does not keep overnight."""

import random


def simulate(stock: int, demand: float, price: float, cost: float, seed: int) -> dict[str, float]:
    rng = random.Random(seed)
    sold = sum(min(stock, round(rng.gammavariate(4, demand / 4))) for _ in range(7))
    return {"profit": price * sold - cost * 7 * stock, "waste": 7 * stock - sold}
