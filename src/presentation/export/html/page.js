// It shows one section at a time. A talk goes through them in order, and a term along the links of its redexes.
const sections = [...document.querySelectorAll("section")];
const control = (id) => document.getElementById(id);
const isTalk = control("play") !== null;
const SWIPE = 60;

// The sections that led here, the present one last. A talk needs only the present one.
let trail = [0];
let chosen = 0;
let timer = null;

const here = () => trail.at(-1);
const redexesOf = (number) => [...sections[number].querySelectorAll(".redex")];
const redexes = () => redexesOf(here());
const leadsTo = (button) => Number(button.dataset.to);

// The address has the number of a talk's moment, or the numbers of the redexes that were taken.
function address() {
  if (isTalk) return `#${here() + 1}`;
  const taken = trail
    .slice(1)
    .map((to, step) =>
      redexesOf(trail[step]).findIndex((button) => leadsTo(button) === to),
    );
  return `#${taken.map((redex) => redex + 1).join(".")}`;
}

// An address that leads nowhere is followed as far as it goes.
function trailOfAddress() {
  const numbers = location.hash.slice(1).split(".").map(Number);
  if (isTalk) return [sections[numbers[0] - 1] ? numbers[0] - 1 : 0];
  const found = [0];
  for (const number of numbers) {
    const button = redexesOf(found.at(-1))[number - 1];
    if (!button || button.disabled) break;
    found.push(leadsTo(button));
  }
  return found;
}

function isInChosen(piece) {
  const buttons = redexes();
  let redex = piece.dataset.in;
  // Two redexes at one place have the same pieces.
  const place = (number) => buttons[number].dataset.place;
  while (redex !== undefined && place(redex) !== place(chosen)) {
    redex = buttons[redex].dataset.around;
  }
  return redex !== undefined;
}

// The focus goes with the choice, so that every key takes the step that is ringed.
function choose(redex) {
  chosen = redex;
  for (const [number, button] of redexes().entries()) {
    button.classList.toggle("current", number === chosen);
  }
  for (const piece of sections[here()].querySelectorAll("[data-in]")) {
    piece.classList.toggle("current", isInChosen(piece));
  }
  const following = redexes()[chosen];
  const focused = document.activeElement;
  if (focused.matches(".redex") && focused !== following) {
    focused.blur();
    following?.focus({ preventScroll: true });
  }
  const hasNext = isTalk
    ? here() + 1 < sections.length
    : following && !following.disabled;
  control("next").disabled = !hasNext;
}

function show() {
  const before = sections.find((section) => !section.hidden);
  for (const [number, section] of sections.entries()) {
    section.hidden = number !== here();
  }
  // An image or a derivation that the reader has opened stays open from step to step.
  const opened = before.querySelectorAll("details");
  for (const [number, details] of sections[here()]
    .querySelectorAll("details")
    .entries()) {
    details.open = opened[number]?.open ?? details.open;
  }
  const chapters = [...document.querySelectorAll(".chapter")];
  const begun = chapters.findLast(({ dataset }) => dataset.to <= here());
  for (const chapter of chapters) {
    chapter.classList.toggle("current", chapter === begun);
  }
  document.querySelector("output").textContent = isTalk
    ? `${here() + 1} of ${sections.length}`
    : `step ${trail.length - 1}`;
  control("back").disabled = isTalk ? here() === 0 : trail.length === 1;
  choose(0);
}

function pause() {
  clearTimeout(timer);
  timer = null;
  if (isTalk) control("play").textContent = "Play";
}

// A talk that plays by itself leaves one entry in the browser's history, and not one for each moment.
function follow(newTrail, record = "pushState") {
  pause();
  const before = address();
  trail = newTrail;
  show();
  if (address() !== before) history[record](null, "", address());
}

function go(section, record) {
  if (!sections[section]) return pause();
  follow(isTalk ? [section] : [...trail, section], record);
}

function take(redex) {
  const button = redexes()[redex];
  if (button && !button.disabled) go(leadsTo(button));
}

function next() {
  if (isTalk) go(here() + 1);
  else take(chosen);
}

function back() {
  if (isTalk) go(here() - 1);
  else if (trail.length > 1) follow(trail.slice(0, -1));
}

function start() {
  follow([0]);
}

function playOn() {
  if (here() + 1 === sections.length) return;
  control("play").textContent = "Pause";
  timer = setTimeout(() => {
    go(here() + 1, "replaceState");
    playOn();
  }, Number(sections[here()].dataset.hold));
}

function play() {
  if (timer !== null) return pause();
  if (here() + 1 === sections.length) start();
  playOn();
}

function move(by) {
  const count = redexes().length;
  if (count > 0) choose((chosen + by + count) % count);
}

function chapter(by) {
  const starts = [...document.querySelectorAll(".chapter")].map(({ dataset }) =>
    Number(dataset.to),
  );
  const found =
    by > 0
      ? starts.find((first) => first > here())
      : starts.findLast((first) => first < here());
  go(found ?? (by > 0 ? here() : 0));
}

const keys = {
  ArrowRight: next,
  PageDown: next,
  Enter: next,
  ArrowLeft: back,
  PageUp: back,
  u: back,
  Home: start,
  " ": isTalk ? play : next,
  j: () => move(1),
  k: () => move(-1),
  "]": () => isTalk && chapter(1),
  "[": () => isTalk && chapter(-1),
};

document.addEventListener("keydown", (event) => {
  const pressesButton =
    event.target.closest?.("button, summary") &&
    ["Enter", " "].includes(event.key);
  const isModified = event.ctrlKey || event.metaKey || event.altKey;
  if (pressesButton || isModified || !Object.hasOwn(keys, event.key)) return;
  event.preventDefault();
  keys[event.key]();
});

document.addEventListener("click", ({ target, detail: clicks }) => {
  const link = target.closest("[data-to]");
  const piece = target.closest("[data-in]");
  // A button that was clicked does not keep the focus, or Enter would press it again.
  if (clicks > 0) target.closest("button, summary")?.blur();
  // The second click of a double click lands on the next term, and takes no step there.
  if (clicks > 1 && target.closest("main")) return;
  if (link) go(leadsTo(link));
  // A drag selects text, and takes no step.
  else if (piece && getSelection().isCollapsed) take(Number(piece.dataset.in));
  else ({ next, back, play, start })[target.id]?.();
});

// A double click on a redex selects no word of the next term.
document.addEventListener("mousedown", (event) => {
  if (event.detail > 1 && event.target.closest(".term")) event.preventDefault();
});

function chooseAt({ target }) {
  const piece = target.closest?.("[data-in]");
  const button = target.closest?.(".redex");
  if (piece) choose(Number(piece.dataset.in));
  if (button) choose(redexes().indexOf(button));
}

document.addEventListener("mousemove", chooseAt);
document.addEventListener("focusin", chooseAt);

function showAddress() {
  pause();
  trail = trailOfAddress();
  show();
}

window.addEventListener("popstate", showAddress);

let touched = null;

document.addEventListener("touchstart", ({ touches }) => {
  touched = touches.length === 1 ? touches[0] : null;
});

document.addEventListener("touchend", ({ changedTouches: [end] }) => {
  if (touched === null || !getSelection().isCollapsed) return;
  const across = end.clientX - touched.clientX;
  const down = end.clientY - touched.clientY;
  if (Math.abs(across) < Math.max(SWIPE, 2 * Math.abs(down))) return;
  if (across < 0) next();
  else back();
});

showAddress();
