"""The paper's Gibbs sampler: `prepare`, `init`, then `step` or its six parts, and `describe`."""

from ._steps import (
    Draw,
    describe,
    draw_augmented_data,
    draw_coefficients,
    draw_labels,
    draw_noise,
    draw_parameters,
    draw_weights,
    init,
    prepare,
    step,
)

__all__ = [
    "Draw",
    "describe",
    "draw_augmented_data",
    "draw_coefficients",
    "draw_labels",
    "draw_noise",
    "draw_parameters",
    "draw_weights",
    "init",
    "prepare",
    "step",
]
