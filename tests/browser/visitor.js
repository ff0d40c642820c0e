// A visitor of the browser's stepper, who uses real keys, clicks and touches. The site is served on loopback.
// Usage: node visitor.js BROWSER SITE WIDTHxHEIGHT, with a JSON list of [ACTION, ARGUMENT] on standard input.
// It prints what the visitor saw after each action, as JSON.
const { readFileSync } = require("node:fs");
const { createServer } = require("node:http");
const path = require("node:path");
const { chromium } = require("playwright-core");

const [executablePath, site, size] = process.argv.slice(2);
const [width, height] = size.split("x").map(Number);

const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
};

/** A plain static host, with the site in a folder and with no special headers. */
function serve() {
  const server = createServer((request, response) => {
    const name = path.basename(request.url.replace(/\/$/, "/index.html"));
    try {
      const content = readFileSync(path.join(site, name));
      const type = TYPES[path.extname(name)] ?? "application/octet-stream";
      response.writeHead(200, { "Content-Type": type }).end(content);
    } catch {
      response.writeHead(404).end();
    }
  });
  return new Promise((done) =>
    server.listen(0, "127.0.0.1", () => done(server)),
  );
}

/** The middle of the first place on the screen that has this text. */
function placeOf(text) {
  const rows = [...document.getElementById("screen").children];
  const row = rows.find((row) => row.textContent.includes(text));
  const cell = row.firstChild.getBoundingClientRect();
  const cellWidth = cell.width / row.firstChild.textContent.length;
  const column = row.textContent.indexOf(text) + 0.5;
  return [cell.left + column * cellWidth, cell.top + cell.height / 2];
}

function dropFiles(files) {
  const dataTransfer = new DataTransfer();
  for (const [name, text] of files) {
    dataTransfer.items.add(new File([text], name));
  }
  dispatchEvent(new DragEvent("drop", { dataTransfer }));
}

function actions(page, home) {
  const press = (key) =>
    key.length === 1 ? page.keyboard.type(key) : page.keyboard.press(key);
  const until = (text) => page.locator("body", { hasText: text }).waitFor();
  return {
    visit: async (address) => {
      await page.goto("about:blank");
      await page.goto(`${home}#${address}`);
    },
    reload: () => page.reload(),
    key: press,
    type: (text) => page.keyboard.type(text),
    // A phone's keyboard puts text into the field, and sends no keys.
    compose: async (text) => {
      await page.locator("#keyboard").tap();
      await page.keyboard.insertText(text);
    },
    interrupt: async (key) => {
      await press(key);
      await page.locator("#busy").waitFor();
      await press("Escape");
    },
    until,
    button: (label) =>
      page.locator("#keys button", { hasText: label }).first().tap(),
    click: async (text) =>
      page.mouse.click(...(await page.evaluate(placeOf, text))),
    tap: async (text) =>
      page.touchscreen.tap(...(await page.evaluate(placeOf, text))),
    select: async (text) => {
      const [x, y] = await page.evaluate(placeOf, text);
      await page.mouse.move(x - 3, y);
      await page.mouse.down();
      await page.mouse.move(x + 150, y);
      await page.mouse.up();
    },
    pick: async ([file, text]) => {
      const chooser = page.waitForEvent("filechooser");
      await page.locator("#open").click();
      await (await chooser).setFiles(file);
      await until(text);
    },
    drop: async ([files, text]) => {
      await page.evaluate(dropFiles, files);
      await until(text);
    },
    download: async (keys) => {
      const started = page.waitForEvent("download");
      await page.keyboard.type(keys);
      const download = await started;
      return [
        download.suggestedFilename(),
        readFileSync(await download.path(), "utf8"),
      ];
    },
    picture: (file) => page.screenshot({ path: file }).then(() => null),
  };
}

function look() {
  const screen = document.getElementById("screen");
  const problem = document.getElementById("problem");
  return {
    rows: [...screen.children].map((row) => row.textContent),
    problem: problem.hidden ? null : problem.firstElementChild.textContent,
    address: location.hash.slice(1),
    selected: getSelection().toString(),
    fits:
      screen.scrollWidth <= screen.parentNode.clientWidth &&
      document.documentElement.scrollHeight <= innerHeight,
    elements: [
      ...new Set(
        [...screen.querySelectorAll("*")].map((element) => element.localName),
      ),
    ],
  };
}

/** A change of size is noticed only with the next frame, so the stepper must be idle both before and after that. */
async function settled(page) {
  for (let round = 0; round < 2; round += 1) {
    await page.evaluate(
      () =>
        new Promise((done) => requestAnimationFrame(() => setTimeout(done))),
    );
    await page.locator('body[aria-busy="false"]').waitFor();
  }
}

async function visit() {
  const server = await serve();
  const home = `http://127.0.0.1:${server.address().port}/course/cutstep/`;
  const browser = await chromium.launch({ executablePath });
  const isPhone = width < 600;
  const page = await browser.newPage({
    viewport: { width, height },
    hasTouch: isPhone,
    isMobile: isPhone,
  });
  page.setDefaultTimeout(120_000);
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) =>
    faults.push(`a dialog says ${dialog.message()}`),
  );
  page.on(
    "console",
    (message) => message.type() === "error" && faults.push(message.text()),
  );
  page.on(
    "request",
    (request) =>
      request.url().startsWith(home) ||
      faults.push(`it loads ${request.url()}`),
  );
  const seen = [];
  try {
    for (const [action, argument] of JSON.parse(readFileSync(0, "utf8"))) {
      const result = await actions(page, home)[action](argument);
      await settled(page);
      seen.push({
        ...(await page.evaluate(look)),
        download: action === "download" ? result : null,
      });
    }
  } finally {
    await browser.close();
    server.close();
  }
  console.log(JSON.stringify({ seen, faults }));
}

visit();
