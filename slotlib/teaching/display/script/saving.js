// The picture as an SVG or a PNG file, and its numbers as a CSV file.
import { SVG, make } from "./basics.js";
import { scoped } from "./picture.js";

const PNG_PIXELS_PER_POINT = 4;

function embedded(raster, plot) {
  const [[left, top, wide, tall], [x, y, width, height]] = [plot.box, raster.box(plot)];
  return `<svg x="${left}" y="${top}" width="${wide}" height="${tall}" viewBox="${plot.box.join(" ")}">
    <image width="1" height="1" preserveAspectRatio="none" xlink:href="${raster.canvas.toDataURL()}"
      style="image-rendering: ${raster.canvas.style.imageRendering || "auto"}"
      transform="matrix(${width} 0 0 ${height} ${x} ${y})"/></svg>`;
}

function asSvg(picture, notes) {
  const { edges, height, plots, svg } = picture.background;
  const depth = ({ element }) => Number(getComputedStyle(element).zIndex);
  const layers = [...picture.items, ...picture.pinned]
    .sort((one, other) => depth(one) - depth(other))
    .map(({ raster, element, axes }) =>
      raster ? embedded(raster, plots[axes]) : element.innerHTML,
    );
  const description = make("p", { textContent: [picture.element.ariaLabel, ...notes].join("\n") });
  const width = edges.at(-1);
  const text = `<svg xmlns="${SVG}" xmlns:xlink="http://www.w3.org/1999/xlink" width="${width}pt"
    height="${height}pt" viewBox="0 0 ${width} ${height}" stroke-linejoin="round">
    <desc>${description.innerHTML.replaceAll("&nbsp;", " ")}</desc>
    <rect width="100%" height="100%" fill="white"/>${scoped(svg)}${layers.join("")}</svg>`;
  return new Blob([text], { type: "image/svg+xml" });
}

async function asPng(picture, notes) {
  const image = make("img", { src: URL.createObjectURL(asSvg(picture, notes)) });
  await image.decode();
  const { edges, height } = picture.background;
  const canvas = make("canvas");
  canvas.width = PNG_PIXELS_PER_POINT * edges.at(-1);
  canvas.height = PNG_PIXELS_PER_POINT * height;
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return new Promise((resolve) => canvas.toBlob(resolve));
}

function cell(value) {
  if (typeof value === "number") return Number.isFinite(value) ? Number(value.toPrecision(6)) : "";
  const text = value.replace(/^[=+\-@]/, "'$&"); // or a spreadsheet would take it for a formula
  return `"${text.replaceAll('"', '""')}"`;
}

// Side by side: the columns of each curve, map and solid, and last the setting and the titles.
function asCsv(picture, notes) {
  const { items, pinned, plots } = picture;
  const columns = [
    ...picture.curves([...items, ...pinned]).flatMap((curve) => curve.table(plots[curve.axes])),
    ...items.flatMap(({ raster, axes }) => raster?.table(plots[axes]) ?? []),
    ["setting", notes],
  ];
  const rows = [columns.map(([heading]) => cell(heading))];
  const length = Math.max(...columns.map(([, values]) => values.length));
  for (let i = 0; i < length; i++) rows.push(columns.map(([, values]) => cell(values[i] ?? NaN)));
  // The mark at the start tells Excel that the Greek is UTF-8.
  return new Blob(["\uFEFF", rows.join("\r\n"), "\r\n"], { type: "text/csv" });
}

export const FORMATS = { SVG: asSvg, PNG: asPng, CSV: asCsv };

export async function save(format, name, picture, notes) {
  const href = URL.createObjectURL(await FORMATS[format](picture, notes));
  make("a", { href, download: `${name}.${format.toLowerCase()}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
