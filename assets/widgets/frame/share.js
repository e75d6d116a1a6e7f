// "Copy link": a link that works for others, with its QR code, or else the offer of a web page.
import { html, set } from "../../lib/dom.js";
import { address, currentPath, currentQuery } from "../../lib/view.js";
import { action } from "./top_bar.js";

/**
 * What mkcs_app/frame/sharing.py says, and the settings that are too long for any link.
 * @typedef {{ sharing: { roots: string[] | null, atDefault: string[], maxLength: number }, tooLong: string[] }} ShareData
 */

/**
 * @param {string} text
 * @param {() => void} onclick
 * @param {object} [attributes]
 */
const button = (text, onclick, attributes) => html("button", { type: "button", onclick, ...attributes }, text);

/**
 * @param {string} root
 * @param {Record<string, string | null>} query
 */
const linkAt = (root, query) => root + address(currentPath(), query).slice(address("", {}).length);

/** @param {string} link */
async function copy(link) {
  try {
    await navigator.clipboard.writeText(link);
    return true;
  } catch {
    return false; // a page served over plain HTTP to another machine has no clipboard
  }
}

/** @param {string} link */
const linkField = (link) => html("input", { readonly: true, value: link, "aria-label": "Link to this view" });

/**
 * @param {(name: string, value?: unknown) => void} send
 * @param {{ show: (content: unknown) => void, clear: () => void }} notices
 */
export function createShare(send, { show: notify, clear }) {
  /** @type {ShareData} */
  let data;
  let coded = "";
  const code = html("img", { alt: "QR code of the link" });
  const dialog = html("dialog", { class: "share", "aria-label": "Open this view on a phone" });
  dialog.addEventListener("click", (/** @type {Event} */ event) => event.target === dialog && dialog.close());
  addEventListener("popstate", () => dialog.close());

  /** @param {"tour" | "view"} what */
  function exportPage(what) {
    send("export", what);
    clear();
    dialog.close();
  }

  const webPages = () =>
    html(
      "div",
      { class: "buttons" },
      button("The tour as a web page", () => exportPage("tour")),
      button("This view as a web page", () => exportPage("view")),
    );

  function share() {
    if (data.tooLong.length) {
      const save = button("Save the view as a file", () => send("save"), { class: "primary" });
      return notify([`The ${data.tooLong.join(" and ")} is too large for a link. `, save, webPages()]);
    }
    const roots = data.sharing.roots ?? [location.origin + address("", {})];
    return roots.length ? showCode(roots, roots[0]) : shareOnLoopback();
  }

  async function shareOnLoopback() {
    const field = (await copy(location.href)) ? null : linkField(location.href);
    notify([
      field ? ["Copy this link: ", field] : html("b", {}, "Link copied. "),
      "It works on this computer only. Give others a web page, which needs no server, or host with ",
      html("code", {}, "--host 0.0.0.0"),
      " for a QR code.",
      webPages(),
    ]);
    field?.select();
  }

  /** The shortest link to the view that a code can hold, and what had to give way. */
  function phoneLink(/** @type {string} */ root) {
    const brief = { ...currentQuery(), present: null, ...Object.fromEntries(data.sharing.atDefault.map((name) => [name, null])) };
    const candidates = [
      { link: linkAt(root, brief), remark: "" },
      { link: linkAt(root, { ...brief, tour: null, tour_step: null }), remark: "The code opens this view alone. The link holds the whole tour." },
    ];
    const fitting = candidates.find(({ link }) => link.length <= data.sharing.maxLength);
    return fitting ?? { link: "", remark: "This view is too large for a QR code. Send the link, or a web page." };
  }

  /**
   * @param {string[]} roots
   * @param {string} root
   */
  async function showCode(roots, root) {
    const [link, phone] = [linkAt(root, currentQuery()), phoneLink(root)];
    const [field, copied] = [linkField(link), await copy(link)];
    if (phone.link !== coded) code.removeAttribute("src");
    coded = phone.link;
    if (coded) send("qr", coded);
    const others = roots.map((each) => button(new URL(each).hostname, () => showCode(roots, each), { "aria-pressed": each === root }));
    const words = html(
      "div",
      { class: "share-words" },
      html("h2", {}, "Open this on your phone"),
      html("p", { class: "root" }, root.replace(/^http:\/\//, "")),
      phone.remark && html("p", {}, phone.remark),
      roots.length > 1 && [html("p", { class: "muted" }, "This computer has several addresses:"), html("div", { class: "buttons" }, others)],
      html("label", { class: "muted" }, copied ? "Link copied." : "Copy this link:", field),
      !coded && webPages(),
      button("Close", () => dialog.close(), { class: "primary", autofocus: true }),
    );
    dialog.replaceChildren(html("div", {}, coded && html("div", { class: "code" }, code), words));
    if (!dialog.open) dialog.showModal();
    if (!copied) field.select();
  }

  return {
    element: dialog,
    button: action("link", "Copy link", "Copy a link to this view, and show its QR code", share, ""),
    /** @param {{ link: string, picture: string }} answer */
    showPicture: ({ link, picture }) => link === coded && set(code, { src: picture }),
    /** @param {ShareData} next */
    update: (next) => void (data = next),
  };
}
