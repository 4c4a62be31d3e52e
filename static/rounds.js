// A shape on the map ticks its plant in the list. One that is on another page of the list leads to the plant.
(() => {
  const map = document.getElementById("plant-map");
  const boxOf = (shape) => document.querySelector(`.pick:has(a[href="${shape.dataset.href}"]) input`);
  const showTicks = () => {
    for (const shape of map.querySelectorAll("[data-href]")) shape.classList.toggle("ticked", boxOf(shape)?.checked ?? false);
  };
  map.addEventListener("click", ({ target }) => {
    if (!target.dataset.href) return;
    if (boxOf(target)) boxOf(target).click();
    else location.assign(target.dataset.href);
  });
  document.addEventListener("change", showTicks);
  showTicks();
})();
