"""Bytes to rows: encodings, separators, workbooks and JSON."""
