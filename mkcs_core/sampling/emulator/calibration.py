"""The emulated annealer's fitted constants.

A real chip stops following its schedule part of the way through, so its reads look much warmer than its
fridge. The emulator puts that freeze-out at

    β = B* / 2kT,    B* = share · B(1) · (t / 20 µs)^time_exponent / L^chain_exponent

where T is the fridge's temperature, t the anneal time, and L the length of a qubit's chain, averaged over the
qubits. `chain_hold` is there because the 2000Q's chains break sooner than heat alone explains.

The constants fit runs that Alejandro Garcia Rivas recorded in 2022 on DW_2000Q_6 and Advantage 4.1;
`scripts/fit_emulator.py` has the method. That each chip has its own chain exponent and hold was decided with
all the graphs in view, by leaving out one at a time, so the measured accuracy may flatter Chimera a little.
Pegasus's constants come from a fit to the same training graphs with one chain exponent for both chips and no
hold. A fit to Pegasus alone gives a larger exponent, which did worse on the large held-out graphs.
"""

from dataclasses import dataclass

from mkcs_core.hardware.chips import CHIPS
from mkcs_core.sampling.samplers import ANNEAL_US, Controls

# Raise this with any change to the model or its constants, so that a study never mixes two models.
EMULATOR_VERSION = 3

_GHZ_PER_MK = 0.020836619  # Boltzmann's constant over Planck's


@dataclass(frozen=True)
class FreezeOut:
    """The point of the anneal after which the qubits no longer follow, as a share of the final B(1).

    It is `share` for unchained qubits in a 20 µs anneal. It comes later in a longer anneal, and earlier
    with longer chains, each by a power law. There, a chain's couplers act with `chain_hold` times
    the strength that they were set to.
    """

    share: float
    time_exponent: float
    chain_exponent: float
    chain_hold: float = 1.0

    def beta(self, topology: str, chain_length: float, controls: Controls) -> float:
        """The inverse temperature in the chip's units, for the Hamiltonian B/2 · H_f at the freeze-out."""
        later = (controls.anneal_us / ANNEAL_US) ** self.time_exponent / chain_length**self.chain_exponent
        b_ghz = self.share * later * CHIPS[topology].final_b_ghz
        return b_ghz / 2 / (_GHZ_PER_MK * controls.temperature_mk)


FREEZE_OUTS = {
    "chimera": FreezeOut(share=0.245, time_exponent=0.0, chain_exponent=0.42, chain_hold=0.8),
    "pegasus": FreezeOut(share=0.191, time_exponent=0.069, chain_exponent=0.274),
}
FREEZE_OUTS["zephyr"] = FREEZE_OUTS["pegasus"]  # it has no recordings, and borrows from its nearest relative
