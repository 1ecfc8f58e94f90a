"""What users see: tables, plots and progress, and the words and notes that they share."""
