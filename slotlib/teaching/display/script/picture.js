// The stack of layers, cut into panes that a phone can stack, and the reading at the pointer.
import { ARROWS, SVG, claim, clamp, locate, make } from "./basics.js";
import { Curve } from "./curves.js";
import { ColourMap } from "./maps.js";
import { Solid } from "./solids.js";

const NEAR = 25; // points from a curve, within which pointing reads it
const FAINT = 0.3;
const COPY = Math.random().toString(36).slice(2, 8); // each widget has its own copy of the script
let scopes = 0;

// Matplotlib's ids repeat from layer to layer, and a page must not have any twice.
export function scoped(markup) {
  return markup.replace(/ id="|href="#|url\(#/g, `$&slotlib${(scopes += 1)}-${COPY}-`);
}

class Pane {
  constructor(left, right, whole, height) {
    Object.assign(this, { left, width: right - left, height });
    this.element = make("div", { className: "slotlib-pane" });
    this.element.style.setProperty("--share", this.width / whole);
    this.element.style.aspectRatio = `${this.width} / ${height}`;
  }

  sheet(markup) {
    const sheet = document.createElementNS(SVG, "svg");
    sheet.setAttribute("viewBox", `${this.left} 0 ${this.width} ${this.height}`);
    sheet.setAttribute("aria-hidden", "true");
    sheet.innerHTML = scoped(markup);
    return sheet;
  }

  place(element, [x, y, width, height]) {
    const across = (length) => `${(100 * length) / this.width}%`;
    const down = (length) => `${(100 * length) / this.height}%`;
    Object.assign(element.style, { left: across(x - this.left), top: down(y) });
    Object.assign(element.style, { width: across(width), height: down(height) });
  }

  pointOf(event) {
    const { left, top, width } = this.element.getBoundingClientRect();
    const scale = this.width / width;
    return [this.left + scale * (event.clientX - left), scale * (event.clientY - top)];
  }
}

export class Picture {
  constructor(alt, layers) {
    Object.assign(this, { layers, items: [], pinned: [], views: new Map(), phase: 0, turns: 0 });
    this.element = make("div", { className: "slotlib-picture", tabIndex: 0 });
    Object.assign(this.element, { role: "figure", ariaLabel: alt });
    this.tip = make("div", { className: "slotlib-reading", role: "status" });
    this.dot = make("div", { className: "slotlib-dot" });
    this.element.onkeydown = (event) => this.walk(event);
    this.element.onblur = () => this.read(null);
  }

  // Make what a layer needs. Nothing on the page changes yet.
  async load(name) {
    const layer = this.layers[name];
    const item = { name, layer, axes: layer.axes, curve: layer.curve && new Curve(layer) };
    if (layer.map) item.raster = item.map = await ColourMap.load(layer.map);
    if (layer.solid) {
      if (!this.views.has(layer.axes)) this.views.set(layer.axes, [...layer.solid.view]);
      item.raster = item.solid = await Solid.load(layer.solid, this.views.get(layer.axes));
    }
    return item;
  }

  // Resolves to false if a later frame has overtaken this one.
  async show(frame) {
    const turn = (this.turns += 1);
    const background = this.layers[frame.layers[0]];
    const kept = background === this.background ? this.items : [];
    const items = await Promise.all(
      frame.layers.slice(1).map((name) => kept.find((it) => it.name === name) ?? this.load(name)),
    );
    if (turn !== this.turns) return false;
    if (background !== this.background) this.setBackground(background);
    for (const item of this.items) if (!items.includes(item)) item.element.remove();
    this.items = items;
    items.forEach((item, depth) => {
      if (!item.element) this.mount(item);
      item.element.style.zIndex = 2 * depth + (item.raster ? 0 : 3); // pinned curves go between
    });
    this.read(null);
    return true;
  }

  setBackground(background) {
    const { edges, height, plots, svg } = background;
    Object.assign(this, { background, plots });
    this.panes = edges.slice(1).map((right, i) => new Pane(edges[i], right, edges.at(-1), height));
    for (const pane of this.panes) {
      pane.element.append(pane.sheet(svg));
      pane.element.onpointermove = pane.element.onpointerdown = (event) =>
        this.point(pane.pointOf(event));
      pane.element.onpointerleave = (event) => event.pointerType === "mouse" && this.read(null);
    }
    this.element.style.setProperty("--ratio", edges.at(-1) / height);
    this.element.replaceChildren(...this.panes.map((pane) => pane.element), this.tip);
    this.pin(this.pinned.map((item) => item.curve));
  }

  paneOf(axes) {
    const [left, , width] = this.plots[axes].box;
    return this.panes.findLast((pane) => pane.left <= left + width / 2);
  }

  mount(item) {
    const [pane, plot] = [this.paneOf(item.axes), this.plots[item.axes]];
    item.element = item.raster?.element ?? pane.sheet(item.layer.svg ?? "");
    if (item.raster) pane.place(item.element, plot.box);
    item.map?.fit(plot);
    pane.element.append(item.element);
    this.turnItem(item);
  }

  get moves() {
    return this.items.some((item) => item.map?.moves || item.curve?.phasor);
  }

  turnItem({ map, curve, element, axes }) {
    map?.turnTo(this.phase);
    if (!curve?.phasor) return;
    curve.turnTo(this.phase);
    element.innerHTML = curve.trace(this.plots[axes]);
  }

  turnTo(phase) {
    this.phase = phase;
    for (const item of this.items) this.turnItem(item);
    if (this.cursor) this.read(this.cursor);
  }

  resetViews() {
    for (const { solid } of this.items.filter((item) => item.solid)) {
      Object.assign(solid.view, solid.solid.view);
      solid.redraw();
    }
  }

  // The curves of the plots that have names for their numbers.
  curves(items = this.items) {
    return items.flatMap(({ curve, axes }) => (curve && this.plots[axes].names ? [curve] : []));
  }

  // Copies of the present curves, which later frames and phases leave alone.
  snapshot() {
    return this.items
      .filter((item) => item.curve)
      .map(({ layer, curve }) => {
        const name = curve.name ? `${curve.name}, before` : "before";
        return Object.assign(new Curve(layer), { name, y: curve.y });
      });
  }

  pin(curves) {
    for (const { element } of this.pinned) element.remove();
    this.pinned = curves.map((curve) => {
      const pane = this.paneOf(curve.axes);
      const element = pane.sheet(curve.trace(this.plots[curve.axes], FAINT));
      element.classList.add("slotlib-pinned");
      pane.element.append(element);
      return { curve, element, axes: curve.axes };
    });
  }

  point(point) {
    let best = { distance: NEAR };
    for (const curve of this.curves([...this.items, ...this.pinned])) {
      const found = curve.nearest(this.plots[curve.axes], point);
      if (found.distance < best.distance) best = { ...found, curve };
    }
    this.read(best.curve ? best : null);
  }

  // Left and right go along a curve, faster with Shift; up and down go to another.
  walk(event) {
    const inView = (curve) => curve.visible(this.plots[curve.axes]);
    const curves = this.curves([...this.items, ...this.pinned]).filter((c) => inView(c).length);
    if (!ARROWS[event.key] || !curves.length) return;
    claim(event);
    const [along, across] = this.cursor ? ARROWS[event.key] : [0, 0];
    const curve = curves.at(
      (Math.max(curves.indexOf(this.cursor?.curve), 0) + across) % curves.length,
    );
    const indices = inView(curve);
    const now = indices.indexOf(this.cursor?.index);
    const place = (now < 0 ? indices.length >> 1 : now) + along * (event.shiftKey ? 10 : 1);
    this.read({ curve, index: indices[clamp(place, 0, indices.length - 1)] });
  }

  read(cursor) {
    this.cursor = cursor;
    this.tip.textContent = "";
    this.dot.remove();
    if (!cursor) return;
    const { curve, index } = cursor;
    const [pane, plot] = [this.paneOf(curve.axes), this.plots[curve.axes]];
    pane.place(this.dot, [...locate(plot, curve.x[index], curve.y[index]), 0, 0]);
    this.dot.style.color = curve.colour;
    pane.element.append(this.dot);
    this.tip.textContent = curve.reading(plot, index);
    const [x, y] = [
      pane.element.offsetLeft + this.dot.offsetLeft,
      pane.element.offsetTop + this.dot.offsetTop,
    ];
    this.tip.style.left = "0"; // to measure it at its full width
    const [width, height] = [this.tip.offsetWidth, this.tip.offsetHeight];
    this.tip.style.left = `${clamp(x - width / 2, 0, this.element.clientWidth - width)}px`;
    this.tip.style.top = `${y > 2 * height ? y - height - 14 : y + 14}px`;
  }
}
