// Refuses an oversized file as it is chosen, and holds the form back until it is replaced. The server checks again.
const megabytes = (bytes) => `${Math.round(bytes / 2 ** 20)} MB`;

for (const input of document.querySelectorAll("input[type=file][data-largest]")) {
  const warning = Object.assign(document.createElement("p"), { className: "error", role: "alert" });
  input.after(warning);

  input.addEventListener("change", () => {
    const files = [...input.files];
    const largest = Number(input.dataset.largest);
    const largestTotal = Number(input.dataset.largestTotal);
    const refusals = files
      .filter((file) => file.size > largest)
      .map((file) => `“${file.name}” is larger than the limit of ${megabytes(largest)} for one file.`);
    if (files.reduce((total, file) => total + file.size, 0) >= largestTotal) {
      refusals.push(`Together these pass the limit of ${megabytes(largestTotal)} for one form.`);
    }
    warning.textContent = refusals.length ? `${refusals.join(" ")} Choose the files again.` : "";
  });

  input.form.addEventListener("submit", (event) => {
    if (warning.textContent) {
      event.preventDefault();
      input.focus();
    }
  });
}
