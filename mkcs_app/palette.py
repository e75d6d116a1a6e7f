"""One colour for each meaning. Plotly takes them from here, and widgets as CSS variables."""

# Mid tones, so that each stands out on both the light and the dark background.
REWARD = "#0f9d7a"
EDGE_PENALTY = "#e08a00"
COLOR_PENALTY = "#a868d9"
SLACK = "#7d8da6"
CONFLICT = "#e5413c"
ACCENT = "#5570e8"
NEUTRAL = "#8b94a7"

FORM_COLORS = {"nonlinear": ACCENT, "linear": "#c9763a", "custom": "#cf4f9e"}
STATE_COLORS = {"optimal": REWARD, "feasible": SLACK, "infeasible": CONFLICT}
VERDICT_COLORS = {"exact": REWARD, "tied": "#d19a00", "broken": CONFLICT, "unknown": NEUTRAL}

# All light enough for the dark number that each vertex carries. The first six differ for colour-blind eyes.
VERTEX_COLORS = (
    *("#5aaef0", "#f7d046", "#f58fb5", "#7fdcc2", "#f4995a", "#c3b5fa", "#b5d85c", "#c9a27e"),
    *("#b9e6fb", "#fbeeb0", "#fbcfe0", "#4fb89b", "#fccfa8", "#9c8fe0", "#dcefb0", "#c4c9d4"),
)

_SURFACES = {
    "light": {
        "page": "#ffffff",
        "panel": "#f4f6fa",
        "border": "#d8dde8",
        "ink": "#1a2233",
        "muted": "#566078",
        "edge": "#8993a8",
        "accent-ink": "#3a55d1",
        "exact-ink": "#076b52",
        "tied-ink": "#7d5a00",
        "broken-ink": "#b5221e",
        "unknown-ink": "#566078",
    },
    "dark": {
        "page": "#10141d",
        "panel": "#191f2c",
        "border": "#323b4f",
        "ink": "#e7ebf3",
        "muted": "#a3adc2",
        "edge": "#6f7b94",
        "accent-ink": "#9db0ff",
        "exact-ink": "#4fd6b0",
        "tied-ink": "#f0c24b",
        "broken-ink": "#ff8a85",
        "unknown-ink": "#a3adc2",
    },
}


def css_variables() -> str:
    """The palette as `--name` variables. `data-theme="dark"` on the root element switches the surfaces."""
    meanings = {
        "reward": REWARD,
        "edge-penalty": EDGE_PENALTY,
        "color-penalty": COLOR_PENALTY,
        "slack": SLACK,
        "conflict": CONFLICT,
        "accent": ACCENT,
        "neutral": NEUTRAL,
        **FORM_COLORS,
        **STATE_COLORS,
        **VERDICT_COLORS,
        **{f"vertex-{number}": color for number, color in enumerate(VERTEX_COLORS, 1)},
    }
    return _rule(":root", meanings | _SURFACES["light"]) + _rule(
        ':root[data-theme="dark"]', _SURFACES["dark"]
    )


def translucent(color: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(color[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def _rule(selector: str, variables: dict[str, str]) -> str:
    return f"{selector}{{{''.join(f'--{name}:{value};' for name, value in variables.items())}}}\n"
