"""The pages for exports and bath runs."""
