// Saying what was just changed, and taking it back.

import { byId } from "./dom.js";
import { whyNot } from "./messages.js";
import { t } from "./text.js";

const SHOWN_MS = 8000;

const steps = [];
let queue = Promise.resolve();
let timer;

export function startUndo() {
  byId("undo").addEventListener("click", undo);
}

/** Make a change once the earlier ones are made. It returns what to say, and the function that undoes it. */
export function change(make) {
  return inTurn(async () => {
    const [said, reverse] = await make();
    steps.push(reverse);
    return said;
  });
}

export function undo() {
  return inTurn(async () => {
    if (!steps.length) return t("nothingToUndo");
    try {
      await steps.at(-1)();
    } catch (error) {
      if (error.status === 409) steps.pop(); // it was undone in another way
      throw error;
    }
    steps.pop();
    return t("undone");
  });
}

/** The promise of whether the job was done. */
function inTurn(job) {
  queue = queue.then(job).then(
    (said) => say(said, true),
    (error) => say(`${t("notSaved")} ${whyNot(error)}`, false),
  );
  return queue;
}

function say(words, done) {
  const notice = byId("notice");
  notice.dataset.shown = done ? "done" : "failed";
  byId("notice-text").textContent = words;
  byId("undo").hidden = !steps.length;
  clearTimeout(timer);
  if (done) timer = setTimeout(() => delete notice.dataset.shown, SHOWN_MS);
  return done;
}
