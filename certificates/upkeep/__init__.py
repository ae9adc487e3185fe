"""Standards between calibrations (JJF 1033): drift, intermediate checks and the reverse trace."""
