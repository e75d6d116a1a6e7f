"""What pages and `mkcs embed` say about an embedding."""

from mkcs_core.hardware.embedded import Embedding

FAILURES = {"cannot_fit": "Cannot fit", "timed_out": "None found in the time", "gave_up": "None found"}


def race_line(embedding: Embedding) -> str:
    """The qubits of each entrant, and after the arrow those left by the refinement."""
    entries = [
        f"{attempt.name} {'none' if attempt.qubits is None else f'{attempt.qubits:,}'}"
        + (f" → {attempt.refined:,}" if attempt.refined and attempt.refined != attempt.qubits else "")
        for attempt in embedding.attempts
    ]
    cut_short = "" if embedding.repeatable else " · stopped by the time limit, so it may not repeat"
    return " · ".join(entries) + cut_short
