// The calls to the API, and the stream of states.

const SILENCE = 3500; // ms after which the stream counts as lost; it speaks every second
const RETRY = 1000; // ms
const YEAR = 365 * 24 * 3600; // s

class Refusal extends Error {
  constructor({ cause, detail }) {
    super(detail);
    this.cause = cause;
  }
}

async function call(method, path, body, signal) {
  const isJson = body !== undefined && !(body instanceof Blob);
  let response, answer;
  try {
    response = await fetch(`api/${path}`, {
      method,
      signal,
      headers: isJson ? { "Content-Type": "application/json" } : {},
      body: isJson ? JSON.stringify(body) : body,
    });
    answer = await response.json();
  } catch (error) {
    if (signal?.aborted && signal.reason.name === "AbortError") throw error;
    throw new Refusal({ cause: "offline", detail: "The cell did not answer. Try again." });
  }
  if (!response.ok) throw new Refusal(answer);
  return answer;
}

// In a cookie, so that it also goes with the stream and with the links to reports.
function keepToken(token) {
  const secure = location.protocol === "https:" ? "; Secure" : "";
  document.cookie = `palletizer_token_${location.port}=${token}; Max-Age=${YEAR}; SameSite=Strict${secure}`;
}

const connection = {
  state: null, // the last one heard
  isOpen: false,
  needsToken: false,
  lastLive: null, // when the state was last known to hold

  get isLive() {
    return this.isOpen && this.state.planner_online;
  },

  // `show` is called at each change, for as long as the page is open.
  async keep(show) {
    for (;;) {
      await this.listen(show);
      this.isOpen = false;
      show();
      await call("GET", "state?queue_limit=0", undefined, AbortSignal.timeout(SILENCE)).then(
        () => (this.needsToken = false),
        (refusal) => (this.needsToken = refusal.cause === "token"),
      );
      show();
      await new Promise((wake) => setTimeout(wake, RETRY));
    }
  },

  // Ends when the stream fails or falls silent; a lost Wi-Fi gives no error.
  listen(show) {
    return new Promise((end) => {
      const stream = new EventSource("api/events");
      const close = () => {
        clearTimeout(watchdog);
        stream.close();
        end();
      };
      let watchdog = setTimeout(close, SILENCE);
      const heard = () => {
        clearTimeout(watchdog);
        watchdog = setTimeout(close, SILENCE);
        if (this.isLive) this.lastLive = new Date();
      };
      stream.addEventListener("state", ({ data }) => {
        Object.assign(this, { state: JSON.parse(data), isOpen: true, needsToken: false });
        heard();
        show();
      });
      stream.addEventListener("alive", heard);
      stream.onerror = close;
    });
  },
};
