// Adapts a widget to Streamlit. A widget is `create(root, { send }) -> { update(data), destroy?() }`:
// it is created once, and updated only when its data really changed.
export function mount(create, styles) {
  const instances = new WeakMap();
  let newest = null; // a message that waited for the connection may outlive its widget, as on a change of page
  return ({ data, parentElement, setTriggerValue }) => {
    let instance = instances.get(parentElement);
    if (!instance) {
      const root = Object.assign(document.createElement("div"), { className: "widget" });
      parentElement.append(Object.assign(document.createElement("style"), { textContent: styles }), root);
      instance = newest = { root };
      instances.set(parentElement, instance);
      const trigger = (name, value) => (parentElement.isConnected ? instance : newest).trigger(name, { value });
      instance.widget = create(root, { send: (name, value = null) => post(name, () => trigger(name, value)) });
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

let post = (name, send) => send();

/** Has `given(name, send)` decide when each widget's message goes to the server. */
export const postThrough = (given) => (post = given);
