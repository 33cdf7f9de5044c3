// Paths are relative, so the page works wherever the application is mounted.

export async function request(path, body, signal) {
  const json = body && !(body instanceof FormData);
  const response = await fetch(path, {
    method: body ? "POST" : "GET",
    headers: json ? { "Content-Type": "application/json" } : {},
    body: json ? JSON.stringify(body) : body,
    signal,
  }).catch((error) => {
    throw error.name === "AbortError" ? error : new Error("The server does not answer.");
  });
  if (response.ok) return response;
  const fault = (await response.json().catch(() => ({}))).error;
  const message = fault?.message ?? `The server answered ${response.status}.`;
  throw Object.assign(new Error(message), { field: fault?.field });
}

// A count can pass 2^53, where a JavaScript number would round it.
const exactCounts = (key, value, context) =>
  key === "count" && typeof value === "number" ? BigInt(context?.source ?? value) : value;

export async function call(path, body, signal) {
  const text = await (await request(path, body, signal)).text();
  signal?.throwIfAborted();
  return JSON.parse(text, exactCounts);
}

/** Hands out signals, each of which cancels the one before: a late answer is never shown. */
export function newestOnly() {
  let controller;
  return () => {
    controller?.abort();
    controller = new AbortController();
    return controller.signal;
  };
}
