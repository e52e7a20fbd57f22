"""Other programs' files, turned into stock files. What a source does not say is left blank, never guessed."""
