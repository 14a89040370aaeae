"""Fits a plant's parameters to measurements, and says how far to trust them."""
