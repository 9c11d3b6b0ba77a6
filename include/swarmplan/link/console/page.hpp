#pragma once

#include <fmt/format.h>
#include <string>
#include <string_view>

namespace swarmplan::detail {

inline constexpr std::string_view console_style = R"css(
button,input{font:inherit;min-height:2.75rem;padding:0 .8rem;border:1px solid #8a939b;border-radius:.3rem;background:#f3f5f7;color:inherit}
input{width:5.5rem;background:#fff}button:disabled{opacity:.4}button[aria-pressed=true],#accept,#finish{background:#1c2126;color:#fff}
[hidden]{display:none!important}.row{display:flex;flex-wrap:wrap;gap:.4rem;align-items:center;margin:.4rem 0}
#alarms,#proposal{margin:0 0 .6rem;padding:.5rem .6rem;overflow-wrap:anywhere}#alarms{padding-left:1.6rem;background:#fbe3e1;border-left:4px solid #b3261e}
#proposal{background:#e6eefb;border-left:4px solid #1a4fa0}#mode{margin:0 0 .6rem;color:#56606a}#error{color:#b3261e;overflow-wrap:anywhere}
#map{max-height:78vh}#seen{opacity:.4}.seen{stroke:#4c9a2a;stroke-linecap:round}#map .flown{stroke:#7c8a74;stroke-width:1}
.proposed{stroke:#1a4fa0;stroke-width:3;stroke-dasharray:2 6;stroke-linecap:round}.drone circle{stroke:#fff;stroke-width:2}.drone text{fill:#fff}
#map .draft{fill:#b3261e40;stroke:#b3261e;stroke-width:3}.drawing #map{cursor:crosshair;touch-action:manipulation}
.card{border-top:1px solid #dde2e6;padding:.4rem 0;overflow-wrap:anywhere}.card h2{margin:0}.card .state{flex:1 1 11rem}
.gauge{position:relative;height:.9rem;background:#dde2e6}.gauge div{position:absolute;height:100%}
.charge{background:#3d7a46}.short .charge{background:#b3261e}.need{background:repeating-linear-gradient(45deg,#0000 0 3px,#fff9 3px 6px);border-right:2px solid #1c2126}
)css";

/// Names and messages are only ever set as text. The server escapes those in its SVG.
inline constexpr std::string_view console_script = R"js(
const $ = (selector, within = document) => within.querySelector(selector);
const percent = share => Math.round(100 * share) + "%";
const clock = seconds => Math.floor(seconds / 60) + ":" + String(Math.floor(seconds % 60)).padStart(2, "0");
let shownMap, proposal, tool, corners = [];

async function ask(path, options) {
  const response = await fetch(path, {signal: AbortSignal.timeout(15000), ...options});
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

async function order(path, body) {
  $("#error").textContent = "";
  try {
    show(await ask(path, {method: "POST", body: JSON.stringify(await body ?? {})}));
    return true;
  } catch (error) {
    $("#error").textContent = "Not done: " + error.message;
    return false;
  }
}

function list(element, lines) {
  element.hidden = lines.length === 0;
  if (element.dataset.lines === JSON.stringify(lines)) return;
  element.dataset.lines = JSON.stringify(lines);
  element.replaceChildren(...lines.map(line => Object.assign(document.createElement("li"), {textContent: line})));
}

function newCard(drone, index) {
  const card = $("#cards").appendChild($("#card").content.firstElementChild.cloneNode(true));
  const route = "/drones/" + encodeURIComponent(drone.name);
  $("i", card).style.background = drone.colour;
  $(".name", card).textContent = `${index + 1}. ${drone.name}`;
  $(".recall", card).onclick = () => order(route + "/recall");
  $(".lose", card).onclick = () => confirm(`Mark ${drone.name} as lost? It gets no more missions.`) && order(route + "/lose");
  return card;
}

function showDrone(drone, index) {
  const card = $("#cards").children[index] ?? newCard(drone, index);
  const need = drone.battery_for_home + drone.reserve;
  const wait = drone.takeoff_in_s > 0 ? `in ${clock(drone.takeoff_in_s)}` : "";
  $(".status", card).textContent = [drone.status, drone.next, wait].filter(Boolean).join(", ");
  $(".battery", card).textContent = `Battery ${percent(drone.battery)}; home takes ${percent(drone.battery_for_home)}, ` +
    `reserve ${percent(drone.reserve)}. Height ${Math.round(drone.height_m)} m.`;
  $(".charge", card).style.width = percent(drone.battery);
  $(".need", card).style.width = percent(Math.min(1, need));
  $(".gauge", card).classList.toggle("short", drone.battery < need - 0.02);
  $(".lose", card).disabled = drone.status === "lost";
  $(".recall", card).disabled = ["lost", "returning"].includes(drone.status);
  const notes = [...drone.advice, ...(drone.autopilot_says ? ["Its last warning: " + drone.autopilot_says] : [])];
  $("details", card).hidden = notes.length === 0;
  list($(".notes", card), notes);
}

function show(status) {
  $("#coverage").textContent = (Math.floor(1000 * status.coverage) / 10).toFixed(1) + "%";
  $("#time").textContent = clock(status.time_s);
  $("#replans").textContent = status.replans;
  $("#mode").textContent = status.finished ? "All have landed." :
    (status.launches ? "Drones are armed and take off automatically. " : "Pilots take off, when cleared. ") +
    (status.accepts ? "Replans are accepted automatically." : "A replan waits for you.");
  list($("#alarms"), status.alarms);
  list($("#warnings"), status.warnings);
  status.drones.forEach(showDrone);
  proposal = status.proposal;
  $("#proposal").hidden = !proposal;
  if (proposal) {
    $("#why").textContent = `Replan (dotted): ${proposal.reasons.join("; ")}. It changes ${proposal.changed.join(", ")}, ` +
      `takes ${clock(proposal.takes_s)}, and ${(100 * proposal.coverage).toFixed(1)}% of the ground will be seen.`;
    list($("#cautions"), proposal.warnings);
  }
}

function drawDraft() {
  const map = $("#map");
  const draft = $(".draft") ?? map.appendChild(document.createElementNS(map.namespaceURI, "polygon"));
  draft.setAttribute("class", "draft");
  draft.setAttribute("stroke-linejoin", "round");
  draft.setAttribute("points", [...corners, ...corners.slice(0, 1).map(([x, y]) => [x + 0.1, y])].join(" "));
  $("#finish").disabled = corners.length < (tool === "zone" ? 3 : 1);
}

function pick(chosen) {
  tool = tool === chosen ? undefined : chosen;
  corners = [];
  document.body.classList.toggle("drawing", Boolean(tool));
  for (const name of ["zone", "sighting"]) $("#" + name).setAttribute("aria-pressed", tool === name);
  $("#drawing").hidden = !tool;
  $("#radius").parentNode.hidden = tool !== "sighting";
  $("#hint").textContent = tool === "zone" ? "Tap each corner on the map." : "Tap the place on the map.";
  drawDraft();
}

$("#zone").onclick = () => pick("zone");
$("#sighting").onclick = () => pick("sighting");
$("#cancel").onclick = () => pick(tool);
$("#accept").onclick = () => order(`/proposals/${proposal.number}/accept`);
$("#picture").onclick = event => {
  if (!tool) return;
  const at = new DOMPoint(event.clientX, event.clientY).matrixTransform($("#map").getScreenCTM().inverse());
  corners = [...(tool === "zone" ? corners : []), [at.x, at.y]];
  drawDraft();
};
$("#finish").onclick = async () => {
  const places = Promise.all(corners.map(corner => ask("/position/" + corner)));
  const done = tool === "zone"
    ? order("/zones", places.then(outer => ({name: "drawn at " + $("#time").textContent, polygons: [{outer}]})))
    : order("/sightings", places.then(([position]) => ({position, radius_m: $("#radius").valueAsNumber})));
  if (await done) pick(tool);
};
$("#wind").onsubmit = event => {
  event.preventDefault();
  order("/wind", {speed_mps: $("#speed").valueAsNumber, from_degrees: $("#from").valueAsNumber});
};

async function refresh() {
  try {
    const status = await ask("/status");
    show(status);
    if (status.map !== shownMap) {
      const map = await ask("/map");
      $("#picture").innerHTML = map.svg;
      $("figcaption").innerHTML = map.legend;
      shownMap = status.map;
      drawDraft();
    }
    $("#drones").innerHTML = (await ask("/tracks")).svg;
  } catch {
    list($("#alarms"), ["swarmplan does not answer, so this page is out of date. The drones fly the missions that they have."]);
  }
  setTimeout(refresh, 500);
}
refresh();
)js";

inline std::string console_page(std::string_view shared_style) {
  return fmt::format(R"html(<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
<title>Search under way</title><link rel="icon" href="data:,"><style>{}{}</style></head><body>
<ul class="figures"><li><b id="coverage"></b>of the ground seen</li><li><b id="time"></b>since the start</li><li><b id="replans"></b>replans</li></ul>
<p id="mode"></p><ul id="alarms" role="alert" hidden></ul>
<div id="proposal" hidden><span id="why"></span><ul id="cautions" class="notes"></ul><div class="row"><button id="accept">Accept and send</button></div></div>
<main><figure><div id="picture"></div><figcaption></figcaption></figure><section>
<div class="row"><button id="zone" aria-pressed="false">Draw a no-fly zone</button><button id="sighting" aria-pressed="false">Report a sighting</button></div>
<div class="row" id="drawing" hidden><span id="hint"></span><label>Within, m <input id="radius" type="number" value="100" min="1"></label><button id="finish">Add</button><button id="cancel">Cancel</button></div>
<p id="error" role="alert"></p><div id="cards"></div>
<form class="row" id="wind"><label>Wind, m/s <input id="speed" type="number" min="0" step="any" required></label><label>from, &deg; <input id="from" type="number" min="0" max="360" required></label><button>Set</button></form>
<ul id="warnings" hidden></ul></section></main>
<template id="card"><div class="card"><div class="row"><div class="state"><h2><i></i><span class="name"></span></h2><span class="status"></span></div>
<button class="recall">Recall</button><button class="lose">Mark lost</button></div>
<div class="gauge"><div class="charge"></div><div class="need"></div></div><small class="battery"></small>
<details><summary>Its settings</summary><ul class="notes"></ul></details></div></template>
<script src="/console.js"></script></body></html>
)html",
                     shared_style, console_style);
}

}  // namespace swarmplan::detail
