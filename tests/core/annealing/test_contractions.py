"""The diagrams in the DMRG engine's docstrings, as sums over their legs."""

import numpy as np
from numpy.testing import assert_allclose

from mkcs_core import Problem
from mkcs_core.annealing.dmrg.block_state import BlockState
from mkcs_core.annealing.dmrg.chain import Chain, act, enlarge, flip, project


def test_one_qubit():
    random = np.random.default_rng(0).random
    block, operator, isometry = random((3, 4, 3)), random((2, 4, 5)), random((2, 3, 6))
    blocks = enlarge(block, operator)
    assert_allclose(blocks, np.einsum("icj,bcd->bidj", block, operator))
    assert_allclose(act(blocks, isometry), np.einsum("bidj,bjn->bidn", blocks, isometry).reshape(2, 3, -1))
    assert_allclose(project(blocks, isometry), np.einsum("bim,bidj,bjn->mdn", isometry, blocks, isometry))
    assert_allclose(flip(isometry), np.einsum("aim,ab,bin->mn", isometry, 1 - np.eye(2), isometry))


def test_the_whole_chain():
    chain, field = Chain.of(Problem("path:3", 2)), 0.7
    state, other = BlockState.near_start(chain, field, 3, 5), BlockState.near_start(chain, 2.0, 2, 4)

    def amplitudes(levels):
        """As (level, the bits of the left half and then of the right)."""
        (a, b, c), (d, e, f) = levels.bases
        return np.einsum("axi,bij,cjk,lkr,fqr,epq,dyp->labcdef", a, b, c, levels.centre, f, e, d)

    psi, bits = amplitudes(state), np.empty((64, 6), np.int8)
    bits[:, np.concatenate([half.variables for half in chain.halves])] = list(np.ndindex(*[2] * 6))
    rows, flipped = psi.reshape(3, -1), sum(np.flip(psi, axis) for axis in range(1, 7)).reshape(3, -1)
    assert_allclose(state.flips(), rows @ flipped.T, atol=1e-4)
    assert_allclose(state.overlaps(other), rows @ amplitudes(other).reshape(2, -1).T, atol=1e-4)
    left, right = state.blocks
    drawn = np.einsum("kim,icj,cd,mdn,ljn->kl", state.centre, left, chain.link, right, state.centre)
    assert_allclose(drawn, rows @ (chain.energy(bits) * rows - field * flipped).T, atol=1e-4)
