// A map of colours on a canvas. If it holds phasors, it shows their real part at any phase.
import { locate, make, rotation, unpackBytes } from "./basics.js";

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
