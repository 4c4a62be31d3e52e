// Shows what the device holds: a band at the top of every page, marks on a round, and the device's own page.
import { counted, element } from "./page.js";
import { askOffice, connection, post, sendAll } from "./sending.js";
import { dropCopies, dropForm, everyonesForms, isCopy, keepForm, markSent, ownForms, taken, user } from "./store.js";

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
const sendAsNote = async (form, complain) => {
  const office = await askOffice();
  if (office?.user !== user) return complain(office ? "Your sign-in has ended. Sign in, and try again." : "The office cannot be reached.");
  const text = [`${form.title}. It was made with no signal, and could not be logged.`, ...form.problems, "", ...form.summary].join("\n");
  const files = form.fields.filter(([, value]) => value instanceof File).map(([, file]) => ["documents", file]);
  const answer = await post(form.noteUrl, [["ticket", office.ticket], ["text", text], ...files], office, `${form.id}-note`);
  if (answer?.landing) await markSent(form, { ...answer, message: "It was not logged. It is with the clerks, as an internal note." });
  else complain(answer?.problems.join(" ") ?? "No answer came. Try again.");
};

const savingLink = (file) => {
  const saving = element("a", { href: URL.createObjectURL(file), download: file.name }, `Save ${file.name}`);
  return element("li", {}, saving);
};

const unsentParts = (form) => {
  const complaint = element("p", { className: "error", role: "alert" });
  const complain = (words) => (complaint.textContent = words);
  const files = form.fields.map(([, value]) => value).filter((value) => value instanceof File);
  const written = new File([[form.title, ...form.summary].join("\n")], "answers.txt", { type: "text/plain" });
  const discard = () => confirm(`Discard “${form.title}”? It has not been sent, and cannot be got back.`) && dropForm(form.id);
  const actions = [];
  if (!form.isClosed) actions.push(link(`${form.url}?queued=${form.id}`, form.state === "refused" ? "Open and correct it" : "Change it", "button"));
  if (form.state === "refused") {
    if (form.noteUrl) actions.push(button("Give it to the clerks as a note", () => sendAsNote(form, complain)));
    actions.push(button("Try again", () => keepForm({ ...form, state: "waiting", problems: [], isClosed: false }).then(sendAll), "link"));
  }
  actions.push(button("Discard", discard, "link"));
  const wayOut = form.noteUrl ? "give it to the clerks, or ask one to put the case right and try again" : "save what you wrote, below, and send it to the clerks";
  const advice = form.isClosed ? [`It cannot be logged as things stand. Nothing is lost: ${wayOut}.`] : [];
  return [
    element("p", { className: "aside" }, [form.summary[0], files.length && counted(files.length, "photograph")].filter(Boolean).join(" · ")),
    ...(form.state === "refused" ? [...form.problems, ...advice] : []).map((words) => element("p", {}, words)),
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

const formSheet = (form) => {
  const sent = () => [element("p", {}, `${form.message} `, link(form.landing, "See it"), " · ", button("Clear", () => dropForm(form.id), "link"))];
  const parts = form.state === "sent" ? sent() : unsentParts(form);
  return element("section", { className: "sheet queued" }, element("h3", {}, form.title), element("p", {}, mark(form.state)), ...parts);
};

// A copy offers only what can be done with no signal.
export const hideWhatIsNotHere = async () => {
  for (const offer of document.querySelectorAll("main a.button")) {
    if (!(await caches.match(offer.href, { ignoreVary: true, ignoreSearch: true }))) offer.remove();
  }
};

let lastShown = "";

const showDevicePage = (forms) => {
  const page = document.getElementById("device");
  if (!page) return;
  page.querySelector("[data-missing]").hidden = ["/device/", "/desk/", "/"].includes(location.pathname);
  if (!user) return page.querySelector("[data-contents]").replaceChildren(element("p", {}, signInLink(), " to see what this device holds for you."));
  const bundles = taken().owner === user ? taken().bundles : [];
  const shown = JSON.stringify([bundles, forms.map((form) => [form.id, form.state, form.madeAt])]);
  if (shown === lastShown) return; // Or what its reader has unfolded would fold up at each try.
  lastShown = shown;

  const rows = bundles.map((each) => element("li", {}, element("div", {}, link(each.url, each.title), element("p", { className: "aside" }, `As it stood on ${each.takenOn}`))));
  const remove = () => confirm("Remove the copies from this device? Nothing that waits to be sent is touched.") && dropCopies();
  const parts = [element("h2", {}, "Taken along")];
  if (rows.length) parts.push(element("ul", { className: "rows" }, ...rows), element("p", {}, button("Remove the copies", remove, "link")));
  else parts.push(element("p", { className: "aside" }, "Nothing."));
  parts.push(element("h2", {}, "To be sent"));
  if (forms.some((form) => form.state === "waiting")) parts.push(element("p", {}, button("Send now", sendAll)));
  if (forms.every((form) => form.state === "sent")) parts.push(element("p", { className: "aside" }, "Nothing waits."));
  page.querySelector("[data-contents]").replaceChildren(...parts, ...forms.map(formSheet));
};

export const showHoldings = async () => {
  const forms = await ownForms();
  await showBand(forms);
  markStops(forms);
  showDevicePage(forms);
};
