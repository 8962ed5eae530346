/** The address ends in #work/step, so a reload or a second tab opens the same place. */
let step = null;
let latestTurn = 0;

function go(name) {
  location.hash = `${work.id}/${name}`;
}

function canOpen(name) {
  return STEPS_OF[work.kind].includes(name) && (!STEPS[name].needsModel || hasCurrentModel());
}

function showSteps() {
  $("#work-title").textContent = work?.title ?? "";
  $("#steps").replaceChildren();
  for (const name of STEPS_OF[work?.kind] ?? []) {
    const link = add(add($("#steps"), "li"), "a", { textContent: STEPS[name].title });
    if (canOpen(name)) link.href = `#${work.id}/${name}`;
    if (name === step) link.ariaCurrent = "step";
  }
}

async function route() {
  const [id, wanted] = location.hash.slice(1).split("/");
  const turn = ++latestTurn;
  notify(null);
  for (const chart of document.querySelectorAll(".chart")) Plotly.purge(chart);
  const busy = [...$("#step").querySelectorAll(".panel:has(> .activity:not([hidden]))")];
  $("#step").replaceChildren();
  await Promise.all(busy.map((panel) => call("DELETE", "/watchers", undefined, { name: `${TAB} ${panel.classList[1]}` })));
  if (turn !== latestTurn) return;
  $("#start").hidden = Boolean(id);
  $("#step").hidden = !id;
  const opened = id === work?.id ? work : id ? await call("GET", `/work/${encodeURIComponent(id)}`) : null;
  if (turn !== latestTurn) return;
  work = opened;
  step = work && (canOpen(wanted) ? wanted : STEPS_OF[work.kind][0]);
  document.title = work ? `${STEPS[step].title} · ${work.title} · portcall` : "portcall";
  showSteps();
  scrollTo(0, 0);
  if (work) STEPS[step].show($("#step"));
  else await showStart();
}

$("#step").addEventListener("click", (event) => {
  const { target } = event;
  const steps = STEPS_OF[work.kind];
  if (target.matches("[data-next]")) go(steps[steps.indexOf(step) + 1]);
  if (target.matches("[data-kind]")) save({ kind: target.dataset.kind }).then(route);
  const within = target.closest(".report a[href^='#']");
  if (within) document.getElementById(within.hash.slice(1))?.scrollIntoView();
  if (within) event.preventDefault();
});
addEventListener("hashchange", route);
route();
