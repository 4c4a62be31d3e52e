// Opens a paper beside the page's own matter, or over it, and turns its pages in place. Each link works without this.
(() => {
  let turn = 0;

  const fetchViewer = async (address) => {
    const response = await fetch(address);
    if (!response.ok || response.redirected) throw new Error(`${address} gave ${response.status}`);
    return new DOMParser().parseFromString(await response.text(), "text/html").querySelector(".viewer");
  };

  const openDialog = (viewer) => {
    const dialog = Object.assign(document.createElement("dialog"), { className: "reading", ariaLabel: "A paper" });
    const closing = Object.assign(document.createElement("form"), { method: "dialog" });
    closing.append(Object.assign(document.createElement("button"), { className: "button", textContent: "Close" }));
    dialog.append(closing, viewer);
    dialog.addEventListener("close", () => {
      turn += 1;
      dialog.remove();
    });
    document.querySelector("main").append(dialog);
    dialog.showModal();
  };

  // A page that the worker is still drawing is asked for until it comes, or the reader turns to another.
  const awaitPage = (viewer) => {
    const ownTurn = turn;
    const ask = async () => {
      if (ownTurn !== turn) return;
      const fresh = await fetchViewer(viewer.dataset.waitingFor).catch(() => null);
      if (ownTurn !== turn) return;
      if (fresh && !fresh.dataset.waitingFor) viewer.replaceWith(fresh);
      else setTimeout(ask, fresh ? 1000 : 5000);
    };
    if (viewer?.dataset.waitingFor) setTimeout(ask, 700);
  };

  document.addEventListener("click", async (event) => {
    const link = event.target.closest("a[data-view]");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    const ownTurn = ++turn;
    const fresh = await fetchViewer(link.href).catch(() => null);
    if (!fresh) return location.assign(link.href);
    if (ownTurn !== turn) return;
    const shown = document.querySelector(".viewer");
    if (shown) {
      if (shown.querySelector(".enlarge :checked")) fresh.querySelector(".enlarge input")?.click();
      shown.replaceWith(fresh);
      if (location.pathname === link.pathname) history.replaceState(null, "", link.href);
    } else {
      openDialog(fresh);
    }
    (fresh.querySelector(`a[rel="${link.rel}"]`) ?? fresh.querySelector(".viewer-page") ?? fresh.querySelector("a")).focus();
    awaitPage(fresh);
  });
  awaitPage(document.querySelector(".viewer"));

  // A thumbnail that is not yet drawn takes the place of its stand-in, if it comes within a minute or so.
  for (const image of document.querySelectorAll("img[data-coming]")) {
    const ask = async (wait) => {
      const response = await fetch(image.dataset.coming, { redirect: "manual" }).catch(() => null);
      if (response?.ok) image.src = image.dataset.coming;
      else if (wait < 30000) setTimeout(ask, wait, wait * 1.5);
    };
    setTimeout(ask, 1500, 1500);
  }
})();
