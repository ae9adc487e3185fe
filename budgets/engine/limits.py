"""The largest documents that the engine accepts. Anything larger is refused before work starts."""

from lims.quantities import unit_symbols

FILE_BYTES = 10_000_000
TEXT_LENGTH = 10_000
NAME_LENGTH = 64
UNIT_LENGTH = unit_symbols.MAX_LENGTH
EXPRESSION_LENGTH = 4_000
AMOUNT_LENGTH = 1_000
EXPRESSION_DEPTH = 50
OPERATIONS = 5_000  # in the model and its definitions together
EXPONENT = 1_000
INPUTS = 200
DEFINITIONS = 200
FITS = 20
COMPONENTS = 500
CORRELATIONS = 5_000
READINGS = 100_000  # in one series
SWEEP_CELLS = 20_000_000  # points times the size of the budget
MIN_TRIALS = 1_000
TRIALS = 20_000_000
ADAPTIVE_TRIALS = 10_000_000
MONTE_CARLO_WORK = 4_000_000_000  # trials times the size of the budget
