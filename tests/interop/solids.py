"""STEP files as OpenCascade reads them."""

from dataclasses import dataclass

from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps
from OCP.STEPControl import STEPControl_Reader
from OCP.TopAbs import TopAbs_FACE, TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer

MILLIMETRES = {"m": 1000, "mm": 1, "ft": 304.8}


@dataclass
class Step:
    solids: int
    faces: int
    is_valid: bool
    area: float
    volume: float
    # What Gmsh and FreeCAD show: from a fixed number of samples on each face.
    quick_volume: float


def count(shape, kind):
    explorer, found = TopExp_Explorer(shape, kind), 0
    while explorer.More():
        found += 1
        explorer.Next()
    return found


def load_step(path, units):
    reader = STEPControl_Reader()
    reader.ReadFile(str(path))
    reader.TransferRoots()
    shape, scale = reader.OneShape(), MILLIMETRES[units]
    area, volume, quick = GProp_GProps(), GProp_GProps(), GProp_GProps()
    BRepGProp.SurfaceProperties_s(shape, area)
    BRepGProp.VolumeProperties_s(shape, volume, 1e-6)
    BRepGProp.VolumeProperties_s(shape, quick)
    counts = count(shape, TopAbs_SOLID), count(shape, TopAbs_FACE)
    sizes = area.Mass() / scale**2, volume.Mass() / scale**3, quick.Mass() / scale**3
    return Step(*counts, BRepCheck_Analyzer(shape).IsValid(), *sizes)
