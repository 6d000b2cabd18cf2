"""Drawings as ezdxf writes them, against its own flattening."""

from pathlib import Path

import drawings
import ezdxf
import numpy as np
import pytest

FIT = [(0, 0), (10, 8), (20, -3), (35, 10), (40, 0)]


@pytest.mark.parametrize(("version", "form"), [("R12", "asc"), ("R12", "bin"), ("R2018", "asc"), ("R2018", "bin")])
def test_blocks_are_put_in_their_places(run, version, form):
    drawing = ezdxf.new(version)
    slot = drawing.blocks.new("SLOT", base_point=(1, 0))
    slot.add_polyline2d([(0, 0, 0), (2, 0, 1), (2, 1, 0), (0, 1, 0)], format="xyb", close=True)
    pair = drawing.blocks.new("PAIR")
    pair.add_blockref("SLOT", (0, 0), {"rotation": 90})
    pair.add_blockref("SLOT", (4, 0), {"xscale": -1})
    space = drawing.modelspace()
    space.add_polyline2d([(-50, -40), (60, -40), (60, 50), (-50, 50)], close=True, dxfattribs={"layer": "CUT"})
    space.add_blockref("PAIR", (5, 5), {"layer": "CUT", "rotation": 30, "xscale": 2, "yscale": 2}).grid(
        (2, 2), (12, 16)
    )
    space.add_blockref("SLOT", (20, -20), {"layer": "CUT", "xscale": 3, "extrusion": (0, 0, -1)})
    space.add_text("PLATE 1", dxfattribs={"layer": "CUT"})
    drawing.saveas("in.dxf", fmt=form)
    report, loops = run(Path("in.dxf"), "--strict", "a.dxf"), drawings.loops_by_layer(drawing)["CUT"]
    assert report["loops"] == 10
    assert report["area"] == pytest.approx(9900 - (8 * 4 + 3) * (2 + np.pi / 8))
    written = next(iter(drawings.loops_by_layer(ezdxf.readfile("a.dxf")).values()))
    corners = [np.sort([[*loop.min(axis=0), *loop.max(axis=0)] for loop in own], axis=0) for own in (loops, written)]
    assert np.allclose(*corners, atol=0.02)


@pytest.mark.parametrize("tangents", [{}, {"start_tangent": (0, 1, 0), "end_tangent": (1, -1, 0)}], ids=str)
def test_a_spline_through_fit_points(run, tangents):
    drawing = ezdxf.new(units=6)
    spline = drawing.modelspace().add_spline(FIT, dxfattribs=tangents)
    drawing.saveas("in.dxf")
    expected = drawings.length([drawings.flattened(spline)])
    assert run(Path("in.dxf"), "--strict")["length"] == pytest.approx(expected, rel=1e-4)


def test_a_hatch_alone_gives_its_borders(run):
    drawing = ezdxf.new(units=6)
    paths = drawing.modelspace().add_hatch().paths
    edges = paths.add_edge_path()
    edges.add_line((0, 0), (0, 4))
    edges.add_arc((3, 4), 3, 0, 180, ccw=False)
    edges.add_line((6, 4), (6, 0))
    edges.add_ellipse((3, 0), (3, 0), 0.5, 180, 360, ccw=False)
    paths.add_polyline_path([(2, 2, 1), (4, 2, 1)])
    drawing.saveas("in.dxf")
    assert run(Path("in.dxf"), "--strict")["area"] == pytest.approx(24 + np.pi * (4.5 + 2.25 - 1))


@pytest.mark.parametrize(
    ("code", "metres"), [(3, 1609.344), (7, 1e3), (10, 0.9144), (13, 1e-6), (16, 100), (21, 1200 / 3937)]
)
def test_a_drawings_units(run, code, metres):
    drawing = ezdxf.new(units=code)
    drawing.modelspace().add_line((0, 0), (3, 4))
    drawing.saveas("in.dxf")
    assert run(Path("in.dxf"))["length"] == pytest.approx(5 * metres, rel=1e-12)


def test_an_outline_brings_its_holes_and_faces_make_a_mesh(run):
    drawing = ezdxf.new(units=6)
    space = drawing.modelspace()
    space.add_circle((4, 4), 1, dxfattribs={"layer": "edge"})
    space.add_lwpolyline([(1, 1), (7, 1), (7, 6), (1, 6)], close=True, dxfattribs={"layer": "edge"})
    space.add_3dface([(0, 0, 0), (8, 0, 6), (8, 8, 6)], dxfattribs={"layer": "tin"})
    space.add_polyface(dxfattribs={"layer": "tin"}).append_face([(0, 0, 0), (8, 8, 6), (0, 8, 0)])
    drawing.saveas("in.dxf")
    tin, edge = ({"file": "in.dxf", "layer": layer} for layer in ("tin", "edge"))
    assert run({"kind": "mesh", "file": tin}, "--strict")["area"] == pytest.approx(80)
    assert run({"kind": "mesh", "points": tin, "outline": edge}, "--strict")["area"] == pytest.approx(
        1.25 * (30 - np.pi)
    )
