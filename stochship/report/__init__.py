"""Terminal tables, the HTML report and the workbook. Reads results, computes none."""
