#pragma once

inline constexpr const char* console_page = R"html(<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
<title>swarmplan console</title>
<style>
  body { font: 15px system-ui, sans-serif; margin: 1rem; display: flex; flex-wrap: wrap; gap: 1rem }
  aside { flex: 0 1 18rem }
  svg { flex: 1 1 24rem; min-width: 0; max-height: 94vh; border: 1px solid #ccc }
  polyline { fill: none; stroke-width: 2; vector-effect: non-scaling-stroke }
  .drone { border-left: 6px solid; padding: .2rem .6rem; margin: .6rem 0 }
  .drone p { color: #222; margin: 0 0 .3rem; white-space: pre-line }
</style>
<aside><h1>Fleet</h1><p id="summary"></p><div id="drones"></div></aside>
<svg id="map" role="img" aria-label="Map, north up"></svg>
<script>
const colours = ["#0072b2", "#009e73", "#cc79a7", "#222222", "#56b4e9", "#d55e00"];
const [summary, cards, map] = ["summary", "drones", "map"].map(id => document.getElementById(id));
const colour = index => colours[index % colours.length];

function addCard(index) {
  const card = cards.appendChild(document.createElement("div"));
  card.className = "drone";
  card.style.color = colour(index);
  card.append(document.createElement("p"));
  for (const action of ["Recall", "Lose"]) {
    const button = card.appendChild(document.createElement("button"));
    button.textContent = action;
    button.onclick = () => fetch(`/drones/${index}/${action.toLowerCase()}`, {method: "POST", body: "{}"});
  }
  return card;
}

function draw({nodes, searched, drones, replans, time_s}) {
  const done = new Set(searched);
  summary.textContent = `${Math.round(time_s)} s: ${done.size} of ${nodes.length} nodes searched, ${replans} replans`;
  const [xs, ys] = [nodes.map(node => node[0]), nodes.map(node => -node[1])];
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  const [width, height] = [Math.max(...xs) - left, Math.max(...ys) - top];
  const unit = Math.max(width, height, 1) / 200;
  const dot = ([x, y], size, fill) => `<circle cx="${x}" cy="${-y}" r="${size * unit}" fill="${fill}"/>`;
  map.setAttribute("viewBox", [left - 6 * unit, top - 6 * unit, width + 12 * unit, height + 12 * unit]);
  let shapes = nodes.map((node, id) => dot(node, 1, done.has(id) ? "#ccc" : "#f2b233")).join("");
  drones.forEach((drone, index) => {
    const points = [drone.position, ...drone.path.map(id => nodes[id])].map(([x, y]) => [x, -y]);
    shapes += `<polyline points="${points.join(" ")}" stroke="${colour(index)}"/>`;
    shapes += dot(drone.position, 2.5, colour(index));
    (cards.children[index] ?? addCard(index)).firstChild.textContent =
      `Drone ${index}: ${drone.stranded ? "STRANDED, " : ""}${drone.status}
       battery ${Math.round(100 * drone.battery)}%, drain ${drone.drain.toFixed(2)} x model
       at ${drone.position.map(Math.round).join(", ")} m; ${drone.path.length} waypoints to go`;
  });
  map.innerHTML = shapes;
}

setInterval(() => fetch("/status").then(reply => reply.json()).then(draw)
  .catch(() => summary.textContent = "NO CONNECTION: what you see is old"), 250);
</script></html>
)html";
