"""The commands and the interview. They parse, call and print; the logic lives below them."""
