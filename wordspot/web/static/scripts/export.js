// The export dialog. Its link is always the download that the choices describe.

import { changed } from "./address.js";
import { apiAddress } from "./api.js";
import { byId, el, icon } from "./dom.js";
import { language, t } from "./text.js";

const [dialog, form] = ["export", "export-form"].map(byId);
let search = null;
let onlyDoubtful = false;

export function startExport() {
  // Excel parts cells with semicolons wherever decimals are written with a comma.
  form.elements.semicolons.checked = [language, navigator.language].some((tag) => (0.5).toLocaleString(tag).includes(","));
  form.addEventListener("change", update);
  byId("download").addEventListener("click", () => dialog.close());
}

/** A button that exports a search. `list` is its `HitList`. */
export function exportButton(parameters, list) {
  function onclick() {
    search = parameters;
    onlyDoubtful = list.answer.total === 0;
    form.elements.weak.checked = list.open || onlyDoubtful;
    update();
    dialog.showModal();
  }
  return el("button", { type: "button", "aria-haspopup": "dialog", onclick }, icon("download"), t("export"));
}

function update() {
  const { format, weak, semicolons, frame_rate } = form.elements;
  for (const option of form.querySelectorAll("[data-format]")) option.hidden = option.dataset.format !== format.value;
  byId("only-doubtful").hidden = !onlyDoubtful;
  byId("download").hidden = onlyDoubtful && !weak.checked;
  const choices = { format: format.value, weak: weak.checked, semicolons: semicolons.checked, frame_rate: frame_rate.value };
  byId("download").href = apiAddress("export", changed(search, choices));
}
