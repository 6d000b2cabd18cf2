"""Cutting patterns, measured from the written files."""

import re
import xml.etree.ElementTree as xml
from pathlib import Path

import ezdxf
import numpy as np
import pypdf
import pytest
import shapely
from conftest import FIXTURES, ROOT
from patterns import Panels, assert_nested, outlines, polygons
from readers import load_dxf, vertices_of

TENT = {"kind": "revolved", "parabola": {"radius": 2.5, "height": 2.5, "top_radius": 0.1}}
SADDLE = ROOT / "fixtures/saddle_tent.yaml"


@pytest.fixture
def cut(run):
    return lambda spec, *arguments: run(spec, *arguments, command="pattern")["pattern"]


@pytest.mark.parametrize(("gores", "peak", "rms", "roll"), [(12, 0.9, 0.20, 16.9), (24, 0.26, 0.056, 15.0)])
def test_free_gores_strain_and_roll_length(cut, gores, peak, rms, roll):
    allowances = {"seam_allowance": "20 mm", "edge_allowance": "20 mm"}
    settings = {"seams": {"radial": gores}, "hold": [], "roll_width": 2.5} | allowances
    report = cut(TENT | {"pattern": settings}, "a.obj", "a.dxf")
    measured, length = Panels("a.obj").peak_and_rms(), assert_nested(2500)
    print(f"{gores} gores: peak {measured[0]:.4%}, rms {measured[1]:.4%}, roll {length:.0f} mm")
    assert measured[0] <= peak / 100 and measured[1] <= rms / 100
    assert report["max_strain"] == pytest.approx(measured[0], rel=1e-4)
    assert length <= roll * 1000 and report["roll_length"] == pytest.approx(length / 1000)
    assert report["efficiency"] == pytest.approx(sum(each.area for each in outlines("CUT")) / length / 2500)


@pytest.mark.parametrize(("gores", "peak"), [(12, 0.96), (24, 0.34)])
def test_held_gores_keep_their_seams(cut, gores, peak):
    cut(TENT | {"pattern": {"seams": {"radial": gores}, "hold": ["edges", "seams"]}}, "a.obj")
    panels = Panels("a.obj")
    seams = np.array([lengths for names, lengths in panels.borders().items() if len(names) == 2])
    print(f"{gores} held gores: peak {panels.peak_and_rms()[0]:.4%}, seams {np.abs(seams * 1000 - 3477.318).max():.4f}")
    assert seams.shape == (gores, 2) and np.abs(seams * 1000 - 3477.318).max() < 0.016
    assert panels.peak_and_rms()[0] <= peak / 100


def test_held_seams_on_a_large_tent(cut):
    """The mesh has a budget of triangles, so its chords fall short in proportion to the tent's size."""
    parabola = {key: 3 * value for key, value in TENT["parabola"].items()}
    cut(TENT | {"parabola": parabola, "pattern": {"seams": {"radial": 12}, "hold": "both"}}, "a.obj")
    seams = np.array([lengths for names, lengths in Panels("a.obj").borders().items() if len(names) == 2])
    print(f"15 m tent: seams {np.abs(seams * 1000 - 3 * 3477.318).max():.4f}")
    assert np.abs(seams * 1000 - 3 * 3477.318).max() < 0.05


def misfit(flat, exact):
    """The largest distance between matching points, after the best shift and turn."""
    flat, exact = (points @ [1, 1j] - (points @ [1, 1j]).mean() for points in (flat, exact))
    turn = np.vdot(flat, exact)
    return np.abs(flat * turn / abs(turn) - exact).max()


X, Y = np.meshgrid(np.linspace(-1.5, 1.5, 61), np.linspace(1, -1, 41))
HOLED = {"kind": "grid", "step": 0.05, "holes": [{"circle": {"centre": [0.3, 0.1], "radius": 0.25}}]}


def unroll_cone(x, y, z):
    angle = np.arctan2(y, x + 4) * 0.8
    return np.hypot(x + 4, y)[:, None] / 0.8 * np.c_[np.cos(angle), np.sin(angle)]


@pytest.mark.parametrize(
    ("heights", "unroll"),
    [(np.sqrt(4 - X**2), lambda x, y, z: np.c_[2 * np.arcsin(x / 2), y]), (-0.75 * np.hypot(X + 4, Y), unroll_cone)],
    ids=["cylinder", "cone"],
)
def test_developable_panels_with_a_hole_unroll_exactly(cut, heights, unroll):
    cut(HOLED | {"heights": heights, "origin": [-1.5, -1], "pattern": {"seams": "none"}}, "a.obj", "a.dxf")
    panels = Panels("a.obj")
    print(f"unrolled within {1000 * misfit(panels.flat, unroll(*panels.points.T)):.4f} mm")
    assert misfit(panels.flat, unroll(*panels.points.T)) < 2e-5
    assert len(polygons("CUT")) == 2


def test_a_whole_tube_and_a_whole_cone_unroll_exactly(cut):
    cut({"kind": "revolved", "profile": [[2, 0], [2, 3]], "pattern": {"seams": {"radial": 1}}}, "a.dxf")
    assert polygons("CUT")[0].hausdorff_distance(shapely.box(0, 0, 4000 * np.pi, 3000)) < 0.1
    cut({"kind": "revolved", "profile": [[3, 0], [0, 4]], "pattern": {"seams": {"radial": 1}}}, "a.obj")
    panels = Panels("a.obj")
    apex = panels.points[:, 2].argmax()
    distances = [np.linalg.norm(points - points[apex], axis=1) for points in (panels.points, panels.flat)]
    ends = panels.flat[np.all(np.abs(panels.points - [3, 0, 0]) < 1e-9, axis=1)]
    assert np.abs(distances[0] - distances[1]).max() < 1e-4
    assert np.linalg.norm(ends[0] - ends[1]) == pytest.approx(10 * np.sin(0.6 * np.pi), abs=1e-4)


def test_seams_are_geodesics(cut):
    """On a cylinder they are helices, which unroll to straight lines; a plane cut would not."""
    seams = {"between": [[[-1.5, -0.8], [1.5, 0.5]]]}
    spec = {"kind": "grid", "heights": np.sqrt(4 - X**2), "step": 0.05, "origin": [-1.5, -1]}
    report = cut(spec | {"pattern": {"seams": seams}}, "a.dxf")
    assert report["seams"][0]["length"] == pytest.approx(np.hypot(4 * np.arcsin(0.75), 1.3), abs=1e-4)
    assert all(panel.convex_hull.exterior.hausdorff_distance(panel.exterior) < 0.3 for panel in polygons("SEW"))


def test_a_compensated_saddle(cut):
    report = cut(SADDLE, "a.obj", "a.dxf", "--set", "pattern.gap=15mm")
    panels = Panels("a.obj")
    assert panels.none_is_flipped()
    borders = panels.borders()
    mismatch = max(abs(lengths[0] - lengths[1]) for names, lengths in borders.items() if len(names) == 2)
    print(f"{len(panels.faces)} panels, seams agree within {1000 * mismatch:.6f} mm")
    assert mismatch < 5e-6
    assert all(true == pytest.approx(flat, abs=1e-5) for names, (true, flat) in borders.items() if len(names) == 1)
    assert_nested(1800, gap=15)
    plain = cut(SADDLE, "a.csv", "--set", "pattern.compensation={}")
    for seam, full in zip(report["seams"], plain["seams"], strict=True):
        assert seam["flat_lengths"][0] / full["flat_lengths"][0] == pytest.approx(0.995, abs=3e-4)


def test_allowances_notches_and_cut_outs(cut):
    seams = ["--set", "pattern.seams={parallel: 2}", "--set", "pattern.roll_width=3"]
    report = cut(SADDLE, "a.dxf", *seams, "--set", "pattern.edge_allowance=0", "--set", "pattern.seam_allowance=80mm")
    assert len(polygons("CUT")) == 3
    notches = load_dxf("a.dxf").modelspace().query("LINE[layer=='NOTCH']")
    for sew, line, panel in zip(outlines("SEW"), outlines("CUT"), report["panels"], strict=True):
        assert line.buffer(0.01).contains(sew) and len(line.interiors) == 0
        assert line.area - sew.area == pytest.approx(80_000 * report["seams"][0]["flat_lengths"][0], rel=0.02)
        assert panel["width"] * 1000 == pytest.approx(line.bounds[3] - line.bounds[1])
        own = [notch for notch in notches if sew.exterior.distance(shapely.Point(notch.dxf.start.vec2)) < 0.01]
        along = [sew.exterior.project(shapely.Point(notch.dxf.start.vec2)) for notch in own]
        steps = np.abs(np.diff(along))
        assert len(own) == len(notches) / 2 and np.minimum(steps, sew.length - steps) == pytest.approx(500, abs=0.02)
        assert all(line.exterior.distance(shapely.Point(notch.dxf.end.vec2)) < 0.1 for notch in own)


SURFACES = [path for path in FIXTURES if "kind: contour" not in path.read_text()]


@pytest.mark.parametrize("fixture", SURFACES, ids=lambda path: path.stem)
def test_auto_meets_both_limits(cut, fixture):
    report = cut(fixture, "a.dxf", "a.obj", "--set", "pattern.roll_width=2.5m", "--set", "pattern.compensation={}")
    print(fixture.stem, report["layout"], f"{report['max_strain']:.3%}")
    assert Panels("a.obj").peak_and_rms()[0] <= 0.005
    assert_nested(2500)


def test_the_cutter_form(cut, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1709210096")
    report = cut(SADDLE, "a.dxf", "--cutter", "--set", "name=Шатёр")
    assert Path("a.dxf").read_bytes().isascii() and b"TABLES" not in Path("a.dxf").read_bytes()
    document = ezdxf.readfile("a.dxf")
    assert document.dxfversion == "AC1009" and not document.audit().errors
    texts = {text.dxf.text for text in document.modelspace().query("TEXT")}
    assert {"Units: METRIC", "Creation Date: 29-02-2024", "Creation Time: 12:34"} <= texts
    for insert, panel in zip(document.modelspace().query("INSERT"), report["panels"], strict=True):
        block = document.blocks[insert.dxf.name]
        areas = [shapely.Polygon(vertices_of(line)).area for line in block.query("POLYLINE[layer=='1']")]
        holes = [shapely.Polygon(vertices_of(line)).area for line in block.query("POLYLINE[layer=='11']")]
        assert sum(areas) - sum(holes) == pytest.approx(panel["cut_area"] * 1e6)
        assert {entity.dxf.layer for entity in block} >= {"1", "2", "3", "4", "7", "14", "15"}
        assert f"Piece Name: {panel['name']}" in [text.dxf.text for text in block.query("TEXT")]


def test_drawings_are_full_size(cut):
    report = cut(SADDLE, "a.svg", "a.pdf", "a.plt", "a.dxf", "--set", "name=Шатёр")
    size = np.array([report["roll_length"], report["roll_width"]]) * 1000
    svg = xml.parse("a.svg").getroot()
    assert [float(svg.get(side).removesuffix("mm")) for side in ("width", "height")] == pytest.approx(size, abs=1e-3)
    (page,) = pypdf.PdfReader("a.pdf").pages
    assert np.array(page.mediabox.upper_right, float) * page.user_unit * 25.4 / 72 == pytest.approx(size, abs=0.01)
    cuts = "".join(re.findall(r"SP1;(.*?)SP", Path("a.plt").read_text(), re.DOTALL))
    points = shapely.points(np.array(re.findall(r"(-?\d+),(-?\d+)", cuts), float) / 40)
    assert shapely.distance(shapely.union_all([each.exterior for each in polygons("CUT")]), points).max() < 0.02
    cut(SADDLE, "a.pdf", "--paper", "a4", "--set", "name=Шатёр")
    pages = pypdf.PdfReader("a.pdf").pages
    assert len(pages) == 1 + np.ceil(size / [180, 267]).prod()
    assert "Шатёр" in pages[0].extract_text() and "100 mm" in pages[0].extract_text()


def test_inches_for_an_imperial_spec(cut):
    cut({"kind": "grid", "units": "ft", "heights": [[0, 0], [0, 0]], "step": [10, 4]}, "a.dxf")
    assert load_dxf("a.dxf").header["$INSUNITS"] == 1
    assert polygons("CUT")[0].bounds == pytest.approx([0, 0, 120, 48], abs=1e-5)


@pytest.mark.parametrize("suffix", ["obj", "stl"])
def test_an_imported_mesh_cuts_like_its_source(run, cut, suffix):
    run(TENT, f"a.{suffix}")
    report = cut({"kind": "mesh", "file": f"a.{suffix}", "pattern": {"seams": {"radial": 12}}}, "a.dxf")
    assert len(report["panels"]) == 12 and report["max_strain"] < 0.011
    assert [seam["length"] for seam in report["seams"]] == pytest.approx([3.477318] * 12, abs=1e-3)
