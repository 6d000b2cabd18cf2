"""trimesh reads our STL and OBJ."""

import numpy as np
import pytest
from conftest import FIXTURES, shared
from readers import load_mesh, probes

SURFACES = [path for path in FIXTURES if "kind: contour" not in path.read_text()]


def ring(radius, z, count=16):
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False) + z
    return np.c_[radius * np.cos(angles), radius * np.sin(angles), np.full(count, z)]


@pytest.mark.parametrize("fixture", SURFACES, ids=lambda path: path.stem)
@pytest.mark.parametrize("output", [["a.stl"], ["a.stl", "--ascii"], ["a.obj"]], ids=str)
def test_every_fixture_is_a_sound_mesh(run, fixture, output):
    report = run(fixture, *output)
    mesh = load_mesh(output[0])
    report["mesh"] = report.get("facets", report["mesh"])
    assert mesh.area == pytest.approx(report["mesh"]["area"], rel=1e-9 if output == ["a.obj"] else 1e-6)
    assert mesh.area == pytest.approx(report["area"], rel=1e-3)
    assert (len(mesh.vertices), len(mesh.faces)) == (report["mesh"]["vertices"], report["mesh"]["elements"])
    assert np.degrees(mesh.face_angles.min()) == pytest.approx(report["mesh"]["min_angle"], abs=0.01)
    assert np.abs(mesh.bounds - report["bounds"]).max() <= report["tolerance"]
    if report["kind"] == "shell":
        assert ((mesh.triangles_center - mesh.centroid) * mesh.face_normals).sum(axis=1).min() > 0
    elif mesh.is_watertight:
        assert mesh.is_winding_consistent and mesh.volume == pytest.approx(report["volume"], rel=2e-3)
    else:
        # A hull faces the water.
        assert (mesh.face_normals[:, 2] * (-1 if report["kind"] == "loft" else 1)).min() > 0


def crescent(z):
    angles = np.linspace(-2, 2, 9)
    arc = np.c_[np.cos(angles + z / 5), np.sin(angles + z / 5)]
    return np.c_[np.vstack([2 * arc, 1.4 * arc[::-1]]), np.full(18, z)]


@pytest.mark.parametrize(
    "spec",
    [
        {"kind": "shell", "caps": "both", "rings": [ring(2, 0), ring(2.4, 1, 11)[::-1], ring(1.5, 3)]},
        {"kind": "shell", "caps": "both", "rings": [crescent(2), crescent(1), crescent(0)]},
        {"kind": "revolved", "profile": [[0, 1], [0.6, 0.8], [1, 0], [0.6, -0.8], [0, -1]]},
    ],
    ids=["barrel", "crescent", "ball"],
)
def test_closed_shapes_are_watertight(run, spec):
    report = run(spec, "a.stl")
    mesh = load_mesh("a.stl")
    assert mesh.is_watertight
    assert mesh.volume == pytest.approx(report["volume"], rel=2e-3)
    assert mesh.area == pytest.approx(report["area"], rel=1e-3)


def off_tent(x, y, z):
    r = np.hypot(x, y)
    return (z - 2.5 * (1 - r / 2.5) ** 2) / np.hypot(1, 2 * (1 - r / 2.5))


SADDLE = [
    {"point": [x, y, 0.1 * x * y], "phi": np.degrees(np.arctan(0.1 * y)), "theta": np.degrees(np.arctan(0.1 * x))}
    for y in (0, 3)
    for x in (0, 4)
]
ZONE = [ring(np.sqrt(9 - z * z), z, 24) for z in (-2, -1, 0.5, 1.5, 2)]


@pytest.mark.parametrize("tolerance", [0.02, 5e-4])
@pytest.mark.parametrize(
    ("spec", "distance"),
    [
        ({"kind": "revolved", "parabola": {"radius": 2.5, "height": 2.5}}, off_tent),
        ({"kind": "patch", "corners": SADDLE}, lambda x, y, z: (z - 0.1 * x * y) / np.hypot(1, np.hypot(x, y) / 10)),
        ({"kind": "shell", "rings": ZONE}, lambda x, y, z: np.sqrt(x * x + y * y + z * z) - 3),
    ],
    ids=["tent", "saddle", "zone"],
)
def test_meshes_keep_within_tolerance(run, spec, distance, tolerance):
    run(spec | {"tolerance": tolerance}, "a.obj")
    assert tolerance / 5 < np.abs(distance(*probes(load_mesh("a.obj")).T)).max() <= tolerance


def test_a_cut_edge_keeps_within_tolerance(run):
    circle = {"circle": {"centre": [2, 2], "radius": 1.9}}
    run({"kind": "grid", "heights": np.zeros((5, 5)), "step": 1, "outline": circle, "tolerance": 1e-3}, "a.stl")
    (border,) = load_mesh("a.stl").outline().discrete
    for points in (border, (border[1:] + border[:-1]) / 2):
        assert np.abs(np.hypot(*(points[:, :2] - 2).T) - 1.9).max() <= 1e-3


def test_a_utm_grid_loses_no_shape_in_stl(run):
    report = run({"kind": "grid", "heights": str(shared("grid/west_bijou_gully.asc"))}, "a.stl", "a.obj")
    stl, obj = load_mesh("a.stl"), load_mesh("a.obj")
    assert np.abs(stl.triangles + report["stl_origin"] - obj.triangles).max() < 1e-4
    assert stl.area == pytest.approx(9239.174977, rel=1e-6)


def test_halving_a_membranes_mesh_size_barely_moves_it(run):
    sail = {
        "kind": "membrane",
        "anchors": [[0, 0, 0], [4, 0, 1.5], [4, 4, 0], [0, 4, 1.5]],
        "prestress": {"warp": "2 kN/m"},
    }
    run(sail, "a.obj")
    coarse = load_mesh("a.obj")
    run(sail | {"meshing": {"size": coarse.edges_unique_length.mean() / 2}}, "a.obj")
    moved = load_mesh("a.obj").nearest.on_surface(coarse.vertices[::7])[1].max()
    print(f"moved by {moved / 4:.4%} of the span")
    assert moved < 1e-3 * 4
