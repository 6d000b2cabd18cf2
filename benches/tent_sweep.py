"""Plausible tents of every family, each made from a seed, for the tests and the benchmark."""

from collections.abc import Callable
from dataclasses import dataclass, field
from math import cos, hypot, pi, sin, sqrt
from random import Random
from typing import Any

Spec = dict[str, Any]
Point = tuple[float, float, float]


@dataclass
class Site:
    """Where a tent stands: turned about the origin by so many radians, and then moved."""

    turn: float = 0
    move: tuple[float, float] = (0, 0)

    def at(self, x: float, y: float, z: float) -> list[float]:
        c, s = cos(self.turn), sin(self.turn)
        return [self.move[0] + c * x - s * y, self.move[1] + s * x + c * y, z]


@dataclass
class Maker:
    random: Random
    site: Site = field(default_factory=Site)

    def size(self, low: float, high: float) -> float:
        return round(self.random.uniform(low, high), 2)

    def sag(self) -> Spec:
        return {"sag": f"{self.random.randint(5, 11)}%"}

    def membrane(self, anchors: list[Point], edges: Any, **more: Any) -> list[Spec]:
        return [{"kind": "membrane", "anchors": [self.site.at(*own) for own in anchors], "edges": edges, **more}]

    def mesh(self, vertices: list[Point], faces: list[list[int]]) -> list[Spec]:
        """The faces count their corners from 0."""
        counted = [[corner + 1 for corner in face] for face in faces]
        return [{"kind": "mesh", "vertices": [self.site.at(*own) for own in vertices], "faces": counted}]

    def grid(self, length: float, width: float, height: Callable[[float, float], float]) -> list[Spec]:
        """In millimetres, about its middle. A grid can be moved, but not turned."""
        columns, rows = round(length / 0.25), round(width / 0.25)
        xs, ys = (
            [span * (k / count - 0.5) for k in range(count + 1)] for span, count in ((length, columns), (width, rows))
        )
        heights = [[round(height(x, y), 3) for x in xs] for y in ys]
        return [
            {
                "kind": "grid",
                "heights": heights,
                "step": [length / columns, width / rows],
                "origin": list(self.site.move),
            }
        ]

    def ring(self, x: float, y: float, z: float, radius: float) -> Spec:
        return {"centre": self.site.at(x, y, z), "radius": radius}


def stress(ratio: float) -> Spec:
    return {"warp": f"{ratio} kN/m", "weft": "1 kN/m"}


def polygon(count: int, radius: float, z: float) -> list[Point]:
    return [(radius * cos(2 * pi * k / count), radius * sin(2 * pi * k / count), z) for k in range(count)]


def rectangle(length: float, width: float, z: float) -> list[Point]:
    return [(0, 0, z), (length, 0, z), (length, width, z), (0, width, z)]


def band(count: int, first: int) -> list[list[int]]:
    """The quadrilaterals between a ring of vertices and the next."""
    return [[first + own for own in (k, (k + 1) % count, count + (k + 1) % count, count + k)] for k in range(count)]


def sail(make: Maker) -> list[Spec]:
    count, radius = make.random.choice([3, 4, 4, 5, 6]), make.size(2.5, 5)
    rise = radius * make.size(0.2, 0.5) * min(1, 4 / count)
    corners = enumerate(polygon(count, radius, 2.3))
    anchors = [(x * make.size(0.85, 1.15), y * make.size(0.85, 1.15), z + rise * (k % 2)) for k, (x, y, z) in corners]
    return make.membrane(anchors, make.sag(), prestress=stress(make.random.choice([1, 1, 1.5]) if count == 4 else 1))


def hypar(make: Maker) -> list[Spec]:
    side, rise = make.size(4, 8), make.size(1, 2.5)
    anchors = [(x, y, z + rise * (k % 2)) for k, (x, y, z) in enumerate(rectangle(side, side * make.size(0.7, 1), 2))]
    return make.membrane(anchors, "fixed", prestress=stress(make.random.choice([1, 2])))


def cone(make: Maker) -> list[Spec]:
    radius = make.size(3, 7)
    ring = make.ring(
        radius * make.random.choice([0, 0, 0.15]), 0, 2 + radius * make.size(0.3, 0.6), radius * make.size(0.08, 0.15)
    )
    return [{"kind": "membrane", "base": make.ring(0, 0, 2, radius), "rings": [ring], "prestress": stress(3)}]


def pagoda(make: Maker) -> list[Spec]:
    count, radius = make.random.choice([4, 4, 6, 8]), make.size(2.2, 5)
    ring = make.ring(0, 0, 2.3 + radius * make.size(0.35, 0.55), radius * make.size(0.05, 0.1))
    edges = make.random.choice(["fixed", "fixed", make.sag()])
    return make.membrane(
        polygon(count, radius, 2.3), edges, rings=[ring], prestress=stress(make.random.choice([4, 5, 6]))
    )


def peaks(make: Maker) -> list[Spec]:
    count, width = make.random.choice([2, 2, 3]), make.size(4, 7)
    bay, top = width * make.size(0.85, 1.1), 2.2 + width * make.size(0.2, 0.36)
    rings = [make.ring((k + 0.5) * bay, width / 2, top, width * 0.045) for k in range(count)]
    return make.membrane(rectangle(count * bay, width, 2.2), "fixed", rings=rings, prestress=stress(3))


def vault(make: Maker) -> list[Spec]:
    bays, width = make.random.choice([1, 1, 2, 3]), make.size(3, 8)
    bay, rise = width * make.size(0.4, 0.7), width * make.size(0.15, 0.45)
    feet = [{"from": make.site.at(k * bay, 0, 2), "to": make.site.at(k * bay, width, 2)} for k in range(1, bays)]
    edges = ["fixed", {"rise": rise}] * 2
    return make.membrane(rectangle(bays * bay, width, 2), edges, arches=[own | {"rise": rise} for own in feet])


def crossed_arches(make: Maker) -> list[Spec]:
    side = make.size(2.2, 6)
    rise = side * make.size(0.3, 0.55)
    arches = [{"from": 1, "to": 3, "rise": rise}, {"from": 2, "to": 4, "rise": rise}]
    return make.membrane(rectangle(side, side * make.size(0.8, 1), 0), "fixed", arches=arches)


def ridge_pole(make: Maker) -> list[Spec]:
    """With a bowed hip from each of its ends to two corners."""
    length, width = make.size(8, 12), make.size(4, 6)
    top, rise = 2.2 + width * make.size(0.2, 0.35), width * make.size(0.01, 0.04)
    near, far = (make.site.at(x, width / 2, top) for x in (width / 2, length - width / 2))
    hips = [{"from": end, "to": corner, "rise": rise} for end, corner in ((near, 1), (far, 2), (far, 3), (near, 4))]
    return make.membrane(rectangle(length, width, 2.2), "fixed", arches=[{"from": near, "to": far}, *hips])


def wave(make: Maker) -> list[Spec]:
    bays, bay, width, rise = make.random.choice([2, 4, 6]), make.size(2, 3.5), make.size(5, 9), make.size(0.8, 1.6)
    row = [(k * bay, 2.5 + rise * (k % 2)) for k in range(bays + 1)]
    anchors = [(x, 0.0, z) for x, z in row] + [(x, width, z) for x, z in reversed(row)]
    force = f"{make.random.randint(15, 40)} kN"
    cables = [{"from": k + 1, "to": 2 * bays + 2 - k, "force": force} for k in range(1, bays)]
    return make.membrane(anchors, make.sag(), cables=cables if make.random.random() < 0.75 else [])


def frame_tent(make: Maker) -> list[Spec]:
    """Gabled or hipped, on walls."""
    width, eave = make.size(3, 10), make.size(1.8, 2.6)
    length, top = width * make.size(1.2, 2.5), eave + width * make.size(0.09, 0.35)
    hip = make.random.choice([0, width / 2])
    vertices = (
        rectangle(length, width, 0)
        + rectangle(length, width, eave)
        + [(hip, width / 2, top), (length - hip, width / 2, top)]
    )
    return make.mesh(vertices, band(4, 0) + [[4, 5, 9, 8], [5, 6, 9], [6, 7, 8, 9], [7, 4, 8]])


def polygonal_bell(make: Maker) -> list[Spec]:
    count, radius, eave = make.random.choice([4, 6, 8, 10, 12, 16]), make.size(1.5, 3.5), make.size(0.5, 1.8)
    vertices = polygon(count, radius, 0) + polygon(count, radius, eave) + [(0, 0, eave + radius * make.size(0.5, 1))]
    return make.mesh(vertices, band(count, 0) + [[count + k, count + (k + 1) % count, 2 * count] for k in range(count)])


def round_ended_marquee(make: Maker) -> list[Spec]:
    facets, radius, ridge = make.random.choice([4, 6, 24]), make.size(2, 4), make.size(3, 8)
    half = [(radius * sin(pi * k / facets), -radius * cos(pi * k / facets)) for k in range(facets + 1)]
    eave = [(ridge + x, y, 2.1) for x, y in half] + [(-x, -y, 2.1) for x, y in half]
    top, count = 2.1 + radius * make.size(0.5, 0.9), len(eave)
    ends = [[k, k + 1, count + (k > facets)] for k in range(count - 1) if k != facets]
    sides = [[facets, facets + 1, count + 1, count], [count - 1, 0, count, count + 1]]
    return make.mesh(eave + [(ridge, 0, top), (0, 0, top)], ends + sides)


def pole_dome(make: Maker) -> list[Spec]:
    count, rows, radius = make.random.choice([4, 4, 6]), make.random.choice([6, 12, 20]), make.size(1.3, 2.5)
    height, angles = radius * make.size(0.7, 1), [pi / 2 * k / rows for k in range(rows)]
    vertices = [own for angle in angles for own in polygon(count, radius * cos(angle), height * sin(angle))]
    last = count * (rows - 1)
    top = [[last + k, last + (k + 1) % count, last + count] for k in range(count)]
    return make.mesh(
        [*vertices, (0, 0, height)], [own for k in range(rows - 1) for own in band(count, k * count)] + top
    )


def geodesic_dome(make: Maker) -> list[Spec]:
    """The upper half of an octahedron, divided and blown out to a sphere."""
    parts, radius = make.random.choice([3, 4, 6]), make.size(2, 4)
    vertices: list[Point] = []
    for c, s in ((1, 0), (0, 1), (-1, 0), (0, -1)):
        for i, j in ((row, own) for row in range(parts) for own in range(parts - row)):
            inverted = [(i + 1, j), (i + 1, j + 1), (i, j + 1)] if i + j < parts - 1 else []
            for a, b in [(i, j), (i + 1, j), (i, j + 1), *inverted]:
                scale = radius / sqrt(a * a + b * b + (parts - a - b) ** 2)
                vertices.append((scale * (c * a - s * b), scale * (s * a + c * b), scale * (parts - a - b)))
    return make.mesh(vertices, [[k, k + 1, k + 2] for k in range(0, len(vertices), 3)])


def bell(make: Maker) -> list[Spec]:
    """As one shape with a corner, or as two."""
    radius, eave = make.size(1.5, 4), make.size(0.5, 1.9)
    profile = [[make.random.choice([0, 0.05, 0.4]), eave + radius * make.size(0.5, 1)], [radius, eave], [radius, 0]]
    parts = (
        [{"profile": profile, "corners": [2]}]
        if make.random.random() < 0.6
        else [{"profile": profile[:2]}, {"profile": profile[1:]}]
    )
    return [{"kind": "revolved"} | own for own in parts]


def round_tent(make: Maker) -> list[Spec]:
    radius = make.size(2, 5)
    if make.random.random() < 0.5:
        return [
            {
                "kind": "revolved",
                "parabola": {"radius": radius, "height": radius * make.size(0.5, 1), "top_radius": 0.1},
            }
        ]
    height = radius * make.size(0.5, 1)
    return [{"kind": "revolved", "profile": [[radius * sin(pi / 16 * k), height * cos(pi / 16 * k)] for k in range(9)]}]


def ridged_grid(make: Maker) -> list[Spec]:
    length, width, slope, end = make.size(6, 12), make.size(3, 5.5), make.size(0.35, 0.8), make.size(0.5, 1.2)
    shapes: list[Callable[[float, float], float]] = [
        lambda x, y: slope * (width / 2 - abs(y)),
        lambda x, y: min(slope * (width / 2 - abs(y)), end * (length / 2 - abs(x))),
        lambda x, y: 1.2 * abs(sin(2 * pi * x / length)),
    ]
    return make.grid(length, width, make.random.choice(shapes))


def smooth_grid(make: Maker) -> list[Spec]:
    length, width, rise = make.size(4, 8), make.size(3, 5), make.size(0.4, 1.2)
    shapes: list[Callable[[float, float], float]] = [
        lambda x, y: 4 * rise * ((x / length) ** 2 - (y / width) ** 2),
        lambda x, y: 4 * rise * x * y / length / width,
        lambda x, y: rise * cos(2.2 * hypot(x / length, y / width)),
    ]
    return make.grid(length, width, make.random.choice(shapes))


FAMILIES = [sail, hypar, cone, pagoda, peaks, vault, crossed_arches, ridge_pole, wave, sail]
FAMILIES += [frame_tent, polygonal_bell, round_ended_marquee, pole_dome, geodesic_dome]
FAMILIES += [bell, round_tent, ridged_grid, smooth_grid, frame_tent]


def tent(seed: int, site: Site | None = None) -> list[Spec]:
    """The shapes of one spec. A revolved one stands at the origin whatever the site."""
    make = Maker(Random(seed), site or Site())
    shapes = FAMILIES[seed % len(FAMILIES)](make)
    pattern: Spec = {
        "roll_width": make.random.choice([1.5, 1.8, 2.5, 3]),
        "seam_allowance": 0.02,
        "edge_allowance": 0.05,
    }
    if make.random.random() < 0.5:
        pattern["compensation"] = {"warp": "0.4%", "weft": "0.9%"}
    return [shape | {"pattern": pattern} for shape in shapes]
