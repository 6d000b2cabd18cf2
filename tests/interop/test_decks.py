"""CalculiX solves our decks, and finds what theory says, or what it finds itself on the exact shape."""

import numpy as np
import pytest
from calculix import buckling_factor, hoop, solve, stresses, von_mises

STATIONS = [0, 24, 61, 88, 117, 152, 178, 207, 244, 268, 301, 335]
PERFECT = {"radius": 5.215, "heights": [0, 2.98, 5.96, 8.94], "stations": STATIONS, "deviations": np.zeros((4, 12))}
WATER = {"thickness": "5 mm", "supports": {"bottom": "clamped"}, "liquid": {"level": 8.94}}
UNITS = pytest.mark.parametrize(("units", "metre", "megapascal"), [("m", 1, 1e6), ("mm", 1000, 1)])


def solved(run, spec, units):
    run({"kind": "shell"} | spec, "a.inp", "--units", units)
    solve()
    return stresses()


@UNITS
def test_a_perfect_tank_full_of_water(run, units, metre, megapascal):
    points, tensors = solved(run, {"survey": PERFECT, "fem": WATER}, units)
    middle = np.abs(points[:, 2] / metre - 4.47) < 1e-3
    round_it = hoop(points[middle], tensors[middle]) / megapascal
    bending = np.abs(tensors[points[:, 2] / metre < 1e-4, 2, 2]) / megapascal
    print(f"{units}: hoop {round_it.min():.2f}..{round_it.max():.2f}, base {bending.min():.1f}..{bending.max():.1f}")
    assert len(round_it) > 300 and round_it == pytest.approx(45.74, rel=0.008)
    assert bending.max() == pytest.approx(164, rel=0.007)


def test_the_published_rule_leaves_false_stress(run):
    points, tensors = solved(run, {"survey": PERFECT, "fem": WATER, "rule": "published"}, "mm")
    round_it = hoop(points, tensors)[np.abs(points[:, 2] - 4470) < 1]
    print(f"published: hoop {round_it.min():.0f}..{round_it.max():.0f}")
    assert [round_it.min(), round_it.max()] == pytest.approx([-657, 730], rel=0.02)


@UNITS
def test_buckling(run, units, metre, megapascal):
    vacuum = {"thickness": "5 mm", "supports": {"bottom": "clamped", "top": "round"}, "analysis": "buckling"}
    pressure = "-1 kPa" if units == "m" else "-10 kPa"
    report = run(
        {"kind": "shell", "survey": PERFECT, "fem": vacuum | {"pressure": pressure}}, "a.inp", "--units", units
    )
    solve()
    print(f"{units}: buckles at {-buckling_factor() * report['fem']['reference_pressure']:.0f} Pa")
    assert -buckling_factor() * report["fem"]["reference_pressure"] == pytest.approx(4034, rel=0.003)


@UNITS
def test_a_gaussian_dent(run, units, metre, megapascal):
    around, heights = (np.arange(96) - 48) * 2 * np.pi * 5.215 / 96, np.linspace(0, 8.94, 25)
    dent = -0.02 * np.exp(-(around**2 + (heights[:, None] - 4.47) ** 2) / (2 * 0.4**2))
    points, tensors = solved(
        run, {"survey": {"radius": 5.215, "heights": heights, "deviations": dent}, "fem": WATER}, units
    )
    peak = von_mises(tensors)[points[:, 2] / metre > 2].max() / megapascal
    print(f"{units}: dent {peak:.1f}")
    assert peak == pytest.approx(215, rel=0.085)


SMALL = {"radius": 1, "heights": [0, 2], "deviations": np.zeros((2, 12))}


@pytest.mark.parametrize(
    ("changes", "fem"),
    [
        ({"meshing": {"size": 0.25}}, {"analysis": "nonlinear"}),
        ({"meshing": {"size": 0.2, "elements": "tri6"}}, {"supports": {"bottom": "pinned", "boundary": "round"}}),
        ({"meshing": {"size": 0.1, "elements": "quad4"}}, {}),
        ({"meshing": {"size": 0.2}, "caps": "bottom"}, {"supports": {"bottom": "pinned"}}),
    ],
    ids=["nonlinear", "tri6", "quad4", "floor"],
)
def test_courses_under_pressure(run, changes, fem):
    courses = [{"height": 0.7, "thickness": "8 mm"}, {"height": 1.3, "thickness": "4 mm"}]
    fem = {"courses": courses, "supports": {"bottom": "clamped"}, "pressure": "100 kPa"} | fem
    points, tensors = solved(run, {"survey": SMALL, "fem": fem} | changes, "mm")
    for height, expected in [(350, 12.5), (1400, 25)]:
        near = np.abs(points[:, 2] - height) < 110
        assert hoop(points[near], tensors[near]).mean() == pytest.approx(expected, rel=0.02)


def test_a_clamped_round_plate_cut_from_a_grid(run):
    plate = {"kind": "grid", "heights": np.zeros((3, 3)), "step": 1.1, "meshing": {"size": 0.08}}
    fem = {"thickness": "20 mm", "supports": {"boundary": "clamped"}, "pressure": "10 kPa"}
    run(plate | {"outline": {"circle": {"centre": [1.1, 1.1], "radius": 1}}, "fem": fem}, "a.inp", "--units", "mm")
    solve()
    points, tensors = stresses()
    middle = (np.hypot(*(points[:, :2] - 1100).T) < 100) & (points[:, 2] > 5)
    assert tensors[middle, 0, 0].mean() == pytest.approx(3 * 1.3 * 0.01 * 1000**2 / (8 * 20**2), rel=0.04)
