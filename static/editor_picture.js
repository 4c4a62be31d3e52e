// Choosing and dragging things on the track editor's picture. Each ends in an "edit" event, which editor.js sends.
(() => {
  const editor = document.querySelector("[data-editor]");
  const said = editor.querySelector("[data-said]");
  const drawing = document.getElementById("saving").elements.drawing;
  const LEAST_DRAG = 5;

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

  editor.addEventListener("pointerdown", (down) => {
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
      const detail = { chosen: `${kind}s-${row}`, ...(change && { edit: "change", ...change }) };
      editor.dispatchEvent(new CustomEvent("edit", { detail }));
    };
  });
})();
