// What the device holds: copies of pages, in the browser's cache; and forms that wait to be sent, in IndexedDB.
// Each belongs to one person. Copies go when someone else signs in. Forms stay, unseen, until their sender is back.
const COPIES = "copies";
const TAKEN = "taken along"; // Whose the copies are, and what they are of.
const IN_USE = "queue in use"; // Spares every other visitor the opening of a database.

export const user = document.body.dataset.user;
export const isCopy = "copy" in document.body.dataset;

const withForms = (use) =>
  new Promise((resolve, reject) => {
    const opening = indexedDB.open("queue");
    opening.onupgradeneeded = () => opening.result.createObjectStore("forms", { keyPath: "id" });
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      const transaction = opening.result.transaction("forms", "readwrite", { durability: "strict" });
      const request = use(transaction.objectStore("forms"));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
      opening.result.close();
    };
  });

const changed = () => document.dispatchEvent(new Event("devicechange"));

// A form has an id, its owner, title, url, summary, and `fields`: pairs of a name and a text. Its `files` each have a
// field, name, type and bytes. Release 0.2.0 kept them among the fields instead, as Files.
// `madeAt` is when it was first finished, which is its place in the queue. `revision` is new at each change.
// Its state is "waiting", "refused" with its problems, or "sent" with the office's message and landing.
export const everyonesForms = async () => (localStorage.getItem(IN_USE) ? withForms((forms) => forms.getAll()) : []);

export const ownForms = async () =>
  (await everyonesForms()).filter((form) => form.owner === user).sort((one, other) => one.madeAt - other.madeAt);

export const keepForm = async (form) => {
  localStorage.setItem(IN_USE, "yes");
  await withForms((forms) => forms.put(form));
  changed();
};

// Puts `change(form)` in the form's place, unless the form has been changed or discarded since it was read.
export const updateForm = async (form, change) => {
  await withForms((forms) => {
    const reading = forms.get(form.id);
    reading.onsuccess = () => {
      const now = reading.result;
      if (now && ["revision", "madeAt", "state"].every((key) => now[key] === form[key])) forms.put(change(now));
    };
    return reading;
  });
  changed();
};

export const textsOf = (form) => form.fields.filter(([name, value]) => typeof value === "string" && name !== "file_count");

// Pairs of a field's name and a File that is wholly in memory.
export const filesOf = (form) => {
  const fromBytes = ({ field, name, type, bytes }) => [field, new File([bytes], name, { type })];
  const fromStoredFile = async ([field, file]) => fromBytes({ field, name: file.name, type: file.type, bytes: await file.arrayBuffer() });
  const storedFiles = form.fields.filter(([, value]) => value instanceof File);
  return Promise.all([...storedFiles.map(fromStoredFile), ...(form.files ?? []).map(fromBytes)]);
};

export const dropForm = async (id) => {
  await withForms((forms) => forms.delete(id));
  if (!(await everyonesForms()).length) localStorage.removeItem(IN_USE);
  changed();
};

// What is left of a form once the office has it: no answers, and no photographs.
export const sentForm = ({ id, owner, title, url, madeAt }, { message, landing }) => ({ id, owner, title, url, madeAt, state: "sent", message, landing });

export const taken = () => JSON.parse(localStorage.getItem(TAKEN)) ?? { owner: null, bundles: [] };

export const noteTaken = (bundle) => {
  const others = taken().bundles.filter((each) => each.url !== bundle.url);
  localStorage.setItem(TAKEN, JSON.stringify({ owner: user, bundles: [...others, bundle] }));
  changed();
};

export const claimCopies = () => localStorage.setItem(TAKEN, JSON.stringify({ ...taken(), owner: user }));

export const openCopies = () => caches.open(COPIES);

export const dropCopies = async () => {
  if ("caches" in window) await caches.delete(COPIES);
  localStorage.removeItem(TAKEN);
  changed();
};
