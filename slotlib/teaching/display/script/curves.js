// A curve's numbers: to read at the pointer, to keep as "before", and to move in time.
import { clamp, locate, rotation, unpackNumbers } from "./basics.js";

// "level (dB)" and -3.14159 give "level = −3.142 dB".
function quantity(label, value, relation = "=") {
  const [, name, unit] = label.match(/^(.*?)(?: \(([^()]*)\))?$/);
  const rounded = Number(value.toPrecision(4));
  const plain = !rounded || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e7);
  const number = (plain ? String(rounded) : rounded.toExponential()).replaceAll("-", "−");
  return `${name} ${relation} ${number}${unit === "degrees" ? "°" : unit ? ` ${unit}` : ""}`;
}

export class Curve {
  constructor(layer) {
    const { x, y, imaginary, ...look } = layer.curve;
    Object.assign(this, look, { axes: layer.axes, x: unpackNumbers(x), y: unpackNumbers(y) });
    if (imaginary) this.phasor = [this.y, unpackNumbers(imaginary)];
  }

  turnTo(phase) {
    const [[cos, sin], [real, imaginary]] = [rotation(phase), this.phasor];
    this.y = real.map((value, i) => cos * value - sin * imaginary[i]);
  }

  points(plot) {
    return this.x.map((x, i) => locate(plot, x, this.y[i]));
  }

  // The curve as SVG, cut off at the plot's edges.
  trace(plot, opacity = 1) {
    let [path, lifted] = ["", true];
    for (const point of this.points(plot)) {
      const finite = point.every(Number.isFinite);
      if (finite) {
        const at = point.map((value) => clamp(value, -1e5, 1e5).toFixed(2)).join(" ");
        path += this.dots ? `M${at}h0` : `${lifted ? "M" : "L"}${at}`;
      }
      lifted = !finite;
    }
    const [x, y, width, height] = plot.box;
    return `<svg x="${x}" y="${y}" width="${width}" height="${height}" overflow="hidden"
      viewBox="${plot.box.join(" ")}"><path d="${path}" fill="none" stroke="${this.colour}"
      stroke-width="${this.dots ? 7 : this.width}" stroke-linecap="round" opacity="${opacity}"/></svg>`;
  }

  // The indices of the samples that lie inside the plot.
  visible(plot) {
    const [left, top, width, height] = plot.box;
    const inside = ([x, y]) =>
      x > left - 1 && x < left + width + 1 && y > top - 1 && y < top + height + 1;
    return this.points(plot).flatMap((point, i) => (inside(point) ? [i] : []));
  }

  // How far the drawn line is from a point, and which sample is nearest there. A reading is
  // always a computed value, never an interpolated one.
  nearest(plot, [x, y]) {
    const points = this.points(plot);
    let best = { distance: Infinity };
    for (const index of this.visible(plot)) {
      const [x0, y0] = points[index];
      for (const [x1, y1] of this.dots
        ? [[x0, y0]]
        : points.slice(Math.max(index - 1, 0), index + 2)) {
        const [dx, dy] = [x1 - x0, y1 - y0];
        const along = clamp(((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy) || 0, 0, 0.5);
        const distance = Math.hypot(x - x0 - along * dx, y - y0 - along * dy);
        if (distance < best.distance) best = { distance, index };
      }
    }
    return best;
  }

  // The first coordinate as the ticks give it: an angle from 0 to 360°, or to 180° and back.
  abscissa(plot, index) {
    const x = this.x[index];
    if (!plot.polar) return x;
    const angle = Number((((x % 360) + 360) % 360).toFixed(4));
    return plot.folded ? Math.min(angle, 360 - angle) : angle;
  }

  table(plot) {
    const name = this.name ? `${this.name}: ${plot.names[1]}` : plot.names[1];
    const cut = plot.polar && this.y.includes(plot.polar[2]) ? `, cut off at ${plot.polar[2]}` : "";
    return [
      [plot.names[0], this.x],
      [name + cut, this.y],
    ];
  }

  reading(plot, index) {
    // A pattern is cut off at the centre of its plot, and is weaker there than it is drawn.
    const relation = plot.polar && this.y[index] <= plot.polar[2] ? "≤" : "=";
    const x = quantity(plot.names[0], this.abscissa(plot, index));
    const y = quantity(plot.names[1], this.y[index], relation);
    return `${this.name ? `${this.name}: ` : ""}${x}, ${y}`;
  }
}
