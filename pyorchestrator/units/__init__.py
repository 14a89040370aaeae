"""Physical units: how they are written, and what they amount to."""
