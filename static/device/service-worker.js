// Asks the office first. If it cannot be reached, gives the copy that was taken along, or else the device's own page.
// It keeps nothing by itself, and never touches a form that is being sent.
const DEVICE_PAGE = "/device/";
const PATIENCE = 4000; // Milliseconds, where there is a copy to fall back on. One bar of signal is worse than none.
const GATEWAY_ERRORS = [502, 503, 504];
const OF_ONE_RELEASE = /^\/static\/[0-9a-f]{12}\//; // Such a file never changes.

let unreachableUntil = 0; // So that a page's styles and pictures do not each wait in turn.

addEventListener("install", () => skipWaiting());
addEventListener("activate", (event) => event.waitUntil(clients.claim()));

const copyOf = (address) => caches.match(address, { ignoreVary: true });

const answer = async (request) => {
  const isPage = request.mode === "navigate";
  const url = new URL(request.url);
  url.searchParams.delete("queued");
  if (url.searchParams.get("page") === "1") url.searchParams.delete("page");
  const copy = await copyOf(url);
  if (copy && OF_ONE_RELEASE.test(url.pathname)) return copy;
  if (copy && !isPage && Date.now() < unreachableUntil) return copy;
  try {
    const late = new Promise((_, reject) => copy && setTimeout(reject, PATIENCE));
    const response = await Promise.race([fetch(request), late]);
    if (copy && GATEWAY_ERRORS.includes(response.status)) return copy;
    unreachableUntil = 0;
    return response;
  } catch {
    unreachableUntil = Date.now() + 3 * PATIENCE;
    return copy ?? (isPage && (await copyOf(DEVICE_PAGE))) ?? Response.error();
  }
};

addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || request.headers.has("X-Take-Along") || request.url.endsWith(".json")) return;
  event.respondWith(answer(request).then((response) => response || Response.error()));
});
