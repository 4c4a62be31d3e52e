// The front page's date control. The server draws each day, so the pictures can never differ from the register.
const slider = document.querySelector("[data-stops]");
if (slider) {
  const stops = slider.dataset.stops.trim().split(" ");
  const [play, range] = slider.querySelectorAll("button, input");
  let playing = null;

  const show = async () => {
    const asked = range.value;
    const query = new URLSearchParams(location.search); // It may hold the part of the map that is shown.
    query.delete("as_of");
    if (asked !== range.max) query.set("as_of", stops[asked]);
    const address = query.size ? `?${query}` : location.pathname;
    const page = await fetchPage(address).catch(() => location.assign(address));
    if (!page || range.value !== asked) return;
    for (const { id } of document.querySelectorAll("main details[open]")) page.getElementById(id)?.toggleAttribute("open");
    for (const part of document.querySelectorAll("[data-dated]")) part.replaceChildren(...page.getElementById(part.id).childNodes);
    document.querySelector(".then")?.remove();
    range.ariaValueText = document.getElementById("as_of").value = page.getElementById("as_of").value;
    history.replaceState(null, "", address);
  };
  const pause = () => {
    playing = null;
    play.textContent = "Play";
  };

  range.addEventListener("input", () => {
    pause();
    const asked = range.value;
    setTimeout(() => range.value === asked && show(), 60);
  });
  play.addEventListener("click", async () => {
    if (playing) return pause();
    const run = (playing = {});
    play.textContent = "Pause";
    for (let at = range.value === range.max ? 0 : Number(range.value) + 1; playing === run && at < stops.length; at++) {
      range.value = at;
      await Promise.all([show(), new Promise((done) => setTimeout(done, 450))]);
    }
    if (playing === run) pause();
  });
  slider.hidden = false;
}

// A shape leads to its crossing. The map's table has the same links for a keyboard.
document.getElementById("pictures").addEventListener("click", ({ target }) => {
  if (target.dataset.href) location.assign(target.dataset.href);
});
