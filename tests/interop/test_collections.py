"""Public collections, read in place. AIRFOILS, DRAWINGS and RASTERS each name a folder, which is searched."""

import itertools
import json
import os
import subprocess
from pathlib import Path

import airfoils
import drawings
import ezdxf
import grids
import numpy as np
import pytest
import rasterio
from conftest import BINARY
from readers import lines_at, load_mesh
from solids import load_step


def collection(variable, *suffixes):
    if variable not in os.environ:
        pytest.skip(f"{variable} names no folder")
    return sorted(path for path in Path(os.environ[variable]).rglob("*") if path.suffix.lower() in suffixes)


def report(path, *settings):
    """The shape, or else the first line of the error."""
    arguments = [word for setting in settings for word in ("--set", setting)]
    done = subprocess.run([BINARY, "report", path, "--json", *arguments], capture_output=True, text=True, check=False)
    assert done.returncode == 0 or ("help: " in done.stderr and "internal fault" not in done.stderr), done.stderr
    return json.loads(done.stdout)["shapes"][0] if done.returncode == 0 else done.stderr.splitlines()[0]


def test_airfoils():
    shapes = {path.name: report(path) for path in collection("AIRFOILS", ".dat")}
    refused = {name: shape for name, shape in shapes.items() if isinstance(shape, str)}
    warned = {name: shape["warnings"] for name, shape in shapes.items() if name not in refused and shape["warnings"]}
    print(f"{len(shapes)} airfoils: {len(refused)} refused, {len(warned)} warned of", refused, warned, sep="\n")
    for name, shape in shapes.items():
        if name not in refused and name not in warned:
            x, y = np.array([arc[0] for arc in shape["arcs"]]).T
            assert shape["area"] == pytest.approx(abs(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2, rel=0.05), name
    assert len(refused) <= len(shapes) / 200


def some_airfoils(count):
    """Paths with their points, drawn by lot from those in Selig's plain form."""
    paths = np.random.default_rng(int(os.environ.get("SEED", "0"))).permutation(collection("AIRFOILS", ".dat"))
    plain = ((path, points) for path in paths if (points := airfoils.selig(path)) is not None)
    return list(itertools.islice(plain, count))


def test_wings(run):
    figures, faults = [], {}
    for path, points in some_airfoils(200):
        root, tip = {"at": 0, "scale": 1.2}, {"at": 4, "scale": 0.6, "twist": 5, "offset": [0.9, 0]}
        stations = [own | {"points": str(path)} for own in (root, tip)]
        spec = {"kind": "loft", "axis": "y", "caps": "both", "stations": stations, "sections": {"y": 2}}
        wing = run(spec, "a.step", "a.stl", "a.dxf")
        step, size = load_step("a.step", "m"), Path("a.step").stat().st_size
        cut = lines_at("a.dxf", 1, [2])[0][:, ::2]
        errors = np.array([airfoils.chord(cut) / airfoils.chord(points) / 0.9, step.volume, step.quick_volume])
        errors = np.abs(errors / [1, wing["volume"], wing["volume"]] - 1)
        figures.append([*errors, size])
        is_sound = (airfoils.tails(cut), step.solids, step.is_valid, load_mesh("a.stl").is_watertight) == (1, 1, 1, 1)
        if not is_sound or (errors > [2.4e-3, 1e-4, 8e-4]).any() or size > 280e3:
            faults[path.name] = is_sound, errors, size
    print("at worst, the chord, the volume, the quick volume and the bytes:", np.max(figures, axis=0))
    assert not faults


def test_smooth_contours_find_held_out_points(run):
    scores = {"smooth": [], "fair": [], "SciPy": []}
    for _, points in some_airfoils(400):
        points = points[: len(points) - 1 + len(points) % 2]
        kept, held = points[::2], points[1::2]
        for name, own in scores.items():
            spec = {"kind": "contour", "points": kept, "closed": False, "rule": name}
            samples = airfoils.centripetal(kept) if name == "SciPy" else airfoils.of_arcs(run(spec)["arcs"])
            misses = airfoils.misses(samples, held)
            own.append([misses.max(), np.sqrt(np.mean(misses**2)), airfoils.inflections(samples)])
    scores = {name: [*np.median(own, axis=0)[:2], np.mean(own, axis=0)[2]] for name, own in scores.items()}
    print("the medians of the largest and the rms miss, and the mean count of inflections:", scores)
    assert np.less(scores["smooth"], scores["SciPy"]).all() and scores["smooth"][1] < 2.19e-4


def test_drawings():
    count, faults = 0, {}
    for path in collection("DRAWINGS", ".dxf"):
        try:
            layers = drawings.loops_by_layer(ezdxf.readfile(path))
        except (ezdxf.DXFError, OSError, ValueError):
            continue
        count += bool(layers)
        for layer, loops in layers.items():
            shape = report(path, f"points.layer={json.dumps(layer)}", "points.units=m", "points.gap=0", "corners=all")
            if isinstance(shape, str):
                faults[path.name] = f"{layer}: {shape}"
                continue
            errors = [shape["length"] / drawings.length(loops) - 1]
            if shape["area"] and np.ptp(np.concatenate(loops)[:, 2]) < 1e-9:
                errors.append(shape["area"] / drawings.net_area(loops) - 1)
            if max(map(abs, errors)) > 1e-3:
                faults[path.name] = f"{layer}: {shape['loops']} loops for {len(loops)}, off by {errors}"
    print(f"{count} drawings with loops, {count - len(faults)} right on every layer", *faults.items(), sep="\n")
    assert len(faults) <= count / 10


@pytest.mark.filterwarnings("ignore")
def test_rasters():
    matched = 0
    for path in collection("RASTERS", ".tif", ".tiff", ".hgt", ".bil", ".flt", ".grd", ".asc"):
        try:
            with rasterio.open(path) as raster:
                settings = ["heights.band=1"] + ["step=1"] * raster.transform.is_identity
                # rasterio knows nothing of vertical systems, so both take the heights in the plan's units.
                settings.append(f"heights.height_units={grids.unit_size(raster)} m")
            expected = grids.rasterio_area(path)
        except rasterio.errors.RasterioError:
            settings, expected = [], None
        if isinstance(shape := report(path, *settings), str):
            print(path.name, shape)
        elif expected is not None:
            assert shape["area"] == pytest.approx(expected, rel=1e-6), path
            matched += 1
    print(f"{matched} match rasterio")
    assert matched
