"""From Python back to the dashboard."""

from urllib.parse import urlencode

from mkcs_app.page_table import PAGES, page_path
from mkcs_app.shell.settings.shared import PROBLEM_SETTINGS
from mkcs_app.shell.view.saved import setting_text
from mkcs_app.shell.view.view import View, link_query
from mkcs_core import limits
from mkcs_core.checks import check_choice, check_type
from mkcs_core.errors import InputError, TooLargeError
from mkcs_core.problem import Problem, check_problem


def link(
    problem: Problem, page: str = "graph", *, root: str = "http://127.0.0.1:8501", **settings: str | float
) -> str:
    """The address at which a running dashboard shows a problem.

    Parameters
    ----------
    problem : Problem
        The link holds all of it, with the graph's labels.
    page : str
        "start", "graph", "penalties", "matrix", "spectrum", "embedding", "sampling", "studies" or
        "formulations".
    root : str
        Where the dashboard is served. The default is that of a plain `mkcs`.
    **settings
        Further settings under their names in links, such as `topology="zephyr"` or `present=True`.

    Returns
    -------
    str

    Raises
    ------
    InputError
        If the page or a setting is not valid.
    TooLargeError
        If the graph does not fit a link.

    Examples
    --------
    >>> from mkcs_app import link
    >>> from mkcs_core import Problem
    >>> link(Problem("cycle:7", k=1, c1=0.5), "penalties")
    'http://127.0.0.1:8501/penalties?graph=cycle:7&k=1&form=nonlinear&c1=0.5&c2=2&v=1'
    """
    check_problem(problem)
    check_choice("The page", page, PAGES)
    check_type("The root", root, str, "an address such as http://127.0.0.1:8501")
    texts = {setting.name: setting.format(getattr(problem, setting.name)) for setting in PROBLEM_SETTINGS}
    texts |= {name: setting_text(value) for name, value in settings.items()}
    for name, text in texts.items():
        if len(text) > limits.MAX_LINK_VALUE_LENGTH:
            raise TooLargeError(
                f"The {name} takes {len(text):,} characters, and a link holds "
                f"{limits.MAX_LINK_VALUE_LENGTH:,}. Write it to a file, and open that in the dashboard."
            )
    if notices := View.read(page, texts).notices:
        raise InputError(notices[0])
    return f"{root.rstrip('/')}{page_path(page)}?{urlencode(link_query(texts), safe=':')}"
