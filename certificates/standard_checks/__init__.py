"""Standards between calibrations (JJF 1033): due dates, drift, checks, repeatability tests and the reverse trace."""
