// A small depth-buffered rasteriser. It needs no graphics card, so the view shows and prints anywhere.
"use strict";
class Raster {
  constructor(width, height) {
    this.width = width;
    this.height = height;
    this.image = new ImageData(width, height);
    this.pixels = new Uint32Array(this.image.data.buffer);
    this.depths = new Float32Array(width * height);
    this.owners = new Int16Array(width * height);
  }

  clear() {
    this.pixels.fill(0xffffffff);
    this.depths.fill(-Infinity);
    this.owners.fill(-1);
  }

  // Each corner is [x, y, depth, shade, light]; `ramp` has red, green and blue for each shade.
  triangle(a, b, c, ramp, owner) {
    const area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
    if (area === 0) return;
    const left = Math.max(0, Math.ceil(Math.min(a[0], b[0], c[0])));
    const right = Math.min(this.width - 1, Math.max(a[0], b[0], c[0]));
    const bottom = Math.min(this.height - 1, Math.max(a[1], b[1], c[1]));
    for (let y = Math.max(0, Math.ceil(Math.min(a[1], b[1], c[1]))); y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const v = ((x - a[0]) * (c[1] - a[1]) - (y - a[1]) * (c[0] - a[0])) / area;
        const w = ((b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0])) / area;
        const u = 1 - v - w;
        if (u < -1e-6 || v < -1e-6 || w < -1e-6) continue;
        const depth = u * a[2] + v * b[2] + w * c[2];
        const at = y * this.width + x;
        if (depth <= this.depths[at]) continue;
        const shade = 3 * Math.round(u * a[3] + v * b[3] + w * c[3]);
        const light = u * a[4] + v * b[4] + w * c[4];
        this.depths[at] = depth;
        this.owners[at] = owner;
        this.pixels[at] = 0xff000000 | (ramp[shade + 2] * light) << 16 | (ramp[shade + 1] * light) << 8 | ramp[shade] * light;
      }
    }
  }

  // Whether a point is in front of what was drawn there, give or take `slack`.
  shows(point, slack) {
    const x = Math.round(point[0]), y = Math.round(point[1]);
    if (x < 0 || y < 0 || x >= this.width || y >= this.height) return false;
    return point[2] + slack >= this.depths[y * this.width + x];
  }
}
