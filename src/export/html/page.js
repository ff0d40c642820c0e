// It shows one section at a time. A talk goes through them in order, and a term along the links of its redexes.
const sections = [...document.querySelectorAll("section")];
const control = (id) => document.getElementById(id);
const isTalk = control("play") !== null;
const SWIPE = 60;

// The sections that led here, the present one last.
let trail = [0];
let chosen = 0;
let timer = null;

const here = () => trail.at(-1);
const redexes = () => [...sections[here()].querySelectorAll(".redex")];
const around = (piece) => piece.dataset.in.split(" ").map(Number);

function choose(redex) {
  chosen = redex;
  for (const [number, button] of redexes().entries()) {
    button.classList.toggle("current", number === chosen);
  }
  for (const piece of sections[here()].querySelectorAll("[data-in]")) {
    piece.classList.toggle("current", around(piece).includes(chosen));
  }
  const following = redexes()[chosen];
  const hasNext = isTalk
    ? here() + 1 < sections.length
    : following && !following.disabled;
  control("next").disabled = !hasNext;
}

function show() {
  for (const [number, section] of sections.entries()) {
    section.hidden = number !== here();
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

function go(section) {
  pause();
  if (sections[section]) trail = isTalk ? [section] : [...trail, section];
  show();
}

function take(redex) {
  const button = redexes()[redex];
  if (button && !button.disabled) go(Number(button.dataset.to));
}

function next() {
  if (isTalk) go(here() + 1);
  else take(chosen);
}

function back() {
  if (!isTalk && trail.length > 1) trail.pop();
  go(isTalk ? here() - 1 : -1);
}

function start() {
  trail = [0];
  go(-1);
}

function playOn() {
  if (here() + 1 === sections.length) return;
  control("play").textContent = "Pause";
  timer = setTimeout(() => {
    next();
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
    event.target.closest?.("button") && ["Enter", " "].includes(event.key);
  const isModified = event.ctrlKey || event.metaKey || event.altKey;
  if (pressesButton || isModified || !Object.hasOwn(keys, event.key)) return;
  event.preventDefault();
  keys[event.key]();
});

document.addEventListener("click", ({ target }) => {
  const link = target.closest("[data-to]");
  const piece = target.closest("[data-in]");
  if (link) go(Number(link.dataset.to));
  // A drag selects text, and takes no step.
  else if (piece && getSelection().isCollapsed) take(around(piece).at(-1));
  else ({ next, back, play, start })[target.id]?.();
});

document.addEventListener("mouseover", ({ target }) => {
  const piece = target.closest("[data-in]");
  const button = target.closest(".redex");
  if (piece) choose(around(piece).at(-1));
  if (button) choose(redexes().indexOf(button));
});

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

show();
