"""The Studies page as Python."""

from mkcs_app.pages.studies.settings import EXACT, SOURCE, STUDY
from mkcs_app.pages.studies.sources import Shown
from mkcs_app.parts.python_lines import keywords, literal
from mkcs_app.parts.studies.panels import TESTS
from mkcs_app.shell.view.view import View
from mkcs_core.studies.presets import study_grid


def python_lines(view: View, shown: Shown | None, panel: str) -> list[str]:
    study, source = view[STUDY], view[SOURCE]
    if source == "stored":
        lines = [
            f"results = stored_results({literal(study)}{', exact=True' * (study == 'gap' and view[EXACT])})"
        ]
    elif source == "file" or shown is None:
        lines = [f"results = read_results({literal(shown.origin if shown else f'{study}.jsonl')})"]
    else:
        preset, grid = "paper" if source == "paper" else "quick", shown.results.grid
        changes = keywords({name: getattr(grid, name) for name in grid.to_json()}, study_grid(study, preset))
        lines = [
            f"grid = study_grid({literal(study)}, {literal(preset)}{changes})",
            "results = run_study(grid, workers=1)  # in a script, more workers need a __main__ guard",
        ]
    drawn = "" if panel in ("", TESTS) else f", {literal(panel)}"
    return [*lines, "table = results.to_dataframe(summary=True)", "print(table)", f"figure(results{drawn})"]
