"""A real annealer, through the user's ordinary Ocean configuration.

An *order* is a number of reads of one problem with one set of `Controls`. `orders` sends it as one or more
*jobs* (`jobs`), which `fitting` keeps within the solver's limits. Each answer is on disk (`keeping`,
`paid_files`) before the next job is sent, and nothing is sent if that folder cannot be written. A receipt
(`receipts`) lets an order that was cut off be carried on or fetched (`fetching`), and `batches` says when it
is closed.

This has not been run on hardware. It is tested with Ocean's real client against `tests/solver_service.py`.
"""
