"""The learner that every ranker shares, on choices whose true probabilities are known."""

import random

import pytest

from sed.learning.choices import Example, fit
from sed.words.model import shares


def test_probabilities_are_calibrated_against_a_candidate_with_no_cues():
    chance, truth = random.Random(0), {"often": 0.8, "seldom": 0.3}
    cues = [chance.choice(sorted(truth)) for _ in range(2000)]
    weights = fit([Example([[], [cue]], [int(chance.random() < truth[cue])]) for cue in cues])
    assert {cue: shares([weight, 0])[0] for cue, weight in weights.items()} == pytest.approx(truth, abs=0.05)


def test_candidates_that_would_all_do_pool_their_probability():
    weights = fit([Example([["a"], ["b"], ["c"]], [0, 1])] * 100)
    assert weights["a"] == weights["b"] > 0 > weights["c"]


def test_a_cue_with_no_boldness_keeps_its_weight_of_nothing():
    weights = fit([Example([["a", "b"], []], [0])] * 100, boldness=lambda cue: cue == "a")
    assert weights["a"] > weights["b"] == 0
