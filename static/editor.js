// The track editor. It works nothing out: each edit goes to the office with the tables, and comes back with new tables,
// a new picture and new findings. The tables live in the saving form, where keeping.js holds them over a reload.
(() => {
  const editor = document.querySelector("[data-editor]");
  const saving = document.getElementById("saving");
  const [parts, said] = ["[data-parts]", "[data-said]"].map((part) => editor.querySelector(part));
  const drawing = saving.elements.drawing;
  const HISTORY = `history ${saving.dataset.keep}`;
  const MOST_UNDONE = 50;
  const LEAST_DRAG = 5;
  const TYPING_PAUSE = 1000;
  const BETWEEN_LOOKS = 1000;
  const FAILED = "Try again, and if that fails too, tell the office’s administrator.";

  const pause = (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds));

  let chosen = "";
  let turn = Promise.resolve();
  let waiting = 0;
  const kept = JSON.parse(sessionStorage.getItem(HISTORY));
  const past = kept?.now === JSON.stringify(JSON.parse(drawing.value)) ? kept : { undo: [], redo: [] };

  const halfTyped = () =>
    [...parts.querySelectorAll("form:not([data-fresh]) :is(input, select)")].map(({ id, value, checked }) => ({ id, value, checked }));

  const remember = () => {
    past.undo = past.undo.slice(-MOST_UNDONE);
    try {
      sessionStorage.setItem(HISTORY, JSON.stringify({ ...past, now: drawing.value, typed: halfTyped() }));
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
    const focused = parts.contains(document.activeElement) ? document.activeElement.id || "chosen" : "";
    const opened = [...parts.querySelectorAll("details[open]:not(#starts)")].map((each) => each.id);
    const typed = parts.childElementCount ? halfTyped() : (kept?.typed ?? []);
    const scrolled = parts.querySelector(".track-pane")?.scrollLeft;
    parts.innerHTML = html;
    for (const id of opened) document.getElementById(id)?.setAttribute("open", "");
    for (const old of typed) {
      const box = document.getElementById(old.id);
      if (box.tagName === "INPUT" || [...box.options].some((each) => each.value === old.value)) box.value = old.value;
      box.checked = old.checked;
    }
    parts.querySelector(".track-pane")?.scrollTo(scrolled ?? 0, 0);
    showFieldsOfTheKind();
    const again = document.getElementById(focused);
    if (focused) (again?.checkVisibility() ? again : document.getElementById("chosen")).focus({ preventScroll: true });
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
  // `fetchPage` is from plans.js.
  const succeeds = async (address) => {
    for (;;) {
      await pause(BETWEEN_LOOKS);
      const page = await fetchPage(address).catch(() => null);
      const state = page?.querySelector("[data-state]").dataset.state;
      if (state === "ready" || state === "failed") return state === "ready";
    }
  };

  let latestDesign;
  const awaitDesign = async (answer) => {
    const asked = (latestDesign = { drawing: drawing.value });
    said.textContent = `${answer.said} It will appear here, unless you change the drawing first.`;
    const isDesigned = await succeeds(answer.wait_at);
    await turn;
    if (asked !== latestDesign) return;
    if (isDesigned && asked.drawing === drawing.value) return send({ edit: "design" });
    said.className = "error";
    said.textContent = isDesigned ? "The drawing has changed, so design its locking again." : `The locking could not be designed. ${FAILED}`;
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
      if (!answer) await pause(5 * BETWEEN_LOOKS);
      else if (answer.proof) unproved.outerHTML = answer.proof;
      else if (!(await succeeds(answer.wait_at))) {
        unproved.removeAttribute("data-unproved");
        unproved.textContent = `The locking could not be proved. ${FAILED}`;
      }
    }
    isProving = false;
  };

  let unshown = "";
  const showLatest = () => {
    if (!unshown || waiting > 1) return; // A later answer is on its way.
    replaceParts(unshown);
    unshown = "";
    awaitProof();
  };

  const ask = async (edit) => {
    editor.ariaBusy = true;
    const answer = await post(edit);
    await typingPaused();
    editor.ariaBusy = false;
    said.className = !answer || answer.is_refused ? "error" : "";
    if (!answer) {
      said.textContent = "The office did not answer, so that was not done. Your drawing is kept on this device. If your sign-in has ended, reload the page.";
      return showLatest();
    }
    if (answer.wait_at) {
      awaitDesign(answer);
      return showLatest();
    }
    const tables = JSON.stringify(answer.drawing);
    const isChanged = edit.edit && tables !== drawing.value;
    if (isChanged) Object.assign(past, { undo: [...past.undo, drawing.value], redo: [] });
    drawing.value = tables;
    if (isChanged) drawing.dispatchEvent(new Event("input", { bubbles: true }));
    chosen = answer.chosen;
    if (edit.edit || "chosen" in edit) said.textContent = answer.said;
    unshown = answer.parts;
    showLatest();
    remember();
  };
  const queue = (edit) => {
    waiting += 1;
    return (turn = turn.then(() => ask(edit)).finally(() => (waiting -= 1)));
  };

  // What was typed for the chosen thing is applied before anything else is done, even if nobody pressed its button.
  const unapplied = () => parts.querySelector("form[data-typed]");
  const send = (edit = {}) => {
    const form = unapplied();
    form?.removeAttribute("data-typed");
    if (form) queue({ ...Object.fromEntries(new FormData(form)), edit: "change" });
    return queue(edit);
  };
  editor.addEventListener("input", ({ target }) => {
    target.closest("form[data-fresh]")?.setAttribute("data-typed", "");
    remember();
  });
  const saveAfterTheEdits = (event) => {
    if (event.target !== saving || !(unapplied() || waiting)) return;
    event.preventDefault();
    send().then(() => saving.requestSubmit());
  };
  document.addEventListener("submit", saveAfterTheEdits, { capture: true });

  const travel = (way) => {
    turn = turn.then(async () => {
      if (!past[way].length) return;
      past[way === "undo" ? "redo" : "undo"].push(drawing.value);
      drawing.value = past[way].pop();
      drawing.dispatchEvent(new Event("input", { bubbles: true }));
      await ask({ chosen: "" });
      said.textContent ||= way === "undo" ? "Undone." : "Done again.";
    });
  };

  editor.addEventListener("click", (event) => {
    const data = event.target.closest("button[type=button]")?.dataset ?? {};
    if (data.history) travel(data.history);
    else if (data.edit) send({ ...data });
    else if (data.choose) send({ chosen: data.choose }).then(() => parts.querySelector("[data-fresh] :is(input, select)")?.focus());
  });
  editor.addEventListener("submit", (event) => {
    event.preventDefault();
    event.target.removeAttribute("data-typed");
    send({ ...Object.fromEntries(new FormData(event.target)), edit: event.target.dataset.edit });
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

  // The picture is not to scale, so a point on it is read between the two ends of the rail that it is nearest.
  const placeOn = (track, point) => {
    let best = { off: Infinity };
    for (const rail of track.querySelectorAll("[data-from]")) {
      const [length, from, to] = [rail.getTotalLength(), Number(rail.dataset.from), Number(rail.dataset.to)];
      for (let along = 2; along < length; along += 2) {
        const { x, y } = rail.getPointAtLength(along);
        const off = Math.hypot(x - point.x, y - point.y);
        if (off < best.off) best = { off, x, y, feet: Math.round(from + ((to - from) * along) / length) };
      }
    }
    return best;
  };

  const offerToAdd = (track, point) => {
    document.getElementById("new-fitting").open = true;
    document.getElementById("fitting-track").selectedIndex = track.dataset.row - 1;
    document.getElementById("fitting-at").value = placeOn(track, point).feet;
  };

  parts.addEventListener("pointerdown", (down) => {
    const thing = down.target.closest("svg [data-row]");
    if (!thing || down.button) return;
    const picture = thing.ownerSVGElement;
    const pointOf = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(picture.getScreenCTM().inverse());
    const { kind, row, axis } = thing.dataset;
    const track = kind === "track" ? thing : picture.querySelector(`[data-kind=track][data-row="${thing.dataset.track}"]`);
    const [start, anchor] = [pointOf(down), thing.querySelector("circle")];
    const offset = Number(JSON.parse(drawing.value).tracks[track.dataset.row - 1].offset ?? 0) || 0;
    let change = null;

    thing.setPointerCapture(down.pointerId);
    thing.onpointermove = (event) => {
      if (!change && Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) < LEAST_DRAG) return;
      const point = pointOf(event);
      let [dx, dy] = axis === "0" ? [0, point.y - start.y] : [point.x - start.x, 0];
      change = { offset: Math.round(offset + dx - dy) };
      if (kind === "fitting") {
        const place = placeOn(track, point);
        [dx, dy] = [place.x - anchor.cx.baseVal.value, place.y - anchor.cy.baseVal.value];
        change = { at_ft: place.feet };
        said.textContent = `At ${place.feet} ft`;
      }
      thing.setAttribute("transform", `translate(${dx} ${dy})`);
    };
    thing.onlostpointercapture = () => {
      thing.onpointermove = thing.onlostpointercapture = null;
      if (!change && kind === "track") offerToAdd(track, start);
      send({ chosen: `${kind}s-${row}`, ...(change && { edit: "change", ...change }) });
    };
  });

  editor.hidden = false;
  send();
})();
