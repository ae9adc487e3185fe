"""Pages of upkeep. All staff read them."""
