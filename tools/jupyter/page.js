// The bar at the foot of each notebook in the browser site. It says what Python is doing. Its
// "Run all" waits for Python, replaces one result at a time, and leaves the page where it is.

const MESSAGES = {
  loading: "Python is loading. You can read on.",
  waiting: "Python is loading, and will then run all cells. You can read on.",
  stuck: "Python has still not loaded. Reload the page, or try another network.",
  fresh: "Python is ready, but has run nothing since it started. Press Run all.",
  running: "Running the cells. If one never ends, reload the page; your text is kept.",
  stopped: "A cell stopped with an error. Mend it, and press Run all again.",
  twice: "This notebook is open in another tab. Nothing is saved here until you close that one.",
  done: "All cells have run. Shift+Enter runs one cell; if it never ends, reload the page.",
};
const PATIENCE = 5 * 60 * 1000; // in ms; a whole class may be loading Python over one network
const WIDGET = "application/vnd.jupyter.widget-view+json";

// A forced reload bypasses the service worker, through which Python reads its files.
const worker = await navigator.serviceWorker?.getRegistration();
const reloaded = performance.getEntriesByType("navigation")[0]?.type === "reload";
const forced = reloaded && worker?.active && !navigator.serviceWorker.controller;
if (forced && !sessionStorage.getItem("forced")) location.reload();
sessionStorage.setItem("forced", forced ? "yes" : ""); // so that this can never loop

while (!window.jupyterapp?.shell.currentWidget?.sessionContext) {
  await new Promise((resolve) => setTimeout(resolve, 100));
}
const app = window.jupyterapp;
const panel = app.shell.currentWidget;
const session = panel.sessionContext;
const codeCells = () => panel.content.widgets.filter((cell) => cell.model.type === "code");

// JupyterLite parses each write to a JSON file, and never answers Python if that fails. It always
// fails when a rerun empties the file to write it anew. So Python gets such files as plain text.
const contents = app.serviceManager.contents;
const get = contents.get.bind(contents);
contents.get = async (...request) => {
  const file = await get(...request);
  if (file.type === "notebook" || file.type === "directory" || file.format !== "json") return file;
  return { ...file, format: "text", content: file.content ? JSON.stringify(file.content) : "" };
};

const bar = document.createElement("div");
bar.id = "run-bar";
bar.innerHTML = `<button>Run all</button><span role="status"></span>
  <a href="../index.html" target="_blank">Start</a>
  <a href="../tree/index.html" target="_blank">Files</a>`;

function show(state) {
  if (bar.dataset.state === "twice") return;
  bar.dataset.state = state;
  bar.querySelector("span").textContent = MESSAGES[state];
}

// Sliders live in Python, so those of an earlier start can never be drawn.
function dropDeadSliders() {
  for (const { model } of codeCells()) {
    if (model.outputs.toJSON().some((output) => output.data?.[WIDGET])) {
      model.outputs.clear();
      const text = "Press Run all to get these sliders back.";
      model.outputs.add({ output_type: "stream", name: "stdout", text });
    }
  }
}

async function loadPython() {
  show("loading");
  const timer = setTimeout(() => show("stuck"), PATIENCE);
  await panel.context.ready;
  dropDeadSliders();
  await session.ready;
  await session.session.kernel.requestExecute({ code: "", silent: true }).done;
  clearTimeout(timer);
  if (bar.dataset.state !== "waiting") show("fresh");
}

async function runAll() {
  if (["waiting", "running", "stuck", "twice"].includes(bar.dataset.state)) return;
  show("waiting");
  await python;
  show("running");
  for (const cell of [...panel.content.widgets]) {
    if (cell.isDisposed) continue;
    if (cell.model.type === "markdown") cell.rendered = true;
    if (cell.model.type !== "code") continue;
    const reply = await cell.constructor.execute(cell, session);
    if (reply && reply.content.status !== "ok") {
      // The results further down are those of an earlier run, and could be taken for new ones.
      const cells = codeCells();
      for (const later of cells.slice(cells.indexOf(cell) + 1)) later.model.outputs.clear();
      cell.outputArea.node.scrollIntoView({ block: "center" });
      return show("stopped");
    }
  }
  show("done");
}

let python = loadPython();
document.body.append(bar);
bar.querySelector("button").onclick = runAll;

// Jupyter links to a notebook's raw file, which "Copy link" and a middle click would then get.
document.addEventListener("pointerdown", ({ target }) => {
  const link = target.closest(".jp-RenderedMarkdown a");
  const path = link?.href.startsWith(location.origin) && link.href.match(/\/files\/(.*\.ipynb)/);
  if (path) link.href = `index.html?path=${path[1]}`;
});

// Two tabs that save one notebook would overwrite each other. The first holds a lock for as long
// as it is open. A second one saves nothing, and loads the saved notebook once the lock is free.
const lock = new URL(panel.context.path, location.href).href;
navigator.locks?.request(lock, { ifAvailable: true }, (held) => {
  if (held) return new Promise(() => {});
  show("twice");
  panel.context.save = async () => {};
  navigator.locks.request(lock, () => {
    panel.context.model.dirty = false;
    location.reload();
  });
});

// Jupyter's own "Run All" would wipe every result at once, and jump to the end.
const execute = app.commands.execute.bind(app.commands);
app.commands.execute = async (command, options) => {
  if (command === "notebook:run-all-cells") return runAll();
  if (command === "notebook:restart-run-all") {
    return (await execute("notebook:restart-kernel")) && runAll();
  }
  return execute(command, options);
};
const restart = session.restartKernel.bind(session);
session.restartKernel = async () => {
  await restart();
  python = loadPython();
};
