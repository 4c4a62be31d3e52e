// What is typed into an act's form is saved in the browser until the office has taken it.
// Any form comes back after a reload of its tab. One marked data-lasting stays on the device, with its files, and comes
// back whenever its page is opened. Answers go to web storage, which is written at once, and files to IndexedDB.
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

  const forget = async (key) => {
    sessionStorage.removeItem(key);
    if (localStorage.getItem(key) === null) return;
    localStorage.removeItem(key);
    await withFiles((files) => files.delete(key));
  };

  const sent = sessionStorage.getItem(SENT);
  sessionStorage.removeItem(SENT);
  if (sent && document.querySelector(".done")) forget(sent);

  // For signing out. Each promise that is put in the event's list is waited for.
  document.addEventListener("forgetforms", ({ detail }) => {
    const own = [...Object.keys(localStorage), ...Object.keys(sessionStorage)].filter((key) => key.startsWith(`kept ${detail.user} `));
    detail.work.push(...own.map(forget));
  });

  const form = document.querySelector("form[data-keep]");
  if (!form) return;
  // A form that is being corrected from the device's queue is kept apart from a new one for the same page.
  const key = `kept ${form.dataset.keep}${new URLSearchParams(location.search).get("queued") ?? ""}`;
  const isLasting = "lasting" in form.dataset;
  const storage = isLasting ? localStorage : sessionStorage;
  const choosers = isLasting ? [...form.querySelectorAll("input[type=file]")] : [];
  const note = Object.assign(document.createElement("p"), { className: "aside", role: "status" });
  const warning = Object.assign(document.createElement("p"), { className: "error", role: "alert" });
  if (isLasting) {
    note.textContent = "What you fill in is kept on this device until it is sent.";
    form.prepend(note);
    form.lastElementChild.before(warning);
  }

  // A box that signs or confirms is ticked afresh each time.
  const isKept = (each) =>
    each.name &&
    !["hidden", "file", "submit", "password"].includes(each.type) &&
    !["read", "sign", "sure", "despite"].includes(each.name);
  const answers = () => [...form.elements].filter(isKept);
  const nameOf = (each) => (each.type === "checkbox" ? `${each.name}=${each.value}` : each.name);

  const save = () => {
    const given = answers().filter((each) => each.type !== "radio" || each.checked);
    const saved = Object.fromEntries(given.map((each) => [nameOf(each), each.type === "checkbox" ? each.checked : each.value]));
    try {
      storage.setItem(key, JSON.stringify({ ...saved, "": form.dataset.facts }));
    } catch {
      warning.textContent = "This device has no room to keep what you type. Do not reload the page.";
    }
  };

  const fillIn = (saved) => {
    for (const each of answers().filter((each) => nameOf(each) in saved)) {
      const value = saved[nameOf(each)];
      if (each.type === "checkbox") each.checked = value;
      else if (each.type === "radio") each.checked = each.value === value;
      else each.value = value;
      if (value) each.closest("details")?.setAttribute("open", "");
    }
  };

  const chooseAgain = (files, saved) => {
    for (const chooser of choosers) {
      const chosen = new DataTransfer();
      for (const kept of files[chooser.name] ?? []) {
        chosen.items.add(new File([kept.bytes ?? kept], kept.name, { type: kept.type })); // Release 0.2.0 kept Files.
      }
      chooser.files = chosen.files;
      chooser.dispatchEvent(new Event("change"));
    }
    fillIn(Object.fromEntries(Object.entries(saved).filter(([name]) => name.includes("-caption-")))); // Their boxes are new.
  };

  const restore = async (saved) => {
    form.dispatchEvent(new CustomEvent("restoring", { detail: Object.keys(saved) }));
    fillIn(saved);
    const afresh = Object.assign(document.createElement("button"), { type: "button", className: "link" });
    afresh.textContent = "Start again";
    afresh.onclick = () => forget(key).finally(() => location.assign(location.pathname + location.search));
    const isStale = (saved[""] ?? form.dataset.facts) !== form.dataset.facts;
    note.className = isStale ? "notice" : "then";
    note.replaceChildren(
      "What you had filled in on this device is restored. It has not been sent yet. ",
      isStale ? "The record has changed since you typed it, and sending it may overwrite that change. " : "",
      afresh,
    );
    form.prepend(note);
    if (choosers.length) chooseAgain((await withFiles((store) => store.get(key))) ?? {}, saved);
  };

  // A form that the office has sent back holds the latest answers already.
  const isReload = performance.getEntriesByType("navigation")[0]?.type === "reload";
  if (storage.getItem(key) && (isReload || (isLasting && !("returned" in form.dataset)))) {
    form.dataset.restored = "";
    restore(JSON.parse(storage.getItem(key)));
  } else if (isLasting && "returned" in form.dataset) {
    save();
  } else {
    sessionStorage.removeItem(key);
  }

  // As bytes, since Safari may send an empty body for a File that was read back from IndexedDB.
  const storeFiles = async () => {
    const asBytes = async (file) => ({ name: file.name, type: file.type, bytes: await file.arrayBuffer() });
    const chosenIn = async (chooser) => [chooser.name, await Promise.all([...chooser.files].map(asBytes))];
    const files = Object.fromEntries(await Promise.all(choosers.map(chosenIn)));
    await withFiles((store) => store.put(files, key));
  };

  let savingFiles = Promise.resolve(); // One after another, so that the latest choice is the one that stays.
  const saveFiles = () => {
    savingFiles = savingFiles.then(storeFiles).catch(() => {
      warning.textContent = "This device has no room to keep the files. Choose them again if the page is reloaded.";
    });
    return savingFiles;
  };

  form.addEventListener("input", (event) => {
    save();
    if (choosers.includes(event.target)) saveFiles();
  });

  // A form that can wait in the device's queue is sent by device/form.js, which tells this script what became of it.
  if (form.dataset.queue) {
    form.addEventListener("sending", () => sessionStorage.setItem(SENT, key));
    form.addEventListener("queued", ({ detail }) => detail.work.push(savingFiles.then(() => forget(key))));
    form.addEventListener("unqueued", ({ detail }) => {
      save();
      detail.work.push(saveFiles());
    });
    return;
  }

  form.addEventListener("submit", async (event) => {
    if (event.defaultPrevented) return;
    if (!isLasting) return sessionStorage.setItem(SENT, key);
    // Sent with no connection, the form would give way to the browser's error page.
    event.preventDefault();
    save();
    const answer = await fetch("/healthz", { cache: "no-store", signal: AbortSignal.timeout(15000) }).catch(() => null);
    if (answer?.ok) {
      sessionStorage.setItem(SENT, key);
      const { name, value } = event.submitter ?? {}; // By itself, `submit` would not say which button was pressed.
      const pressed = Object.assign(document.createElement("input"), { type: "hidden", name: name ?? "", value });
      form.append(pressed);
      form.submit();
      pressed.remove();
    } else {
      warning.textContent = "The office cannot be reached, so nothing was sent. Your answers are kept here. Try again when you have a connection.";
    }
  });
})();
