// A form marked data-queue is sent at once if the office can be reached, and otherwise waits on the device.
import { element, officeDay } from "./page.js";
import { failureOf } from "./readings.js";
import { askOffice, holdBack } from "./sending.js";
import { isCopy, keepForm, markSent, ownForms, user } from "./store.js";

const CORRECTING = "correcting"; // The id of the queued form that this tab has just sent again.
const PATIENCE = 5000;
const UNKEPT = ["csrfmiddlewaretoken", "queued"];

const newId = () => [...crypto.getRandomValues(new Uint8Array(16))].map((byte) => byte.toString(16).padStart(2, "0")).join("");

// A photograph is copied, since the file that was chosen may be gone from the phone by the time it is sent.
const fieldsOf = (form) => {
  const given = [...new FormData(form)].filter(([name, value]) => !UNKEPT.includes(name) && value.name !== "");
  const copied = async ([name, value]) => [name, value instanceof File ? new File([await value.arrayBuffer()], value.name, { type: value.type }) : value];
  return Promise.all(given.map(copied));
};

const wordsOf = (node) => node?.textContent.replace("(optional)", "").replace(/\s+/g, " ").trim() ?? "";

// Each answer in words, so that it can be read and passed on whatever becomes of its form.
const summaryOf = (form) => {
  const lines = [];
  for (const control of form.elements) {
    const isTick = ["radio", "checkbox"].includes(control.type);
    if (!control.labels?.length || control.type === "file" || !control.value || (isTick && !control.checked)) continue;
    const label = wordsOf(control.labels[0]);
    const row = wordsOf(control.closest("fieldset.sheet")?.querySelector("legend"));
    let line = `${label}: ${control.selectedOptions ? wordsOf(control.selectedOptions[0]) : control.value}`;
    if (isTick) line = [wordsOf(control.closest(".field")?.querySelector("legend")), label].filter(Boolean).join(" ");
    lines.push(row ? `${row}. ${line}` : line);
  }
  return lines;
};

// The office cannot check it now, and the plant will be far behind when it does.
const gapIn = (form) => {
  const value = (name) => form.elements[name]?.value.trim();
  const rows = [...form.querySelectorAll("[name$='-description']")].map((box) => box.name.replace("description", ""));
  const begun = rows.filter((row) => value(`${row}description`) || value(`${row}apparatus`) || value(`${row}severity`));
  if (begun.some((row) => !value(`${row}description`) || !value(`${row}severity`))) {
    return "Each new defect needs what is wrong, and how grave it is.";
  }
  for (const row of form.querySelectorAll(".test-row")) {
    const reading = row.querySelector("[data-unit]");
    const failure = (reading && failureOf(reading)) || (row.querySelector("[value=failed]:checked") && "It failed");
    if (failure && !row.querySelector("[name$='-left']").value) {
      row.querySelector("details").open = true;
      return `${wordsOf(row.querySelector("legend"))}. ${failure}, so say how it was left.`;
    }
  }
  const isUnfavourable = ["follows_plan", "works_safely", "staff_competent"].some((name) => value(name) === "no");
  const namesOne = begun.length || value("defects") || form.querySelector("[value='not-repaired']:checked");
  return isUnfavourable && !namesOne ? "You answered No, so add a defect that says what is wrong." : "";
};

const fillIn = (form, queued) => {
  const valuesOf = (name) => queued.fields.filter(([its]) => its === name).map(([, value]) => value);
  for (const chooser of form.querySelectorAll("input[type=file]")) {
    const files = new DataTransfer();
    for (const file of valuesOf(chooser.name)) files.items.add(file);
    chooser.files = files.files;
    chooser.dispatchEvent(new Event("change"));
  }
  for (const control of form.elements) {
    const values = valuesOf(control.name);
    if (["hidden", "file", "submit", "button", "fieldset"].includes(control.type)) continue;
    if (["radio", "checkbox"].includes(control.type)) control.checked = values.includes(control.value);
    else control.value = values[0] ?? "";
    if (values.some(Boolean)) control.closest("details")?.setAttribute("open", "");
  }
  // What this page does not ask, such as an answer for a defect that has been closed since, still goes with it.
  for (const [name, value] of queued.fields) {
    if (!form.elements[name] && typeof value === "string") form.append(element("input", { type: "hidden", name, value }));
  }
  form.querySelector("input[type=file]")?.dispatchEvent(new Event("input", { bubbles: true }));
};

// So that the earlier answers are not sent in place of the changed ones.
const setAside = async (id) => {
  const queued = (await ownForms()).find((each) => each.id === id && each.state === "waiting");
  if (queued) await keepForm({ ...queued, state: "refused", problems: ["You began to change it. Send it again from its form."] });
};

const takeUp = async (form, id) => {
  const queued = (await ownForms()).find((each) => each.id === id && each.fields);
  if (!queued) return;
  if (!holdBack(id)) await setAside(id);
  if ("returned" in form.dataset) return;
  const problems = (queued.problems ?? []).map((words) => element("li", {}, words));
  const heading = problems.length ? "The office did not take this yet" : "This waits on the device";
  form.before(element("div", { className: "problems" }, element("h2", {}, heading), element("ul", {}, ...problems)));
  if (!("restored" in form.dataset)) fillIn(form, queued);
};

export const watchForm = async (form) => {
  const queuedId = new URLSearchParams(location.search).get("queued");
  const warning = form.querySelector(":scope > .error");
  if (queuedId) form.append(element("input", { type: "hidden", name: "queued", value: queuedId }));
  if (isCopy && !("restored" in form.dataset) && form.elements.on) form.elements.on.value = officeDay();

  const enqueue = async () => {
    if (!form.reportValidity()) return;
    warning.textContent = gapIn(form);
    if (warning.textContent) return;
    await keepForm({
      id: queuedId ?? newId(),
      owner: user,
      title: form.dataset.queue,
      url: location.pathname,
      noteUrl: form.dataset.note,
      fields: await fieldsOf(form),
      summary: summaryOf(form),
      madeAt: Date.now(),
      state: "waiting",
    });
    navigator.storage?.persist?.();
    const work = [];
    form.dispatchEvent(new CustomEvent("queued", { detail: { work } }));
    await Promise.allSettled(work);
    if (isCopy || (await window.caches?.match("/device/", { ignoreVary: true }))) return location.assign("/device/");
    const words = "The office cannot be reached, so this waits on the device. It is sent when this site is open and there is a connection.";
    form.replaceWith(element("p", { className: "then", role: "status" }, words));
    scrollTo(0, 0);
  };

  let isBusy = false;
  form.addEventListener("submit", async (event) => {
    if (event.defaultPrevented) return;
    event.preventDefault();
    if (isBusy) return;
    isBusy = true;
    try {
      if (isCopy || (await askOffice(PATIENCE)) === null) return await enqueue();
      if (queuedId) {
        await setAside(queuedId);
        sessionStorage.setItem(CORRECTING, queuedId);
      }
      form.dispatchEvent(new Event("sending"));
      form.submit();
    } catch {
      warning.textContent = "This device has no room to keep it. Nothing was sent. Take some photographs out, or wait for a connection.";
    } finally {
      isBusy = false;
    }
  });
  if (queuedId) await takeUp(form, queuedId);
};

// On the page that follows a corrected form.
export const noteCorrection = async () => {
  const id = sessionStorage.getItem(CORRECTING);
  sessionStorage.removeItem(CORRECTING);
  const done = document.querySelector(".done");
  const queued = id && done && (await ownForms()).find((each) => each.id === id);
  if (queued) await markSent(queued, { message: done.textContent, landing: location.pathname });
};
