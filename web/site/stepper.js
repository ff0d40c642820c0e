// The page's handle on the worker that runs the stepper. It queues *wishes*, such as key presses, and sends them to the
// worker one at a time. If the worker fails or is stopped, it starts a new one.

export class Stepper {
  #module;
  #page;
  #worker;
  #started;
  #waiting = [];
  /** The time at which the unanswered request was sent, if there is one. */
  busySince;
  /** The stepper's saved state at the last screen, and the user's files. A new worker starts from these. */
  #checkpoint = "";
  #files = new Map();
  #isRestoring = false;

  /** `page` has the functions `size`, `progress`, `show` and `complain`. */
  constructor(module, page) {
    this.#module = module;
    this.#page = page;
  }

  get isIdle() {
    return this.busySince === undefined;
  }

  open(address) {
    this.#checkpoint = "";
    this.#restart({ Open: { address, progress: this.#page.progress() } });
  }

  send(wish) {
    for (const file of wish.Files ?? []) {
      this.#files.set(file.name, file);
    }
    this.#waiting.push(wish);
    this.#sendNext();
  }

  /**
   * Stops the current work, and goes back to the last screen. A busy worker receives no messages, so it is replaced.
   */
  stop() {
    // If restoring the last screen is what failed or was stopped, the new worker starts at the list of samples instead.
    if (this.#isRestoring) {
      this.#checkpoint = "";
    }
    this.#restart({
      Restore: {
        checkpoint: this.#checkpoint,
        progress: this.#page.progress(),
        files: [...this.#files.values()],
      },
    });
  }

  #restart(wish) {
    this.#worker?.terminate();
    const worker = new Worker(new URL("worker.js", import.meta.url));
    worker.onmessage = ({ data }) => {
      if (worker === this.#worker) {
        this.#receive(data);
      }
    };
    worker.onerror = () =>
      this.#page.complain("The stepper did not load. Reload the page.");
    worker.postMessage({ module: this.#module });
    this.#worker = worker;
    this.#started = performance.now();
    this.#isRestoring = "Restore" in wish;
    this.#waiting = [wish];
    this.busySince = undefined;
    this.#sendNext();
  }

  #sendNext() {
    if (!this.isIdle || this.#waiting.length === 0) {
      return;
    }
    this.busySince = performance.now();
    const request = {
      size: this.#page.size(),
      milliseconds: Math.round(this.busySince - this.#started),
      wish: this.#waiting.shift(),
    };
    this.#worker.postMessage({ request });
  }

  #receive({ reply, failure }) {
    if (failure) {
      this.#page.complain(
        `Nothing has changed: ${failure}. The terminal's cutstep has higher limits.`,
      );
      if (!this.#isRestoring || this.#checkpoint !== "") {
        this.stop();
      }
      return;
    }
    const answer = JSON.parse(reply);
    this.#checkpoint = answer.checkpoint;
    this.#isRestoring = false;
    this.busySince = undefined;
    this.#sendNext();
    this.#page.show(answer);
  }
}
