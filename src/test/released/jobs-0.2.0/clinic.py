"""One day of a walk-in clinic, as a discrete-event model. Monro calls simulate() once for each observation."""

import heapq
import random

OPEN_MINUTES = 480
ARRIVALS_PER_MINUTE = 0.25
LONG_WAIT = 30


def simulate(nurses: int, doctors: int, referred: float, seed: int) -> dict[str, float]:
    """Nurses see everyone, and refer a share to a doctor. The more they treat themselves, the longer they take."""
    rng = random.Random(seed)
    # Every patient is drawn first, so that one seed means the same day at any parameters.
    events = []
    now = rng.expovariate(ARRIVALS_PER_MINUTE)
    while now < OPEN_MINUTES:
        need, nurse_work, doctor_work = rng.random(), rng.gammavariate(3, 1 / 3), rng.gammavariate(2, 6)
        events.append((now, "nurse", need, nurse_work, doctor_work, 0.0))
        now += rng.expovariate(ARRIVALS_PER_MINUTE)

    free_at = {"nurse": [0.0] * nurses, "doctor": [0.0] * doctors}
    waits = []
    closing = float(OPEN_MINUTES)
    while events:
        now, staff, need, nurse_work, doctor_work, waited = heapq.heappop(events)
        begin = max(now, heapq.heappop(free_at[staff]))
        treated_here = staff == "nurse" and need > referred
        end = begin + (doctor_work if staff == "doctor" else nurse_work * (5 + treated_here * 40 * (1 - need) ** 2))
        heapq.heappush(free_at[staff], end)
        if staff == "nurse" and not treated_here:
            heapq.heappush(events, (end, "doctor", need, nurse_work, doctor_work, begin - now))
        else:
            waits.append(waited + begin - now)
            closing = max(closing, end)

    wages = (40 * nurses + 110 * doctors) * closing / 60
    return {
        "cost": wages + 0.5 * sum(waits),
        "wait": sum(waits) / len(waits),
        "late": sum(wait > LONG_WAIT for wait in waits) / len(waits),
    }
