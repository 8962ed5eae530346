const PRINT_WIDTH = 680;

function draw(width, within = document) {
  for (const chart of within.querySelectorAll(".chart")) {
    if (chart.closest("[hidden], details:not([open])")) continue;
    chart.figure ??= chart.querySelector("script").textContent;
    const { data, layout } = JSON.parse(chart.figure);
    Plotly.react(chart, data, { ...layout, width: width ?? chart.clientWidth }, { displayModeBar: false });
  }
}

addEventListener("change", ({ target: select }) => {
  if (!select.matches(".chooser select")) return;
  const choices = select.closest(".chooser").querySelectorAll(".choice");
  choices.forEach((choice, index) => { choice.hidden = index !== select.selectedIndex; });
  draw();
});

addEventListener("toggle", ({ target }) => {
  if (target.open && !matchMedia("print").matches) draw(undefined, target);
}, true);

let drawnAt = innerWidth;
addEventListener("resize", () => {
  if (innerWidth !== drawnAt && !matchMedia("print").matches) draw();
  drawnAt = innerWidth;
});
addEventListener("beforeprint", () => draw(PRINT_WIDTH));
addEventListener("afterprint", () => draw());
draw();
