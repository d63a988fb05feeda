// A pattern as a solid that turns. It is drawn with a z-buffer, so that it needs no GPU.
import { ARROWS, RADIANS, claim, clamp, make, unpackBytes } from "./basics.js";

const REACH = 1.5; // from the canvas's centre to its edge; 0 dB is at 1
const TURNING_PIXELS = 560; // a side, while it turns; at rest it gets all that the screen has
const RESTING_PIXELS = 1600;
const GREY = "#707070";

function dot(a, b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

// The unit normal to the lines from a to b and from c to d.
function normalTo(a, b, c, d) {
  const [u, v] = [b.map((x, i) => x - a[i]), d.map((x, i) => x - c[i])];
  const normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
  const length = Math.hypot(...normal) || 1;
  return normal.map((x) => x / length);
}

// Fill a triangle of vertices [x, y, depth, red, green, blue], if it faces the eye.
function fillTriangle(a, b, c, size, pixels, depths) {
  const area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  if (area >= 0) return;
  const left = Math.ceil(Math.min(a[0], b[0], c[0]));
  const right = Math.max(a[0], b[0], c[0]);
  const bottom = Math.max(a[1], b[1], c[1]);
  const [ux, uy] = [(c[1] - a[1]) / area, (a[0] - c[0]) / area];
  const [vx, vy] = [(a[1] - b[1]) / area, (b[0] - a[0]) / area];
  for (let y = Math.ceil(Math.min(a[1], b[1], c[1])); y <= bottom; y++) {
    for (let x = left; x <= right; x++) {
      const u = (x - a[0]) * ux + (y - a[1]) * uy;
      const v = (x - a[0]) * vx + (y - a[1]) * vy;
      const w = 1 - u - v;
      if (u < -1e-6 || v < -1e-6 || w < -1e-6) continue;
      const depth = w * a[2] + u * b[2] + v * c[2];
      const at = y * size + x;
      if (depth <= depths[at]) continue;
      depths[at] = depth;
      pixels[4 * at] = w * a[3] + u * b[3] + v * c[3];
      pixels[4 * at + 1] = w * a[4] + u * b[4] + v * c[4];
      pixels[4 * at + 2] = w * a[5] + u * b[5] + v * c[5];
      pixels[4 * at + 3] = 255;
    }
  }
}

export class Solid {
  // `view` is [azimuth, elevation] in degrees. It outlasts the solid, when a slider brings another.
  static async load(solid, view) {
    return new Solid(solid, new Uint8Array((await unpackBytes(solid.palette)).buffer), view);
  }

  constructor(solid, palette, view) {
    Object.assign(this, { solid, view });
    const [rows, columns] = solid.shape;
    const points = solid.radii.map((radius, i) => {
      const [theta, phi] = this.direction(i).map((degrees) => degrees * RADIANS);
      const unit = [
        Math.sin(theta) * Math.cos(phi),
        Math.sin(theta) * Math.sin(phi),
        Math.cos(theta),
      ];
      return unit.map((x) => (x * radius) / 1000);
    });
    // The last column is the first again.
    const at = (row, column) =>
      points[clamp(row, 0, rows - 1) * columns + ((column + columns - 1) % (columns - 1))];
    this.mesh = points.map((point, i) => {
      const [row, column] = [clamp(Math.floor(i / columns), 1, rows - 2), i % columns];
      const around = [at(row, column - 1), at(row, column + 1)];
      const shade = 4 * Math.round(255 * Math.min(solid.radii[i] / 1000, 1));
      const normal = normalTo(at(row - 1, column), at(row + 1, column), ...around);
      return { point, normal, colour: palette.slice(shade, shade + 3), seen: new Float64Array(6) };
    });
    this.element = this.canvas = make("canvas", { className: "slotlib-solid", tabIndex: 0 });
    this.canvas.role = "img";
    this.canvas.ariaLabel = "The pattern as a solid. Drag it, or press the arrow keys, to turn it.";
    this.listen();
  }

  // Theta and phi of a sample, in degrees.
  direction(index) {
    const [rows, columns] = this.solid.shape;
    const [row, column] = [Math.floor(index / columns), index % columns];
    return [(180 * row) / (rows - 1), (360 * column) / (columns - 1)];
  }

  box(plot) {
    return plot.box;
  }

  table() {
    const { radii, floor } = this.solid;
    const level = (radius) => (radius > 1000 ? Infinity : floor * (1 - radius / 1000));
    return [
      ["θ (degrees)", radii.map((_, i) => this.direction(i)[0])],
      ["φ (degrees)", radii.map((_, i) => this.direction(i)[1])],
      [`level (dB), cut off at ${floor}`, radii.map(level)],
    ];
  }

  listen() {
    const canvas = this.canvas;
    let held = null;
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      held = event;
    };
    canvas.onpointermove = (event) => {
      if (event.pointerId !== held?.pointerId) return;
      const rate = 200 / canvas.clientWidth;
      this.turnBy(rate * (event.clientX - held.clientX), rate * (event.clientY - held.clientY));
      held = event;
    };
    canvas.onlostpointercapture = () => (held = null);
    canvas.onkeydown = (event) => {
      if (!ARROWS[event.key]) return;
      claim(event);
      this.turnBy(...ARROWS[event.key].map((step) => 10 * step));
    };
    new ResizeObserver(() => this.redraw()).observe(canvas);
  }

  turnBy(right, down) {
    this.view[0] -= right;
    this.view[1] = clamp(this.view[1] + down, -90, 90);
    this.pending ??= requestAnimationFrame(() => this.redraw());
  }

  // Draw quickly now, and sharply once nothing has moved for a moment.
  redraw() {
    this.pending = null;
    clearTimeout(this.resting);
    const pixels = Math.ceil(this.canvas.clientWidth * devicePixelRatio);
    if (!pixels) return;
    this.draw(Math.min(pixels, TURNING_PIXELS));
    this.resting = setTimeout(() => this.draw(Math.min(2 * pixels, RESTING_PIXELS)), 200);
  }

  draw(size) {
    const [azimuth, elevation] = this.view.map((degrees) => degrees * RADIANS);
    const [cos, sin] = [Math.cos(azimuth), Math.sin(azimuth)];
    const [level, rise] = [Math.cos(elevation), Math.sin(elevation)];
    this.right = [-sin, cos, 0];
    this.up = [-rise * cos, -rise * sin, level];
    this.eye = [level * cos, level * sin, rise];
    this.light = [0, 1, 2].map((i) =>
      dot(this.solid.light, [this.right[i], this.up[i], this.eye[i]]),
    );
    if (this.image?.width !== size) {
      this.canvas.width = this.canvas.height = size;
      [this.image, this.depths] = [new ImageData(size, size), new Float32Array(size * size)];
    }
    this.scale = size / (2 * REACH);
    const pen = this.canvas.getContext("2d");
    this.drawPattern(pen, size);
    this.drawAxes(pen, size);
    this.drawBearing(pen);
  }

  project(point, centre = [0, 0]) {
    const [x, y] = [centre[0] + dot(point, this.right), centre[1] + dot(point, this.up)];
    return [(REACH + x) * this.scale, (REACH - y) * this.scale];
  }

  drawPattern(pen, size) {
    const { mesh, depths, scale } = this;
    const [pixels, columns] = [this.image.data.fill(0), this.solid.shape[1]];
    depths.fill(-Infinity);
    for (const { point, normal, colour, seen } of mesh) {
      seen[0] = (REACH + dot(point, this.right)) * scale;
      seen[1] = (REACH - dot(point, this.up)) * scale;
      seen[2] = dot(point, this.eye);
      const lit = Math.max(dot(normal, this.light), 0);
      const gloss = 0.22 * lit ** 12;
      for (let i = 0; i < 3; i++) {
        seen[3 + i] = colour[i] * (0.62 + 0.38 * lit) + (255 - colour[i]) * gloss;
      }
    }
    for (let i = 0; i < mesh.length - columns; i++) {
      if (i % columns === columns - 1) continue;
      const [corner, opposite] = [mesh[i].seen, mesh[i + columns + 1].seen];
      fillTriangle(corner, mesh[i + columns].seen, opposite, size, pixels, depths);
      fillTriangle(corner, opposite, mesh[i + 1].seen, size, pixels, depths);
    }
    pen.putImageData(this.image, 0, 0);
  }

  drawAxes(pen, size) {
    const inView = (point) => {
      const [x, y] = this.project(point).map(Math.round);
      return dot(point, this.eye) > this.depths[y * size + x];
    };
    Object.assign(pen, { strokeStyle: GREY, lineWidth: 0.014 * this.scale, fillStyle: "#1a1a1a" });
    Object.assign(pen, { textAlign: "center", textBaseline: "middle" });
    pen.font = `italic ${0.17 * this.scale}px sans-serif`;
    [..."xyz"].forEach((name, axis) => {
      const along = (distance) => [0, 1, 2].map((i) => (i === axis ? distance : 0));
      pen.beginPath();
      for (let distance = name === "z" ? -1.3 : 0; distance < 1.3; distance += 0.005) {
        const point = along(distance);
        pen[inView(point) ? "lineTo" : "moveTo"](...this.project(point));
      }
      pen.stroke();
      if (inView(along(1.4))) pen.fillText(name, ...this.project(along(1.4)));
    });
    const phi = ((Math.round(this.view[0]) % 360) + 360) % 360;
    Object.assign(pen, { fillStyle: GREY, textAlign: "right" });
    pen.font = `${0.13 * this.scale}px sans-serif`;
    pen.fillText(`from φ = ${phi}°`, size, size - 0.23 * this.scale);
    pen.fillText("drag to turn", size, size - 0.08 * this.scale);
  }

  // The cylinder is convex, so it needs no sorting. An opening's far side shows faintly through it.
  drawBearing(pen) {
    const { centre, faces, metal } = this.solid.bearing;
    pen.lineJoin = "round";
    for (const [colour, corners] of faces) {
      const normal = normalTo(corners[0], corners[1], corners[1], corners[2]);
      const facing = dot(normal, this.eye) > 0;
      if (!facing && colour === metal) continue;
      const light = 0.7 + 0.3 * Math.max(dot(normal, this.light), 0);
      const shade = [1, 3, 5].map((i) => light * parseInt(colour.slice(i, i + 2), 16));
      pen.fillStyle = pen.strokeStyle = `rgb(${shade.join(" ")} / ${facing ? 1 : 0.3})`;
      pen.beginPath();
      for (const corner of corners) pen.lineTo(...this.project(corner, centre));
      pen.closePath();
      pen.fill();
      pen.lineWidth = (colour === metal ? 0.005 : 0.022) * this.scale;
      pen.stroke();
    }
  }
}
