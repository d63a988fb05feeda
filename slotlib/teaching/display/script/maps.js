// A map of colours on a canvas. If it holds phasors, it shows their real part at any phase.
import { locate, make, rotation, unpackBytes } from "./basics.js";

const BLANK = -128;

export class ColourMap {
  static async load(map) {
    const [palette, ...planes] = await Promise.all([map.palette, ...map.planes].map(unpackBytes));
    return new ColourMap(map, new Uint32Array(palette.buffer), planes);
  }

  constructor(map, palette, planes) {
    const [height, width] = map.shape;
    Object.assign(this, { map, palette, planes, moves: planes.length > 1 });
    this.canvas = make("canvas", { width, height });
    this.image = new ImageData(width, height);
    this.element = make("div", { className: "slotlib-map" }, this.canvas);
    this.canvas.style.imageRendering = map.smooth ? "auto" : "pixelated";
  }

  // The canvas's box in the picture. A negative width or height means that it is mirrored.
  box(plot) {
    const [[x0, y0], [x1, y1]] = this.map.corners.map((corner) => locate(plot, ...corner));
    return [x0, y0, x1 - x0, y1 - y0];
  }

  fit(plot) {
    const [[left, top, wide, tall], [x, y, width, height]] = [plot.box, this.box(plot)];
    const shift = `${(100 * (x - left)) / wide}%, ${(100 * (y - top)) / tall}%`;
    this.canvas.style.transform = `translate(${shift}) scale(${width / wide}, ${height / tall})`;
  }

  // Each sample's place, and its value at the phase 0, as near as its colour tells it.
  table(plot) {
    const { shape, corners, scale } = this.map;
    if (!scale || !plot.names) return [];
    const [rows, columns] = shape;
    const along = (axis, share) => corners[0][axis] + share * (corners[1][axis] - corners[0][axis]);
    const values = (plane) =>
      Array.from(plane, (byte) => (byte === BLANK ? NaN : scale[0] + byte * (scale[1] - scale[0])));
    const names = this.moves ? ["real part", "imaginary part"] : ["value"];
    const indices = [...this.planes[0].keys()];
    return [
      [plot.names[0], indices.map((i) => along(0, ((i % columns) + 0.5) / columns))],
      [plot.names[1], indices.map((i) => along(1, (Math.floor(i / columns) + 0.5) / rows))],
      ...this.planes.map((plane, i) => [`map: ${names[i]}, to the nearest shade`, values(plane)]),
    ];
  }

  turnTo(phase) {
    const [real, imaginary = real] = this.planes;
    const [cos, sin] = rotation(this.moves ? phase : 0);
    const [pixels, palette] = [new Uint32Array(this.image.data.buffer), this.palette];
    for (let i = 0; i < pixels.length; i++) {
      pixels[i] = palette[(128.5 + cos * real[i] - sin * imaginary[i]) | 0];
    }
    this.canvas.getContext("2d").putImageData(this.image, 0, 0);
  }
}
