// What a lecture hall needs and jupyterlab-deck lacks: the whole screen, slides that fit it,
// their numbers, and a clicker's keys. JupyterLab loads this file as it is, with no build.
// It is not in the usual folder, static/, which browsers would cache across upgrades for a year.
(() => {
  const STYLE = new URL("deck.css", document.currentScript.src);
  // The height of the type, in per cent of the screen's. A slide gets the first that fits.
  const SIZES = [4.8, 4.4, 4, 3.7, 3.4, 3.1, 2.8, 2.4, 2, 1.6];
  const NEXT = { direction: "down", alternate: "forward" };
  const PREVIOUS = { direction: "up", alternate: "back" };
  const STEPS = {
    PageDown: NEXT,
    ArrowRight: NEXT,
    ArrowDown: NEXT,
    " ": NEXT,
    PageUp: PREVIOUS,
    ArrowLeft: PREVIOUS,
    ArrowUp: PREVIOUS,
    "Shift  ": PREVIOUS,
  };
  const BLANK = ["b", "."]; // what a clicker's fourth button sends

  const presenting = () => document.body.dataset.jpDeckMode === "presenting";

  // The index of each slide's first cell.
  function slideStarts(notebook) {
    return notebook.widgets.flatMap((cell, index) => {
      const type = cell.model.getMetadata("slideshow")?.slide_type;
      return ["slide", "subslide"].includes(type) || (index === 0 && !type) ? [index] : [];
    });
  }

  function fit(slide) {
    const parts = [slide, ...slide.querySelectorAll(".jp-deck-mod-onscreen .jp-RenderedMarkdown")];
    const fits = () =>
      slide.scrollHeight <= slide.clientHeight &&
      parts.every((part) => part.scrollWidth <= part.clientWidth);
    for (const size of SIZES) {
      slide.style.setProperty("--slotlib-type", size);
      if (fits()) return;
    }
  }

  // Keeps the slide fitted and numbered. Returns a function that stops doing so.
  function follow(notebook) {
    const slide = notebook.viewportNode;
    const update = () => {
      const starts = slideStarts(notebook);
      const number = starts.filter((start) => start <= notebook.activeCellIndex).length;
      slide.dataset.slotlibNumber = `${number} / ${starts.length}`;
      fit(slide);
    };
    // A cell changes its size when it comes on screen, and when its formulas or picture arrive.
    const watcher = new ResizeObserver(() => requestAnimationFrame(update));
    for (const cell of notebook.widgets) watcher.observe(cell.node);
    // JupyterLab puts cells on the page only when idle, and a busy machine would show blank slides.
    const hurry = setInterval(() => {
      if (notebook.widgets.some((cell) => cell.isPlaceholder())) notebook.update();
      else clearInterval(hurry);
    }, 20);
    return () => {
      watcher.disconnect();
      clearInterval(hurry);
    };
  }

  // Run All leaves the last cell selected, and nobody means to begin a talk there.
  function begin(notebook) {
    const starts = slideStarts(notebook);
    const selected = notebook.activeCellIndex;
    const within = starts.findLast((start) => start <= selected);
    const atEnd = selected === notebook.widgets.length - 1;
    notebook.activeCellIndex = (atEnd ? starts[0] : (within ?? starts[0])) ?? selected;
  }

  function onKey(event, commands) {
    if (!presenting() || event.ctrlKey || event.altKey || event.metaKey) return;
    if (event.target.closest("dialog")) return;
    const key = event.shiftKey ? `Shift ${event.key}` : event.key;
    const typing = event.target.matches("[contenteditable=true], [type=text], textarea");
    if (typing && !/^(Page|Escape)/.test(key)) return;
    // A slider or a solid takes the arrows with Shift. To the notebook they would select cells.
    if (/^Shift Arrow/.test(key) && event.target.closest(".jp-OutputArea")) return;
    // Any other letter would be a command to the notebook, such as x to cut the slide out.
    if (!(key in STEPS) && !/^(Escape|(Shift )?(.|Arrow.*))$/.test(key)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    const blank = document.body.classList.contains("slotlib-blank");
    document.body.classList.toggle("slotlib-blank", !blank && BLANK.includes(key));
    if (key === "Escape") commands.execute("deck:stop");
    else if (key in STEPS && !blank) commands.execute("deck:go", STEPS[key]);
  }

  function activate({ commands, shell }) {
    const link = document.createElement("link");
    document.head.append(Object.assign(link, { rel: "stylesheet", href: STYLE }));
    // On the way down from the window, so before any slider or shortcut.
    window.addEventListener("keydown", (event) => onKey(event, commands), true);
    // In full screen the browser keeps Escape for itself.
    document.addEventListener("fullscreenchange", () => {
      if (presenting() && !document.fullscreenElement) commands.execute("deck:stop");
    });

    let unfollow;
    const attend = () => {
      unfollow?.();
      const notebook = shell.currentWidget?.content;
      if (!presenting() || !notebook?.activeCell) return;
      begin(notebook);
      unfollow = follow(notebook);
    };
    shell.currentChanged?.connect(attend); // a link leads to another lesson's deck
    new MutationObserver(() => {
      attend();
      document.body.classList.remove("slotlib-blank");
      // A browser may refuse, and the slides then fill its window.
      if (presenting()) document.documentElement.requestFullscreen?.().catch(() => {});
      else if (document.fullscreenElement) document.exitFullscreen();
    }).observe(document.body, { attributeFilter: ["data-jp-deck-mode"] });
  }

  // The two functions by which JupyterLab takes a plugin from a prebuilt extension.
  const plugin = { id: "slotlib-deck:plugin", autoStart: true, activate };
  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB["slotlib-deck"] = {
    init() {},
    get: async () => () => ({ __esModule: true, default: plugin }),
  };
})();
