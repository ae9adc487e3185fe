"""From a reading to a certificate."""
