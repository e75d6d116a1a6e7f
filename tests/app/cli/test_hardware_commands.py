import json

import dimod
import pytest
from dwave.embedding import verify_embedding

from mkcs_app.pages.sampling.work import take_runs
from mkcs_app.site import ALLOW_QPU_VARIABLE
from mkcs_core.errors import InputError
from mkcs_core.hardware.working_graph import working_graph
from mkcs_core.problem import Problem
from mkcs_core.qubo.model import build_qubo
from mkcs_core.sampling.series import Plan


def test_embed_gives_chains_by_variable_name(mkcs_json):
    data = mkcs_json("embed", "path:3", "--form", "linear", "--topology", "chimera", "--seed", 2)
    source = dimod.to_networkx_graph(build_qubo(Problem("path:3", 2, "linear")))
    assert data["found"] and verify_embedding(data["chains"], source, working_graph("chimera").to_networkx())
    lengths = [len(chain) for chain in data["chains"].values()]
    assert (data["qubits"], data["max_chain"]) == (sum(lengths), max(lengths))


def test_embed_says_why_there_is_none(mkcs, mkcs_json):
    words = ("embed", "complete:70", "-k", 1, "--topology", "chimera")
    data = mkcs_json(*words)
    assert (data["found"], data["status"], data["qubits"], data["chains"]) == (False, "cannot_fit", None, {})
    assert mkcs(*words)[1].startswith("Cannot fit. ")


def test_sample_reports_and_writes_its_reads(mkcs, mkcs_json, tmp_path):
    words = ("sample", "cycle:5", "--sampler", "emulated", "--topology", "chimera", "--reads", 60)
    data = mkcs_json(*words, "--csv", tmp_path / "a.csv", "--dimod", tmp_path / "a.json")
    samples = dimod.SampleSet.from_serializable(json.loads((tmp_path / "a.json").read_text()))
    assert data["p_ground"] == (samples.record.energy == -4).mean()
    assert data["p_ground"] <= min(data["p_feasible"], data["p_optimal_after_repair"])
    assert (data["reads"], data["t_run_us"], data["simulated"], len(data["best_coloring"])) == (
        60,
        20,
        True,
        4,
    )
    assert len((tmp_path / "a.csv").read_text().splitlines()) == 61
    assert "simulated" in mkcs(*words)[1]


def test_sample_has_no_time_to_solution_without_a_success(mkcs_json):
    data = mkcs_json("sample", "gnp:14:0.5:2", "--form", "linear", "--reads", 5, "--sweeps", 1)
    assert (data["p_ground"], data["tts_us"], data["cause"]) == (0, None, "missed")
    assert data["tts_interval_us"][0] > data["t_run_us"]


def test_an_emulated_series_says_how_far_it_can_be_trusted(mkcs):
    out = mkcs("sample", "path:2", "-k", 1, "--series", "forms", "--sampler", "emulated", "--reads", 32)[1]
    assert "no recording is like this (L-QUBO)" in out.splitlines()[-1]


def test_sample_runs_a_series(mkcs_json):
    runs = mkcs_json("sample", "cycle:5", "--series", "forms", "--reads", 100)["runs"]
    assert [run["form"] for run in runs] == ["nonlinear", "linear"]
    assert runs[0]["p_ground"] > runs[1]["p_ground"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("embed path:3 --dead-share 2", "dead qubits"),
        ("embed path:3 --seed -1", "seed"),
        ("embed path:3 --time-limit 0", "positive"),
        ("sample path:3 --reads 0", "reads"),
        ("sample path:3 --noise nan", "noise"),
        ("sample path:3 --series chain", "chains"),
        ("sample path:3 --csv no/such/folder/a.csv", "Cannot write"),
        ("sample complete:70 -k 1 --sampler emulated --topology chimera", "treewidth"),
    ],
)
def test_bad_input_gets_one_line(mkcs, words, cause):
    status, out, err = mkcs(*words.split())
    assert (status, out, err.count("\n")) == (2, "", 1) and cause in err


def test_the_dashboards_job_refuses_the_qpu_unless_the_server_allows_it(monkeypatch):
    monkeypatch.setenv(ALLOW_QPU_VARIABLE, "0")
    monkeypatch.setattr("dwave.system.DWaveSampler", lambda: pytest.fail("it tried to connect"))
    with pytest.raises(InputError, match="--allow-qpu"):
        take_runs([Plan(Problem("path:2"), "qpu")], (), None)
