"""Notices in the application, and by mail where that is set up."""
