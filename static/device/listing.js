// Shows what the device holds: a band at the top of every page, marks on a round, and the device's own page.
import { counted, element, newId } from "./page.js";
import { askOffice, connection, post, sendAll } from "./sending.js";
import { dropCopies, dropForm, everyonesForms, filesOf, isCopy, keepForm, ownForms, sentForm, taken, updateForm, user } from "./store.js";

const STATES = {
  waiting: ["Waiting to be sent", "waiting"],
  refused: ["Needs you", "stop"],
  sent: ["Sent", "clear"],
};

const mark = (state) => element("span", { className: `mark mark-${STATES[state][1]}` }, STATES[state][0]);
const link = (href, words, className = "") => element("a", { href, className }, words);
const button = (words, onclick, className = "button") => element("button", { type: "button", className, onclick }, words);
const signInLink = () => link("/sign-in/?next=/device/", "Sign in");

const showBand = async (forms) => {
  const band = document.getElementById("device-band");
  const count = (state) => forms.filter((form) => form.state === state).length;
  const parts = [];
  if (count("waiting")) parts.push(`${counted(count("waiting"), "form")} on this device, not yet sent. `);
  if (count("refused")) parts.push(`${counted(count("refused"), "form")} on this device, needing you. `);
  if (count("waiting") && connection === "signed out") parts.push("Your sign-in has ended. ", signInLink(), " to send. ");
  if (parts.length && !document.getElementById("device")) parts.push(link("/device/", "See what waits"));
  if (!user && (await everyonesForms()).some((form) => form.state !== "sent")) {
    parts.push("Something on this device is not yet sent. ", signInLink(), " as the person who made it.");
  }
  band?.replaceChildren(...parts);
  band?.toggleAttribute("hidden", !parts.length);
};

// The copy of a round does not know what has been logged since it was taken.
const markStops = (forms) => {
  for (const stop of document.querySelectorAll("[data-form]")) {
    const form = forms.findLast((each) => each.url === stop.dataset.form && (each.state !== "sent" || isCopy));
    if (!form) continue;
    const shown = link("/device/", "");
    shown.append(mark(form.state));
    stop.lastElementChild.replaceWith(shown);
  }
};

// Where a form can no longer be taken, its words and photographs still reach the record, as an internal note.
const sendAsNote = async (form, files, complain) => {
  const office = await askOffice();
  if (office?.user !== user) return complain(office ? "Your sign-in has ended. Sign in, and try again." : "The office cannot be reached.");
  const why = form.earlier ? "It is the form as it stood on the device, after the office had taken it once." : "It was made with no signal, and could not be logged.";
  const text = [`${form.title}. ${why}`, ...(form.earlier ? [] : form.problems), "", ...form.summary].join("\n");
  const id = `${form.id}${form.revision ?? ""}-note`;
  const note = { id, texts: [["ticket", office.ticket], ["text", text]], files: files.map((file) => ["documents", file]) };
  const answer = await post(form.noteUrl, note, office);
  const message = "It was not logged. It is with the clerks, as an internal note.";
  if (answer.landing) await updateForm(form, (now) => sentForm(now, { ...answer, message }));
  else complain(answer.problems?.join(" ") ?? `${answer.delay} Try again.`);
};

// For a form that was changed after the office took it. Under a new number, it is a record of its own.
const openAsNew = async (form) => {
  const id = newId();
  const problems = ["This goes on the record beside what the office already has. Check it, and send it."];
  await keepForm({ ...form, id, madeAt: form.madeAt + 1, problems, isClosed: false, earlier: undefined });
  await dropForm(form.id);
  location.assign(`${form.url}?queued=${id}`);
};

const adviceOn = (form) => {
  if (form.earlier) {
    const wayOut = form.noteUrl ? "send it as a new one, or give it to the clerks" : "send what differs as a new one, and ask a clerk to strike out what is wrong";
    return [element("p", {}, link(form.earlier, "See what the office has"), `. Nothing is lost: ${wayOut}.`)];
  }
  const wayOut = form.noteUrl ? "give it to the clerks, or ask one to put the case right and try again" : "save what you wrote, below, and send it to the clerks";
  return form.isClosed ? [element("p", {}, `It cannot be logged as things stand. Nothing is lost: ${wayOut}.`)] : [];
};

const explanationOf = (form) => {
  if (form.state === "refused") return [...form.problems.map((words) => element("p", {}, words)), ...adviceOn(form)];
  return form.delay ? [element("p", {}, `${form.delay} It will be sent again.`)] : [];
};

const savingLink = (file) => {
  const saving = element("a", { href: URL.createObjectURL(file), download: file.name }, `Save ${file.name}`);
  return element("li", {}, saving);
};

const unsentParts = async (form) => {
  const complaint = element("p", { className: "error", role: "alert" });
  const complain = (words) => (complaint.textContent = words);
  const files = (await filesOf(form).catch(() => [])).map(([, file]) => file);
  const written = new File([[form.title, ...form.summary].join("\n")], "answers.txt", { type: "text/plain" });
  const discard = () => confirm(`Discard “${form.title}”? It has not been sent, and cannot be got back.`) && dropForm(form.id);
  const actions = [];
  if (!form.isClosed) actions.push(link(`${form.url}?queued=${form.id}`, form.state === "refused" ? "Open and correct it" : "Change it", "button"));
  if (form.state === "refused") {
    if (form.earlier) actions.push(button("Open it as a new one", () => openAsNew(form)));
    if (form.noteUrl) actions.push(button("Give it to the clerks as a note", () => sendAsNote(form, files, complain)));
    const waitAgain = (now) => ({ ...now, state: "waiting", problems: [], isClosed: false, delay: "" });
    if (!form.earlier) actions.push(button("Try again", () => updateForm(form, waitAgain).then(sendAll), "link"));
  }
  actions.push(button("Discard", discard, "link"));
  return [
    element("p", { className: "aside" }, [form.summary[0], files.length && counted(files.length, "photograph")].filter(Boolean).join(" · ")),
    ...explanationOf(form),
    element(
      "details",
      {},
      element("summary", {}, "What you wrote"),
      element("ul", {}, ...form.summary.map((line) => element("li", {}, line)), ...[written, ...files].map(savingLink)),
    ),
    element("div", { className: "buttons" }, ...actions),
    complaint,
  ];
};

const formSheet = async (form) => {
  const sent = () => [element("p", {}, `${form.message} `, link(form.landing, "See it"), " · ", button("Clear", () => dropForm(form.id), "link"))];
  const parts = form.state === "sent" ? sent() : await unsentParts(form);
  return element("section", { className: "sheet queued" }, element("h3", {}, form.title), element("p", {}, mark(form.state)), ...parts);
};

// A copy offers only what can be done with no signal.
export const hideWhatIsNotHere = async () => {
  for (const offer of document.querySelectorAll("main a.button")) {
    if (!(await caches.match(offer.href, { ignoreVary: true, ignoreSearch: true }))) offer.remove();
  }
};

let lastShown = "";

const showDevicePage = async (forms) => {
  const page = document.getElementById("device");
  if (!page) return;
  page.querySelector("[data-missing]").hidden = ["/device/", "/desk/", "/"].includes(location.pathname);
  if (!user) return page.querySelector("[data-contents]").replaceChildren(element("p", {}, signInLink(), " to see what this device holds for you."));
  const bundles = taken().owner === user ? taken().bundles : [];
  const shown = JSON.stringify([bundles, forms.map((form) => [form.id, form.state, form.revision, form.delay])]);
  if (shown === lastShown) return; // Or what its reader has unfolded would fold up at each try.
  lastShown = shown;
  const sheets = await Promise.all(forms.map(formSheet));
  if (shown !== lastShown) return; // A later call has overtaken this one.

  const rows = bundles.map((each) => element("li", {}, element("div", {}, link(each.url, each.title), element("p", { className: "aside" }, `As it stood on ${each.takenOn}`))));
  const remove = () => confirm("Remove the copies from this device? Nothing that waits to be sent is touched.") && dropCopies();
  const parts = [element("h2", {}, "Taken along")];
  if (rows.length) parts.push(element("ul", { className: "rows" }, ...rows), element("p", {}, button("Remove the copies", remove, "link")));
  else parts.push(element("p", { className: "aside" }, "Nothing."));
  parts.push(element("h2", {}, "To be sent"));
  if (forms.some((form) => form.state === "waiting")) parts.push(element("p", {}, button("Send now", sendAll)));
  if (forms.every((form) => form.state === "sent")) parts.push(element("p", { className: "aside" }, "Nothing waits."));
  page.querySelector("[data-contents]").replaceChildren(...parts, ...sheets);
};

export const showHoldings = async () => {
  const forms = await ownForms();
  await showBand(forms);
  markStops(forms);
  await showDevicePage(forms);
};
