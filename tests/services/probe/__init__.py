"""An app for tests alone: jobs that can be held and watched from outside, and a table that is hard to back up."""
