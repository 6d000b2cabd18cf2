"""Files made by other people's writers, and the schema under another validator."""

import json
import subprocess
from pathlib import Path

import ezdxf
import jsonschema
import numpy as np
import openpyxl
import pytest
import tifffile
import trimesh
import yaml
from conftest import BINARY, FIXTURES
from odf import opendocument, table, text
from scipy.spatial import Delaunay

HEIGHTS = np.array([[1.234, 2.5, 3.125], [0.5, 1.75, 2.0], [-1.5, 0.25, 4.125], [2.0, 1.0, 0.0]])
GRID = {"kind": "grid", "step": 2}


def write_xlsx(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)


def write_ods(path, sheets):
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for value in row or [None]:
                kind = {float: {"valuetype": "float", "value": value}, str: {"valuetype": "string"}}.get(
                    type(value), {}
                )
                line.addElement(cell := table.TableCell(**kind))
                if isinstance(value, str):
                    cell.addElement(text.P(text=value))
    book.save(path)


ROWS = HEIGHTS.tolist()
SHEETS = {
    "plain": {"Data": ROWS},
    "notes first": {"Notes": [["Surveyed in May"]], "Data": ROWS},
    "title and margins": {"Data": [["Высоты шатра"], [], *([None, *row] for row in ROWS)]},
    "header and index": {"Data": [["", "A", "B", "C"], *([float(k), *row] for k, row in enumerate(ROWS))]},
    "numbers as text": {"Data": [[str(value).replace(".", ",") for value in row] for row in ROWS]},
    "footer": {"Data": [*ROWS, [], ["Checked by the foreman"]]},
}


@pytest.mark.parametrize("form", SHEETS)
@pytest.mark.parametrize(("suffix", "write"), [("xlsx", write_xlsx), ("ods", write_ods)])
def test_workbooks(run, suffix, write, form):
    write(f"book.{suffix}", SHEETS[form])
    report, clean = run(GRID | {"heights": f"book.{suffix}"}, "--strict"), run(GRID | {"heights": HEIGHTS})
    assert (report["area"], report["bounds"], report["inputs"][0]["sheet"]) == (clean["area"], clean["bounds"], "Data")


def test_a_second_sheet_of_numbers_is_never_passed_over_silently(run):
    write_xlsx("book.xlsx", {"Old": (2 * HEIGHTS).tolist(), "New": ROWS})
    assert "New" in run(GRID | {"heights": "book.xlsx"})["warnings"][0]
    assert (
        run(GRID | {"heights": {"file": "book.xlsx", "sheet": "new"}})["area"]
        == run(GRID | {"heights": HEIGHTS})["area"]
    )


def write_geotiff(heights, step, corner, model, **options):
    keys = [1, 1, 0, 1, 1024, 0, 1, model]
    tags = [(33550, "d", 3, [step, step, 0]), (33922, "d", 6, [0, 0, 0, *corner, 0]), (34735, "H", 8, keys)]
    tifffile.imwrite("dem.tif", heights, extratags=[*tags, (42113, "s", 0, "-32768")], **options)
    return Path("dem.tif")


@pytest.mark.parametrize(
    "options", [{}, {"compression": "zlib", "tile": (16, 16)}, {"byteorder": ">", "rowsperstrip": 7}], ids=str
)
@pytest.mark.parametrize("kind", ["int16", "float32"])
def test_geotiff(run, kind, options):
    heights = np.random.default_rng(3).integers(0, 50, (21, 37))
    heights[0, 0] = -32768
    report = run(write_geotiff(heights.astype(kind), 2, (500, 900), 1, **options), command="report")
    clean = run(GRID | {"heights": heights, "no_data": -32768, "origin": [501, 859]}, command="report")
    assert (report["area"], report["bounds"], report["missing_nodes"]) == (clean["area"], clean["bounds"], 1)


def test_a_step_in_degrees_becomes_metres(run):
    report = run(write_geotiff(np.zeros((3, 3), "float32"), 1e-3, (10, 60.0015), 2), command="report")
    assert report["bounds"][1][:2] == pytest.approx([111.6, 222.82], abs=0.01) and "degrees" in report["warnings"][0]


@pytest.mark.parametrize("version", ["R2000", "R2018"])
def test_curves_from_a_drawing(run, version):
    drawing = ezdxf.new(version, units=6)
    space = drawing.modelspace()
    space.add_lwpolyline([(2, 2, 0), (6, 2, 1), (6, 4, 0), (2, 4, 1)], "xyb", close=True, dxfattribs={"layer": "Паз"})
    space.add_circle((3, 3), 0.5, dxfattribs={"layer": "holes"})
    space.add_circle((-5, 3), 0.25, dxfattribs={"layer": "holes", "extrusion": (0, 0, -1)})
    space.add_ellipse((0, 0), (2, 1), 0.5, dxfattribs={"layer": "ellipse"}).to_spline(replace=True)
    space.add_arc((0, 0), 1, 0, 180, dxfattribs={"layer": "half"})
    space.add_line((1, 0), (-1, 0), dxfattribs={"layer": "half"})
    for angle in np.linspace(0, 2 * np.pi, 25)[1:]:
        space.add_point((np.cos(angle), np.sin(angle)), dxfattribs={"layer": "points"})
    drawing.saveas("plan.dxf")
    for layer, area in [("паз", 8 + np.pi), ("ellipse", 2.5 * np.pi), ("half", np.pi / 2), ("points", np.pi)]:
        report = run({"kind": "contour", "closed": True, "points": {"file": "plan.dxf", "layer": layer}}, "--strict")
        assert report["area"] == pytest.approx(area, rel=1e-6)
    outline, holes = ({"polygon": {"file": "plan.dxf", "layer": layer}} for layer in ("Паз", "holes"))
    report = run({"kind": "grid", "step": 1, "heights": np.zeros((6, 9)), "outline": outline, "holes": [holes]})
    assert report["area"] == pytest.approx(8 + np.pi * (1 - 0.25 - 0.0625), rel=1e-8)


def test_the_schema_takes_every_example_and_no_misspelling():
    def printed(*arguments):
        return subprocess.run([BINARY, *arguments], capture_output=True, text=True, check=True).stdout

    schema = json.loads(printed("schema"))
    templates = [printed("new", kind) for kind in schema["properties"]["kind"]["enum"]]
    for spec in map(yaml.safe_load, templates + [path.read_text() for path in FIXTURES]):
        jsonschema.validate(spec, schema)
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate(spec | {"tolerence": 1}, schema)


@pytest.mark.parametrize(("suffix", "write"), [("xlsx", write_xlsx), ("ods", write_ods)])
def test_hidden_rows_and_merged_headings(run, suffix, write):
    rows = [["Point", "Coordinates (mm)"], [None, "x", "y"], ["A", 0.0, 0.0], ["B", 9e3, 9e3], ["C", 3e3, 4e3]]
    write(name := f"book.{suffix}", {"Data": rows})
    if suffix == "xlsx":
        book = openpyxl.load_workbook(name)
        book.active.row_dimensions[4].hidden = True
        book.active.merge_cells("A1:A2")
        book.active.merge_cells("B1:C1")
    else:
        book = opendocument.load(name)
        book.getElementsByType(table.TableRow)[3].setAttribute("visibility", "collapse")
    book.save(name)
    report = run({"kind": "contour", "points": name})
    assert report["length"] == pytest.approx(5) and "row 4" in report["warnings"][1]
    points = {"file": name, "units": "mm", "hidden": "read"}
    assert run({"kind": "contour", "points": points, "corners": "all"}, "--strict")["points"] == 3


@pytest.mark.parametrize("encoding", ["ascii", "binary"])
def test_a_ply_with_a_void_that_holds_a_solid(run, encoding):
    boxes = [trimesh.creation.box([side] * 3) for side in (6, 4, 2)]
    boxes[1].invert()
    Path("in.ply").write_bytes(trimesh.exchange.ply.export_ply(trimesh.util.concatenate(boxes), encoding))
    assert run(Path("in.ply"), "--strict", "a.stl")["volume"] == pytest.approx(160)
    assert trimesh.load("a.stl").volume == pytest.approx(160)


def test_scattered_points_have_the_area_of_scipys_triangles(run):
    plan = np.random.default_rng(2).random((5000, 2)) * 100
    points = np.c_[plan, np.sin(plan[:, 0] / 9) * plan[:, 1] / 20]
    trimesh.PointCloud(points := points.astype("float32").astype(float)).export("in.ply")
    expected = trimesh.Trimesh(points, Delaunay(points[:, :2]).simplices).area
    assert run(Path("in.ply"), command="report")["area"] == pytest.approx(expected, rel=1e-10)
