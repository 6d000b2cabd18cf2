"""Measures a cutting pattern from its files alone."""

from pathlib import Path

import numpy as np
import shapely
from readers import load_dxf, vertices_of


def strains(corners, flat):
    """The two principal strains of each triangle, its area, and whether it keeps its sense."""
    base, arm = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    length, twice_area = np.linalg.norm(base, axis=1), np.linalg.norm(np.cross(base, arm), axis=1)
    rest = np.array([[length, (base * arm).sum(axis=1) / length], [0 * length, twice_area / length]]).transpose(2, 0, 1)
    jacobian = (flat[:, 1:] - flat[:, :1]).transpose(0, 2, 1) @ np.linalg.inv(rest)
    return np.linalg.svd(jacobian, compute_uv=False) - 1, twice_area / 2, np.linalg.det(jacobian) > 0


def peak_and_rms(corners, flat):
    strain, areas, _ = strains(corners, flat)
    return np.abs(strain).max(), np.sqrt(np.average((strain**2).mean(axis=1), weights=areas))


class Panels:
    """The groups of a pattern's OBJ."""

    def __init__(self, path):
        rows = {"v": [], "vt": []}
        self.faces = {}
        for lead, *words in map(str.split, Path(path).read_text().splitlines()):
            if lead in rows:
                rows[lead].append([float(word) for word in words])
            elif lead == "g":
                group = self.faces.setdefault(words[0], [])
            elif lead == "f":
                group.append([int(word.split("/")[0]) - 1 for word in words])
        self.points, self.flat = np.array(rows["v"]), np.array(rows["vt"])
        self.all_faces = np.vstack(list(self.faces.values()))

    def peak_and_rms(self):
        return peak_and_rms(self.points[self.all_faces], self.flat[self.all_faces])

    def none_is_flipped(self):
        return strains(self.points[self.all_faces], self.flat[self.all_faces])[2].all()

    def borders(self):
        """For each pair of panels, the flat lengths of their seam; for a panel alone, its edge in space and flat."""
        steps = {}
        for name, faces in self.faces.items():
            edges = {(face[k - 1], face[k]) for face in faces for k in range(3)}
            for a, b in (edge for edge in edges if edge[::-1] not in edges):
                lengths = [np.linalg.norm(points[a] - points[b]) for points in (self.points, self.flat)]
                steps.setdefault(frozenset(map(tuple, self.points[[a, b]])), []).append((name, *lengths))
        totals = {}
        for sides in steps.values():
            lengths = [side[2] for side in sides] if len(sides) == 2 else sides[0][1:]
            key = tuple(side[0] for side in sides)
            totals[key] = totals.get(key, 0) + np.array(lengths)
        return totals


def polygons(layer, path="a.dxf"):
    entities = load_dxf(path).modelspace().query(f"*[layer=='{layer}']")
    assert all(entity.closed for entity in entities)
    return [shapely.Polygon(vertices_of(entity)[:, :2]) for entity in entities]


def outlines(layer):
    return [polygon for polygon in polygons(layer) if polygon.exterior.is_ccw]


def assert_nested(width, gap=0):
    """Returns the length of roll that the cut lines take."""
    cuts = outlines("CUT")
    assert all(cut.is_valid for cut in cuts)
    for k, cut in enumerate(cuts):
        assert all(cut.intersection(other).area < 1e-6 and cut.distance(other) >= gap - 1e-6 for other in cuts[:k])
    low_x, low_y, high_x, high_y = shapely.total_bounds(cuts)
    assert abs(low_x) < 1e-6 and low_y > -1e-6 and high_y < width + 1e-4
    return high_x
