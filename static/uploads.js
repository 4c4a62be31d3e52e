// Files can be dropped on their field. Each is sent at once, with its progress, and then stands in the form as a tick.
// One that cannot be sent now goes with the form, as all do without this script. The server checks every file again.
(() => {
  const REFUSED = 422;
  const megabytes = (bytes) => `${Math.round(bytes / 2 ** 20)} MB`;
  const element = (tag, properties, ...children) => {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  };
  const fileList = (files) => {
    const transfer = new DataTransfer();
    for (const file of files) transfer.items.add(file);
    return transfer.files;
  };

  // Resolves to the office's answer, or to null if there was none.
  const send = (input, file, progress) =>
    new Promise((resolve) => {
      const body = new FormData();
      body.set("csrfmiddlewaretoken", input.form.elements.csrfmiddlewaretoken.value);
      body.set("file", file);
      const request = new XMLHttpRequest();
      request.open("POST", input.dataset.upload);
      request.responseType = "json";
      request.upload.onprogress = (event) => (progress.value = event.loaded / event.total);
      request.onloadend = () => resolve([200, REFUSED].includes(request.status) ? request.response : null);
      request.send(body);
    });

  const acceptDrops = (input) => {
    const zone = input.closest(".field") ?? input;
    zone.addEventListener("dragover", (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      zone.classList.add("dropping");
    });
    zone.addEventListener("dragleave", () => zone.classList.remove("dropping"));
    zone.addEventListener("drop", (event) => {
      event.preventDefault();
      zone.classList.remove("dropping");
      input.files = fileList([...input.files, ...event.dataTransfer.files]);
      input.dispatchEvent(new Event("input", { bubbles: true }));
      input.dispatchEvent(new Event("change"));
    });
  };

  let sending = Promise.resolve(); // One file after another, across the page.
  let unfinished = 0;

  const watch = (input) => {
    const largest = Number(input.dataset.largest);
    const largestTotal = Number(input.dataset.largestTotal);
    const sendsAhead = input.dataset.upload && !("lasting" in input.form.dataset); // That form is for use with no signal.
    const list = element("ul", { className: "held", ariaLive: "polite" });
    const warning = element("p", { className: "error", role: "alert" });
    input.after(list, warning);
    if (input.dataset.upload) input.before(element("p", { className: "hint drop-hint" }, "Drop files here, or choose them."));

    const refuse = (words) => {
      const dismiss = element("button", { type: "button", className: "link" }, "Go on without it");
      dismiss.onclick = () => {
        warning.replaceChildren();
        if (!sendsAhead) input.value = "";
      };
      warning.querySelector("button")?.remove();
      warning.append(`${words} `, dismiss);
    };

    const sendAhead = (file) => {
      const progress = element("progress", { value: 0, ariaLabel: `Sending ${file.name}` });
      const row = element("li", { className: "file" }, `${file.name} `, progress);
      list.append(row);
      unfinished += 1;
      sending = sending.then(async () => {
        const answer = await send(input, file, progress);
        unfinished -= 1;
        if (answer?.token) {
          const box = element("input", { type: "checkbox", name: `${input.name}-kept`, value: answer.token, checked: true });
          const words = element("span", {}, `Keep ${answer.name} `, element("small", {}, answer.size));
          row.replaceChildren(element("label", { className: "tick" }, box, words));
          return;
        }
        row.remove();
        if (answer) refuse(answer.refusal);
        else input.files = fileList([...input.files, file]);
      });
    };

    input.addEventListener("change", () => {
      const files = [...input.files];
      warning.replaceChildren();
      for (const file of files.filter((each) => each.size > largest)) {
        refuse(`“${file.name}” is larger than the limit of ${megabytes(largest)} for one file.`);
      }
      if (sendsAhead) {
        input.value = "";
        files.filter((file) => file.size <= largest).forEach(sendAhead);
      } else if (files.reduce((total, file) => total + file.size, 0) >= largestTotal) {
        refuse(`Together these pass the limit of ${megabytes(largestTotal)} for one form.`);
      }
    });

    input.form.addEventListener("submit", (event) => {
      if (!warning.textContent) return;
      event.preventDefault();
      input.focus();
    });
  };

  const inputs = [...document.querySelectorAll("input[type=file][data-largest]")];
  inputs.forEach(watch);
  inputs.filter((input) => input.multiple).forEach(acceptDrops);

  // A form that is sent while its files are on their way waits for them.
  for (const form of new Set(inputs.map((input) => input.form))) {
    form.addEventListener("submit", (event) => {
      if (!unfinished || event.defaultPrevented) return;
      event.preventDefault();
      sending.then(() => form.requestSubmit(event.submitter));
    });
  }
})();
