"""Print the reference values of the homogeneity tests in crates/qc, from independent packages.

Needs numpy, pandas, pyhomogeneity and pymannkendall. Run it from the root of the repository.
"""

import numpy as np
import pandas as pd
import pyhomogeneity
import pymannkendall


def main() -> None:
    table = pd.read_csv("data/published/nataima-monthly.csv", parse_dates=["date"])
    for first in ("1981", "1996"):
        speed = table.set_index("date")["speed"][first:]
        anomalies = (speed - speed.groupby(speed.index.month).transform("mean")).round(10).dropna()
        np.random.seed(1)
        print(f"From {first}: {len(anomalies)} months")
        print(" Pettitt", pyhomogeneity.pettitt_test(anomalies, sim=None))
        print(" SNHT", pyhomogeneity.snht_test(anomalies, sim=20_000))
        print(" Trend", pymannkendall.seasonal_test(speed.to_numpy(), period=12))


if __name__ == "__main__":
    main()
