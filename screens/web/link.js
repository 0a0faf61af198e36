// The connection to the center: requests, and the stream of events that keeps the page live.

const ANSWER_WAIT_MS = 8000;
const SILENCE_MS = 12000; // the server says that it is alive every five seconds
const RETRY_MS = 2000;
const UNAUTHORIZED = 401;
const UNAVAILABLE = 503;

export class Link {
  /** `on` has a function for each event: board, alive, revoked, and lost. */
  constructor(secret, on) {
    this.headers = { Authorization: `Bearer ${secret}` };
    this.on = on;
    this.isClosed = false;
    this.interrupt = () => {};
  }

  /** Return an answer's status and record. It throws if no answer comes. */
  async request(method, path, body) {
    const response = await fetch(`api/v1/${path}`, {
      method,
      headers: { ...this.headers, "Content-Type": "application/json" },
      body: body && JSON.stringify(body),
      signal: AbortSignal.timeout(ANSWER_WAIT_MS),
    });
    if (response.status === UNAUTHORIZED) this.#end();
    return { status: response.status, record: await response.json() };
  }

  /** Follow the center's events, and connect again whenever they stop. */
  async follow() {
    while (!this.isClosed) {
      const status = await this.#readEvents().catch(() => 0);
      if (status === UNAUTHORIZED) this.#end();
      if (this.isClosed) return;
      this.on.lost({ centerIsDown: status === UNAVAILABLE });
      await new Promise((resume) => {
        this.interrupt = resume;
        setTimeout(resume, RETRY_MS * (0.5 + Math.random()));
      });
    }
  }

  async #readEvents() {
    const connection = new AbortController();
    this.interrupt = () => connection.abort();
    let watchdog = setTimeout(this.interrupt, SILENCE_MS);
    try {
      const options = { headers: this.headers, signal: connection.signal };
      const response = await fetch("api/v1/events", options);
      if (!response.ok) return response.status;
      const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
      let unread = "";
      for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
        clearTimeout(watchdog);
        watchdog = setTimeout(this.interrupt, SILENCE_MS);
        const events = (unread + chunk.value).split("\n\n");
        unread = events.pop();
        events.forEach((event) => this.#take(event));
      }
      return response.status;
    } finally {
      clearTimeout(watchdog);
      connection.abort();
    }
  }

  #take(event) {
    const record = JSON.parse(event.slice(event.indexOf("data: ") + "data: ".length));
    if (record.type === "revoked") this.#end();
    else this.on[record.type]?.(record);
  }

  #end() {
    if (this.isClosed) return;
    this.isClosed = true;
    this.interrupt();
    this.on.revoked();
  }
}
