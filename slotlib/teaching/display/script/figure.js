// A picture with its controls, buttons and words.
import { make } from "./basics.js";
import { Picture } from "./picture.js";
import { FORMATS, save } from "./saving.js";

const PERIOD_MS = 2000; // of a wave
const STEP_MS = 80; // of a slider that plays
const PATIENCE_MS = 1500;
const RUN_AGAIN = "Run this cell again to move the sliders.";

class Control {
  constructor(about, onInput) {
    Object.assign(this, about);
    if (this.kind === "menu") {
      this.input = make("select", {}, ...this.stops.map((text, i) => new Option(text, i)));
    } else {
      this.input = make("input", { type: "range", min: 0, max: this.stops.length - 1, step: 1 });
    }
    this.input.ariaLabel = this.label;
    this.input.oninput = () => onInput(this);
    // JupyterLab would take the keys for itself.
    this.input.onkeydown = (event) =>
      /^(Arrow|Home|End)/.test(event.key) && event.stopPropagation();
    this.value = make("span", { className: "slotlib-value", hidden: this.kind === "menu" });
    // Room for the longest value, so that no slider shifts under the hand.
    this.value.style.minWidth = `${Math.max(...this.stops.map((_, i) => this.text(i).length))}ch`;
    const caption = make("span", {}, make("span", { textContent: this.label }), " ", this.value);
    this.element = make("label", {}, caption, this.input);
    this.place = this.start;
  }

  get place() {
    return Number(this.input.value);
  }

  set place(place) {
    this.input.value = place;
  }

  text(place) {
    const unit = this.unit === "degrees" ? "°" : this.unit && ` ${this.unit}`;
    return this.stops[place] + unit;
  }

  // A value is written when its picture arrives, so that it never stands beside another's.
  write(place) {
    this.value.textContent = this.input.ariaValueText = this.text(place);
  }
}

function button(textContent, onclick, title = "") {
  return make("button", { type: "button", textContent, onclick, title });
}

export class Figure {
  // `fetchFrame` takes the places of the controls' stops, as "3,0", and adds that frame to the scene.
  constructor(scene, fetchFrame) {
    Object.assign(this, { scene, fetchFrame });
    this.picture = new Picture(scene.alt, scene.layers);
    this.controls = scene.controls.map((about) => new Control(about, (moved) => this.move(moved)));
    this.clock = this.controls.find((control) => control.kind === "clock");
    this.player = this.controls.find((control) => control.kind === "player");
    this.element = make("div", { className: "slotlib-figure" });
    this.element.classList.toggle("slotlib-panel", this.controls.length > 0);
    this.arrange();
    this.element.onpointerenter = () => this.wake();
    this.element.addEventListener("focusin", () => this.wake());
    this.watcher = new IntersectionObserver((entries) => {
      this.inSight = entries.at(-1).isIntersecting;
      this.play(this.playing);
    });
  }

  arrange() {
    const part = (tag, name, properties, ...children) =>
      make(tag, { className: `slotlib-${name}`, ...properties }, ...children);
    this.notice = part("p", "notice", { role: "alert" });
    this.titles = part("p", "titles", { ariaLive: "polite" });
    this.before = part("p", "before");
    this.call = part("pre", "call", { hidden: true });
    this.playButton = button("Play", () => this.play(!this.playing));
    this.pinButton = button("Pin", () => this.pin(!this.pinNotes), "Keep these curves, to compare");
    const showCall = button("Show the slotlib call", () => {
      this.call.hidden = !this.call.hidden;
      showCall.ariaPressed = !this.call.hidden;
    });
    showCall.className = "slotlib-show-call";
    const forPanels = [this.pinButton, button("Reset", () => this.reset()), showCall];
    const saves = Object.keys(FORMATS).map((format) => {
      const notes = () => [
        ...this.notes(),
        ...(this.pinNotes ?? []).map((note) => `before: ${note}`),
      ];
      const saveIt = () => save(format, this.scene.name, this.picture, notes());
      return button(format, saveIt, `Save the ${format === "CSV" ? "numbers" : "picture"}`);
    });
    const terms = this.scene.glossary.map(([term, meaning]) =>
      make("span", {}, make("b", { textContent: term }), `: ${meaning}`),
    );
    const buttons = [this.playButton, ...(this.controls.length ? forPanels : [])];
    this.element.append(
      part("div", "controls", {}, ...this.controls.map((control) => control.element)),
      part("div", "view", {}, this.picture.element, this.notice),
      this.titles,
      part(
        "div",
        "buttons",
        {},
        ...buttons,
        this.before,
        part("span", "save", {}, "Save", ...saves),
      ),
      this.call,
      part("div", "glossary", {}, ...terms),
    );
  }

  async start() {
    await this.update();
    this.playButton.hidden = !this.picture.moves && !this.player;
    this.clock?.write(0);
    this.play(this.picture.moves && !matchMedia("(prefers-reduced-motion: reduce)").matches);
    this.watcher.observe(this.picture.element);
  }

  stop() {
    this.play(false);
    this.watcher.disconnect();
  }

  // The clock needs no new frame, so it counts as at its first stop.
  wanted() {
    return this.controls.map((control) => (control === this.clock ? 0 : control.place));
  }

  move(control) {
    if (control === this.clock || control === this.player) this.play(false);
    if (control === this.clock) return this.setPhase((360 * control.place) / control.stops.length);
    this.heading = {
      control,
      sign: Math.sign(control.place - this.shown[this.controls.indexOf(control)]),
    };
    return this.update();
  }

  async update() {
    const places = this.wanted();
    if (this.scene.frames[places]) await this.show(places);
    this.fetchMore();
  }

  async show(places) {
    const frame = this.scene.frames[places];
    if (!frame.error && !(await this.picture.show(frame))) return;
    Object.assign(this, { frame, shown: places });
    this.controls.forEach((control, i) => control === this.clock || control.write(places[i]));
    this.titles.textContent = frame.titles.join(". ");
    this.call.textContent = frame.call;
    this.writeBefore();
    this.element.classList.toggle("slotlib-failed", Boolean(frame.error));
    this.notice.textContent = frame.error && `No picture for this setting: ${frame.error}`;
  }

  // Where the reader is likely to go next: on along the last slider, back, or along another.
  *likely() {
    const { control = this.focused(), sign = 1 } = this.heading ?? {};
    const steps = [1, -1, 2, 3, -2].map((step) => [control, step * (sign || 1)]);
    steps.push(...this.controls.flatMap((other) => [1, -1].map((step) => [other, step])));
    for (const [moved, step] of steps) {
      if (moved === this.clock || moved?.stops[moved.place + step] === undefined) continue;
      yield this.wanted().map((place, i) => (this.controls[i] === moved ? place + step : place));
    }
  }

  focused() {
    return this.controls.find((control) => control.input === document.activeElement);
  }

  // Frames are drawn ahead only once the reader has come near, so that Run All is not held up.
  wake() {
    this.awake = true;
    if (this.heading?.control !== this.focused()) this.heading = null;
    this.fetchMore();
  }

  // One request at a time, and always for the newest setting, so that stale ones cannot pile up.
  async fetchMore() {
    if (this.fetching || !this.fetchFrame) return;
    const wanted = this.wanted();
    const ahead = this.awake ? this.likely() : [];
    const places = [wanted, ...ahead].find((candidate) => !this.scene.frames[candidate]);
    if (!places) return;
    this.fetching = true;
    const complain = setInterval(() => {
      if (String(this.shown) === String(this.wanted())) return;
      this.notice.textContent = `Waiting for the kernel. Was it restarted? ${RUN_AGAIN}`;
    }, PATIENCE_MS);
    const arrived = await this.fetchFrame(String(places), this.frame.layers);
    clearInterval(complain);
    this.fetching = false;
    if (!arrived) return;
    // In a drag the slider is ahead of any frame, and a late one is better than none.
    const newest = this.scene.frames[this.wanted()] ? this.wanted() : places === wanted && places;
    if (newest && String(newest) !== String(this.shown)) await this.show(newest);
    this.fetchMore();
  }

  // With no kernel, the sliders go back to what the picture shows. Waves and solids need none.
  disconnect() {
    this.fetchFrame = null;
    this.controls.forEach((control, i) => {
      if (control === this.clock) return;
      control.place = this.shown[i];
      control.input.disabled = true;
      this.notice.textContent = `The kernel has stopped or restarted. ${RUN_AGAIN}`;
    });
    this.player = null;
    this.disconnected = true;
    this.playButton.hidden = !this.picture.moves;
    this.play(this.playing && this.picture.moves);
  }

  setPhase(phase) {
    this.picture.turnTo(phase);
    if (!this.clock) return;
    const count = this.clock.stops.length;
    this.clock.place = Math.round((phase / 360) * count) % count;
    this.clock.write(this.clock.place);
  }

  play(playing) {
    this.playing = playing;
    this.playButton.textContent = playing ? "Pause" : "Play";
    cancelAnimationFrame(this.nextTick);
    let [last, stepped] = [null, 0];
    const tick = (now) => {
      const { picture, player } = this;
      if (picture.moves)
        this.setPhase((picture.phase + (360 * (now - (last ?? now))) / PERIOD_MS) % 360);
      if (player && now - stepped > STEP_MS && String(this.shown) === String(this.wanted())) {
        player.place = (player.place + 1) % player.stops.length;
        stepped = now;
        this.update();
      }
      last = now;
      this.nextTick = requestAnimationFrame(tick);
    };
    if (playing && this.inSight) this.nextTick = requestAnimationFrame(tick);
  }

  // The setting and the titles of the picture that is shown.
  notes() {
    const setting = this.controls
      .filter((control) => control !== this.clock)
      .map((control) => `${control.label} = ${control.value.textContent}`);
    return [...setting, ...this.frame.titles];
  }

  pin(pinned) {
    this.pinNotes = pinned ? this.notes() : null;
    this.picture.pin(pinned ? this.picture.snapshot() : []);
    this.pinButton.textContent = pinned ? "Unpin" : "Pin";
    this.writeBefore();
  }

  // Only what has changed since the curves were pinned.
  writeBefore() {
    const now = this.notes();
    const changed = this.pinNotes?.filter((note) => !now.includes(note)).join(" · ");
    const before = this.picture.pinned.length ? "Before (faint)" : "Before"; // a map leaves no trace
    const text = changed ? `${before}: ${changed}` : "Pinned. Now move a slider.";
    this.before.textContent = this.pinNotes ? text : "";
  }

  reset() {
    if (this.player) this.play(false);
    this.pin(false);
    this.picture.resetViews();
    this.setPhase(0);
    if (this.disconnected) return;
    for (const control of this.controls) control.place = control.start;
    this.update();
  }
}
