"""Writes statsmodels' results on synthetic series, which the ARIMA tests compare with.

Usage: python scripts/arima_reference.py > crates/stats/src/arima/reference.json
"""

import json
import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import stats
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.stats.stattools import durbin_watson, jarque_bera
from statsmodels.tsa.statespace.sarimax import SARIMAX
from statsmodels.tsa.stattools import acf, kpss, pacf

Array = NDArray[np.float64]
LENGTH = 96
GAPS = [0, 1, 5, 12, 30, 31, 32, 33, 60, 77, 95]
# Orders, coefficients, and whether there is a regressor.
CASES: list[tuple[list[int], list[float], bool]] = [
    ([1, 0, 1, 0, 0, 0], [0.8, -0.3], True),
    ([2, 0, 0, 1, 0, 0], [0.5, 0.2, 0.6], False),
    ([0, 1, 1, 0, 1, 1], [-0.4, -0.6], False),
    ([1, 1, 1, 0, 1, 1], [0.3, -0.8, -0.5], True),
    ([1, 0, 2, 1, 1, 0], [0.6, 0.3, 0.2, -0.4], False),
    ([1, 2, 0, 0, 0, 1], [-0.5, 0.4], False),
]


def listed(values: Array) -> list[float | None]:
    return [None if np.isnan(value) else round(float(value), 8) for value in values]


def model(series: Array, orders: list[int], regressor: Array | None) -> Any:
    seasonal = (*orders[3:], 12)
    return SARIMAX(
        series, regressor, order=orders[:3], seasonal_order=seasonal, use_exact_diffuse=True
    )


def case(seed: int, orders: list[int], coefficients: list[float], regressed: bool) -> dict[str, Any]:
    random = np.random.default_rng(seed)
    regressor = random.normal(size=LENGTH).round(2) if regressed else None
    truth = [*([0.7] if regressed else []), *coefficients, 1.0]
    blank = model(np.zeros(LENGTH), orders, regressor)
    shocks, start = random.normal(size=LENGTH), np.zeros(blank.k_states)
    series = blank.simulate(truth, LENGTH, state_shocks=shocks, initial_state=start).round(2)
    series[GAPS] = np.nan
    gapped = model(series, orders, regressor)
    best = gapped.fit(truth, disp=False, pgtol=1e-9, factr=10, maxiter=500, cov_type="approx")
    smoothed = best.smoother_results
    # statsmodels counts ln 2π also for the values that differencing uses up.
    used_up = orders[1] + 12 * orders[4]
    arma = slice(int(regressed), -1)
    return {
        "orders": orders,
        "series": listed(series),
        "regressors": [] if regressor is None else [listed(regressor)],
        "slopes": listed(best.params[: int(regressed)]),
        "coefficients": listed(best.params[arma]),
        "standard_errors": listed(best.bse[arma]),
        "variance": float(best.params[-1]),
        "log_likelihood": float(best.llf + used_up * np.log(2 * np.pi) / 2),
        "fills": listed(smoothed.smoothed_forecasts[0, GAPS]),
        "sds": listed(np.sqrt(smoothed.smoothed_forecasts_error_cov[0, 0, GAPS])),
    }


def diagnostics() -> dict[str, Any]:
    series = np.random.default_rng(9).gamma(4, size=60).round(2) - 3.5
    box = acorr_ljungbox(series, lags=[12], model_df=2).iloc[0]
    mean = stats.ttest_1samp(series, 0)
    return {
        "series": listed(series),
        "acf": listed(acf(series, nlags=6)[1:]),
        "pacf": listed(pacf(series, nlags=6, method="ldb")[1:]),
        "ljung_box": [float(box.lb_stat), float(box.lb_pvalue)],
        "normality": listed(np.array(jarque_bera(series))),
        "zero_mean": [float(mean.statistic), float(mean.pvalue)],
        "durbin_watson": [float(durbin_watson(series))],
        "kpss": [float(kpss(series, nlags=3)[0])],
        "seasonality": listed(np.array(stats.f_oneway(*series.reshape(5, 12).T))),
    }


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    models = ",\n".join(json.dumps(case(seed, *row)) for seed, row in enumerate(CASES))
    print(f'{{"models": [\n{models}\n],\n"diagnostics": {json.dumps(diagnostics())}}}')
