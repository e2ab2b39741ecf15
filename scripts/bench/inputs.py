"""Makes the large inputs, from the real archive or from a seeded synthetic series.

Run as a program, so that its memory does not count towards the commands being timed.
"""

import csv
import gzip
import sys
from pathlib import Path

import numpy as np
import polars as pl
from scipy.signal import lfilter

DHIME_HEADER = (
    "CodigoEstacion,NombreEstacion,Latitud,Longitud,Altitud,Categoria,Entidad,AreaOperativa,Departamento,"
    "Municipio,FechaInstalacion,FechaSuspension,IdParametro,Etiqueta,DescripcionSerie,Frecuencia,Fecha,Valor,"
    "Grado,Calificador,NivelAprobacion\n"
)


def code(path: Path) -> str:
    return path.name.split(".")[0].lstrip("0")


def tenfold(archive: Path, catalogue: Path, folder: Path) -> None:
    """Ten copies of the network under new codes, side by side in longitude, with their catalogue."""
    files = {code(path): path.resolve() for path in archive.iterdir()}
    with gzip.open(catalogue, "rt", encoding="utf-8", newline="") as source:
        sites = [row for row in csv.DictReader(source) if row["Codigo"].lstrip("0") in files]
    folder.mkdir()
    with open(folder / "catalogue.csv", "w", encoding="utf-8", newline="") as target:
        writer = csv.DictWriter(target, list(sites[0]))
        writer.writeheader()
        for copy in range(10):
            for station, path in files.items():
                (folder / f"{10 + copy}{station}.data.gz").symlink_to(path)
            for site in sites:
                longitude = float(site["LONGITUD"]) + 20 * copy
                moved = {"LONGITUD": longitude, "Ubicación": f"({longitude}, {site['LATITUD']})"}
                writer.writerow({**site, **moved, "Codigo": str(10 + copy) + site["Codigo"].lstrip("0")})


def dhime(archive: Path, target: Path) -> None:
    """Every reading of the archive as one export in DHIME's 21 columns."""
    with open(target, "wb") as export:
        export.write(DHIME_HEADER.encode())
        for path in sorted(archive.iterdir()):
            before = (
                f"{code(path)},ESTACION - AUT [{code(path)}],4.70,-74.15,2547,Climática Principal,"
                "INSTITUTO DE HIDROLOGIA METEOROLOGIA Y ESTUDIOS AMBIENTALES,Area Operativa 11,Cundinamarca,"
                "Mosquera,15/04/2005 00:00,,VEL VIENTO,VV_AUT_10,Velocidad del viento cada 10 min,Cada 10 minutos,"
            ).encode()
            rows = gzip.decompress(path.read_bytes()).replace(b"\t", b",").splitlines()[1:]
            export.write(b"".join(before + row + b",50,,900\n" for row in rows))


def long_station(years: float, target: Path) -> None:
    """Synthetic readings every 2 minutes, with weather, gusts, a daily cycle and seasons."""
    count = int(years * 365.25 * 720)
    step = np.arange(count)
    random = np.random.default_rng(0)
    weather = lfilter([0.016], [1, -0.999], random.standard_normal(count))
    gusts = lfilter([0.07], [1, -0.8], random.standard_normal(count))
    cycles = 0.3 * np.sin(2 * np.pi * step / 720) + 0.2 * np.sin(2 * np.pi * step / 720 / 365.25)
    times = np.datetime64("1994-01-01", "ms") + step * np.timedelta64(2, "m")
    frame = pl.DataFrame({"fecha": times, "velocidad": np.round(2.5 * np.exp(weather + gusts + cycles), 1)})
    frame.write_csv(target, separator="\t", datetime_format="%Y-%m-%d %H:%M:%S")


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["tenfold", source, sites, made]:
            tenfold(Path(source), Path(sites), Path(made))
        case ["dhime", source, made]:
            dhime(Path(source), Path(made))
        case ["long", span, made]:
            long_station(float(span), Path(made))
        case _:
            raise SystemExit(__doc__)
