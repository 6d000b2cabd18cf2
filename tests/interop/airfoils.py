"""Airfoils as lists of points, and how well a curve through half of them finds the rest."""

import numpy as np
import shapely
from scipy.interpolate import CubicSpline

SAMPLES = np.linspace(0, 1, 40, endpoint=False)


def selig(path):
    """From the tail over the nose and back, on a unit chord; or None if the file is in another form."""
    try:
        points = np.loadtxt(path, skiprows=1, encoding="latin-1")
    except ValueError:
        return None
    is_plain = points.ndim == 2 and points.shape[1] == 2 and np.abs(points[[0, -1], 0] - 1).max() < 0.01
    return points if is_plain and np.diff(points, axis=0).any(axis=1).all() else None


def centripetal(points):
    """Samples of SciPy's spline."""
    knots = np.r_[0, np.sqrt(np.linalg.norm(np.diff(points, axis=0), axis=1)).cumsum()]
    return CubicSpline(knots, points)(np.r_[(knots[:-1, None] + np.diff(knots)[:, None] * SAMPLES).ravel(), knots[-1]])


def of_arcs(arcs):
    """Samples of a report's Bezier arcs."""
    t, arcs = SAMPLES[:, None], np.array(arcs)[..., :2]
    weights = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
    return np.vstack([*(weights @ arcs), arcs[-1, -1]])


def misses(samples, points):
    return shapely.distance(shapely.LineString(samples), shapely.points(points))


def inflections(samples):
    steps = np.diff(samples, axis=0)
    turns = np.diff(np.unwrap(np.arctan2(steps[:, 1], steps[:, 0])))
    return np.count_nonzero(np.diff(np.sign(turns[np.abs(turns) > 1e-9])))


def tails(outline):
    """How many times a closed outline comes to within a twentieth of its chord from the rear, and leaves again."""
    is_rear = outline[:, 0] > outline[:, 0].max() - np.ptp(outline[:, 0]) / 20
    return np.count_nonzero(is_rear & ~np.roll(is_rear, 1))


def chord(outline):
    """The greatest distance between two of its points."""
    return np.linalg.norm(outline[:, None] - outline, axis=2).max()
