/** Each step fills the page's main section. */

const TYPING_MS = 500;

/** Without the fields that say nothing, so that a setting put back as it was keeps the model and its cases. */
function fitInputs() {
  const reading = work.reading ?? {};
  const isStated = ([name, value]) => value && (name !== "only_column" || reading[`only:${value}`]);
  return { reading: Object.fromEntries(Object.entries(reading).filter(isStated)), groups: work.groups ?? {} };
}

function hasCurrentModel() {
  return work.kind === "scenario" || work.fitted_from === JSON.stringify(fitInputs());
}

/** A step that is one panel, whose form is saved under `key` and asks again at each change. */
function formStep(section, task, key, alsoSaved = {}) {
  const panel = new Panel(section, key);
  let timer;
  panel.element.addEventListener("submit", (event) => event.preventDefault());
  panel.element.addEventListener("input", ({ target }) => {
    const fields = fieldsOf(target.form);
    panel.outdate();
    clearTimeout(timer);
    const commit = () => {
      if (!panel.element.isConnected) return;
      save({ [key]: fields, ...alsoSaved });
      showSteps();
      ask();
    };
    if (target.matches("select")) commit();
    else timer = setTimeout(commit, TYPING_MS);
  });
  const ask = () => panel.ask(task, { [key]: work[key] ?? {} });
  ask();
}

function portStep(section) {
  const panel = new Panel(section, "port", (content) => {
    $("form", content)?.addEventListener("submit", (event) => {
      event.preventDefault();
      save({ groups: fieldsOf(event.target) });
      fit();
    });
  });
  async function fit() {
    showSteps();
    undo.hidden = !Object.keys(work.groups ?? {}).length;
    const inputs = fitInputs();
    const job = await panel.ask("fit_port", inputs);
    if (job && !hasCurrentModel()) {
      if (work.scenario) add(panel.content, "p", { className: "note", textContent: WORDS.newModel });
      await save({ scenario: job.data.scenario, fitted_from: JSON.stringify(inputs), controls: {}, investment: {} });
    }
    showSteps();
  }
  const undo = add(section, "button", { className: "link", textContent: WORDS.groupsAsFound, hidden: true });
  undo.addEventListener("click", () => save({ groups: {} }).then(fit));
  panel.element.addEventListener("click", async (event) => {
    if (!event.target.closest("[data-next]") || hasCurrentModel()) return;
    event.stopPropagation();
    await fit();
    if (hasCurrentModel()) go("try");
  });
  if (work.kind === "log") return fit();
  panel.ask("describe_port", { scenario: work.scenario }).then(() => {
    if (panel.last?.status === "failed") textView(section, route).open = true;
  });
}

function textView(parent, onSaved) {
  const view = add(parent, "details", { className: "text-view" });
  add(view, "summary", { textContent: WORDS.editText });
  const editor = add(view, "div", { className: "editor" });
  const numbers = add(editor, "pre", { ariaHidden: true });
  const text = add(editor, "textarea", { value: work.scenario, spellcheck: false, ariaLabel: WORDS.scenario, wrap: "off" });
  const checker = new Panel(view, "text");
  const apply = add(add(view, "p"), "button", { textContent: WORDS.applyText });
  function number(wrong) {
    const count = text.value.split("\n").length;
    numbers.replaceChildren(...Array.from({ length: count }, (_, at) => Object.assign(document.createElement(at + 1 === wrong ? "mark" : "span"), { textContent: `${at + 1}\n` })));
    numbers.scrollTop = text.scrollTop;
  }
  text.addEventListener("input", () => number());
  text.addEventListener("scroll", () => { numbers.scrollTop = text.scrollTop; });
  apply.addEventListener("click", async () => {
    const scenario = text.value;
    if (await checker.ask("check_text", { scenario })) return save({ scenario, controls: {} }).then(onSaved);
    const line = checker.last?.line;
    if (!line) return;
    const lines = scenario.split("\n");
    const start = lines.slice(0, line - 1).reduce((total, above) => total + above.length + 1, 0);
    text.focus();
    text.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
    text.scrollTop = (line - 6) * text.scrollHeight / lines.length;
    number(line);
  });
  view.refresh = (before) => { if (text.value === before) text.value = work.scenario; number(); };
  number();
  return view;
}

function tryStep(section) {
  add(section, "h1", { textContent: WORDS.try, tabIndex: -1 }).focus({ preventScroll: true });
  const columns = add(section, "div", { className: "columns" });
  const controls = new Panel(columns, "controls", wire);
  const answer = new Panel(columns, "answer");
  const kept = add(section, "div");
  const editor = new Panel(section, "editing");
  const comparison = new Panel(section, "comparison");
  const text = textView(section, route);
  add(add(section, "p", { className: "onward" }), "button", { className: "primary", textContent: WORDS.handOn }).dataset.next = "";
  const askAnswer = () => answer.ask("answer", { scenario: work.scenario, controls: work.controls ?? {} });
  const askComparison = () => comparison.ask("compare", { scenario: work.scenario });

  async function edit(task, inputs) {
    const before = work.scenario;
    const job = await editor.ask(task, { scenario: before, ...inputs });
    if (!job) return;
    await save({ scenario: job.data.scenario });
    text.refresh(before);
    controls.ask("show_controls", { scenario: work.scenario });
    if (comparison.last || !comparison.activity.hidden) askComparison();
  }

  function wire(content) {
    const form = $("form", content);
    let timer;
    function label() {
      for (const slider of form.querySelectorAll("[type=range]")) {
        const value = Number(slider.value);
        $("output", slider.parentElement).value = value ? `${value > 0 ? "+" : "−"}${Math.abs(value)}%` : WORDS.asToday;
      }
    }
    function moved() {
      label();
      answer.outdate();
      work.controls = fieldsOf(form);
      clearTimeout(timer);
      timer = setTimeout(() => {
        if (!answer.element.isConnected) return;
        save({ controls: work.controls });
        askAnswer();
      }, 60);
    }
    fill(form, work.controls);
    label();
    form.addEventListener("input", moved);
    form.addEventListener("reset", () => { answer.outdate(); setTimeout(moved); });
    form.addEventListener("submit", (event) => event.preventDefault());
    for (const button of form.querySelectorAll("[data-step]")) {
      button.addEventListener("click", () => {
        const field = $("input", button.parentElement);
        field.value = Math.max(Number(field.value) + button.dataset.step * field.dataset.by, 0);
        moved();
      });
    }
    $("[data-keep]", form).addEventListener("click", () => edit("keep_case", { controls: fieldsOf(form) }));
    const hadFocus = kept.contains(document.activeElement);
    kept.replaceChildren($("[data-below]", content));
    if (hadFocus) $("h2", kept).focus({ preventScroll: true });
    for (const button of kept.querySelectorAll("[data-drop]")) button.addEventListener("click", () => edit("drop_case", { case: button.dataset.drop }));
    $("[data-compare]", kept)?.addEventListener("click", askComparison);
  }

  controls.ask("show_controls", { scenario: work.scenario });
  askAnswer();
}

function decideStep(section) {
  const inputs = { scenario: work.scenario, controls: work.controls ?? {} };
  add(section, "h1", { textContent: WORDS.handOn, tabIndex: -1 }).focus({ preventScroll: true });
  new Panel(section, "study").ask("hand_on", inputs);
  const costs = new Panel(section, "costs", (content) => {
    const form = $("form", content);
    if (!form) return;
    fill(form, work.investment);
    const ask = () => result.ask("invest", { ...inputs, investment: fieldsOf(form) });
    form.addEventListener("input", () => {
      if (!result.content.childElementCount && result.activity.hidden) return;
      result.outdate();
      result.activity.hidden = true;
    });
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      save({ investment: fieldsOf(form) });
      ask();
    });
    if (JSON.stringify(work.investment) === JSON.stringify(fieldsOf(form))) ask();
  });
  const result = new Panel(section, "investment");
  costs.ask("show_decision", inputs);
}

const STEPS = {
  reading: { title: WORDS.reading, show: (section) => formStep(section, "check_reading", "reading", { groups: {} }) },
  port: { title: WORDS.port, show: portStep },
  try: { title: WORDS.try, show: tryStep, needsModel: true },
  decide: { title: WORDS.decide, show: decideStep, needsModel: true },
  week: { title: WORDS.week, show: (section) => formStep(section, "plan_week", "plan") },
  bays: { title: WORDS.bays, show: (section) => formStep(section, "show_bays", "plan") },
};
const STEPS_OF = { log: ["reading", "port", "try", "decide"], scenario: ["port", "try", "decide"], lineup: ["week"], bays: ["bays"] };
