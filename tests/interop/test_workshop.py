"""Tapes, finishes and the workshop's papers, measured from the written files. MADE_UP=100 sweeps more tents."""

import os
import re
import subprocess
import sys
from pathlib import Path

import ezdxf
import numpy as np
import pytest
import shapely
import trimesh
import yaml
from conftest import BINARY, ROOT
from patterns import assert_nested, outlines, polygons
from readers import load_dxf, vertices_of
from scipy.optimize import least_squares
from workshop import allowance_at, assert_legible, borders, fold_error, straight_runs

sys.path.append(str(ROOT / "benches"))
from tent_sweep import FAMILIES, tent  # noqa: E402

TENTS = ["sail", "bell-tent", "marquee"]


def starter(name, **pattern):
    spec = yaml.safe_load(subprocess.run([BINARY, "new", name], capture_output=True, check=True).stdout)
    return spec | {"pattern": spec["pattern"] | pattern}


def cuts_by_name(names):
    """The cut lines are in the order of the panels, with any patches last."""
    return dict(zip(names, outlines("CUT"), strict=False))


def worst_fold(width):
    free, _, _ = borders()
    errors = [(0, 0)]
    for (name, cut), sew in zip(cuts_by_name(free).items(), outlines("SEW"), strict=False):
        runs = [run for line in free[name] for run in straight_runs(line)]
        # What a cut-back has left of each.
        left = (shapely.line_merge(run.intersection(sew.buffer(0.1)), directed=True) for run in runs)
        errors += [fold_error(run, sew, cut, width) for run in left if run.length > 3 * width]
    return np.max(errors, axis=0)


def test_posts_are_those_of_scipys_least_squares(run):
    lengths = {(0, 1): 6.0, (1, 2): 5.1, (2, 3): 6.2, (3, 0): 4.9, (0, 2): 7.7, (1, 3): 7.9}
    heights = [2.4, 3.6, 2.4, 3.4]

    def posts(x):
        return np.c_[np.r_[0, 0, x[0], 0, x[1:]].reshape(4, 2), heights]

    def residuals(x):
        return [length - np.linalg.norm(posts(x)[a] - posts(x)[b]) for (a, b), length in lengths.items()]

    best = least_squares(residuals, [6, 6, 5, 0, 5], xtol=1e-14, ftol=1e-14)
    tapes = {"sides": [6.0, 5.1, 6.2, 4.9], "diagonals": {"1-3": 7.7, "2-4": 7.9}, "heights": heights}
    report = run({"kind": "membrane", "tapes": tapes}, command="report")
    assert np.array([own["point"] for own in report["anchors"]]) == pytest.approx(posts(best.x), abs=1e-6)
    assert [own["residual"] for own in report["tapes"]["residuals"]] == pytest.approx(best.fun, abs=1e-6)
    assert report["tapes"]["misclosure"] == pytest.approx(np.abs(best.fun).max(), abs=1e-6)


def test_a_corner_stands_back_along_its_pull(run):
    report = run(starter("sail") | {"setback": [0.3, 0.5, 0.15, 0]}, "a.obj")
    vertices = trimesh.load("a.obj", process=False).vertices
    for post, setback in zip(report["anchors"], [0.3, 0.5, 0.15, 0], strict=True):
        wanted = np.array(post["point"]) + setback * np.array(post["force"]) / post["size"]
        assert np.linalg.norm(vertices - wanted, axis=1).min() < 1e-3


@pytest.mark.parametrize("finish", ["hem", "pocket"])
@pytest.mark.parametrize("cutback", [0, 0.08])
def test_a_folded_edge_lies_on_its_panel(run, finish, cutback):
    edges = {"finish": finish, "allowance": "90 mm"}
    run(starter("sail", edges=edges, corner_cutback=cutback, roll_width=1.8), "a.dxf", "a.obj", command="pattern")
    off, uncovered = worst_fold(90)
    print(f"{finish}, cut back by {cutback}: lands {off:.3f} mm off the cloth, and leaves {uncovered:.3f} mm bare")
    assert max(off, uncovered) < 0.02


def test_a_hem_is_mirrored_across_the_seam_allowances_too(run):
    settings = {"seams": "creases", "seam_allowance": "20 mm", "edges": {"finish": "hem", "allowance": "60 mm"}}
    corners = [[3 * np.cos(k * np.pi / 4), 3 * np.sin(k * np.pi / 4), 0] for k in range(8)]
    faces = [[k + 1, (k + 1) % 8 + 1, 9] for k in range(8)]
    spec = {"kind": "mesh", "vertices": [*corners, [0, 0, 3]], "faces": faces, "pattern": settings}
    run(spec, "a.dxf", "a.obj", command="pattern")
    free, _, _ = borders()
    for name, cut in cuts_by_name(free).items():
        start, end = np.array(free[name][0].coords)[[0, -1]] @ [1, 1j]
        level = (np.array(cut.exterior.coords) @ [1, 1j] - start) * abs(end - start) / (end - start)
        upright, mirrored = (shapely.Polygon(np.c_[level.real, side * level.imag]) for side in (1, -1))
        band = shapely.box(-1e4, 0, 1e4, 60)
        assert upright.intersection(band).hausdorff_distance(mirrored.intersection(band)) < 0.05


@pytest.mark.parametrize("name", TENTS)
def test_laps_limits_and_materials_add_up(run, name):
    spec = starter(name, seam_allowance={"over": "35 mm", "under": "5 mm"}, table_length=5, selvedge="25 mm", gap=0.01)
    report = run(spec, "a.dxf", "a.obj", "--strict", command="pattern")["pattern"]
    free, seams, panels = borders()
    cuts, sews = cuts_by_name(free), dict(zip(free, outlines("SEW"), strict=False))
    inner = [
        sides
        for sides in seams
        if all(
            np.linalg.norm(ends[1] - ends[0]) > 1
            and shapely.Point(ends.mean(axis=0)).distance(shapely.MultiPoint(sews[own].simplify(15).exterior.coords))
            > 150
            for own, ends in sides
        )
    ]
    welds = np.array([sorted(allowance_at(ends, cuts[own]) for own, ends in sides) for sides in inner[::7]])
    print(f"{name}: laps within {np.abs(welds - [5, 35]).max():.3f} mm")
    assert len(welds) > 10 and np.abs(welds - [5, 35]).max() < 0.04

    width, materials = 1000 * float(spec["pattern"]["roll_width"].removesuffix(" m")), report["materials"]
    boxes, length = shapely.bounds(outlines("CUT")), assert_nested(width)
    assert boxes[:, 1].min() >= 25 - 1e-4 and boxes[:, 3].max() <= width - 25 + 1e-4
    assert ((boxes[:, 0] + 1e-4) // 5000 == (boxes[:, 2] - 1e-4) // 5000).all()

    assert materials["cloth"]["length"] == pytest.approx(length / 1000)
    assert materials["cloth"]["cut_area"] == pytest.approx(sum(each.area for each in outlines("CUT")) / 1e6)
    assert sum(part["quantity"] for part in report["parts"]) == len(boxes)
    assert sum(part["quantity"] * part["cut_area"] for part in report["parts"]) == pytest.approx(
        materials["cloth"]["cut_area"], rel=1e-4
    )
    edges = sum(line.intersection(sews[own].buffer(0.1)).length for own in free for line in free[own])
    assert sum(edge["length"] for edge in materials["edges"]) == pytest.approx(edges / 1000, abs=1e-3)
    welded = sum(
        shapely.LineString(ends).intersection(sews[own].buffer(0.1)).length for sides in seams for own, ends in sides
    )
    assert materials["weld_length"] == pytest.approx(welded / 2000, abs=1e-3)


def test_the_upper_panel_laps_the_lower(run):
    settings = {"seams": {"level": [1, 2]}, "seam_allowance": {"over": 0.04, "under": 0}}
    roof = {"kind": "mesh", "vertices": [[0, 0, 0], [4, 0, 0], [4, 4, 3], [0, 4, 3]], "faces": [[1, 2, 3, 4]]}
    run(roof | {"pattern": settings}, "a.dxf", "a.obj", command="pattern")
    free, seams, panels = borders()
    cuts, heights = cuts_by_name(free), {name: panels.points[faces, 2].mean() for name, faces in panels.faces.items()}
    for sides in seams:
        lower, upper = sorted(sides, key=lambda side: heights[side[0]])
        assert [allowance_at(ends, cuts[name]) for name, ends in (lower, upper)] == pytest.approx([0, 40], abs=1e-3)


def test_a_patch_is_the_cloth_at_its_corner_even_across_a_seam(run):
    """On a flat sail, with a seam from corner to corner, both are the same sector between two arcs of radius 5.2."""
    settings = {"seams": {"between": [[[0, 0], [4, 4]]]}, "corner_patch": 0.5, "corner_cutback": 0.1}
    spec = {"kind": "membrane", "anchors": [[0, 0, 2], [4, 0, 2], [4, 4, 2], [0, 4, 2]], "pattern": settings}
    report = run(spec, "a.dxf", command="pattern")["pattern"]
    circles = [shapely.Point(centre).buffer(5200, 2000) for centre in [(2000, -4800), (-4800, 2000)]]
    ring = shapely.Point(0, 0).buffer(500, 200) - shapely.Point(0, 0).buffer(100, 200)
    wanted = (shapely.box(0, 0, 600, 600) - shapely.union_all(circles)) & ring
    assert [each.area for each in polygons("CUT")[2:]] == pytest.approx([wanted.area] * 4, rel=3e-3)
    assert [len(panel) for panel in (report["panels"], polygons("CUT"))] == [2, 6]


def test_equal_gores_are_one_block_with_their_quantity(run):
    report = run(starter("bell-tent"), "a.dxf", "--cutter", command="pattern")["pattern"]
    document = ezdxf.readfile("a.dxf")
    assert sorted(part["quantity"] for part in report["parts"]) == [1, 12]
    for insert, part in zip(document.modelspace().query("INSERT"), report["parts"], strict=True):
        block = document.blocks[insert.dxf.name]
        assert {f"Piece Name: {part['name']}", f"Quantity: {part['quantity']}"} <= {
            own.dxf.text for own in block.query("TEXT")
        }
        (line,) = block.query("POLYLINE[layer=='1']")
        assert shapely.Polygon(vertices_of(line)).area == pytest.approx(part["cut_area"] * 1e6)


def test_posts_keep_their_names(run):
    names = ["Дом", "oak", "N-E post", "=D"]
    spec = starter("sail") | {"names": names}
    spec["tapes"]["diagonals"] = dict(zip(["Дом-N-E post", "2-4"], spec["tapes"]["diagonals"].values(), strict=True))
    assert [own["name"] for own in run(spec, "a.svg")["anchors"]] == names
    assert all(f">{name}<" in Path("a.svg").read_text() for name in names)
    run(spec, "a.dxf", "a.workshop.pdf", command="pattern")
    labels = [ezdxf.decode_dxf_unicode(text.dxf.text) for text in load_dxf("a.dxf").modelspace().query("TEXT")]
    # Once on a panel, and once on a patch.
    assert [labels.count(name) for name in names] == [2] * 4
    assert set(names) <= set(assert_legible("a.workshop.pdf")[0])


def test_two_sails_that_stand_at_one_place_get_a_plan_each(run):
    sails = [{"kind": "membrane", "tapes": {"sides": [5, side, side], "heights": side / 2}} for side in (5, 4.5)]
    run(sails, "a.workshop.pdf", command="pattern")
    plans = [page for page in assert_legible("a.workshop.pdf") if "Plan" in page]
    assert [{"P1", "P2"} & set(page) for page in plans] == [{"P1"}, {"P2"}]


@pytest.mark.parametrize("name", TENTS)
def test_the_papers_have_all_that_a_maker_needs(run, name):
    report = run(starter(name), "a.workshop.pdf", "a.dxf", "--strict", command="pattern")["pattern"]
    pages = assert_legible("a.workshop.pdf")
    plan = {word for page in pages if "Plan" in page for word in page}
    assert {panel["name"] for panel in report["panels"]} | {f"S{k + 1}" for k in range(len(report["seams"]))} <= plan
    checks = {word for page in pages if "Order of work, and check sheet" in page for word in page}
    lengths = [own["flat_lengths"][0] for own in report["seams"]] + [
        own["length"] for own in report["materials"]["edges"]
    ]
    assert {f"{1000 * length:.0f}" for length in lengths} <= checks
    for part in report["parts"]:
        words = [word for page in pages if f"Part {part['name']}: cut {part['quantity']}" in page for word in page]
        listed = " ".join(words[words.index("Point") :])
        rows = np.array(re.findall(r"(?:^|(?<= ))(\d+|notch) (\d+) (\d+)(?= )", listed))
        plotted = shapely.Polygon(rows[rows[:, 0] != "notch", 1:].astype(float))
        cuts = (shapely.affinity.translate(cut, -cut.bounds[0], -cut.bounds[1]) for cut in outlines("CUT"))
        assert min(plotted.hausdorff_distance(cut) for cut in cuts) < 1.8


@pytest.mark.parametrize("seed", range(int(os.environ.get("MADE_UP", len(FAMILIES)))))
def test_any_tent_is_made_up_soundly(run, seed):
    finish = {"edges": {"finish": ["hem", "pocket"][seed // len(FAMILIES) % 2], "allowance": 0.05}, "selvedge": 0.02}
    finish |= {"seam_allowance": {"over": 0.04, "under": 0}, "table_length": [4, 6, 10][seed % 3]}
    finish |= {"corner_patch": 0.3, "corner_cutback": 0.06} if seed % 4 < 2 else {}
    shapes = [shape | {"pattern": shape["pattern"] | finish} for shape in tent(seed)]
    run(shapes, "a.dxf", "a.obj", "a.workshop.pdf", command="pattern")
    assert_legible("a.workshop.pdf")
    boxes, table = shapely.bounds(outlines("CUT")), 1000 * finish["table_length"]
    assert_nested(1000 * shapes[0]["pattern"]["roll_width"] - 20)
    assert boxes[:, 1].min() > 20 - 1e-4 and ((boxes[:, 0] + 1e-4) // table == (boxes[:, 2] - 1e-4) // table).all()
    if len(shapes) == 1:
        off, uncovered = worst_fold(50)
        print(f"seed {seed}: folds within {off:.3f} and {uncovered:.3f} mm")
        # A ring is a coarse polygon, and at its vertices the mirror has no one direction.
        assert off < 0.2 and uncovered < 2
