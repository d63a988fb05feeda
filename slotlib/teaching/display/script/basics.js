// What every other module uses: elements, packed data, and the map from data to the picture.

export const RADIANS = Math.PI / 180;
export const SVG = "http://www.w3.org/2000/svg";

export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

async function inflate(packed) {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const inflater = new DecompressionStream("deflate");
  return new Response(new Response(bytes).body.pipeThrough(inflater)).arrayBuffer();
}

export async function unpack(packed) {
  return JSON.parse(new TextDecoder().decode(await inflate(packed)));
}

export async function unpackBytes(packed) {
  const bytes = new Int8Array(await inflate(packed));
  for (let i = 1; i < bytes.length; i++) bytes[i] += bytes[i - 1];
  return bytes;
}

export function unpackNumbers(differences) {
  const bits = Int32Array.from(differences);
  for (let pass = 0; pass < 2; pass++) {
    for (let i = 1; i < bits.length; i++) bits[i] += bits[i - 1];
  }
  return Array.from(new Float32Array(bits.buffer));
}

// Where a plot's point lies in the picture, in points from its top left corner.
export function locate(plot, x, y) {
  let [u, v] = [plot.log[0] ? Math.log10(x) : x, plot.log[1] ? Math.log10(y) : y];
  if (plot.polar) {
    const [offset, direction, origin] = plot.polar;
    const angle = offset + direction * x * RADIANS;
    [u, v] = [(y - origin) * Math.cos(angle), (y - origin) * Math.sin(angle)];
  }
  const [a, b, c, d, e, f] = plot.matrix;
  return [a * u + c * v + e, b * u + d * v + f];
}

// A phasor's real part after it has turned by `phase` degrees is cos * real - sin * imaginary.
export function rotation(phase) {
  return [Math.cos(phase * RADIANS), Math.sin(phase * RADIANS)];
}

// For a key that we act on, so that the notebook or the page does not act on it too.
export function claim(event) {
  event.preventDefault();
  event.stopPropagation();
}

export const ARROWS = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
