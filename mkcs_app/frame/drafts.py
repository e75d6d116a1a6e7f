"""The server's side of the tour editor. The draft itself stays in the browser, as a tour file's contents."""

import json

from mkcs_app.frame.errands import go_to, notice_on_failure, send_errand
from mkcs_app.frame.exercises import editor_tables
from mkcs_app.frame.tour import Step, load_tour, read_tour, tour_view
from mkcs_app.shell.settings.shared import EXERCISES, TOUR
from mkcs_app.shell.view.state import current_view


def give_view(request: object) -> None:
    """The view as a step. Only the server can spell out a value that is too long for the address."""
    send_errand("step", request=request, step=Step.of(current_view()).contents())


def give_tables(_: object) -> None:
    send_errand("tables", tables=editor_tables())


def give_tour(which: object) -> None:
    name = current_view()[TOUR] if which == "opened" else EXERCISES if which == EXERCISES else ""
    with notice_on_failure("The tour was not copied."):
        send_errand("draft", tour=load_tour(name).contents())


def try_draft(request: object) -> None:
    if isinstance(request, dict) and isinstance(number := request.get("number"), int):
        with notice_on_failure("The tour cannot be shown."):
            go_to(tour_view(request.get("tour"), number, current_view()))


def save_draft(draft: object) -> None:
    with notice_on_failure("The tour was not saved."):
        tour = read_tour(draft)
        text = json.dumps(tour.contents(), indent=2, ensure_ascii=False) + "\n"
        send_errand("download", name=f"{tour.file_stem}.json", text=text, type="application/json")
