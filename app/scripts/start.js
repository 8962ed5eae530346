const uploading = new Panel($("#uploading"), "upload");

async function takeFiles(files) {
  if (!files.length) return;
  notify(null);
  uploading.outdate(WORDS.sending);
  const { id } = work = await call("POST", "/work", { title: files.map((file) => file.name).join(", ") });
  try {
    for (const file of files) await call("PUT", `/work/${id}/files`, file, { name: file.name });
    const job = await uploading.ask("identify", {});
    if (job) await save(job.data);
  } finally {
    uploading.activity.hidden = true;
    if (work?.kind) location.hash = id;
    else await call("DELETE", `/work/${id}`);
  }
}

async function showStart() {
  uploading.error.hidden = true;
  const earlier = await call("GET", "/work");
  $("#earlier").hidden = !earlier.length;
  $("#earlier ul").replaceChildren();
  for (const { id, title, changed } of earlier) {
    const titled = (words) => words.replace("{title}", () => title);
    const row = add($("#earlier ul"), "li");
    add(row, "a", { href: `#${id}`, textContent: title });
    add(row, "span", { className: "note", textContent: changed.slice(0, 16) });
    add(row, "button", { className: "quiet", textContent: WORDS.remove, ariaLabel: titled(WORDS.removeWork) }).addEventListener("click", async () => {
      if (confirm(titled(WORDS.confirmRemoval))) await call("DELETE", `/work/${id}`).then(showStart);
    });
  }
}

$("#files").addEventListener("change", ({ target }) => takeFiles([...target.files]).finally(() => { target.value = ""; }));
for (const name of ["dragover", "dragleave", "drop"]) {
  addEventListener(name, (event) => {
    event.preventDefault();
    $("#drop").classList.toggle("ready", name === "dragover");
    if (name === "drop" && !$("#start").hidden) takeFiles([...event.dataTransfer.files]);
  });
}
for (const card of document.querySelectorAll("[data-example]")) {
  card.addEventListener("click", async () => {
    location.hash = (await call("POST", "/work", { example: card.dataset.example })).id;
  });
}
