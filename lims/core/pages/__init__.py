"""What every page is built from: lists, details, forms, histories, charts and other apps' additions."""
