/** Calling the public API. A call that hangs is given up, since one bar of signal often does. */

const PATIENCE_MS = 15_000;
const BUSY = 503;

/** No usable reply came: no signal, a server that is down or busy, or a Wi-Fi sign-in page. */
export class Unreachable extends Error {}

/** Fairstop answered, with a problem document. */
export class Refusal extends Error {
  constructor({ status, detail }) {
    super(detail);
    this.status = status;
  }

  /** A 429 comes only after a wrong token. */
  get isAboutToken() {
    return this.status === 401 || this.status === 429;
  }
}

export class Api {
  #token;

  constructor(token) {
    this.#token = token;
  }

  /** @returns {Promise<{etag: string, body: object}>} `held` itself, if it is still current. */
  async get(path, held) {
    const headers = held?.etag ? { "If-None-Match": held.etag } : {};
    return (await this.#call(path, { headers })) ?? held;
  }

  async post(path, body) {
    const headers = { "Content-Type": "application/json" };
    const request = { method: "POST", headers, body: JSON.stringify(body) };
    return (await this.#call(path, request)).body;
  }

  async #call(path, request) {
    const giveUp = new AbortController();
    const timer = setTimeout(() => giveUp.abort(), PATIENCE_MS);
    let response, body;
    try {
      response = await fetch(path, {
        ...request,
        headers: { ...request.headers, Authorization: `Bearer ${this.#token}` },
        cache: "no-store",
        signal: giveUp.signal,
      });
      if (response.status === 304) return null;
      body = await response.json();
    } catch {
      throw new Unreachable();
    } finally {
      clearTimeout(timer);
    }
    if (response.ok) return { etag: response.headers.get("ETag"), body };
    const isRefusal = body?.status === response.status && response.status !== BUSY;
    throw isRefusal ? new Refusal(body) : new Unreachable();
  }
}

/** The refusal of one route or run, which must not hold up the others. Anything else is thrown. */
export function refusalOfOne(error) {
  if (error instanceof Refusal && !error.isAboutToken) return error;
  throw error;
}
