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

  const replaceFiles = (input, files) => {
    input.files = fileList(files);
    input.dispatchEvent(new Event("input", { bubbles: true }));
    input.dispatchEvent(new Event("change"));
  };

  // Some phones call every photograph image.jpg, and a caption goes by its file's name.
  const distinctlyNamed = (files, others) => {
    const taken = new Set(others.map((file) => file.name));
    return files.map((file) => {
      let name = file.name;
      for (let number = 2; taken.has(name); number += 1) name = file.name.replace(/(\.\w+)?$/, `-${number}$1`);
      taken.add(name);
      return name === file.name ? file : new File([file], name, { type: file.type });
    });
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
      replaceFiles(input, [...input.files, ...distinctlyNamed([...event.dataTransfer.files], [...input.files])]);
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

    const choose = (files) => replaceFiles(input, files);

    const captionBox = (key, fileName) => {
      if (!("captions" in input.dataset) || fileName.toLowerCase().endsWith(".pdf")) return "";
      const box = element("input", { type: "text", maxLength: 200, name: `${input.name}-caption-${key}` });
      return element("label", { className: "captioning" }, `Caption of ${fileName}`, box);
    };

    // For files that stay in the chooser until the form is sent. What was typed for a file stays with it.
    const showCaptionBoxes = (files) => {
      const typed = new Map([...list.querySelectorAll("input")].map((box) => [box.name, box.value]));
      const row = (file) => {
        const remove = element("button", { type: "button", className: "link" }, `Remove ${file.name}`);
        remove.onclick = () => choose(files.filter((each) => each !== file));
        return element("li", { className: "file" }, captionBox(file.name, file.name), remove);
      };
      list.replaceChildren(...(input.multiple ? files.map(row) : []));
      for (const box of list.querySelectorAll("input")) box.value = typed.get(box.name) ?? "";
    };

    const refuse = (words) => {
      if ("lenient" in input.dataset) return leaveOut(words);
      const dismiss = element("button", { type: "button", className: "link" }, "Go on without it");
      dismiss.onclick = () => {
        warning.replaceChildren();
        if (!sendsAhead) choose(input.multiple ? [...input.files].filter((file) => file.size <= largest) : []);
      };
      warning.querySelector("button")?.remove();
      warning.append(`${words} `, dismiss);
    };

    // The form goes without the file, and the page that follows says so again.
    const leaveOut = (words) => {
      const record = element("input", { type: "hidden", name: "left_out", value: words });
      warning.before(element("p", { className: "error", role: "alert" }, `${words} The form can be sent without it.`, record));
    };

    const fillRow = (row, answer) => {
      const box = element("input", { type: "checkbox", name: `${input.name}-kept`, value: answer.token, checked: !answer.isDropped });
      const words = element("span", {}, `Keep ${answer.name} `, element("small", {}, answer.size));
      row.replaceChildren(element("label", { className: "tick" }, box, words), captionBox(answer.token, answer.name));
      box.onchange = () => {
        answer.isDropped = !box.checked;
        remember();
      };
      sent.push(answer);
      remember();
      return row;
    };

    // The typed answers come back after a reload or the Back button, and so must the files that went with them.
    const memory = `kept ${input.form.dataset.keep} files ${input.name}`;
    const sent = [];
    const remember = () => sessionStorage.setItem(memory, JSON.stringify(sent));
    const remembered = JSON.parse(sessionStorage.getItem(memory)) ?? [];
    sessionStorage.removeItem(memory);
    if (["reload", "back_forward"].includes(performance.getEntriesByType("navigation")[0]?.type)) {
      const shown = new FormData(input.form).getAll(`${input.name}-kept`);
      const lost = remembered.filter((answer) => !shown.includes(answer.token));
      list.append(...lost.map((answer) => fillRow(element("li", { className: "file" }), answer)));
    }

    const sendAhead = (file) => {
      const progress = element("progress", { value: 0, ariaLabel: `Sending ${file.name}` });
      const row = element("li", { className: "file" }, `${file.name} `, progress);
      list.append(row);
      unfinished += 1;
      sending = sending.then(async () => {
        const answer = await send(input, file, progress);
        unfinished -= 1;
        if (answer?.token) return fillRow(row, answer);
        row.remove();
        if (answer) refuse(answer.refusal);
        else input.files = fileList([...input.files, file]);
      });
    };

    // A phone's camera gives one photograph at a time, and each would otherwise take the place of the last.
    let chosen = [];
    if (!sendsAhead && input.multiple) {
      input.addEventListener("input", (event) => {
        if (event.isTrusted) input.files = fileList([...chosen, ...distinctlyNamed([...input.files], chosen)]);
      });
    }

    input.addEventListener("change", () => {
      chosen = [...input.files];
      const files = [...input.files];
      warning.replaceChildren();
      for (const file of files.filter((each) => each.size > largest)) {
        refuse(`“${file.name}” is larger than the limit of ${megabytes(largest)} for one file.`);
      }
      if (sendsAhead) {
        input.value = "";
        files.filter((file) => file.size <= largest).forEach(sendAhead);
        return;
      }
      showCaptionBoxes(files);
      if (files.reduce((total, file) => total + file.size, 0) >= largestTotal) {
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
