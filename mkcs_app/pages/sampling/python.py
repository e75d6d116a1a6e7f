"""The Sampling page as Python."""

from dataclasses import asdict

from mkcs_app.pages.sampling.plans import plan_of
from mkcs_app.pages.sampling.runs import shows_file
from mkcs_app.pages.sampling.settings import SHOW
from mkcs_app.parts.python_lines import embed_call, keywords, literal, problem_lines
from mkcs_app.shell.view.view import View
from mkcs_core.qubo.forms import forms_to_compare
from mkcs_core.sampling.samplers import SAMPLERS, Controls
from mkcs_core.sampling.series import CHAIN_FACTORS, PENALTIES

_SAVED_READS = [
    '# The reads come from "Samples as dimod JSON" under Download, so that no quota is spent.',
    'samples = dimod.SampleSet.from_serializable(json.loads(Path("samples.json").read_text()))',
    "run = run_from_sample_set(problem, samples)",
    "print(run)",
    "show(run)",
]


def python_lines(view: View) -> list[str]:
    plan, lines, series = plan_of(view), problem_lines(view.problem), view[SHOW]
    sampler = SAMPLERS[plan.sampler]
    if shows_file(view) or not sampler.simulated:
        return lines + _SAVED_READS
    options = keywords({"reads": plan.reads, "seed": plan.seed, "sweeps": plan.sweeps})
    embedding = [f"embedding = {embed_call('problem', plan.placement)}"] * sampler.on_chip
    if sampler.on_chip:
        lines.append(f"controls = Controls({keywords(asdict(plan.controls), Controls).removeprefix(', ')})")
        options += ", embedding=embedding, controls=controls"
    run = f"run = sample(problem, {literal(plan.sampler)}{options})"
    if series == "forms":
        change = "problem = replace(problem, form=form)"
        lines += _loop(
            "form", [form.name for form in forms_to_compare(plan.problem.form)], change, *embedding, run
        )
    elif series == "penalty":
        lines += embedding + _loop("c", PENALTIES, "problem = replace(problem, c1=c, c2=c)", run)
    elif series == "chain" and sampler.on_chip:
        change = "controls = replace(controls, chain_factor=factor)"
        lines += embedding + _loop("factor", CHAIN_FACTORS, change, run)
    else:
        lines += [*embedding, run, "print(run)"]
    return [*lines, "show(run)"]


def _loop(name: str, values: object, *body: str) -> list[str]:
    return [f"for {name} in {literal(values)}:", *(f"    {line}" for line in (*body, f"print({name}, run)"))]
