"""Fit real stations with scipy, for tests/real/distributions.rs to compare against.

Usage: distribution_references.py DATA > tests/real/distributions-scipy.csv

DATA is the folder of real data. Nothing here uses Alisio: hourly means are made with pandas.
"""

import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import optimize, special, stats

Floats = NDArray[np.float64]
Row = tuple[str, float, float, float, float]

INTERVAL = 0.1
HALF_ZEROS = ["16015020", "21205520"]
LAWS: dict[str, Any] = {
    "weibull": stats.weibull_min,
    "rayleigh": stats.rayleigh,
    "lognormal": stats.lognorm,
    "gamma": stats.gamma,
}


def hourly_means(path: Path, separator: str) -> Floats:
    readings = pd.read_csv(path, sep=separator, names=["time", "speed"], header=0)
    readings["time"] = pd.to_datetime(readings["time"], format="ISO8601")
    readings = readings.drop_duplicates("time", keep="last")
    means = readings.groupby(readings["time"].dt.floor("h"))["speed"].mean().dropna()
    return np.asarray(means, dtype=np.float64)


def simplex(cost: Callable[[Floats], float], start: Any, args: Any = (), disp: int = 0) -> Any:
    """scipy's default optimiser, run until its answer no longer moves."""
    return optimize.fmin(cost, start, args, xtol=1e-8, ftol=1e-8, maxfun=3000, disp=disp)


def two_parameter_fits(speeds: Floats) -> Iterator[Row]:
    v = np.sort(speeds[speeds > 0])
    mean, cv, logs = v.mean(), v.std(ddof=1) / v.mean(), np.log(v)

    def with_mean(method: str, shape: float) -> Row:
        return method, shape, mean / special.gamma(1 + 1 / shape), np.nan, np.nan

    def shape_with(order: int, ratio: float) -> float:
        def excess(k: float) -> float:
            law = stats.weibull_min(k)
            return float(law.moment(order) / law.mean() ** order - ratio)

        return float(optimize.brentq(excess, 0.3, 30))

    shape, _, scale = stats.weibull_min.fit(v, floc=0, optimizer=simplex)
    yield "mle", shape, scale, np.nan, np.nan
    yield with_mean("moments", shape_with(2, 1 + cv**2))
    line = stats.linregress(logs, np.log(-np.log1p(-np.arange(1, len(v) + 1) / (len(v) + 1))))
    yield "regression", line.slope, np.exp(-line.intercept / line.slope), np.nan, np.nan
    shape = np.pi / np.sqrt(6) / logs.std(ddof=1)
    yield "log_variance", shape, np.mean(v**shape) ** (1 / shape), np.nan, np.nan
    yield with_mean("cv", cv**-1.086)
    yield with_mean("energy_factor", shape_with(3, np.mean(v**3) / mean**3))


def located_fits(speeds: Floats) -> Iterator[Row]:
    """scipy's own fit of each law, then carried on to the maximum of the intervals' likelihood."""
    halves = np.concatenate([np.floor(speeds / INTERVAL + 0.5 + nudge) for nudge in (-1e-7, 1e-7)])
    multiples, doubled = np.unique(halves, return_counts=True)
    lower = np.where(multiples == 0, -np.inf, (multiples - 0.5) * INTERVAL)
    upper = (multiples + 0.5) * INTERVAL
    for name, law in LAWS.items():

        def cost(parameters: Floats, law: Any = law) -> float:
            before, after = law.logsf(lower, *parameters), law.logsf(upper, *parameters)
            value = -np.sum(doubled / 2 * (before + np.log(-np.expm1(after - before))))
            return float(value) if np.isfinite(value) else np.inf

        starts = [law.fit(speeds), law.fit(speeds, floc=-0.5)]
        best = min((simplex(cost, start) for start in starts), key=cost)
        shape = 2.0 if name == "rayleigh" else best[0]
        scale = best[-1] * np.sqrt(2) if name == "rayleigh" else best[-1]
        yield name, shape, scale, best[-2], -cost(best)


def main() -> None:
    data = Path(sys.argv[1])
    clean = (data / "expected/clean-stations.txt").read_text().split()
    archive = sorted((data / "data/ideam/archive").iterdir())
    files = [(c, next(p for p in archive if c in p.name), "\t") for c in clean[::7]]
    files += [(c, data / f"data/ideam/hourly/VVAG_CON@{c}.data.gz", "|") for c in HALF_ZEROS]
    print("station,fit,shape,scale,location,log_likelihood")
    for code, path, separator in files:
        speeds = hourly_means(path, separator)
        with np.errstate(all="ignore"):
            rows = [*two_parameter_fits(speeds), *located_fits(speeds)]
        for name, *numbers in rows:
            print(code, name, *("" if np.isnan(x) else f"{x:.10g}" for x in numbers), sep=",")


if __name__ == "__main__":
    main()
