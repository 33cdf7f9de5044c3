// The parts list: a file goes in, and comes back checked.

import { call, newestOnly, request } from "./api.js";
import { alarm, badge, button, byId, download, fill, h, problem, table } from "./dom.js";

const MAX_SHOWN = 1000;
const nextSignal = newestOnly();

function line({ row, sheet }, report) {
  const offers = [...report.repairs, ...report.suggestions];
  const missing = report.status === "incomplete" && report.missing.length > 0;
  return [
    sheet ? `${sheet} ${row}` : row,
    badge(report.status, report.status === "unrecognized" ? "other part" : undefined),
    h("span.number", {}, `${report.quantity} ×`),
    h("span.code", {}, report.code ?? report.input),
    [
      missing && problem({ severity: "warning", message: `Missing: ${report.missing.join(", ")}.` }),
      report.problems.map(problem),
      offers.length > 0 && h("div.row", {}, "Try", offers.map((code) => h("a.code", { href: `?code=${encodeURIComponent(code)}`, target: "_blank" }, code))),
    ],
  ];
}

async function checkList(file) {
  const signal = nextSignal();
  const body = new FormData();
  body.append("file", file);
  const save = (format) => async () => {
    const response = await request(`v1/bom?format=${format}`, body);
    download(await response.blob(), `${file.name.replace(/\.[^.]*$/, "")}-checked.${format}`);
  };
  fill(byId("checked"), h("p", {}, `Checking ${file.name}…`));
  try {
    const { rows, problems } = await call("v1/bom", body, signal);
    const lines = rows.flatMap((row) => row.reports.map((report) => [row, report]));
    const faulty = lines.filter(([, { status }]) => ["invalid", "incomplete"].includes(status));
    const shown = (lines.length > MAX_SHOWN && faulty.length ? faulty : lines).slice(0, MAX_SHOWN);
    fill(
      byId("checked"),
      h(
        "div.row",
        {},
        h("b", {}, file.name),
        `${rows.length} rows, ${faulty.length} not orderable`,
        ["xlsx", "csv"].map((format) => button(`Download as ${format}`, () => save(format)().catch(alarm))),
      ),
      problems.map(problem),
      shown.length < lines.length && h("p.muted", {}, `${shown.length} lines are shown here. The download has all.`),
      table(["Row", "Status", "Quantity", "Code", "Notes"], shown.map((each) => line(...each))),
    );
  } catch (error) {
    if (!signal.aborted) fill(byId("checked"), problem({ severity: "error", message: error.message }));
  }
}

export function setUpList() {
  const zone = byId("drop");
  byId("file").addEventListener("change", ({ target }) => {
    if (target.files[0]) checkList(target.files[0]);
    target.value = ""; // so that the same file, once mended, can be chosen again
  });
  for (const type of ["dragover", "dragleave", "drop"]) {
    byId("list").addEventListener(type, (event) => {
      event.preventDefault();
      zone.classList.toggle("over", type === "dragover");
      if (type === "drop" && event.dataTransfer.files[0]) checkList(event.dataTransfer.files[0]);
    });
  }
}
