"""The PDFs: their frames, and what every procedure prints with."""
