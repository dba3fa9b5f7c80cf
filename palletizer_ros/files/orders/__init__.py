"""Rows to boxes: headers, numbers, units and warnings."""
