"""HTML to PDF/A-3b through WeasyPrint. Callers need only `rendering`."""
