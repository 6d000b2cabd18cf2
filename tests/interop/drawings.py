"""What ezdxf and Shapely make of a drawing's layers."""

from collections import defaultdict

import numpy as np
import shapely
from ezdxf import path
from scipy.spatial import KDTree

CURVES = {"LINE", "CIRCLE", "ARC", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE"}


def exploded(entities, layer="0"):
    """Each entity with the layer that it shows on."""
    for entity in entities:
        own = entity.dxf.get("layer", "0") if entity.dxf.is_supported("layer") else "0"
        own = layer if own == "0" else own
        if entity.dxf.is_supported("invisible") and entity.dxf.invisible:
            continue
        if entity.dxftype() == "INSERT":
            for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from exploded(copy.virtual_entities() if copy.block() else [], own)
        elif entity.dxftype() in CURVES and not (
            entity.dxftype() == "POLYLINE" and (entity.is_poly_face_mesh or entity.is_polygon_mesh)
        ):
            yield own, entity


def flattened(entity):
    outline = path.make_path(entity)
    size = np.ptp([vertex.xyz for vertex in outline.control_vertices()] or [(0, 0, 0)], axis=0).max()
    curve = entity if entity.dxftype() in ("SPLINE", "ELLIPSE") else outline
    return np.array([vertex.xyz for vertex in curve.flattening(size * 2e-5)] if size else [])


def loops_by_layer(drawing):
    """For each layer that has closed loops, those as arrays of points. Loose curves are joined end to end."""
    lines, found = defaultdict(list), {}
    for layer, entity in exploded(drawing.modelspace()):
        if len(points := flattened(entity)) > 1:
            lines[layer].append(points)
    for layer, own in lines.items():
        cell = np.ptp(np.concatenate(own), axis=0).max() * 1e-6
        closes = [np.abs(line[0] - line[-1]).max() <= cell for line in own]
        loose = [line for line, closed in zip(own, closes, strict=True) if not closed]
        ends = np.reshape([line[[0, -1]] for line in loose], (-1, 3))
        ends = ends[[min(near) for near in KDTree(ends).query_ball_point(ends, cell)]].reshape(-1, 2, 3)
        loose = [np.vstack([first, line[1:-1], last]) for line, (first, last) in zip(loose, ends, strict=True)]
        merged = shapely.get_parts(shapely.line_merge(shapely.MultiLineString(loose)))
        loops = [line for line, closed in zip(own, closes, strict=True) if closed]
        loops += [shapely.get_coordinates(line, include_z=True) for line in merged if line.is_closed]
        unique = {(*np.round([*a.min(axis=0), *a.max(axis=0), length([a])] / cell / 10),): a for a in loops}
        if loops := [loop for loop in unique.values() if len(loop) > 3]:
            found[layer] = loops
    return found


def length(loops):
    return sum(np.linalg.norm(np.diff(loop, axis=0), axis=1).sum() for loop in loops)


def net_area(loops):
    """In plan, by the even-odd rule."""
    region = shapely.Polygon()
    for loop in loops:
        region = region.symmetric_difference(shapely.make_valid(shapely.Polygon(loop[:, :2])))
    return region.area
