"""Sessions, the migration, listings and further order types."""
