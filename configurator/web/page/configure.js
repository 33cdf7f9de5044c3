// Keeps the box, the pickers and the result in step. Either the code or the picks lead.

import { call } from "./api.js";
import { showCode, showReading } from "./box.js";
import { showPickers, usable } from "./pickers.js";
import { showResult } from "./result.js";
import { loadOf } from "./state.js";

function typedPicks(report) {
  const typed = (report?.segments ?? []).filter(({ span }) => span);
  return Object.fromEntries(typed.map(({ option, value }) => [option, value]));
}

/** A code with gaps is cut at the first, so that typing can go on, unless a pick comes later. */
function boxText({ input, segments }, picks) {
  const gap = input.indexOf("?");
  const later = segments.some(({ option, span }) => option in picks && span?.[0] > gap);
  return gap < 0 || later ? input : input.slice(0, gap);
}

export async function showConfigure(state, families, signal) {
  const load = loadOf(state);
  const typed = !state.family;
  let report = null;
  if (!typed) report = await call("v1/build", { family: state.family, options: state.picks, load }, signal);
  else if (state.code.trim()) report = await call("v1/check", { code: state.code, load }, signal);

  const family = families.find(({ name }) => name === report?.family);
  const picks = typed ? typedPicks(report) : state.picks;
  const code = typed ? state.code : boxText(report, picks);
  const [options, drawing] = await Promise.all([
    family && call("v1/options", { family: family.name, options: usable(family, picks), load }, signal),
    family && call("v1/drawing", { code, load }, signal),
  ]);
  signal.throwIfAborted();
  showCode(code);
  showReading(report, families);
  showPickers(family, options, picks);
  showResult(report, drawing?.svg, { code, load });
}
