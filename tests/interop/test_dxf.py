"""ezdxf reads our DXF."""

import numpy as np
import pytest
import shapely
from conftest import FIXTURES
from readers import load_dxf, vertices_of

WAVE = {"kind": "contour", "closed": True, "points": [[0, 0], [4, 1], [3, 2], [5, 4], [1, 5]]}


def bezier_points(arcs, count=200):
    t = np.linspace(0, 1, count)[:, None]

    def de_casteljau(points):
        return points[0] if len(points) == 1 else (1 - t) * de_casteljau(points[:-1]) + t * de_casteljau(points[1:])

    return np.vstack([de_casteljau(np.array(arc)) for arc in arcs])


@pytest.mark.parametrize("fixture", FIXTURES, ids=lambda path: path.stem)
@pytest.mark.parametrize("flags", [[], ["--splines"], ["--dxf-version", "r12"]], ids=str)
def test_every_fixture_loads_with_nothing_to_fix(run, fixture, flags):
    report = run(fixture, "a.dxf", *flags)
    document = load_dxf("a.dxf")
    assert document.dxfversion == ("AC1009" if "r12" in flags else "AC1015")
    assert document.header["$INSUNITS"] == {"mm": 4, "m": 6}[report["units"]]
    assert {entity.dxf.layer for entity in document.modelspace()} == {
        fixture.stem.upper() if "r12" in flags else fixture.stem
    }
    assert fixture.stem in document.layers


@pytest.mark.parametrize(("units", "code", "metres"), [("in", 1, 0.0254), ("ft", 2, 0.3048), ("cm", 5, 0.01)])
def test_units_convert(run, units, code, metres):
    run({"kind": "contour", "points": [[0, 0, 2], [1, 0, 2]]}, "a.dxf", "--units", units)
    document = load_dxf("a.dxf")
    assert document.header["$INSUNITS"] == code
    assert document.modelspace()[0].dxftype() == "LWPOLYLINE"
    assert vertices_of(document.modelspace()[0])[-1] * metres == pytest.approx([1, 0, 2])


@pytest.mark.parametrize("rule", ["fair", "published"])
@pytest.mark.parametrize("tolerance", [0.02, 1e-4])
def test_polylines_keep_within_tolerance(run, rule, tolerance):
    report = run(WAVE | {"rule": rule, "tolerance": tolerance}, "a.dxf")
    (entity,) = load_dxf("a.dxf").modelspace()
    assert entity.closed
    curve = bezier_points(report["arcs"], 2000)
    distances = shapely.distance(shapely.LinearRing(vertices_of(entity)), shapely.points(curve))
    assert tolerance / 5 < distances.max() <= tolerance
    assert shapely.Polygon(curve).area == pytest.approx(report["area"], rel=1e-6)
    assert shapely.LineString(curve).length == pytest.approx(report["length"], rel=1e-6)


def test_a_space_curve_is_a_3d_polyline(run):
    run({"kind": "contour", "closed": True, "points": [[0, 0, 0], [1, 0, 1], [1, 1, 0], [0, 1, 1]]}, "a.dxf")
    (entity,) = load_dxf("a.dxf").modelspace()
    assert entity.is_3d_polyline and entity.is_closed


@pytest.mark.parametrize("changes", [{}, {"rule": "published", "closed": False}, {"corners": [2]}], ids=str)
def test_splines_are_the_same_curve(run, changes):
    report = run(WAVE | changes, "a.dxf", "--splines")
    spline = load_dxf("a.dxf").modelspace()[0].construction_tool()
    arcs = len(report["arcs"])
    parameters = [(k + t) / arcs * spline.max_t for k in range(arcs) for t in np.linspace(0, 1, 20)]
    theirs = np.array([tuple(point) for point in spline.points(parameters)])
    assert np.abs(theirs[:, :2] - bezier_points(report["arcs"], 20)).max() < 1e-12
