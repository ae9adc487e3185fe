"""The pages for exports, bath runs and batch review."""
