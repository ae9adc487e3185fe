"""The demonstration laboratory. Its people and organisations are made up, and its readings invented.

Each module here that has a `build(demo)` adds its part, in the order of its `ORDER` (50 if it names none). It gets a
`workshop.Demo`, and goes through the same functions as the pages. Every certificate costs the first start a second.
"""
