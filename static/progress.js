// Following what the worker is doing for a page. Without this, the page is loaded again by hand.
const BETWEEN_LOOKS = 1000;
const BETWEEN_TRIES = 5000;
const NO_ANSWER = "The office does not answer, so this page cannot tell how far the work has come. It keeps asking.";
const pause = (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds));

const fetchPage = async (address) => {
  const response = await fetch(address);
  if (!response.ok || response.redirected) throw new Error(`${address} gave ${response.status}`, { cause: response });
  return new DOMParser().parseFromString(await response.text(), "text/html");
};

const whyUnanswered = (response) => {
  if (!response || response.status === 429 || response.status >= 500) return NO_ANSWER;
  const cause = response.redirected ? "Your sign-in has ended, so this" : "This";
  const advice = document.querySelector("[data-send-again]") ? "Press “Send it again now”." : "Load it again.";
  return `${cause} page can no longer follow the work. ${advice}`;
};

// It asks until the office answers. Meanwhile the element `trouble` says why it does not.
const fetchProgress = async (address, trouble) => {
  for (;;) {
    try {
      const page = await fetchPage(address);
      trouble.textContent = "";
      return page.querySelector("[data-part]");
    } catch ({ cause }) {
      const words = whyUnanswered(cause);
      if (trouble.textContent !== words) trouble.textContent = words;
      await pause(BETWEEN_TRIES);
    }
  }
};

// A form that had to wait for the worker goes again by itself, unless its user has begun to change it.
let willSend = document.querySelector("[data-will-send]");
document.addEventListener("input", ({ target }) => {
  if (!willSend || !target.closest("main form")) return;
  willSend.textContent = "You have changed the form, so it will not be sent again by itself.";
  willSend = null;
});

// A proof or an import in progress shows how far it has come, and then its result.
const follow = async (part) => {
  const trouble = Object.assign(document.createElement("div"), { className: "error", role: "status" });
  part.after(trouble);
  for (let fresh = part; fresh.dataset.refresh; ) {
    await pause(BETWEEN_LOOKS);
    fresh = await fetchProgress(part.dataset.refresh, trouble);
    if ("reload" in fresh.dataset) return location.reload();
    if (fresh.innerHTML !== part.innerHTML) part.replaceChildren(...fresh.childNodes);
    if (fresh.dataset.state === "ready" && willSend) document.querySelector("[data-send-again]").click();
    if (fresh.dataset.state === "failed") willSend?.remove();
  }
};
document.querySelectorAll("[data-refresh]").forEach(follow);
