// Puts the page's own style sheet in the document, where it outlives page changes, and follows
// Streamlit's choice of light or dark.
export default function create(root) {
  return {
    update({ css }) {
      const sheet = document.getElementById("mkcs-styles") ?? document.head.appendChild(document.createElement("style"));
      sheet.id = "mkcs-styles";
      if (sheet.textContent !== css) sheet.textContent = css;
    },
    restyle() {
      root.style.color = "var(--st-background-color)";
      const [red, green, blue] = (getComputedStyle(root).color.match(/[\d.]+/g) ?? []).map(Number);
      const theme = red + green + blue < 384 ? "dark" : "light";
      const { dataset } = document.documentElement;
      if (root.isConnected && dataset.theme !== theme) dataset.theme = theme;
    },
  };
}
