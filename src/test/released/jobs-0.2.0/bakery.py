"""A bakery whose bread keeps for two days. A state is (day-old loaves, whether it is a weekend)."""

from math import exp, factorial

State = tuple[int, bool]

PRICE, OLD_PRICE, COST = 4.0, 2.5, 1.5
MOST = 25


def start() -> State:
    return (0, False)


def actions(state: State) -> range:
    """How many loaves to bake."""
    return range(MOST + 1)


def transitions(state: State, baked: int) -> list[tuple[float, State, float]]:
    """Customers take fresh bread first. Bread that is not sold on its second day is thrown away."""
    old, weekend = state
    mean = 14 if weekend else 8
    chances = [exp(-mean) * mean**customers / factorial(customers) for customers in range(baked + old)]
    chances.append(1 - sum(chances))
    outcomes = []
    for customers, chance in enumerate(chances):
        fresh = min(customers, baked)
        profit = PRICE * fresh + OLD_PRICE * (customers - fresh) - COST * baked
        change = 1 / 2 if weekend else 1 / 5
        outcomes.append((chance * change, (baked - fresh, not weekend), profit))
        outcomes.append((chance * (1 - change), (baked - fresh, weekend), profit))
    return outcomes


def baseline(state: State) -> int:
    """What the baker does today."""
    return 10
