// Reads a form's answers for the queue, checks them where the office cannot, and puts them back into a form.
import { element } from "./page.js";
import { failureOf, mistakeIn } from "./readings.js";
import { filesOf, textsOf } from "./store.js";

const UNKEPT = ["csrfmiddlewaretoken", "queued"];

// A photograph is kept as bytes. The file that was chosen may be gone by the time it is sent, and Safari may send an
// empty body for a File that was read back from IndexedDB.
export const answersOf = async (form) => {
  const given = [...new FormData(form)].filter(([name, value]) => !UNKEPT.includes(name) && value.name !== "");
  const asBytes = async ([field, file]) => ({ field, name: file.name, type: file.type, bytes: await file.arrayBuffer() });
  const files = await Promise.all(given.filter(([, value]) => value instanceof File).map(asBytes));
  const texts = given.filter(([, value]) => typeof value === "string");
  // With the count, the office will not take the form from an older page's script, which knows nothing of `files`.
  return { fields: [...texts, ["file_count", String(files.length)]], files };
};

const wordsOf = (node) => node?.textContent.replace("(optional)", "").replace(/\s+/g, " ").trim() ?? "";

// Each answer in words, so that it can be read and passed on whatever becomes of its form.
export const summaryOf = (form) => {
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
export const gapIn = (form) => {
  const value = (name) => form.elements[name]?.value.trim();
  const rows = [...form.querySelectorAll("[name$='-description']")].map((box) => box.name.replace("description", ""));
  const begun = rows.filter((row) => value(`${row}description`) || value(`${row}apparatus`) || value(`${row}severity`));
  if (begun.some((row) => !value(`${row}description`) || !value(`${row}severity`))) {
    return "Each new defect needs what is wrong, and how grave it is.";
  }
  for (const row of form.querySelectorAll(".test-row")) {
    const reading = row.querySelector("[data-unit]");
    if (reading && mistakeIn(reading)) return `${wordsOf(row.querySelector("legend"))}. ${mistakeIn(reading)}`;
    const failure = (reading && failureOf(reading)) || (row.querySelector("[value=failed]:checked") && "It failed");
    if (failure && !row.querySelector("[name$='-left']").value) {
      row.querySelector("details").open = true;
      return `${wordsOf(row.querySelector("legend"))}. ${failure}, so say how it was left.`;
    }
  }
  const isUnfavourable = ["follows_plan", "works_safely", "staff_competent"].some((name) => value(name) === "no");
  const namesOne = begun.length || value("defects") || form.querySelector("[value^='not-repaired']:checked");
  return isUnfavourable && !namesOne ? "You answered No, so add a defect that says what is wrong." : "";
};

export const fillIn = async (form, queued) => {
  const fields = [...textsOf(queued), ...(await filesOf(queued).catch(() => []))];
  const valuesOf = (name) => fields.filter(([its]) => its === name).map(([, value]) => value);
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
  for (const [name, value] of textsOf(queued)) {
    if (!form.elements[name]) form.append(element("input", { type: "hidden", name, value }));
  }
  form.querySelector("input[type=file]")?.dispatchEvent(new Event("input", { bubbles: true }));
};
