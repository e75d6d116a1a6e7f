"""The settings of a machine's anneal, which the Spectrum and Sampling pages share."""

from mkcs_app.shell.settings.setting import number
from mkcs_core import limits
from mkcs_core.sampling.samplers import ANNEAL_US, DEFAULT_TEMPERATURE_MK

TEMPERATURE = number(
    "temperature_mk", DEFAULT_TEMPERATURE_MK, limits.MIN_TEMPERATURE_MK, limits.MAX_TEMPERATURE_MK
)
ANNEAL_TIME = number("anneal_us", ANNEAL_US, limits.MIN_ANNEAL_US, limits.MAX_ANNEAL_US)
