// A form marked data-keep is saved on the device as it is filled in, and stays there until the office has taken it.
// Answers go to localStorage, which is written at once. Chosen files go to IndexedDB, which can hold them.
(() => {
  const SENT = "sent";

  const withFiles = (use) =>
    new Promise((resolve, reject) => {
      const opening = indexedDB.open("kept files");
      opening.onupgradeneeded = () => opening.result.createObjectStore("forms");
      opening.onerror = reject;
      opening.onsuccess = () => {
        const transaction = opening.result.transaction("forms", "readwrite");
        const request = use(transaction.objectStore("forms"));
        transaction.oncomplete = () => resolve(request.result);
        transaction.onabort = reject;
      };
    });

  const forget = (key) => {
    localStorage.removeItem(key);
    return withFiles((files) => files.delete(key));
  };

  const sent = sessionStorage.getItem(SENT);
  sessionStorage.removeItem(SENT);
  if (sent && document.querySelector(".done")) forget(sent);

  const form = document.querySelector("form[data-keep]");
  if (!form) return;
  const key = `kept ${form.dataset.keep}`;
  const answers = [...form.elements].filter((each) => each.name && !["hidden", "file", "checkbox"].includes(each.type));
  const choosers = [...form.querySelectorAll("input[type=file]")];
  const note = Object.assign(document.createElement("p"), { className: "aside", role: "status" });
  const warning = Object.assign(document.createElement("p"), { className: "error", role: "alert" });
  form.prepend(note);
  form.lastElementChild.before(warning);

  const save = () => {
    const given = answers.filter((each) => each.type !== "radio" || each.checked);
    localStorage.setItem(key, JSON.stringify(Object.fromEntries(given.map((each) => [each.name, each.value]))));
  };

  const restore = async (saved) => {
    for (const each of answers.filter((each) => each.name in saved)) {
      if (each.type === "radio") each.checked = each.value === saved[each.name];
      else each.value = saved[each.name];
      if (saved[each.name]) each.closest("details")?.setAttribute("open", "");
    }
    const afresh = Object.assign(document.createElement("button"), { type: "button", className: "link" });
    afresh.textContent = "Start afresh";
    afresh.onclick = () => forget(key).finally(() => location.assign(location.pathname));
    note.className = "then";
    note.replaceChildren("What you had filled in on this device is restored. It has not been sent yet. ", afresh);
    const files = (await withFiles((store) => store.get(key))) ?? {};
    for (const chooser of choosers) {
      const chosen = new DataTransfer();
      for (const file of files[chooser.name] ?? []) chosen.items.add(file);
      chooser.files = chosen.files;
      chooser.dispatchEvent(new Event("change"));
    }
  };

  note.textContent = "What you fill in is kept on this device until it is sent.";
  if (localStorage.getItem(key) && !("returned" in form.dataset)) restore(JSON.parse(localStorage.getItem(key)));

  form.addEventListener("input", (event) => {
    save();
    if (event.target.type !== "file") return;
    const files = Object.fromEntries(choosers.map((each) => [each.name, [...each.files]]));
    withFiles((store) => store.put(files, key)).catch(() => {
      warning.textContent = "This device has no room to keep the files. Choose them again if the page is reloaded.";
    });
  });

  // Sent with no connection, the form would give way to the browser's error page.
  form.addEventListener("submit", async (event) => {
    if (event.defaultPrevented) return;
    event.preventDefault();
    save();
    const answer = await fetch("/healthz", { cache: "no-store", signal: AbortSignal.timeout(15000) }).catch(() => null);
    if (answer?.ok) {
      sessionStorage.setItem(SENT, key);
      form.submit();
    } else {
      warning.textContent = "The office cannot be reached, so nothing was sent. Your answers are kept here. Try again when you have a connection.";
    }
  });
})();
