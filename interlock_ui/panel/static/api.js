// Requests to the runtime. The token stays in the fragment, and travels only as a header.

const headers = { "X-Interlock-Token": encodeURIComponent(location.hash.slice(1)) };
// On a line, the station that this page shows. With none it shows the whole line.
export const station = new URLSearchParams(location.search).get("station") ?? "";
const place = station ? { station } : {};
const READ_MS = 20_000;
// Which run of the journal the page was built from, so that it is never given the states of a later one.
let loaded = {};

export class Refusal extends Error {
  constructor(status, words) {
    super(words);
    this.status = status;
  }
}

async function request(path, options) {
  const response = await fetch(`api/${path}`, { headers, ...options });
  if (!response.ok) throw new Refusal(response.status, await response.text());
  return response.json();
}

export async function ask(what, query = {}) {
  const about = new URLSearchParams({ ...place, ...loaded, ...query });
  const answer = await request(`${what}?${about}`, { signal: AbortSignal.timeout(READ_MS) });
  if (what === "setup") loaded = { edition: answer.edition };
  return answer;
}

export function post(step) {
  return request(`step?${new URLSearchParams(place)}`, { method: "POST", body: step });
}

export function inWords(error) {
  return error instanceof Refusal ? error.message : "The runtime does not answer.";
}

// Runs `turn` again and again, never two at once. It returns how long to rest; the returned function cuts that short.
export function keepDoing(turn) {
  let wake;
  (async () => {
    for (;;) {
      const woken = new Promise((resolve) => (wake = resolve));
      const restMs = await turn();
      await Promise.race([woken, new Promise((resolve) => setTimeout(resolve, restMs))]);
    }
  })();
  return () => wake();
}
