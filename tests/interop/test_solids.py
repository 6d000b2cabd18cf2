"""STEP solids and trimmed faces in OpenCascade, and the sizes on drawings."""

import re
from pathlib import Path

import numpy as np
import pytest
from conftest import FIXTURES, ROOT
from readers import load_mesh
from solids import load_step

CASES = ROOT / "tests/cases/cad"
SQUARE = {"at": 0, "points": [[1, 1], [-1, 1], [-1, -1], [1, -1]], "corners": "all"}
X, Y = np.meshgrid(np.linspace(0, 8, 41), np.linspace(0, 8, 41))
HILL = {"kind": "grid", "step": 0.2, "heights": 2 + np.sin(X / 2) * np.cos(Y / 3)}
RING = {
    "outline": {"circle": {"centre": [4, 4], "radius": 3.7}},
    "holes": [{"circle": {"centre": [4.5, 4], "radius": 1.2}}],
}
VASE = [{"at": at, "circle": radius} for at, radius in [(0, 0.3), (0.4, 0.6), (0.9, 0.2), (1.1, 0.3)]]
EDGES = [{"points": [[0, y, y / 4], [2, 1.1 * y, y / 5], [4, 0, 0.4]]} for y in (0, 0.5)]
DOME = 0.2 - ((X[::8, ::8] - 4) ** 2 + (Y[::8, ::8] - 4) ** 2) / 200
BALL = [[np.sin(t), np.cos(t)] for t in np.linspace(0, np.pi, 25)[:-1]] + [[0, -1]]


def loft(*stations, **keys):
    return {"kind": "loft", "caps": "both", "stations": stations} | keys


def filled(side, **keys):
    frame = {"points": side + [[-y, z] for y, z in side[::-1]]} | keys
    stations = [frame | {"at": at, "scale": [beam, 1]} for at, beam in [(0, 0.8), (4, 1), (10, 0.5)]]
    return loft(*stations, axis="x", closed=False, caps="none", solid={"top": 2})


SOLIDS = {
    "blade": [ROOT / "fixtures/blade.yaml"],
    "blunt wing": [CASES / "blunt_wing_step_refused.yaml"],
    "twisted wing": [CASES / "wing_twist_gives_forked_tail.yaml", "--set", "sections=null"],
    "can": [CASES / "capped_shell_step_is_no_solid.yaml"],
    "chine hull": [CASES / "chine_hull_corners_not_joined.yaml"],
    "thin slab": [CASES / "shell_bounds_miss_ring.yaml"],
    "vase": [CASES / "drawing_dimensions_wrong.yaml"],
    "terrain": [CASES / "terrain_no_scale.yaml"],
    "square to round": [loft(SQUARE, {"at": 2, "circle": 0.8}, between="developable")],
    "cone": [loft({"at": 0, "circle": 1}, {"at": 2, "circle": 0})],
    "mirrored": [loft(SQUARE, {"at": 2, "circle": 0.8}, place={"mirror": "x", "rotate": {"y": 40}})],
    "pipe": [loft({"at": 0, "circle": 1}, {"at": 2, "circle": 0.6}, caps="none", solid={"thickness": 0.05})],
    "thick vase": [loft(*VASE, caps="bottom", solid={"thickness": 0.01})],
    "thick plate": [loft(*EDGES, closed=False, caps="none", between="developable", solid={"thickness": 0.01})],
    "barge": [filled([[2, 2], [2, 0], [1, 0]], corners="all")],
    "wall-sided ship": [filled([[2, 2], [2, 1.5], [2, 1], [1.7, 0.3], [1, 0], [0.5, 0]])],
    "ball": [{"kind": "revolved", "profile": BALL}],
    "hull on its keel": [ROOT / "fixtures/wigley_hull.yaml", "--set", "solid.base=0", "--set", "place.rotate.x=90"],
    "trimmed grid": [HILL | RING | {"solid": {"base": 0}}],
    "thin dome": [{"kind": "grid", "step": 1, "heights": DOME, "solid": {"base": 0}}],
    "thick sail": [ROOT / "fixtures/four_post_sail.yaml", "--set", "solid.thickness=0.02"],
}


@pytest.mark.parametrize("name", SOLIDS)
def test_what_is_closed_is_one_valid_solid(run, name):
    report = run(*SOLIDS[name], "a.step", "a.stl")
    step = load_step("a.step", report["units"])
    errors = [volume / report["volume"] - 1 for volume in (step.volume, step.quick_volume)]
    print(f"{name}: {step.faces} faces, volume {errors[0]:+.4%}, quick {errors[1]:+.4%}")
    assert (step.solids, step.is_valid) == (1, True) and load_mesh("a.stl").is_watertight
    assert abs(errors[0]) < 8e-4 and abs(errors[1]) < 5e-3
    assert not any("flat faces" in warning for warning in report["warnings"])


@pytest.mark.parametrize("spec", [HILL | RING, ROOT / "fixtures/four_post_sail.yaml"], ids=["grid", "sail"])
def test_what_is_trimmed_is_one_trimmed_face(run, spec):
    report = run(spec, "a.step")
    step = load_step("a.step", report["units"])
    assert (step.solids, step.faces, step.is_valid) == (0, 1, True)
    assert step.area == pytest.approx(report["area"], rel=1e-3)


@pytest.mark.parametrize("spec", [*FIXTURES, CASES / "drawing_dimensions_wrong.yaml"], ids=lambda path: path.stem)
def test_a_drawing_is_small_and_has_the_reports_sizes(run, spec):
    report = run(spec, "a.svg")
    drawing = Path("a.svg").read_text()
    sizes = np.subtract(report["bounds"][1], report["bounds"][0])
    views = "".join(re.findall(r"<g .*?</g>", drawing, re.DOTALL))
    written = {float(word) for word in re.findall(rf">([\d.]+) {report['units']}<", views)}
    print(f"{spec.stem}: {len(drawing) // 1000} KB, {written}")
    assert written == {round(size, max(0, 3 - int(np.floor(np.log10(size))))) for size in sizes.tolist() if size > 0}
    assert len(drawing) < 300_000
