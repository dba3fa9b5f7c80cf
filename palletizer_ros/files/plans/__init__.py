"""Plans as JSON, as pick lists, and as tables of positions."""
