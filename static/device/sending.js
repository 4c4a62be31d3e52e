// Sends the forms that wait. Each bears its own number, under which the office does it once, so it can be sent again
// whenever no answer came. The office's side is office/queued_forms.py.
import { filesOf, ownForms, sentForm, textsOf, updateForm, user } from "./store.js";

const LOST_CAUSES = {
  404: "What it is about is no longer in the register, or is not open to you.",
  410: "What it is about has been struck out.",
};
const TOO_LARGE = "It is too large to send at once. Take some photographs out.";
const UNREADABLE = "This device can no longer read one of its photographs. Open it, and choose them again.";
const LEAST_PATIENCE = 60000; // Milliseconds, after which a sending that has stalled is begun again.
const SLOWEST_BYTES_A_MILLISECOND = 5;

// Who is signed in now, with fresh tokens; or null if the office cannot be reached.
export const askOffice = async (patience = 10000) => {
  try {
    const response = await fetch("/device/sign-in.json", { cache: "no-store", signal: AbortSignal.timeout(patience) });
    return response.redirected ? { user: null } : await response.json();
  } catch {
    return null;
  }
};

// The reason that one of the office's error pages gives.
const reasonIn = async (response) => {
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  return page.querySelector("main .lede")?.textContent ?? "It was turned away, with no reason given.";
};

const answerIn = async (response) => {
  if (response.redirected) return { delay: "Your sign-in had ended." };
  if (response.status === 403) return { problems: [await reasonIn(response)], is_closed: true };
  if (response.status === 413) return { problems: [TOO_LARGE] };
  if (response.status in LOST_CAUSES) return { problems: [LOST_CAUSES[response.status]], is_closed: true };
  const answer = await response.json().catch(() => ({}));
  if (answer.landing || answer.problems) return answer;
  return { delay: answer.delay ?? answer.detail ?? "The office did not confirm it." };
};

// Resolves to an answer with its `landing` if the office took the form, its `problems` if the office refused it, or
// else the cause of its `delay`. The number goes last and in a header, so that the office can tell a body cut short.
export const post = async (url, { id, texts, files }, office) => {
  const body = new FormData();
  for (const [name, value] of [...texts, ...files]) body.append(name, value);
  body.set("file_count", files.length);
  body.append("queued", id);
  const bytes = files.reduce((total, [, file]) => total + file.size, 0);
  const signal = AbortSignal.timeout(LEAST_PATIENCE + Math.ceil(bytes / SLOWEST_BYTES_A_MILLISECOND));
  const headers = { Accept: "application/json", "X-CSRFToken": office.csrf, "X-Queued": id };
  try {
    return await answerIn(await fetch(url, { method: "POST", body, headers, signal }));
  } catch {
    return { delay: "No answer came from the office." };
  }
};

// The form is not sent until this page is closed, or the function that is returned is called.
// Null where the browser has no locks.
export const holdBack = (id) => {
  if (!navigator.locks) return null;
  let release;
  const released = new Promise((resolve) => (release = resolve));
  navigator.locks.request(`changing ${id}`, { mode: "shared" }, () => released);
  return release;
};

const isHeldBack = async (id) => (await navigator.locks?.query())?.held.some((lock) => lock.name === `changing ${id}`);

const answered = (form, answer) => {
  if (answer.landing) return sentForm(form, answer);
  if (answer.delay) return { ...form, delay: answer.delay };
  return { ...form, state: "refused", problems: answer.problems, isClosed: answer.is_closed, earlier: answer.earlier };
};

const send = async (form, office) => {
  const texts = [...textsOf(form), ["waited", Math.max(0, Date.now() - form.madeAt)]];
  const files = await filesOf(form).catch(() => null);
  const answer = files ? await post(form.url, { id: form.id, texts, files }, office) : { problems: [UNREADABLE] };
  // The answer is to what was sent. A form that has been changed meanwhile still waits.
  await updateForm(form, (now) => answered(now, answer));
  return answer;
};

// Oldest first. `watchedId` names a form whose sender is waiting at its page, and its answer is returned.
const sendInTurn = async (office, watchedId) => {
  const stalledPages = new Set(); // A later form for the same page does not overtake one that got no answer.
  for (const { id } of await ownForms()) {
    const form = (await ownForms()).find((each) => each.id === id && each.state === "waiting");
    if (!form || stalledPages.has(form.url)) continue;
    if (id === watchedId) return send(form, office);
    if (await isHeldBack(id)) continue;
    if ((await send(form, office)).delay) stalledPages.add(form.url);
  }
  return null;
};

export let connection = "unknown"; // Or "none", "signed out" or "good".

const sendWaiting = async () => {
  if (!(await ownForms()).some((form) => form.state === "waiting")) return;
  const office = await askOffice();
  if (office === null) connection = "none";
  else connection = office.user === user ? "good" : "signed out";
  document.dispatchEvent(new Event("devicechange"));
  if (connection === "good") await sendInTurn(office);
};

// One tab at a time, where the browser can see to that. The office would do each once regardless.
export const sendAll = () =>
  navigator.locks?.request("sending", { ifAvailable: true }, (lock) => lock && sendWaiting()) ?? sendWaiting();

// Sends one form, after those that are ahead of it. Resolves to its answer, or to null if its turn did not come.
export const sendNow = (id, office) => navigator.locks?.request("sending", () => sendInTurn(office, id)) ?? sendInTurn(office, id);
