"""What NumPy and rasterio make of a height grid."""

import numpy as np
import rasterio


def four_triangle_area(heights, dx, dy):
    """Over the cells that have all four corners."""
    corners = [heights[:-1, :-1], heights[:-1, 1:], heights[1:, 1:], heights[1:, :-1]]
    centre, total = sum(corners) / 4, 0
    for k, (along, across) in enumerate([(dx, dy), (dy, dx)] * 2):
        p, q = corners[k] - centre, corners[(k + 1) % 4] - centre
        total = total + np.sqrt((along * across) ** 2 + (across * (p - q)) ** 2 + (along * (p + q)) ** 2) / 4
    return np.nansum(total)


def unit_size(raster):
    return raster.crs.linear_units_factor[1] if raster.crs and raster.crs.is_projected else 1


def rasterio_area(path):
    """Of the first band in m2, with the heights in the plan's units; degrees on a sphere at the middle latitude."""
    with rasterio.open(path) as raster:
        heights = raster.read(1, masked=True).astype(float).filled(np.nan) * raster.scales[0]
        heights[np.abs(heights) > 1e30] = np.nan
        dx, dy = raster.res
        if raster.crs and raster.crs.is_geographic:
            latitude = np.radians((raster.bounds.top + raster.bounds.bottom) / 2)
            flattening = 1 - 0.00669437999014 * np.sin(latitude) ** 2
            east, north = np.cos(latitude) / flattening**0.5, (1 - 0.00669437999014) / flattening**1.5
            return four_triangle_area(heights, np.radians(dx) * 6378137 * east, np.radians(dy) * 6378137 * north)
        return four_triangle_area(heights, dx, dy) * unit_size(raster) ** 2
