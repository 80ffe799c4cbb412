// The REST API, and the login that it is used with.

const READ_PATIENCE_MS = 15_000;
const LOGGED_IN = "slicewright.logged-in";

export const session = { user: null, role: null, csrf_token: null, ended: false };
export const mayEdit = () => session.role === "operator";

export class ApiError extends Error {
  /** `status` is 0 if nothing answered. */
  constructor(status, body) {
    super(body.specific_error);
    this.status = status;
    this.fields = body.fields ?? {};
    this.problems = body.problems ?? [];
  }
}

/** Relative, so that the console also works under a proxy's prefix. */
export function url(path, query = {}) {
  const given = Object.entries(query).filter(([, value]) => value != null);
  return `${path.startsWith("xosapi/") ? "" : "api/v1/"}${path}${given.length ? `?${new URLSearchParams(given)}` : ""}`;
}

export async function call(method, path, { query, json, body } = {}) {
  const headers = {};
  if (session.csrf_token) headers["X-CSRF-Token"] = session.csrf_token;
  if (json) headers["Content-Type"] = "application/json";
  const signal = method === "GET" ? AbortSignal.timeout(READ_PATIENCE_MS) : null;
  let reply, text;
  try {
    reply = await fetch(url(path, query), { method, headers, signal, body: json ? JSON.stringify(json) : body });
    text = await reply.text();
  } catch {
    throw new ApiError(0, { specific_error: "the orchestrator does not answer" });
  }
  const data = reply.headers.get("Content-Type")?.includes("json") && text ? JSON.parse(text) : null;
  if (reply.ok) return data;
  if (reply.status === 401) forget(session.user !== null);
  throw new ApiError(reply.status, data ?? { specific_error: `the server answered ${reply.status}` });
}

export const get = (path, query) => call("GET", path, { query });

export async function logIn(credentials) {
  Object.assign(session, await call("POST", "session", { json: credentials }), { ended: false });
  localStorage.setItem(LOGGED_IN, "yes");
}

/** No script can see the cookie, so a note says whether asking is worth while. */
export async function resume() {
  if (localStorage.getItem(LOGGED_IN)) Object.assign(session, await get("session").catch(() => ({})));
}

export async function logOut() {
  await call("DELETE", "session");
  forget(false);
}

function forget(ended) {
  Object.assign(session, { user: null, role: null, csrf_token: null, ended: ended || session.ended });
  localStorage.removeItem(LOGGED_IN);
}
