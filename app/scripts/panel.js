/** A part of the page that shows one job at a time. From the moment that another is wanted, what it shows is marked as old. */
class Panel {
  #ticket = 0;
  #cancel = null;

  constructor(parent, name, onShow = () => {}) {
    this.element = parent.appendChild(document.createElement("div"));
    this.element.className = `panel ${name}`;
    this.element.append($("#panel").content.cloneNode(true));
    [this.activity, this.error, this.content] = this.element.children;
    this.name = name;
    this.onShow = onShow;
    $("button", this.activity).addEventListener("click", () => this.#cancel?.());
  }

  outdate(label = WORDS.updating) {
    this.#mark(true);
    this.#tell(label, WORDS.cancel);
    this.error.hidden = true;
    return ++this.#ticket;
  }

  /** Resolves to the finished job, or to null if it failed, was cancelled or is no longer wanted. */
  async ask(task, inputs) {
    const ticket = this.outdate(this.content.childElementCount ? WORDS.updating : WORDS.working);
    const isWanted = () => ticket === this.#ticket && this.element.isConnected;
    const jobs = `/work/${work.id}/jobs`;
    try {
      let job = await call("POST", jobs, { task, inputs, watcher: `${TAB} ${this.name}` });
      const path = `${jobs}/${job.key}`;
      if (isWanted()) this.#cancel = () => call("DELETE", path);
      for (let seen = 0, pause = 30; isWanted(); pause = Math.min(1.15 * pause, 400)) {
        if (job.html && job.version !== seen && job.status !== "failed") {
          seen = job.version;
          this.#show(job.html, path);
        }
        if (job.status !== "running") return this.#end(job, () => this.ask(task, inputs));
        this.#tell(job.label ?? WORDS.working, WORDS.cancel, job);
        await new Promise((resolve) => setTimeout(resolve, pause));
        job = await call("GET", path, undefined, { seen });
      }
    } catch (error) {
      if (isWanted()) this.#end({ status: "failed", error: error.message });
    }
    return null;
  }

  #end(job, again) {
    this.activity.hidden = job.status !== "cancelled";
    this.last = job;
    if (job.status === "done") {
      this.#mark(false);
      return job;
    }
    this.#mark(true);
    if (job.status === "cancelled") {
      this.#tell(WORDS.cancelled, WORDS.runAgain);
      $("progress", this.activity).hidden = true;
      this.#cancel = again;
    } else {
      this.error.textContent = job.error;
      this.error.hidden = false;
    }
    return null;
  }

  #show(html, path) {
    const focused = this.content.contains(document.activeElement) && document.activeElement.name;
    for (const chart of this.content.querySelectorAll(".chart")) Plotly.purge(chart);
    const isTyping = this.#replace(html);
    for (const link of this.content.querySelectorAll("[data-download]")) link.href = address(`${path}/${link.dataset.download}`);
    this.#mark(false);
    this.onShow(this.content);
    if (focused && !isTyping) $(`[name="${CSS.escape(focused)}"]`, this.content)?.focus();
    else if (document.activeElement === document.body) $("h1", this.content)?.focus({ preventScroll: true });
    draw();
  }

  /** A form marked as lasting stays in place, so that an answer cannot wipe what is being typed. Says whether one did. */
  #replace(html) {
    const fresh = Object.assign(document.createElement("div"), { innerHTML: html });
    const [kept, twin] = [this.content, fresh].map((within) => $(":scope > [data-lasting]", within));
    const parts = [...fresh.childNodes];
    if (!kept || kept.dataset.lasting !== twin?.dataset.lasting) {
      this.content.replaceChildren(...parts);
      return false;
    }
    for (const part of [...this.content.childNodes]) if (part !== kept) part.remove();
    kept.before(...parts.slice(0, parts.indexOf(twin)));
    kept.after(...parts.slice(parts.indexOf(twin) + 1));
    return true;
  }

  #mark(isOld) {
    this.content.classList.toggle("old", isOld);
    this.content.setAttribute("aria-busy", isOld);
    for (const part of this.content.querySelectorAll("[data-download], [data-next]")) part.inert = isOld;
  }

  #tell(label, button, { done, total } = {}) {
    const [words, bar, action] = this.activity.children;
    this.activity.hidden = bar.hidden = false;
    if (words.textContent !== label) words.textContent = label;
    action.textContent = button;
    if (total) bar.value = done / total;
    else bar.removeAttribute("value");
  }
}

function fieldsOf(form) {
  return Object.fromEntries(new FormData(form));
}

function fill(form, fields = {}) {
  for (const field of form.elements) if (field.name in fields) field.value = fields[field.name];
}

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}
