// Sends the forms that wait. Each bears its own number, under which the office does it once, so it can be sent again
// whenever no answer came.
import { everyonesForms, keepForm, markSent, ownForms, user } from "./store.js";

const REFUSED = 422;
const LOST_CAUSES = {
  403: "You may no longer send this. It is another inspector’s, or your role has changed.",
  404: "What it is about is no longer in the register, or is not open to you.",
  410: "What it is about has been struck out.",
  413: "It is too large to send at once. Take some photographs out.",
};

// Who is signed in now, with fresh tokens; or null if the office cannot be reached.
export const askOffice = async (patience = 10000) => {
  try {
    const response = await fetch("/device/sign-in.json", { cache: "no-store", signal: AbortSignal.timeout(patience) });
    return response.redirected ? { user: null } : await response.json();
  } catch {
    return null;
  }
};

// Resolves to the office's answer, or to null if none came.
export const post = async (url, fields, office, id) => {
  const body = new FormData();
  for (const [name, value] of fields) body.append(name, value);
  body.set("csrfmiddlewaretoken", office.csrf);
  body.set("queued", id);
  try {
    const response = await fetch(url, { method: "POST", body, headers: { Accept: "application/json" } });
    if (response.redirected) return null;
    if (response.status in LOST_CAUSES) return { problems: [LOST_CAUSES[response.status]], is_closed: response.status !== 413 };
    return [200, REFUSED].includes(response.status) ? await response.json() : null;
  } catch {
    return null;
  }
};

// While this page is open, that form is not sent. False where the browser has no locks.
export const holdBack = (id) => Boolean(navigator.locks?.request(`changing ${id}`, { mode: "shared" }, () => new Promise(() => {})));

const isHeldBack = async (id) => (await navigator.locks?.query())?.held.some((lock) => lock.name === `changing ${id}`);

export let connection = "unknown"; // Or "none", "signed out" or "good".

const sendWaiting = async () => {
  if (!(await ownForms()).some((form) => form.state === "waiting")) return;
  const office = await askOffice();
  if (office === null) connection = "none";
  else connection = office.user === user ? "good" : "signed out";
  document.dispatchEvent(new Event("devicechange"));
  if (connection !== "good") return;

  for (const form of (await ownForms()).filter((each) => each.state === "waiting")) {
    if (await isHeldBack(form.id)) continue;
    const answer = await post(form.url, form.fields, office, form.id);
    const now = (await everyonesForms()).find((each) => each.id === form.id);
    if (answer?.landing) await markSent(form, answer);
    else if (answer && now?.state === "waiting") await keepForm({ ...now, state: "refused", problems: answer.problems, isClosed: answer.is_closed });
  }
};

// One tab at a time, where the browser can see to that. The office would do each once regardless.
export const sendAll = () =>
  navigator.locks?.request("sending", { ifAvailable: true }, (lock) => lock && sendWaiting()) ?? sendWaiting();
