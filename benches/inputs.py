"""The benchmark's inputs, made from seeds and formulas."""

from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from numpy.typing import NDArray


def ground(nodes: int) -> NDArray[np.float64]:
    """Rough ground with a step of 1: random waves whose height falls with the square of their frequency."""
    frequencies = np.hypot(np.fft.fftfreq(nodes)[:, None], np.fft.rfftfreq(nodes))
    frequencies[0, 0] = 1
    waves = np.exp(2j * np.pi * np.random.default_rng(1).random(frequencies.shape)) / frequencies**2
    heights = np.fft.irfft2(waves, (nodes, nodes))
    return np.asarray(100 + 300 * (heights - heights.min()) / np.ptp(heights))


def terrain(path: Path, nodes: int) -> None:
    np.savetxt(path, ground(nodes), fmt="%.3f", delimiter=",")


def geotiff(path: Path, heights: NDArray[Any], predictor: int) -> None:
    """Tiled and deflated, with a step of 1 m."""
    place = {"crs": "EPSG:32633", "transform": rasterio.Affine(1, 0, 0, 0, -1, len(heights))}
    packing = {"tiled": True, "compress": "deflate", "predictor": predictor}
    with rasterio.open(path, "w", "GTiff", *heights.shape, 1, dtype=heights.dtype, **place, **packing) as raster:
        raster.write(heights, 1)


def shots(path: Path, count: int) -> None:
    """Scattered over a square kilometre of rolling ground."""
    x, y = np.random.default_rng(1).random((2, count)) * 1000
    np.savetxt(path, np.c_[x, y, 10 * np.sin(x / 50) * np.cos(y / 70)], fmt="%.3f", delimiter=",")


def wavy_ring(path: Path, count: int) -> None:
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    radii = 10_000 + np.sin(angles * count / 12)
    np.savetxt(path, np.c_[radii * np.cos(angles), radii * np.sin(angles)], fmt="%.6f", delimiter=",")


def blade(path: Path, stations: int, points: int) -> None:
    """Cambered NACA sections with sharp tails, which taper, thin and untwist over 60 m. Rows of x, y and z."""
    turn = np.linspace(0, 2 * np.pi, points, endpoint=False)
    x = (1 + np.cos(turn)) / 2
    half = 5 * (0.2969 * np.sqrt(x) + np.polyval([-0.1036, 0.2843, -0.3516, -0.126, 0], x)) * np.sign(np.sin(turn))
    rows = []
    for share in np.linspace(0, 1, stations):
        section = x - 0.3 + 1j * ((0.35 - 0.2 * np.sqrt(share + 0.05)) * half + 0.16 * x * (1 - x))
        section *= (4.5 - 3.5 * share**1.5) * np.exp(0.25j * (1 - share) ** 2)
        rows.append(np.c_[section.real, section.imag + 2 * share**2, np.full(points, 60 * share)])
    np.savetxt(path, np.vstack(rows), fmt="%.6f", delimiter=",")


def gore(path: Path, across: int, along: int) -> None:
    """A twelfth of the round tent as an OBJ of 2 x across x along triangles."""
    angles, radii = np.meshgrid(np.linspace(0, np.pi / 6, across + 1), np.linspace(2.5, 0.1, along + 1))
    points = np.dstack([radii * np.cos(angles), radii * np.sin(angles), 2.5 * (1 - radii / 2.5) ** 2])
    first = (np.arange(along)[:, None] * (across + 1) + np.arange(across) + 1).reshape(-1, 1)
    with path.open("w") as file:
        np.savetxt(file, points.reshape(-1, 3), fmt="v %.10f %.10f %.10f")
        np.savetxt(file, (first + [0, 1, across + 2, 0, across + 2, across + 1]).reshape(-1, 3), fmt="f %d %d %d")


def scan(path: Path, count: int) -> None:
    """A dented tank with 2 mm of noise, and one stray shot in fifty."""
    random = np.random.default_rng(1)
    angles, heights = random.random(count) * 2 * np.pi, random.random(count) * 8
    radii = 5 - 0.02 * np.exp(-(25 * (angles - 2) ** 2 + (heights - 3) ** 2) / 0.32) + random.normal(0, 0.002, count)
    radii[::50] -= random.random(len(radii[::50]))
    np.savetxt(path, np.c_[radii * np.cos(angles), radii * np.sin(angles), heights], fmt="%.4f", delimiter=",")


def laz(path: Path, count: int, version: str, point_format: int) -> None:
    """A dented tank with its floor and roof, in the order in which a scanner near its middle sweeps it."""
    import laspy

    random, steps = np.random.default_rng(1), np.arange(count)
    turn, tilt = steps * 2 * np.pi / count, np.radians(-60 + 150 * (steps % 3000 + 0.5) / 3000)
    # The scanner stands 1.5 m up, and 3 m along x from the axis of a wall that is 15 m in radius and 14 m high.
    reach = np.sqrt(15**2 - (3 * np.sin(turn)) ** 2) - 3 * np.cos(turn)
    height = 1.5 + reach * np.tan(tilt)
    reach -= 0.03 * np.exp(-((15 * (turn - 2)) ** 2 + (height - 5) ** 2) / 0.25)
    ranges = np.minimum(reach / np.cos(tilt), np.where(tilt < 0, -1.5, 12.5) / np.sin(tilt))
    ranges += random.normal(0, 0.002, count)
    header = laspy.LasHeader(version=version, point_format=point_format)
    header.scales = np.full(3, 1e-4)
    file = laspy.LasData(header)
    file.x = 3 + ranges * np.cos(tilt) * np.cos(turn)
    file.y = ranges * np.cos(tilt) * np.sin(turn)
    file.z = 1.5 + ranges * np.sin(tilt)
    file.write(path)
