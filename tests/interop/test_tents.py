"""A sweep of tents, measured from the written files. TENTS=200 runs it in full."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import shapely
from conftest import BINARY, ROOT
from patterns import Panels, assert_nested, outlines, strains
from readers import load_dxf

sys.path.append(str(ROOT / "benches"))
from tent_sweep import FAMILIES, Site, tent  # noqa: E402

CASES = ROOT / "tests/cases/tents"
SEEDS = range(int(os.environ.get("TENTS", len(FAMILIES))))


def cut(shapes, *files):
    Path("tent.yaml").write_text("\n---\n".join(map(json.dumps, shapes)))
    outputs = [word for name in files for word in ("-o", name)]
    done = subprocess.run(
        [BINARY, "pattern", "tent.yaml", "--json", "--strict", *outputs], capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr
    return [shape["pattern"] for shape in json.loads(done.stdout)["shapes"]]


@pytest.mark.parametrize("seed", SEEDS, ids=lambda seed: f"{seed}-{FAMILIES[seed % len(FAMILIES)].__name__}")
def test_a_tent_is_cut_soundly_wherever_it_stands(seed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shapes = tent(seed)
    patterns, settings = cut(shapes, "a.obj", "a.dxf"), shapes[0]["pattern"]
    panels, areas = Panels("a.obj"), [panel["area"] for own in patterns for panel in own["panels"]]
    assert panels.none_is_flipped() and min(areas) > np.median(areas) / 20
    assert_nested(1000 * settings["roll_width"])
    if "compensation" not in settings:
        assert panels.peak_and_rms()[0] <= 0.005
    assert all(abs(lengths[0] - lengths[1]) < 1e-4 for names, lengths in panels.borders().items() if len(names) == 2)
    assert all(np.ptp(seam["flat_lengths"]) < 1e-4 for own in patterns for seam in own["seams"])
    moved = cut(tent(seed, Site(0.3 + seed, (1234.5, -678.9))), "a.csv")
    assert sum(len(own["panels"]) for own in moved) == len(areas)


def mean_warps(panels):
    """For each panel, its middle, and the mean direction in space of the roll's length."""
    for faces in panels.faces.values():
        corners, flat = panels.points[faces], panels.flat[faces]
        areas = strains(corners, flat)[1]
        warps = np.linalg.solve(flat[:, 1:] - flat[:, :1], corners[:, 1:] - corners[:, :1])[:, 0]
        yield np.average(corners.mean(axis=1), 0, areas), np.average(warps, 0, areas)


def degrees_between(a, b):
    return np.degrees(np.arccos(min(1, abs(a @ b) / np.linalg.norm(a) / np.linalg.norm(b))))


def from_nearest(*hubs):
    return lambda middle: min((middle[:2] - hub for hub in hubs), key=np.linalg.norm)


@pytest.mark.parametrize(
    ("name", "settings", "heading"),
    [
        ("grain_ignores_prestress_warp", [], lambda _: np.array([1, 1])),
        ("grain_ignores_prestress_warp", ["warp_direction=0"], lambda _: np.array([1, 0])),
        ("grain_triangle_sail_on_bias", ["pattern.grain=30"], lambda _: np.array([3**0.5, 1])),
        ("barrel_vault_diagonal_seams", ["pattern.grain=90"], lambda _: np.array([0, 1])),
        ("grain_pagoda_warp_weft_swapped", [], from_nearest([2.5, 2.5])),
        ("pagoda_60_gores", [], from_nearest([2.5, 2.5])),
        ("twin_peak_marquee_auto", [], from_nearest([3, 3], [9, 3])),
    ],
)
def test_each_panels_warp_is_the_grain(run, name, settings, heading):
    sets = [word for setting in settings for word in ("--set", setting)]
    report = run(CASES / f"{name}.yaml", "a.obj", *sets, command="pattern")["pattern"]
    warps = list(mean_warps(Panels("a.obj")))
    worst = max(degrees_between(warp[:2], heading(middle)) for middle, warp in warps)
    print(f"{name} {settings}: the warp is within {worst:.1f} degrees")
    assert worst < 5
    reported = zip(warps, report["panels"], strict=True)
    assert all(degrees_between(warp[:2], np.array(panel["grain"][:2])) < 5 for (_, warp), panel in reported)


def test_a_join_has_seam_allowance_notches_and_names_on_both_sides(run):
    run(CASES / "bell_two_shapes_eave_mismatch.yaml", "a.dxf", command="pattern")
    drawing = load_dxf("a.dxf").modelspace()
    labels = [(text.dxf.text, shapely.Point(text.dxf.align_point.vec2)) for text in drawing.query("TEXT")]
    notches = [
        (shapely.Point(line.dxf.start.vec2), line.dxf.start.distance(line.dxf.end))
        for line in drawing.query("LINE[layer=='NOTCH']")
    ]
    assert [depth for _, depth in notches] == pytest.approx([20] * len(notches), abs=1e-3)
    walls = [sew for sew in outlines("SEW") if sew.bounds[3] - sew.bounds[1] < 700]
    assert len(walls) == 4
    for wall in walls:
        # Two on each of three gores' eaves, and one at each end.
        assert sum(wall.exterior.distance(at) < 0.01 for at, _ in notches) == 8
        assert sum(int(text[1:]) <= 12 for text, at in labels if wall.contains(at)) == 3
