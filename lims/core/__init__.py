"""What every app stands on: jobs, PDF rendering, charts, table files and list pages."""
