"""Other people's readers, with the checks that every file must pass."""

import ezdxf
import numpy as np
import trimesh
from ezdxf import recover


def load_dxf(path):
    audit = ezdxf.readfile(path).audit()
    assert not audit.errors and not audit.fixes
    document, audit = recover.readfile(path)
    assert not audit.errors and not audit.fixes
    return document


def vertices_of(entity):
    if entity.dxftype() == "LWPOLYLINE":
        return np.array([tuple(vertex) for vertex in entity.vertices_in_wcs()])
    return np.array([tuple(vertex) for vertex in entity.points()])


def lines_at(path, axis, places):
    """For each of some planes square to an axis, the one polyline of a DXF that lies in it."""
    lines = [vertices_of(line) for line in load_dxf(path).modelspace().query("LWPOLYLINE POLYLINE")]
    found = [[line for line in lines if np.allclose(line[:, axis], at)] for at in places]
    assert all(len(own) == 1 for own in found)
    return [own[0] for own in found]


def load_mesh(path):
    mesh = trimesh.load_mesh(path, process=False)
    if str(path).endswith(".stl"):
        vertices, numbers = np.unique(mesh.vertices, axis=0, return_inverse=True)
        mesh = trimesh.Trimesh(vertices, numbers.reshape(-1)[mesh.faces], process=False)
    assert mesh.is_winding_consistent
    assert mesh.area_faces.min() > 0
    return mesh


def probes(mesh, count=60_000):
    """Points all over the triangles, and the middles of their sides."""
    inside = trimesh.sample.sample_surface(mesh, count, seed=1)[0]
    return np.vstack([inside, mesh.vertices[mesh.edges_unique].mean(axis=1)])
