"""The parts of the `align` method: passages as arrays, the phone alignment, its evidence and its model."""
