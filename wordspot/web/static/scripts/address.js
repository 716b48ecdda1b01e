// The page's state lives in its address, so that any view can be bookmarked or sent to someone.

export const FILTERS = ["speaker", "channel", "language", "date_from", "date_to", "where"];
export const SEARCH = ["q", "forms", "sounds", "sort", ...FILTERS];

export const current = () => new URLSearchParams(location.search);

/** Some of the address's parameters, as the API takes them. */
export function only(names) {
  return new URLSearchParams([...current()].filter(([name, value]) => value && names.includes(name)));
}

/** Parameters with some changed. A list gives one several values, and null removes it. */
export function changed(parameters, changes) {
  const result = new URLSearchParams(parameters);
  for (const [name, value] of Object.entries(changes)) {
    result.delete(name);
    for (const one of [value].flat()) if (one != null && one !== "") result.append(name, one);
  }
  return result;
}

/** A relative address: this one, with some parameters changed. */
export function href(changes) {
  const lead = "t" in changes && { lead: null }; // a lead-in belongs to its moment
  const parameters = changed(current(), { ...lead, ...changes }).toString();
  return parameters ? `./?${parameters}` : "./";
}

export const momentHref = (recording, seconds, changes) => href({ ...changes, recording, t: seconds?.toFixed(2) });

/** Change the view. The "navigated" event tells the page. */
export function go(address) {
  const same = new URL(address, location.href).href === location.href;
  history[same ? "replaceState" : "pushState"](null, "", address);
  dispatchEvent(new Event("navigated"));
}

/** Note a change that the view has already made. */
export function note(changes) {
  history.replaceState(null, "", href(changes));
}

/** Let links marked data-route change the view without loading the page again. */
export function routeLinks() {
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[data-route]");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    go(link.href);
  });
}
