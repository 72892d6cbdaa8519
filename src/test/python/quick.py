"""A quick noisy function for the benchmarks. Run as a program, it is Optuna's TPE on that function."""

import random
import sys


def simulate(a: float, b: float, c: float, seed: int) -> float:
    noise = random.Random(seed)
    return sum((x - centre - noise.gauss(0, 1)) ** 2 for x, centre in ((a, 1), (b, -2), (c, 3)))


if __name__ == "__main__":
    import optuna

    optuna.logging.set_verbosity(optuna.logging.ERROR)
    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=1))
    study.optimize(lambda trial: simulate(*(trial.suggest_float(name, -10, 10) for name in "abc"), trial.number), n_trials=int(sys.argv[1]))
