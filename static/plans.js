// Conveniences on the pages of a plan. Each page works without them.
// `fetchPage` is from progress.js.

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
