"""Measures hems, laps and the workshop's papers from the written files alone."""

import ctypes

import numpy as np
import pypdfium2
import shapely
from patterns import Panels


def borders(path="a.obj", scale=1000):
    """For each panel's name: its free edges as lines on the roll, and each side of a seam with the panel beyond."""
    panels, steps = Panels(path), {}
    for name, faces in panels.faces.items():
        edges = {(face[k - 1], face[k]) for face in faces for k in range(3)}
        for a, b in (edge for edge in edges if edge[::-1] not in edges):
            key = frozenset(map(tuple, panels.points[[a, b]]))
            steps.setdefault(key, []).append((name, panels.flat[[a, b]] * scale))
    free = {name: [] for name in panels.faces}
    for ((name, ends),) in (sides for sides in steps.values() if len(sides) == 1):
        free[name].append(ends)
    merged = {
        name: shapely.get_parts(shapely.line_merge(shapely.MultiLineString(own), directed=True))
        for name, own in free.items()
    }
    return merged, [sides for sides in steps.values() if len(sides) == 2], panels


def straight_runs(line):
    """A line in parts, from corner to corner."""
    points = np.array(line.coords)
    turns = np.abs(np.angle(np.exp(1j * np.diff(np.angle(np.diff(points, axis=0) @ [1, 1j])))))
    breaks = [0, *(np.flatnonzero(turns > 0.5) + 1), len(points) - 1]
    return [shapely.LineString(points[a : b + 1]) for a, b in zip(breaks, breaks[1:], strict=False)]


def fold_error(fold, sew, cut, width):
    """How far a point of the hem lands off the cloth when folded, and one of the panel under it is left bare."""
    along = np.r_[np.arange(0.6, 3 * width, 1.5), np.linspace(0, fold.length, 40)]
    along = np.unique(np.clip(np.r_[along, fold.length - along], 0.6, fold.length - 0.6))

    def at(distances):
        return shapely.get_coordinates(shapely.line_interpolate_point(fold, np.clip(distances, 0, None))) @ [1, 1j]

    tangents = at(along + 0.5) - at(along - 0.5)
    depths = (1j * tangents / abs(tangents))[:, None] * np.linspace(1, width - 0.6, 7)
    inner, outer = (
        shapely.points(np.c_[own.real, own.imag])
        for own in ((at(along)[:, None] + s * depths).ravel() for s in (1, -1))
    )
    off_inner, off_outer = shapely.distance(cut, inner), shapely.distance(cut, outer)
    return off_inner[off_outer == 0].max(initial=0), off_outer[shapely.contains(sew, inner)].max(initial=0)


def allowance_at(ends, cut):
    """From the middle of a step of a panel's border, square out to its cut line."""
    middle, along = ends.mean(axis=0), (ends[1] - ends[0]) / np.linalg.norm(ends[1] - ends[0])
    out = np.array([along[1], -along[0]])
    return shapely.LineString([middle, middle + 300 * out]).intersection(cut).length


def texts(path):
    """For each page: its size, and each piece of text with its box."""
    for page in pypdfium2.PdfDocument(path):
        found, reader = [], page.get_textpage()
        for each in page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_TEXT]):
            buffer = ctypes.create_string_buffer(2000)
            size = pypdfium2.raw.FPDFTextObj_GetText(
                each.raw, reader.raw, ctypes.cast(buffer, ctypes.POINTER(ctypes.c_ushort)), 2000
            )
            found.append((buffer.raw[: size - 2].decode("utf-16-le").strip(), shapely.box(*each.get_bounds())))
        yield page.get_size(), found


def assert_legible(path):
    """No text lies on another or off its page. Returns the texts of each page."""
    pages = []
    for number, (size, found) in enumerate(texts(path), 1):
        words, boxes = zip(*found, strict=True)
        pairs = shapely.STRtree(boxes).query(boxes, "intersects")
        assert [(number, words[a], words[b]) for a, b in pairs.T if a < b] == []
        assert shapely.box(20, 20, size[0] - 20, size[1] - 20).contains(shapely.union_all(boxes))
        pages.append(words)
    return pages
