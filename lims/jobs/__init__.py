"""Background work. A job is a database row; Celery only tells the workers to look.

Apps use `lims.jobs.api`, and declare their jobs in a module named `tasks`.
"""
