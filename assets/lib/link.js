// Turns the library that mkcs_app/parts/widgets/bundle.py gathers back into modules, and gives
// `render(entry, component)`. All widgets share one copy of each module and its state.
// No module may wait at its top level: WebKit fails when such a one is imported twice at once.
function link({ modules, sheets, widgets }) {
  const urls = {};
  for (const [path, source] of modules) {
    const code = `${source.replace(/"asset:([^"]+)"/g, (_, name) => `"${urls[name]}"`)}\n//# sourceURL=${path}`;
    urls[path] = URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
  }
  async function load(entry) {
    const [{ mount }, widget] = await Promise.all([import(urls["lib/mount.js"]), import(urls[`widgets/${entry}.js`])]);
    return mount(widget.default, widgets[entry].map((folder) => sheets[folder]).join("\n"));
  }
  const loaded = {};
  const renderer = (entry) => (loaded[entry] ??= load(entry));
  // Once the first page is up, the other widgets load too, so that no later page waits for its own.
  setTimeout(async () => {
    for (const entry of Object.keys(widgets)) await renderer(entry);
  }, 1500);
  return async (entry, component) => (await renderer(entry))(component);
}
