// A picker shows what matches as it is typed. What is chosen moves above the search box, and stays through later searches.
for (const picker of document.querySelectorAll("[data-picker]")) {
  const box = picker.querySelector("input[type=search]");
  if (!box) continue;
  const [chosen, matches] = [".chosen", ".matches"].map((part) => picker.querySelector(part));
  const memory = `picked ${location.pathname} ${picker.dataset.picker}`;
  const holds = (value) => [...chosen.querySelectorAll("input")].some((each) => each.value === value);
  let timer, asking;

  const choice = (type, value, words) => {
    const label = document.createElement("label");
    label.append(Object.assign(document.createElement("input"), { type, name: picker.dataset.picker, value }), words);
    return label;
  };

  const keep = (inputs) => {
    for (const input of inputs) {
      if (input.type === "radio") chosen.replaceChildren(...("mayClear" in box.dataset ? [choice("radio", "", " None")] : []));
      chosen.append(input.closest("label"));
      input.checked = true;
    }
    const kept = [...chosen.querySelectorAll("input")].map((each) => [each.type, each.value, each.parentNode.textContent]);
    sessionStorage.setItem(memory, JSON.stringify(kept));
    if (inputs[0].type === "radio" || !matches.querySelector("input")) {
      box.value = "";
      matches.replaceChildren();
    }
    inputs[0].focus();
    chosen.dispatchEvent(new Event("input", { bubbles: true }));
  };

  const search = async () => {
    asking?.abort();
    asking = new AbortController();
    const address = new URL(location.href);
    address.searchParams.set("find", picker.dataset.picker);
    address.searchParams.set("words", box.value);
    try {
      const answer = await fetch(address, { signal: asking.signal, redirect: "error" });
      if (!answer.ok) throw new Error(answer.statusText);
      matches.innerHTML = await answer.text();
    } catch (error) {
      if (error.name !== "AbortError") matches.textContent = "The search did not answer. Send the form to search.";
      return;
    }
    for (const input of matches.querySelectorAll("input")) if (holds(input.value)) input.closest("label").remove();
    const boxes = () => [...matches.querySelectorAll("input[type=checkbox]")];
    if (!matches.querySelector("input")) matches.querySelector(".many")?.remove();
    if (boxes().length > 1) {
      const all = Object.assign(document.createElement("button"), { type: "button", className: "link", textContent: "Tick all these" });
      all.onclick = () => keep(boxes());
      matches.append(all);
    }
  };

  box.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(search, 200);
  });
  box.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
  matches.addEventListener("click", (event) => {
    // Arrow keys click a radio button too, and must only move among the matches.
    if (event.target.matches("input") && (event.target.type === "checkbox" || event.detail)) keep([event.target]);
  });
  box.form.addEventListener("restoring", () => {
    for (const [type, value, words] of JSON.parse(sessionStorage.getItem(memory) ?? "[]")) {
      if (!holds(value)) chosen.append(choice(type, value, words));
    }
  });
}
