// Conveniences on the pages of a plan. Each page works without them.
const fetchPage = async (address) => {
  const response = await fetch(address);
  if (!response.ok || response.redirected) throw new Error(`${address} gave ${response.status}`);
  return new DOMParser().parseFromString(await response.text(), "text/html");
};

// A form that had to wait for the worker goes again by itself, unless its user has begun to change it.
let isChanged = false;
document.addEventListener("input", () => (isChanged = true));
const sendAgain = () => isChanged || document.querySelector("[data-send-again]")?.click();

// A proof or an import in progress shows how far it has come, and then its result.
for (const part of document.querySelectorAll("[data-refresh]")) {
  const refresh = async () => {
    const fresh = await fetchPage(part.dataset.refresh).then((page) => page.querySelector("[data-part]"), () => null);
    if (fresh && "reload" in fresh.dataset) return location.reload();
    if (fresh && fresh.innerHTML !== part.innerHTML) part.replaceChildren(...fresh.childNodes);
    if (fresh?.dataset.state === "ready") sendAgain();
    if (!fresh || fresh.dataset.refresh) setTimeout(refresh, fresh ? 1000 : 5000);
  };
  setTimeout(refresh, 700);
}

// Typing in a table's last row adds another. So does restoring what was typed in rows that had been added.
for (const body of document.querySelectorAll("[data-grows] tbody")) {
  const lastNumber = () => Number(body.lastElementChild.cells[0].textContent);
  const addRow = (number) => {
    const row = body.lastElementChild.cloneNode(true);
    row.cells[0].textContent = number;
    for (const box of row.querySelectorAll("input, select")) {
      box.id = box.name = box.name.replace(/\d+/, number);
      box.ariaLabel = box.ariaLabel.replace(/\d+/, number);
      box.value = "";
    }
    body.append(row);
  };

  body.addEventListener("input", (event) => {
    if (body.lastElementChild.contains(event.target)) addRow(lastNumber() + 1);
  });

  body.closest("form").addEventListener("restoring", ({ detail: names }) => {
    const table = body.querySelector("input").name.split("-")[0];
    for (const [itsTable, number] of names.map((name) => name.split("-"))) {
      if (itsTable === table && Number(number) > lastNumber()) addRow(Number(number));
    }
  });
}

// The frame moves without the page jumping. The server still decides every move, one at a time.
for (const frame of document.querySelectorAll("[data-in-place]")) {
  const spoken = Object.assign(document.createElement("p"), { className: "unseen", role: "status" });
  frame.after(spoken);
  let moves = Promise.resolve();

  frame.addEventListener("click", (event) => {
    const chosen = event.target.closest("a, button");
    if (!chosen || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    moves = moves.then(async () => {
      const control = document.getElementById(chosen.id);
      if (!control) return;
      const address = control.href ?? `?${new URLSearchParams(new FormData(control.form, control))}`;
      try {
        const scrolled = frame.querySelector(".track-pane")?.scrollLeft;
        frame.replaceChildren(...(await fetchPage(address)).getElementById(frame.id).childNodes);
        frame.querySelector(".track-pane")?.scrollTo(scrolled, 0);
      } catch {
        return location.assign(address);
      }
      history.replaceState(null, "", address);
      spoken.textContent = frame.querySelector("[data-said]").textContent;
      (document.getElementById(chosen.id) ?? frame.querySelector("a")).focus({ preventScroll: true });
    });
  });
}

// A schematic wider than the screen opens at the crossing.
for (const { parentElement: pane } of document.querySelectorAll(".schematic, svg.track")) {
  pane.scrollLeft = (pane.scrollWidth - pane.clientWidth) / 2;
}
