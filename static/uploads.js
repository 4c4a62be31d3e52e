// Refuses an oversized file as it is chosen, before it is sent. The server checks again.
const megabytes = (bytes) => `${Math.round(bytes / 2 ** 20)} MB`;

for (const input of document.querySelectorAll("input[type=file][data-largest]")) {
  const warning = Object.assign(document.createElement("p"), { className: "error", role: "alert" });
  input.after(warning);

  input.addEventListener("change", () => {
    const largest = Number(input.dataset.largest);
    const largestTotal = Number(input.dataset.largestTotal);
    const kept = new DataTransfer();
    const refusals = [];
    let total = 0;
    for (const file of input.files) {
      if (file.size > largest) {
        refusals.push(`“${file.name}” is larger than the limit of ${megabytes(largest)} for one file.`);
      } else if (total + file.size >= largestTotal) {
        refusals.push(`“${file.name}” would pass the limit of ${megabytes(largestTotal)} for one form.`);
      } else {
        total += file.size;
        kept.items.add(file);
      }
    }
    if (refusals.length) input.files = kept.files;
    warning.textContent = refusals.length ? `Left out: ${refusals.join(" ")}` : "";
  });
}
