// Takes a bundle of pages along: those on the office's list, with their styles, scripts and pictures.
import { officeDay } from "./page.js";
import { claimCopies, noteTaken, openCopies, taken } from "./store.js";

const MODULE_NAMES = ["answers", "form", "leaving", "listing", "main", "page", "readings", "sending", "store", "taking"];
const MODULES = MODULE_NAMES.map((name) => new URL(`./${name}.js`, import.meta.url).pathname);
const MOST_PAGES_OF_A_PAPER = 6; // The worker draws so many unasked.

const copy = async (cache, address) => {
  const response = await fetch(address, { headers: { "X-Take-Along": "yes" }, cache: "no-store" });
  if (!response.ok || (response.redirected && !response.url.includes("/static/"))) {
    throw new Error(response.redirected ? "Your sign-in has ended. Sign in again." : `The office answered ${response.status} for ${address}.`);
  }
  // A redirected answer cannot stand in for a page, so it is copied plain.
  const kept = new Response(await response.blob(), { headers: response.headers });
  await cache.put(address, kept.clone());
  return kept;
};

const takeAlong = async (listAddress, showProgress) => {
  await navigator.serviceWorker.register("/service-worker.js");
  const listing = await fetch(listAddress);
  if (listing.redirected) throw new Error("Your sign-in has ended. Sign in again.");
  const bundle = await listing.json();
  claimCopies();
  const cache = await openCopies();
  const pages = new Set(["/device/", ...bundle.pages]);
  const parts = new Set(MODULES);
  let done = 0;
  for (const address of pages) {
    const page = new DOMParser().parseFromString(await (await copy(cache, address)).text(), "text/html");
    for (const part of page.querySelectorAll("script[src], img[src], link[rel=stylesheet], link[rel=icon]")) {
      parts.add(part.getAttribute("src") ?? part.getAttribute("href"));
    }
    const next = page.querySelector(".viewer a[rel=next]")?.getAttribute("href");
    if (next && Number(next.split("page=")[1]) <= MOST_PAGES_OF_A_PAPER) pages.add(next);
    showProgress(++done, pages.size + parts.size);
  }
  for (const address of parts) {
    await copy(cache, address);
    showProgress(++done, pages.size + parts.size);
  }
  await navigator.serviceWorker.ready;
  navigator.storage?.persist?.();
  noteTaken({ title: bundle.title, url: bundle.url, takenOn: officeDay() });
};

export const offerTaking = (section) => {
  if (!("serviceWorker" in navigator)) return;
  const [status, button] = [section.querySelector("[role=status]"), section.querySelector("button")];
  const showState = () => {
    const bundle = taken().bundles.find((each) => each.url === location.pathname);
    status.textContent = bundle
      ? `It is on this device, as it stood on ${bundle.takenOn}. You can go without signal.`
      : "It is not on this device yet. Take it along before you leave.";
    if (bundle) button.textContent = "Take it along again";
  };
  button.hidden = false;
  button.onclick = async () => {
    button.disabled = true;
    try {
      await takeAlong(section.dataset.takeAlong, (done, total) => (status.textContent = `Copying: ${done} of ${total}.`));
      showState();
    } catch (error) {
      const reasons = { TypeError: "The connection was lost.", QuotaExceededError: "This device has no room for it." };
      status.textContent = `It was not all copied, so do not leave yet. ${reasons[error.name] ?? error.message}`;
    } finally {
      button.disabled = false;
    }
  };
  showState();
};
