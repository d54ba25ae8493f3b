"""CSV files and workbooks to typed rows."""
