"""The IEA 15 MW blade, from its public tables. IEA_15MW names their folder, `OpenFAST/IEA-15-240-RWT`."""

import os
from pathlib import Path

import numpy as np
import pytest
import shapely
from readers import lines_at, load_mesh
from solids import load_step


def test_the_iea_blade_keeps_its_flatback_tails(run):
    if "IEA_15MW" not in os.environ:
        pytest.skip("IEA_15MW names no folder")
    folder = Path(os.environ["IEA_15MW"])
    table = np.loadtxt(next(folder.glob("*AeroDyn15_blade.dat")), skiprows=6)
    files = sorted(folder.glob("Airfoils/*_Coords.txt"))
    lines, outlines = ["kind: loft", "stacked: true", "caps: both", "stations:"], []
    for (at, bend, sweep, _, twist, chord), file in zip(table[:, :6], files, strict=True):
        pivot, *points = np.loadtxt(file, skiprows=1, comments="!") @ [1, 1j]
        keys = f"scale: {chord}, twist: {-twist}, pivot: {100 * pivot.real}%, offset: [{sweep}, {bend}]"
        lines.append(f"  - {{at: {at}, points: {file}, {keys}}}")
        outlines.append((np.array(points) - pivot) * chord * np.exp(1j * np.radians(twist)) + sweep + 1j * bend)
    flatbacks = [k for k, own in enumerate(outlines) if abs(own[0] - own[-1]) > 0.05]
    middles = [(table[k, 0] + table[k + 1, 0]) / 2 for k in flatbacks[:-1]]
    Path("blade.yaml").write_text("\n".join([*lines, f"sections: {{z: {np.array(middles).tolist()}}}"]))
    blade = run(Path("blade.yaml"), "a.step", "a.stl", "a.dxf")
    step = load_step("a.step", "m")
    print(f"{len(lines) + 1} lines, {len(flatbacks)} flatbacks, {blade['volume']}, {step}, {blade['warnings']}")
    assert (step.solids, step.is_valid) == (1, True) and load_mesh("a.stl").is_watertight and len(lines) < 79
    assert step.volume == pytest.approx(blade["volume"], rel=8e-6)
    assert step.quick_volume == pytest.approx(blade["volume"], rel=2.8e-3)
    areas = [shapely.Polygon(np.c_[own.real, own.imag]).area for own in outlines]
    assert blade["volume"] == pytest.approx(np.trapezoid(areas, table[:, 0]), rel=3e-3)
    assert len(flatbacks) > 10 and all(blade["stations"][k]["corners"] == [1, 200] for k in flatbacks)
    for k, cut in zip(flatbacks[:-1], lines_at("a.dxf", 2, middles), strict=True):
        corners = (outlines[k][[0, -1]] + outlines[k + 1][[0, -1]]) / 2
        assert np.abs((cut[:, :2] @ [1, 1j])[:, None] - corners).min(axis=0).max() < 0.03
