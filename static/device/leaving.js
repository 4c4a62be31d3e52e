// Signing out clears the device of all that is that person's, after a warning if any of it is unsent.
import { counted, element } from "./page.js";
import { askOffice } from "./sending.js";
import { dropCopies, dropForm, isCopy, ownForms, taken, user } from "./store.js";

const SIGNING_OUT = "signing out"; // Whose sign-in is still to be ended, because the office could not be reached.

const drafts = () => Object.keys(localStorage).filter((key) => key.startsWith(`kept ${user} `));

const clear = async () => {
  const work = (await ownForms()).map((form) => dropForm(form.id));
  document.dispatchEvent(new CustomEvent("forgetforms", { detail: { user, work } }));
  await Promise.all([...work, dropCopies()]);
};

const warnOfUnsent = async () => {
  const unsent = (await ownForms()).filter((form) => form.state !== "sent").map((form) => form.title);
  if (drafts().length) unsent.push(`${counted(drafts().length, "form")} that you have begun`);
  return !unsent.length || confirm(`This device holds work that has not been sent:\n\n${unsent.join("\n")}\n\nSigning out deletes it for good. Sign out and delete it?`);
};

export const watchSigningOut = (form) => {
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (!(await warnOfUnsent())) return;
    const hadCopies = isCopy || taken().owner !== null;
    await clear();
    const office = hadCopies ? await askOffice(5000) : { csrf: form.elements.csrfmiddlewaretoken.value };
    if (office) {
      form.elements.csrfmiddlewaretoken.value = office.csrf ?? form.elements.csrfmiddlewaretoken.value;
      return form.submit();
    }
    localStorage.setItem(SIGNING_OUT, user);
    const words = "This device is cleared. Your sign-in ends when this site is next opened with a connection.";
    document.body.replaceChildren(element("main", { className: "page" }, element("h1", {}, "Signed out"), element("p", {}, words)));
  });
};

// True if this page is on its way out.
export const finishSigningOut = (form) => {
  const leaver = localStorage.getItem(SIGNING_OUT);
  if (leaver === null || isCopy) return false;
  localStorage.removeItem(SIGNING_OUT);
  if (leaver !== user) return false;
  document.querySelector("main").hidden = true;
  form.submit();
  return true;
};
