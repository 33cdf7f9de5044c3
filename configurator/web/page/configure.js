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

/** The pickers lead: the code gets what the solver settles, with the load case heeded. */
async function fromPicks(state, family, load, signal) {
  const picks = state.picks;
  const ask = (path, options) => call(path, { family: state.family, options, load }, signal);
  const options = await ask("v1/options", family ? usable(family, picks) : {});
  const settled = Object.entries(options.options).map(([name, { value }]) => [name, value]);
  const report = await ask("v1/build", { ...Object.fromEntries(settled), ...picks });
  // Cut at the first open field, so that typing can go on from there.
  return { family, picks, options, report, code: report.input.split("?")[0] };
}

async function fromCode({ code }, families, load, signal) {
  const report = code.trim() ? await call("v1/check", { code, load }, signal) : null;
  const family = families.find(({ name }) => name === report?.family);
  const picks = typedPicks(report);
  const options = family && (await call("v1/options", { family: family.name, options: usable(family, picks), load }, signal));
  return { family, picks, options, report, code };
}

export async function showConfigure(state, families, signal) {
  const load = loadOf(state);
  const { family, picks, options, report, code } = state.family
    ? await fromPicks(state, families.find(({ name }) => name === state.family.toLowerCase()), load, signal)
    : await fromCode(state, families, load, signal);
  const drawing = family && (await call("v1/drawing", { code, load }, signal));
  signal.throwIfAborted();
  showCode(code);
  showReading(report, families);
  showPickers(family, options, picks, report, state.code);
  showResult(report, drawing?.svg, { code, load });
}
