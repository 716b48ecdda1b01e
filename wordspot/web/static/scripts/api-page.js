// The API's documentation, drawn from openapi.json, with a form to try each route.

import { PAGE } from "./api.js";
import { byId, el } from "./dom.js";

const MOST_SHOWN_CHARS = 20_000;

const { paths, components } = await (await fetch(new URL("openapi.json", PAGE))).json();
byId("routes").append(...Object.entries(paths).map(([path, { get, post }]) => (get ? route(path, get) : change(path, post))));
byId("schemas").append(...Object.entries(components.schemas).map(([name, schema]) => record(name, schema)));

function route(path, { description, parameters = [], responses }) {
  const answer = responses[200].content?.["application/json"]?.schema;
  const result = el("div", { role: "status" });
  async function onsubmit(event) {
    event.preventDefault();
    const fields = new FormData(event.target);
    const given = [...fields].filter(([name, value]) => value && !path.includes(`{${name}}`));
    const filled = path.replace(/\{(\w+)\}/g, (_, name) => encodeURIComponent(fields.get(name)));
    const address = new URL(`.${filled}?${new URLSearchParams(given)}`, PAGE).href;
    const link = el("p", {}, el("a", { href: address }, address));
    result.replaceChildren(link);
    if (answer) result.append(el("pre", { tabindex: 0 }, await tried(address)));
  }
  const rows = parameters.map(({ name, required, description, schema }) => {
    const input = el("input", { type: "text", name, required, "aria-label": name });
    return row(name, [typeOf(schema), limits(schema, required)], description, input);
  });
  const form = el("form", { onsubmit }, rows, el("button", { class: "primary" }, answer ? "Try it" : "Make a link"));
  const summary = el("summary", {}, el("code", {}, `GET ${path}`), el("span", {}, description.replaceAll("`", "")));
  return el("details", {}, summary, el("p", {}, "Answers with ", answer ? typeOf(answer) : "a file", "."), form, result);
}

/** A route that changes the archive is described, with no form to try it by accident. */
function change(path, { description, requestBody, responses }) {
  const [taken, answer] = [requestBody, responses[200]].map((part) => part?.content["application/json"].schema);
  const summary = el("summary", {}, el("code", {}, `POST ${path}`), el("span", {}, description));
  return el("details", {}, summary, el("p", {}, "Takes ", typeOf(taken), " as JSON. Answers with ", answer ? typeOf(answer) : "204", "."));
}

async function tried(address) {
  try {
    const response = await fetch(address);
    return `${response.status}\n${JSON.stringify(await response.json(), null, 2).slice(0, MOST_SHOWN_CHARS)}`;
  } catch {
    return "The server did not answer.";
  }
}

function record(name, { description, properties }) {
  const rows = Object.entries(properties).map(([key, schema]) => row(key, typeOf(schema), schema.description));
  return el("section", { id: name }, el("h3", {}, name), el("p", {}, description), rows);
}

function row(name, type, description, input) {
  const about = el("div", {}, el("span", { class: "type" }, type), description && el("p", {}, description));
  return el("div", { class: "row" }, el("code", {}, name), about, input);
}

function typeOf(schema) {
  const name = schema.$ref?.split("/").at(-1);
  if (name) return el("a", { href: `#${name}` }, name);
  if (schema.anyOf) return el("span", {}, schema.anyOf.map((one, place) => [place > 0 && " or ", typeOf(one)]));
  if (schema.items) return el("span", {}, "list of ", typeOf(schema.items));
  if (schema.additionalProperties?.$ref) return el("span", {}, "object of ", typeOf(schema.additionalProperties));
  return schema.enum?.join(" | ") ?? schema.const ?? schema.type ?? "JSON";
}

function limits({ minimum, maximum, default: usual }, required) {
  const facts = [required && "required", maximum && `${minimum} to ${maximum}`, `${usual ?? ""}` && `default ${usual}`];
  return facts.filter(Boolean).map((fact) => `, ${fact}`).join("");
}
