"""Rasters as GDAL writes them."""

import subprocess
from pathlib import Path

import numpy as np
import pytest
import rasterio
import rasterio.shutil
import trimesh
from conftest import BINARY
from grids import four_triangle_area
from rasterio import Affine
from rasterio.enums import ColorInterp

pytestmark = pytest.mark.filterwarnings("ignore")

FOOT, SURVEY_FOOT = 0.3048, 1200 / 3937
PLANS = {"32633": 1, "2232": SURVEY_FOOT, "2222": FOOT, "2314": 0.3047972654, "27700": 1}
HEIGHTS = {"5703": 1, "6360": SURVEY_FOOT, "8228": FOOT}
BAND_UNITS = {"metre": 1, "ft": FOOT, "US survey foot": SURVEY_FOOT, "cm": 0.01}
OTHER_DRIVERS = {"AAIGrid": "asc", "EHdr": "bil", "GSAG": "grd", "GSBG": "grd", "GS7BG": "grd"}


def save_any_way(random, surface, gaps, step):
    """Writes heights in metres, with random units, mask and layout. Returns the file, and how it was made."""

    def pick(options):
        return list(options)[random.integers(len(options))]

    driver = pick(["GTiff"] * 8 + list(OTHER_DRIVERS))
    is_tiff, plan = driver == "GTiff", pick(PLANS)
    crs, up, unit = f"EPSG:{plan}", PLANS[plan], None
    if (way := pick(["plan", "system", "band"])) == "system" and is_tiff:
        vertical = pick(HEIGHTS)
        crs, up = f"{crs}+{vertical}", HEIGHTS[vertical]
    elif way == "band" and driver != "EHdr":
        up = BAND_UNITS[unit := pick(BAND_UNITS)]
    kind = pick(["float32", "float64", "int32", "uint32"] if is_tiff else ["float32"])
    scale = 1e-4 if "int" in kind else 1
    masking = pick(
        ["marker", "mask", "msk", "alpha", "nan", "inf"][: 4 if "int" in kind else 6] if is_tiff else ["marker"]
    )
    marker = 0 if kind == "uint32" else pick([-9999, 65535] if "int" in kind else [-9999, -3.4028234663852886e38])
    filler = {"marker": marker, "nan": np.nan, "inf": -np.inf}.get(masking, 0)
    values = np.where(gaps, filler, np.round(surface / up / scale) if "int" in kind else surface / up).astype(kind)
    size = step / PLANS[plan]
    transform = (
        Affine.translation(5e5, 4e5) * Affine.rotation(pick([0, 0, 30, -100]) * is_tiff) * Affine.scale(size, -size)
    )
    options = {}
    if is_tiff:
        options = {"compress": pick(["none", "deflate", "lzw", "zstd", "packbits"]), "bigtiff": pick(["yes", "no"])}
        options |= {"endianness": pick(["little", "big"]), "interleave": pick(["pixel", "band"])}
        options |= pick([{"tiled": True, "blockxsize": 16, "blockysize": 16}, {"blockysize": 5}, {}])
        options |= {"sparse_ok": masking == "marker"}
        if options["compress"] in ("deflate", "lzw", "zstd"):
            options["predictor"] = pick([1, 2] + [3] * ("float" in kind))
    profile = {"width": gaps.shape[1], "height": gaps.shape[0], "count": 1 + (masking == "alpha"), "dtype": kind}
    profile |= {"crs": crs, "transform": transform, "nodata": marker if masking == "marker" else None}
    with (
        rasterio.Env(GDAL_TIFF_INTERNAL_MASK=masking == "mask"),
        rasterio.open("a.tif", "w", **profile, **options) as out,
    ):
        out.scales, out.units = [scale] * out.count, [unit] * out.count
        if masking == "alpha":
            out.colorinterp = [ColorInterp.gray, ColorInterp.alpha]
            out.write(np.where(gaps, 0, 255).astype(kind), 2)
        out.write(values, 1)
        if masking in ("mask", "msk"):
            out.write_mask(~gaps)
    name = "a.tif" if is_tiff else f"b.{OTHER_DRIVERS[driver]}"
    if not is_tiff:
        rasterio.shutil.copy("a.tif", name, driver=driver)
    return name, (driver, crs, unit, kind, masking, transform, options)


@pytest.mark.parametrize("seed", range(240))
def test_a_surface_saved_any_way_has_the_same_area(run, seed):
    random = np.random.default_rng(seed)
    y, x = np.indices((35, 41))
    surface, gaps = 100 + 6 * np.sin(x / 5) * np.cos(y / 4), (np.hypot(x - 20, y - 20) < 4) | ((x < 16) & (y < 16))
    name, how = save_any_way(random, surface, gaps, 2)
    report = run(Path(name), command="report")
    assert report["area"] == pytest.approx(four_triangle_area(np.where(gaps, np.nan, surface), 2, 2), rel=1e-6), how
    assert all("was converted" in warning for warning in report["warnings"]), how


def write(name, heights, transform, crs="EPSG:32633", driver="GTiff", **options):
    rows, columns = heights.shape
    with rasterio.open(name, "w", driver, columns, rows, 1, crs, transform, heights.dtype, **options) as out:
        out.write(heights, 1)
    return name


@pytest.mark.parametrize("options", [{}, {"profile": "baseline", "tfw": "yes"}], ids=str)
def test_a_turned_grid_is_written_and_trimmed_where_it_lies(run, options):
    transform = Affine.translation(100, 200) * Affine.rotation(25) * Affine.scale(2, -3)
    x, y = transform * tuple(np.indices((20, 30))[::-1] + 0.5)
    with rasterio.Env(GDAL_PAM_ENABLED=False):
        spec = {"kind": "grid", "heights": write("a.tif", 0.75 * x, transform, **options)}
    report = run(spec, "--strict", "a.obj")
    assert np.allclose(np.array(report["bounds"])[:, :2], [[x.min(), y.min()], [x.max(), y.max()]])
    points = trimesh.load("a.obj").vertices
    assert np.allclose(points[:, 2], 0.75 * points[:, 0])
    circle = {"circle": {"centre": [x.mean(), y.mean()], "radius": 27}}
    assert run(spec | {"outline": circle}, "--strict")["area"] == pytest.approx(1.25 * np.pi * 27**2)


def test_an_srtm_tile_is_placed_by_its_name(run):
    heights = np.full((1201, 1201), 500, "int16")
    heights[:601] = -32768
    write("S01W079.hgt", heights, Affine(1 / 1200, 0, -79 - 1 / 2400, 0, -1 / 1200, 1 / 2400), "EPSG:4326", "SRTMHGT")
    assert run(Path("S01W079.hgt"), command="report")["area"] == pytest.approx(111_315 * 110_574 * 599 / 1200, rel=1e-4)


def test_what_is_not_read_is_named_with_a_command(run):
    heights, upright = np.ones((20, 20), "uint8"), Affine(1, 0, 0, 0, -1, 20)
    for name, phrases in [
        (write("a.tif", heights, upright, compress="lerc"), ["LERC", "gdal_translate"]),
        (write("b.tif", heights, upright * Affine.shear(10)), ["sheared", "gdalwarp"]),
        (write("c.img", heights, upright, driver="HFA"), ["ERDAS", "gdal_translate"]),
        (write("d.bil", heights, upright, driver="ENVI"), ["ENVI", "gdal_translate"]),
    ]:
        done = subprocess.run([BINARY, "report", name], capture_output=True, text=True, check=False)
        assert done.returncode == 1 and all(phrase in done.stderr for phrase in phrases), done.stderr
