"""Optuna's samplers as rivals in the optimizer benchmarks.

It prints each point, and reads its costs. After a search, it prints the best points.
"""

import json

import optuna

SAMPLERS = {"tpe": optuna.samplers.TPESampler, "nsga-ii": optuna.samplers.NSGAIISampler}


def suggest(trial: optuna.Trial, name: str, own: dict[str, float]) -> float:
    if own["choice"]:
        return trial.suggest_categorical(name, range(int(own["upper"]) + 1))
    if own["integer"]:
        return trial.suggest_int(name, int(own["lower"]), int(own["upper"]), log=bool(own["log"]))
    return trial.suggest_float(name, own["lower"], own["upper"], log=bool(own["log"]))


def objective(trial: optuna.Trial) -> list[float]:
    print(json.dumps([suggest(trial, name, own) for name, own in parameters.items()]), flush=True)
    return [float(cost) for cost in json.loads(input())]


optuna.logging.set_verbosity(optuna.logging.ERROR)
job = json.loads(input())
parameters = {f"x{i}": own for i, own in enumerate(job["parameters"])}
for seed in range(job["searches"]):
    study = optuna.create_study(
        sampler=SAMPLERS[job["sampler"]](seed=seed), directions=["minimize"] * job["objectives"]
    )
    study.enqueue_trial(
        {
            name: int(own["start"]) if own["integer"] else own["start"]
            for name, own in parameters.items()
        }
    )
    study.optimize(objective, n_trials=job["trials"])
    print(
        json.dumps([[best.params[name] for name in parameters] for best in study.best_trials]),
        flush=True,
    )
