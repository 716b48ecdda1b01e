// Asking the server. Addresses are relative, so the page works under any sub-path.

export class ApiError extends Error {
  /** Status 0 is a server that did not answer, or a proxy that answered for it. */
  constructor(status, { error = "", position = null } = {}) {
    super(error);
    Object.assign(this, { status, position });
  }
}

// Without the user name and password that the page's address may hold, and that fetch would refuse.
export const PAGE = location.origin + location.pathname;

export const apiAddress = (route, parameters = {}) =>
  new URL(`api/${route}?${new URLSearchParams(parameters)}`, PAGE).href;

/** The server's answer, if it is no refusal. */
export async function ask(route, parameters, options) {
  const response = await answered(fetch(apiAddress(route, parameters), options), options.signal);
  if (!response.ok) throw new ApiError(response.status, await answered(response.json(), options.signal));
  return response;
}

export async function get(route, parameters, signal) {
  return answered((await ask(route, parameters, { signal })).json(), signal);
}

/** Make a change, as staff. The "changed" event tells the page. */
export async function post(route, change) {
  const options = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(change) };
  const response = await ask(`staff/${route}`, {}, options);
  dispatchEvent(new Event("changed"));
  return response.status === 204 ? null : answered(response.json());
}

function answered(promise, signal) {
  return promise.catch((error) => Promise.reject(signal?.aborted ? error : new ApiError(0)));
}

const isRemote = (url) => /^https?:\/\//i.test(url);

/** Where a recording's media is, given a hit's `url` or a recording's `media`. */
export function mediaAddress(recording, url) {
  if (!url) return null;
  return isRemote(url) ? url.split("#")[0] : apiAddress("media", { recording });
}
