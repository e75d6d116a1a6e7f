"""The pages, in the order of the top bar. Each but the start page is pages/<name>.py."""

PAGES = {
    "start": "Start",
    "graph": "Graph",
    "penalties": "Penalties",
    "matrix": "Matrix",
    "spectrum": "Spectrum",
    "embedding": "Embedding",
    "sampling": "Sampling",
    "studies": "Studies",
    "formulations": "Formulations",
}


def page_path(name: str) -> str:
    return "/" if name == "start" else f"/{name}"


def page_script(name: str) -> str:
    return "app.py" if name == "start" else f"pages/{name}.py"
