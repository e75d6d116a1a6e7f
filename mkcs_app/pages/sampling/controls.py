"""The Sampling page's settings and downloads."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from mkcs_app.pages.sampling.results import Result
from mkcs_app.pages.sampling.settings import (
    ANNEAL_TIME,
    CHAIN_FACTOR,
    NOISE,
    READS,
    SAMPLE_SEED,
    SAMPLER,
    SWEEPS,
    TEMPERATURE,
)
from mkcs_app.parts.chip.controls import placement_controls
from mkcs_app.shell.settings.placement import TOPOLOGY
from mkcs_app.shell.view.controls import number_box, segmented
from mkcs_app.shell.view.view import View
from mkcs_core.hardware.chips import NOISE_H, NOISE_J
from mkcs_core.qubo.forms import form_named
from mkcs_core.sampling.export import samples_csv, samples_json
from mkcs_core.sampling.samplers import SAMPLERS


def run_controls(view: View) -> None:
    sampler = SAMPLERS[view[SAMPLER]]
    number_box(view, READS, "Reads", step=100)
    if sampler.simulated:
        number_box(view, SAMPLE_SEED, "Seed")
        number_box(
            view, SWEEPS, "Sweeps in a read", step=100, help=f"0 takes this sampler's {sampler.sweeps:,}."
        )
    if sampler.on_chip:
        hint = "A multiple of Ocean's uniform torque compensation."
        number_box(view, CHAIN_FACTOR, "Chain strength ÷ default", step=0.1, format="%g", help=hint)
        number_box(view, ANNEAL_TIME, "Anneal time (µs)", step=10.0, format="%g")
    if sampler.on_chip and sampler.simulated:
        hint = f"A multiple of the documented errors, {NOISE_H} on each field and {NOISE_J} on each coupler."
        number_box(view, NOISE, "Control noise ÷ documented", step=0.5, format="%g", help=hint)
        number_box(view, TEMPERATURE, "Temperature of the fridge (mK)", step=5.0, format="%g")


def chip_controls(view: View) -> None:
    if SAMPLERS[view[SAMPLER]].simulated:
        segmented(view, TOPOLOGY, "Chip")
    else:
        titles = {**TOPOLOGY.options, TOPOLOGY.default: "Any"}
        hint = "Any is the QPU that Ocean's configuration selects. A QPU brings its own dead qubits."
        segmented(view, TOPOLOGY, "QPU", format_func=titles.get, help=hint, key="qpu-topology")
    placement_controls(view)


def download_buttons(view: View, results: Sequence[Result]) -> None:
    download = partial(st.download_button, on_click="ignore", width="stretch")
    if len(results) == 1 and not results[0].early:
        run = results[0].run
        # The file has the graph's title and positions, which only the view knows.
        run = replace(run, problem=replace(run.problem, graph=view.problem.graph))
        name = f"samples-{run.sampler}-{form_named(run.problem.form).kind}"
        download("Samples as CSV", partial(samples_csv, run), f"{name}.csv", "text/csv")
        download("Samples as dimod JSON", partial(samples_json, run), f"{name}.json", "application/json")
    else:
        st.caption("Open one finished run to download its samples. The table of runs has its own button.")
