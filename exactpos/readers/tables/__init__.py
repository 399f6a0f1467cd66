"""Tables, as delimited text or in a workbook."""
