// Where frames come from: a notebook's kernel, or the page itself.
import { unpack } from "./basics.js";
import { Figure } from "./figure.js";

const MOST_KEPT_FRAMES = 600;

function forgetOldFrames(scene, figure) {
  const old = Object.keys(scene.frames).slice(0, -MOST_KEPT_FRAMES / 2);
  for (const places of old) if (places !== String(figure.shown)) delete scene.frames[places];
  const used = new Set(Object.values(scene.frames).flatMap((frame) => frame.layers));
  for (const item of figure.picture.items) used.add(item.name);
  for (const name in scene.layers) if (!used.has(name)) delete scene.layers[name];
}

// anywidget's `render`.
export async function showWidget({ model, el }) {
  const scene = await unpack(model.get("scene"));
  let awaited = null;
  const fetchFrame = (places, have) =>
    new Promise((resolve) => {
      if (Object.keys(scene.frames).length > MOST_KEPT_FRAMES) forgetOldFrames(scene, figure);
      awaited = { id: Math.random(), places, resolve }; // other views hear the answer too
      model.send({ id: awaited.id, places, have });
    });
  const figure = new Figure(scene, fetchFrame);
  model.on("msg:custom", ({ id, frame, layers }) => {
    if (id !== awaited?.id) return;
    for (const name in layers) scene.layers[name] ??= layers[name];
    scene.frames[awaited.places] = frame;
    awaited.resolve(true);
  });
  await figure.start();
  el.append(figure.element);
  // ipywidgets gives this class to the view of a widget whose kernel is gone.
  const check = () => {
    if (!el.closest(".jupyter-widgets-disconnected")) return;
    awaited?.resolve(false);
    figure.disconnect();
  };
  model.on("comm_live_update", () => setTimeout(check));
  check();
  return () => figure.stop();
}

export function showStored() {
  const showAll = async () => {
    for (const data of document.querySelectorAll("script[type='application/x-slotlib-scene']")) {
      const figure = new Figure(await unpack(data.textContent));
      await figure.start();
      data.replaceWith(figure.element);
    }
  };
  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", showAll);
  else showAll();
}
