"""What every app stands on: access, rows, pages, the API's base, PDFs and table files."""
