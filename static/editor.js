// The track editor. It works nothing out: each edit goes to the office with the tables, and comes back with new tables,
// a new picture and new findings. The tables live in the saving form, where keeping.js holds them over a reload.
// `pause`, `fetchProgress` and their constants are from progress.js.
(() => {
  const editor = document.querySelector("[data-editor]");
  const saving = document.getElementById("saving");
  const [parts, said, designing, trouble] = ["parts", "said", "designing", "trouble"].map((name) => editor.querySelector(`[data-${name}]`));
  const drawing = saving.elements.drawing;
  const HISTORY = `history ${saving.dataset.keep}`;
  const MOST_UNDONE = 50;
  const TYPING_PAUSE = 1000;
  const FAILED = "Try again, and if that fails too, tell the office’s administrator.";
  const IF_SIGNED_OUT = "If your sign-in has ended, reload the page.";

  let turn = Promise.resolve();
  let waiting = 0;
  let awaitedDesign = null;
  const kept = JSON.parse(sessionStorage.getItem(HISTORY));
  const past = kept?.now === JSON.stringify(JSON.parse(drawing.value)) ? kept : { undo: [], redo: [] };
  let chosen = past.typedForTheChosen?.length ? past.chosen : "";
  let shownChosen = chosen; // It lags while the office is asked.

  const typedIn = (forms) =>
    [...parts.querySelectorAll(`${forms} :is(input, select)`)].map(({ id, value, checked }) => ({ id, value, checked }));
  const halfTyped = () => (parts.childElementCount ? typedIn("form:not([data-fresh])") : (kept?.typed ?? []));
  const typedForTheChosen = () => (parts.childElementCount ? typedIn("form[data-typed]") : (past.typedForTheChosen ?? []));
  const unapplied = () => parts.querySelector("form[data-typed]");

  const remember = () => {
    past.undo = past.undo.slice(-MOST_UNDONE);
    const unfinished = { typed: halfTyped(), chosen: shownChosen, typedForTheChosen: typedForTheChosen(), isDesigning: !!awaitedDesign };
    try {
      sessionStorage.setItem(HISTORY, JSON.stringify({ ...past, ...unfinished, now: drawing.value }));
    } catch {
      sessionStorage.removeItem(HISTORY); // Undo still works until the page is left.
    }
    for (const button of editor.querySelectorAll("[data-history]")) button.ariaDisabled = !past[button.dataset.history].length;
  };

  const showFieldsOfTheKind = () => {
    const kind = document.getElementById("new-kind");
    for (const field of kind.form.querySelectorAll("[data-for]")) field.hidden = !field.dataset.for.split(" ").includes(kind.value);
  };

  // What is open, half typed or in focus stays so.
  const replaceParts = (html) => {
    const { id, selectionStart, selectionEnd } = document.activeElement;
    const focused = parts.contains(document.activeElement) ? id || "chosen" : "";
    const opened = [...parts.querySelectorAll("details[open]:not(#starts)")].map((each) => each.id);
    const itsOwn = chosen === shownChosen ? typedForTheChosen() : [];
    const typed = [...halfTyped(), ...itsOwn];
    const scrolled = parts.querySelector(".track-pane")?.scrollLeft;
    parts.innerHTML = html;
    shownChosen = chosen;
    for (const id of opened) document.getElementById(id)?.setAttribute("open", "");
    for (const old of typed) {
      const box = document.getElementById(old.id);
      if (!box) continue;
      if (box.tagName === "INPUT" || [...box.options].some((each) => each.value === old.value)) box.value = old.value;
      box.checked = old.checked;
    }
    if (itsOwn.length) parts.querySelector("form[data-fresh]")?.setAttribute("data-typed", "");
    parts.querySelector(".track-pane")?.scrollTo(scrolled ?? 0, 0);
    showFieldsOfTheKind();
    const again = document.getElementById(focused);
    if (focused) (again?.checkVisibility() ? again : document.getElementById("chosen")).focus({ preventScroll: true });
    if (again?.type === "text") again.setSelectionRange(selectionStart, selectionEnd);
  };

  // Each letter typed in the list of things chooses again. A new list would forget the letters so far, so it waits.
  let lastLetter = -Infinity;
  editor.addEventListener("keydown", ({ target, key }) => {
    if (target.id === "chosen" && key.length === 1) lastLetter = performance.now();
  });
  const typingPaused = async () => {
    while (performance.now() - lastLetter < TYPING_PAUSE) await pause(50);
  };

  const post = (edit) => {
    const token = saving.elements.csrfmiddlewaretoken.value;
    const body = new URLSearchParams({ drawing: drawing.value, chosen, ...edit, csrfmiddlewaretoken: token });
    return fetch(editor.dataset.editor, { method: "POST", body, redirect: "error" })
      .then((response) => (response.ok ? response.json() : null))
      .catch(() => null);
  };

  // A large plant is designed and proved by the worker, and its user can go on drawing meanwhile.
  const succeeds = async (address) => {
    for (;;) {
      await pause(BETWEEN_LOOKS);
      const { state } = (await fetchProgress(address, trouble)).dataset;
      if (state === "ready" || state === "failed") return state === "ready";
    }
  };

  const stopDesigning = (why = "") => {
    awaitedDesign = null;
    designing.textContent = why;
  };
  const awaitDesign = async (answer) => {
    const asked = (awaitedDesign = {});
    designing.textContent = `${answer.said} It will appear here, unless you change the drawing first.`;
    const isDesigned = await succeeds(answer.wait_at);
    inTurn(async () => {
      if (asked !== awaitedDesign) return;
      stopDesigning(isDesigned ? "" : `The locking could not be designed. ${FAILED}`);
      if (isDesigned) await ask({ edit: "design" });
    });
  };

  // One at a time, so that quick edits do not pile up work for the office.
  let isProving = false;
  const awaitProof = async () => {
    if (isProving) return;
    isProving = true;
    for (let unproved; (unproved = parts.querySelector("[data-unproved]")); ) {
      await turn;
      if (waiting || !unproved.isConnected) continue;
      const answer = await post({ edit: "prove" });
      trouble.textContent = answer ? "" : `${NO_ANSWER} ${IF_SIGNED_OUT}`;
      if (!answer) await pause(BETWEEN_TRIES);
      else if (answer.proof) unproved.outerHTML = answer.proof;
      else if (!(await succeeds(answer.wait_at))) {
        unproved.removeAttribute("data-unproved");
        unproved.textContent = `The locking could not be proved. ${FAILED}`;
      }
    }
    isProving = false;
  };

  // Only the last of several answers is shown. It is shown again after a failure, to put back what was moved or chosen.
  let latestParts = "";
  const showLatest = () => {
    if (!latestParts) return;
    replaceParts(latestParts);
    awaitProof();
  };

  const inTurn = (work) => {
    waiting += 1;
    editor.ariaBusy = true;
    return (turn = turn.then(work).finally(() => {
      waiting -= 1;
      editor.ariaBusy = waiting > 0;
      if (!waiting) showLatest();
      remember();
    }));
  };

  // False if the office does not answer. Then nothing is changed.
  const ask = async (edit) => {
    const answer = await post(edit);
    await typingPaused();
    const isAnEdit = edit.edit || "chosen" in edit;
    if (isAnEdit || !answer) said.className = !answer || answer.is_refused ? "error" : "";
    if (!answer) {
      said.textContent = `The office did not answer, so that was not done. Your drawing is kept on this device. ${IF_SIGNED_OUT}`;
      return false;
    }
    if (answer.wait_at) {
      said.textContent = "";
      awaitDesign(answer);
      return true;
    }
    const tables = JSON.stringify(answer.drawing);
    const isChanged = (edit.edit || edit.drawing) && tables !== drawing.value;
    if (isChanged && edit.edit) Object.assign(past, { undo: [...past.undo, drawing.value], redo: [] });
    drawing.value = tables;
    if (isChanged) drawing.dispatchEvent(new Event("input", { bubbles: true }));
    if (edit.edit === "design") stopDesigning();
    else if (isChanged) stopDesigning(awaitedDesign ? "The drawing has changed, so design its locking again." : "");
    chosen = answer.chosen;
    if (isAnEdit) said.textContent = answer.said;
    latestParts = answer.parts;
    return true;
  };

  // What was typed for the chosen thing is applied before anything else is done, even if nobody pressed its button.
  const applyTyped = () => {
    const form = unapplied();
    if (!form) return true;
    const typed = Object.fromEntries([...form.querySelectorAll("[name]")].map(({ name, value }) => [name, value]));
    form.removeAttribute("data-typed");
    return inTurn(async () => {
      const isApplied = await ask({ ...typed, edit: "change" });
      if (!isApplied) form.setAttribute("data-typed", "");
      return isApplied;
    });
  };

  // The answer may choose another thing, and what was typed meanwhile would be taken as that one's.
  const disableTheChosen = () => {
    const form = parts.querySelector("form[data-fresh]");
    if (form?.contains(document.activeElement)) document.getElementById("chosen").focus({ preventScroll: true });
    for (const box of form?.elements ?? []) box.disabled = true;
  };
  const afterTheTyped = (work) => {
    const applying = applyTyped();
    disableTheChosen();
    return inTurn(async () => (await applying) && work());
  };
  const send = (edit = {}) => afterTheTyped(() => ask(edit));
  editor.addEventListener("edit", ({ detail }) => send(detail));
  editor.addEventListener("input", ({ target }) => {
    target.closest("form[data-fresh]")?.setAttribute("data-typed", "");
    remember();
  });
  const saveAfterTheEdits = (event) => {
    if (event.target !== saving) return;
    if (unapplied() || waiting) {
      event.preventDefault();
      send().then((isAnswered) => isAnswered && saving.requestSubmit());
    } else if (awaitedDesign && !awaitedDesign.wasWarned) {
      event.preventDefault();
      awaitedDesign.wasWarned = true;
      designing.textContent = "Not saved: the locking is still being designed. Wait for it, or save again to go on without it.";
    }
  };
  document.addEventListener("submit", saveAfterTheEdits, { capture: true });

  const travel = (way) =>
    afterTheTyped(async () => {
      const left = drawing.value;
      if (!past[way].length || !(await ask({ chosen: "", drawing: past[way].at(-1) }))) return;
      past[way].pop();
      past[way === "undo" ? "redo" : "undo"].push(left);
      said.textContent ||= way === "undo" ? "Undone." : "Done again.";
    });

  editor.addEventListener("click", (event) => {
    const data = event.target.closest("button[type=button]")?.dataset ?? {};
    if (data.history) travel(data.history);
    else if (data.edit) send({ ...data });
    else if (data.choose) send({ chosen: data.choose }).then(() => parts.querySelector("[data-fresh] :is(input, select)")?.focus());
  });
  editor.addEventListener("submit", (event) => {
    event.preventDefault();
    const form = event.target;
    if (!("fresh" in form.dataset)) return send({ ...Object.fromEntries(new FormData(form)), edit: form.dataset.edit });
    form.setAttribute("data-typed", "");
    applyTyped();
  });
  editor.addEventListener("change", ({ target }) => {
    if (target.id === "chosen") send({ chosen: target.value });
    if (target.id === "new-kind") showFieldsOfTheKind();
  });
  document.addEventListener("keydown", (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z" || event.target.matches("input")) return;
    event.preventDefault();
    travel(event.shiftKey ? "redo" : "undo");
  });

  editor.hidden = false;
  send();
  if (past.isDesigning) send({ edit: "design" });
})();
