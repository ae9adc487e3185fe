"""Stored budgets and the versioned templates that procedures use."""
