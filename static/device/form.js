// A form marked data-queue goes into the device's queue first, so that no break in the connection can lose it.
// It is then sent at once if the office can be reached, and otherwise waits.
import { answersOf, fillIn, gapIn, summaryOf } from "./answers.js";
import { element, newId, officeDay } from "./page.js";
import { askOffice, holdBack, sendAll, sendNow } from "./sending.js";
import { dropForm, isCopy, keepForm, ownForms, sentForm, updateForm, user } from "./store.js";

const CORRECTING = "correcting"; // The id of the queued form that this tab has just sent as a plain form.
const PATIENCE = 5000;
const NO_ROOM = "This device has no room to keep it. Nothing was sent. Take some photographs out, or wait for a connection.";
const UNREACHABLE = "The office cannot be reached, so this waits on the device. It is sent when this site is open and there is a connection.";
const UNCONFIRMED = "The office has not confirmed this, so it waits on the device. It is sent again while this site is open, and is entered only once.";
const SIGNED_OUT = "Your sign-in has ended, so this waits on the device. It is sent when you sign in again.";

const findForm = async (id) => (await ownForms()).find((each) => each.id === id);

// So that the earlier answers are not sent in place of the changed ones.
const setAside = async (id) => {
  const queued = await findForm(id);
  const problems = ["You began to change it. Send it again from its form."];
  if (queued?.state === "waiting") await updateForm(queued, (now) => ({ ...now, state: "refused", problems }));
};

// Tells keeping.js, and waits for the work that it adds to the event.
const tellDraft = (form, eventName) => {
  const work = [];
  form.dispatchEvent(new CustomEvent(eventName, { detail: { work } }));
  return Promise.allSettled(work);
};

// A form that is changed keeps its place in the queue.
const enqueue = async (form, id) => {
  const afterTheRest = Math.max(Date.now(), ...(await ownForms()).map((each) => each.madeAt + 1));
  await keepForm({
    id,
    revision: newId(),
    owner: user,
    title: form.dataset.queue,
    url: location.pathname,
    noteUrl: form.dataset.note,
    ...(await answersOf(form)),
    summary: summaryOf(form),
    madeAt: (await findForm(id))?.madeAt ?? afterTheRest,
    state: "waiting",
  });
  await tellDraft(form, "queued");
};

const showThatItWaits = async (form, words) => {
  navigator.storage?.persist?.();
  if (isCopy || (await window.caches?.match("/device/", { ignoreVary: true }))) return location.assign("/device/");
  form.replaceWith(element("p", { className: "then", role: "status" }, words));
  scrollTo(0, 0);
};

const showQueued = async (form, queued) => {
  const problems = (queued.problems ?? []).map((words) => element("li", {}, words));
  const heading = problems.length ? "The office did not take this yet" : "This waits on the device";
  if (!("restored" in form.dataset)) await fillIn(form, queued);
  form.before(element("div", { className: "problems" }, element("h2", {}, heading), element("ul", {}, ...problems)));
};

export const watchForm = async (form) => {
  const queuedId = new URLSearchParams(location.search).get("queued");
  const warning = form.querySelector(":scope > .error");
  const progress = element("p", { className: "aside", role: "status" });
  const releaseHold = queuedId ? holdBack(queuedId) : null;
  warning.after(progress);
  if (queuedId) form.append(element("input", { type: "hidden", name: "queued", value: queuedId }));
  if (isCopy && !("restored" in form.dataset) && form.elements.on) form.elements.on.value = officeDay();

  // The office answers a plain form with a page, which shows each problem at its field.
  const sendAsPlainForm = async () => {
    if (queuedId) {
      await setAside(queuedId);
      sessionStorage.setItem(CORRECTING, queuedId);
    }
    form.dispatchEvent(new Event("sending"));
    form.submit();
  };

  const keepForLater = async (words) => {
    if (!form.reportValidity()) return;
    warning.textContent = gapIn(form);
    if (warning.textContent) return;
    try {
      await enqueue(form, queuedId ?? newId());
    } catch (error) {
      console.error(error);
      warning.textContent = NO_ROOM;
      return;
    }
    releaseHold?.();
    await showThatItWaits(form, words);
  };

  const sendAtOnce = async (office) => {
    const id = queuedId ?? newId();
    try {
      await enqueue(form, id);
    } catch (error) {
      console.error(error);
      return sendAsPlainForm();
    }
    progress.textContent = "Sending. It is kept on this device until the office has it.";
    const answer = await sendNow(id, office);
    releaseHold?.();
    if (answer?.landing) {
      if (!queuedId) await dropForm(id);
      return location.assign(answer.confirmation);
    }
    if (!answer?.problems) return showThatItWaits(form, UNCONFIRMED);
    if (answer.is_closed) return location.assign("/device/");
    if (!queuedId) {
      await tellDraft(form, "unqueued");
      await dropForm(id);
    }
    return sendAsPlainForm();
  };

  let isBusy = false;
  form.addEventListener("submit", async (event) => {
    if (event.defaultPrevented) return;
    event.preventDefault();
    if (isBusy) return;
    isBusy = true;
    try {
      const office = isCopy ? null : await askOffice(PATIENCE);
      if (office?.user === user) return await sendAtOnce(office);
      await keepForLater(office ? SIGNED_OUT : UNREACHABLE);
      if (office) await sendAll(); // Its failure puts the link to sign in at the top of the page.
    } finally {
      progress.textContent = "";
      isBusy = false;
    }
  });

  const queued = queuedId && (await findForm(queuedId));
  if (!queued?.fields) return;
  if (!releaseHold) await setAside(queuedId);
  if (!("returned" in form.dataset)) await showQueued(form, queued);
};

// On the page that follows a queued form which was sent as a plain one.
export const noteCorrection = async () => {
  const id = sessionStorage.getItem(CORRECTING);
  sessionStorage.removeItem(CORRECTING);
  const done = document.querySelector(".done");
  const queued = id && done && (await findForm(id));
  if (queued) await updateForm(queued, (now) => sentForm(now, { message: done.textContent, landing: location.pathname }));
};
