// Turns [path, source] pairs, dependencies first, into module URLs. Equal sources share a URL,
// so widgets on one page share one copy of each library module and its state.
function link(modules) {
  const known = (globalThis.mkcsModules ??= new Map());
  const urls = {};
  for (const [path, source] of modules) {
    const code = `${source.replace(/"asset:([^"]+)"/g, (_, name) => `"${urls[name]}"`)}\n//# sourceURL=${path}`;
    if (!known.has(code)) known.set(code, URL.createObjectURL(new Blob([code], { type: "text/javascript" })));
    urls[path] = known.get(code);
  }
  return urls;
}
