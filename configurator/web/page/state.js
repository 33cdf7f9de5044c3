// The address holds all state: view, code or family with o.NAME picks, and l.KEY for the load.

let listener;
let lastEdit;

export function current() {
  const query = new URLSearchParams(location.search);
  const group = (prefix) =>
    Object.fromEntries([...query].filter(([key]) => key.startsWith(prefix)).map(([k, v]) => [k.slice(2), v]));
  return {
    view: ["find", "list"].includes(query.get("view")) ? query.get("view") : "configure",
    code: query.get("code") ?? "",
    family: query.get("family") ?? "",
    picks: group("o."),
    load: group("l."),
  };
}

export function address({ view, code, family, picks, load }) {
  const query = new URLSearchParams([
    ...Object.entries({ view: view === "configure" ? "" : view, code, family }).filter(([, value]) => value),
    ...Object.entries(picks).map(([name, value]) => [`o.${name}`, value]),
    ...Object.entries(load).map(([key, value]) => [`l.${key}`, value]),
  ]).toString();
  return location.pathname + (query && `?${query}`);
}

/** Keystrokes in one field, named by `edit`, make a single step of the history. */
export function go(change, edit) {
  const next = address({ ...current(), ...change });
  const same = (edit && edit === lastEdit) || next === location.pathname + location.search;
  history[same ? "replaceState" : "pushState"](null, "", next);
  lastEdit = edit;
  listener?.(edit);
}

export function endEdit() {
  lastEdit = undefined;
}

export function openCode(code, change = {}) {
  go({ view: "configure", code, family: "", picks: {}, ...change });
  document.getElementById("reading").focus({ preventScroll: true });
  scrollTo(0, 0);
}

export function watch(onChange) {
  listener = onChange;
  addEventListener("focusout", endEdit);
  addEventListener("popstate", () => {
    endEdit();
    onChange();
  });
  onChange();
}

export const loadOf = (state) => (Object.keys(state.load).length ? state.load : null);
