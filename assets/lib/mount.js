// Adapts a widget to Streamlit. A widget is `create(root, { send }) -> { update(data), destroy?() }`:
// it is created once, and updated only when its data really changed.
export function mount(create, styles) {
  const instances = new WeakMap();
  return ({ data, parentElement, setTriggerValue }) => {
    let instance = instances.get(parentElement);
    if (!instance) {
      const root = Object.assign(document.createElement("div"), { className: "widget" });
      parentElement.append(Object.assign(document.createElement("style"), { textContent: styles }), root);
      instance = { root };
      instances.set(parentElement, instance);
      instance.widget = create(root, { send: (name, value = null) => instance.trigger(name, { value }) });
    }
    instance.trigger = setTriggerValue;
    const text = ArrayBuffer.isView(data) ? new TextDecoder().decode(data) : JSON.stringify(data);
    if (text !== instance.text) {
      instance.text = text;
      instance.widget.update(JSON.parse(text));
    }
    instance.widget.restyle?.();
    return () => {
      if (parentElement.isConnected) return;
      instances.delete(parentElement);
      instance.widget.destroy?.();
    };
  };
}
