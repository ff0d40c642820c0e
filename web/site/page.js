// The page around the stepper: its URL, its files, its buttons and its messages.
//
// The stepper runs in a worker. A *wish* is a request to it, such as a key press. Each reply has a *checkpoint*, the
// stepper's state as a string. The page keeps that as its *address*, the part of the URL after the `#`.

import { listen, showKeyboard } from "./input.js";
import { draw, size } from "./screen.js";
import { Stepper } from "./stepper.js";

/** After this many milliseconds of work, the page says that the stepper is busy, and Esc stops the work. */
const QUICK_WORK = 250;
/** The stepper refuses a file of this many bytes, so the page reads no more than this of any file. */
const TOO_MANY_BYTES = 2 * 1024 * 1024 + 1;
/** The key under which `localStorage` keeps the student's progress in the course. */
const PROGRESS = "cutstep progress";

const byId = (id) => document.getElementById(id);
const problem = byId("problem");
const busy = byId("busy");

let stepper;
/** The timer for the next automatic step, or for the next screen of a replay. */
let beat;
let addressRetry;
/** Whether the user has done anything since opening the address. Until they have, the address is not rewritten. */
let hasActed = false;

function complain(text) {
  problem.querySelector("p").textContent = text;
  problem.hidden = false;
}

/**
 * Calls `use` with `localStorage`, or returns null if the browser forbids storage. Progress then ends with the page.
 */
function withStorage(use) {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}

function setAddress(address) {
  clearTimeout(addressRetry);
  try {
    history.replaceState(null, "", `#${address}`);
  } catch {
    // Browsers limit how often the URL may change. If this change was refused, the code below tries again later.
  }
  if (location.hash !== `#${address}`) {
    addressRetry = setTimeout(setAddress, 1000, address);
  }
}

function download({ name, bytes }) {
  const link = document.createElement("a");
  const type = "application/octet-stream";
  link.href = URL.createObjectURL(new Blob([new Uint8Array(bytes)], { type }));
  link.download = name;
  link.click();
  setTimeout(URL.revokeObjectURL, 60_000, link.href);
}

async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    complain(`The browser did not let this be copied, so select it: ${text}`);
    return false;
  }
}

function showButtons(buttons) {
  const keys = byId("keys");
  if (keys.dataset.shown === JSON.stringify(buttons)) {
    return;
  }
  keys.dataset.shown = JSON.stringify(buttons);
  const buttonOf = ({ key, name, label }) => {
    const button = document.createElement("button");
    const meaning = document.createElement("small");
    meaning.textContent = label;
    button.append(name, meaning);
    button.addEventListener("click", () => act({ Event: { Key: key } }));
    return button;
  };
  keys.replaceChildren(...buttons.map(buttonOf));
}

function show(reply) {
  draw(reply.screen);
  showButtons(reply.buttons);
  showWork();
  if (hasActed && reply.is_address) {
    setAddress(reply.checkpoint);
  } else if (hasActed) {
    complain(
      "This session is too large for an address, so a reload would lose it. To download it, type :record NAME and then :record.",
    );
  }
  clearTimeout(beat);
  if (reply.beat !== null && stepper.isIdle) {
    beat = setTimeout(act, reply.beat, { Event: "Beat" });
  }
  if (reply.problem) {
    complain(reply.problem);
  }
  if (reply.download) {
    download(reply.download);
  }
  if (reply.clipboard) {
    copy(reply.clipboard);
  }
  if (reply.progress) {
    const text = JSON.stringify(reply.progress);
    withStorage((storage) => storage.setItem(PROGRESS, text));
  }
}

function showWork() {
  const time = stepper.isIdle ? 0 : performance.now() - stepper.busySince;
  document.body.ariaBusy = !stepper.isIdle;
  busy.hidden = time < QUICK_WORK;
  busy.textContent = `working · ${(time / 1000).toFixed(1)} s · Esc or a tap here stops it`;
}

function act(wish) {
  if (wish.Event?.Key === "Esc" && !busy.hidden) {
    stepper.stop();
  } else {
    hasActed = true;
    problem.hidden = true;
    stepper.send(wish);
  }
  showWork();
}

async function openFiles(files) {
  const read = async (file) => {
    const bytes = await file.slice(0, TOO_MANY_BYTES).arrayBuffer();
    return { name: file.name, bytes: [...new Uint8Array(bytes)] };
  };
  try {
    act({ Files: await Promise.all([...files].map(read)) });
  } catch (error) {
    complain(`That cannot be read: ${error.message}`);
  }
}

function openAddress() {
  hasActed = false;
  problem.hidden = true;
  clearTimeout(addressRetry);
  clearTimeout(beat);
  stepper.open(location.hash.slice(1));
  showWork();
}

async function share({ target }) {
  if (await copy(location.href)) {
    target.textContent = "Copied";
    setTimeout(() => target.replaceChildren("Copy the address"), 1500);
  }
}

function connectControls() {
  const picker = byId("picker");
  picker.addEventListener("change", async () => {
    await openFiles(picker.files);
    picker.value = "";
  });
  byId("open").addEventListener("click", () => picker.click());
  byId("share").addEventListener("click", share);
  byId("keyboard").addEventListener("click", showKeyboard);
  busy.addEventListener("click", () => stepper.stop());
  problem.querySelector("button").addEventListener("click", () => {
    problem.hidden = true;
  });
  // A button that took the focus would close a phone's keyboard.
  byId("keys").addEventListener("mousedown", (event) => event.preventDefault());
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    event.preventDefault();
    openFiles(event.dataTransfer.files);
  });
  addEventListener("hashchange", openAddress);
}

async function start() {
  const [module] = await Promise.all([
    fetch("cutstep.wasm")
      .then((response) => response.arrayBuffer())
      .then(WebAssembly.compile),
    document.fonts.load('1em "Cutstep Mono"'),
    document.fonts.load('bold 1em "Cutstep Mono"'),
  ]);
  const progress = () => withStorage((storage) => storage.getItem(PROGRESS));
  stepper = new Stepper(module, { size, progress, show, complain });
  openAddress();
  connectControls();
  listen((event) => act({ Event: event }));
  setInterval(showWork, 100);
  const resize = () => {
    stepper.send({ Event: "Resize" });
    showWork();
  };
  new ResizeObserver(resize).observe(document.querySelector("main"));
}

start().catch((error) => complain(`cutstep did not load: ${error.message}`));
