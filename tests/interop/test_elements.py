"""meshio and Gmsh read our element meshes."""

import gmsh
import meshio
import numpy as np
import pytest
from conftest import ROOT, shared
from readers import load_mesh
from scipy.interpolate import RBFInterpolator, griddata

TANK = ROOT / "fixtures/dented_tank.yaml"
CELLS = {"tri3": "triangle", "tri6": "triangle6", "quad4": "quad", "quad8": "quad8"}


def corner_angles(mesh):
    (block,) = mesh.cells
    corners = mesh.points[block.data[:, : 3 if "triangle" in block.type else 4]]
    back, onward = np.roll(corners, 1, axis=1) - corners, np.roll(corners, -1, axis=1) - corners
    return np.degrees(np.arctan2(np.linalg.norm(np.cross(onward, back), axis=2), (onward * back).sum(axis=2)))


@pytest.mark.parametrize("elements", CELLS)
def test_a_tank_with_its_sets(run, elements):
    report = run(TANK, "a.inp", "a.msh", "a.vtu", "a.stl", "--set", f"meshing.elements={elements}")
    for path in ["a.msh", "a.vtu"] + (["a.inp"] if elements != "tri6" else []):
        mesh = meshio.read(path)
        assert len(np.unique(mesh.points.round(6), axis=0)) == len(mesh.points) == report["mesh"]["vertices"]
        assert len(mesh.cells_dict[CELLS[elements]]) == report["mesh"]["elements"]
    if elements != "tri6":
        assert np.ptp(mesh.points[mesh.point_sets["TOP"], 2]) < 1e-9 and set(mesh.point_sets) >= {"NALL", "BOUNDARY"}
        assert mesh.points[mesh.cells[0].data[mesh.cell_sets["COURSE1"][0]], 2].max() == pytest.approx(2.98, abs=1e-9)
    assert meshio.read("a.vtu").point_data["deviation"].min() == pytest.approx(report["fit"]["min_deviation"], rel=0.1)
    gmsh.initialize(interruptible=False)
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.open("a.msh")
    names = {gmsh.model.getPhysicalName(*group) for group in gmsh.model.getPhysicalGroups()}
    gmsh.finalize()
    assert names == {"BOTTOM", "TOP", "BOUNDARY", "COURSE1", "COURSE2"}
    wall = load_mesh("a.stl")
    assert (wall.triangles_center * wall.face_normals)[:, :2].sum(axis=1).min() > 5 and wall.euler_number == 0
    if "quad" in elements:
        assert (
            min(np.sin(np.radians(corner_angles(meshio.read("a.vtu")))).min(), report["mesh"]["min_scaled_jacobian"])
            > 0.99
        )


@pytest.mark.parametrize(
    "spec",
    [
        {"kind": "shell", "caps": "both", "survey": {"radius": 2, "heights": [0, 3], "deviations": np.zeros((2, 9))}},
        {"kind": "revolved", "profile": [[0, 1], [0.6, 0.8], [1, 0], [0.6, -0.8], [0, -1]]},
    ],
    ids=["drum", "ball"],
)
def test_caps_and_poles_are_closed_with_good_quads(run, spec):
    report = run(spec | {"meshing": {}}, "a.stl")
    assert load_mesh("a.stl").is_watertight and load_mesh("a.stl").volume > 0
    assert report["mesh"]["min_scaled_jacobian"] > 0.7


@pytest.mark.parametrize("elements", ["tri6", "quad8"])
@pytest.mark.parametrize("steepness", [0.1, 1.5])
def test_a_trimmed_surface(run, elements, steepness):
    x, y = np.meshgrid(np.linspace(-2, 2, 21), np.linspace(2, -2, 21))
    spec = {"kind": "grid", "heights": steepness * (x * x - x * y), "step": 0.2, "origin": [-2, -2]}
    outline = {
        "outline": {"circle": {"centre": [0, 0], "radius": 1.9}},
        "holes": [{"polygon": [[0, 0], [1, 0.1], [0.3, 0.9]]}],
    }
    report = run(spec | outline | {"meshing": {"size": 0.2, "elements": elements}}, "a.vtu", "a.stl")
    mesh = meshio.read("a.vtu")
    x, y, z = mesh.points.T
    print(
        f"{elements}, {steepness}: least angle {corner_angles(mesh).min():.1f}, {report['mesh']['elements']} elements"
    )
    assert np.abs(z - steepness * (x * x - x * y)).max() < 1e-9 and np.hypot(x, y).max() < 1.9 + 1e-9
    assert corner_angles(mesh).min() == pytest.approx(report["mesh"]["min_angle"]) and corner_angles(mesh).min() > 20
    assert load_mesh("a.stl").euler_number == 0 and load_mesh("a.stl").face_normals[:, 2].min() > 0


def test_a_total_station_survey_with_stray_shots(run):
    report = run({"kind": "shell", "scan": {"points": str(shared("tank/tank_total_station.csv"))}}, "a.vtu")
    print(report["fit"], report["scan"], report["warnings"])
    assert report["fit"]["radius"] == pytest.approx(7.585, abs=0.005)
    assert report["fit"]["centre"][:2] == pytest.approx([37.341, 25.700], abs=0.01)
    assert 100 <= report["fit"]["rejected_points"] <= 160
    assert np.abs(meshio.read("a.vtu").point_data["deviation"]).max() < 0.08


def test_a_laser_scan_predicts_the_points_left_out(run):
    points = np.random.default_rng(1).permutation(np.loadtxt(shared("tank/desicos_SST1_xyz.txt")))
    np.savetxt("some.txt", points[:2000])
    run({"kind": "shell", "units": "mm", "scan": {"points": "some.txt"}, "meshing": {"size": 5}}, "a.vtu")

    def unrolled(points, turns=(0,)):
        flat = [np.c_[250 * (np.arctan2(points[:, 1], points[:, 0]) + 2 * np.pi * k), points[:, 2]] for k in turns]
        return np.vstack(flat), np.tile(np.hypot(points[:, 0], points[:, 1]), len(turns))

    places, radii = unrolled(points[2000:])
    ours = np.sqrt(np.nanmean((griddata(*unrolled(meshio.read("a.vtu").points, (-1, 0, 1)), places) - radii) ** 2))
    theirs = np.sqrt(np.mean((RBFInterpolator(*unrolled(points[:2000]), smoothing=10)(places) - radii) ** 2))
    print(f"left-out rms {ours:.4f} mm; SciPy's thin-plate spline {theirs:.4f}")
    assert ours <= 0.04
