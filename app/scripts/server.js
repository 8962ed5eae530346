const TOKEN = new URLSearchParams(location.search).get("token");
const TAB = sessionStorage.tab = performance.getEntriesByType("navigation")[0]?.type === "reload" && sessionStorage.tab || crypto.randomUUID();
const $ = (selector, within = document) => within.querySelector(selector);
/** The scripts' sentences stand in the page's template, where they are translated. */
const WORDS = JSON.parse($("#words").textContent);

/** The piece of work that is open, as this tab has it. */
let work = null;

function address(path, query = {}) {
  return `${path}?${new URLSearchParams({ ...query, token: TOKEN })}`;
}

async function call(method, path, body, query) {
  let response;
  try {
    response = await fetch(address(path, query), { method, body: body instanceof Blob ? body : JSON.stringify(body) });
  } catch {
    throw new Error(WORDS.stopped);
  }
  if (response.status === 403) throw new Error(await response.text());
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

/** A new scenario counts only once the server has taken it. Settings count at once. */
async function save(changes) {
  const open = work;
  if (!("scenario" in changes)) Object.assign(open, changes);
  const saved = await call("PATCH", `/work/${open.id}`, { ...changes, revision: open.revision ?? 0 });
  if ("scenario" in changes) Object.assign(open, changes, { revision: saved.revision });
}

function notify(error) {
  $("#notice").textContent = error?.message ?? "";
  $("#notice").hidden = !error;
  if (error) $("#notice").scrollIntoView({ block: "center" });
}

addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  notify(event.reason);
});
