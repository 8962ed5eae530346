(() => {
  const MOST_AT_ANCHOR = 44;
  const root = document.getElementById("playback");
  const { end_h, start, classes, runs } = JSON.parse(root.querySelector("script").textContent);
  const words = JSON.parse(root.dataset.words);
  const say = (key, values = {}) => words[key].replace(/{(\w+)}/g, (_, name) => values[name]);
  const [button, slider, clock, speed] = root.querySelector(".controls").children;
  const scenes = [...root.querySelectorAll(".scene")];

  function element(tag, className, text = "") {
    return Object.assign(document.createElement(tag), { className, textContent: text });
  }

  // Where a call is at an hour, and how far through that stage. A passage out takes as long as the one in.
  function stageOf(calls, at, hour) {
    const berthed = calls.berthed_h[at] ?? Infinity, departed = calls.departed_h[at] ?? Infinity;
    const passage = calls.passage_h[at];
    if (hour < calls.arrived_h[at] || hour >= departed + passage) return [null];
    if (hour >= departed) return ["outbound", 1 - (hour - departed) / passage];
    if (hour >= berthed) return ["berth", (hour - berthed) / (departed - berthed)];
    if (hour >= berthed - passage) return ["inbound", 1 - (berthed - hour) / passage];
    return [hour < calls.anchored_h[at] ? "sea" : "anchorage"];
  }

  function shipOf(calls, at, stage, hour) {
    const ship = element("span", "ship", calls.call[at]), kind = classes[calls.ship_class[at]];
    ship.title = `${calls.ship[at] || say("call", { number: calls.call[at] })}, ${kind.name}`;
    ship.style.setProperty("--hull", kind.colour);
    ship.classList.toggle("unready", hour < calls.ready_h[at]);
    ship.classList.toggle("unmeasured", !calls.measured[at]);
    Object.assign(ship.dataset, { call: calls.call[at], stage });
    return ship;
  }

  function show(scene, hour) {
    const { calls, berths, has_fairway } = runs[scene.querySelector("select").selectedIndex];
    const places = berths.map(({ name, quay_m }) => {
      const place = element("div", quay_m ? "berth quay" : "berth");
      place.dataset.berth = name;
      place.append(element("div", "mooring"), element("small", "", name));
      return place;
    });
    const anchored = [], passing = [];
    let waiting = 0, slowed = 0, waited = 0;
    calls.call.forEach((_, at) => {
      waited += calls.measured[at] * Math.max(Math.min(hour, calls.berthed_h[at] ?? hour) - calls.arrived_h[at], 0);
      const [stage, share] = stageOf(calls, at, hour);
      slowed += stage === "sea";
      if (!stage || stage === "sea" || (stage === "anchorage" && ++waiting > MOST_AT_ANCHOR)) return;
      const ship = shipOf(calls, at, stage, hour), berth = calls.berth[at];
      if (stage === "anchorage") return anchored.push(ship);
      ship.style.setProperty("--share", share);
      if (stage !== "berth") return passing.push(ship);
      const { quay_m } = berths[berth];
      if (quay_m) ship.style.left = `${100 * calls.position_m[at] / quay_m}%`;
      if (quay_m) ship.style.width = `${100 * calls.length_m[at] / quay_m}%`;
      places[berth].firstChild.append(ship);
    });
    if (waiting > MOST_AT_ANCHOR) anchored.push(element("small", "", `+${waiting - MOST_AT_ANCHOR}`));
    scene.querySelector(".anchorage").replaceChildren(...anchored);
    scene.querySelector(".fairway").replaceChildren(...passing);
    scene.querySelector(".berths").replaceChildren(...places);
    scene.querySelector(".fairway-name").textContent = say(has_fairway ? "fairway" : "no_fairway");
    const hours = Math.round(waited).toLocaleString(document.documentElement.lang);
    scene.querySelector(".tally").textContent = say(slowed ? "slowed" : "tally", { waiting, slowed, hours });
  }

  function draw() {
    const hour = slider.valueAsNumber;
    const moment = new Date(Date.parse(`${start ?? "1970-01-01T00:00:00"}Z`) + 3600e3 * hour).toISOString();
    clock.textContent = `${start ? moment.slice(0, 10) : say("day", { number: Math.floor(hour / 24) })}, ${moment.slice(11, 16)}`;
    scenes.forEach((scene) => show(scene, hour));
  }

  // At normal speed, about one and a half ships arrive each second.
  const hoursPerSecond = Math.min(1.5 * end_h / Math.max(runs[0].calls.call.length, 1), end_h / 12);
  let frame = null;

  function pause() {
    cancelAnimationFrame(frame);
    frame = null;
    button.textContent = say("play");
  }

  function play(before) {
    button.textContent = say("pause");
    frame = requestAnimationFrame((now) => {
      const hour = slider.valueAsNumber + Math.min(now - (before ?? now), 200) / 1000 * hoursPerSecond * speed.value;
      slider.value = hour;
      draw();
      hour < end_h ? play(now) : pause();
    });
  }

  button.addEventListener("click", () => {
    if (frame !== null) return pause();
    if (slider.valueAsNumber >= end_h - 1e-6) slider.value = 0;
    play();
  });
  root.addEventListener("input", draw);
  draw();
})();
