"""Nets, sections, STEP, solids and thinned grids, against closed forms and other people's readers."""

import re
import subprocess

import gmsh
import numpy as np
import pytest
import trimesh
from conftest import ROOT, shared
from pydelatin import Delatin
from readers import load_dxf, load_mesh, vertices_of
from scipy.interpolate import LinearNDInterpolator

X, Y = np.meshgrid(np.linspace(-50, 50, 11), np.linspace(-6.25, 0, 6))


def wigley(x, y):
    return 5 * (1 - (x / 50) ** 2) * (1 - (y / 6.25) ** 2)


WIGLEY = {"kind": "net", "x": X[0], "y": Y[:, 0], "heights": wigley(X, Y)}
ANGLES = {
    "phi": np.degrees(np.arctan(-X / 250 * (1 - (Y / 6.25) ** 2))),
    "theta": np.degrees(np.arctan(-10 * Y / 6.25**2 * (1 - (X / 50) ** 2))),
}


@pytest.mark.parametrize("angles", [ANGLES, {}], ids=["exact", "estimated"])
def test_the_wigley_hull(run, angles):
    report = run(WIGLEY | angles | {"tolerance": 3e-4}, "a.obj")
    mesh = load_mesh("a.obj")
    x, y, z = mesh.vertices.T
    print(f"within {1000 * np.abs(z - wigley(x, y)).max():.3f} mm, area {report['area'] / 743.95316 - 1:+.5%}")
    assert np.abs(z - wigley(x, y)).max() < 4e-4 and mesh.euler_number == 1
    assert report["area"] == pytest.approx(743.95316, rel=1e-4)
    assert run(WIGLEY | angles | {"solid": {"base": 0}}, "a.stl")["volume"] == pytest.approx(1388.8889, rel=1e-4)


def test_a_real_table_of_offsets(run):
    report = run(
        {"kind": "net", "heights": str(shared("hull/px121_offsets.csv")), "sections": {"x": {"every": 4.1}}}, "a.obj"
    )
    x, y, z = load_mesh("a.obj").vertices.T
    assert report["missing_nodes"] == 20 and len(report["sections"]) == 21
    assert z.min() == 0 and z[(x <= 16.4) & (y <= 1.6)].max() < 1e-12 and z.max() < 9.1


BALL = {"kind": "revolved", "profile": [[np.sin(t), np.cos(t)] for t in np.linspace(0, np.pi, 25)[:-1]] + [[0, -1]]}


def test_sections_of_a_ball(run):
    report = run(BALL | {"sections": {"x": [0, 0.3], "y": 0.9, "z": [0, 0.5]}}, "a.dxf")
    for section in report["sections"]:
        radius = np.sqrt(1 - section["at"] ** 2)
        assert section["polylines"] == 1 and section["length"] == pytest.approx(2 * np.pi * radius, rel=2e-6)
        assert section["area"] == pytest.approx(np.pi * radius**2, rel=2e-6)
    for line in load_dxf("a.dxf").modelspace()[1:]:
        points = vertices_of(line)
        assert line.is_closed and 1 - np.linalg.norm((points[1:] + points[:-1]) / 2, axis=1).min() < report["tolerance"]


def test_sections_along_a_nets_own_lines(run):
    report = run(WIGLEY | ANGLES | {"sections": {"x": [-50, 0, 25, 50]}})
    for section in report["sections"]:
        y = np.linspace(-6.25, 0, 20001)
        assert section["polylines"] == 1 and section["area"] is None
        assert section["length"] == pytest.approx(
            np.hypot(np.diff(y), np.diff(wigley(section["at"], y))).sum(), rel=1e-4
        )


def test_contour_lines_through_nodes_and_flats(run):
    distance = np.abs(np.mgrid[-4:5, -4:5]).sum(axis=0)
    report = run({"kind": "grid", "step": 1, "heights": -distance, "sections": {"z": [-2, -1.5]}})
    assert [section["area"] for section in report["sections"]] == pytest.approx([8, 4.5])
    table = np.pad(np.ones((3, 4)), 1)
    report = run({"kind": "grid", "step": 1, "heights": table, "sections": {"z": [1], "x": [0, 5]}})
    assert [(each["length"], each["area"]) for each in report["sections"]] == [(4, None), (4, None), (10, 6)]
    saddle = run({"kind": "grid", "step": 1, "heights": np.outer([1, 0, -1], [-1, 0, 1]), "sections": {"z": 0}})
    assert (saddle["sections"][0]["polylines"], saddle["sections"][0]["length"]) == (2, 4)


@pytest.fixture
def cad():
    gmsh.initialize(interruptible=False)
    gmsh.option.setNumber("General.Terminal", 0)
    yield gmsh.model
    gmsh.finalize()


DRUM = {"kind": "shell", "caps": "both", "survey": {"radius": 2, "heights": [0, 1, 3], "deviations": np.eye(3, 7) / 9}}


@pytest.mark.parametrize(
    ("spec", "borders"),
    [
        (ROOT / "fixtures/hull_patch.yaml", 1),
        (ROOT / "fixtures/wigley_hull.yaml", 1),
        (ROOT / "fixtures/round_tent.yaml", 2),
        (ROOT / "fixtures/dented_tank.yaml", 2),
        ({"kind": "revolved", "units": "ft", "parabola": {"radius": 8, "height": 6}}, 1),
        ({"kind": "revolved", "units": "mm", "profile": [[100, 0], [100, 50], [20, 90]], "corners": [2]}, 2),
        (DRUM, 0),
    ],
    ids=["patch", "net", "tent", "tank", "tip", "crease", "drum"],
)
def test_opencascade_opens_our_step(run, cad, spec, borders):
    report = run(spec, "a.step")
    cad.occ.importShapes("a.step")
    cad.occ.synchronize()
    scale = {"m": 1000, "mm": 1, "ft": 304.8}[report["units"]]
    area = sum(cad.occ.getMass(*face) for face in cad.getEntities(2)) / scale**2
    print(f"{report['kind']}: area {area / report['area'] - 1:+.5%}")
    assert area == pytest.approx(report["area"], rel=5e-6)
    gmsh.option.setNumber("Mesh.MeshSizeMax", np.sqrt(area) * scale / 15)
    cad.mesh.generate(2)
    tags, points, _ = cad.mesh.getNodes()
    faces = np.argsort(tags)[cad.mesh.getElementsByType(2)[1].astype(int) - 1].reshape(-1, 3)
    mesh = trimesh.Trimesh(points.reshape(-1, 3), faces, process=False)
    once = mesh.edges_sorted[trimesh.grouping.group_rows(mesh.edges_sorted, require_count=1)]
    assert len(trimesh.graph.connected_components(once) if len(once) else []) == borders and mesh.is_winding_consistent


def test_a_contour_in_step_is_exact(run, cad):
    report = run(ROOT / "fixtures/blade_section.yaml", "a.step", "--set", "name=Лопатка's")
    cad.occ.importShapes("a.step")
    cad.occ.synchronize()
    assert sum(cad.occ.getMass(*curve) for curve in cad.getEntities(1)) == pytest.approx(report["length"], rel=1e-5)


def assert_needs_no_repair(path):
    findings = subprocess.run(["admesh", path], capture_output=True, text=True, check=True).stdout
    fixes = re.findall(
        r"(?:disconnected facets|Degenerate facets|Edges fixed|Facets \w+|Backwards edges|Normals fixed)\s*:\s*(\d+)",
        findings,
    )
    assert fixes == ["0"] * 8, findings


RANDOM = np.random.default_rng(6)
CHEQUER = np.ones((5, 5))
CHEQUER[[0, 0, 1, 1, 3, 3, 4, 4], [0, 1, 0, 1, 3, 4, 3, 4]] = -9999
RING = {
    "outline": {"circle": {"centre": [4, 4], "radius": 3.7}},
    "holes": [{"circle": {"centre": [4.5, 4], "radius": 1.2}}],
}


@pytest.mark.parametrize("solid", [{"base": 0}, {"thickness": 0.01}], ids=str)
@pytest.mark.parametrize(
    "grid",
    [
        {"heights": CHEQUER},
        {"heights": RANDOM.integers(0, 2, (9, 9))},
        {"heights": RANDOM.choice([-9999, 0, 0, 0, 1, 1, 2, 2], (14, 14))},
        {"heights": RANDOM.integers(0, 3, (9, 9)) / 4} | RING,
        {"heights": 1 + RANDOM.random((9, 9)), "origin": [559705, 4380220], "meshing": {"max_error": 0.3}},
    ],
    ids=["corner", "at base", "ragged", "round holes", "thinned"],
)
def test_solids_need_no_repair(run, grid, solid):
    report = run({"kind": "grid", "step": 1, "no_data": -9999, "solid": solid} | grid, "a.stl")
    mesh = load_mesh("a.stl")
    assert mesh.is_watertight and mesh.volume == pytest.approx(
        report["volume"], rel=0.05 if "meshing" in grid else 1e-3
    )
    assert_needs_no_repair("a.stl")


def test_a_dome_that_overhangs_stands_on_its_base(run):
    profile = [[np.sin(t), np.cos(t)] for t in np.linspace(0, 2 * np.pi / 3, 17)]
    report = run({"kind": "revolved", "profile": profile, "solid": {"base": -1}}, "a.stl")
    cap, plinth = np.pi * 1.5**2 * (3 - 1.5) / 3, np.pi * 0.75 * 0.5
    assert report["volume"] == pytest.approx(cap + plinth, rel=1e-5)
    assert load_mesh("a.stl").volume == pytest.approx(cap + plinth, rel=1e-3)
    assert_needs_no_repair("a.stl")


def test_a_real_hull_closes_on_its_centre_plane(run):
    report = run({"kind": "net", "heights": str(shared("hull/px121_offsets.csv")), "solid": {"base": 0}}, "a.stl")
    assert load_mesh("a.stl").volume == pytest.approx(report["volume"], rel=2e-3)
    assert_needs_no_repair("a.stl")


def terrain(count):
    waves = np.hypot(np.fft.fftfreq(count)[:, None], np.fft.rfftfreq(count))
    waves[0, 0] = 1
    heights = np.fft.irfft2(
        np.exp(2j * np.pi * np.random.default_rng(2).random(waves.shape)) / waves**2, (count, count)
    )
    return (50 * heights / np.ptp(heights)).round(3)


@pytest.mark.parametrize(
    "trim", [{}, {"outline": {"circle": {"centre": [75, 75], "radius": 70.3}}}], ids=["whole", "round"]
)
@pytest.mark.parametrize("max_error", [2, 0.2])
def test_max_error_holds_on_few_triangles(run, max_error, trim):
    heights = terrain(151)
    spec = {"kind": "grid", "step": 1, "heights": heights, "first_row": "bottom", "meshing": {"max_error": max_error}}
    run(spec | trim, "a.obj")
    mesh, (y, x) = load_mesh("a.obj"), np.indices(heights.shape)
    inside = np.hypot(x - 75, y - 75) < (70.2 if trim else 200)
    worst = np.zeros(heights.shape) + np.inf
    for corners in mesh.triangles:
        (left, low), (right, high) = corners[:, :2].min(axis=0).astype(int), corners[:, :2].max(axis=0).astype(int) + 2
        window = np.s_[low:high, left:right]
        worst[window] = np.fmin(
            worst[window],
            np.abs(LinearNDInterpolator(corners[:, :2], corners[:, 2])(x[window], y[window]) - heights[window]),
        )
    theirs = len(Delatin(heights, max_error=max_error).triangles)
    print(f"{len(mesh.faces)} triangles, pydelatin {theirs}")
    assert worst[inside].max() <= max_error + 1e-9 and mesh.face_normals[:, 2].min() > 0
    assert trim or len(mesh.faces) <= 1.1 * theirs
