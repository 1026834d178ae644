"""An evaluation’s power rows, typed or imported."""
