// A search's likely hits by year and by collection. Each bar is a link that filters.

import { current, href, only, SEARCH } from "./address.js";
import { get } from "./api.js";
import { byId, el } from "./dom.js";
import { language, t } from "./text.js";

const MOST_BARS = 12; // more years than these are shown by decade

export const hideChart = () => byId("chart").replaceChildren();

/** The hits stand without it, so a failure leaves it out. */
export async function showChart(signal) {
  const asked = only(SEARCH);
  const tally = await get("tally", asked, signal).catch(() => null);
  if (!tally || `${asked}` !== `${only(SEARCH)}`) return;
  const charts = [years(tally), values(tally)];
  byId("chart").replaceChildren(...charts.filter(Boolean));
}

function years({ by_year: { "": nUndated, ...dated }, is_exact }) {
  const width = Object.keys(dated).length > MOST_BARS ? 10 : 1;
  const counts = new Map();
  for (const [year, n] of Object.entries(dated)) {
    const first = year - (year % width);
    counts.set(first, (counts.get(first) ?? 0) + n);
  }
  const bars = [...counts].sort(([a], [b]) => a - b).map(([first, n]) => {
    const [date_from, date_to] = [first, first + width - 1].map((year) => `${year}`.padStart(4, "0"));
    return { name: width > 1 ? `${date_from}–${date_to}` : date_from, n, changes: { date_from, date_to } };
  });
  return chart(t("byYear"), bars, nUndated && { name: t("undated"), n: nUndated }, is_exact);
}

function values({ by_value: { "": nWithout = 0, ...named }, column, is_exact }) {
  const others = current().getAll("where").filter((condition) => !condition.startsWith(`${column}=`));
  const bars = Object.entries(named)
    .sort(([, a], [, b]) => b - a)
    .map(([name, n]) => ({ name, n, changes: { where: [...others, `${column}=${name}`] } }));
  const n = bars.slice(MOST_BARS).reduce((sum, bar) => sum + bar.n, nWithout);
  return chart(t("byCollection"), bars.slice(0, MOST_BARS), n && { name: t("others"), n }, is_exact);
}

/** No filter stands for the `rest`, so that bar is no link. */
function chart(title, bars, rest, isExact) {
  if (!bars.length) return null;
  const all = rest ? [...bars, rest] : bars;
  const most = Math.max(...all.map(({ n }) => n));
  const rows = all.map(({ name, n, changes }) => {
    const parts = [el("bdi", {}, name), " ", el("b", {}, n.toLocaleString(language), !isExact && "+")];
    const row = el("li", {}, changes ? el("a", { href: href(changes), "data-route": true }, parts) : el("span", {}, parts));
    row.style.setProperty("--share", n / most);
    return row;
  });
  return el("figure", {}, el("figcaption", {}, title), el("ul", {}, rows));
}
